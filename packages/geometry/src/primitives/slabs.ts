// The slab test of a ray against a box (Kay and Kajiya, 1986).

import { readOptions } from "@orthant/linalg-core/support";
import { checkNonNegative } from "../support/checks.js";

/**
 * The distances at which a ray enters and leaves a region. From inside, `near` is 0.
 * @category Primitives
 */
export interface RayInterval {
  readonly near: number;
  readonly far: number;
}

/**
 * Options of a ray's intersection with a box.
 * @category Primitives
 */
export interface RayOptions {
  /** Where the ray ends. Defaults to infinity. */
  readonly maxDistance?: number;
}

export function finiteReciprocal(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, 1 / value));
}

export function clipToSlabs(
  origin: number[],
  direction: number[],
  min: number[],
  max: number[],
  options: RayOptions | undefined,
): RayInterval | undefined {
  const { maxDistance = Infinity } = readOptions("intersectAabb", options, ["maxDistance"]);
  checkNonNegative("intersectAabb", "maxDistance", maxDistance);
  let near = 0;
  let far = maxDistance;
  for (let axis = 0; axis < origin.length; axis++) {
    if (direction[axis] === 0) {
      if (origin[axis] < min[axis] || origin[axis] > max[axis]) return undefined;
      continue;
    }
    const atMin = (min[axis] - origin[axis]) / direction[axis];
    const atMax = (max[axis] - origin[axis]) / direction[axis];
    near = Math.max(near, Math.min(atMin, atMax));
    far = Math.min(far, Math.max(atMin, atMax));
  }
  // The slack covers the rounding of the quotients, so that a ray through an edge is not lost (Ize, 2013).
  if (near === Infinity || near > far * (1 + 4 * Number.EPSILON)) return undefined;
  return { near: Math.min(near, far) + 0, far: far + 0 };
}
