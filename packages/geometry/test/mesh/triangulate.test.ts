import { Random } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { ringArea, triangulate, tryTriangulate } from "../../src/mesh/triangulate.js";

function layOut(rings) {
  const starts = [0];
  for (const ring of rings) starts.push(starts.at(-1) + ring.length);
  return [rings.flat(2), starts];
}

/** The triangles' areas, after a check that their edges cancel except along the rings. */
function areasOf(triangles, [xy, starts]) {
  const balances = new Map();
  const count = (from, to) => {
    const key = String([Math.min(from, to), Math.max(from, to)]);
    balances.set(key, (balances.get(key) ?? 0) + Math.sign(to - from));
  };
  for (let h = 0; h < triangles.length; h++) count(triangles[h], triangles[h % 3 === 2 ? h - 2 : h + 1]);
  for (let ring = 1; ring < starts.length; ring++) {
    for (let i = starts[ring - 1]; i < starts[ring]; i++) count(i + 1 < starts[ring] ? i + 1 : starts[ring - 1], i);
  }
  expect([...balances].filter(([, balance]) => balance !== 0)).toEqual([]);
  const cornersOf = (first) =>
    triangles.slice(first, first + 3).flatMap((corner) => [xy[2 * corner], xy[2 * corner + 1]]);
  return Array.from({ length: triangles.length / 3 }, (_, t) => ringArea(cornersOf(3 * t), 0, 3));
}

/** With a corner at every whole coordinate. */
function square(x, y, side) {
  const steps = Array.from({ length: side }, (_, i) => i);
  const sides = [(i) => [i, 0], (i) => [side, i], (i) => [side - i, side], (i) => [0, side - i]];
  return sides.flatMap((along) => steps.map(along)).map(([u, v]) => [x + u, y + v]);
}

describe("the sweep", () => {
  it("fills jagged outlines, holes and islands with triangles that all have an area", () => {
    const random = new Random(1);
    const star = (x, y, radius) =>
      Array.from({ length: 12 }, (_, i) => {
        const reach = radius * random.uniform(0.5, 1);
        return [x + reach * Math.cos((i * Math.PI) / 6), y + reach * Math.sin((i * Math.PI) / 6)];
      });
    for (let trial = 0; trial < 200; trial++) {
      const centers = [-2, 0, 2].flatMap((x) => [-2, 0, 2].map((y) => [x, y])).filter(() => random.uniform() < 0.7);
      const inner = centers.flatMap(([x, y]) => [star(x, y, 0.9).reverse(), star(x, y, 0.4)]);
      const rings = layOut([star(0, 0, 9), ...inner, star(20, 0, 9)]);
      expect(Math.min(...areasOf(tryTriangulate(...rings), rings))).toBeGreaterThan(0);
    }
  });

  it.each([0, 0.3, Math.PI / 2])("keeps collinear corners among holes in rows, turned by %s", (angle) => {
    const holes = [1, 4, 7].flatMap((x) => [1, 4, 7].map((y) => square(x, y, 2).reverse()));
    const turn = ([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
    const rings = layOut([square(0, 0, 10), ...holes].map((ring) => ring.map(turn)));
    expect(Math.min(...areasOf(tryTriangulate(...rings), rings))).toBeGreaterThan(0.99);
  });

  it("declines an outline within another, and a hole within nothing", () => {
    expect(tryTriangulate(...layOut([square(0, 0, 3), square(1, 1, 1)]))).toBeUndefined();
    expect(tryTriangulate(...layOut([square(0, 0, 3).reverse()]))).toBeUndefined();
  });
});

describe("triangulate", () => {
  it("folds nothing over where holes touch, or a corner is repeated", () => {
    const holes = [1, 2, 3, 4, 5].flatMap((x) =>
      [1, 2, 3, 4, 5].filter((y) => y === x || (x % 2 === 1 && y === x + 4)).map((y) => square(x, y, 1).reverse()),
    );
    const rings = layOut([square(0, 0, 7).flatMap((corner, i) => (i % 5 ? [corner] : [corner, corner])), ...holes]);
    expect(Math.min(...areasOf(triangulate(...rings), rings))).toBeGreaterThanOrEqual(0);
  });

  it("keeps every edge of rings that cross themselves", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 500; trial++) {
      const rings = layOut([
        Array.from({ length: 3 + random.integer(12) }, () => [random.integer(5), random.integer(5)]),
      ]);
      const areas = areasOf(triangulate(...rings), rings);
      expect(areas.reduce((sum, area) => sum + area, 0) + 0).toBe(ringArea(rings[0], 0, rings[1][1]) + 0);
    }
  });
});
