import { InvalidValueError, LimitError, Random, ShapeError } from "@orthant/linalg-core";
import { PointTree } from "@orthant/query/cloud";
import { describe, expect, it } from "vitest";

const random = new Random(1);
const cloudOf = (count, coordinate) => Float64Array.from({ length: 3 * count }, (_, i) => coordinate(i));

function distancesFrom(points, queries, query) {
  return Float64Array.from({ length: points.length / 3 }, (_, i) => {
    const [x, y, z] = [0, 1, 2].map((k) => points[3 * i + k] - queries[3 * query + k]);
    return Math.sqrt(x * x + y * y + z * z);
  });
}

describe.each([
  ["scattered points", () => random.normal()],
  ["a lattice with many duplicates", () => random.integer(5)],
  ["one point many times", () => 7],
  ["points far from the origin", () => 5e9 + random.normal() / 1000],
  ["a sorted line", (i) => (i % 3 === 0 ? i % 900 : 0)],
])("a tree of %s", (_, coordinate) => {
  const points = cloudOf(700, coordinate);
  const queries = cloudOf(300, (i) => coordinate(i) + (i % 2) * random.integer(2));
  const tree = new PointTree(points);
  const all = Array.from({ length: 300 }, (_, query) => distancesFrom(points, queries, query));
  const sorted = all.map((distances) => distances.slice().sort());

  function isRight(query, indices, distances, count) {
    return (
      new Set(indices).size === count &&
      distances.length === count &&
      distances.every((distance, k) => distance === sorted[query][k] && distance === all[query][indices[k]])
    );
  }

  it.each([1, 16, 150])("finds the %d nearest as brute force does", (count) => {
    const { indices, distances } = tree.nearest(queries, { count });
    const part = (list, query) => list.subarray(query * count, (query + 1) * count);
    expect(all.findIndex((_, i) => !isRight(i, part(indices, i), part(distances, i), count))).toBe(-1);
  });

  it("finds all within a radius, its boundary included", () => {
    const radius = sorted[0][40];
    const { offsets, indices, distances } = tree.within(queries, radius);
    const part = (list, query) => list.subarray(offsets[query], offsets[query + 1]);
    const countOf = (query) => all[query].filter((distance) => distance <= radius).length;
    expect(all.findIndex((_, i) => !isRight(i, part(indices, i), part(distances, i), countOf(i)))).toBe(-1);
  });
});

it("pads where there are too few points within reach", () => {
  const tree = new PointTree([0, 0, 0, 3, 4, 0]);
  const out = { indices: new Int32Array(3) };
  expect([...tree.nearest([0, 0, 0], { count: 3, out }).distances]).toEqual([0, 5, Infinity]);
  expect([...out.indices]).toEqual([0, 1, -1]);
  expect([...tree.nearest([0, 0, 0], { count: 2, maxDistance: 0 }).indices]).toEqual([0, -1]);
  expect([...new PointTree([]).nearest([1, 2, 3]).indices]).toEqual([-1]);
  expect([...new PointTree([]).within([1, 2, 3], 9).offsets]).toEqual([0, 0]);
  expect(String(tree)).toBe("PointTree(2 points)");
});

it("keeps a copy of the points, and refuses bad input", () => {
  const points = new Float64Array([1, 0, 0]);
  const tree = new PointTree(points);
  points[0] = 9;
  expect(tree.nearest([0, 0, 0]).distances[0]).toBe(1);
  expect(() => new PointTree([0, 0])).toThrow(ShapeError);
  expect(() => new PointTree([0, 0, Number.NaN])).toThrow(InvalidValueError);
  expect(() => tree.nearest(points, { k: 2 })).toThrow(InvalidValueError);
  expect(() => tree.nearest(points, { count: 1e9 })).toThrow(LimitError);
  expect(() => tree.within(points, -1)).toThrow(InvalidValueError);
});
