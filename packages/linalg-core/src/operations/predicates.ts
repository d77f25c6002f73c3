// Tests of a matrix's structure. A NaN never passes for zero or for its mirror image.

import { toMatrix } from "../dense/coerce.js";
import { allPairs, checkTolerance } from "../dense/comparison.js";
import { packed, transposed } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { rowMajor } from "../dense/matrix-storage.js";
import { maxAbsOf } from "../dense/reductions.js";
import type { AnyMatrix } from "../dense/small-operands.js";
import type { StridedMatrix } from "../storage.js";
import { readOptions } from "../support/options.js";

/**
 * How far a matrix may be from the structure tested for.
 * @category Predicates
 */
export interface ToleranceOptions {
  /** The bound on each element's error. Each test says what it is relative to, and its default. */
  readonly tolerance?: number;
}

function readTolerance(operation: string, options: ToleranceOptions | undefined): number | undefined {
  const { tolerance } = readOptions(operation, options, ["tolerance"]);
  return tolerance === undefined ? undefined : checkTolerance(operation, tolerance);
}

/** The tolerance as a share of the greatest magnitude. Only exact structure passes where that is not finite. */
function readBound(operation: string, a: Matrix, options: ToleranceOptions | undefined): number {
  const tolerance = readTolerance(operation, options);
  const largest = tolerance ? maxAbsOf(a) : 0;
  return tolerance && largest > 0 && largest < Infinity ? tolerance * largest : 0;
}

function isZeroBelow({ data, offset, rows, cols, rowStride, colStride }: StridedMatrix, bound: number): boolean {
  for (let i = 1; i < rows; i++) {
    for (let j = 0, p = offset + i * rowStride; j < i && j < cols; j++, p += colStride) {
      if (!(Math.abs(data[p]) <= bound)) return false;
    }
  }
  return true;
}

function isNearIdentity(a: Matrix, bound: number): boolean {
  return (
    isZeroBelow(a, bound) &&
    isZeroBelow(transposed(a), bound) &&
    a
      .diagonal()
      .toArray()
      .every((x) => Math.abs(x - 1) <= bound)
  );
}

/**
 * Whether every element is zero, to an absolute `tolerance` (0 by default).
 * @category Predicates
 */
export function isZero(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isZero", a);
  const bound = readTolerance("isZero", options) ?? 0;
  return maxAbsOf(a) <= bound;
}

/**
 * Whether the diagonal is ones and the rest zeros, to an absolute `tolerance` (0 by default). It need not be square.
 * @category Predicates
 */
export function isIdentity(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isIdentity", a);
  return isNearIdentity(a, readTolerance("isIdentity", options) ?? 0);
}

/**
 * Whether all is zero off the diagonal, to `tolerance` (0 by default) times the greatest magnitude.
 * @category Predicates
 */
export function isDiagonal(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isDiagonal", a);
  const bound = readBound("isDiagonal", a, options);
  return isZeroBelow(a, bound) && isZeroBelow(transposed(a), bound);
}

/**
 * Whether all is zero below the diagonal, to `tolerance` (0 by default) times the greatest magnitude.
 * @category Predicates
 */
export function isUpperTriangular(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isUpperTriangular", a);
  return isZeroBelow(a, readBound("isUpperTriangular", a, options));
}

/**
 * Whether all is zero above the diagonal, to `tolerance` (0 by default) times the greatest magnitude.
 * @category Predicates
 */
export function isLowerTriangular(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isLowerTriangular", a);
  const bound = readBound("isLowerTriangular", a, options);
  return isZeroBelow(transposed(a), bound);
}

/**
 * Whether A = Aᵀ, to `tolerance` (0 by default) times the greatest magnitude.
 * @category Predicates
 */
export function isSymmetric(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isSymmetric", a);
  const bound = readBound("isSymmetric", a, options);
  return allPairs(a, transposed(a), (x, y) => x === y || Math.abs(x - y) <= bound);
}

/**
 * Whether A = −Aᵀ, to `tolerance` (0 by default) times the greatest magnitude.
 * @category Predicates
 */
export function isSkewSymmetric(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isSkewSymmetric", a);
  const bound = readBound("isSkewSymmetric", a, options);
  return allPairs(a, transposed(a), (x, y) => x === -y || Math.abs(x + y) <= bound);
}

function hasOrthonormalColumns(operation: string, a: Matrix, options: ToleranceOptions | undefined): boolean {
  const bound = readTolerance(operation, options) ?? (a.dtype === "float64" ? 1e-9 : 1e-5);
  const q = rowMajor(packed(operation, a, "float64").data, a.rows, a.cols);
  return a.cols <= a.rows && isNearIdentity(q.transpose().matmul(q), bound);
}

/**
 * Whether the columns are orthonormal: AᵀA = I, to an absolute `tolerance` (1e-9 by default, 1e-5 for float32).
 *
 * @example
 * ```ts
 * import { isOrthogonal, Matrix } from "@orthant/linalg-core";
 *
 * console.log(isOrthogonal(Matrix.fromRows([[0.6, -0.8], [0.8, 0.6]]))); // true
 * ```
 * @category Predicates
 */
export function isOrthogonal(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isOrthogonal", a);
  return hasOrthonormalColumns("isOrthogonal", a, options);
}

/** By Gaussian elimination with partial pivoting. */
function hasPositiveDeterminant(a: Matrix): boolean {
  const n = a.rows;
  const work = a.clone({ dtype: "float64" });
  const { data } = work;
  let sign = 1;
  for (let k = 0; k < n; k++) {
    const pivot = k + work.column(k).slice({ start: k }).abs().argMax();
    work.swapRowsInPlace(k, pivot);
    sign *= Math.sign(data[k * n + k]) * (pivot === k ? 1 : -1);
    for (let i = k + 1; i < n; i++) {
      const factor = data[i * n + k] / data[k * n + k];
      for (let j = k + 1; j < n; j++) data[i * n + j] -= factor * data[k * n + j];
    }
  }
  return sign > 0;
}

/**
 * Whether it is a rotation: square, orthogonal as in {@link isOrthogonal}, and of determinant +1.
 * @category Predicates
 */
export function isSpecialOrthogonal(a: AnyMatrix, options?: ToleranceOptions): boolean {
  a = toMatrix("isSpecialOrthogonal", a);
  return hasOrthonormalColumns("isSpecialOrthogonal", a, options) && a.isSquare() && hasPositiveDeterminant(a);
}
