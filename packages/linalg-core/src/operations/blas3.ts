// BLAS updates between matrices. A transposed operand is `a.transpose()`, which costs nothing.

import { allocate, checkChoice, checkFlag, checkNumber, checkShape, checkSquare } from "../dense/checks.js";
import { toMatrix } from "../dense/coerce.js";
import { apartFrom, dtypeOf, hasTwoAxes, layout, transposed } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { zeroMatrix } from "../dense/matrix-storage.js";
import { checkDense } from "../dense/operands.js";
import { checkedColumn, checkInnerSize, multiplyInto } from "../dense/product.js";
import type { AnyMatrix } from "../dense/small-operands.js";
import type { TrianglePart } from "../dense/types.js";
import type { Vector } from "../dense/vector.js";
import { SingularMatrixError } from "../errors.js";
import { multiply } from "../kernels/multiply.js";
import { withWorkspace } from "../kernels/workspace.js";
import type { StridedMatrix } from "../storage.js";
import { readOptions, refuseOptions } from "../support/options.js";
import { blend, checkFactors, update } from "./blas1.js";
import type { TriangleOptions } from "./blas2.js";
import { asLower } from "./triangles.js";

/**
 * C ← α A B + β C. Returns `c`.
 *
 * @example
 * ```ts
 * import { gemm, Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 2], [3, 4]]);
 * const c = Matrix.identity(2);
 * gemm(1, a.transpose(), a, 100, c); // AᵀA + 100 I
 * console.log(c.toRows()); // [ [ 110, 14 ], [ 14, 120 ] ]
 * ```
 * @category BLAS
 */
export function gemm<R extends number, K extends number, C extends number>(
  alpha: number,
  a: AnyMatrix<R, K>,
  b: AnyMatrix<NoInfer<K>, C>,
  beta: number,
  c: Matrix<NoInfer<R>, NoInfer<C>>,
): Matrix<R, C> {
  refuseOptions("gemm", arguments[5]);
  checkFactors("gemm", alpha, beta);
  a = toMatrix("gemm", a);
  b = toMatrix("gemm", b);
  checkInnerSize("gemm", a, b);
  checkShape("gemm", c, a.rows, b.cols);
  multiplyInto("gemm", alpha, a, b, beta, c);
  return c;
}

function blockOf(a: StridedMatrix, row: number, col: number, rows: number, cols: number): StridedMatrix {
  return layout(a.data, a.offset + row * a.rowStride + col * a.colStride, rows, cols, a.rowStride, a.colStride);
}

/** A diagonal block up to this size is computed whole, and its upper half thrown away. */
const DIAGONAL_BLOCK = 96;

/** The lower triangle of C ← α A Aᵀ + β C, halved recursively so that nearly all the work is in full products. */
export function updateLower(operation: string, alpha: number, a: StridedMatrix, beta: number, c: StridedMatrix): void {
  const n = c.rows;
  if (n <= DIAGONAL_BLOCK) {
    const full = layout(allocate(operation, dtypeOf(c.data), n * n), 0, n, n, n, 1);
    multiply(1, a, transposed(a), 0, full);
    for (let i = 0; i < n; i++) blend(alpha, blockOf(full, i, 0, 1, i + 1), beta, blockOf(c, i, 0, 1, i + 1));
    return;
  }
  const half = 16 * Math.ceil(n / 32);
  const top = blockOf(a, 0, 0, half, a.cols);
  const bottom = blockOf(a, half, 0, n - half, a.cols);
  updateLower(operation, alpha, top, beta, blockOf(c, 0, 0, half, half));
  multiply(alpha, bottom, transposed(top), beta, blockOf(c, half, 0, n - half, half));
  updateLower(operation, alpha, bottom, beta, blockOf(c, half, half, n - half, n - half));
}

/**
 * One triangle of C ← α A Aᵀ + β C. Returns `c`.
 * @category BLAS
 */
export function syrk<N extends number>(
  alpha: number,
  a: AnyMatrix<N, number>,
  beta: number,
  c: Matrix<NoInfer<N>, NoInfer<N>>,
  options?: TriangleOptions,
): Matrix<N, N> {
  const { triangle = "lower" } = readOptions("syrk", options, ["triangle"]);
  checkFactors("syrk", alpha, beta);
  a = toMatrix("syrk", a);
  checkShape("syrk", c, a.rows, a.rows);
  update("syrk", asLower("syrk", c, triangle), (target) =>
    updateLower("syrk", alpha, apartFrom("syrk", a, target), beta, target),
  );
  return c;
}

/**
 * C ← α L M Lᵀ + β C: the quadratic form of M with each pair of rows of L, as when a covariance is propagated.
 * Returns `c`.
 * @category BLAS
 */
export function quadraticFormUpdate<R extends number, K extends number>(
  alpha: number,
  l: AnyMatrix<R, K>,
  m: AnyMatrix<NoInfer<K>, NoInfer<K>>,
  beta: number,
  c: Matrix<NoInfer<R>, NoInfer<R>>,
): Matrix<R, R> {
  refuseOptions("quadraticFormUpdate", arguments[5]);
  const operation = "quadraticFormUpdate";
  checkFactors(operation, alpha, beta);
  l = toMatrix(operation, l);
  m = toMatrix(operation, m);
  checkShape(operation, m, l.cols, l.cols);
  checkShape(operation, c, l.rows, l.rows);
  const left = zeroMatrix(operation, l.rows, l.cols, dtypeOf(c.data));
  multiply(1, l, m, 0, left);
  multiplyInto(operation, alpha, left, transposed(l), beta, c);
  return c;
}

/**
 * Describes the triangular matrix of {@link trsm}.
 * @category BLAS
 */
export interface TrsmOptions {
  /** The triangle that holds the matrix. The other is not read. */
  readonly triangle: TrianglePart;
  /** `"left"` (the default) solves A X = α B, and `"right"` solves X A = α B. */
  readonly side?: "left" | "right";
  /** Takes the diagonal for ones, without reading it. */
  readonly unitDiagonal?: boolean;
}

function checkDiagonal(a: Matrix, b: StridedMatrix): void {
  for (let i = 0; i < a.rows; i++) {
    const pivot = a.data[a.offset + i * (a.rowStride + a.colStride)];
    if ((dtypeOf(b.data) === "float32" ? Math.fround(pivot) : pivot) === 0) {
      throw new SingularMatrixError("trsm", `expected no zero on the diagonal, got one in row ${i}`);
    }
  }
}

/**
 * B ← α A⁻¹ B, or α B A⁻¹, for a triangular A. `b` may be a vector. Returns `b`. Throws `SingularMatrixError` for a zero
 * on the diagonal, and leaves `b` as it was.
 *
 * @example
 * ```ts
 * import { Matrix, trsm, Vector } from "@orthant/linalg-core";
 *
 * const b = Vector.from([2, 9]);
 * trsm(1, Matrix.fromRows([[2, 0], [1, 4]]), b, { triangle: "lower" });
 * console.log(b.toArray()); // [ 1, 2 ]
 * ```
 * @category BLAS
 */
export function trsm<B extends Matrix | Vector>(alpha: number, a: AnyMatrix, b: B, options: TrsmOptions): B {
  const given = readOptions("trsm", options, ["triangle", "side", "unitDiagonal"]);
  const triangle = checkChoice("trsm", "triangle", given.triangle as TrianglePart, ["lower", "upper"]);
  const onLeft = checkChoice("trsm", "side", given.side ?? "left", ["left", "right"]) === "left";
  const unitDiagonal = checkFlag("trsm", "unitDiagonal", given.unitDiagonal);
  checkNumber("trsm", alpha);
  a = toMatrix("trsm", a);
  checkSquare("trsm", a);
  checkDense("trsm", b);
  const n = a.rows;
  if (hasTwoAxes(b)) checkShape("trsm", b, onLeft ? n : b.rows, onLeft ? b.cols : n);
  // X A = B is Aᵀ Xᵀ = Bᵀ, so every case is one on the left.
  const rhs = hasTwoAxes(b) ? (onLeft ? b : transposed(b)) : checkedColumn("trsm", b as Vector, n);
  if (!unitDiagonal) checkDiagonal(a, rhs);
  const count = n * rhs.cols;
  if (count === 0) return b;

  withWorkspace(dtypeOf(rhs.data), n * n + count + 32, (workspace) => {
    const factor = workspace.allocate(n * n);
    const x = workspace.allocate(count);
    workspace.load(a, factor, n);
    workspace.load(rhs, x, n);
    if (alpha !== 1) workspace.scal(count, alpha, x, 1);
    workspace.trsm("left", triangle, !onLeft, unitDiagonal, n, rhs.cols, factor, n, x, n);
    workspace.store(x, n, rhs);
  });
  return b;
}
