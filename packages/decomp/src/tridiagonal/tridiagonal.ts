import type { AnyMatrix, Matrix, Vector } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { refuseOptions } from "@orthant/linalg-core/support";
import { type OrthogonalFactor, storeFactor } from "../householder/orthogonal-factor.js";
import { allocateBasis, basisScratch } from "../shared/basis.js";
import { squareOperand } from "../shared/checks.js";
import { borrowBand, toBandMatrix, toVector } from "../spectral/band.js";
import { loadSymmetric } from "./load.js";
import { reduceToTridiagonal, reduceToTridiagonalScratch } from "./reduce.js";

/**
 * A = Q T Qᵀ for a symmetric A.
 * @category Eigenvalues
 */
export interface Tridiagonal<N extends number = number> {
  /** Orthogonal, with the first column of the identity. `q.toMatrix()` forms it. */
  readonly q: OrthogonalFactor<N>;
  /** Symmetric and tridiagonal. */
  readonly t: Matrix<N, N>;
  /** A copy of the diagonal of T. */
  readonly diagonal: Vector<N>;
  /** A copy of the n − 1 elements beside that diagonal. */
  readonly offDiagonal: Vector;
}

/**
 * Reduces a symmetric matrix to tridiagonal form by Householder reflections. Only the lower triangle is used.
 *
 * @example
 * ```ts
 * import { tridiagonal } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const { diagonal, offDiagonal } = tridiagonal(Matrix.fromRows([[1, 3, 4], [3, 2, 0], [4, 0, 2]]));
 * console.log(diagonal.toArray(), offDiagonal.toArray()); // about [1, 2, 2] and [-5, 0]
 * ```
 * @category Eigenvalues
 */
export function tridiagonal<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Tridiagonal<N>;
export function tridiagonal(input: AnyMatrix, extra?: unknown): Tridiagonal {
  refuseOptions("tridiagonal", extra);
  const a = squareOperand("tridiagonal", input);
  const { rows: n, dtype } = a;
  const capacity = basisScratch(n, n) + reduceToTridiagonalScratch(n);
  return withWorkspace(dtype, capacity, (ws) => {
    const work = allocateBasis(ws, n, n);
    const scale = loadSymmetric("tridiagonal", ws, a, work);
    const band = borrowBand(n);
    const q = storeFactor(ws, reduceToTridiagonal(ws, work, band), n);
    const diagonal = toVector(band.diagonal, n, scale, dtype);
    const offDiagonal = toVector(band.offDiagonal, Math.max(n - 1, 0), scale, dtype);
    return { q, t: toBandMatrix(diagonal, offDiagonal, offDiagonal), diagonal, offDiagonal };
  });
}
