import {
  type DType,
  type DTypeOptions,
  type ErrorCode,
  InvalidValueError,
  LimitError,
  type OrthantError,
  ShapeError,
} from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { choiceOption, isMatrix } from "../../shared/checks.js";
import { type Compressed, expandColumns } from "./compressed.js";
import type { Triplets } from "./sparse-matrix.js";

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

export function requireSparseSquare(operation: string, a: Compressed): void {
  requireSparse(operation, a);
  if (a.rows !== a.cols) throw new ShapeError(operation, `expected a square matrix, got ${a.rows}×${a.cols}`);
}

export function requireFinite(operation: string, a: Compressed): void {
  const { values } = a;
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) continue;
    const place = `(${a.rowIndices[k]}, ${expandColumns(a)[k]})`;
    throw new InvalidValueError(operation, `expected finite elements, got ${values[k]} at ${place}`);
  }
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

export function requirePlaces(operation: string, places: Omit<Triplets, "values">, count: number): void {
  requireShape(operation, places.rows, places.cols);
  requireIndices(operation, "rowIndices", places.rowIndices, count, places.rows);
  requireIndices(operation, "colIndices", places.colIndices, count, places.cols);
}

/** Checks where each of `lines` rows or columns starts among `count` entries, and gives the line of each entry. */
export function expandStarts(
  operation: string,
  name: string,
  list: ArrayLike<number>,
  lines: number,
  count: number,
): Int32Array {
  requireIndices(operation, name, list, lines + 1, count + 1);
  const starts = new Int32Array(list);
  if (starts[0] !== 0 || starts[lines] !== count || starts.some((start, j) => start < starts[j - 1])) {
    throw new ShapeError(operation, `expected ${name} to ascend from 0 to ${count}`);
  }
  return expandColumns({ cols: lines, colStarts: starts });
}

export function countOption(operation: string, name: string, value: unknown, least = 1, most = Infinity): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) return value as number;
  const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
  throw new InvalidValueError(operation, `expected a whole ${name} ${range}, got ${describeValue(value)}`);
}

/** The result of `body`, or `undefined` where it fails with this code. */
export function unless<Result>(code: ErrorCode, body: () => Result): Result | undefined {
  try {
    return body();
  } catch (error) {
    if ((error as OrthantError).code === code) return undefined;
    throw error;
  }
}

export function dtypeOption(operation: string, options: DTypeOptions): DType {
  readOptions(operation, options, ["dtype"]);
  return choiceOption<DType>(operation, "dtype", options.dtype, ["float64", "float32"]);
}
