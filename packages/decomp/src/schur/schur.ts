import type { Matrix } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { requireSquare } from "../shared/checks.js";
import { loadFinite, scaleBlock, storeMatrix } from "../shared/load.js";
import { standardizeBlock } from "./blocks.js";
import { factorSchur, normalize, type SchurOptions, schurLimits, withSchurProblem } from "./factor.js";
import { isolateEigenvalues, restoreRowOrder } from "./isolate.js";

/**
 * A = Q T Qᵀ.
 * @category Eigenvalues
 */
export interface Schur<N extends number = number> {
  /** Orthogonal. */
  readonly q: Matrix<N, N>;
  /**
   * Upper triangular with the real eigenvalues on its diagonal, but for a block [[a, b], [c, a]] with b c < 0 for each
   * complex pair a ± i √(−b c).
   */
  readonly t: Matrix<N, N>;
}

/**
 * The real Schur form of a square matrix. Unlike a basis of eigenvectors it always exists, and Q is orthogonal.
 *
 * @example
 * ```ts
 * import { schur } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[0, 1, -2], [3, 2, 2], [1, 1, 4]]);
 * const { q, t } = schur(a);
 * console.log(t.diagonal()); // -1, 3 and 4, in some order
 * console.log(q.matmul(t).matmul(q.transpose()).approxEquals(a)); // true
 * ```
 * @category Eigenvalues
 */
export function schur<N extends number>(a: Matrix<N, NoInfer<N>>, options?: SchurOptions): Schur<N> {
  requireSquare("schur", a);
  readOptions("schur", options, ["tolerance", "maxIterations"]);
  return withSchurProblem("schur", a, schurLimits("schur", a.dtype, options), true, 0, (problem) => {
    const { ws, n, h, z, ld } = problem;
    const scale = normalize(problem, loadFinite("schur", ws, a, h, ld));
    const isolation = isolateEigenvalues(ws, n, h, ld);
    factorSchur(problem, isolation);
    restoreRowOrder(ws, isolation, z, ld);
    scaleBlock(ws, n, n, scale, h, ld);
    // Where the upper element of a block has underflowed on the way back, its eigenvalues have become real.
    for (let j = 0; scale < 1 && j < n - 1; j++) standardizeBlock(problem, j);
    return { q: storeMatrix<N, N>(ws, n, n, z, ld), t: storeMatrix<N, N>(ws, n, n, h, ld) };
  });
}
