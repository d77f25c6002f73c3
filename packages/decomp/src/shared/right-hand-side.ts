import { type DType, InvalidValueError, Matrix, ShapeError, type StridedMatrix, Vector } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { describeValue } from "@orthant/linalg-core/support";
import { isMatrix } from "./checks.js";

/**
 * One right-hand side as a `Vector`, or several as the columns of a `Matrix`.
 * @category Linear systems
 */
export type RightHandSide<Rows extends number = number> = Vector<Rows> | Matrix<Rows, number>;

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

function asColumn({ data, offset, length, stride }: Vector): StridedMatrix {
  return { data, offset, rows: length, cols: 1, rowStride: stride, colStride: length };
}

/** Checks a right-hand side's kind and height, and gives it as columns that share its storage. */
export function rightHandColumns(operation: string, b: Vector | Matrix, rows: number): StridedMatrix {
  const isVector = typeof (b as Vector | undefined)?.stride === "number" && ArrayBuffer.isView(b.data);
  if (!isVector && !isMatrix(b)) {
    const hint = Array.isArray(b) ? "; Vector.from makes one" : "";
    throw new InvalidValueError(operation, `expected a Vector or a Matrix, got ${describeValue(b)}${hint}`);
  }
  const columns = isMatrix(b) ? b : asColumn(b);
  if (columns.rows !== rows) {
    throw new ShapeError(operation, `expected a right-hand side with ${rows} rows, got ${columns.rows}`);
  }
  return columns;
}

/** Mixed operands are worked in float64. */
export function commonDType(first: DType, second: DType): DType {
  return first === second ? first : "float64";
}

/** Copies the block at `x` into a new value of the same kind as `b`, with `rows` rows. */
export function storeSolution<B extends Vector | Matrix, Rows extends number = number>(
  workspace: Workspace,
  b: B,
  rows: number,
  x: number,
  ldx: number,
): Solution<B, Rows> {
  const options = { dtype: workspace.dtype };
  const result = isMatrix(b) ? Matrix.zeros(rows, b.cols, options) : Vector.zeros(rows, options);
  workspace.store(x, ldx, isMatrix(result) ? result : asColumn(result));
  return result as Solution<B, Rows>;
}
