import { operatorNorm, type Vector } from "@orthant/linalg-core";
import type { ComplexMatrix } from "@orthant/linalg-core/complex";
import { basisScratch } from "../shared/basis.js";
import { toVector } from "../spectral/band.js";
import { convergenceOf } from "../spectral/convergence.js";
import { type CondOptions, conditionNorm, spreadOfValues } from "../svd/norms.js";
import { checkRankArguments, countAbove, formPseudoinverse, type RankOptions } from "../svd/rank.js";
import { type SvdOptions, svdRequest } from "../svd/svd.js";
import { unless } from "../systems/elimination.js";
import { inverse } from "./lu.js";
import { type ComplexMatrixOperand, complexOperand, requireFinite, storeComplex } from "./operands.js";
import { withComplexSvd } from "./svd-factor.js";

/**
 * A = U diag(s) Vᴴ for an m×n A, with k = min(m, n).
 * @category Complex matrices
 */
export interface ComplexSvd<R extends number = number, C extends number = number> {
  /** The left singular vectors, as orthonormal columns: m×k, or m×m if full. */
  readonly u: ComplexMatrix<R, number>;
  /** The k singular values, which are real, descending. */
  readonly s: Vector;
  /** The right singular vectors, as orthonormal columns: n×k, or n×n if full. It is V, not its adjoint. */
  readonly v: ComplexMatrix<C, number>;
}

/**
 * The singular value decomposition of a complex matrix of any shape and rank.
 *
 * @example
 * ```ts
 * import { svd } from "@orthant/decomp/complex";
 * import { ComplexMatrix } from "@orthant/linalg-core/complex";
 *
 * const channel = ComplexMatrix.fromRows([[{ re: 3, im: 4 }, 0], [0, { re: 0, im: 2 }]]);
 * console.log(svd(channel).s.toArray()); // [5, 2]
 * ```
 * @category Complex matrices
 */
export function svd<R extends number, C extends number>(
  a: ComplexMatrixOperand<R, C>,
  options?: SvdOptions & { readonly vectors?: "thin" | "full" },
): ComplexSvd<R, C>;
/** The values and the thin U. */
export function svd<R extends number>(
  a: ComplexMatrixOperand<R, number>,
  options: SvdOptions & { readonly vectors: "left" },
): Pick<ComplexSvd<R>, "u" | "s">;
/** The values and the thin V. */
export function svd<C extends number>(
  a: ComplexMatrixOperand<number, C>,
  options: SvdOptions & { readonly vectors: "right" },
): Pick<ComplexSvd<number, C>, "s" | "v">;
/** The values alone, or a choice of vectors that is known only at run time. */
export function svd<R extends number, C extends number>(
  a: ComplexMatrixOperand<R, C>,
  options?: SvdOptions,
): Pick<ComplexSvd, "s"> & Partial<ComplexSvd<R, C>>;
export function svd(input: ComplexMatrixOperand, options?: SvdOptions): Partial<ComplexSvd> {
  const a = complexOperand("svd", input);
  const { rows, cols, dtype } = a;
  const request = svdRequest(a.re, options);
  return withComplexSvd(a, request, (ws, { values, scale, u, v }) => ({
    ...(request.hasU && { u: storeComplex(ws, rows, request.leftVectors, u.offset, u.stride) }),
    s: toVector(values, Math.min(rows, cols), scale, dtype),
    ...(request.hasV && { v: storeComplex(ws, cols, request.rightVectors, v.offset, v.stride) }),
  }));
}

/**
 * The numerical rank of a complex matrix: how many singular values stand out from rounding error.
 * @category Complex matrices
 */
export function rank(a: ComplexMatrixOperand, options?: RankOptions): number {
  const matrix = complexOperand("rank", a);
  const { cutoff, convergence } = checkRankArguments("rank", matrix.re, options);
  const request = { leftVectors: 0, rightVectors: 0, convergence };
  return withComplexSvd(matrix, request, (_, { values }) => countAbove(cutoff, values, matrix.re));
}

/**
 * The Moore–Penrose pseudoinverse of a complex matrix. To solve one system, `lstsq` is more accurate.
 * @category Complex matrices
 */
export function pinv<R extends number, C extends number>(
  a: ComplexMatrixOperand<R, C>,
  options?: RankOptions,
): ComplexMatrix<C, R> {
  const matrix = complexOperand("pinv", a);
  const { rows, cols } = matrix;
  const { cutoff, convergence } = checkRankArguments("pinv", matrix.re, options);
  const k = Math.min(rows, cols);
  const request = { leftVectors: k, rightVectors: k, convergence, scratch: basisScratch(cols, rows) };
  return withComplexSvd(matrix, request, (ws, factors) => {
    const { offset, stride } = formPseudoinverse(ws, factors, countAbove(cutoff, factors.values, matrix.re));
    return storeComplex(ws, cols, rows, offset, stride);
  });
}

/**
 * The condition number of a complex matrix, in the 2-norm unless `norm` says otherwise. Infinity for a singular one.
 * @category Complex matrices
 */
export function cond(a: ComplexMatrixOperand, options?: CondOptions): number;
/** The form that `list.map(cond)` takes. */
export function cond(a: ComplexMatrixOperand): number;
export function cond(input: ComplexMatrixOperand, options?: CondOptions): number {
  const a = complexOperand("cond", input);
  const norm = conditionNorm(a.re, options);
  if (norm === 2) {
    const request = { leftVectors: 0, rightVectors: 0, convergence: convergenceOf("cond", a.dtype) };
    return withComplexSvd(a, request, (_, { values }) => spreadOfValues(values, a.re));
  }
  requireFinite("cond", a);
  const unit = a.div(Math.max(a.re.norm(Infinity), a.im.norm(Infinity)) || 1);
  const measure = (z: ComplexMatrix): number => (norm === "frobenius" ? z.norm() : operatorNorm(z.abs(), norm));
  return unless("SINGULAR_MATRIX", () => measure(unit) * measure(inverse(unit))) ?? Infinity;
}
