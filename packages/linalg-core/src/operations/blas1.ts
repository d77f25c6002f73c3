// BLAS updates that work element by element, on vectors and matrices alike.

import { combine } from "../dense/arithmetic.js";
import { checkNumber } from "../dense/checks.js";
import {
  copyElements,
  isOneRun,
  layoutOf,
  mayRepeat,
  packed,
  prefersColumns,
  safeInStep,
  transposed,
} from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { checkDense, operandLayout } from "../dense/operands.js";
import type { FixedTwin } from "../dense/small-operands.js";
import type { Vector } from "../dense/vector.js";
import type { StridedMatrix } from "../storage.js";
import { readOptions, refuseOptions } from "../support/options.js";

/**
 * Scales the output of an update that BLAS defines without a β.
 * @category BLAS
 */
export interface BetaOptions {
  /** The factor of the output's old value, 1 by default. With 0 the old value is not read. */
  readonly beta?: number;
}

export function checkFactors(operation: string, alpha: number, beta: number): void {
  checkNumber(operation, alpha);
  checkNumber(operation, beta);
}

/** Runs an update that reads and writes `target`, on a copy where its positions may share storage. */
export function update(operation: string, target: StridedMatrix, body: (target: StridedMatrix) => void): void {
  const work = mayRepeat(target) ? packed(operation, target) : target;
  body(work);
  if (work !== target) copyElements(work, target);
}

/** Y ← α X + β Y. */
export function blend(alpha: number, x: StridedMatrix, beta: number, y: StridedMatrix): void {
  if (prefersColumns(y)) {
    blend(alpha, transposed(x), beta, transposed(y));
    return;
  }
  const { data: from, colStride: fromStep } = x;
  const { data: to, colStride: toStep } = y;
  const whole = isOneRun(x) && isOneRun(y);
  for (let i = 0; i < (whole ? 1 : y.rows); i++) {
    let p = x.offset + i * x.rowStride;
    let q = y.offset + i * y.rowStride;
    let n = whole ? y.rows * y.cols : y.cols;
    if (beta === 0) for (; n > 0; n--, p += fromStep, q += toStep) to[q] = alpha * from[p];
    else for (; n > 0; n--, p += fromStep, q += toStep) to[q] = alpha * from[p] + beta * to[q];
  }
}

/**
 * y ← α x + y, for two vectors or two matrices. Returns `y`.
 *
 * @example
 * ```ts
 * import { axpy, Vector } from "@orthant/linalg-core";
 *
 * const position = Vector.from([0, 10]);
 * axpy(0.5, Vector.from([2, -4]), position);
 * console.log(position.toArray()); // [ 1, 8 ]
 * ```
 * @category BLAS
 */
export function axpy<T extends Matrix | Vector>(
  alpha: number,
  x: NoInfer<T | FixedTwin<T>>,
  y: T,
  options?: BetaOptions,
): T {
  const { beta = 1 } = readOptions("axpy", options, ["beta"]);
  checkFactors("axpy", alpha, beta);
  checkDense("axpy", y);
  const source = operandLayout("axpy", y, x);
  update("axpy", layoutOf(y), (target) => blend(alpha, safeInStep("axpy", source, target), beta, target));
  return y;
}

function updateElementwise<T extends Matrix | Vector>(
  operation: string,
  kind: "mul" | "div",
  alpha: number,
  a: unknown,
  b: unknown,
  beta: number,
  c: T,
): T {
  checkFactors(operation, alpha, beta);
  checkDense(operation, c);
  const terms = packed(operation, operandLayout(operation, c, a), "float64");
  combine(kind, terms, operandLayout(operation, c, b), terms);
  update(operation, layoutOf(c), (target) => blend(alpha, terms, beta, target));
  return c;
}

/**
 * c ← α a b + β c, element by element. Returns `c`.
 * @category BLAS
 */
export function mulUpdate<T extends Matrix | Vector>(
  alpha: number,
  a: NoInfer<T | FixedTwin<T>>,
  b: NoInfer<T | FixedTwin<T>>,
  beta: number,
  c: T,
): T {
  refuseOptions("mulUpdate", arguments[5]);
  return updateElementwise("mulUpdate", "mul", alpha, a, b, beta, c);
}

/**
 * c ← α a / b + β c, element by element. Returns `c`.
 * @category BLAS
 */
export function divUpdate<T extends Matrix | Vector>(
  alpha: number,
  a: NoInfer<T | FixedTwin<T>>,
  b: NoInfer<T | FixedTwin<T>>,
  beta: number,
  c: T,
): T {
  refuseOptions("divUpdate", arguments[5]);
  return updateElementwise("divUpdate", "div", alpha, a, b, beta, c);
}
