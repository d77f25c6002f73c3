import { FaceSelection, facing, Isometry3, Mesh, Plane3, split, Vector3 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { cellsOf, cube, gap, randomPose, sheet, torus, turnFaces, vertexOf, voxels } from "./shapes.js";

const box = (side, x, y = x, z = x) =>
  cube()
    .scale(side)
    .transform(Isometry3.fromTranslation(x, y, z));
const without = (mesh, faces) => FaceSelection.all(mesh).remove(faces).toMesh();
const CLOSED = { boundaryEdgeCount: 0, nonManifoldEdgeCount: 0, isConsistentlyWound: true };

describe("orientation", () => {
  it("keeps a cavity that it mends", () => {
    const hollow = box(3, 0).append(box(1, 1).reverse());
    for (const face of [0, 12, 17]) {
      expect(
        turnFaces(hollow, (other) => other === face)
          .windConsistently()
          .volume(),
      ).toBeCloseTo(26, 12);
    }
  });

  it.each([1, 2, 3, 4])("turns shells by how deep they lie (seed %d)", (seed) => {
    const random = new Random(seed);
    const shells = [box(7, 0), box(5, 1), box(1, 3), box(2, 9), box(1, 6.5, 3, 3)];
    const nest = shells.map((shell) => (random.integer(2) ? shell.reverse() : shell)).reduce((a, b) => a.append(b));
    const spoiled = seed > 2 ? turnFaces(nest, () => random.integer(2) === 0).transform(randomPose(random)) : nest;
    expect(spoiled.orientOutward().volume()).toBeCloseTo(343 - 125 + 1 + 8 + 1, 9);
  });

  it("takes a body in a ring's hole for no cavity", () => {
    const ring = voxels(cellsOf([3, 3, 3], (x, y) => x !== 1 || y !== 1));
    expect(ring.append(box(0.5, 1.25).reverse()).orientOutward().volume()).toBeCloseTo(24.125, 12);
  });
});

describe("scaling and mirroring", () => {
  it("keeps the outside outside", () => {
    expect(cube().scale({ x: 2, y: 3, z: 4 }).volume()).toBeCloseTo(24, 12);
    expect(cube().scale({ x: -2, y: 3, z: 4 }).volume()).toBeCloseTo(24, 12);
    const image = cube().mirror(new Plane3(new Vector3(1, 0, 0), 2));
    expect([image.volume(), image.bounds().min.x, image.bounds().max.x]).toEqual([1, 3, 4]);
  });
});

describe("fillHoles", () => {
  const pose = randomPose(new Random(1));

  it("closes a concave opening with its exact area", () => {
    const solid = voxels(cellsOf([3, 3, 1], (x, y) => x === 0 || y !== 1));
    const filled = without(solid, facing(Vector3.unitZ(), 0.1)).transform(pose).fillHoles();
    expect(filled.topology()).toMatchObject(CLOSED);
    expect(filled.area()).toBeCloseTo(solid.area(), 10);
    expect(filled.volume()).toBeCloseTo(7, 10);
  });

  it("closes a tube's end around its bore", () => {
    const tube = voxels(cellsOf([3, 3, 1], (x, y) => x !== 1 || y !== 1));
    const filled = without(tube, facing(Vector3.unitZ(), 0.1)).transform(pose).fillHoles();
    expect(filled.topology()).toMatchObject({ ...CLOSED, eulerCharacteristic: 0 });
    expect(filled.area()).toBeCloseTo(tube.area(), 10);
  });

  it("fills a sheet's hole, and leaves its rim on request", () => {
    const holed = without(sheet(3, 3), [8, 9]);
    expect(holed.fillHoles({ maxLength: 5 }).area()).toBeCloseTo(9, 12);
    expect(holed.fillHoles().topology()).toMatchObject({ ...CLOSED, eulerCharacteristic: 2 });
  });

  it.each([0.02, 0.1, 0.2])("closes a torus that lacks %d of its faces", (share) => {
    const random = new Random(2);
    const whole = torus(40, 20);
    const filled = without(whole, () => random.uniform() < share).fillHoles();
    expect(filled.topology()).toMatchObject(CLOSED);
    expect(filled.volume() / whole.volume()).toBeCloseTo(1, 2);
  });

  it("closes a long warped rim", () => {
    const wall = sheet(300, 1, (i, j) => [Math.cos(i / 47.75), Math.sin(i / 47.75), j + Math.sin(i / 9.55) / 9]);
    expect(wall.fillHoles().topology()).toMatchObject(CLOSED);
  });

  it.skipIf(!hasTestData)("undoes a split of a CAD part", () => {
    const part = readMesh(readTestData("meshes", "featuretype.STL"));
    const plane = new Plane3(Vector3.unitZ(), part.bounds().center().z);
    const [filled, capped] = [split(part, plane).negative.fillHoles(), split(part, plane, { cap: true }).negative];
    expect(filled.topology()).toMatchObject(CLOSED);
    expect(filled.area()).toBeCloseTo(capped.area(), 9);
  });
});

describe("smooth", () => {
  it("removes noise and keeps the volume", () => {
    const random = new Random(1);
    const clean = torus(96, 48);
    const noisy = new Mesh(
      clean.vertices.map((x) => x + random.normal(0, 0.02)),
      clean.faces,
    );
    const error = ({ vertices }) =>
      vertices.reduce(
        (sum, _, i) => (i % 3 ? sum : sum + gap(vertexOf(vertices, i / 3), vertexOf(clean.vertices, i / 3))),
        0,
      );
    expect(error(noisy.smooth())).toBeLessThan(0.5 * error(noisy));
    expect(noisy.smooth().volume() / clean.volume()).toBeCloseTo(1, 1);
  });

  it("holds boundaries and creases", () => {
    const bump = sheet(2, 2, (i, j) => [i, j, +(i === 1 && j === 1)]).smooth();
    expect(bump.vertices.filter((z, i) => i % 3 === 2 && z !== 0)).toHaveLength(1);
    expect(bump.bounds().max.z).toBeLessThan(0.1);
    expect(cube().smooth({ creaseAngle: 1 }).equals(cube())).toBe(true);
  });
});

it.each([
  () => cube().scale({ x: 1, y: 0, z: 1 }),
  () => cube().scale(-1),
  () => cube().mirror(undefined),
  () => cube().fillHoles({ maxEdges: 3 }),
  () => cube().smooth({ iterations: 0.5 }),
  () => cube().smooth({ creaseAngle: 30 }),
])("refuses bad input (%#)", (call) => {
  expect(call).toThrow(InvalidValueError);
});
