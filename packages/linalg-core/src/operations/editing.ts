// Rearranges the elements of a matrix.

import {
  checkIndex,
  checkList,
  checkMatrix,
  checkNumber,
  checkSize,
  dtypeAmong,
  refuseShape,
  shapeText,
} from "../dense/checks.js";
import { toDense, toMatrix, toVector } from "../dense/coerce.js";
import { copyElements, fillElements, hasTwoAxes, layout, packed, readOrder, transposed } from "../dense/layout.js";
import type { Matrix } from "../dense/matrix.js";
import { elementCount, matrixOver, rowMajor, zeroMatrix } from "../dense/matrix-storage.js";
import { checkDense } from "../dense/operands.js";
import type { AnyMatrix, AnyVector } from "../dense/small-operands.js";
import type { Axis, OrderOptions } from "../dense/types.js";
import { type Vector, vectorOver } from "../dense/vector.js";
import { readOptions, refuseOptions } from "../support/options.js";
import { indicesWhere, indicesWithout, type Retention } from "./cuts.js";

/** A matrix as it is, and a vector as one row or one column. */
function asMatrix(operation: string, part: AnyMatrix | AnyVector, axis: Axis): Matrix {
  const dense = toDense(operation, part);
  checkDense(operation, dense);
  return hasTwoAxes(dense) ? dense : axis === "row" ? dense.asRow() : dense.asColumn();
}

/** Joins parts so that their rows, or their columns, follow each other. */
function join(operation: string, parts: readonly (AnyMatrix | AnyVector)[], axis: Axis): Matrix {
  checkList(operation, parts);
  if (parts.length === 0) refuseShape(operation, "at least one part", "none");
  const turn = (a: Matrix): Matrix => (axis === "row" ? a : a.transpose());
  const blocks = Array.from(parts, (part) => turn(asMatrix(operation, part, axis)));
  const width = blocks[0].cols;
  const misfit = blocks.find((block) => block.cols !== width);
  if (misfit)
    refuseShape(operation, `${width} ${axis === "row" ? "columns" : "rows"} in every part`, shapeText(turn(misfit)));
  const height = blocks.reduce((sum, block) => sum + block.rows, 0);
  const dtype = dtypeAmong(parts);
  const result =
    axis === "row" ? zeroMatrix(operation, height, width, dtype) : zeroMatrix(operation, width, height, dtype);
  let at = 0;
  for (const block of blocks) {
    copyElements(block, turn(result).block(at, 0, block.rows, width));
    at += block.rows;
  }
  return result;
}

/**
 * A copy of the parts, one above the other. A vector is one row.
 *
 * @example
 * ```ts
 * import { Matrix, Vector, vstack } from "@orthant/linalg-core";
 *
 * console.log(vstack([Matrix.identity(2), Vector.from([5, 6])]).toRows()); // [ [ 1, 0 ], [ 0, 1 ], [ 5, 6 ] ]
 * ```
 * @category Editing
 */
export function vstack(parts: readonly (AnyMatrix | AnyVector)[]): Matrix {
  refuseOptions("vstack", arguments[1]);
  return join("vstack", parts, "row");
}

/**
 * A copy of the parts, side by side. A vector is one column.
 * @category Editing
 */
export function hstack(parts: readonly (AnyMatrix | AnyVector)[]): Matrix {
  refuseOptions("hstack", arguments[1]);
  return join("hstack", parts, "column");
}

/**
 * A copy of a grid of blocks, given row by row. It reverses `partition`.
 * @category Editing
 */
export function joinBlocks(grid: readonly (readonly AnyMatrix[])[]): Matrix {
  refuseOptions("joinBlocks", arguments[1]);
  checkList("joinBlocks", grid);
  return join(
    "joinBlocks",
    Array.from(grid, (row) => join("joinBlocks", row, "column")),
    "row",
  );
}

/**
 * A copy of the vectors, end to end.
 * @category Editing
 */
export function concatenate(parts: readonly AnyVector[]): Vector {
  refuseOptions("concatenate", arguments[1]);
  checkList("concatenate", parts);
  const dtype = dtypeAmong(parts);
  const columns = Array.from(parts, (part) => toVector("concatenate", part, dtype).asColumn());
  return vectorOver(join("concatenate", columns, "row").data);
}

/**
 * Options of {@link insertRows} and {@link insertColumns}.
 * @category Editing
 */
export interface InsertOptions {
  /** How many times to insert the content. 1 by default. */
  readonly count?: number;
}

function insert(
  operation: string,
  axis: Axis,
  a: AnyMatrix,
  at: number,
  content: AnyMatrix | AnyVector | number,
  options?: InsertOptions,
): Matrix {
  a = toMatrix(operation, a);
  const { count = 1 } = readOptions(operation, options, ["count"]);
  checkSize(operation, count);
  const turn = (b: Matrix): Matrix => (axis === "row" ? b : b.transpose());
  const source = turn(a);
  checkIndex(operation, "a position", at, source.rows + 1);
  const added =
    typeof content === "number"
      ? matrixOver(new Float64Array([content]), 0, 1, source.cols, 0, 0)
      : turn(asMatrix(operation, content, axis));
  if (added.cols !== source.cols) refuseShape(operation, `${axis}s of length ${source.cols}`, added.cols);
  const gap = count * added.rows;
  const result = zeroMatrix(
    operation,
    a.rows + (axis === "row" ? gap : 0),
    a.cols + (axis === "row" ? 0 : gap),
    a.dtype,
  );
  const target = turn(result);
  copyElements(source.slice({ end: at }), target.slice({ end: at }));
  for (let row = at; row < at + gap; row += added.rows)
    copyElements(added, target.block(row, 0, added.rows, added.cols));
  copyElements(source.slice({ start: at }), target.slice({ start: at + gap }));
  return result;
}

/**
 * A copy with new rows above row `at`: those of a matrix, a vector, or a row filled with a number.
 *
 * @example
 * ```ts
 * import { insertRows, Matrix } from "@orthant/linalg-core";
 *
 * console.log(insertRows(Matrix.identity(2), 1, 9).toRows()); // [ [ 1, 0 ], [ 9, 9 ], [ 0, 1 ] ]
 * ```
 * @category Editing
 */
export function insertRows<C extends number>(
  a: AnyMatrix<number, C>,
  at: number,
  content: AnyMatrix<number, NoInfer<C>> | AnyVector<NoInfer<C>> | number,
  options?: InsertOptions,
): Matrix<number, C> {
  return insert("insertRows", "row", a, at, content, options);
}

/**
 * A copy with new columns left of column `at`: those of a matrix, a vector, or a column filled with a number.
 * @category Editing
 */
export function insertColumns<R extends number>(
  a: AnyMatrix<R, number>,
  at: number,
  content: AnyMatrix<NoInfer<R>, number> | AnyVector<NoInfer<R>> | number,
  options?: InsertOptions,
): Matrix<R, number> {
  return insert("insertColumns", "column", a, at, content, options);
}

/**
 * A copy without the row, or rows, at `indices`.
 * @category Editing
 */
export function removeRows<C extends number>(
  a: AnyMatrix<number, C>,
  indices: number | Iterable<number>,
): Matrix<number, C> {
  refuseOptions("removeRows", arguments[2]);
  a = toMatrix("removeRows", a);
  return a.selectRows(indicesWithout("removeRows", "a row", a.rows, indices));
}

/**
 * A copy without the column, or columns, at `indices`.
 * @category Editing
 */
export function removeColumns<R extends number>(
  a: AnyMatrix<R, number>,
  indices: number | Iterable<number>,
): Matrix<R, number> {
  refuseOptions("removeColumns", arguments[2]);
  a = toMatrix("removeColumns", a);
  return a.selectColumns(indicesWithout("removeColumns", "a column", a.cols, indices));
}

/**
 * A copy of the rows and columns whose indices pass the tests.
 *
 * @example
 * ```ts
 * import { Matrix, retain } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 2], [NaN, 4], [5, 6]]);
 * console.log(retain(a, { rows: (i) => a.row(i).isFinite() }).toRows()); // [ [ 1, 2 ], [ 5, 6 ] ]
 * ```
 * @category Editing
 */
export function retain(a: AnyMatrix, keep: Retention): Matrix {
  refuseOptions("retain", arguments[2]);
  a = toMatrix("retain", a);
  const { rows, cols } = readOptions("retain", keep, ["rows", "cols"]);
  const kept = a.selectRows(indicesWhere("retain", a.rows, rows));
  return cols === undefined ? kept : kept.selectColumns(indicesWhere("retain", a.cols, cols));
}

/**
 * A copy of another size in which every element keeps its position. New elements are `fill`, 0 by default.
 * @category Editing
 */
export function resize<R extends number, C extends number>(
  a: AnyMatrix,
  rows: R,
  cols: C,
  options?: { readonly fill?: number },
): Matrix<R, C> {
  a = toMatrix("resize", a);
  const { fill = 0 } = readOptions("resize", options, ["fill"]);
  const result = zeroMatrix("resize", rows, cols, a.dtype);
  fillElements(result, checkNumber("resize", fill));
  const kept = a.block(0, 0, Math.min(rows, a.rows), Math.min(cols, a.cols));
  copyElements(kept, result.block(0, 0, kept.rows, kept.cols));
  return result;
}

/**
 * A copy of the same sequence of elements in another shape. They are read and written row by row, unless `order`
 * says otherwise.
 * @category Editing
 */
export function reshape<R extends number, C extends number>(
  a: AnyMatrix | AnyVector,
  rows: R,
  cols: C,
  options?: OrderOptions,
): Matrix<R, C> {
  const source = asMatrix("reshape", a, "row");
  if (elementCount("reshape", rows, cols) !== source.rows * source.cols) {
    refuseShape("reshape", `a shape of ${source.rows * source.cols} elements`, `${rows}×${cols}`);
  }
  if (readOrder("reshape", options) === "row") return rowMajor(packed("reshape", source).data, rows, cols);
  const { data } = packed("reshape", transposed(source));
  return rowMajor(packed("reshape", layout(data, 0, rows, cols, 1, rows)).data, rows, cols);
}

/**
 * Exchanges the elements at two positions, and returns `a`.
 * @category Editing
 */
export function swapElementsInPlace<M extends Matrix>(
  a: M,
  first: readonly [row: number, col: number],
  second: readonly [row: number, col: number],
): M {
  checkMatrix("swapElementsInPlace", a);
  for (const position of [first, second]) {
    checkIndex("swapElementsInPlace", "a row", position?.[0], a.rows);
    checkIndex("swapElementsInPlace", "a column", position[1], a.cols);
  }
  const kept = a.get(...first);
  return a.set(first[0], first[1], a.get(...second)).set(second[0], second[1], kept);
}
