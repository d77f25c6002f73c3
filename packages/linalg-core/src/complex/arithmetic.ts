// Complex products and quotients as arithmetic on the real parts. Each gives new parts.

import { refuseValue } from "../dense/checks.js";
import { hasTwoAxes, layoutOf } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { zeroMatrix } from "../dense/matrix-storage.js";
import { checkInnerSize, columnOf } from "../dense/product.js";
import { type Vector, zeroVector } from "../dense/vector.js";
import { multiply } from "../kernels/multiply.js";
import type { DType } from "../storage.js";
import { type Dense, operandParts, type Parts } from "./parts.js";

/** The parts of a second operand: of an array or of a number, and without `im` where it is real. */
export interface Factor {
  readonly re: Dense | number;
  readonly im: Dense | number | undefined;
}

export function timesElements(a: Parts, { re, im }: Factor): Parts {
  const product = { re: a.re.mul(re), im: a.im.mul(re) };
  if (im === undefined) return product;
  return { re: product.re.subInPlace(a.im.mul(im)), im: product.im.addInPlace(a.re.mul(im)) };
}

/** Smith's division (1962), which squares nothing. A zero divisor gives Infinity or NaN, as for real numbers. */
export function overElements(a: Parts, { re, im }: Factor): Parts {
  if (im === undefined) return { re: a.re.div(re), im: a.im.div(re) };
  const dtype = typeof re === "number" || re.dtype === "float32" ? a.re.dtype : "float64";
  const quotient = { re: a.re.clone({ dtype }), im: a.im.clone({ dtype }) };
  const [x, y] = [quotient.re.data, quotient.im.data];
  const [cs, ds] = [re, im].map((part) => (typeof part === "number" ? [part] : part.clone().data));
  for (let i = 0, at = 0; i < x.length; i++, at += typeof re === "number" ? 0 : 1) {
    const [p, q, c, d] = [x[i], y[i], cs[at], ds[at]];
    const isFlat = Math.abs(c) >= Math.abs(d);
    const ratio = d === 0 ? 0 : isFlat ? d / c : c / d;
    const size = isFlat ? c + d * ratio : c * ratio + d;
    x[i] = (isFlat ? p + q * ratio : p * ratio + q) / size;
    y[i] = (isFlat ? q - p * ratio : q * ratio - p) / size;
  }
  return quotient;
}

/** `f` of the two parts of each element, as a real matrix or vector. */
export function measureElements({ re, im }: Parts, f: (re: number, im: number) => number): Dense {
  const result = re.clone();
  const { data, offset, rows, cols, rowStride, colStride } = layoutOf(im);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, at++) {
      result.data[at] = f(result.data[at], data[offset + i * rowStride + j * colStride]);
    }
  }
  return result;
}

/**
 * The matrix product, as up to four real ones. The scheme with three would let the rounding of a large real part
 * swamp a small imaginary one. A fixed-size operand takes the element type `own`.
 */
export function matrixProduct(operation: string, left: unknown, right: unknown, own: DType): Parts<Matrix | Vector> {
  const a = operandParts(operation, left, own);
  const b = operandParts(operation, right, own);
  if (!hasTwoAxes(a.re)) refuseValue(operation, "a matrix", left);
  const columns = (part: Matrix | Vector): Matrix => (hasTwoAxes(part) ? part : columnOf(part));
  checkInnerSize(operation, a.re, columns(b.re));
  const dtype = [a.re, a.im, b.re, b.im].some((part) => part?.dtype === "float64") ? "float64" : "float32";
  const zeros = (): Matrix | Vector =>
    hasTwoAxes(b.re) ? zeroMatrix(operation, a.re.rows, b.re.cols, dtype) : zeroVector(operation, a.re.rows, dtype);
  const [re, im] = [zeros(), zeros()];
  multiply(1, a.re, columns(b.re), 0, columns(re));
  if (a.im && b.im) multiply(-1, a.im, columns(b.im), 1, columns(re));
  if (b.im) multiply(1, a.re, columns(b.im), 0, columns(im));
  if (a.im) multiply(1, a.im, columns(b.re), b.im ? 1 : 0, columns(im));
  return { re, im };
}
