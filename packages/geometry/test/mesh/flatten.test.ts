import { FaceSelection, facing, flatten, Isometry3, Mesh, Plane3, split } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { cube, gap, moebiusStrip, randomPose, randomVector, sheet, torus, turnFaces, vertexOf } from "./shapes.js";

function flattened(mesh) {
  const uv = flatten(mesh);
  return new Mesh(
    Array.from(mesh.vertices, (_, i) => (i % 3 === 2 ? 0 : uv[2 * Math.floor(i / 3) + (i % 3)])),
    mesh.faces,
  );
}

const flippedCount = (flat) => flat.faceNormals().filter((z, i) => i % 3 === 2 && z <= 0).length;

/** Flat length over true length, for each half-edge that has one. */
function stretches(mesh, flat) {
  return Array.from(mesh.faces).flatMap((from, h) => {
    const to = mesh.faces[h % 3 === 2 ? h - 2 : h + 1];
    const [before, after] = [mesh, flat].map(({ vertices }) => gap(vertexOf(vertices, from), vertexOf(vertices, to)));
    return before > 0 ? [after / before] : [];
  });
}

const worstStretch = (mesh, flat = flattened(mesh)) =>
  stretches(mesh, flat).reduce((worst, ratio) => Math.max(worst, Math.abs(ratio - 1)), 0);

/** The mean, over the faces, of how unequally their three edges are scaled. It is 0 for a conformal map. */
function meanShear(mesh, flat) {
  const ratios = stretches(mesh, flat);
  let total = 0;
  for (let h = 0; h < ratios.length; h += 3)
    total += Math.max(...ratios.slice(h, h + 3)) / Math.min(...ratios.slice(h, h + 3)) - 1;
  return total / mesh.faceCount;
}

describe("flatten", () => {
  const random = new Random(1);
  const jitter = () => random.uniform(-0.24, 0.24);
  const shear = (x, y) => [x + 4 * y, y, 0];
  const cylinder = sheet(40, 15, (i, j) => [Math.cos(i / 7), Math.sin(i / 7), j / 5]);

  it.each([
    ["one triangle", new Mesh([0, 0, 0, 3, 0, 1, 0, 2, 5], [0, 1, 2])],
    ["a strip without inner vertices", sheet(30, 1, (i, j) => [Math.cos(i), Math.sin(i), j])],
    ["a cylinder", cylinder],
    ["a cone", sheet(30, 10, (j, i) => [(1 + i) * Math.cos(j / 6), (1 + i) * Math.sin(j / 6), 2 * i])],
    ["a pleated sheet", sheet(20, 20, (i, j) => [i, j, 3 * (i % 2)])],
    ["obtuse triangles", sheet(25, 25, (i, j) => shear(i + jitter(), j + jitter())).transform(randomPose(random))],
    ["needles", sheet(20, 20, (i, j) => [Math.cos(i / 5), Math.sin(i / 5), j * 1e-4])],
    [
      "a concave outline",
      FaceSelection.all(sheet(9, 9))
        .remove((face) => face % 18 > 5 && face % 18 < 12 && face > 54)
        .toMesh(),
    ],
    ["a sheet far from the origin", cylinder.transform(Isometry3.fromTranslation(1e6, 1e6, 0))],
  ])("unrolls %s with its lengths", (_, mesh) => {
    const flat = flattened(mesh);
    expect(worstStretch(mesh, flat)).toBeLessThan(1e-6);
    expect(flippedCount(flat)).toBe(0);
    expect(flat.bounds().min.toArray()).toEqual([0, 0, 0]);
  });

  it.each([1e-200, 1e200])("works at scale %s", (scale) => {
    expect(worstStretch(cylinder.scale(scale))).toBeLessThan(1e-6);
  });

  it("copes with faces that have no area", () => {
    const onEdge = sheet(6, 6, (i, j) =>
      i === 3 && j === 3 ? [3.5, 3, 0] : i === 4 && j === 4 ? [5, 4.5, 0] : [i, j, 0],
    );
    const doubled = sheet(6, 6, (i, j) => [i > 3 ? i - 1 : i, j, 0]);
    for (const mesh of [onEdge, doubled]) expect(worstStretch(mesh)).toBeLessThan(1e-6);
    expect(flatten(sheet(3, 3, () => [1, 1, 1])).every((x) => x === 0)).toBe(true);
  });

  it("puts unused vertices at 0, 0", () => {
    const mesh = new Mesh([9, 9, 9, 0, 0, 0, 1, 0, 0, 0, 1, 0], [1, 2, 3]);
    expect(Array.from(flatten(mesh).subarray(0, 2))).toEqual([0, 0]);
    expect(worstStretch(mesh)).toBeLessThan(1e-14);
  });

  it("approaches the stereographic projection of a hemisphere", () => {
    const side = 60;
    const plan = sheet(side, side, (i, j) => {
      const [x, y] = [(2 * i) / side - 1, (2 * j) / side - 1];
      const shrink = Math.max(Math.abs(x), Math.abs(y)) / (Math.hypot(x, y) || 1);
      return [x * shrink, y * shrink, 0];
    });
    const lifted = plan.vertices.map((x, i) => {
      const square = gap(vertexOf(plan.vertices, Math.floor(i / 3)), [0, 0, 0]) ** 2;
      return (i % 3 === 2 ? 1 - square : 2 * x) / (1 + square);
    });
    expect(worstStretch(plan, flattened(new Mesh(lifted, plan.faces)))).toBeLessThan(0.01);
  });

  it.each([
    ["several patches", sheet(2, 2).append(sheet(1, 1)), /single patch, got 2 patches/],
    ["a hole", FaceSelection.all(sheet(3, 3)).remove([8, 9]).toMesh(), /has a hole/],
    ["two holes", FaceSelection.all(sheet(5, 3)).remove([12, 16]).toMesh(), /has 2 holes/],
    [
      "a non-manifold edge",
      new Mesh(cube().vertices, [0, 1, 2, 1, 0, 3, 0, 1, 4]),
      /non-manifold edges, got 1 .* vertex 0 to 1/,
    ],
    ["a closed surface", cube(), /closed/],
    ["a handle", FaceSelection.all(torus()).remove([0]).toMesh(), /handle/],
    ["inconsistent winding", turnFaces(sheet(3, 3), (face) => face === 8), /winding/],
    ["a one-sided surface", moebiusStrip(), /winding/],
    ["no faces", new Mesh([], []), /with faces/],
    ["no mesh", undefined, /a Mesh/],
  ])("names the cause for %s", (_, mesh, message) => {
    expect(() => flatten(mesh)).toThrow(InvalidValueError);
    expect(() => flatten(mesh)).toThrow(message);
  });

  it.skipIf(!hasTestData).each(["hemisphere.obj", "face.obj"])(
    "flips no triangle of %s, and keeps its angles",
    (name) => {
      const mesh = readMesh(readTestData("meshes", name));
      const flat = flattened(mesh);
      expect(flippedCount(flat)).toBe(0);
      expect(meanShear(mesh, flat)).toBeLessThan(0.05);
    },
  );
});

describe.skipIf(!hasTestData)("flatten of coarse CAD pieces", () => {
  it.each(["angle_block.STL", "xyz_cube_colour.stl", "featuretype.STL"])("turns no triangle of %s over", (name) => {
    const random = new Random(1);
    const part = readMesh(readTestData("meshes", name));
    const pieces = Array.from({ length: 12 }, () => {
      const plane = Plane3.fromPointAndNormal(part.bounds().center(), randomVector(random));
      return [split(part, plane).negative, FaceSelection.all(part).keep(facing(plane.normal, 1.8)).toMesh()];
    }).flat();
    const disks = pieces
      .flatMap((piece) => piece.patches())
      .filter((patch) => patch.topology().eulerCharacteristic === 1 && patch.boundaryLoops().length === 1);
    expect(disks.length).toBeGreaterThan(3);
    for (const disk of disks) {
      const areas = disk.faceAreas();
      const normals = flattened(disk).faceNormals();
      expect(areas.filter((area, face) => area > 1e-9 && normals[3 * face + 2] <= 0)).toHaveLength(0);
    }
  });
});
