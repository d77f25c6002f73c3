import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkCount, checkFlat, checkReach, refuse } from "../check.js";
import { inChunks } from "../mesh/batches.js";
import type { ProgressCallback } from "../types.js";
import { KdSearch } from "./kd-search.js";
import { buildKdTree } from "./kd-tree.js";
import { median } from "./median.js";
import { type CloudSubset, subsetOf } from "./subset.js";

/**
 * Options of {@link removeOutliers}.
 * @category Point clouds
 */
export interface OutlierOptions {
  /** How many other points count as a point's neighbors. Default 8. */
  readonly count?: number;
  /** A point goes if its mean distance to them is over this many times the cloud's median of that. Default 2.5. */
  readonly ratio?: number;
  /** In place of `ratio`: a point goes unless they are all within this distance. */
  readonly radius?: number;
  readonly onProgress?: ProgressCallback;
}

/**
 * The points without those that stand apart, such as a scanner's stray reflections. The measure is a median, so the
 * strays have no say in it, however far they lie.
 *
 * @example
 * ```ts
 * import { removeOutliers } from "@orthant/query/cloud";
 *
 * const points = [0, 0, 0, 1, 0, 0, 50, 50, 50, 0, 1, 0, 1, 1, 0];
 * console.log(removeOutliers(points, { count: 2 }).indices.join()); // 0,1,3,4
 * ```
 * @category Point clouds
 */
export function removeOutliers(points: ArrayLike<number>, options?: OutlierOptions): CloudSubset {
  const operation = "removeOutliers";
  const cloud = checkFlat(operation, "points", points);
  const given = readOptions(operation, options, ["count", "ratio", "radius", "onProgress"]);
  const count = checkCount(operation, "count", given.count, 8);
  const ratio = checkReach(operation, "ratio", given.ratio, 2.5);
  if (ratio < 1) refuse(operation, "ratio to be 1 or more", ratio);
  const hasRadius = given.radius !== undefined;
  if (hasRadius && given.ratio !== undefined) {
    throw new InvalidValueError(operation, "expected ratio or radius, got both");
  }
  const radius = checkReach(operation, "radius", given.radius, Infinity);
  const tree = buildKdTree(cloud);
  const search = new KdSearch(tree).setMaxDistance(radius);
  const gaps = new Float64Array(tree.order.length);
  const isKept = new Uint8Array(gaps.length);
  inChunks(operation, gaps.length, given.onProgress, (from, to) => {
    for (let slot = from; slot < to; slot++) {
      search.nearest(tree.points, 3 * slot, count + 1);
      let sum = 0;
      for (let k = 1; k < search.found; k++) sum += Math.sqrt(search.squares[k]);
      gaps[tree.order[slot]] = sum;
      isKept[tree.order[slot]] = +(search.found > count);
    }
  });
  if (hasRadius) return subsetOf(cloud, isKept);
  // A heap of equal points, as scanners write for missing returns, says nothing about the spacing.
  const limit = ratio * median(gaps.filter((gap) => gap > 0));
  for (let i = 0; i < gaps.length; i++) isKept[i] = +!(gaps[i] > limit);
  return subsetOf(cloud, isKept);
}
