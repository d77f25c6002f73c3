// The searches that any hierarchy over boxes offers.
import type { Aabb3Like } from "@orthant/geometry";
import { readOptions } from "@orthant/linalg-core/support";
import { checkCallback, checkReach, refuse } from "../check.js";
import { boxesMeet, type Walker } from "./walk.js";

/**
 * Options of the searches for a nearest item.
 * @category Bounding volume hierarchies
 */
export interface BvhSearchOptions {
  /** Default Infinity. */
  readonly maxDistance?: number;
  /**
   * The exact distance to what a box holds, or `undefined` to pass it over. It is asked only about boxes that could
   * win. Without it, the box's own distance counts.
   */
  readonly distanceTo?: (index: number) => number | undefined;
}

/**
 * The item that a search found.
 * @category Bounding volume hierarchies
 */
export interface BvhHit {
  readonly index: number;
  readonly distance: number;
}

export interface ItemBoxes {
  /** Six numbers for each item. */
  readonly boxes: Float64Array;
  walk(walker: Walker): void;
}

/** The item of least distance, given a bound on the distance of anything in the box at an offset. */
export function findNearest(
  operation: string,
  { walk, boxes }: ItemBoxes,
  options: BvhSearchOptions | undefined,
  boundAt: (boxes: Float64Array, at: number) => number,
): BvhHit | undefined {
  const { maxDistance, distanceTo } = readOptions(operation, options, ["maxDistance", "distanceTo"]);
  checkCallback(operation, "distanceTo", distanceTo);
  let best: BvhHit | undefined;
  const walker = {
    limit: checkReach(operation, "maxDistance", maxDistance, Infinity),
    bound: (box: Float64Array) => boundAt(box, 0),
    visit(index: number): void {
      const bound = boundAt(boxes, 6 * index);
      if (bound > walker.limit || bound === Infinity) return;
      const distance = distanceTo
        ? checkReach(operation, "the result of distanceTo", distanceTo(index), Infinity)
        : bound;
      if (distance > walker.limit || distance === Infinity) return;
      if (best && distance === best.distance && index > best.index) return;
      best = { index, distance };
      walker.limit = distance;
    },
  };
  walk(walker);
  return best;
}

export function findOverlapping(operation: string, { walk, boxes }: ItemBoxes, box: Aabb3Like): Uint32Array {
  const probe = [box?.min?.x, box?.min?.y, box?.min?.z, box?.max?.x, box?.max?.y, box?.max?.z];
  if (!probe.every((value) => typeof value === "number") || !boxesMeet(probe, 0, probe, 0)) {
    refuse(operation, "a box with min ≤ max", box);
  }
  const found: number[] = [];
  walk({
    limit: 0,
    bound: (node) => (boxesMeet(node, 0, probe, 0) ? 0 : Infinity),
    visit: (index) => boxesMeet(boxes, 6 * index, probe, 0) && found.push(index),
  });
  return Uint32Array.from(found).sort();
}
