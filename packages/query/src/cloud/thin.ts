// Fewer points, more evenly spread. Those that stay are measured points, never averages, which would round off edges.
import { Random } from "@orthant/linalg-core";
import { readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { checkFlat, checkSize, refuse } from "../check.js";
import { KdSearch } from "./kd-search.js";
import { buildKdTree, type KdTree } from "./kd-tree.js";
import { type CloudSubset, subsetOf } from "./subset.js";

/**
 * Of the points in each cube of a grid, the one nearest to the cube's center. A corner of the grid is at the origin.
 *
 * @example
 * ```ts
 * import { thinOnGrid } from "@orthant/query/cloud";
 *
 * console.log(thinOnGrid([0.1, 0, 0, 0.6, 0, 0, 1.2, 0, 0], 1).indices.join()); // 1,2
 * ```
 * @category Point clouds
 */
export function thinOnGrid(points: ArrayLike<number>, cellSize: number): CloudSubset {
  const operation = "thinOnGrid";
  refuseOptions(operation, arguments[2]);
  const cloud = checkFlat(operation, "points", points);
  if (checkSize(operation, "cellSize", cellSize) === 0) refuse(operation, "cellSize to be above 0", cellSize);
  const cellOf = (at: number): number => Math.floor(cloud[at] / cellSize);
  const offCenter = (at: number): number => (cloud[at] / cellSize - cellOf(at) - 0.5) ** 2;
  const isKept = new Uint8Array(cloud.length / 3);
  // An open-addressed table of each cell's best point so far, plus one.
  const shift = Math.clz32(isKept.length | 1) - 1;
  const table = new Uint32Array(2 ** (32 - shift));
  for (let i = 0; i < isKept.length; i++) {
    const at = 3 * i;
    const x = cellOf(at);
    const y = cellOf(at + 1);
    const z = cellOf(at + 2);
    if (Math.abs(x) + Math.abs(y) + Math.abs(z) > Number.MAX_SAFE_INTEGER) {
      refuse(operation, `cellSize to be above the rounding of point ${i}`, cellSize);
    }
    let hash = Math.imul(x, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ y, 0x85ebca6b);
    let place = Math.imul(hash ^ (hash >>> 13) ^ z, 0xc2b2ae35) >>> shift;
    let rival = 3 * (table[place] - 1);
    while (rival >= 0 && !(cellOf(rival) === x && cellOf(rival + 1) === y && cellOf(rival + 2) === z)) {
      place = (place + 1) & (table.length - 1);
      rival = 3 * (table[place] - 1);
    }
    if (rival >= 0) {
      const own = offCenter(at) + offCenter(at + 1) + offCenter(at + 2);
      if (own >= offCenter(rival) + offCenter(rival + 1) + offCenter(rival + 2)) continue;
      isKept[rival / 3] = 0;
    }
    table[place] = i + 1;
    isKept[i] = 1;
  }
  return subsetOf(cloud, isKept);
}

/** Goes through the given slots, and takes each that is farther than `radius` from all that were taken before. */
export function spreadSlots(tree: KdTree, turns: Uint32Array, radius: number): number[] {
  const search = new KdSearch(tree).setMaxDistance(radius);
  const isCovered = new Uint8Array(tree.order.length);
  const taken: number[] = [];
  for (const slot of turns) {
    if (isCovered[slot]) continue;
    taken.push(slot);
    search.around(tree.points, 3 * slot);
    for (let k = 0; k < search.found; k++) isCovered[search.slots[k]] = 1;
  }
  return taken;
}

/** The numbers below `count` in random order. */
export function shuffled(count: number, random: Random): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const place = random.integer(i + 1);
    numbers[i] = numbers[place];
    numbers[place] = i;
  }
  return numbers;
}

/**
 * A Poisson disk sample of the points: no two that stay are within `radius` of each other, and every other point is
 * within `radius` of one that stays. The default seed is 0.
 * @category Point clouds
 */
export function thinPoissonDisk(
  points: ArrayLike<number>,
  radius: number,
  options?: { readonly seed?: number },
): CloudSubset {
  const operation = "thinPoissonDisk";
  const cloud = checkFlat(operation, "points", points);
  checkSize(operation, "radius", radius);
  const { seed = 0 } = readOptions(operation, options, ["seed"]);
  const isKept = new Uint8Array(cloud.length / 3);
  const turns = shuffled(isKept.length, new Random(seed));
  const tree = buildKdTree(cloud);
  for (const slot of spreadSlots(tree, turns, radius)) isKept[tree.order[slot]] = 1;
  return subsetOf(cloud, isKept);
}
