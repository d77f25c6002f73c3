// Edits that treat the two sides of the diagonal differently.

import { checkChoice, checkInteger, checkMatrix, checkNumber, checkSquare } from "../dense/checks.js";
import { toMatrix } from "../dense/coerce.js";
import { transposed } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import type { AnyMatrix } from "../dense/small-operands.js";
import type { TrianglePart } from "../dense/types.js";
import type { StridedMatrix } from "../storage.js";
import { readOptions } from "../support/options.js";

/**
 * Moves the edge of a triangle.
 * @category Editing
 */
export interface ShiftOptions {
  /** How many diagonals the triangle gives up: 1 leaves out the main one, and −1 takes in one more. 0 by default. */
  readonly shift?: number;
}

/**
 * Options of {@link symmetrize}.
 * @category Editing
 */
export interface SymmetrizeOptions {
  /** The triangle that is copied onto the other, or `"mean"` (the default) for (A + Aᵀ) / 2. */
  readonly from?: TrianglePart | "mean";
}

/** A layout whose lower triangle is the named triangle of `a`. */
export function asLower(operation: string, a: StridedMatrix, triangle: TrianglePart): StridedMatrix {
  return checkChoice(operation, "triangle", triangle, ["lower", "upper"]) === "lower" ? a : transposed(a);
}

function readShift(operation: string, a: Matrix, options: ShiftOptions | undefined): number {
  checkMatrix(operation, a);
  const { shift = 0 } = readOptions(operation, options, ["shift"]);
  checkInteger(operation, "shift", shift);
  return shift;
}

function fillLower(
  { data, offset, rows, cols, rowStride, colStride }: StridedMatrix,
  value: number,
  shift: number,
): void {
  for (let i = 0; i < rows; i++) {
    const end = Math.min(cols, i - shift + 1);
    for (let j = 0, p = offset + i * rowStride; j < end; j++, p += colStride) data[p] = value;
  }
}

/**
 * Sets one triangle of `a` to `value`, and returns `a`.
 *
 * @example
 * ```ts
 * import { fillTriangle, Matrix } from "@orthant/linalg-core";
 *
 * console.log(fillTriangle(Matrix.ones(2, 3), "upper", 0, { shift: 1 }).toRows()); // [ [ 1, 0, 0 ], [ 1, 1, 0 ] ]
 * ```
 * @category Editing
 */
export function fillTriangle<M extends Matrix>(a: M, triangle: TrianglePart, value: number, options?: ShiftOptions): M {
  const shift = readShift("fillTriangle", a, options);
  fillLower(asLower("fillTriangle", a, triangle), checkNumber("fillTriangle", value), shift);
  return a;
}

/**
 * Sets the diagonal of `a` to ones and the rest to zeros, and returns `a`.
 * @category Editing
 */
export function fillIdentity<M extends Matrix>(a: M): M {
  checkMatrix("fillIdentity", a);
  a.fill(0).diagonal().fill(1);
  return a;
}

/**
 * A copy of the lower triangle, with zeros above it.
 * @category Editing
 */
export function lowerTriangle<R extends number, C extends number>(
  a: AnyMatrix<R, C>,
  options?: ShiftOptions,
): Matrix<R, C> {
  a = toMatrix("lowerTriangle", a);
  const shift = readShift("lowerTriangle", a, options);
  return fillTriangle(a.clone(), "upper", 0, { shift: 1 - shift });
}

/**
 * A copy of the upper triangle, with zeros below it.
 * @category Editing
 */
export function upperTriangle<R extends number, C extends number>(
  a: AnyMatrix<R, C>,
  options?: ShiftOptions,
): Matrix<R, C> {
  a = toMatrix("upperTriangle", a);
  const shift = readShift("upperTriangle", a, options);
  return fillTriangle(a.clone(), "lower", 0, { shift: 1 - shift });
}

function readSource(operation: string, a: Matrix, options: SymmetrizeOptions | undefined): TrianglePart | "mean" {
  checkSquare(operation, a);
  return checkChoice(operation, "from", readOptions(operation, options, ["from"]).from ?? "mean", [
    "lower",
    "upper",
    "mean",
  ]);
}

export function mirror(
  { data, offset, rows, rowStride, colStride }: StridedMatrix,
  from: TrianglePart | "mean" | "swap",
): void {
  for (let i = 1; i < rows; i++) {
    let below = offset + i * rowStride;
    let above = offset + i * colStride;
    for (let j = 0; j < i; j++, below += colStride, above += rowStride) {
      const lower = data[below];
      const upper = data[above];
      if (from === "mean") {
        // Halving first avoids overflow, but would lose the last bit of a subnormal number.
        data[below] = data[above] = Number.isFinite(lower + upper) ? (lower + upper) / 2 : lower / 2 + upper / 2;
      } else {
        if (from !== "lower") data[below] = upper;
        if (from !== "upper") data[above] = lower;
      }
    }
  }
}

/**
 * An exactly symmetric copy of a square matrix.
 * @category Editing
 */
export function symmetrize<N extends number>(a: AnyMatrix<N, NoInfer<N>>, options?: SymmetrizeOptions): Matrix<N, N> {
  a = toMatrix("symmetrize", a);
  const from = readSource("symmetrize", a, options);
  const result = a.clone();
  mirror(result, from);
  return result;
}

/**
 * {@link symmetrize}, into `a`.
 * @category Editing
 */
export function symmetrizeInPlace<N extends number>(
  a: Matrix<N, NoInfer<N>>,
  options?: SymmetrizeOptions,
): Matrix<N, N> {
  mirror(a, readSource("symmetrizeInPlace", a, options));
  return a;
}

/**
 * Moves the elements of a square matrix to their transposed positions, and returns it.
 * @category Editing
 */
export function transposeInPlace<N extends number>(a: Matrix<N, NoInfer<N>>): Matrix<N, N> {
  checkSquare("transposeInPlace", a);
  mirror(a, "swap");
  return a;
}
