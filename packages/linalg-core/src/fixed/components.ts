// What the fixed-size vectors of every dimension share.
import { ShapeError } from "../errors.js";
import { describeValue } from "../support/describe.js";
import { readOptions } from "../support/options.js";
import { NO_COMPONENTS, refuseValues } from "./checks.js";

/** Between these, a sum of squares has neither overflowed nor lost digits to underflow. */
const SMALLEST_SAFE_SQUARE = 1e-290;
const LARGEST_SAFE_SQUARE = 1e290;

/** A squared length this near to 1 is as near as dividing by the length would bring it. */
export const UNIT_SLACK = 1e-15;

export function euclideanNorm(x: number, y: number, z: number, w: number): number {
  const squared = x * x + y * y + z * z + w * w;
  return squared > SMALLEST_SAFE_SQUARE && squared < LARGEST_SAFE_SQUARE ? Math.sqrt(squared) : Math.hypot(x, y, z, w);
}

/** The largest magnitude: positive and finite exactly when the components have a direction. */
export function largestMagnitude(x: number, y: number, z: number, w: number): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z), Math.abs(w));
}

export function readTolerance(
  operation: string,
  options: { readonly tolerance?: number } | undefined,
  fallback: number,
): number {
  const { tolerance = fallback } = readOptions(operation, options, ["tolerance"]);
  if (!(typeof tolerance === "number" && tolerance >= 0))
    refuseValues(operation, "a tolerance of 0 or more", tolerance);
  return tolerance;
}

export function hasDirection(
  x: number,
  y: number,
  z: number,
  w: number,
  options?: { readonly tolerance?: number },
): boolean {
  const tolerance = readTolerance("tryNormalize", options, 0);
  return largestMagnitude(x, y, z, w) < Infinity && euclideanNorm(x, y, z, w) > tolerance;
}

/** Interpolates so that `t` = 0 and `t` = 1 give the ends exactly. */
export function mix(a: number, b: number, t: number): number {
  return a === b ? a : a * (1 - t) + b * t;
}

export function checkSpan(operation: string, values: ArrayLike<number>, offset: number, count: number): void {
  if (typeof values !== "object" || typeof values?.length !== "number") refuseValues(operation, "an array", values);
  if (!Number.isInteger(offset) || offset < 0 || offset + count > values.length) {
    const problem = `expected ${count} numbers from offset ${describeValue(offset)}, got an array of length ${values.length}`;
    throw new ShapeError(operation, problem);
  }
}

/** The components of an object that has them, of a `Vector` or of an array, which must have `count` elements. */
export function readComponents(operation: string, source: unknown, count: number): typeof NO_COMPONENTS {
  const list = source as ArrayLike<number> & Iterable<number>;
  if (typeof source !== "object" || typeof list?.length !== "number")
    return (source ?? NO_COMPONENTS) as typeof NO_COMPONENTS;
  if (list.length !== count) throw new ShapeError(operation, `expected length ${count}, got length ${list.length}`);
  const [x, y, z, w] = Array.from(list);
  return { x, y, z, w };
}

export function pickComponents(operation: string, values: readonly number[], pattern: string): number[] {
  const letters = "xyzw".slice(0, values.length);
  const picked = typeof pattern === "string" ? Array.from(pattern, (letter) => values[letters.indexOf(letter)]) : [];
  if (picked.length < 2 || picked.length > 4 || picked.some((value) => value === undefined)) {
    refuseValues(operation, `two to four of the letters "${letters}"`, pattern);
  }
  return picked;
}
