import { Mesh, SvdBasis3, samplePoissonDisk } from "@orthant/geometry";
import { readMesh } from "@orthant/geometry/io";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import {
  estimateNormals,
  PointTree,
  removeOutliers,
  selectPoints,
  thinOnGrid,
  thinPoissonDisk,
} from "@orthant/query/cloud";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { at, boxMesh, bumpyTorus } from "../support.js";

const sample = (mesh, count) => samplePoissonDisk(mesh, Math.sqrt((0.65 * mesh.area()) / count));
const cosines = (a, b) =>
  Array.from({ length: a.length / 3 }, (_, i) => [0, 1, 2].reduce((sum, k) => sum + a[3 * i + k] * b[3 * i + k], 0));
const shareOf = (values, test) => values.filter(test).length / values.length;
const scattered = (count, random = new Random(1)) => Float64Array.from({ length: 3 * count }, () => random.normal());

describe("estimateNormals", () => {
  it("gives the least principal axis of each point's neighbors", () => {
    const points = scattered(200);
    const normals = estimateNormals(points, { count: 9, consistent: false });
    const { indices } = new PointTree(points).nearest(points, { count: 9 });
    const expected = Array.from({ length: 200 }, (_, i) =>
      SvdBasis3.fromPoints(selectPoints({ points }, indices.subarray(9 * i, 9 * i + 9)).points)
        .smallest()
        .toArray(),
    );
    expect(Math.min(...cosines(normals, expected.flat()).map(Math.abs))).toBeGreaterThan(1 - 1e-10);
  });

  it.each([
    ["a torus far from the origin", () => bumpyTorus().transform(at(1e7, 0, 0))],
    ["two boxes", () => boxMesh(0, 1).append(boxMesh(3, 4))],
    ...(hasTestData ? [["the fandisk", () => readMesh(readTestData("meshes", "fandisk.obj"))]] : []),
  ])("points out of %s", (_, make) => {
    const { points, normals } = sample(make(), 8000);
    const agreement = cosines(estimateNormals(points), normals);
    expect(shareOf(agreement, (cosine) => cosine > 0)).toBeGreaterThan(0.998);
    expect(shareOf(agreement, (cosine) => cosine > 0.95)).toBeGreaterThan(0.75);
  });

  it("turns toward a viewpoint, and gives zeros on a line", () => {
    const { points, normals } = sample(new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 1], [0, 1, 2]), 50);
    const estimated = estimateNormals(points, { viewpoint: { x: 0, y: 5, z: 0 } });
    expect(Math.max(...cosines(estimated, normals))).toBeCloseTo(-1, 12);
    expect([...estimateNormals([0, 0, 0, 0.1, 0.2, 0.3, 0.3, 0.6, 0.9])]).toEqual(Array(9).fill(0));
    expect(estimateNormals([])).toHaveLength(0);
  });
});

describe("thinning", () => {
  const points = scattered(3000);

  it("keeps the most central point of each cell", () => {
    const best = new Map();
    for (let i = 0; i < 3000; i++) {
      const scaled = [...points.subarray(3 * i, 3 * i + 3)].map((x) => x / 0.7);
      const key = scaled.map(Math.floor).join();
      const gap = Math.hypot(...scaled.map((x) => x - Math.floor(x) - 0.5));
      if (!(best.get(key)?.gap <= gap)) best.set(key, { gap, i });
    }
    expect([...thinOnGrid(points, 0.7).indices]).toEqual([...best.values()].map(({ i }) => i).sort((a, b) => a - b));
  });

  it("leaves Poisson disks that neither overlap nor leave a point out", () => {
    const kept = thinPoissonDisk(points, 0.5, { seed: 3 });
    const tree = new PointTree(kept.points);
    expect(tree.within(kept.points, 0.5).indices).toHaveLength(kept.indices.length);
    expect(Math.max(...tree.nearest(points).distances)).toBeLessThanOrEqual(0.5);
    expect(thinPoissonDisk(points, 0.5, { seed: 3 })).toEqual(kept);
    expect(thinPoissonDisk(points, 0.5)).not.toEqual(kept);
  });
});

it("removes strays, however far, and nothing else", () => {
  const surface = sample(boxMesh(0, 1), 2000).points;
  const points = [...surface, 0.5, 0.5, 0.5, 1.3, 0.5, 0.5, 1e9, 0, 0];
  expect(removeOutliers(points).points).toEqual(surface);
  expect(removeOutliers(points, { count: 3, radius: 0.15 }).points).toEqual(surface);
});

it("selects points with all their attributes", () => {
  const cloud = {
    points: scattered(2),
    colors: Uint8Array.of(1, 2, 3, 4, 5, 6),
    scalars: { t: Float64Array.of(7, 8) },
  };
  expect(selectPoints(cloud, [1])).toEqual({
    points: cloud.points.slice(3),
    colors: Uint8Array.of(4, 5, 6),
    scalars: { t: Float64Array.of(8) },
  });
  expect(() => selectPoints(cloud, [2])).toThrow(ShapeError);
});

it.each([
  () => estimateNormals([0, 0, 0], { count: 2 }),
  () => estimateNormals([0, 0, 0], { viewpoint: { x: 0, y: 0, z: 0 }, consistent: true }),
  () => thinOnGrid([0, 0, 0], 0),
  () => thinOnGrid([1, 0, 0], 1e-300),
  () => thinPoissonDisk([0, 0, 0], -1),
  () => removeOutliers([0, 0, 0], { ratio: 2, radius: 1 }),
])("refuses bad input (%#)", (call) => {
  expect(call).toThrow(InvalidValueError);
});
