import { Random } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { EdgeMap } from "../../src/mesh/edge-map.js";
import { PointTable } from "../../src/mesh/point-table.js";

it.each([3, 8, 9, 40])("an EdgeMap agrees with a Map, with up to %s edges at a vertex", (vertexCount) => {
  const random = new Random(1);
  const edges = new EdgeMap(vertexCount);
  const expected = new Map();
  for (let step = 0; step < 5000; step++) {
    const [from, to, value] = [random.integer(vertexCount), random.integer(vertexCount), random.integer(4) - 1];
    expect(edges.get(from, to)).toBe(expected.get(`${from} ${to}`) ?? -1);
    edges.set(from, to, value);
    expected.set(`${from} ${to}`, value);
  }
});

it("a PointTable numbers points as a Map does while it grows", () => {
  const random = new Random(2);
  const list = Float64Array.from({ length: 60_000 }, () => random.integer(25) / 7);
  const numbers = new Uint32Array(list.length / 3);
  new PointTable().addAll(list, numbers);
  const known = new Map();
  const expected = numbers.map((_, i) => {
    const key = list.subarray(3 * i, 3 * i + 3).join();
    if (!known.has(key)) known.set(key, known.size);
    return known.get(key);
  });
  expect(numbers).toEqual(expected);
});
