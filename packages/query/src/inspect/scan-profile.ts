// What a sample of a scan shows by itself, in any pose: which points are strays, how noisy the rest are, their normals
// and their size.
import { Random } from "@orthant/linalg-core";
import { KdSearch } from "../cloud/kd-search.js";
import { buildKdTree } from "../cloud/kd-tree.js";
import { LocalPlane } from "../cloud/local-plane.js";
import { median, selectInPlace } from "../cloud/median.js";
import { gather } from "../cloud/subset.js";
import { shuffled } from "../cloud/thin.js";

export interface ScanProfile {
  /** Without strays, and in random order, so that the first few are a fair sample too. */
  readonly points: Float64Array;
  /** Unit vectors of either sign, or zeros. */
  readonly normals: Float64Array;
  /** How little each normal is to be trusted, from 0. */
  readonly doubts: Float64Array;
  /** The standard deviation of the points about their surface. */
  readonly noise: number;
  /** Close to the greatest distance between two of the points. */
  readonly diameter: number;
}

export const PROFILE_POINTS = 5000;
/** A point is a stray if its near neighbors are this many times as far as most points' are. */
const STRAY = 2.5;
const NEAR_NEIGHBORS = 6;
/** The smoothest quarter of the points shows the noise and not the shape, but understates it by about this factor. */
const QUARTILE_BIAS = 1.25;

/** One point from each of `count` equal stretches, so that no scan pattern falls in step with the choice. */
export function thinned(points: Float64Array, count: number): Float64Array {
  const total = points.length / 3;
  if (total <= count) return points;
  const random = new Random(0);
  return gather(
    points,
    new Uint32Array(count).map((_, i) => ((i + random.uniform()) * total) / count),
  );
}

/** Three times, goes to the point farthest from the last. */
export function diameterOf(points: Float64Array): number {
  let greatest = 0;
  for (let sweep = 0, far = 0; sweep < 3; sweep++) {
    const [x, y, z] = points.subarray(far, far + 3);
    for (let at = 0; at < points.length; at += 3) {
      const square = (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2;
      if (square > greatest) [greatest, far] = [square, at];
    }
  }
  return Math.sqrt(greatest);
}

export function profileScan(cloud: Float64Array, dimension: number, random: Random): ScanProfile {
  const tree = buildKdTree(thinned(cloud, PROFILE_POINTS));
  const count = tree.order.length;
  const search = new KdSearch(tree);
  const plane = new LocalPlane();
  const neighbors = dimension === 2 ? 8 : count < 1000 ? 10 : 20;
  const normals = new Float64Array(3 * count);
  const [gaps, doubts, roughness] = [0, 1, 2].map(() => new Float64Array(count));
  for (let slot = 0; slot < count; slot++) {
    search.nearest(tree.points, 3 * slot, neighbors);
    plane.fit(search, normals, 3 * slot);
    gaps[slot] = Math.sqrt(search.squares[Math.min(NEAR_NEIGHBORS, search.found - 1)]);
    doubts[slot] = plane.variation;
    roughness[slot] = dimension === 2 ? plane.breadth : plane.roughness;
  }
  // A heap of equal points, as scanners write for missing returns, is no surface either.
  const widest = STRAY * median(gaps.filter((gap) => gap > 0));
  const kept = shuffled(count, random).filter((slot) => widest === 0 || (gaps[slot] > 0 && gaps[slot] <= widest));
  const points = gather(tree.points, kept);
  const noise = QUARTILE_BIAS * Math.sqrt(selectInPlace(gather(roughness, kept, 1), kept.length >> 2));
  return {
    points,
    normals: gather(normals, kept),
    doubts: gather(doubts, kept, 1),
    noise,
    diameter: diameterOf(points),
  };
}
