// Element-wise operations that go by the order of numbers.

import { checkNumber, refuseValue } from "../dense/checks.js";
import { allPairs } from "../dense/comparison.js";
import { layoutOf } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { checkDense, elementwise, operandLayout, readOut } from "../dense/operands.js";
import type { FixedTwin } from "../dense/small-operands.js";
import type { OutOptions } from "../dense/types.js";
import type { Vector } from "../dense/vector.js";
import { refuseOptions } from "../support/options.js";

function pick<T extends Matrix | Vector>(
  operation: string,
  choose: (x: number, y: number) => number,
  a: T,
  b: unknown,
  options?: OutOptions<T>,
): T {
  checkDense(operation, a);
  const out = readOut(operation, options);
  return elementwise(operation, (x, y) => choose(x, typeof b === "number" ? b : y), a, b, out);
}

/**
 * The lesser of each pair of elements, or of each element and a number.
 * @category Element-wise
 */
export function minimum<T extends Matrix | Vector>(
  a: T,
  b: NoInfer<T | FixedTwin<T>> | number,
  options?: OutOptions<NoInfer<T>>,
): T {
  return pick("minimum", Math.min, a, b, options);
}

/**
 * The greater of each pair of elements, or of each element and a number.
 * @category Element-wise
 */
export function maximum<T extends Matrix | Vector>(
  a: T,
  b: NoInfer<T | FixedTwin<T>> | number,
  options?: OutOptions<NoInfer<T>>,
): T {
  return pick("maximum", Math.max, a, b, options);
}

/**
 * Each element moved into the interval from `min` to `max`. NaN stays NaN.
 * @category Element-wise
 */
export function clamp<T extends Matrix | Vector>(a: T, min: number, max: number, options?: OutOptions<NoInfer<T>>): T {
  if (!(checkNumber("clamp", min) <= checkNumber("clamp", max))) refuseValue("clamp", `a max of ${min} or more`, max);
  return pick("clamp", (x) => Math.min(max, Math.max(min, x)), a, 0, options);
}

/**
 * Orders two values element by element: 0 where all are equal, −1 where none of `a` is greater, 1 where none is
 * less, and `undefined` where neither holds or there is a NaN.
 * @category Element-wise
 */
export function compareElements<T extends Matrix | Vector>(a: T, b: NoInfer<T | FixedTwin<T>>): -1 | 0 | 1 | undefined {
  refuseOptions("compareElements", arguments[2]);
  checkDense("compareElements", a);
  const right = operandLayout("compareElements", a, b);
  const atMost = allPairs(layoutOf(a), right, (x, y) => x <= y);
  const atLeast = allPairs(layoutOf(a), right, (x, y) => x >= y);
  return atMost ? (atLeast ? 0 : -1) : atLeast ? 1 : undefined;
}
