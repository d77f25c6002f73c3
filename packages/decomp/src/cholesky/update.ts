/**
 * Changes to a Cholesky factor in O(n²), by plane rotations (Gill, Golub, Murray and Saunders, 1974). L is row-major,
 * so each row in turn passes through all the rotations that reach it.
 */
import {
  type AnyVector,
  InvalidValueError,
  Matrix,
  NotPositiveDefiniteError,
  ShapeError,
  Vector,
} from "@orthant/linalg-core";
import { describeValue, refuseOptions, toVector } from "@orthant/linalg-core/support";
import { isMatrix } from "../shared/checks.js";
import { commonDType } from "../shared/right-hand-side.js";
import { makeRotation, rotation } from "../shared/rotation.js";
import { type Cholesky, choleskyOfFactor } from "./cholesky.js";

function lowerOf(operation: string, factor: Cholesky, extra: unknown): Matrix {
  refuseOptions(operation, extra);
  const l = factor?.l;
  if (isMatrix(l) && l.rows === l.cols && !("p" in factor)) return l;
  throw new InvalidValueError(operation, `expected what cholesky returns, got ${describeValue(factor)}`);
}

function checkedVector(operation: string, input: AnyVector, length: number, { dtype }: Matrix): Vector {
  const x = toVector(operation, input, dtype);
  if (x.length !== length) throw new ShapeError(operation, `expected a vector of length ${length}, got ${x.length}`);
  if (x.isFinite()) return x;
  throw new InvalidValueError(operation, "expected finite elements, got NaN or Infinity");
}

function requireIndex(operation: string, index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  throw new ShapeError(operation, `expected an index in [0, ${count}), got ${describeValue(index)}`);
}

function notDefinite(operation: string): NotPositiveDefiniteError {
  return new NotPositiveDefiniteError(
    operation,
    "expected the changed matrix to stay positive definite, but it does not",
  );
}

/** L Lᵀ ← L Lᵀ + x xᵀ. */
function addSquare({ data, offset, rows: n, rowStride }: Matrix, x: Vector): void {
  const cosines = new Float64Array(n);
  const sines = new Float64Array(n);
  for (let i = 0, row = offset; i < n; i++, row += rowStride) {
    let rest = x.get(i);
    for (let j = 0; j < i; j++) {
      const element = data[row + j];
      data[row + j] = cosines[j] * element + sines[j] * rest;
      rest = cosines[j] * rest - sines[j] * element;
    }
    makeRotation(data[row + i], rest);
    data[row + i] = rotation.r;
    cosines[i] = rotation.c;
    sines[i] = rotation.s;
  }
}

/** L⁻¹ x. */
function substitute({ data, offset, rows: n, rowStride }: Matrix, x: Vector): Vector {
  const p = new Float64Array(n);
  for (let i = 0, row = offset; i < n; i++, row += rowStride) {
    let rest = x.get(i);
    for (let j = 0; j < i; j++) rest -= data[row + j] * p[j];
    p[i] = rest / data[row + i];
  }
  return Vector.fromArray(p);
}

/** L Lᵀ ← L Lᵀ − x xᵀ, by the rotations that turn (√(1 − ‖p‖²), p) into the first axis, where L p = x. */
function subtractSquare(operation: string, l: Matrix, x: Vector): void {
  const { data, offset, rows: n, rowStride } = l;
  const p = substitute(l, x);
  const cosines = new Float64Array(n);
  const sines = new Float64Array(n);
  let length = Math.sqrt((1 - p.norm()) * (1 + p.norm()));
  if (!(length > 0)) throw notDefinite(operation);
  for (let j = n - 1; j >= 0; j--) {
    makeRotation(length, p.data[j]);
    length = rotation.r;
    cosines[j] = rotation.c;
    sines[j] = rotation.s;
  }
  for (let i = 0, row = offset; i < n; i++, row += rowStride) {
    let gathered = 0;
    for (let j = i; j >= 0; j--) {
      const element = data[row + j];
      data[row + j] = cosines[j] * element - sines[j] * gathered;
      gathered = cosines[j] * gathered + sines[j] * element;
    }
  }
}

/** A copy of L in a matrix of another order, with a gap opened or closed at `index`. `rest` rows lie beyond it. */
function movedApart(l: Matrix, target: Matrix, index: number, rest: number): Matrix {
  const [from, to] = [l.rows - rest, target.rows - rest];
  target.block(0, 0, index, index).copyFrom(l.block(0, 0, index, index));
  target.block(to, 0, rest, index).copyFrom(l.block(from, 0, rest, index));
  return target.block(to, to, rest, rest).copyFrom(l.block(from, from, rest, rest));
}

/**
 * The factorization of A + x xᵀ from that of A, in O(n²).
 *
 * @example
 * ```ts
 * import { cholesky, choleskyUpdate } from "@orthant/decomp";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const factor = cholesky(Matrix.fromDiagonal([9, 1]));
 * console.log(choleskyUpdate(factor, Vector.from([4, 0])).l.toRows()); // [[5, 0], [0, 1]]
 * ```
 * @category Linear systems
 */
export function choleskyUpdate<N extends number>(factor: Cholesky<N>, x: AnyVector<NoInfer<N>>): Cholesky<N>;
export function choleskyUpdate(factor: Cholesky, input: AnyVector, extra?: unknown): Cholesky {
  const l = lowerOf("choleskyUpdate", factor, extra);
  const x = checkedVector("choleskyUpdate", input, l.rows, l);
  const result = l.clone({ dtype: commonDType(l.dtype, x.dtype) });
  addSquare(result, x);
  return choleskyOfFactor(result);
}

/**
 * The factorization of A − x xᵀ from that of A, in O(n²). Throws `NotPositiveDefiniteError` where there is none.
 * @category Linear systems
 */
export function choleskyDowndate<N extends number>(factor: Cholesky<N>, x: AnyVector<NoInfer<N>>): Cholesky<N>;
export function choleskyDowndate(factor: Cholesky, input: AnyVector, extra?: unknown): Cholesky {
  const l = lowerOf("choleskyDowndate", factor, extra);
  const x = checkedVector("choleskyDowndate", input, l.rows, l);
  const result = l.clone({ dtype: commonDType(l.dtype, x.dtype) });
  subtractSquare("choleskyDowndate", result, x);
  return choleskyOfFactor(result);
}

/**
 * The factorization of A with a new row and column at `index`, in O(n²). `column` holds all their n + 1 elements, the
 * diagonal one at `index`. Throws `NotPositiveDefiniteError` where the larger matrix has no factor.
 * @category Linear systems
 */
export function choleskyInsert(factor: Cholesky, index: number, column: AnyVector): Cholesky;
export function choleskyInsert(factor: Cholesky, index: number, input: AnyVector, extra?: unknown): Cholesky {
  const operation = "choleskyInsert";
  const l = lowerOf(operation, factor, extra);
  const n = l.rows;
  requireIndex(operation, index, n + 1);
  const column = checkedVector(operation, input, n + 1, l);
  const result = Matrix.zeros(n + 1, n + 1, { dtype: commonDType(l.dtype, column.dtype) });
  const trailing = movedApart(l, result, index, n - index);
  const row = substitute(result.block(0, 0, index, index), column);
  const pivot = Math.sqrt(column.get(index) - row.normSquared());
  if (!(pivot > 0)) throw notDefinite(operation);
  const below = column
    .slice({ start: index + 1 })
    .sub(l.block(index, 0, n - index, index).matmul(row))
    .divInPlace(pivot);
  subtractSquare(operation, trailing, below);
  result.row(index).slice({ end: index }).copyFrom(row);
  result
    .set(index, index, pivot)
    .column(index)
    .slice({ start: index + 1 })
    .copyFrom(below);
  return choleskyOfFactor(result);
}

/**
 * The factorization of A without its row and column at `index`, in O(n²).
 * @category Linear systems
 */
export function choleskyRemove(factor: Cholesky, index: number): Cholesky {
  const l = lowerOf("choleskyRemove", factor, arguments[2]);
  const n = l.rows;
  requireIndex("choleskyRemove", index, n);
  const result = Matrix.zeros(n - 1, n - 1, { dtype: l.dtype });
  addSquare(movedApart(l, result, index, n - index - 1), l.column(index).slice({ start: index + 1 }));
  return choleskyOfFactor(result);
}
