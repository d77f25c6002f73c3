// The edge between dense operands, of any strides and element type, and the plain float64 arrays that the loops take.
import { type DType, InvalidValueError, Matrix, type StridedMatrix } from "@orthant/linalg-core";
import {
  type AnyRightHandSide,
  columnsOf,
  type RightHandSide,
  rightHandProblem,
} from "../../shared/right-hand-side.js";

/** Copies a column, which must be finite. */
export function loadColumn(operation: string, source: StridedMatrix, col: number, x: Float64Array): Float64Array {
  const { data, rowStride } = source;
  for (let i = 0, at = source.offset + col * source.colStride; i < x.length; i++, at += rowStride) {
    x[i] = data[at];
    if (Number.isFinite(x[i])) continue;
    throw new InvalidValueError(operation, `expected finite elements, got ${x[i]} at (${i}, ${col})`);
  }
  return x;
}

export function storeColumn(x: Float64Array, target: StridedMatrix, col: number): void {
  const { data, rowStride } = target;
  for (let i = 0, at = target.offset + col * target.colStride; i < x.length; i++, at += rowStride) data[at] = x[i];
}

/** A solver of one right-hand side at a time, which it may overwrite. */
export interface ColumnSolver {
  readonly dtype: DType;
  solve(b: Float64Array): Float64Array;
}

/** Solves for each column of `b`, which has `rows` rows. The solutions have `unknowns`. */
export function solveColumns(
  operation: string,
  solver: ColumnSolver,
  [rows, unknowns]: readonly [number, number],
  b: AnyRightHandSide,
  out: unknown,
): RightHandSide {
  const { columns, answer } = rightHandProblem(operation, b, rows, unknowns, solver.dtype, out);
  const target = columnsOf(answer);
  let source = columns;
  const column = new Float64Array(rows);
  if (out !== undefined && source.cols > 1) {
    // `out` stays as it was where a later column is refused, and may overlap the columns that are still to be read.
    for (let col = 0; col < source.cols; col++) loadColumn(operation, source, col, column);
    if (source.data.buffer === target.data.buffer) source = Matrix.fromStrided(source).clone();
  }
  for (let col = 0; col < source.cols; col++) {
    storeColumn(solver.solve(loadColumn(operation, source, col, column)), target, col);
  }
  return answer;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < x.length; i += 2) {
    even += x[i - 1] * y[i - 1];
    odd += x[i] * y[i];
  }
  return even + odd + (i === x.length ? x[i - 1] * y[i - 1] : 0);
}

/** y ← y + α x. */
export function axpy(alpha: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += alpha * x[i];
}

/** y ← α x, where y may be x. */
export function scaleInto(alpha: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] = alpha * x[i];
}

/** NaN where `x` holds one. */
export function maxAbs(x: ArrayLike<number>): number {
  let greatest = 0;
  for (let i = 0; i < x.length; i++) greatest = Math.max(greatest, Math.abs(x[i]));
  return greatest;
}

/** The power of two that brings a magnitude to about 1, or 1 for a zero. Both it and its reciprocal are finite. */
export function unitScale(magnitude: number): number {
  return magnitude > 0 ? 2 ** Math.max(-1022, Math.min(1022, -Math.round(Math.log2(magnitude)))) : 1;
}

/** ‖x‖₂, without overflow or underflow on the way. */
export function norm(x: Float64Array): number {
  let sum = dot(x, x);
  if (sum > 1e-280 && sum < Infinity) return Math.sqrt(sum);
  const scale = unitScale(maxAbs(x));
  sum = 0;
  for (let i = 0; i < x.length; i++) sum += (scale * x[i]) ** 2;
  return Math.sqrt(sum) / scale;
}
