// What curves of both dimensions are made of.
import { type ApproxOptions, type FloatArray, InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { PointList2 } from "../points/point2.js";
import type { PointList3 } from "../points/point3.js";
import { checkChoice, checkFinite, checkNonNegative, refuse } from "../support/checks.js";
import { coordinateRanges, readPointList } from "../support/point-list.js";
import { isClose } from "../support/values.js";
import type { CurveOptions } from "./types.js";

export interface Polyline {
  readonly points: Float64Array;
  readonly lengths: Float64Array;
  readonly isClosed: boolean;
  readonly tolerance: number;
}

const arraysInSpace = /* @__PURE__ */ new WeakSet<object>();

/** Whether this is the `points` of a curve in space, which nothing else about a flat array shows. */
export function isArrayInSpace(points: object): boolean {
  return arraysInSpace.has(points);
}

export function dimensionOf(line: Polyline): number {
  return line.points.length / line.lengths.length;
}

export function totalLength(line: Polyline): number {
  return line.lengths[line.lengths.length - 1];
}

export function keepingOptions(line: Polyline): CurveOptions {
  return { tolerance: line.tolerance, closed: line.isClosed };
}

export function openOptions(line: Polyline): CurveOptions {
  return { tolerance: line.tolerance, closed: false };
}

function defaultTolerance(points: FloatArray, dimension: number): number {
  const { min, max } = coordinateRanges(points, dimension);
  return Math.max(
    ...min.map((low, axis) => Math.max(1e-12 * (max[axis] - low), 4 * Number.EPSILON * Math.max(-low, max[axis]))),
  );
}

function distance(a: FloatArray, i: number, b: FloatArray, j: number, dimension: number): number {
  const x = a[i * dimension] - b[j * dimension];
  const y = a[i * dimension + 1] - b[j * dimension + 1];
  const z = dimension === 3 ? a[i * 3 + 2] - b[j * 3 + 2] : 0;
  const squared = x * x + y * y + z * z;
  return squared > 1e-290 && squared < 1e290 ? Math.sqrt(squared) : Math.hypot(x, y, z);
}

export function copyPoint(source: FloatArray, from: number, target: Float64Array, to: number, dimension: number): void {
  for (let axis = 0; axis < dimension; axis++) target[to * dimension + axis] = source[from * dimension + axis];
}

/** Copies the points, so that every segment is longer than the tolerance, and measures them. */
export function buildPolyline(
  operation: string,
  list: PointList2 | PointList3,
  dimension: number,
  options: CurveOptions | undefined,
): Polyline {
  const given = readPointList(operation, list, dimension, 2);
  const { tolerance = defaultTolerance(given, dimension), closed } = readOptions(operation, options, [
    "tolerance",
    "closed",
  ]);
  checkFinite(operation, "tolerance", tolerance);
  checkNonNegative(operation, "tolerance", tolerance);
  if (closed !== undefined) checkChoice(operation, "closed", closed, [true, false]);

  const last = given.length / dimension - 1;
  const isClosed = closed ?? distance(given, 0, given, last, dimension) <= tolerance;
  const end = isClosed ? 0 : last;
  const points = new Float64Array(given.length + dimension);
  let count = 0;
  for (let i = 0; i <= last; i++) {
    if (count === 0 || distance(given, i, points, count - 1, dimension) > tolerance) {
      copyPoint(given, i, points, count++, dimension);
    }
  }
  // The end itself is kept, in place of the vertices that crowd it.
  while (count > 0 && distance(given, end, points, count - 1, dimension) <= tolerance) count--;
  if (count === 0) {
    throw new InvalidValueError(
      operation,
      `expected a curve longer than its tolerance ${tolerance}, got a single point`,
    );
  }
  copyPoint(given, end, points, count++, dimension);

  const lengths = new Float64Array(count);
  for (let i = 1; i < count; i++) lengths[i] = lengths[i - 1] + distance(points, i - 1, points, i, dimension);
  checkFinite(operation, "length", lengths[count - 1]);
  const kept = points.slice(0, count * dimension);
  if (dimension === 3) arraysInSpace.add(kept);
  return { points: kept, lengths, isClosed, tolerance };
}

export function reversedPoints(line: Polyline): Float64Array {
  const dimension = dimensionOf(line);
  const count = line.lengths.length;
  const reversed = new Float64Array(line.points.length);
  for (let i = 0; i < count; i++) copyPoint(line.points, i, reversed, count - 1 - i, dimension);
  return reversed;
}

export function extremeVertex({ points, lengths }: Polyline, direction: readonly number[]): number {
  const dimension = direction.length;
  let best = 0;
  let bestReach = 0;
  for (let i = 1; i < lengths.length; i++) {
    let reach = 0;
    for (let axis = 0; axis < dimension; axis++)
      reach += (points[i * dimension + axis] - points[axis]) * direction[axis];
    if (reach > bestReach) {
      best = i;
      bestReach = reach;
    }
  }
  return best;
}

export function polylinesAgree(a: Polyline, b: Polyline, options: ApproxOptions | undefined): boolean {
  if (!ArrayBuffer.isView(b?.points) || !ArrayBuffer.isView(b.lengths)) refuse("approxEquals", "a curve", b);
  const isAlike =
    a.isClosed === b.isClosed && a.points.length === b.points.length && a.lengths.length === b.lengths.length;
  // The first comparison also checks the options, whatever the curves' sizes.
  return a.points.every((value, i) => isClose(value, b.points[i] ?? Number.NaN, options) && isAlike);
}
