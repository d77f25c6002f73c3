import { checkSize, refuseShape, refuseValue, shapeText } from "../dense/checks.js";
import type { OutOptions } from "../dense/types.js";
import { LimitError } from "../errors.js";
import type { Permutation } from "../permutation.js";
import { readOptions } from "../support/options.js";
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

/** The indices of a permutation of `size` lines. */
export function orderOf(operation: string, p: Permutation, size: number): number[] {
  if (typeof p?.permuteRows !== "function" || typeof p.size !== "number") refuseValue(operation, "a Permutation", p);
  if (p.size !== size) refuseShape(operation, `a permutation of size ${size}`, p.size);
  return p.toArray();
}

/** A new result as it is, or copied into the `out` of the options. */
export function copiedToOut<T>(
  operation: string,
  result: GenericMatrix<T>,
  options?: OutOptions<GenericMatrix<T>>,
): GenericMatrix<T> {
  const { out } = readOptions(operation, options, ["out"]);
  if (out === undefined) return result;
  checkGeneric(operation, out, result.rows, result.cols);
  return out.copyFrom(result);
}
