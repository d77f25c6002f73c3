import { FaceSelection, Mesh, Point3 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random } from "@orthant/linalg-core";
import { deviation, measureDeviation, nearMesh, TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import {
  at,
  boxMesh,
  bumpyTorus,
  distanceToTriangle,
  expectNear,
  isEnclosed,
  p,
  randomFlat,
  randomVector,
  tetrahedronMesh,
  trianglesOf,
  unwelded,
  v,
} from "../support.js";

const sheet = new TriMesh(new Mesh([0, 0, 0, 9, 0, 0, 0, 9, 0], [0, 1, 2]));

function expectBruteForce(mesh, count) {
  const random = new Random(1);
  const shape = new TriMesh(mesh);
  const triangles = trianglesOf(mesh);
  const size = mesh.bounds().extent().norm();
  const points = Array.from({ length: count }, (_, i) =>
    triangles[random.integer(triangles.length)][0].add(randomVector(random, size * 10 ** -(0.5 + (i % 4)))),
  );
  const flat = points.flatMap((point) => point.toArray());
  const [signed, projected] = [deviation(shape, flat), shape.projectPoints(flat)];
  const tolerance = 1e-12 * size + 1e-15 * Math.abs(flat[0]);
  points.forEach((point, i) => {
    const least = triangles.reduce((best, triangle) => Math.min(best, distanceToTriangle(point, triangle)), Infinity);
    const isInside = isEnclosed(point, triangles);
    expectNear(signed[i], isInside ? -least : least, tolerance);
    expectNear(projected.distances[i], least, tolerance);
    const foot = Point3.fromArray(projected.points, 3 * i);
    expectNear(foot.distanceTo(point), least, tolerance);
    expectNear(distanceToTriangle(foot, triangles[projected.faces[i]]), 0, tolerance);
    expect(shape.projectPoint(point)).toMatchObject({ point: foot, isInside });
    expect(shape.containsPoint(point)).toBe(isInside);
  });
}

describe("deviation", () => {
  it.each([
    ["a torus", bumpyTorus(12, 6)],
    ["an unwelded torus", unwelded(bumpyTorus(12, 6))],
    ["a tiny torus", bumpyTorus(12, 6).scale(1e-3)],
    ["a huge torus", bumpyTorus(12, 6).scale(1e40)],
    ["a minute torus", bumpyTorus(12, 6).scale(1e-30)],
    ["a distant torus", bumpyTorus(12, 6).transform(at(1e6, 1e6, 1e6))],
    ["a needle", new Mesh([0, 0, 0, 0.02, 0, 0, 0, 0.01, 0, 3, 3, 9], tetrahedronMesh().faces)],
  ])("agrees with brute force and solid angles on %s", (_, mesh) => expectBruteForce(mesh, 300));

  it.skipIf(!hasTestData)("agrees with them on the fandisk", () => {
    expectBruteForce(readMesh(readTestData("meshes", "fandisk.obj")), 60);
  });

  it("has the right sign beyond an edge and a vertex", () => {
    for (const mode of ["point", "plane"])
      expect(deviation(new TriMesh(boxMesh(0, 2)), [3, 2, 2], { mode })[0]).toBe(1);
    expectNear(deviation(new TriMesh(tetrahedronMesh()), [2, -0.5, 0.25])[0], 1.1456439237, 1e-10);
  });

  it("extends a face in plane mode", () => {
    const points = [1, 1, -0.5, -4, 1, 3, -4, 1, -3, 1, 1, 0];
    expect([...deviation(sheet, points)]).toEqual([-0.5, 5, -5, 0]);
    expect([...deviation(sheet, points, { mode: "plane" })]).toEqual([-0.5, 3, -3, 0]);
  });

  it("measures to a face without area", () => {
    const speck = new TriMesh(new Mesh([10, 0, 0], [0, 0, 0]));
    expect(deviation(speck, [13, 4, 0], { mode: "plane" })[0]).toBe(5);
    expectNear(speck.projectPoint(p(13, 4, 0)).normal, v(0.6, 0.8, 0), 1e-15);
  });

  it("reports progress up to the total, and fills `out`", () => {
    const calls = [];
    const out = new Float64Array(40_000);
    expect(
      deviation(sheet, new Float32Array(120_000).fill(2), { out, onProgress: (...call) => calls.push(call) }),
    ).toBe(out);
    expect(calls.length).toBeGreaterThan(2);
    expect(calls.at(-1)).toEqual([40_000, 40_000]);
    expect(out.every((value) => value === 2)).toBe(true);
  });

  it("refuses bad input", () => {
    expect(() => deviation(sheet, [0, 0, 0], { mode: "Plane" })).toThrow(InvalidValueError);
    expect(() => deviation(sheet, [0, 0, Infinity])).toThrow(/points\[2\]/);
    expect(() => deviation(sheet, [], { onProgress: true })).toThrow(InvalidValueError);
    expect(() => deviation(sheet.mesh, [])).toThrow(/wrap a Mesh/);
    expect(() => deviation(new TriMesh(new Mesh([], [])), [])).toThrow(/empty/);
  });
});

it("projects distant points alike on a fresh mesh and on a well-used one, which has tighter bounds", () => {
  const mesh = bumpyTorus(120, 60).transform(at(1e4, 0, 0));
  const random = new Random(6);
  const used = new TriMesh(mesh);
  const points = at(1e4, 0, 0).transformPoints(
    randomFlat(random, 5000).map((value, i) => value * 10 ** (Math.floor(i / 3) % 4)),
  );
  used.projectPoints(points);
  const bytes = used.toBytes();
  for (let from = 0; from < 900; from += 90) {
    const few = points.subarray(from, from + 90);
    expect(used.projectPoints(few)).toEqual(TriMesh.fromBytes(bytes).projectPoints(few));
  }
});

it("projects only points within maxDistance", () => {
  const { points, distances, faces } = sheet.projectPoints([1, 1, 2, 1, 1, 2.1], { maxDistance: 2 });
  expect([...points, ...distances, ...faces]).toEqual([
    1,
    1,
    0,
    Number.NaN,
    Number.NaN,
    Number.NaN,
    2,
    Infinity,
    0,
    -1,
  ]);
});

it("gives the pseudonormal at a corner, however the sides are cut into triangles", () => {
  expectNear(new TriMesh(boxMesh(0, 2)).projectPoint(p(5, -1, -2)).normal, v(1, -1, -1).normalize(), 1e-15);
});

it.each([
  [p(-4, 1, -3), "point", p(0, 1, 0), v(0.8, 0, 0.6), -5],
  [p(-4, 1, 3), "point", p(0, 1, 0), v(-0.8, 0, 0.6), 5],
  [p(-4, 1, -3), "plane", p(-4, 1, 0), v(0, 0, 1), -3],
  [p(1, 1, 0), "point", p(1, 1, 0), v(0, 0, 1), 0],
])("measures %s in %s mode", (point, mode, reference, direction, value) => {
  const measurement = measureDeviation(sheet, point, { mode });
  expect(measurement).toMatchObject({ point, value, face: 0 });
  expectNear(measurement.reference, reference, 1e-15);
  expectNear(measurement.direction, direction, 1e-15);
});

describe("nearMesh", () => {
  const count = (mesh, ...args) => FaceSelection.none(mesh).add(nearMesh(...args)).count;
  const resting = boxMesh(1, 2).transform(at(0, 0, -0.9));

  it("asks all vertices, or any", () => {
    expect([0.09, 0.1, 1.1].map((reach) => count(resting, sheet, reach))).toEqual([0, 2, 12]);
    expect(count(resting, sheet, 0.1, { vertices: "any" })).toBe(10);
  });

  it("drops faces that turn away or overhang", () => {
    expect([0, Math.PI / 2, Math.PI].map((maxAngle) => count(resting, sheet, 2, { maxAngle }))).toEqual([2, 10, 12]);
    const overhanging = resting.transform(at(-1.25, 0, 0));
    expect([0.2, 0.25].map((maxPlanarDistance) => count(overhanging, sheet, 2, { maxPlanarDistance }))).toEqual([
      2, 12,
    ]);
  });

  it("matches a mesh with itself, though every vertex is on a crease", () => {
    expect(count(resting, new TriMesh(resting), 0, { maxAngle: 0, maxPlanarDistance: 0 })).toBe(12);
  });

  it("refuses bad tolerances", () => {
    for (const args of [[], [-1], [1, { maxAngle: 30 }], [1, { vertices: true }], [1, { angle: 1 }]]) {
      expect(() => nearMesh(sheet, ...args)).toThrow(InvalidValueError);
    }
  });
});
