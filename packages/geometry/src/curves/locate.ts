// From a length along a curve to a place on one of its segments.
import { refuse } from "../support/checks.js";
import { dimensionOf, type Polyline, totalLength } from "./polyline.js";

export interface Location {
  /** The segment, named by its first vertex. */
  readonly index: number;
  /** How far along that segment, from 0 to 1. */
  readonly fraction: number;
  readonly lengthAlong: number;
}

/** A length that the caller summed may overshoot the end by rounding. */
const OVERSHOOT = 1e-12;

/** `length` clamped to the curve. Throws if it lies beyond by more than rounding. */
export function readLength(operation: string, line: Polyline, length: number): number {
  const total = totalLength(line);
  if (!(typeof length === "number" && length >= -OVERSHOOT * total && length <= (1 + OVERSHOOT) * total)) {
    refuse(operation, `a length from 0 to ${total}`, length);
  }
  return Math.max(0, Math.min(total, length));
}

export function locateLength(operation: string, line: Polyline, length: number): Location {
  const lengthAlong = readLength(operation, line, length);
  const { lengths } = line;
  let index = 0;
  let after = lengths.length - 1;
  while (after - index > 1) {
    const middle = (index + after) >>> 1;
    if (lengths[middle] <= lengthAlong) index = middle;
    else after = middle;
  }
  const fraction =
    lengthAlong === lengths[after] ? 1 : (lengthAlong - lengths[index]) / (lengths[after] - lengths[index]);
  return { index, fraction, lengthAlong };
}

export function locateFraction(operation: string, line: Polyline, fraction: number): Location {
  if (!(typeof fraction === "number" && fraction >= -OVERSHOOT && fraction <= 1 + OVERSHOOT)) {
    refuse(operation, "a fraction from 0 to 1", fraction);
  }
  return locateLength(operation, line, fraction * totalLength(line));
}

/** The end of a segment is given as the start of the next, where there is one. */
export function locateOnSegment({ lengths }: Polyline, index: number, fraction: number): Location {
  if (fraction === 1 && index + 2 < lengths.length)
    return { index: index + 1, fraction: 0, lengthAlong: lengths[index + 1] };
  const lengthAlong = Math.min(lengths[index + 1], lengths[index] + fraction * (lengths[index + 1] - lengths[index]));
  return { index, fraction, lengthAlong };
}

/** Writes the point at a location as point number `slot` of `target`. */
export function writePointAt(line: Polyline, { index, fraction }: Location, target: Float64Array, slot: number): void {
  const dimension = dimensionOf(line);
  for (let axis = 0; axis < dimension; axis++) {
    const from = line.points[index * dimension + axis];
    const to = line.points[(index + 1) * dimension + axis];
    target[slot * dimension + axis] = fraction === 1 ? to : from + (to - from) * fraction;
  }
}
