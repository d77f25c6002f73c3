import type { Matrix, Vector } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { formQScratch } from "../householder/apply.js";
import { requireSquare } from "../shared/checks.js";
import { loadScaled, storeMatrix } from "../shared/load.js";
import { borrowBand, toBandMatrix, toVector } from "../spectral/band.js";
import { allocateBasis, basisScratch, formBorderedQ } from "../spectral/basis.js";
import { reduceToTridiagonal, reduceToTridiagonalScratch } from "./reduce.js";

/**
 * A = Q T Qᵀ for a symmetric A.
 * @category Eigenvalues
 */
export interface Tridiagonal<N extends number = number> {
  /** Orthogonal. Its first column is (1, 0, …, 0). */
  readonly q: Matrix<N, N>;
  /** Symmetric and tridiagonal. */
  readonly t: Matrix<N, N>;
  /** A copy of the diagonal of T. */
  readonly diagonal: Vector<N>;
  /** A copy of the n − 1 elements beside that diagonal. */
  readonly offDiagonal: Vector;
}

/**
 * Reduces a symmetric matrix to tridiagonal form by Householder reflections. Only the lower triangle is read.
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
export function tridiagonal<N extends number>(a: Matrix<N, NoInfer<N>>): Tridiagonal<N> {
  requireSquare("tridiagonal", a);
  const { rows: n, dtype } = a;
  const capacity = 2 * basisScratch(n, n) + n + 15 + Math.max(reduceToTridiagonalScratch(n), formQScratch(n, n, n));
  return withWorkspace(dtype, capacity, (ws) => {
    const work = allocateBasis(ws, n, n);
    const q = allocateBasis(ws, n, n);
    const tau = ws.allocate(n);
    const scale = loadScaled("tridiagonal", ws, a, work.offset, work.stride, "lower");
    const band = borrowBand(n);
    reduceToTridiagonal(ws, work, tau, band);
    formBorderedQ(ws, q, work.offset + 1, work.stride, tau);
    const diagonal = toVector<N>(band.diagonal, n, scale, dtype);
    const offDiagonal = toVector(band.offDiagonal, Math.max(n - 1, 0), scale, dtype);
    const t = toBandMatrix(diagonal, offDiagonal, offDiagonal);
    return { q: storeMatrix<N, N>(ws, n, n, q.offset, q.stride), t, diagonal, offDiagonal };
  });
}
