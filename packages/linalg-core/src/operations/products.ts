// Products other than the matrix product itself.

import { checkSquare, dtypeAmong, refuseValue } from "../dense/checks.js";
import { toMatrix, toVector } from "../dense/coerce.js";
import { commonDType } from "../dense/layout.js";
import { Matrix } from "../dense/matrix.js";
import { zeroMatrix } from "../dense/matrix-storage.js";
import { operandColumn } from "../dense/product.js";
import type { AnyMatrix, AnyVector } from "../dense/small-operands.js";
import { refuseOptions } from "../support/options.js";

/**
 * The Kronecker product: the block matrix whose block (i, j) is `a[i, j]` times `b`.
 *
 * @example
 * ```ts
 * import { kronecker, Matrix } from "@orthant/linalg-core";
 *
 * console.log(kronecker(Matrix.fromRows([[1, 10]]), Matrix.fromRows([[1, 2]])).toRows()); // [ [ 1, 2, 10, 20 ] ]
 * ```
 * @category Products
 */
export function kronecker(a: AnyMatrix, b: AnyMatrix): Matrix {
  refuseOptions("kronecker", arguments[2]);
  const dtype = dtypeAmong([a, b]);
  a = toMatrix("kronecker", a, dtype);
  b = toMatrix("kronecker", b, dtype);
  const result = zeroMatrix("kronecker", a.rows * b.rows, a.cols * b.cols, commonDType(a, b));
  const [left, right, target] = [a.data, b.data, result.data];
  // The loops follow the result's storage.
  let r = 0;
  for (let i = 0; i < a.rows && r < target.length; i++) {
    for (let k = 0; k < b.rows; k++) {
      for (let j = 0; j < a.cols; j++) {
        const factor = left[a.offset + i * a.rowStride + j * a.colStride];
        for (let l = 0, q = b.offset + k * b.rowStride; l < b.cols; l++, q += b.colStride)
          target[r++] = factor * right[q];
      }
    }
  }
  return result;
}

/**
 * The outer product x yᵀ.
 * @category Products
 */
export function outer<R extends number, C extends number>(x: AnyVector<R>, y: AnyVector<C>): Matrix<R, C> {
  refuseOptions("outer", arguments[2]);
  const dtype = dtypeAmong([x, y]);
  x = toVector("outer", x, dtype);
  y = toVector("outer", y, dtype);
  return kronecker(x.asColumn(), y.asRow());
}

/**
 * The number xᵀ A y, or xᵀ A x where `y` is left out.
 * @category Products
 */
export function quadraticForm<R extends number, C extends number>(
  a: AnyMatrix<R, C>,
  x: AnyVector<NoInfer<R>>,
  y?: AnyVector<NoInfer<C>>,
): number {
  refuseOptions("quadraticForm", arguments[3]);
  a = toMatrix("quadraticForm", a);
  if (y === undefined) checkSquare("quadraticForm", a);
  const left = operandColumn("quadraticForm", x, a.rows);
  return left.dot((a as Matrix).matmul(operandColumn("quadraticForm", y === undefined ? x : y, a.cols)));
}

/**
 * A square matrix multiplied by itself `exponent` times, by repeated squaring. The 0th power is the identity.
 * @category Products
 */
export function matrixPower<N extends number>(a: AnyMatrix<N, NoInfer<N>>, exponent: number): Matrix<N, N> {
  refuseOptions("matrixPower", arguments[2]);
  a = toMatrix("matrixPower", a);
  checkSquare("matrixPower", a);
  if (!(Number.isSafeInteger(exponent) && exponent >= 0))
    refuseValue("matrixPower", "a whole exponent of 0 or more (@orthant/decomp has one for any)", exponent);
  let result: Matrix | undefined;
  let square: Matrix = a;
  for (let rest = exponent; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = result ? result.matmul(square) : square.clone();
    if (rest > 1) square = square.matmul(square);
  }
  return result ?? Matrix.identity(a.rows, { dtype: a.dtype });
}
