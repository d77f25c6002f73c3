import { multiply } from "../kernels/multiply.js";
import type { StridedMatrix } from "../storage.js";
import { checkLength, checkShape, checkVector, refuseShape, shapeText } from "./checks.js";
import { toDense, toVector } from "./coerce.js";
import { apartFrom, commonDType, copyElements, hasTwoAxes, isPacked, mayRepeat, packed } from "./layout.js";
import type { Matrix } from "./matrix.js";
import { matrixOver, zeroMatrix } from "./matrix-storage.js";
import { packedTimes4x4 } from "./packed.js";
import type { AnyMatrix, AnyVector } from "./small-operands.js";
import type { StridedVector } from "./types.js";
import { type Vector, zeroVector } from "./vector.js";

export function columnOf(v: StridedVector): Matrix {
  return matrixOver(v.data, v.offset, v.length, 1, v.stride, 1);
}

/** A checked vector of the given length, as an n×1 matrix. */
export function checkedColumn(operation: string, v: StridedVector, length: number): Matrix {
  checkVector(operation, v);
  checkLength(operation, v, length);
  return columnOf(v);
}

/** As {@link checkedColumn}, for a vector that is only read. */
export function operandColumn(operation: string, v: AnyVector, length: number): Matrix {
  return checkedColumn(operation, toVector(operation, v), length);
}

export function checkInnerSize(operation: string, a: StridedMatrix, b: StridedMatrix): void {
  if (a.cols !== b.rows) {
    refuseShape(operation, `${a.cols} rows to the right of a ${shapeText(a)} matrix`, shapeText(b));
  }
}

/** C ← α A B + β C for operands of fitting shapes, any of which may overlap. */
export function multiplyInto(
  operation: string,
  alpha: number,
  a: StridedMatrix,
  b: StridedMatrix,
  beta: number,
  c: StridedMatrix,
): void {
  if (mayRepeat(c)) {
    const result = packed(operation, c);
    multiply(alpha, a, b, beta, result);
    copyElements(result, c);
  } else multiply(alpha, apartFrom(operation, a, c), apartFrom(operation, b, c), beta, c);
}

/** `Matrix.matmul`. */
export function product(a: Matrix, operand: AnyMatrix | AnyVector, out: Matrix | Vector | undefined): Matrix | Vector {
  const other = toDense("matmul", operand, a.dtype);
  const isVector = !hasTwoAxes(other);
  const b = isVector ? columnOf(other as Vector) : (other as Matrix);
  checkInnerSize("matmul", a, b);
  if (out === undefined) {
    const dtype = commonDType(a, b);
    const result = isVector ? zeroVector("matmul", a.rows, dtype) : zeroMatrix("matmul", a.rows, b.cols, dtype);
    if (b.rows === 4 && b.cols === 4 && isPacked(a) && isPacked(b)) packedTimes4x4(a.rows, a.data, b.data, result.data);
    else multiply(1, a, b, 0, isVector ? columnOf(result as Vector) : (result as Matrix));
    return result;
  }
  if (!isVector) checkShape("matmul", out as Matrix, a.rows, b.cols);
  multiplyInto("matmul", 1, a, b, 0, isVector ? checkedColumn("matmul", out as Vector, a.rows) : (out as Matrix));
  return out;
}
