// What depends on telling singular values from zero.

import type { Matrix } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { allocateBasis, basisScratch } from "../shared/basis.js";
import { requireMatrix, toleranceOption } from "../shared/checks.js";
import { scaleBlock, storeMatrix } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { type Convergence, convergenceOf } from "../spectral/convergence.js";
import { withSvd } from "./factor.js";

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

function checkArguments(
  operation: string,
  a: Matrix,
  options?: RankOptions,
): { cutoff: number; convergence: Convergence } {
  requireMatrix(operation, a);
  readOptions(operation, options, ["tolerance", "maxIterations"]);
  return {
    cutoff: toleranceOption(operation, options?.tolerance, Math.max(a.rows, a.cols) * PRECISION[a.dtype].epsilon),
    convergence: convergenceOf(operation, a.dtype, { maxIterations: options?.maxIterations }),
  };
}

function countAbove(cutoff: number, values: Float64Array, { rows, cols }: Matrix): number {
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
export function rank(a: Matrix, options?: RankOptions): number {
  const { cutoff, convergence } = checkArguments("rank", a, options);
  return withSvd(a, { leftVectors: 0, rightVectors: 0, convergence }, (_, { values }) => countAbove(cutoff, values, a));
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
export function pinv<R extends number, C extends number>(a: Matrix<R, C>, options?: RankOptions): Matrix<C, R> {
  const { cutoff, convergence } = checkArguments("pinv", a, options);
  const { rows, cols } = a;
  const k = Math.min(rows, cols);
  const request = { leftVectors: k, rightVectors: k, convergence, scratch: basisScratch(cols, rows) };
  return withSvd(a, request, (ws, { values, scale, u, v }) => {
    // Even under a tolerance of 0, a value is dropped if its reciprocal would overflow the product.
    const { tiny } = PRECISION[ws.dtype];
    let kept = countAbove(cutoff, values, a);
    while (kept > 0 && values[kept - 1] < tiny) kept--;
    for (let j = 0; j < kept; j++) ws.scal(cols, 1 / values[j], v.offset + j * v.stride, 1);
    const { offset, stride } = allocateBasis(ws, cols, rows);
    ws.gemm(false, true, cols, rows, kept, 1, v.offset, v.stride, u.offset, u.stride, 0, offset, stride);
    scaleBlock(ws, cols, rows, 1 / scale, offset, stride);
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
export function nullSpace<C extends number>(a: Matrix<number, C>, options?: RankOptions): Matrix<C, number> {
  const { cutoff, convergence } = checkArguments("nullSpace", a, options);
  const n = a.cols;
  return withSvd(a, { leftVectors: 0, rightVectors: n, convergence }, (ws, { values, v }) => {
    const kept = countAbove(cutoff, values, a);
    return storeMatrix<C>(ws, n, n - kept, v.offset + kept * v.stride, v.stride);
  });
}
