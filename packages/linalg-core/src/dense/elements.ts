// Moves elements between storage and the outside: callers' arrays, callbacks, random sources and JSON.
import { ParseError } from "../errors.js";
import { Random } from "../random.js";
import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { describeValue } from "../support/describe.js";
import { decodeNumbers } from "../support/json.js";
import { readOptions } from "../support/options.js";
import { allocate, checkChoice, checkDType, checkList, refuseValue } from "./checks.js";
import type { RandomOptions } from "./types.js";

/** Writes `values` to `data[start]`, `data[start + step]`, …, refusing what a typed array would coerce in silence. */
export function storeNumbers(
  operation: string,
  values: ArrayLike<number>,
  data: FloatArray,
  start: number,
  step: number,
): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== "number") refuseValue(operation, `a number at index ${i}`, value);
    data[start + i * step] = value;
  }
}

/** An array as it is, and the elements of a `Vector` or any other iterable as an array. */
export function listOf<T>(operation: string, values: ArrayLike<T> | Iterable<T>): ArrayLike<T> {
  if (Array.isArray(values)) return values;
  if (typeof values === "object" && values !== null && !ArrayBuffer.isView(values) && Symbol.iterator in values) {
    return Array.from(values);
  }
  checkList(operation, values);
  return values as ArrayLike<T>;
}

export function randomElements(operation: string, count: number, options: RandomOptions): FloatArray {
  const { seed, dtype, distribution = "uniform" } = readOptions(operation, options, ["seed", "distribution", "dtype"]);
  if (!Number.isSafeInteger(seed)) refuseValue(operation, "an integer seed, as in { seed: 1 }", seed);
  const normal = checkChoice(operation, "distribution", distribution, ["uniform", "normal"]) === "normal";
  const data = allocate(operation, checkDType(operation, dtype), count);
  const random = new Random(seed as number);
  // Rounding to float32 must not reach 1.
  const largest = dtype === "float32" ? 1 - 2 ** -24 : 1;
  for (let i = 0; i < count; i++) data[i] = normal ? random.normal() : Math.min(random.uniform(), largest);
  return data;
}

/** The elements row by row. */
export function toNumbers(a: StridedMatrix): number[] {
  const values: number[] = [];
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0, p = a.offset + i * a.rowStride; j < a.cols; j++, p += a.colStride) values.push(a.data[p]);
  }
  return values;
}

export function decodeSize(operation: string, size: unknown): number {
  if (Number.isSafeInteger(size) && (size as number) >= 0) return size as number;
  throw new ParseError(operation, `expected a size, got ${describeValue(size)}`);
}

export function decodeElements(operation: string, form: Readonly<Record<string, unknown>>, count?: number): FloatArray {
  if (form.dtype !== "float64" && form.dtype !== "float32") {
    throw new ParseError(operation, `expected dtype "float64" or "float32", got ${describeValue(form.dtype)}`);
  }
  const values = decodeNumbers(operation, form.data, count);
  const data = allocate(operation, form.dtype as DType, values.length);
  data.set(values);
  return data;
}
