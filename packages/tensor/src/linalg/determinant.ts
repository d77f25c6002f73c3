import { logDet as logDetOfMatrix, det as matrixDet, svd, tryInverse } from "@orthant/decomp";
import { Matrix } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { chainProduct } from "../operations/chain.js";
import {
  type AnyTensor,
  apply,
  NOTHING,
  type Operation,
  operationOfOne,
  READS_BOTH,
  READS_INPUT,
} from "../operations/operation.js";
import type { Without } from "../storage/types.js";
import type { Tensor } from "../tensor.js";
import { chain, checkSquare, forEachMatrix, mapMatrices, onePerMatrix } from "./batch.js";
import { inverse } from "./solve.js";

/**
 * Determinants as `sign × exp(logAbs)`, a form that neither overflows nor underflows.
 * @category Linear algebra
 */
export interface TensorLogDeterminant<D extends string = string> {
  /** 1, −1, or 0 where a pivot is exactly zero. */
  readonly sign: Tensor<D>;
  /** The natural logarithm of the magnitude. */
  readonly logAbs: Tensor<D>;
}

/** A number for each matrix, whose derivative by the elements of that matrix is `slopes`. */
function perMatrix(
  name: string,
  row: string,
  col: string,
  evaluate: (a: AnyTensor) => AnyTensor,
  slopes: (a: AnyTensor) => AnyTensor,
): Operation {
  const pullBack = (g: AnyTensor, a: AnyTensor): AnyTensor => chainProduct(slopes(a), g);
  return operationOfOne(name, NOTHING, READS_INPUT, evaluate, pullBack, (t, a) => slopes(a).contract(t, row, col));
}

/** det(A) A⁻ᵀ, or its limit for a singular A (Stewart, "On the adjugate matrix", 1998). */
function cofactorsOf(matrix: Matrix): Matrix {
  const inverted = tryInverse(matrix);
  if (inverted) return inverted.transpose().scale(matrixDet(matrix));
  const { u, s, v } = svd(matrix);
  const values = s.toArray();
  const sign = Math.sign(matrixDet(u) * matrixDet(v));
  const others = values.map((_, i) =>
    values.reduce((product, value, j) => (i === j ? product : product * value), sign),
  );
  return u.matmul(Matrix.fromDiagonal(others)).matmul(v.transpose());
}

function cofactors(a: AnyTensor, row: string, col: string): AnyTensor {
  // This is the determinant's Hessian, which is symmetric, so it serves both directions.
  const change = (t: AnyTensor, x: AnyTensor, c: AnyTensor): AnyTensor => {
    const slopes = inverse(x, row, col).transpose(row, col);
    return c.mul(slopes.contract(t, row, col)).sub(chain(row, col, c, t.transpose(row, col), slopes));
  };
  const evaluate = (x: AnyTensor): AnyTensor => mapMatrices("det", x, row, col, cofactorsOf);
  return apply(operationOfOne("det", [row, col], READS_BOTH, evaluate, change, change), a);
}

/**
 * The determinant of each matrix. Its first derivative exists at singular matrices too.
 *
 * @example
 * ```ts
 * import { Tensor } from "@orthant/tensor";
 * import { det } from "@orthant/tensor/linalg";
 *
 * const pair = Tensor.from({ batch: 2, i: 2, j: 2 }, [2, 0, 0, 3, 0, 1, 1, 0]);
 * console.log(det(pair, "i", "j").toArray()); // [6, -1]
 * ```
 * @category Linear algebra
 */
export function det<D extends string, K extends D>(a: Tensor<D>, rowDim: K, colDim: K): Tensor<Without<D, K>> {
  refuseOptions("det", arguments[3]);
  const name = "det";
  const evaluate = (x: AnyTensor): AnyTensor => {
    const result = onePerMatrix(name, x, rowDim, colDim);
    forEachMatrix(name, x, rowDim, colDim, (matrix, index) => result.set(index, matrixDet(matrix)));
    return result;
  };
  const slopes = (x: AnyTensor): AnyTensor => cofactors(x, rowDim, colDim);
  return apply(perMatrix(name, rowDim, colDim, evaluate, slopes), checkSquare(name, a, rowDim, colDim));
}

/**
 * The sign of each determinant, and the logarithm of its magnitude.
 * @category Linear algebra
 */
export function logDet<D extends string, K extends D>(
  a: Tensor<D>,
  rowDim: K,
  colDim: K,
): TensorLogDeterminant<Without<D, K>> {
  refuseOptions("logDet", arguments[3]);
  const name = "logDet";
  const sign = onePerMatrix(name, checkSquare(name, a, rowDim, colDim), rowDim, colDim);
  const evaluate = (x: AnyTensor): AnyTensor => {
    const logAbs = onePerMatrix(name, x, rowDim, colDim);
    forEachMatrix(name, x, rowDim, colDim, (matrix, index) => {
      const found = logDetOfMatrix(matrix);
      sign.set(index, found.sign);
      logAbs.set(index, found.logAbs);
    });
    return logAbs;
  };
  const slopes = (x: AnyTensor): AnyTensor => inverse(x, rowDim, colDim).transpose(rowDim, colDim);
  return { sign, logAbs: apply(perMatrix(name, rowDim, colDim, evaluate, slopes), a) };
}
