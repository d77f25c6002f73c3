import {
  type AnyMatrix,
  type AnyVector,
  type DType,
  InvalidValueError,
  Matrix,
  type OutOptions,
  ShapeError,
  type StridedMatrix,
  Vector,
} from "@orthant/linalg-core";
import { describeValue, toDense } from "@orthant/linalg-core/support";
import { callbackOptions, isMatrix, refuseComplex } from "./checks.js";

/**
 * One right-hand side as a `Vector`, or several as the columns of a `Matrix`.
 * @category Linear systems
 */
export type RightHandSide<Rows extends number = number> = Vector<Rows> | Matrix<Rows, number>;

/**
 * A {@link RightHandSide}, or a fixed-size vector or matrix in its place.
 * @category Linear systems
 */
export type AnyRightHandSide<Rows extends number = number> = AnyVector<Rows> | AnyMatrix<Rows, number>;

/**
 * The answer to a right-hand side: of the same kind, with `Rows` rows.
 * @category Linear systems
 */
export type Solution<B, Rows extends number = number> = B extends {
  "~shape"?(rows: never, cols: infer Cols extends number): void;
  cols: number;
}
  ? Matrix<Rows, Cols>
  : Vector<Rows>;

/** A matrix as it is, and a vector as one column that shares its storage. */
export function columnsOf(b: RightHandSide): StridedMatrix {
  if (isMatrix(b)) return b;
  return { data: b.data, offset: b.offset, rows: b.length, cols: 1, rowStride: b.stride, colStride: b.length };
}

function isDense(b: unknown): b is RightHandSide {
  return (
    isMatrix(b) || (typeof (b as Vector | undefined)?.stride === "number" && ArrayBuffer.isView((b as Vector).data))
  );
}

/** Checks a right-hand side's kind and height, and gives it as columns that share its storage. */
export function rightHandColumns(operation: string, b: Vector | Matrix, rows: number): StridedMatrix {
  if (!isDense(b)) {
    const hint = Array.isArray(b) ? "; Vector.from makes one" : "";
    throw new InvalidValueError(operation, `expected a Vector or a Matrix, got ${describeValue(b)}${hint}`);
  }
  const columns = columnsOf(b);
  if (columns.rows !== rows) {
    throw new ShapeError(operation, `expected a right-hand side with ${rows} rows, got ${columns.rows}`);
  }
  return columns;
}

/** A right-hand side as it is, and a fixed-size one as a copy of `dtype`. */
export function denseRightHandSide(operation: string, b: AnyRightHandSide, dtype?: DType): RightHandSide {
  refuseComplex(operation, b);
  const dense = toDense(operation, b, dtype);
  if (typeof dense.clone === "function") return dense;
  return "rowStride" in dense ? Matrix.fromStrided(dense) : Vector.fromStrided(dense);
}

/** Mixed operands are worked in float64. */
export function commonDType(first: DType, second: DType): DType {
  return first === second ? first : "float64";
}

export function outOption<X>(operation: string, options: OutOptions<X> | undefined): X | undefined {
  return options === undefined ? undefined : callbackOptions(operation, options, ["out"]).out;
}

/** Checks that `out` is of the kind and width of `b`, with `rows` rows. */
export function requireOut(operation: string, out: unknown, b: RightHandSide, rows: number): void {
  const sizeOf = (x: RightHandSide, height: number): string =>
    isMatrix(x) ? `${height}×${x.cols}` : `of length ${height}`;
  if (!isDense(out) || isMatrix(out) !== isMatrix(b)) {
    throw new InvalidValueError(
      operation,
      `expected out to be a ${isMatrix(b) ? "Matrix" : "Vector"}, got ${describeValue(out)}`,
    );
  }
  const [expected, got] = [sizeOf(b, rows), sizeOf(toDense(operation, out), columnsOf(out).rows)];
  if (expected !== got) throw new ShapeError(operation, `expected out to be ${expected}, got one ${got}`);
}

/** A checked right-hand side, the precision to solve in, and where the answer goes. */
export interface RightHandProblem {
  readonly columns: StridedMatrix;
  readonly dtype: DType;
  readonly answer: RightHandSide;
}

/** Prepares a solve with a `rows`×`unknowns` matrix of `matrixType`. The answer is `out`, or else new zeros. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function rightHandProblem(operation: string, input: AnyRightHandSide, rows: number, unknowns: number, matrixType: DType, out: unknown): RightHandProblem {
  const b = denseRightHandSide(operation, input, matrixType);
  const columns = rightHandColumns(operation, b, rows);
  const dtype = commonDType(matrixType, b.dtype);
  if (out !== undefined) requireOut(operation, out, b, unknowns);
  const answer = out ?? (isMatrix(b) ? Matrix.zeros(unknowns, b.cols, { dtype }) : Vector.zeros(unknowns, { dtype }));
  return { columns, dtype, answer: answer as RightHandSide };
}
