import { combineScalar } from "../dense/arithmetic.js";
import { isPerAlone, rowOf, withDType } from "../dense/by-axis.js";
import { checkChoice, refuseShape } from "../dense/checks.js";
import { toDense, toMatrix } from "../dense/coerce.js";
import { checkAxis, dtypeOf, hasTwoAxes, layoutOf, packed, transposed } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { zeroMatrix } from "../dense/matrix-storage.js";
import { checkDense } from "../dense/operands.js";
import { maxAbsOf, meanOf, normOf } from "../dense/reductions.js";
import type { AnyMatrix, AnyVector } from "../dense/small-operands.js";
import type { Axis } from "../dense/types.js";
import type { Vector } from "../dense/vector.js";
import type { StridedMatrix } from "../storage.js";
import { readOptions } from "../support/options.js";
import { updateLower } from "./blas3.js";
import { rowDeviations, squaredDeviations } from "./deviations.js";
import { mirror } from "./triangles.js";

/**
 * Chooses the divisor of a variance or covariance.
 * @category Statistics
 */
export interface VarianceOptions {
  /** `"sample"` (the default) divides by n − 1, and `"population"` by n. */
  readonly normalization?: "sample" | "population";
}

/**
 * Says how a matrix holds its variables.
 * @category Statistics
 */
export interface VariableOptions<A extends Axis = Axis> {
  /** One variable per column (the default), with an observation in each row, or one per row. */
  readonly per?: A;
}

function divisorOf(
  operation: string,
  count: number,
  normalization: VarianceOptions["normalization"] = "sample",
): number {
  if (normalization !== "sample") checkChoice(operation, "normalization", normalization, ["sample", "population"]);
  const lost = normalization === "sample" ? 1 : 0;
  if (count <= lost) refuseShape(operation, `at least ${lost + 1} observations for the ${normalization} form`, count);
  return count - lost;
}

/** Whether a sum of squares has neither overflowed nor lost anything to underflow. */
function isSafe(squares: number): boolean {
  return squares > 1e-280 && squares < Infinity;
}

/** The variance, or its root, where the plain sum of squared deviations overflowed or may have underflowed. */
function rescaledSpread(operation: string, a: StridedMatrix, divisor: number, isRoot: boolean): number {
  const largest = maxAbsOf(a);
  if (!(largest > 0 && largest < Infinity)) return largest === 0 ? 0 : NaN;
  // A power of two scales without rounding.
  const scale = 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
  const scaled = packed(operation, a, "float64");
  combineScalar("div", scaled, scale, scaled);
  const variance = squaredDeviations(scaled, meanOf(scaled)) / divisor;
  return isRoot ? Math.sqrt(variance) * scale : variance * scale * scale;
}

function spread(
  operation: string,
  source: AnyMatrix | AnyVector,
  options: (VarianceOptions & VariableOptions) | undefined,
  isRoot: boolean,
): number | Vector {
  source = toDense(operation, source);
  checkDense(operation, source);
  const { per, normalization }: VarianceOptions & VariableOptions =
    hasTwoAxes(source) && isPerAlone(options)
      ? options
      : readOptions(operation, options, hasTwoAxes(source) ? ["per", "normalization"] : ["normalization"]);
  const a = layoutOf(source);
  if (per === undefined) {
    const divisor = divisorOf(operation, a.rows * a.cols, normalization);
    const squares = squaredDeviations(a, meanOf(a));
    if (!isSafe(squares)) return rescaledSpread(operation, a, divisor, isRoot);
    return isRoot ? Math.sqrt(squares / divisor) : squares / divisor;
  }
  const lines = checkAxis(operation, "per", per) === "row" ? a : transposed(a);
  const divisor = divisorOf(operation, lines.cols, normalization);
  const results = rowDeviations(operation, lines);
  for (let i = 0; i < lines.rows; i++) {
    if (!isSafe(results[i])) results[i] = rescaledSpread(operation, rowOf(lines, i), divisor, isRoot);
    else results[i] = isRoot ? Math.sqrt(results[i] / divisor) : results[i] / divisor;
  }
  return withDType(results, dtypeOf(a.data));
}

/**
 * The variance of the elements, or of each row or column. It stays accurate far from zero.
 *
 * @example
 * ```ts
 * import { Matrix, variance } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 10], [3, 30]]);
 * console.log(variance(a, { per: "column" }).toArray()); // [ 2, 200 ]
 * ```
 * @category Statistics
 */
export function variance<R extends number, C extends number, A extends Axis>(
  a: AnyMatrix<R, C>,
  options: VarianceOptions & { readonly per: A },
): Vector<A extends "row" ? R : C>;
export function variance(a: AnyMatrix | AnyVector, options?: VarianceOptions): number;
export function variance(a: AnyMatrix | AnyVector, options?: VarianceOptions): number | Vector {
  return spread("variance", a, options, false);
}

/**
 * The square root of {@link variance}, with no overflow or underflow on the way.
 * @category Statistics
 */
export function standardDeviation<R extends number, C extends number, A extends Axis>(
  a: AnyMatrix<R, C>,
  options: VarianceOptions & { readonly per: A },
): Vector<A extends "row" ? R : C>;
export function standardDeviation(a: AnyMatrix | AnyVector, options?: VarianceOptions): number;
export function standardDeviation(a: AnyMatrix | AnyVector, options?: VarianceOptions): number | Vector {
  return spread("standardDeviation", a, options, true);
}

/** A float64 copy with one variable in each row, less its mean. */
function centeredVariables(operation: string, a: Matrix, per: Axis = "column"): StridedMatrix {
  const centered = packed(operation, checkAxis(operation, "per", per) === "row" ? a : transposed(a), "float64");
  for (let i = 0; i < centered.rows; i++) {
    const row = rowOf(centered, i);
    // The second pass removes the rounding error of the first mean, so that a constant becomes exactly zero.
    for (let pass = 0; pass < 2; pass++) combineScalar("sub", row, meanOf(row), row);
  }
  return centered;
}

function gram(operation: string, variables: StridedMatrix): Matrix {
  const result = zeroMatrix(operation, variables.rows, variables.rows, "float64");
  updateLower(operation, 1, variables, 0, result);
  mirror(result, "lower");
  return result;
}

/**
 * The covariance of each pair of variables, exactly symmetric.
 *
 * @example
 * ```ts
 * import { covariance, Matrix } from "@orthant/linalg-core";
 *
 * const observations = Matrix.fromRows([[1, 6], [2, 4], [3, 2]]);
 * console.log(covariance(observations).toRows()); // [ [ 1, -2 ], [ -2, 4 ] ]
 * ```
 * @category Statistics
 */
export function covariance<R extends number, C extends number, A extends Axis = "column">(
  a: AnyMatrix<R, C>,
  options?: VarianceOptions & VariableOptions<A>,
): A extends "row" ? Matrix<R, R> : Matrix<C, C>;
export function covariance(a: AnyMatrix, options?: VarianceOptions & VariableOptions): Matrix {
  a = toMatrix("covariance", a);
  const { per, normalization } = readOptions("covariance", options, ["per", "normalization"]);
  const variables = centeredVariables("covariance", a, per);
  const result = gram("covariance", variables).divInPlace(divisorOf("covariance", variables.cols, normalization));
  return a.dtype === "float64" ? result : result.clone({ dtype: a.dtype });
}

/**
 * Pearson's correlation of each pair of variables, within [−1, 1]. NaN for a variable that is constant.
 * @category Statistics
 */
export function correlation<R extends number, C extends number, A extends Axis = "column">(
  a: AnyMatrix<R, C>,
  options?: VariableOptions<A>,
): A extends "row" ? Matrix<R, R> : Matrix<C, C>;
export function correlation(a: AnyMatrix, options?: VariableOptions): Matrix {
  a = toMatrix("correlation", a);
  const variables = centeredVariables("correlation", a, readOptions("correlation", options, ["per"]).per);
  divisorOf("correlation", variables.cols);
  for (let i = 0; i < variables.rows; i++) {
    const row = rowOf(variables, i);
    combineScalar("div", row, normOf("correlation", row), row);
  }
  const result = gram("correlation", variables);
  result.mapInPlace((r, i, j) => (i === j ? Math.round(r) : Math.max(-1, Math.min(1, r))));
  return a.dtype === "float64" ? result : result.clone({ dtype: a.dtype });
}
