import type { AnyMatrix, Matrix, Vector } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { refuseOptions } from "@orthant/linalg-core/support";
import { type OrthogonalFactor, storeFactor } from "../householder/orthogonal-factor.js";
import { basisScratch } from "../shared/basis.js";
import { matrixOperand } from "../shared/checks.js";
import { toBandMatrix, toVector } from "../spectral/band.js";
import { loadTall } from "./load.js";
import { reduceToBidiagonal, reduceToBidiagonalScratch } from "./reduce.js";

/**
 * A = Uₖ B Vₖᵀ for an m×n A, where Uₖ and Vₖ are the first k = min(m, n) columns of U and V.
 * @category Singular values
 */
export interface Bidiagonal<R extends number = number, C extends number = number> {
  /** Orthogonal, m×m. `u.leadingColumns(k)` forms Uₖ. */
  readonly u: OrthogonalFactor<R>;
  /** k×k. Upper bidiagonal where m ≥ n, and lower bidiagonal otherwise. */
  readonly b: Matrix;
  /** Orthogonal, n×n. `v.leadingColumns(k)` forms Vₖ. */
  readonly v: OrthogonalFactor<C>;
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
 * console.log(u.leadingColumns(3).matmul(b).matmul(v.toMatrix().transpose()).toRows()); // the matrix again
 * ```
 * @category Singular values
 */
export function bidiagonal<R extends number, C extends number>(a: AnyMatrix<R, C>): Bidiagonal<R, C>;
export function bidiagonal(input: AnyMatrix, extra?: unknown): Bidiagonal {
  refuseOptions("bidiagonal", extra);
  const a = matrixOperand("bidiagonal", input);
  const isWide = a.rows < a.cols;
  const m = Math.max(a.rows, a.cols);
  const n = Math.min(a.rows, a.cols);
  const capacity = basisScratch(m, n) + reduceToBidiagonalScratch(m, n);
  return withWorkspace(a.dtype, capacity, (ws) => {
    const { tall, scale } = loadTall("bidiagonal", ws, a);
    const { band, u, v } = reduceToBidiagonal(ws, tall, n);
    const long = storeFactor(ws, u, m);
    const short = storeFactor(ws, v, n);
    const diagonal = toVector(band.diagonal, n, scale, a.dtype);
    const offDiagonal = toVector(band.offDiagonal, Math.max(n - 1, 0), scale, a.dtype);
    return isWide
      ? { u: short, b: toBandMatrix(diagonal, undefined, offDiagonal), v: long, diagonal, offDiagonal }
      : { u: long, b: toBandMatrix(diagonal, offDiagonal), v: short, diagonal, offDiagonal };
  });
}
