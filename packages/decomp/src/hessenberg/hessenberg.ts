import type { AnyMatrix, Matrix } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { refuseOptions } from "@orthant/linalg-core/support";
import { type OrthogonalFactor, storeFactor } from "../householder/orthogonal-factor.js";
import { squareOperand } from "../shared/checks.js";
import { leadingDimension, loadScaled, scaleBlock, storeMatrix } from "../shared/load.js";
import { clearBelowSubdiagonal, hessenbergScratch, reduceToHessenberg } from "./reduce.js";

/**
 * A = Q H Qᵀ.
 * @category Eigenvalues
 */
export interface Hessenberg<N extends number = number> {
  /** Orthogonal, with the first column of the identity. `q.toMatrix()` forms it. */
  readonly q: OrthogonalFactor<N>;
  /** Zero below its first subdiagonal. */
  readonly h: Matrix<N, N>;
}

/**
 * Reduces a square matrix to upper Hessenberg form by an orthogonal similarity.
 *
 * @example
 * ```ts
 * import { hessenberg } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 2, 3], [3, 5, 6], [4, 8, 9]]);
 * const { q, h } = hessenberg(a);
 * console.log(h.get(2, 0)); // 0
 * console.log(q.apply(h).approxEquals(a.matmul(q.toMatrix()))); // true
 * ```
 * @category Eigenvalues
 */
export function hessenberg<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Hessenberg<N>;
export function hessenberg(input: AnyMatrix, extra?: unknown): Hessenberg {
  refuseOptions("hessenberg", extra);
  const a = squareOperand("hessenberg", input);
  const n = a.rows;
  const ld = leadingDimension(n);
  return withWorkspace(a.dtype, (ld + 1) * n + 16 + hessenbergScratch(n), (ws) => {
    const h = ws.allocate((ld + 1) * n);
    const tau = h + ld * n;
    const scale = loadScaled("hessenberg", ws, a, h, ld);
    const q = storeFactor(ws, reduceToHessenberg(ws, n, 0, n, h, ld, tau), n);
    clearBelowSubdiagonal(ws, n, h, ld);
    scaleBlock(ws, n, n, scale, h, ld);
    return { q, h: storeMatrix(ws, n, n, h, ld) };
  });
}
