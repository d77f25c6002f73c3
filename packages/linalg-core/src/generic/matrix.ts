import {
  checkFunction,
  checkIndex,
  checkInteger,
  checkLength,
  checkList,
  refuseShape,
  refuseValue,
  shapeText,
} from "../dense/checks.js";
import { decodeSize, listOf } from "../dense/elements.js";
import { type FormatOptions, formatRows } from "../dense/format.js";
import { checkSpan, readOrder, resolveRange } from "../dense/layout.js";
import type { IndexRange, OrderOptions, OutOptions } from "../dense/types.js";
import { ParseError } from "../errors.js";
import { indicesWhere, indicesWithout, type Quadrants, type Retention, spansBetween } from "../operations/cuts.js";
import type { Permutation } from "../permutation.js";
import { describeValue } from "../support/describe.js";
import { type JsonForm, openJsonForm } from "../support/json.js";
import { readOptions } from "../support/options.js";
import { Printable } from "../support/printable.js";
import { checkCount, checkGeneric, copiedToOut, orderOf } from "./checks.js";
import { decodeElement, encodeElement } from "./json.js";

/**
 * The stored form of a {@link GenericMatrix}, with its elements row by row.
 * @category Matrices
 */
export interface GenericMatrixJson extends JsonForm<"GenericMatrix"> {
  readonly rows: number;
  readonly cols: number;
  readonly data: readonly unknown[];
}

/**
 * A matrix of any element type, with the views and edits of a numeric `Matrix`. Rows, columns and diagonals are
 * matrices too. Copies are shallow. For arithmetic, see {@link matricesOver}.
 *
 * @example
 * ```ts
 * import { GenericMatrix } from "@orthant/linalg-core/generic";
 *
 * const board = GenericMatrix.filled(3, 3, ".");
 * board.diagonal().fill("x");
 * console.log(board.map((cell) => cell === "x").row(1).toArray()); // [ false, true, false ]
 * ```
 * @category Matrices
 */
export class GenericMatrix<T> extends Printable {
  /** The storage, which views share: element (i, j) is `data[offset + i * rowStride + j * colStride]`. */
  readonly data: T[];
  readonly offset: number;
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;

  private constructor(data: T[], offset: number, rows: number, cols: number, down: number, across: number) {
    super();
    if (across === undefined)
      refuseValue("new GenericMatrix", "a factory such as GenericMatrix.fromRows to be used", data);
    this.data = data;
    this.offset = offset;
    this.rows = rows;
    this.cols = cols;
    this.rowStride = down;
    this.colStride = across;
  }

  /** The matrix whose element (i, j) is `f(i, j)`, called row by row. */
  static fromFunction<T>(rows: number, cols: number, f: (row: number, col: number) => T): GenericMatrix<T> {
    checkCount("GenericMatrix.fromFunction", rows, cols);
    checkFunction("GenericMatrix.fromFunction", f);
    const data: T[] = [];
    for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) data.push(f(i, j));
    return new GenericMatrix(data, 0, rows, cols, cols, 1);
  }

  /** A copy of a list of rows. */
  static fromRows<T>(rows: Iterable<readonly T[] | Iterable<T>>): GenericMatrix<T> {
    return fromLines("GenericMatrix.fromRows", "row", rows);
  }

  /** A copy of a list of columns. */
  static fromColumns<T>(columns: Iterable<readonly T[] | Iterable<T>>): GenericMatrix<T> {
    return fromLines("GenericMatrix.fromColumns", "column", columns).transpose().clone();
  }

  /** A view of a plain array. */
  static fromArray<T>(data: T[], rows: number, cols: number, options?: OrderOptions): GenericMatrix<T> {
    const operation = "GenericMatrix.fromArray";
    if (!Array.isArray(data)) refuseValue(operation, "a plain array", data);
    checkCount(operation, rows, cols);
    checkLength(operation, data, rows * cols);
    const [down, across] = readOrder(operation, options) === "row" ? [cols, 1] : [1, rows];
    return new GenericMatrix(data, 0, rows, cols, down, across);
  }

  /** The square matrix with `values` on its diagonal, and `rest` elsewhere. */
  static fromDiagonal<T>(values: Iterable<T>, rest: T): GenericMatrix<T> {
    const list = listOf("GenericMatrix.fromDiagonal", values);
    return GenericMatrix.fromFunction(list.length, list.length, (i, j) => (i === j ? list[i] : rest));
  }

  /** Every element the same `value`. */
  static filled<T>(rows: number, cols: number, value: T): GenericMatrix<T> {
    return GenericMatrix.fromFunction(rows, cols, () => value);
  }

  /** A copy of the parts, one above the other. */
  static vstack<T>(parts: readonly GenericMatrix<T>[]): GenericMatrix<T> {
    return stack("GenericMatrix.vstack", parts, "row");
  }

  /** A copy of the parts, side by side. */
  static hstack<T>(parts: readonly GenericMatrix<T>[]): GenericMatrix<T> {
    return stack("GenericMatrix.hstack", parts, "column");
  }

  /**
   * Reverses {@link toJSON}. Primitives, `Rational` and `Complex` come back as they were; any other object comes back
   * as its own JSON, or as what `revive` makes of that. The element type is taken on trust.
   */
  static fromJSON<T = unknown>(json: unknown, options?: { readonly revive?: (json: unknown) => T }): GenericMatrix<T> {
    const operation = "GenericMatrix.fromJSON";
    const { revive = (value: unknown) => value } = readOptions(operation, options, ["revive"]);
    checkFunction(operation, revive);
    const form = openJsonForm(json, "GenericMatrix");
    const [rows, cols] = [form.rows, form.cols].map((size) => decodeSize(operation, size));
    if (!Array.isArray(form.data) || form.data.length !== rows * cols) {
      throw new ParseError(operation, `expected ${rows * cols} elements, got ${describeValue(form.data)}`);
    }
    return GenericMatrix.fromArray(
      form.data.map((element) => decodeElement(element, revive) as T),
      rows,
      cols,
    );
  }

  /** The element in row `row` and column `col`. */
  get(row: number, col: number): T {
    return this.data[indexOf("get", this, row, col)];
  }

  /** As {@link get}, but `undefined` outside the matrix. */
  tryGet(row: number, col: number): T | undefined {
    return row >= 0 && row < this.rows && col >= 0 && col < this.cols ? this.get(row, col) : undefined;
  }

  /** The only element of a 1×1 matrix. */
  item(): T {
    checkGeneric("item", this, 1, 1);
    return this.get(0, 0);
  }

  /** Sets the element in row `row` and column `col`. */
  set(row: number, col: number, value: T): this {
    this.data[indexOf("set", this, row, col)] = value;
    return this;
  }

  /** Sets every element to `value`. */
  fill(value: T): this {
    return this.mapInPlace(() => value);
  }

  /** Sets the elements to those of `source`, which may overlap this. */
  copyFrom(source: GenericMatrix<T>): this {
    checkGeneric("copyFrom", source, this.rows, this.cols);
    const apart = source.data === this.data ? source.clone() : source;
    return this.mapInPlace((_, i, j) => apart.get(i, j));
  }

  /** A row-major copy with storage of its own. */
  clone(): GenericMatrix<T> {
    return this.map((value) => value);
  }

  /** A view with rows and columns exchanged. */
  transpose(): GenericMatrix<T> {
    return new GenericMatrix(this.data, this.offset, this.cols, this.rows, this.colStride, this.rowStride);
  }

  /** A view of the `rows`×`cols` block whose first element is (`row`, `col`). */
  block(row: number, col: number, rows: number, cols: number): GenericMatrix<T> {
    checkSpan("block", "rows", row, rows, this.rows);
    checkSpan("block", "columns", col, cols, this.cols);
    return this.slice({ start: row, end: row + rows }, { start: col, end: col + cols });
  }

  /** A view of a range of rows and a range of columns. `{}` or `undefined` stands for all. */
  slice(rows?: IndexRange, cols?: IndexRange): GenericMatrix<T> {
    const [row, rowCount, down] = resolveRange("slice", rows, this.rows);
    const [col, colCount, across] = resolveRange("slice", cols, this.cols);
    const start = this.offset + row * this.rowStride + col * this.colStride;
    return new GenericMatrix(this.data, start, rowCount, colCount, down * this.rowStride, across * this.colStride);
  }

  /** A 1×n view of one row. */
  row(index: number): GenericMatrix<T> {
    checkIndex("row", "a row", index, this.rows);
    return this.block(index, 0, 1, this.cols);
  }

  /** An n×1 view of one column. */
  column(index: number): GenericMatrix<T> {
    checkIndex("column", "a column", index, this.cols);
    return this.block(0, index, this.rows, 1);
  }

  /** An n×1 view of the diagonal, or of the one `shift` places above it (below, if negative). */
  diagonal(shift = 0): GenericMatrix<T> {
    checkInteger("diagonal", "shift", shift);
    const [row, col] = [Math.max(0, -shift), Math.max(0, shift)];
    const length = Math.max(0, Math.min(this.rows - row, this.cols - col));
    const start = this.offset + row * this.rowStride + col * this.colStride;
    return new GenericMatrix(this.data, start, length, 1, this.rowStride + this.colStride, 1);
  }

  /** A grid of views, cut above each of `rowCuts` and left of each of `columnCuts`. Cuts must not descend. */
  partition(rowCuts: readonly number[], columnCuts: readonly number[]): GenericMatrix<T>[][] {
    const columnSpans = spansBetween("partition", columnCuts, this.cols);
    return spansBetween("partition", rowCuts, this.rows).map(([row, rows]) =>
      columnSpans.map(([col, cols]) => this.block(row, col, rows, cols)),
    );
  }

  /** Four views, of which the bottom right begins at (`row`, `col`). */
  quadrants(row: number, col: number): Quadrants<GenericMatrix<T>> {
    const [[topLeft, topRight], [bottomLeft, bottomRight]] = this.partition([row], [col]);
    return { topLeft, topRight, bottomLeft, bottomRight };
  }

  /** A copy of the rows at `indices`, which may repeat. */
  selectRows(indices: Iterable<number>): GenericMatrix<T> {
    const list = Array.from(listOf("selectRows", indices));
    for (const index of list) checkIndex("selectRows", "a row", index, this.rows);
    return GenericMatrix.fromFunction(list.length, this.cols, (i, j) => this.get(list[i], j));
  }

  /** A copy of the columns at `indices`, which may repeat. */
  selectColumns(indices: Iterable<number>): GenericMatrix<T> {
    const list = Array.from(listOf("selectColumns", indices));
    for (const index of list) checkIndex("selectColumns", "a column", index, this.cols);
    return GenericMatrix.fromFunction(this.rows, list.length, (i, j) => this.get(i, list[j]));
  }

  /** P A, as `p.permuteRows` gives of a numeric matrix. A copy, unless `out` is given, which may be this. */
  permuteRows(p: Permutation, options?: OutOptions<GenericMatrix<T>>): GenericMatrix<T> {
    return copiedToOut("permuteRows", this.selectRows(orderOf("permuteRows", p, this.rows)), options);
  }

  /** A Pᵀ, as `p.permuteColumns` gives of a numeric matrix. A copy, unless `out` is given, which may be this. */
  permuteColumns(p: Permutation, options?: OutOptions<GenericMatrix<T>>): GenericMatrix<T> {
    return copiedToOut("permuteColumns", this.selectColumns(orderOf("permuteColumns", p, this.cols)), options);
  }

  /** A copy of the rows and columns whose indices pass the tests. */
  retain(keep: Retention): GenericMatrix<T> {
    const { rows, cols } = readOptions("retain", keep, ["rows", "cols"]);
    return this.selectRows(indicesWhere("retain", this.rows, rows)).selectColumns(
      indicesWhere("retain", this.cols, cols),
    );
  }

  /** A copy without the row, or rows, at `indices`. */
  removeRows(indices: number | Iterable<number>): GenericMatrix<T> {
    return this.selectRows(indicesWithout("removeRows", "a row", this.rows, indices));
  }

  /** A copy without the column, or columns, at `indices`. */
  removeColumns(indices: number | Iterable<number>): GenericMatrix<T> {
    return this.selectColumns(indicesWithout("removeColumns", "a column", this.cols, indices));
  }

  /** A copy with the rows of `content` above row `at`. */
  insertRows(at: number, content: GenericMatrix<T>): GenericMatrix<T> {
    checkIndex("insertRows", "a position", at, this.rows + 1);
    return stack("insertRows", [this.slice({ end: at }), content, this.slice({ start: at })], "row");
  }

  /** A copy with the columns of `content` left of column `at`. */
  insertColumns(at: number, content: GenericMatrix<T>): GenericMatrix<T> {
    checkIndex("insertColumns", "a position", at, this.cols + 1);
    return stack("insertColumns", [this.slice({}, { end: at }), content, this.slice({}, { start: at })], "column");
  }

  /** A copy of another size in which every element keeps its position. New elements are `fill`. */
  resize(rows: number, cols: number, fill: T): GenericMatrix<T> {
    checkCount("resize", rows, cols);
    return GenericMatrix.fromFunction(rows, cols, (i, j) => (i < this.rows && j < this.cols ? this.get(i, j) : fill));
  }

  /** Exchanges two rows. */
  swapRowsInPlace(i: number, j: number): this {
    exchange(this.row(i), this.row(j));
    return this;
  }

  /** Exchanges two columns. */
  swapColumnsInPlace(i: number, j: number): this {
    exchange(this.column(i), this.column(j));
    return this;
  }

  /** `f` of each element, which may be of another type. */
  map<U>(f: (value: T, row: number, col: number) => U): GenericMatrix<U> {
    checkFunction("map", f);
    return GenericMatrix.fromFunction(this.rows, this.cols, (i, j) => f(this.get(i, j), i, j));
  }

  /** {@link map}, into this. */
  mapInPlace(f: (value: T, row: number, col: number) => T): this {
    checkFunction("mapInPlace", f);
    for (let i = 0; i < this.rows; i++) for (let j = 0; j < this.cols; j++) this.set(i, j, f(this.get(i, j), i, j));
    return this;
  }

  /** `f` of each pair of corresponding elements. */
  zip<U, V>(other: GenericMatrix<U>, f: (a: T, b: U, row: number, col: number) => V): GenericMatrix<V> {
    checkGeneric("zip", other, this.rows, this.cols);
    checkFunction("zip", f);
    return this.map((value, i, j) => f(value, other.get(i, j), i, j));
  }

  /** The elements, row by row unless `order` says otherwise. */
  *values(options?: OrderOptions): IterableIterator<T> {
    for (const [, , value] of this.entries(options)) yield value;
  }

  /** Each element with its position, row by row unless `order` says otherwise. */
  *entries(options?: OrderOptions): IterableIterator<[row: number, col: number, value: T]> {
    const byRow = readOrder("entries", options) === "row";
    const a = byRow ? this : this.transpose();
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j < a.cols; j++) yield byRow ? [i, j, a.get(i, j)] : [j, i, a.get(i, j)];
    }
  }

  /** A view of each row in turn. */
  *eachRow(): IterableIterator<GenericMatrix<T>> {
    for (let i = 0; i < this.rows; i++) yield this.row(i);
  }

  /** A view of each column in turn. */
  *eachColumn(): IterableIterator<GenericMatrix<T>> {
    for (let j = 0; j < this.cols; j++) yield this.column(j);
  }

  /** Whether the shapes are the same, and the elements `===` or else the same by the given test. */
  equals(other: GenericMatrix<T>, areSame: (a: T, b: T) => boolean = (a, b) => a === b): boolean {
    checkFunction("equals", areSame);
    if (!Array.isArray(other?.data) || other.rows !== this.rows || other.cols !== this.cols) return false;
    for (const [i, j, value] of this.entries()) if (!areSame(value, other.get(i, j))) return false;
    return true;
  }

  /** A copy as an array of rows. */
  toRows(): T[][] {
    return Array.from(this.eachRow(), (row) => row.toArray());
  }

  /** A copy as a flat array, row by row unless `order` says otherwise. */
  toArray(options?: OrderOptions): T[] {
    return (readOrder("toArray", options) === "row" ? this : this.transpose()).clone().data;
  }

  /** A form that survives `JSON.stringify`, bigints and non-finite numbers included. */
  toJSON(): GenericMatrixJson {
    return { type: "GenericMatrix", version: 1, rows: this.rows, cols: this.cols, data: this.map(encodeElement).data };
  }

  /** The shape and aligned rows, with the middle of a large matrix left out. */
  override toString(options?: FormatOptions): string {
    const shown = (value: T): unknown => (typeof value === "string" ? JSON.stringify(value) : value);
    const lines = formatRows(this.cols > 0 ? this.rows : 0, this.cols, (i, j) => shown(this.get(i, j)), options);
    return [`GenericMatrix ${shapeText(this)}`, ...lines].join("\n");
  }
}

function indexOf<T>(operation: string, a: GenericMatrix<T>, row: number, col: number): number {
  checkIndex(operation, "a row", row, a.rows);
  checkIndex(operation, "a column", col, a.cols);
  return a.offset + row * a.rowStride + col * a.colStride;
}

function exchange<T>(a: GenericMatrix<T>, b: GenericMatrix<T>): void {
  const kept = a.clone();
  a.copyFrom(b);
  b.copyFrom(kept);
}

function fromLines<T>(operation: string, what: string, source: Iterable<Iterable<T>>): GenericMatrix<T> {
  const lines = Array.from(listOf(operation, source), (line) => listOf(operation, line));
  const length = lines[0]?.length ?? 0;
  lines.forEach((line, i) => {
    if (line.length !== length)
      refuseShape(operation, `${length} elements in ${what} ${i}, as in ${what} 0`, line.length);
  });
  return GenericMatrix.fromFunction(lines.length, length, (i, j) => lines[i][j]);
}

function stack<T>(operation: string, parts: readonly GenericMatrix<T>[], axis: "row" | "column"): GenericMatrix<T> {
  checkList(operation, parts);
  if (parts.length === 0) refuseShape(operation, "at least one part", "none");
  for (const part of parts) {
    checkGeneric(
      operation,
      part,
      axis === "row" ? part?.rows : parts[0]?.rows,
      axis === "row" ? parts[0]?.cols : part?.cols,
    );
  }
  const lines = parts.flatMap((part) => (axis === "row" ? part : part.transpose()).toRows());
  if (axis === "row") return GenericMatrix.fromFunction(lines.length, parts[0].cols, (i, j) => lines[i][j]);
  return GenericMatrix.fromFunction(parts[0].rows, lines.length, (i, j) => lines[j][i]);
}
