import type { AnyMatrix, Matrix } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { allocateBasis, basisScratch } from "../shared/basis.js";
import { matrixOperand } from "../shared/checks.js";
import { mirrorLower, scaleBlock, storeMatrix } from "../shared/load.js";
import { convergenceOf } from "../spectral/convergence.js";
import { limitSquareFactor, withSvd } from "./factor.js";
import type { SvdOptions } from "./svd.js";

/**
 * A = U P.
 * @category Singular values
 */
export interface Polar<R extends number = number, C extends number = number> {
  /** The nearest matrix to A with orthonormal columns, or orthonormal rows if A is wide. It may be a reflection. */
  readonly u: Matrix<R, C>;
  /** The symmetric positive semidefinite square root of AᵀA. */
  readonly p: Matrix<C, C>;
}

/**
 * The polar decomposition of a matrix of any shape and rank: a stretch P followed by an isometry U.
 *
 * @example
 * ```ts
 * import { polar } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const { u, p } = polar(Matrix.fromRows([[0, -3], [2, 0]]));
 * console.log(u.toRows(), p.toRows()); // a quarter turn, after a stretch by 2 along x and 3 along y
 * ```
 * @category Singular values
 */
export function polar<R extends number, C extends number>(
  a: AnyMatrix<R, C>,
  options?: Omit<SvdOptions, "vectors">,
): Polar<R, C> {
  const matrix = matrixOperand("polar", a);
  readOptions("polar", options, ["tolerance", "maxIterations"]);
  const { rows: m, cols: n } = matrix;
  const k = Math.min(m, n);
  const convergence = convergenceOf("polar", matrix.dtype, options);
  limitSquareFactor("polar", n, k);
  const request = { leftVectors: k, rightVectors: k, convergence, scratch: basisScratch(Math.max(m, n), n) };
  return withSvd(matrix, request, (ws, { values, scale, u, v }) => {
    const { offset, stride } = allocateBasis(ws, Math.max(m, n), n);
    ws.gemm(false, true, m, n, k, 1, u.offset, u.stride, v.offset, v.stride, 0, offset, stride);
    const isometry = storeMatrix<R, C>(ws, m, n, offset, stride);

    // P = (V √S)(V √S)ᵀ, of which one triangle is mirrored so that it is exactly symmetric.
    for (let j = 0; j < k; j++) ws.scal(n, Math.sqrt(values[j]), v.offset + j * v.stride, 1);
    ws.gemmLower(false, true, n, k, 1, v.offset, v.stride, v.offset, v.stride, 0, offset, stride);
    mirrorLower(ws, n, offset, stride);
    scaleBlock(ws, n, n, scale, offset, stride);
    return { u: isometry, p: storeMatrix<C, C>(ws, n, n, offset, stride) };
  });
}
