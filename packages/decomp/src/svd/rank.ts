// What depends on telling singular values from zero.

import { type AnyMatrix, Matrix, type StridedMatrix } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { allocateBasis, type Basis, basisScratch } from "../shared/basis.js";
import { matrixOperand, toleranceOption } from "../shared/checks.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { scaleBlock, storeMatrix } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { type Convergence, convergenceOf } from "../spectral/convergence.js";
import { type SvdFactors, withSvd } from "./factor.js";

/**
 * Options of {@link rank}, {@link pinv} and {@link nullSpace}.
 * @category Singular values
 */
export interface RankOptions {
  /** Singular values of at most this times the largest count as zero. Default: max(m, n) × the ε of the dtype. */
  readonly tolerance?: number;
  /** The most QR sweeps for each singular value, on average. Default 30. */
  readonly maxIterations?: number;
}

export function checkRankArguments(
  operation: string,
  a: Matrix,
  options?: RankOptions,
): { cutoff: number; convergence: Convergence } {
  readOptions(operation, options, ["tolerance", "maxIterations"]);
  return {
    cutoff: toleranceOption(operation, options?.tolerance, Math.max(a.rows, a.cols) * PRECISION[a.dtype].epsilon),
    convergence: convergenceOf(operation, a.dtype, { maxIterations: options?.maxIterations }),
  };
}

export function countAbove(cutoff: number, values: Float64Array, { rows, cols }: StridedMatrix): number {
  let count = 0;
  while (count < Math.min(rows, cols) && values[count] > cutoff * values[0]) count++;
  return count;
}

/**
 * The numerical rank: how many singular values stand out from rounding error.
 *
 * @example
 * ```ts
 * import { rank } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const measured = Matrix.fromRows([[1, 3], [2, 6.001]]);
 * console.log(rank(measured), rank(measured, { tolerance: 1e-3 })); // 2 1
 * ```
 * @category Singular values
 */
export function rank(a: AnyMatrix, options?: RankOptions): number {
  const matrix = matrixOperand("rank", a);
  const { cutoff, convergence } = checkRankArguments("rank", matrix, options);
  const request = { leftVectors: 0, rightVectors: 0, convergence };
  return withSvd(matrix, request, (_, { values }) => countAbove(cutoff, values, matrix));
}

/** V S⁻¹ Uᵀ for the first `kept` singular values, in a new allocation. It overwrites V. */
export function formPseudoinverse(ws: BlockWorkspace, { values, scale, u, v }: SvdFactors, kept: number): Basis {
  // Even under a tolerance of 0, a value is dropped if its reciprocal would overflow the product.
  while (kept > 0 && values[kept - 1] < PRECISION[ws.dtype].tiny) kept--;
  for (let j = 0; j < kept; j++) ws.scal(v.rows, 1 / values[j], v.offset + j * v.stride, 1);
  const result = allocateBasis(ws, v.rows, u.rows);
  ws.gemm(
    false,
    true,
    v.rows,
    u.rows,
    kept,
    1,
    v.offset,
    v.stride,
    u.offset,
    u.stride,
    0,
    result.offset,
    result.stride,
  );
  scaleBlock(ws, v.rows, u.rows, 1 / scale, result.offset, result.stride);
  return result;
}

/**
 * The Moore–Penrose pseudoinverse. To solve one system, `lstsq` is faster and more accurate.
 *
 * @example
 * ```ts
 * import { pinv } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(pinv(Matrix.fromRows([[3, 4]])).toRows()); // about [[0.12], [0.16]]
 * ```
 * @category Singular values
 */
export function pinv<R extends number, C extends number>(a: AnyMatrix<R, C>, options?: RankOptions): Matrix<C, R> {
  const matrix = matrixOperand("pinv", a);
  const { cutoff, convergence } = checkRankArguments("pinv", matrix, options);
  const { rows, cols } = matrix;
  const k = Math.min(rows, cols);
  const request = { leftVectors: k, rightVectors: k, convergence, scratch: basisScratch(cols, rows) };
  return withSvd(matrix, request, (ws, factors) => {
    if (k === 0) return Matrix.zeros(cols as C, rows as R, { dtype: ws.dtype });
    const { offset, stride } = formPseudoinverse(ws, factors, countAbove(cutoff, factors.values, matrix));
    return storeMatrix<C, R>(ws, cols, rows, offset, stride);
  });
}

/**
 * An orthonormal basis of the vectors x with A x = 0, as the n − rank columns of a matrix.
 *
 * @example
 * ```ts
 * import { nullSpace } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(nullSpace(Matrix.fromRows([[3, 4], [6, 8]])).toRows()); // ±[[0.8], [-0.6]]
 * ```
 * @category Singular values
 */
export function nullSpace<C extends number>(a: AnyMatrix<number, C>, options?: RankOptions): Matrix<C, number> {
  const matrix = matrixOperand("nullSpace", a);
  const { cutoff, convergence } = checkRankArguments("nullSpace", matrix, options);
  const n = matrix.cols;
  return withSvd(matrix, { leftVectors: 0, rightVectors: n, convergence }, (ws, { values, v }) => {
    const kept = countAbove(cutoff, values, matrix);
    return storeMatrix<C>(ws, n, n - kept, v.offset + kept * v.stride, v.stride);
  });
}
