import type { Matrix, Vector } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { formQ, formQScratch } from "../householder/apply.js";
import { requireMatrix } from "../shared/checks.js";
import { storeMatrix } from "../shared/load.js";
import { toBandMatrix, toVector } from "../spectral/band.js";
import { basisScratch, formBorderedQ } from "../spectral/basis.js";
import { loadTall } from "./load.js";
import { reduceToBidiagonal, reduceToBidiagonalScratch } from "./reduce.js";

/**
 * A = U B Vᵀ for an m×n A, with k = min(m, n).
 * @category Singular values
 */
export interface Bidiagonal<R extends number = number, C extends number = number> {
  /** m×k, with orthonormal columns. */
  readonly u: Matrix<R, number>;
  /** k×k. Upper bidiagonal where m ≥ n, and lower bidiagonal otherwise. */
  readonly b: Matrix;
  /** n×k, with orthonormal columns. */
  readonly v: Matrix<C, number>;
  /** A copy of the diagonal of B. */
  readonly diagonal: Vector;
  /** A copy of the k − 1 elements beside that diagonal. */
  readonly offDiagonal: Vector;
}

/**
 * Reduces a matrix of any shape to bidiagonal form by Householder reflections.
 *
 * @example
 * ```ts
 * import { bidiagonal } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const { u, b, v } = bidiagonal(Matrix.fromRows([[3, 1, 0], [4, 0, 2], [0, 5, 1], [0, 0, 1]]));
 * console.log(u.matmul(b).matmul(v.transpose()).toRows()); // the matrix again
 * ```
 * @category Singular values
 */
export function bidiagonal<R extends number, C extends number>(a: Matrix<R, C>): Bidiagonal<R, C>;
export function bidiagonal(a: Matrix): Bidiagonal {
  requireMatrix("bidiagonal", a);
  const isWide = a.rows < a.cols;
  const m = Math.max(a.rows, a.cols);
  const n = Math.min(a.rows, a.cols);
  const capacity = basisScratch(m, n) + reduceToBidiagonalScratch(m, n) + formQScratch(m, n, n);
  return withWorkspace(a.dtype, capacity, (ws) => {
    const { tall, scale } = loadTall("bidiagonal", ws, a);
    const { band, leftTau, right, rightTau } = reduceToBidiagonal(ws, tall, n);
    formQ(ws, m, n, n, tall.offset, tall.stride, leftTau, tall.offset, tall.stride);
    formBorderedQ(ws, right, right.offset + right.stride + 1, right.stride, rightTau);
    const long = storeMatrix(ws, m, n, tall.offset, tall.stride);
    const short = storeMatrix(ws, n, n, right.offset, right.stride);
    const diagonal = toVector(band.diagonal, n, scale, a.dtype);
    const offDiagonal = toVector(band.offDiagonal, Math.max(n - 1, 0), scale, a.dtype);
    return isWide
      ? { u: short, b: toBandMatrix(diagonal, undefined, offDiagonal), v: long, diagonal, offDiagonal }
      : { u: long, b: toBandMatrix(diagonal, offDiagonal), v: short, diagonal, offDiagonal };
  });
}
