import { FaceSelection, facing, Mesh, Vector3 } from "@orthant/geometry";
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { cube } from "./shapes.js";

const UP = new Vector3(0, 0, 5);

describe("FaceSelection", () => {
  const mesh = cube();

  it("selects by facing, the limiting angle included", () => {
    const counts = [0, 1.5, Math.PI / 2, Math.PI].map((angle) => FaceSelection.none(mesh).add(facing(UP, angle)).count);
    expect(counts).toEqual([2, 2, 10, 12]);
    const top = FaceSelection.all(mesh).keep(facing(UP, 0.1)).toMesh();
    expect([top.vertexCount, top.area(), top.bounds().min.z]).toEqual([4, 1, 1]);
  });

  it("adds, removes and keeps as sets do, and leaves the original alone", () => {
    const some = FaceSelection.none(mesh).add([7, 1, 2, 2, 3]);
    const isEven = (face) => face % 2 === 0;
    const indices = (selection) => Array.from(selection.toIndices());
    expect(indices(some.add(isEven))).toEqual([0, 1, 2, 3, 4, 6, 7, 8, 10]);
    expect(indices(some.remove(isEven))).toEqual([1, 3, 7]);
    expect(indices(some.keep(isEven))).toEqual([2]);
    expect(indices(some.invert())).toEqual([0, 4, 5, 6, 8, 9, 10, 11]);
    expect([some.has(7), some.has(0), String(some)]).toEqual([true, false, "FaceSelection(4 of 12 faces)"]);
  });

  it("asks only about faces that could change", () => {
    const asked = [];
    FaceSelection.none(mesh)
      .add([4, 9])
      .keep((face, owner) => asked.push([face, owner === mesh]));
    expect(asked).toEqual([
      [4, true],
      [9, true],
    ]);
  });

  it("finds no direction for a face without area", () => {
    expect(FaceSelection.all(new Mesh([0, 0, 0], [0, 0, 0])).keep(facing(UP, Math.PI)).count).toBe(0);
    expect(FaceSelection.none(mesh).toMesh().vertexCount).toBe(0);
  });

  it("refuses bad arguments", () => {
    expect(() => facing(UP, 45)).toThrow(/radians/);
    expect(() => facing(new Vector3(0, 0, 0), 1)).toThrow(InvalidValueError);
    expect(() => FaceSelection.all(undefined)).toThrow(InvalidValueError);
    expect(() => FaceSelection.all(mesh).keep("top")).toThrow(InvalidValueError);
    expect(() => FaceSelection.all(mesh).remove([12])).toThrow(ShapeError);
  });
});
