// Views that cut a matrix into parts, or repeat a vector.

import { checkSize } from "../dense/checks.js";
import { toMatrix, toVector } from "../dense/coerce.js";
import type { Matrix } from "../dense/matrix.js";
import { matrixOver } from "../dense/matrix-storage.js";
import type { AnyMatrix, AnyVector } from "../dense/small-operands.js";
import { refuseOptions } from "../support/options.js";
import { type Quadrants, spansBetween } from "./cuts.js";

/**
 * Views of the rows above `at`, and of the rest.
 * @category Views
 */
export function splitRows<C extends number>(
  a: AnyMatrix<number, C>,
  at: number,
): [top: Matrix<number, C>, bottom: Matrix<number, C>] {
  refuseOptions("splitRows", arguments[2]);
  const [[top], [bottom]] = cut("splitRows", a, [at], []);
  return [top, bottom];
}

/**
 * Views of the columns left of `at`, and of the rest.
 * @category Views
 */
export function splitColumns<R extends number>(
  a: AnyMatrix<R, number>,
  at: number,
): [left: Matrix<R, number>, right: Matrix<R, number>] {
  refuseOptions("splitColumns", arguments[2]);
  const [[left, right]] = cut("splitColumns", a, [], [at]);
  return [left, right];
}

function cut(operation: string, a: AnyMatrix, rowCuts: readonly number[], columnCuts: readonly number[]): Matrix[][] {
  a = toMatrix(operation, a);
  const columnSpans = spansBetween(operation, columnCuts, a.cols);
  return spansBetween(operation, rowCuts, a.rows).map(([row, rows]) =>
    columnSpans.map(([col, cols]) => a.block(row, col, rows, cols)),
  );
}

/**
 * A grid of views, cut above each of `rowCuts` and left of each of `columnCuts`. Cuts must not descend.
 *
 * @example
 * ```ts
 * import { Matrix, partition } from "@orthant/linalg-core";
 *
 * const a = Matrix.zeros(4, 6);
 * const blocks = partition(a, [2], [1, 3]); // 2 by 3 blocks
 * blocks[1][2].fill(7); // rows 2 and 3, columns 3 to 5
 * ```
 * @category Views
 */
export function partition(a: AnyMatrix, rowCuts: readonly number[], columnCuts: readonly number[]): Matrix[][] {
  refuseOptions("partition", arguments[3]);
  return cut("partition", a, rowCuts, columnCuts);
}

/**
 * Four views, of which the bottom right begins at (`row`, `col`).
 * @category Views
 */
export function quadrants(a: AnyMatrix, row: number, col: number): Quadrants<Matrix> {
  refuseOptions("quadrants", arguments[3]);
  const [[topLeft, topRight], [bottomLeft, bottomRight]] = cut("quadrants", a, [row], [col]);
  return { topLeft, topRight, bottomLeft, bottomRight };
}

/**
 * A view with `v` as each of its `count` rows, for combining a vector with every row of a matrix.
 *
 * @example
 * ```ts
 * import { broadcastRows, Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 10], [3, 30]]);
 * const centered = a.sub(broadcastRows(a.mean({ per: "column" }), a.rows));
 * console.log(centered.toRows()); // [ [ -1, -10 ], [ 1, 10 ] ]
 * ```
 * @category Views
 */
export function broadcastRows<R extends number, C extends number>(v: AnyVector<C>, count: R): Matrix<R, C> {
  refuseOptions("broadcastRows", arguments[2]);
  v = toVector("broadcastRows", v);
  checkSize("broadcastRows", count);
  return matrixOver(v.data, v.offset, count, v.length, 0, v.stride);
}

/**
 * A view with `v` as each of its `count` columns.
 * @category Views
 */
export function broadcastColumns<R extends number, C extends number>(v: AnyVector<R>, count: C): Matrix<R, C> {
  refuseOptions("broadcastColumns", arguments[2]);
  v = toVector("broadcastColumns", v);
  checkSize("broadcastColumns", count);
  return matrixOver(v.data, v.offset, v.length, count, v.stride, 0);
}
