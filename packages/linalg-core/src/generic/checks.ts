import { checkSize, refuseShape, refuseValue, shapeText } from "../dense/checks.js";
import { LimitError } from "../errors.js";
import type { GenericMatrix } from "./matrix.js";

/** Engines abort, and do not throw, where a plain array grows much beyond this. */
const MAX_GENERIC_ELEMENTS = 2 ** 26;

export function checkCount(operation: string, rows: number, cols: number): void {
  checkSize(operation, rows);
  checkSize(operation, cols);
  if (Math.max(rows, 1) * Math.max(cols, 1) > MAX_GENERIC_ELEMENTS) {
    throw new LimitError(operation, `expected at most ${MAX_GENERIC_ELEMENTS} elements, got ${rows}×${cols}`);
  }
}

export function checkGeneric<T>(operation: string, a: GenericMatrix<T>, rows = a?.rows, cols = a?.cols): void {
  if (!Array.isArray(a?.data) || typeof a.rowStride !== "number") refuseValue(operation, "a GenericMatrix", a);
  if (a.rows !== rows || a.cols !== cols) refuseShape(operation, `a ${rows}×${cols} matrix`, shapeText(a));
}
