// Products other than the matrix product itself.
import { checkMatrix, checkSquare, checkVector, refuseValue } from "../dense/checks.js";
import { commonDType } from "../dense/layout.js";
import { Matrix } from "../dense/matrix.js";
import { zeroMatrix } from "../dense/matrix-storage.js";
import { checkedColumn } from "../dense/product.js";
import type { Vector } from "../dense/vector.js";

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
export function kronecker(a: Matrix, b: Matrix): Matrix {
  checkMatrix("kronecker", a);
  checkMatrix("kronecker", b);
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
export function outer<R extends number, C extends number>(x: Vector<R>, y: Vector<C>): Matrix<R, C> {
  checkVector("outer", x);
  checkVector("outer", y);
  return kronecker(x.asColumn(), y.asRow());
}

/**
 * The number xᵀ A y, or xᵀ A x where `y` is left out.
 * @category Products
 */
export function quadraticForm<R extends number, C extends number>(
  a: Matrix<R, C>,
  x: Vector<NoInfer<R>>,
  y?: Vector<NoInfer<C>>,
): number {
  if (y === undefined) checkSquare("quadraticForm", a);
  else checkMatrix("quadraticForm", a);
  const left = checkedColumn("quadraticForm", x, a.rows);
  return left.dot((a as Matrix).matmul(checkedColumn("quadraticForm", y === undefined ? x : y, a.cols)));
}

/**
 * A square matrix multiplied by itself `exponent` times, by repeated squaring. The 0th power is the identity.
 * @category Products
 */
export function matrixPower<N extends number>(a: Matrix<N, NoInfer<N>>, exponent: number): Matrix<N, N> {
  checkSquare("matrixPower", a);
  if (!(Number.isSafeInteger(exponent) && exponent >= 0))
    refuseValue("matrixPower", "a whole exponent of 0 or more", exponent);
  let result: Matrix | undefined;
  let square: Matrix = a;
  for (let rest = exponent; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = result ? result.matmul(square) : square.clone();
    if (rest > 1) square = square.matmul(square);
  }
  return result ?? Matrix.identity(a.rows, { dtype: a.dtype });
}
