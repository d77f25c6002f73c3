// Argument checks for the public edge. Each keeps its passing path tiny, so that the engine inlines it.
import { InvalidValueError, LimitError, ShapeError } from "../errors.js";
import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { describeValue } from "../support/describe.js";
import { readOptions } from "../support/options.js";
import type { StridedVector } from "./types.js";

/** Indices stay 32-bit integers up to here. */
export const MAX_ELEMENTS = 2 ** 31 - 1;

export function refuseValue(operation: string, expected: string, got: unknown): never {
  throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(got)}`);
}

export function refuseShape(operation: string, expected: string, got: string | number): never {
  throw new ShapeError(operation, `expected ${expected}, got ${got}`);
}

export function shapeText(a: { readonly rows: number; readonly cols: number }): string {
  return `${a.rows}×${a.cols}`;
}

export function checkSize(operation: string, size: number): void {
  if (!(Number.isInteger(size) && size >= 0)) refuseShape(operation, "a whole size of 0 or more", describeValue(size));
}

/** Checks that `index` is an integer from 0 up to, but not including, `count`. */
export function checkIndex(operation: string, what: string, index: number, count: number): void {
  if (!(Number.isInteger(index) && index >= 0 && index < count)) {
    refuseShape(operation, `${what} in [0, ${count})`, describeValue(index));
  }
}

export function checkInteger(operation: string, what: string, value: number): void {
  if (!Number.isInteger(value)) refuseValue(operation, `an integer ${what}`, value);
}

export function checkNumber(operation: string, value: unknown): number {
  return typeof value === "number" ? value : refuseValue(operation, "a number", value);
}

export function checkFunction(operation: string, value: unknown): void {
  if (typeof value !== "function") refuseValue(operation, "a function", value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function checkList(operation: string, value: unknown): void {
  if (!isList(value)) refuseValue(operation, "an array", value);
}

export function checkChoice<const T>(operation: string, name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  return refuseValue(operation, `${name} to be one of ${choices.map(describeValue).join(", ")}`, value);
}

export function checkFlag(operation: string, name: string, value: boolean | undefined, fallback = false): boolean {
  return value === undefined ? fallback : checkChoice(operation, name, value, [true, false]);
}

export function checkDType(operation: string, dtype: DType = "float64"): DType {
  return dtype === "float64" ? dtype : checkChoice(operation, "dtype", dtype, ["float64", "float32"]);
}

export function readDType(
  operation: string,
  options: { readonly dtype?: DType } | undefined,
  fallback: DType = "float64",
): DType {
  return options === undefined
    ? fallback
    : checkDType(operation, readOptions(operation, options, ["dtype"]).dtype ?? fallback);
}

/** float32 where every operand that has an element type has that one. Arrays and fixed-size values have none. */
export function dtypeAmong(operands: ArrayLike<unknown>): DType {
  let common: DType = "float64";
  for (let i = 0; i < operands.length; i++) {
    const dtype = (operands[i] as { readonly dtype?: unknown } | undefined)?.dtype;
    if (dtype === "float64") return dtype;
    if (dtype === "float32") common = dtype;
  }
  return common;
}

/** Goes by the tag where `instanceof` fails: for arrays from another realm, such as an iframe or a test sandbox. */
export function isFloatArray(value: unknown): value is FloatArray {
  if (value instanceof Float64Array || value instanceof Float32Array) return true;
  return ArrayBuffer.isView(value) && /^Float(64|32)Array$/.test((value as FloatArray)[Symbol.toStringTag]);
}

/** A bare layout names no element type. One that names another, such as complex numbers, is not to be read as real. */
function hasKnownDType({ dtype }: { readonly dtype?: unknown }): boolean {
  return dtype === "float64" || dtype === "float32" || dtype === undefined;
}

/** A `GenericMatrix` has the same fields over a plain array, whose elements arithmetic would coerce. */
export function isMatrix(value: unknown): value is StridedMatrix {
  const a = value as StridedMatrix & { readonly dtype?: unknown };
  return typeof a?.rowStride === "number" && !Array.isArray(a.data) && hasKnownDType(a);
}

export function isVector(value: unknown): value is StridedVector {
  return typeof (value as StridedVector)?.stride === "number" && hasKnownDType(value as object);
}

export function refuseOperand(operation: string, expected: string, value: unknown): never {
  checkDType(operation, (value as { readonly dtype?: DType } | undefined)?.dtype);
  const hint = Array.isArray(value) ? " (Matrix.fromRows and Vector.from take arrays)" : "";
  return refuseValue(operation, expected + hint, value);
}

export function checkMatrix(operation: string, value: unknown): void {
  if (!isMatrix(value)) refuseOperand(operation, "a Matrix", value);
}

export function checkVector(operation: string, value: unknown): void {
  if (!isVector(value)) refuseOperand(operation, "a Vector", value);
}

export function checkSquare(operation: string, a: StridedMatrix): void {
  checkMatrix(operation, a);
  if (a.rows !== a.cols) refuseShape(operation, "a square matrix", shapeText(a));
}

export function checkLength(operation: string, value: { readonly length: number }, length: number): void {
  if (value.length !== length) refuseShape(operation, `length ${length}`, `length ${value.length}`);
}

export function checkShape(operation: string, a: StridedMatrix, rows: number, cols: number): void {
  checkMatrix(operation, a);
  if (a.rows !== rows || a.cols !== cols) refuseShape(operation, `a ${rows}×${cols} matrix`, shapeText(a));
}

/** Zeroed storage, or a `LimitError` where the runtime would throw a `RangeError`. */
export function allocate(operation: string, dtype: DType, count: number): FloatArray {
  if (count > MAX_ELEMENTS) throw new LimitError(operation, `expected at most ${MAX_ELEMENTS} elements, got ${count}`);
  try {
    return dtype === "float64" ? new Float64Array(count) : new Float32Array(count);
  } catch (cause) {
    throw new LimitError(operation, `not enough memory for ${count} elements`, { cause });
  }
}
