import { Mesh, Ray3 } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import {
  at,
  boxMesh,
  bumpyTorus,
  expectNear,
  p,
  randomPose,
  randomVector,
  rayToTriangle,
  trianglesOf,
  v,
} from "../support.js";

const flatten = (rays) => ["origin", "direction"].map((name) => rays.flatMap((ray) => ray[name].toArray()));

function expectBruteForce(mesh, count) {
  const random = new Random(1);
  const shape = new TriMesh(mesh);
  const triangles = trianglesOf(mesh);
  const [center, size] = [mesh.bounds().center(), mesh.bounds().extent().norm()];
  const rays = Array.from({ length: count }, () => {
    const origin = center.add(randomVector(random, 0.4 * size));
    return new Ray3(origin, center.add(randomVector(random, 0.15 * size)).sub(origin));
  });
  const first = shape.castRays(...flatten(rays));
  const any = shape.intersectsRays(...flatten(rays));
  const all = shape.castRaysAll(...flatten(rays));
  const tolerance = 1e-9 * size + 1e-13 * Math.abs(center.x);
  rays.forEach((ray, i) => {
    const distances = triangles.map((triangle) => rayToTriangle(ray, triangle));
    const sorted = [...new Set(distances.filter(Number.isFinite))].sort((a, b) => a - b);
    const hits = shape.castRayAll(ray);
    expect([hits.length, all.offsets[i + 1] - all.offsets[i], any[i]]).toEqual([
      sorted.length,
      sorted.length,
      +(sorted.length > 0),
    ]);
    hits.forEach((hit, k) => {
      expectNear(hit.distance, sorted[k], tolerance);
      expectNear(distances[hit.face], sorted[k], tolerance);
      expectNear(hit.normal, mesh.faceNormal(hit.face), 1e-9);
      expect([all.distances[all.offsets[i] + k], all.faces[all.offsets[i] + k]]).toEqual([hit.distance, hit.face]);
    });
    expect([first.distances[i], first.faces[i]]).toEqual([hits[0]?.distance ?? Infinity, hits[0]?.face ?? -1]);
    expect(shape.castRay(ray)).toEqual(hits[0]);
    expect(shape.intersectsRay(ray)).toBe(hits.length > 0);
  });
  expect(any.filter(Boolean).length).toBeGreaterThan(count / 5);
}

it.each([
  [1, 0],
  [1e-30, 0],
  [1e40, 0],
  [1e-3, 0],
  [1e3, 0],
  [1, 1e6],
])("agrees with brute force at scale %d and offset %d", (scale, offset) => {
  expectBruteForce(
    bumpyTorus()
      .scale(scale)
      .transform(at(offset, offset, offset)),
    120,
  );
});

describe.skipIf(!hasTestData)("real meshes", () => {
  it("agree with brute force", () => {
    expectBruteForce(readMesh(readTestData("meshes", "fandisk.obj")), 40);
  });

  it("let no ray out", () => {
    const mesh = readMesh(readTestData("meshes", "fandisk.obj"));
    const [a, b, c] = mesh.triangle(0);
    expectSealed(
      mesh,
      a
        .lerp(b, 0.5)
        .lerp(c, 0.3)
        .addScaled(mesh.faceNormal(0), -0.01 * mesh.bounds().extent().norm()),
    );
  });
});

function expectSealed(mesh, origin) {
  const targets = trianglesOf(mesh).flatMap(([a, b, c]) => [a, b, c, a.lerp(b, 0.5), b.lerp(c, 0.5), c.lerp(a, 0.5)]);
  const { faces } = new TriMesh(mesh).castRays(
    ...flatten(targets.map((target) => ({ origin, direction: target.sub(origin) }))),
  );
  expect(faces.indexOf(-1)).toBe(-1);
}

it("hits from inside a closed mesh at every vertex and edge midpoint", () => {
  const random = new Random(4);
  expectSealed(boxMesh(0, 2), p(1, 1, 1));
  for (const scale of [1, 1e3, 1e6]) {
    const pose = randomPose(random, scale);
    expectSealed(bumpyTorus().transform(pose), pose.transformPoint(p(1.3, 0, 0.1)));
  }
});

it("counts a crossing at an edge or vertex once", () => {
  const box = new TriMesh(boxMesh(0, 2));
  expect(box.castRayAll(new Ray3(p(1, 1, -1), v(0, 0, 1))).map((hit) => hit.distance)).toEqual([1, 3]);
  expect(box.castRayAll(new Ray3(p(-1, -1, -1), v(1, 1, 1)))).toHaveLength(2);
});

it("keeps to the range, ends included, and follows a pose", () => {
  const box = new TriMesh(boxMesh(0, 2));
  const ray = new Ray3(p(0.5, 1, -1), v(0, 0, 1));
  const ranges = [
    { maxDistance: 1 },
    { maxDistance: 0.9 },
    { minDistance: 1 },
    { minDistance: 1.1 },
    { minDistance: 3.1 },
  ];
  expect(ranges.map((range) => box.castRay(ray, range)?.distance)).toEqual([1, undefined, 1, 3, undefined]);
  expect(ranges.map((range) => box.castRays([0.5, 1, -1], [0, 0, 9], range).distances[0])).toEqual([
    1,
    Infinity,
    1,
    3,
    Infinity,
  ]);
  expect(box.castRayAll(ray, { pose: at(0, 0, 5) }).map((hit) => hit.point)).toEqual([p(0.5, 1, 5), p(0.5, 1, 7)]);
});

it("passes faces without area, and faces seen edge on", () => {
  const shape = new TriMesh(new Mesh([0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0], [0, 1, 2, 0, 0, 0, 0, 1, 3]));
  expect(shape.castRay(new Ray3(p(1.5, 0, 1), v(0, 0, -1)))).toBeUndefined();
  expect(shape.castRay(new Ray3(p(-1, 5, 0), v(1, 0, 0)))).toBeUndefined();
  expect(shape.castRay(new Ray3(p(0.5, 0, 1), v(0, 0, -1))).face).toBe(2);
});

describe("batches", () => {
  const box = new TriMesh(boxMesh(0, 2));

  it("fill `out`, even where it overlaps an input", () => {
    const origins = Float64Array.of(1, 1, -1, 1, 1, -2, 1, 1, -3);
    const out = { distances: origins.subarray(5, 8), faces: new Int32Array(3) };
    expect(box.castRays(origins, [0, 0, 1, 0, 0, 1, 0, 0, 1], { out }).faces).toBe(out.faces);
    expect([...out.distances]).toEqual([1, 2, 3]);
  });

  it("let the progress callback run queries", () => {
    const count = 20_000;
    const directions = new Float32Array(3 * count).fill(1);
    const onProgress = () => box.intersectsRay(new Ray3(p(9, 9, 9), v(1, 0, 0)), { maxDistance: 0 });
    expect(box.castRaysAll(directions, directions, { onProgress }).distances).toHaveLength(count);
  });

  it("refuse bad input", () => {
    expect(() => box.castRays([0, 0, 0], [1, 0])).toThrow(ShapeError);
    expect(() => box.castRays([0, 0, 0], [])).toThrow(ShapeError);
    expect(() => box.castRays([0, 0, 0], [1, 0, 0], { out: { distances: new Float64Array(2) } })).toThrow(ShapeError);
    expect(() => box.castRays([0, 0, 0], [0, 0, 0])).toThrow(/direction 0/);
    expect(() => box.intersectsRays([0, Number.NaN, 0], [1, 0, 0])).toThrow(/origins\[1\]/);
    expect(() => box.intersectsRays([0, 0, 0], [1, 0, 0], { out: [0] })).toThrow(InvalidValueError);
    expect(() => box.castRaysAll([p(0, 0, 0)], [v(1, 0, 0)])).toThrow(/flat/);
  });
});
