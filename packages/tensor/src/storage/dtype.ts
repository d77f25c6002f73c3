import { type DType, type FloatArray, LimitError } from "@orthant/linalg-core";
import { invalid } from "./checks.js";
import type { NumericDType, TensorData, TensorDType } from "./types.js";

export const MAX_ELEMENTS = 2 ** 31 - 1;
/** Engines abort the process, and throw nothing, when a plain array grows much past this. */
const MAX_LIST_LENGTH = 2 ** 26;
const DTYPES: readonly TensorDType[] = ["float64", "float32", "int32", "bool", "object"];

export function checkDType(operation: string, dtype: unknown, allowed = DTYPES): TensorDType {
  if (!allowed.includes(dtype as TensorDType)) throw invalid(operation, `a dtype among ${allowed.join(", ")}`, dtype);
  return dtype as TensorDType;
}

export function isFloat(dtype: TensorDType): dtype is DType {
  return dtype === "float64" || dtype === "float32";
}

export function isNumeric(dtype: TensorDType): dtype is NumericDType {
  return isFloat(dtype) || dtype === "int32";
}

export function isInt32(value: unknown): boolean {
  return typeof value === "number" && (value | 0) === value;
}

/** The type in which arithmetic on this dtype is carried out. */
export function workingType(dtype: TensorDType): DType {
  return dtype === "float32" ? "float32" : "float64";
}

/** The widest dtype of the numeric tensors. A number has no say, except that it may not fit int32. */
export function promote(operands: readonly (number | { readonly dtype: TensorDType })[]): NumericDType {
  let single = false;
  let integers = false;
  let fractions = false;
  for (const operand of operands) {
    if (typeof operand === "number") fractions ||= !isInt32(operand);
    else if (operand.dtype === "float64") return "float64";
    else if (operand.dtype === "float32") single = true;
    else integers ||= operand.dtype === "int32";
  }
  return single ? "float32" : integers && !fractions ? "int32" : "float64";
}

/** The dtype that wraps this typed array, from whichever realm. */
export function dtypeOfArray(data: unknown): TensorDType | undefined {
  if (!ArrayBuffer.isView(data)) return undefined;
  const tag = (data as Uint8Array)[Symbol.toStringTag] as string;
  return ({ Float64Array: "float64", Float32Array: "float32", Int32Array: "int32" } as const)[tag];
}

export function dtypeOfValue(value: unknown): TensorDType {
  return typeof value === "number" ? "float64" : typeof value === "boolean" ? "bool" : "object";
}

/** Refuses a value that storage of this dtype would silently turn into another. */
export function checkElement(operation: string, dtype: TensorDType, value: unknown, position?: number): void {
  if (dtype === "object") return;
  if (dtype === "int32" ? isInt32(value) : typeof value === (dtype === "bool" ? "boolean" : "number")) return;
  const expected = dtype === "int32" ? "a 32-bit integer" : dtype === "bool" ? "a boolean" : "a number";
  throw invalid(operation, `${expected} for dtype ${dtype}`, value, position === undefined ? "" : ` at ${position}`);
}

function outOfMemory(operation: string, dtype: TensorDType, length: number, cause: unknown): LimitError {
  return new LimitError(operation, `there is no memory for ${length} elements of ${dtype}`, { cause });
}

/** A copy in one pass, where `allocate` and `set` would first fill it with zeros. */
export function duplicate(operation: string, dtype: DType, source: FloatArray): FloatArray {
  try {
    return dtype === "float64" ? new Float64Array(source) : new Float32Array(source);
  } catch (cause) {
    throw outOfMemory(operation, dtype, source.length, cause);
  }
}

export function allocate(operation: string, dtype: TensorDType, length: number): TensorData {
  const limit = dtype === "object" ? MAX_LIST_LENGTH : MAX_ELEMENTS;
  if (length > limit) throw new LimitError(operation, `expected at most ${limit} elements, got ${length}`);
  try {
    if (dtype === "float64") return new Float64Array(length);
    if (dtype === "float32") return new Float32Array(length);
    if (dtype === "int32") return new Int32Array(length);
    return dtype === "bool" ? new Uint8Array(length) : new Array(length).fill(undefined);
  } catch (cause) {
    throw outOfMemory(operation, dtype, length, cause);
  }
}
