import { inspect } from "node:util";
import { Isometry3, Mesh } from "@orthant/geometry";
import { InvalidValueError, ParseError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { mergePoints } from "../../src/mesh/clean.js";
import { findCrowded } from "../../src/mesh/crowded.js";
import { Grid } from "../../src/mesh/grid.js";
import { cellsOf, cube, gap, randomPose, sheet, soup, torus, vertexOf, voxels } from "./shapes.js";

const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

describe("construction", () => {
  it("copies its arrays unless told to share them", () => {
    const [vertices, faces] = [new Float64Array(TRIANGLE), new Uint32Array([0, 1, 2])];
    expect(new Mesh(vertices, faces).vertices).not.toBe(vertices);
    expect(new Mesh(vertices, faces, { copy: false }).vertices).toBe(vertices);
    expect(new Mesh(new Float32Array(TRIANGLE), new Uint16Array([0, 1, 2]), { copy: false }).vertices).toEqual(
      vertices,
    );
  });

  it("accepts an empty mesh", () => {
    const empty = new Mesh([], []);
    expect([empty.area(), empty.volume(), empty.isWatertight()]).toEqual([0, 0, false]);
    expect([empty.patches(), empty.boundaryLoops()]).toEqual([[], []]);
    expect(() => empty.bounds()).toThrow(InvalidValueError);
  });

  it.each([
    ["no arguments", () => new Mesh(), InvalidValueError, /array/],
    ["nested vertices", () => new Mesh([[0, 0, 0]], []), InvalidValueError, /flat list/],
    ["a partial vertex", () => new Mesh([0, 0], []), ShapeError, /groups of three/],
    ["NaN", () => new Mesh(TRIANGLE.with(4, Number.NaN), []), InvalidValueError, /NaN as y of number 1/],
    ["a string", () => new Mesh(TRIANGLE.with(0, "0"), []), InvalidValueError, /finite/],
    ["an index past the end", () => new Mesh(TRIANGLE, [1, 2, 3]), ShapeError, /3 in face 0/],
    ["a negative index", () => new Mesh(TRIANGLE, [0, 1, -1]), ShapeError, /-1/],
    ["a fractional index", () => new Mesh(TRIANGLE, [0, 1, 1.5]), ShapeError, /1.5/],
    ["an unknown option", () => new Mesh([], [], { merge: true }), InvalidValueError, /"merge"/],
    ["a negative tolerance", () => new Mesh([], [], { tolerance: -1 }), InvalidValueError, /tolerance/],
    [
      "a tolerance without merging",
      () => new Mesh([], [], { tolerance: 1, mergeDuplicates: false }),
      InvalidValueError,
      /tolerance/,
    ],
    ["a face twice in a subset", () => cube().subset([1, 1]), InvalidValueError, /twice/],
    ["a face that is not there", () => cube().triangle(12), ShapeError, /\[0, 12\)/],
    ["appending no mesh", () => cube().append({}), InvalidValueError, /Mesh/],
    ["moving by no pose", () => cube().transform([1, 2, 3]), InvalidValueError, /Isometry3/],
    ["a scale of zero", () => cube().scale(0), InvalidValueError, /above 0/],
  ])("refuses %s", (_, call, error, message) => {
    expect(call).toThrow(error);
    expect(call).toThrow(message);
  });
});

describe("cleaning", () => {
  it("merges equal vertices, with −0 as 0", () => {
    const { vertices, faces } = soup(cube());
    const signed = vertices.map((x, i) => (x === 0 && i % 2 ? -0 : x));
    const merged = new Mesh(signed, faces, { mergeDuplicates: true });
    expect([merged.vertexCount, merged.isWatertight(), merged.volume()]).toEqual([8, true, 1]);
  });

  it("drops a repeated face, but not its reverse", () => {
    const merged = new Mesh(TRIANGLE, [0, 1, 2, 1, 2, 0, 2, 0, 1, 0, 2, 1], { mergeDuplicates: true });
    expect(Array.from(merged.faces)).toEqual([0, 1, 2, 0, 2, 1]);
  });

  it("drops repeated faces around the hub of a large fan", () => {
    const fan = Array.from({ length: 50 }, (_, i) => [0, i + 1, i + 2]).flat();
    const vertices = Array.from({ length: 156 }, (_, i) => i);
    expect(Array.from(new Mesh(vertices, [...fan, ...fan], { mergeDuplicates: true }).faces)).toEqual(fan);
  });

  it.each([
    [0.02, 0],
    [0.15, 0],
    [0.15, 1e9],
  ])("merges within %s as brute force would allow, %s from the origin", (tolerance, shift) => {
    const random = new Random(1);
    const points = Float64Array.from({ length: 1800 }, () => shift + random.uniform(-0.5, 0.5));
    const merged = new Mesh(points, [], { tolerance });
    const survivors = [];
    for (let i = 0; i < 600; i++) {
      if (survivors.every((kept) => gap(kept, vertexOf(points, i)) > tolerance)) survivors.push(vertexOf(points, i));
    }
    expect(survivors.length).toBeLessThan(600);
    expect(Array.from(merged.vertices)).toEqual(survivors.flat());
  });

  it.each([
    [0, 1, 0],
    [30, 1, 0],
    [30, 1e-150, 0],
    [30, 1e150, 0],
    [30, 1, 1e9],
    [1000, 1, 0],
  ])("finds %s strays among 1,500 lone points, at scale %s and %s from the origin", (strays, scale, shift) => {
    const random = new Random(3);
    const tolerance = 1e-3;
    const points = Array.from({ length: 1500 }, () => [0, 1, 2].map(() => shift + random.uniform(-1, 1)));
    for (let i = 0; i < strays; i++) {
      const stray = points[random.integer(points.length)].map((x) => x + random.uniform(-0.8, 0.8) * tolerance);
      points.splice(random.integer(points.length), 0, stray);
    }
    const survivors = [];
    for (const point of points) if (survivors.every((kept) => gap(kept, point) > tolerance)) survivors.push(point);
    const scaled = (list) => Float64Array.from(list.flat(), (x) => x * scale);
    const merged = mergePoints(scaled(points), tolerance * scale);
    expect(merged.points).toEqual(scaled(survivors));
    expect(points.every((point, i) => gap(point, survivors[merged.numbers[i]]) <= tolerance)).toBe(true);
    expect(findCrowded(scaled(points), new Grid(tolerance * scale, 8)) === undefined).toBe(strays === 1000);
  });

  it.each([{ mergeDuplicates: true }, { tolerance: 1e-9 }, { dropDegenerate: true }])(
    "gives arrays of its own with %o, even where nothing changes",
    (options) => {
      const { vertices, faces } = cube();
      const mesh = new Mesh(vertices, faces, { ...options, copy: false });
      expect([mesh.vertices, mesh.faces]).toEqual([vertices, faces]);
      expect([mesh.vertices.buffer === vertices.buffer, mesh.faces.buffer === faces.buffer]).toEqual([false, false]);
    },
  );

  it("closes a noisy soup, and copes with extreme tolerances", () => {
    const random = new Random(2);
    const { vertices, faces } = soup(torus());
    const noisy = vertices.map((x) => x + random.uniform(-1e-7, 1e-7));
    expect(new Mesh(noisy, faces, { tolerance: 1e-6 }).topology()).toEqual(torus().topology());
    expect(new Mesh(vertices, faces, { tolerance: Number.MIN_VALUE }).vertexCount).toBe(288);
    expect(new Mesh(vertices, faces, { tolerance: Number.MAX_VALUE }).vertexCount).toBe(1);
  });

  it("drops collapsed and collinear faces", () => {
    const mesh = new Mesh([...TRIANGLE, 2, 0, 0], [0, 0, 1, 0, 1, 3, 0, 1, 2], { dropDegenerate: true });
    expect(Array.from(mesh.faces)).toEqual([0, 1, 2]);
  });
});

describe("measures", () => {
  const block = voxels(cellsOf([2, 3, 4]));

  it("are exact for a block", () => {
    expect([block.area(), block.volume(), block.reverse().volume()]).toEqual([52, 24, -24]);
    expect([block.bounds().min.toArray(), block.bounds().max.toArray()]).toEqual([
      [0, 0, 0],
      [2, 3, 4],
    ]);
    expect(new Set(block.faceAreas())).toEqual(new Set([0.5]));
    expect([block.scale(2).area(), block.scale(2).volume()]).toEqual([208, 192]);
  });

  it("do not change under rigid motions, or far from the origin", () => {
    const moved = block.transform(randomPose(new Random(3)));
    expect(moved.area()).toBeCloseTo(52, 12);
    expect(moved.volume()).toBeCloseTo(24, 12);
    expect(moved.transform(Isometry3.fromTranslation(1e6, -2e6, 3e6)).volume()).toBeCloseTo(24, 7);
  });

  it.each([1e-100, 1e100])("hold at scale %s", (scale) => {
    expect(block.scale(scale).area() / scale ** 2).toBeCloseTo(52, 12);
    expect(block.scale(scale).volume() / scale ** 3).toBeCloseTo(24, 12);
    expect(block.scale(scale).faceNormals()).toEqual(block.faceNormals());
  });

  it("give outward normals that do not depend on the diagonals", () => {
    const mesh = cube();
    mesh.vertexNormals().forEach((component, i) => {
      expect(component).toBeCloseTo((2 * mesh.vertices[i] - 1) / Math.sqrt(3), 14);
    });
    for (let face = 0; face < 12; face++) {
      const normal = mesh.faceNormal(face).toArray();
      expect(normal).toEqual(vertexOf(mesh.faceNormals(), face));
      for (const corner of mesh.triangle(face)) {
        expect(corner.toArray().reduce((sum, x, axis) => sum + (x - 0.5) * normal[axis], 0)).toBe(0.5);
      }
    }
  });

  it("give no NaN for a face without area", () => {
    const flat = new Mesh([0, 0, 0, 1, 0, 0, 2, 0, 0], [0, 1, 2]);
    expect(flat.faceNormal(0)).toBeUndefined();
    expect([...flat.faceNormals(), ...flat.vertexNormals()]).toEqual(Array(12).fill(0));
  });
});

describe("new meshes from old", () => {
  it("append joins, and merges on request", () => {
    const right = sheet(1, 1).transform(Isometry3.fromTranslation(1, 0, 0));
    expect(sheet(1, 1).append(right).topology().patchCount).toBe(2);
    const joined = sheet(1, 1).append(right, { mergeDuplicates: true });
    expect([joined.vertexCount, joined.area(), joined.topology().patchCount]).toEqual([6, 2, 1]);
  });

  it("subset keeps the order given, and only the vertices in use", () => {
    const mesh = torus();
    const part = mesh.subset([400, 3]);
    expect([part.vertexCount, part.triangle(0), part.triangle(1)]).toEqual([6, mesh.triangle(400), mesh.triangle(3)]);
  });

  it("never share storage with the original", () => {
    const mesh = cube();
    const made = [
      mesh.clone(),
      mesh.reverse(),
      mesh.scale(1),
      mesh.transform(Isometry3.identity()),
      mesh.windConsistently(),
      ...mesh.patches(),
    ];
    for (const other of made) {
      other.vertices.fill(7);
      other.faces.fill(0);
    }
    expect(mesh.equals(cube())).toBe(true);
  });
});

describe("as a value", () => {
  it("compares, prints and survives JSON", () => {
    const mesh = torus();
    expect(mesh.approxEquals(mesh.scale(1 + 1e-12))).toBe(true);
    expect([mesh.equals(mesh.scale(1 + 1e-12)), mesh.approxEquals(mesh.reverse()), mesh.equals(null)]).toEqual([
      false,
      false,
      false,
    ]);
    expect(inspect(cube())).toBe("Mesh(8 vertices, 12 faces)");
    expect(Mesh.fromJSON(JSON.parse(JSON.stringify(mesh))).equals(mesh)).toBe(true);
  });

  it("opens version 1 of its JSON form, and refuses a damaged one", () => {
    const form = { type: "Mesh", version: 1, vertices: TRIANGLE, faces: [0, 1, 2] };
    expect(Mesh.fromJSON(form).toJSON()).toEqual(form);
    for (const damage of [{ version: 2 }, { faces: [0, 1, 3] }, { vertices: null }]) {
      expect(() => Mesh.fromJSON({ ...form, ...damage })).toThrow(ParseError);
    }
  });
});
