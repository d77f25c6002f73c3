// BLAS updates between a matrix and vectors. A transposed operand is `a.transpose()`, which costs nothing.

import { allocate, checkMatrix, checkSquare } from "../dense/checks.js";
import { toMatrix } from "../dense/coerce.js";
import { layout, packed, prefersColumns, transposed } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { checkedColumn, multiplyInto, operandColumn } from "../dense/product.js";
import type { AnyMatrix, AnyVector } from "../dense/small-operands.js";
import type { TrianglePart } from "../dense/types.js";
import type { Vector } from "../dense/vector.js";
import type { FloatArray, StridedMatrix } from "../storage.js";
import { readOptions, refuseOptions } from "../support/options.js";
import { type BetaOptions, blend, checkFactors, update } from "./blas1.js";
import { asLower } from "./triangles.js";

/**
 * Names the half of a symmetric matrix that is stored.
 * @category BLAS
 */
export interface TriangleOptions {
  /** The only triangle that is read or written. `"lower"` by default. */
  readonly triangle?: TrianglePart;
}

/** A contiguous float64 copy, which no write to the output can change. */
function snapshot(operation: string, v: AnyVector, length: number): FloatArray {
  return packed(operation, operandColumn(operation, v, length), "float64").data;
}

/**
 * y ← α A x + β y. Returns `y`.
 * @category BLAS
 */
export function gemv<R extends number, C extends number>(
  alpha: number,
  a: AnyMatrix<R, C>,
  x: AnyVector<NoInfer<C>>,
  beta: number,
  y: Vector<NoInfer<R>>,
): Vector<R> {
  refuseOptions("gemv", arguments[5]);
  checkFactors("gemv", alpha, beta);
  a = toMatrix("gemv", a);
  multiplyInto("gemv", alpha, a, operandColumn("gemv", x, a.cols), beta, checkedColumn("gemv", y, a.rows));
  return y;
}

/**
 * y ← α A x + β y for a symmetric A, of which one triangle is read. Returns `y`.
 * @category BLAS
 */
export function symv<N extends number>(
  alpha: number,
  a: AnyMatrix<N, NoInfer<N>>,
  x: AnyVector<NoInfer<N>>,
  beta: number,
  y: Vector<NoInfer<N>>,
  options?: TriangleOptions,
): Vector<N> {
  checkFactors("symv", alpha, beta);
  a = toMatrix("symv", a);
  checkSquare("symv", a);
  const { triangle = "lower" } = readOptions("symv", options, ["triangle"]);
  const { data, offset, rows: n, rowStride, colStride } = asLower("symv", a, triangle);
  const input = snapshot("symv", x, n);
  const output = checkedColumn("symv", y, n);
  const sums = allocate("symv", "float64", n);
  for (let i = 0; i < n; i++) {
    const xi = input[i];
    let sum = 0;
    let p = offset + i * rowStride;
    for (let j = 0; j < i; j++, p += colStride) {
      sum += data[p] * input[j];
      sums[j] += data[p] * xi;
    }
    sums[i] = sum + data[p] * xi;
  }
  update("symv", output, (target) => blend(alpha, layout(sums, 0, n, 1, 1, 1), beta, target));
  return y;
}

/** A ← α x yᵀ + β A, in the whole of A or in its lower triangle. */
function addOuter(
  alpha: number,
  x: FloatArray,
  y: FloatArray,
  beta: number,
  a: StridedMatrix,
  part: "all" | "lower",
): void {
  const { data, offset, rows, cols, rowStride, colStride } = a;
  for (let i = 0; i < rows; i++) {
    const factor = alpha * x[i];
    const end = part === "all" ? cols : i + 1;
    let p = offset + i * rowStride;
    if (beta === 0) for (let j = 0; j < end; j++, p += colStride) data[p] = factor * y[j];
    else for (let j = 0; j < end; j++, p += colStride) data[p] = factor * y[j] + beta * data[p];
  }
}

/**
 * A ← α x yᵀ + A. Returns `a`.
 * @category BLAS
 */
export function ger<R extends number, C extends number>(
  alpha: number,
  x: AnyVector<NoInfer<R>>,
  y: AnyVector<NoInfer<C>>,
  a: Matrix<R, C>,
  options?: BetaOptions,
): Matrix<R, C> {
  const { beta = 1 } = readOptions("ger", options, ["beta"]);
  checkFactors("ger", alpha, beta);
  checkMatrix("ger", a);
  const left = snapshot("ger", x, a.rows);
  const right = snapshot("ger", y, a.cols);
  update("ger", a, (target) => {
    if (prefersColumns(target)) addOuter(alpha, right, left, beta, transposed(target), "all");
    else addOuter(alpha, left, right, beta, target, "all");
  });
  return a;
}

function updateSymmetric(
  operation: string,
  alpha: number,
  vectors: readonly AnyVector[],
  a: Matrix,
  options?: BetaOptions & TriangleOptions,
): void {
  const { beta = 1, triangle = "lower" } = readOptions(operation, options, ["beta", "triangle"]);
  checkFactors(operation, alpha, beta);
  checkSquare(operation, a);
  const [x, y] = vectors.map((v) => snapshot(operation, v, a.rows));
  update(operation, asLower(operation, a, triangle), (target) => {
    addOuter(alpha, x, y ?? x, beta, target, "lower");
    if (y) addOuter(alpha, y, x, 1, target, "lower");
  });
}

/**
 * One triangle of A ← α x xᵀ + A. Returns `a`.
 * @category BLAS
 */
export function syr<N extends number>(
  alpha: number,
  x: AnyVector<NoInfer<N>>,
  a: Matrix<N, NoInfer<N>>,
  options?: BetaOptions & TriangleOptions,
): Matrix<N, N> {
  updateSymmetric("syr", alpha, [x], a, options);
  return a;
}

/**
 * One triangle of A ← α (x yᵀ + y xᵀ) + A. Returns `a`.
 * @category BLAS
 */
export function syr2<N extends number>(
  alpha: number,
  x: AnyVector<NoInfer<N>>,
  y: AnyVector<NoInfer<N>>,
  a: Matrix<N, NoInfer<N>>,
  options?: BetaOptions & TriangleOptions,
): Matrix<N, N> {
  updateSymmetric("syr2", alpha, [x, y], a, options);
  return a;
}
