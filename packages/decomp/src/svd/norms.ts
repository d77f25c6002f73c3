import { type Matrix, ShapeError } from "@orthant/linalg-core";
import { requireMatrix } from "../shared/checks.js";
import { convergenceOf } from "../spectral/convergence.js";
import { type SvdFactors, withSvd } from "./factor.js";

function fromValues(operation: string, a: Matrix, measure: (factors: SvdFactors) => number): number {
  const request = { leftVectors: 0, rightVectors: 0, convergence: convergenceOf(operation, a.dtype) };
  return withSvd(a, request, (_, factors) => measure(factors));
}

/**
 * The matrix 2-norm: the largest singular value, or 0 for an empty matrix.
 *
 * @example
 * ```ts
 * import { spectralNorm } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(spectralNorm(Matrix.fromRows([[0, -7], [2, 0]]))); // 7
 * ```
 * @category Singular values
 */
export function spectralNorm(a: Matrix): number {
  requireMatrix("spectralNorm", a);
  if (a.rows === 0 || a.cols === 0) return 0;
  return fromValues("spectralNorm", a, ({ values, scale }) => scale * values[0]);
}

/**
 * The condition number in the 2-norm: the largest singular value over the smallest, or Infinity where that is zero.
 *
 * @example
 * ```ts
 * import { cond } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(cond(Matrix.fromRows([[0, -7], [2, 0]]))); // 3.5
 * ```
 * @throws `ShapeError` for an empty matrix.
 * @category Singular values
 */
export function cond(a: Matrix): number {
  requireMatrix("cond", a);
  const last = Math.min(a.rows, a.cols) - 1;
  if (last < 0) throw new ShapeError("cond", `expected a matrix with elements, got ${a.rows}×${a.cols}`);
  return fromValues("cond", a, ({ values }) => (values[last] === 0 ? Infinity : values[0] / values[last]));
}
