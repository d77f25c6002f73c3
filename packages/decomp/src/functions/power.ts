import { type AnyMatrix, InvalidValueError, type Matrix, matrixPower as wholePower } from "@orthant/linalg-core";
import { describeValue, refuseOptions } from "@orthant/linalg-core/support";
import { squareOperand } from "../shared/checks.js";
import { invertSystem } from "../systems/elimination.js";
import { systemOf } from "../systems/solve.js";

/**
 * A square matrix to any integer power, where that of `@orthant/linalg-core` takes none below 0. A negative one is a
 * power of the inverse, and throws `SingularMatrixError` where there is none.
 *
 * @example
 * ```ts
 * import { matrixPower } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(matrixPower(Matrix.fromRows([[1, 1], [0, 1]]), -3).toRows()); // [[1, -3], [0, 1]]
 * ```
 * @category Matrix functions
 */
export function matrixPower<N extends number>(a: AnyMatrix<N, NoInfer<N>>, exponent: number): Matrix<N, N>;
export function matrixPower(input: AnyMatrix, exponent: number, extra?: unknown): Matrix {
  const operation = "matrixPower";
  refuseOptions(operation, extra);
  const a = squareOperand(operation, input);
  if (!Number.isSafeInteger(exponent)) {
    const hint = Number.isFinite(exponent) ? "; expm(logm(a).scale(p)) gives a fractional power" : "";
    throw new InvalidValueError(operation, `expected an integer exponent, got ${describeValue(exponent)}${hint}`);
  }
  return wholePower(exponent < 0 ? invertSystem(operation, systemOf(operation, a)) : a, Math.abs(exponent));
}
