import { FaceSelection, facing, Isometry3, Plane3, split, Vector3 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { cellsOf, cube, randomPose, randomVector, sheet, soup, torus, vertexOf, voxels } from "./shapes.js";

const plane = (x, y, z, offset) => new Plane3(new Vector3(x, y, z), offset);
const sum = (parts, measure) => Object.values(parts).reduce((total, part) => total + measure(part), 0);

/** Capped parts are closed, lie on their own sides and share the volume; no triangle of a cap is folded over. */
function expectSolidParts(mesh, knife, label = "") {
  const parts = split(mesh, knife, { cap: true });
  const open = split(mesh, knife);
  const size = Math.sqrt(mesh.area());
  expect(sum(parts, (part) => part.volume()) / mesh.volume(), label).toBeCloseTo(1, 10);
  expect(sum(open, (part) => part.area()) / mesh.area(), label).toBeCloseTo(1, 10);
  for (const [side, part] of Object.entries(parts)) {
    const sign = side === "positive" ? 1 : -1;
    expect(part.topology(), label).toMatchObject({
      boundaryEdgeCount: 0,
      nonManifoldEdgeCount: 0,
      isConsistentlyWound: true,
      unusedVertexCount: 0,
      collapsedFaceCount: 0,
    });
    let farthest = 0;
    for (let i = 0; i < part.vertexCount; i++) {
      farthest = Math.max(farthest, -sign * knife.signedDistanceTo(new Vector3(...vertexOf(part.vertices, i))));
    }
    expect(farthest / size, label).toBeLessThan(1e-12);
    const folded = FaceSelection.all(part)
      .keep((face) => face >= open[side].faceCount)
      .keep(facing(knife.normal.scale(sign * Math.sign(mesh.volume())), 1));
    expect(folded.toMesh().area() / mesh.area(), label).toBeLessThan(1e-12);
  }
  return parts;
}

function randomBlock(random) {
  const mesh = voxels(cellsOf([3, 3, 3], () => random.uniform() < 0.8));
  return mesh.isWatertight() ? mesh : randomBlock(random);
}

describe("split", () => {
  it("halves a cube into watertight parts, whose caps have no flat triangles", () => {
    const { negative, positive } = expectSolidParts(cube(), plane(0, 0, 1, 0.5));
    expect([negative.volume(), positive.volume(), negative.area(), negative.bounds().max.z]).toEqual([
      0.5, 0.5, 4, 0.5,
    ]);
    expect(Math.min(...negative.faceAreas())).toBeGreaterThan(0);
  });

  it("leaves the cut open by default", () => {
    const { negative } = split(cube(), plane(0, 0, 1, 0.25));
    expect([negative.area(), negative.boundaryLoops().length]).toEqual([2, 1]);
  });

  it("cuts through vertices without adding any", () => {
    const { negative, positive } = expectSolidParts(cube(), plane(1, -1, 0, 0));
    expect([negative.vertexCount, positive.vertexCount, negative.volume()]).toEqual([6, 6, 0.5]);
  });

  it.each([
    [plane(0, 0, 1, 5), "negative"],
    [plane(0, 0, 1, 1), "negative"],
    [plane(0, 0, 1, 0), "positive"],
    [plane(1, 1, 0, 0), "positive"],
    [plane(1, 1, 1, 0), "positive"],
  ])("leaves a cube whole where %s at most touches it", (knife, side) => {
    const parts = split(cube(), knife, { cap: true });
    expect(Object.keys(parts)).toEqual([side]);
    expect(parts[side].equals(cube())).toBe(true);
  });

  it("cuts an open sheet, and caps nothing there", () => {
    for (const x of [1.5, 2]) {
      const { negative, positive } = split(sheet(4, 3), plane(1, 0, 0, x), { cap: true });
      expect([negative.area(), positive.area()]).toEqual([3 * x, 12 - 3 * x]);
    }
  });

  it("caps the closed loop of a box without a lid", () => {
    const box = FaceSelection.all(cube())
      .remove(facing(new Vector3(0, 0, 1), 0))
      .toMesh();
    const { negative, positive } = split(box, plane(0, 0, 1, 0.5), { cap: true });
    expect([negative.isWatertight(), positive.area(), positive.boundaryLoops().length]).toEqual([true, 3, 1]);
  });

  it("keeps holes, and islands within them", () => {
    const rings = voxels(cellsOf([7, 7, 1], (x, y) => Math.max(Math.abs(x - 3), Math.abs(y - 3)) % 2 === 1));
    for (const mesh of [rings, rings.reverse()]) {
      expect(Math.abs(expectSolidParts(mesh, plane(0, 0, 1, 0.25)).negative.volume())).toBe(8);
    }
  });

  it("caps a plate with hundreds of holes in rows", () => {
    const plate = voxels(cellsOf([31, 31, 1], (x, y) => x % 2 === 0 || y % 2 === 0));
    expect(expectSolidParts(plate, plane(0, 0, 1, 0.5)).negative.topology().eulerCharacteristic).toBe(2 - 2 * 225);
  });

  it("gives overlapping solids a cap each", () => {
    const nested = cube()
      .scale(3)
      .append(cube().transform(Isometry3.fromTranslation(1, 1, 1)));
    expect(expectSolidParts(nested, plane(0, 0, 1, 1.5)).negative.volume()).toBe(14);
  });

  it.each([0, 0.3])("caps across unwelded seams, at z = %s", (z) => {
    const [loose, welded] = [soup(torus()), torus()].map(
      (mesh) => split(mesh, plane(0, 0, 1, z), { cap: true }).positive,
    );
    expect(loose.area()).toBeCloseTo(welded.area(), 11);
    expect(loose.volume()).toBeCloseTo(welded.volume(), 11);
  });

  it("gives solid parts of a torus, for planes anywhere and through its vertices", () => {
    const random = new Random(1);
    const mesh = torus(12, 8);
    const vertex = () => new Vector3(...vertexOf(mesh.vertices, random.integer(mesh.vertexCount)));
    for (let trial = 0; trial < 100; trial++) {
      expectSolidParts(mesh, Plane3.fromPointAndNormal(randomVector(random), randomVector(random)), `random ${trial}`);
      const [a, b, c] = [vertex(), vertex(), vertex()];
      if (b.sub(a).cross(c.sub(a)).norm() > 0.01)
        expectSolidParts(mesh, Plane3.fromPoints(a, b, c), `vertices ${trial}`);
    }
    for (const z of [-1, 0, 1]) expectSolidParts(mesh, plane(0, 0, 1, z));
  });

  it("gives solid parts of random blocks, for planes along their faces, edges and diagonals", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 400; trial++) {
      const mesh = randomBlock(random);
      const normal = new Vector3(random.integer(3) - 1, random.integer(3) - 1, 1);
      const knife = Plane3.fromPointAndNormal(new Vector3(1, 2, random.integer(7) / 2), normal);
      const pose = trial % 2 ? randomPose(random) : Isometry3.identity();
      expectSolidParts(mesh.transform(pose), knife.transform(pose), `trial ${trial}`);
    }
  });

  it("refuses bad arguments", () => {
    expect(() => split(cube(), undefined)).toThrow(InvalidValueError);
    expect(() => split(cube(), plane(0, 0, 1, 0), { cap: "yes" })).toThrow(InvalidValueError);
    expect(() => split(cube(), plane(0, 0, 1, 0), true)).toThrow(InvalidValueError);
  });
});

describe.skipIf(!hasTestData)("split of public parts", () => {
  it.each([
    "featuretype.STL",
    "angle_block.STL",
    "tray_bottom_ascii.STL",
    "xyz_cube_colour.stl",
    "fandisk.obj",
    "fuze.ply",
  ])("%s gives solid parts, for planes through its vertices and along its faces", (name) => {
    const mesh = readMesh(readTestData("meshes", name));
    const random = new Random(3);
    for (let trial = 0; trial < 20; trial++) {
      const face = random.integer(mesh.faceCount);
      const axes = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];
      const normal = [...axes, mesh.faceNormal(face), randomVector(random)][trial % 5];
      expectSolidParts(mesh, Plane3.fromPointAndNormal(mesh.triangle(face)[0], normal), `trial ${trial}`);
    }
  });
});
