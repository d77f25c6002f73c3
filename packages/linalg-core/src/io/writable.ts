import { operandParts } from "../complex/parts.js";
import { refuseValue } from "../dense/checks.js";
import { checkLayout, hasTwoAxes, layoutOf, type Strided, transposed } from "../dense/layout.js";
import { Matrix } from "../dense/matrix.js";
import type { StridedMatrix } from "../storage.js";

/** What a writer is given, as a matrix: a vector becomes one column. */
export function writableLayout(operation: string, source: Strided): StridedMatrix {
  if (!ArrayBuffer.isView(source?.data)) refuseValue(operation, "a Matrix or a Vector", source);
  const a = hasTwoAxes(source) ? source : transposed(layoutOf(source));
  checkLayout(operation, a);
  return a;
}

/** The same for the parts of a complex matrix or vector. */
export function writableComplex(operation: string, source: unknown): { re: Matrix; im: Matrix | undefined } {
  const { re, im } = operandParts(operation, source);
  return {
    re: Matrix.fromStrided(writableLayout(operation, re)),
    im: im && Matrix.fromStrided(writableLayout(operation, im)),
  };
}

export function elementOf(a: StridedMatrix, row: number, col: number): number {
  return a.data[a.offset + row * a.rowStride + col * a.colStride];
}
