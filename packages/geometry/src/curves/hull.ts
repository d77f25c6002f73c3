// Andrew's monotone chain (1979), with an exact orientation test.
import { orient2d } from "../inlined.js";
import type { PointList2 } from "../points/point2.js";
import { readPointList } from "../support/point-list.js";

/**
 * The indices of the corners of the points' convex hull, counter-clockwise from the one with the least x, then y.
 * Points along an edge are left out, and of equal points the first stands for all.
 *
 * @example
 * ```ts
 * import { convexHull2 } from "@orthant/geometry";
 *
 * console.log(convexHull2([0, 0, 1, 1, 4, 0, 0, 4])); // 0, 2, 3
 * ```
 * @category Curves
 */
export function convexHull2(points: PointList2): Uint32Array {
  const flat = readPointList("convexHull2", points, 2, 0);
  const compare = (a: number, b: number): number => flat[2 * a] - flat[2 * b] || flat[2 * a + 1] - flat[2 * b + 1];
  const sorted = Array.from({ length: flat.length / 2 }, (_, i) => i).sort(compare);
  const distinct = sorted.filter((index, i) => i === 0 || compare(sorted[i - 1], index) !== 0);
  if (distinct.length < 3) return Uint32Array.from(distinct);

  // `orient2d` takes y to point down, so it is negative for a left turn.
  const turnsLeft = (a: number, b: number, c: number): boolean =>
    orient2d(flat[2 * a], flat[2 * a + 1], flat[2 * b], flat[2 * b + 1], flat[2 * c], flat[2 * c + 1]) < 0;
  const halfHull = (order: number[]): number[] => {
    const chain: number[] = [];
    for (const next of order) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], next)) chain.pop();
      chain.push(next);
    }
    return chain.slice(0, -1);
  };
  return Uint32Array.from(halfHull(distinct).concat(halfHull(distinct.reverse())));
}
