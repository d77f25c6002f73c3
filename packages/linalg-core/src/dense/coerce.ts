// The checks at the public edge that also let fixed-size values in.
import type { DType } from "../storage.js";
import { isMatrix, isVector, refuseOperand } from "./checks.js";
import type { Matrix } from "./matrix.js";
import { rowMajor } from "./matrix-storage.js";
import { type AnyMatrix, type AnyVector, fixedLayout, isFixedMatrix, isFixedVector } from "./small-operands.js";
import { type Vector, vectorOver } from "./vector.js";

/**
 * A `Matrix` as it is, and a fixed-size matrix as a new `Matrix` of `dtype`. Throws `InvalidValueError` for anything
 * else, and for an element type that it does not know.
 */
export function toMatrix<R extends number, C extends number>(
  operation: string,
  value: AnyMatrix<R, C>,
  dtype: DType = "float64",
): Matrix<R, C> {
  if (isMatrix(value)) return value as Matrix;
  if (!isFixedMatrix(value)) refuseOperand(operation, "a Matrix", value);
  return rowMajor(fixedLayout(operation, value, dtype).data, value.rows, value.cols);
}

/** As {@link toMatrix}, for vectors. */
export function toVector<N extends number>(
  operation: string,
  value: AnyVector<N>,
  dtype: DType = "float64",
): Vector<N> {
  if (isVector(value)) return value as Vector;
  if (!isFixedVector(value)) refuseOperand(operation, "a Vector", value);
  return vectorOver(fixedLayout(operation, value, dtype).data);
}

/** As {@link toMatrix}, for an operand that may be a matrix or a vector. */
export function toDense(operation: string, value: AnyMatrix | AnyVector, dtype: DType = "float64"): Matrix | Vector {
  if (isMatrix(value) || isVector(value)) return value as Matrix | Vector;
  if (isFixedMatrix(value)) return toMatrix(operation, value, dtype);
  if (isFixedVector(value)) return toVector(operation, value, dtype);
  return refuseOperand(operation, "a Matrix or a Vector", value);
}
