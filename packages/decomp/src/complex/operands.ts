// The way from a caller's complex values into a workspace, and out of it.
import {
  type AnyMatrix,
  type DType,
  InvalidValueError,
  type Matrix,
  ShapeError,
  type Vector,
} from "@orthant/linalg-core";
import { ComplexMatrix, type ComplexOperand, ComplexVector } from "@orthant/linalg-core/complex";
import { describeValue } from "@orthant/linalg-core/support";
import { isMatrix, matrixOperand, requireShape } from "../shared/checks.js";
import { loadFinite } from "../shared/load.js";
import {
  type AnyRightHandSide,
  columnsOf,
  denseRightHandSide,
  requireOut,
  rightHandColumns,
  type Solution,
} from "../shared/right-hand-side.js";
import { loadPacked } from "../systems/packed.js";
import { type ComplexWorkspace, type Planes, withComplexWorkspace } from "./kernels/workspace.js";

/**
 * A `ComplexMatrix`, any other pair of real matrices `re` and `im`, or a real matrix.
 * @category Complex matrices
 */
export type ComplexMatrixOperand<R extends number = number, C extends number = number> = ComplexOperand<
  AnyMatrix<R, C>
>;

/**
 * One right-hand side as a vector, or several as the columns of a matrix, complex or real.
 * @category Complex matrices
 */
export type ComplexRightHandSide<Rows extends number = number> = ComplexOperand<AnyRightHandSide<Rows>>;

/**
 * The answer to a right-hand side: complex, of the same kind, with `Rows` rows.
 * @category Complex matrices
 */
export type ComplexSolution<B, Rows extends number = number> =
  Solution<B extends { readonly re: infer Part } ? Part : B, Rows> extends Matrix<Rows, infer Cols>
    ? ComplexMatrix<Rows, Cols>
    : ComplexVector<Rows>;

type Answer = ComplexMatrix | ComplexVector;

function split<Part>(operand: ComplexOperand<Part>): { re: Part; im?: Part } {
  return (operand as { re?: Part } | undefined)?.re === undefined ? { re: operand as Part } : (operand as { re: Part });
}

export function complexOperand(operation: string, operand: ComplexMatrixOperand): ComplexMatrix {
  const parts = split<AnyMatrix>(operand);
  const re = matrixOperand(operation, parts.re);
  const im = parts.im === undefined ? undefined : matrixOperand(operation, parts.im);
  if (im) requireShape(operation, "the imaginary part", im, re.rows, re.cols);
  return ComplexMatrix.from({ re, im });
}

export function complexSquare(operation: string, operand: ComplexMatrixOperand): ComplexMatrix {
  const a = complexOperand(operation, operand);
  if (a.rows !== a.cols) throw new ShapeError(operation, `expected a square matrix, got ${a.rows}×${a.cols}`);
  return a;
}

/** Checks a right-hand side's kind and height. */
export function complexRightHandSide(operation: string, b: ComplexRightHandSide, rows: number): Answer {
  const parts = split<AnyRightHandSide>(b);
  const re = denseRightHandSide(operation, parts.re);
  const im = parts.im === undefined ? undefined : denseRightHandSide(operation, parts.im);
  rightHandColumns(operation, re, rows);
  if (im) rightHandColumns(operation, im, rows);
  return isMatrix(re) ? ComplexMatrix.from({ re, im: im as Matrix }) : ComplexVector.from({ re, im: im as Vector });
}

/** A matrix as it is, and a vector as one column. */
export function planesOf({ re, im }: Answer): Planes {
  const { data, offset, rows, cols, rowStride, colStride } = columnsOf(re);
  return { data, offset, rows, cols, rowStride, colStride, im: columnsOf(im) };
}

/** Where the answer to `b` goes: `out` once it has been checked, or else new zeros. */
export function answerFor(operation: string, b: Answer, rows: number, dtype: DType, out: unknown): Answer {
  const cols = isMatrix(b.re) ? b.re.cols : undefined;
  if (out === undefined) {
    return cols === undefined ? ComplexVector.zeros(rows, { dtype }) : ComplexMatrix.zeros(rows, cols, { dtype });
  }
  const { re, im } = (out ?? {}) as Answer;
  if (im === undefined) throw new InvalidValueError(operation, `expected a complex out, got ${describeValue(out)}`);
  for (const part of [re, im]) requireOut(operation, part, b.re, rows);
  return out as Answer;
}

/** A row-major copy of the block at `a`. */
export function storeComplex(ws: ComplexWorkspace, rows: number, cols: number, a: number, lda: number): ComplexMatrix {
  const result = ComplexMatrix.zeros(rows, cols, { dtype: ws.dtype });
  ws.store(a, lda, planesOf(result));
  return result;
}

/** A column-major copy of the block at `a`, which goes in and out of a workspace faster. */
export function storeColumns(ws: ComplexWorkspace, rows: number, cols: number, a: number, lda: number): ComplexMatrix {
  const result = ComplexMatrix.zeros(cols, rows, { dtype: ws.dtype }).transpose();
  ws.store(a, lda, planesOf(result));
  return result;
}

/** Allocates a block of leading dimension `leadingDimension(rows)`, and copies a matrix into it unchecked. */
export function loadComplex(ws: ComplexWorkspace, a: ComplexMatrix): number {
  return loadPacked(ws, planesOf(a));
}

/** Throws the usual error for an element that is not finite. */
export function requireFinite(operation: string, a: Answer): void {
  if (a.isFinite()) return;
  const planes = planesOf(a);
  const { rows, cols } = planes;
  withComplexWorkspace(a.dtype, rows * cols, (ws) => loadFinite(operation, ws, planes, ws.allocate(rows * cols), rows));
}
