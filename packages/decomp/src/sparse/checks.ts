import { type DType, type DTypeOptions, InvalidValueError, LimitError, ShapeError } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { choiceOption, isMatrix } from "../shared/checks.js";
import type { Compressed } from "./compressed.js";

/** Every column costs four bytes, even an empty one. */
export const MAX_SIDE = 100_000_000;

export function isSparse(value: unknown): value is Compressed {
  const a = value as Compressed | undefined;
  return ArrayBuffer.isView(a?.colStarts) && ArrayBuffer.isView(a.rowIndices) && ArrayBuffer.isView(a.values);
}

export function requireSparse(operation: string, a: Compressed): void {
  if (isSparse(a)) return;
  const hint = isMatrix(a) ? "; SparseMatrix.fromDense makes one" : "";
  throw new InvalidValueError(operation, `expected a SparseMatrix, got ${describeValue(a)}${hint}`);
}

export function requireShape(operation: string, rows: number, cols: number): void {
  const got = `${describeValue(rows)}×${describeValue(cols)}`;
  if (![rows, cols].every((side) => Number.isInteger(side) && side >= 0)) {
    throw new ShapeError(operation, `expected whole sizes of 0 or more, got ${got}`);
  }
  if (Math.max(rows, cols) > MAX_SIDE) {
    throw new LimitError(operation, `expected at most ${MAX_SIDE} rows and columns, got ${got}`);
  }
}

export function requireNumbers(operation: string, name: string, list: ArrayLike<number>, length?: number): void {
  if (!Array.isArray(list) && !(ArrayBuffer.isView(list) && "length" in list)) {
    throw new InvalidValueError(operation, `expected ${name} as an array or typed array, got ${describeValue(list)}`);
  }
  if (length !== undefined && list.length !== length) {
    throw new ShapeError(operation, `expected ${length} numbers in ${name}, got ${list.length}`);
  }
  for (let k = 0; k < (Array.isArray(list) ? list.length : Math.min(list.length, 1)); k++) {
    if (typeof list[k] === "number") continue;
    throw new InvalidValueError(operation, `expected numbers in ${name}, got ${describeValue(list[k])} at ${k}`);
  }
}

export function requireIndices(
  operation: string,
  name: string,
  list: ArrayLike<number>,
  length: number,
  end: number,
): void {
  requireNumbers(operation, name, list, length);
  for (let k = 0; k < length; k++) {
    if (Number.isInteger(list[k]) && list[k] >= 0 && list[k] < end) continue;
    throw new ShapeError(operation, `expected whole ${name} in [0, ${end}), got ${list[k]} at ${k}`);
  }
}

export function dtypeOption(operation: string, options: DTypeOptions): DType {
  readOptions(operation, options, ["dtype"]);
  return choiceOption<DType>(operation, "dtype", options.dtype, ["float64", "float32"]);
}
