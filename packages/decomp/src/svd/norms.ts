import { type AnyMatrix, type Matrix, operatorNorm, ShapeError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { finiteCopy } from "../functions/result.js";
import { callbackOptions, choiceOption, matrixOperand, squareOperand } from "../shared/checks.js";
import { convergenceOf } from "../spectral/convergence.js";
import { tryInverse } from "../systems/solve.js";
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
export function spectralNorm(a: AnyMatrix): number;
export function spectralNorm(input: AnyMatrix, extra?: unknown): number {
  refuseOptions("spectralNorm", extra);
  const a = matrixOperand("spectralNorm", input);
  if (a.rows === 0 || a.cols === 0) return 0;
  return fromValues("spectralNorm", a, ({ values, scale }) => scale * values[0]);
}

/**
 * Options of {@link cond}.
 * @category Singular values
 */
export interface CondOptions {
  /** 2 by default. Any other needs a square matrix, and is ‖A‖ ‖A⁻¹‖ in that norm. */
  readonly norm?: 1 | 2 | typeof Infinity | "frobenius";
}

/** Checks the options of `cond`, and that the matrix has a shape that suits them. */
export function conditionNorm(a: Matrix, options: CondOptions | undefined): number | "frobenius" {
  const norm = choiceOption("cond", "norm", callbackOptions("cond", options, ["norm"]).norm, [
    2,
    1,
    Infinity,
    "frobenius",
  ]);
  if (a.isEmpty()) throw new ShapeError("cond", `expected a matrix with elements, got ${a.rows}×${a.cols}`);
  if (norm !== 2) squareOperand("cond", a);
  return norm;
}

/** The largest singular value over the smallest. */
export function spreadOfValues(values: Float64Array, { rows, cols }: Matrix): number {
  const least = values[Math.min(rows, cols) - 1];
  return least === 0 ? Infinity : values[0] / least;
}

/**
 * The condition number, by default in the 2-norm: the largest singular value over the smallest, or Infinity where that
 * is zero.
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
export function cond(a: AnyMatrix, options?: CondOptions): number;
/** The form that `list.map(cond)` takes. */
export function cond(a: AnyMatrix): number;
export function cond(input: AnyMatrix, options?: CondOptions): number {
  const a = matrixOperand("cond", input);
  const norm = conditionNorm(a, options);
  if (norm === 2) return fromValues("cond", a, ({ values }) => spreadOfValues(values, a));
  const unit = finiteCopy("cond", a).divInPlace(a.norm(Infinity) || 1);
  const inverse = tryInverse(unit);
  const measure = (x: Matrix): number => (norm === "frobenius" ? x.norm() : operatorNorm(x, norm));
  return inverse ? measure(unit) * measure(inverse) : Infinity;
}
