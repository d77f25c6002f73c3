// Weighted points, centered and scaled so that a fit is the same wherever they stand and whatever their unit.
import { type FloatArray, InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { dimensionOf, isArrayInSpace, type Polyline } from "../curves/polyline.js";
import type { PointList2 } from "../points/point2.js";
import type { PointList3 } from "../points/point3.js";
import { refuse } from "../support/checks.js";
import { readFlat } from "../support/flat.js";
import { readPointList } from "../support/point-list.js";

/**
 * Options of a least-squares fit.
 * @category Fits
 */
export interface FitOptions {
  /** A weight of 0 or more for each point. A weight of 2 counts as the point given twice. */
  readonly weights?: ArrayLike<number>;
}

/**
 * Options of the fit of a curved shape.
 * @category Fits
 */
export interface RoundFitOptions extends FitOptions {
  /** Defaults to 2000. Points near the shape seldom need twenty. */
  readonly maxIterations?: number;
}

export function readRoundOptions(
  operation: string,
  options: RoundFitOptions | undefined,
): FitOptions & { maxIterations: number } {
  const { maxIterations = 2000, weights } = readOptions(operation, options, ["weights", "maxIterations"]);
  if (!(Number.isInteger(maxIterations) && maxIterations > 0)) {
    refuse(operation, "a positive integer as maxIterations", maxIterations);
  }
  return { maxIterations, weights };
}

export interface Cloud {
  readonly dimension: number;
  /** The points less `center`, divided by `scale`. Those without weight are zero. */
  readonly offsets: Float64Array;
  /** Each point's share of the total weight. */
  readonly shares: Float64Array;
  readonly totalWeight: number;
  readonly center: number[];
  readonly scale: number;
  /** The spread, in units of `scale`, that rounding of the coordinates alone can cause. */
  readonly noise: number;
}

function readShares(operation: string, count: number, options: FitOptions | undefined): [Float64Array, number] {
  const { weights } = readOptions(operation, options, ["weights"]);
  if (weights === undefined) return [new Float64Array(count).fill(1 / count), count];
  const shares = Float64Array.from(readFlat(operation, weights, 1));
  if (shares.length !== count) {
    throw new ShapeError(operation, `expected ${count} weights, one a point, got ${shares.length}`);
  }
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (!(shares[i] >= 0 && shares[i] < Infinity))
      refuse(operation, `weight ${i} to be finite and 0 or more`, shares[i]);
    total += shares[i];
  }
  if (!(total > 0 && total < Infinity)) refuse(operation, "weights with a finite, positive sum", total);
  for (let i = 0; i < count; i++) shares[i] /= total;
  return [shares, total];
}

function weightedMean(points: FloatArray, shares: Float64Array, dimension: number, axis: number): number {
  let mean = 0;
  // The second pass removes the rounding error of the first, which grows with the distance from the origin.
  for (let pass = 0; pass < 2; pass++) {
    let correction = 0;
    for (let i = 0; i < shares.length; i++) correction += shares[i] * (points[i * dimension + axis] - mean);
    mean += correction;
  }
  return mean;
}

export type FitInput = PointList2 | PointList3 | Polyline;

/** The dimension of a curve, or `undefined` for any other value. */
export function curveDimension(input: unknown): number | undefined {
  const line = input as Polyline | undefined;
  return ArrayBuffer.isView(line?.points) && ArrayBuffer.isView(line.lengths) ? dimensionOf(line) : undefined;
}

/** The flat coordinates of a list of points, or of a curve's vertices without the repeated one. */
export function readFitInput(operation: string, input: FitInput, dimension: number, fewest: number): FloatArray {
  const own = curveDimension(input);
  if ((own ?? (isArrayInSpace(input) ? 3 : dimension)) !== dimension) {
    const problem = dimension === 2 ? "in the plane, got those of a Curve3" : "in space, got a Curve2";
    const advice = own === undefined ? "; where a function takes curves in space, pass the curve itself" : "";
    throw new ShapeError(operation, `expected points ${problem}${advice}`);
  }
  const line = input as Polyline;
  const list = own === undefined ? input : line.points.subarray(0, line.isClosed ? -dimension : undefined);
  return readPointList(operation, list as PointList3, dimension, fewest);
}

export function readCloud(
  operation: string,
  list: FitInput,
  dimension: number,
  fewest: number,
  options: FitOptions | undefined,
): Cloud {
  const points = readFitInput(operation, list, dimension, fewest);
  const [shares, totalWeight] = readShares(operation, points.length / dimension, options);
  const center = Array.from({ length: dimension }, (_, axis) => weightedMean(points, shares, dimension, axis));
  const offsets = new Float64Array(points.length);
  let largest = 0;
  for (let i = 0; i < shares.length; i++) {
    if (shares[i] === 0) continue;
    for (let axis = 0; axis < dimension; axis++) {
      offsets[i * dimension + axis] = points[i * dimension + axis] - center[axis];
      largest = Math.max(largest, Math.abs(offsets[i * dimension + axis]));
    }
  }
  if (!(largest < Infinity)) throw new InvalidValueError(operation, "expected a finite spread, got one that overflows");
  const scale = largest === 0 ? 1 : 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
  for (let i = 0; i < offsets.length; i++) offsets[i] /= scale;
  const noise =
    (4 * Number.EPSILON * (Math.max(...center.map(Math.abs)) + largest * (4 + Math.sqrt(shares.length)))) / scale;
  return { dimension, offsets, shares, totalWeight, center, scale, noise };
}
