// Makes and addresses the storage of a Matrix, for this package's own use.
import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { allocate, checkIndex, checkSize } from "./checks.js";
import { Matrix } from "./matrix.js";

/** The unchecked constructor. */
export function matrixOver(
  data: FloatArray,
  offset: number,
  rows: number,
  cols: number,
  rowStride: number,
  colStride: number,
): Matrix {
  // @ts-expect-error: the constructor is private to users only.
  return new Matrix(data, offset, rows, cols, rowStride, colStride);
}

export function rowMajor(data: FloatArray, rows: number, cols: number): Matrix {
  return matrixOver(data, 0, rows, cols, cols, 1);
}

export function elementCount(operation: string, rows: number, cols: number): number {
  checkSize(operation, rows);
  checkSize(operation, cols);
  return rows * cols;
}

export function zeroMatrix(operation: string, rows: number, cols: number, dtype: DType): Matrix {
  return rowMajor(allocate(operation, dtype, elementCount(operation, rows, cols)), rows, cols);
}

export function indexOf(operation: string, a: StridedMatrix, row: number, col: number): number {
  checkIndex(operation, "a row", row, a.rows);
  checkIndex(operation, "a column", col, a.cols);
  return a.offset + row * a.rowStride + col * a.colStride;
}
