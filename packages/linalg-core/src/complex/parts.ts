// The two real halves of whatever a call is given: a complex value, a real one, or a number.

import { checkList, isFloatArray, refuseShape, refuseValue } from "../dense/checks.js";
import { toDense } from "../dense/coerce.js";
import { hasTwoAxes } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { checkDense, matchingLayout, zerosLike } from "../dense/operands.js";
import { Vector } from "../dense/vector.js";
import type { DType, FloatArray } from "../storage.js";

/**
 * A complex number as any object with its two parts, or a real one.
 * @category Complex matrices
 */
export type ComplexLike = number | { readonly re: number; readonly im: number };

/**
 * A complex matrix or vector, any other pair of parts such as `eig` returns, or a real matrix or vector.
 * @category Complex matrices
 */
export type ComplexOperand<Part> = Part | { readonly re: Part; readonly im?: Part };

/** A matrix or a vector, seen through the element-wise methods that both have. */
export type Dense = Matrix;

export interface Parts<Part = Dense> {
  readonly re: Part;
  readonly im: Part;
}

export function isScalar(value: unknown): value is ComplexLike {
  return typeof value === "number" || typeof (value as Parts<number>)?.re === "number";
}

export function scalarParts(operation: string, value: ComplexLike): Parts<number> {
  if (typeof value === "number") return { re: value, im: 0 };
  if (typeof value?.re === "number" && typeof value.im === "number") return value;
  return refuseValue(operation, "a number or { re, im }", value);
}

/** Checks that the parts are of one kind and shape. A real operand has no `im`. A fixed-size part is copied as `dtype`. */
export function operandParts(operation: string, operand: unknown, dtype?: DType): { re: Dense; im: Dense | undefined } {
  const given = (operand ?? {}) as Partial<Parts>;
  const re = toDense(operation, given.re ?? (operand as Dense), dtype) as Dense;
  const im = given.im === undefined ? undefined : (toDense(operation, given.im, dtype) as Dense);
  for (const part of [re, im ?? re]) checkDense(operation, part);
  if (im) matchingLayout(operation, re, im);
  return { re, im };
}

/** Two parts of one element type that can be written apart from each other, copied only where they were not. */
export function ownParts(operation: string, kind: "Matrix" | "Vector", operand: unknown): Parts {
  const { re, im = zerosLike(operation, re, re.dtype) } = operandParts(operation, operand);
  if (hasTwoAxes(re) !== (kind === "Matrix")) refuseValue(operation, `parts that are each a ${kind}`, re);
  if (re.dtype !== im.dtype) return { re: re.clone({ dtype: "float64" }), im: im.clone({ dtype: "float64" }) };
  return { re, im: re.data === im.data && re.offset === im.offset ? im.clone() : im };
}

/** The storage of `re0, im0, re1, im1, …`. Anything but a float array is copied as float64. */
export function interleavedStorage(operation: string, values: ArrayLike<number>): FloatArray {
  checkList(operation, values);
  if (values.length % 2 !== 0) refuseShape(operation, "pairs of numbers", `length ${values.length}`);
  return isFloatArray(values) ? values : Vector.from(values).data;
}

/** Such as "3-4i", for `formatRows`. */
export function formatComplex(re: number, im: number, precision = 6): string {
  const text = (x: number): number => (Number.isSafeInteger(x) ? x : Number(x.toPrecision(precision)));
  return `${text(re)}${im < 0 ? "-" : "+"}${text(Math.abs(im))}i`;
}
