// Checks operands and prepares the destination for operations that treat a Matrix and a Vector alike.

import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { readOptions } from "../support/options.js";
import { type Arithmetic, combine, combineScalar, combineWith } from "./arithmetic.js";
import { allocate, checkLength, checkShape, checkVector, isMatrix, isVector, refuseOperand } from "./checks.js";
import { commonDType, dtypeOf, hasTwoAxes, isPacked, layoutOf, type Strided, safeInStep } from "./layout.js";
import type { Matrix } from "./matrix.js";
import { packedPair } from "./packed.js";
import { type FixedMatrix, type FixedVector, fixedLayout, isFixedMatrix, isFixedVector } from "./small-operands.js";
import { LEAST_RETURNED } from "./streaming.js";
import type { OutOptions, StridedVector } from "./types.js";

/** The layout of `other`, which must be of the kind and shape of `model`. */
export function matchingLayout(operation: string, model: Strided, other: unknown): StridedMatrix {
  if (hasTwoAxes(model)) checkShape(operation, other as StridedMatrix, model.rows, model.cols);
  else {
    checkVector(operation, other as StridedVector);
    checkLength(operation, other as StridedVector, model.length);
  }
  return layoutOf(other as Strided);
}

/** As {@link matchingLayout}, for an operand that is only read, and so may be of a fixed size. */
export function operandLayout(operation: string, model: Strided, other: unknown): StridedMatrix {
  const isFixed = hasTwoAxes(model) ? isFixedMatrix(other) : isFixedVector(other);
  if (!isFixed) return matchingLayout(operation, model, other);
  const copy = fixedLayout(operation, other as FixedMatrix | FixedVector, dtypeOf(model.data));
  if (hasTwoAxes(model)) checkShape(operation, copy, model.rows, model.cols);
  else checkLength(operation, copy.data, model.length);
  return copy;
}

/** Zeros of the class and shape of `model`. Going through its constructor spares this file an import cycle. */
export function zerosLike<T extends Strided>(operation: string, model: T, dtype: DType): T {
  const Class = model.constructor as new (data: FloatArray, ...layout: number[]) => T;
  if (!hasTwoAxes(model)) return new Class(allocate(operation, dtype, model.length), 0, model.length, 1);
  const { rows, cols } = model;
  return new Class(allocate(operation, dtype, rows * cols), 0, rows, cols, cols, 1);
}

export function readOut<T>(operation: string, options: OutOptions<T> | undefined): T | undefined {
  return options === undefined ? undefined : readOptions(operation, options, ["out"]).out;
}

/** Whether `b` is a matrix laid out exactly like the packed `a`, byte for byte. */
function isPackedAlike(a: Matrix, b: Matrix | undefined): boolean {
  return (
    b?.dtype === a.dtype &&
    b.rows === a.rows &&
    b.cols === a.cols &&
    isPacked(b) &&
    b.data.byteOffset === a.data.byteOffset
  );
}

/** `a` ∘ `b` into `a`. The usual case is told in a few comparisons, as the general checks outlast a small loop. */
export function updateInPlace<T>(operation: string, kind: Arithmetic, target: T, b: unknown): T {
  const a = target as Matrix;
  if (!(a.rows * a.cols < LEAST_RETURNED && isPacked(a) && isPackedAlike(a, b as Matrix)))
    return elementwise(operation, kind, a, b, target);
  packedPair(kind, a.rows * a.cols, a.data, (b as Matrix).data, a.data);
  return target;
}

/** `a` ∘ `b` into `out`, or into a new value. A function is called with the row and column of each pair. */
export function elementwise<T>(
  operation: string,
  how: Arithmetic | ((x: number, y: number, row: number, col: number) => number),
  a: Strided,
  b: unknown,
  out: T | undefined,
): T {
  const isScalar = typeof b === "number";
  let left = layoutOf(a);
  let right = isScalar ? left : operandLayout(operation, a, b);
  const result = out ?? zerosLike(operation, a, isScalar ? dtypeOf(a.data) : commonDType(left, right));
  const target = matchingLayout(operation, a, result);
  if (result === out) {
    left = safeInStep(operation, left, target);
    right = isScalar ? left : safeInStep(operation, right, target);
  }
  if (typeof how === "function") combineWith(how, left, right, target);
  else if (isScalar) combineScalar(how, left, b, target);
  else combine(how, left, right, target);
  return result as T;
}

export function checkDense(operation: string, value: Strided & { readonly dtype: DType }): void {
  if (!(isMatrix(value) || isVector(value)) || value.dtype === undefined)
    refuseOperand(operation, "a Matrix or a Vector", value);
}
