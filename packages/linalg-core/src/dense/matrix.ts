import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { encodeNumbers, type JsonForm, type JsonNumber, openJsonForm } from "../support/json.js";
import { refuseOptions } from "../support/options.js";
import { extreme, linesOf, type PerOptions, rowMeans, rowOf, rowSums, whereExtreme, withDType } from "./by-axis.js";
import {
  checkDType,
  checkFunction,
  checkIndex,
  checkInteger,
  checkLength,
  checkList,
  checkNumber,
  checkShape,
  checkSquare,
  dtypeAmong,
  readDType,
  refuseValue,
  shapeText,
} from "./checks.js";
import { toMatrix } from "./coerce.js";
import { type LengthOf, type NumberList, numbersOf, packLines } from "./construct.js";
import { DenseArray } from "./dense-array.js";
import { decodeElements, decodeSize, listOf, randomElements, storeNumbers, toNumbers } from "./elements.js";
import { type FormatOptions, formatRows } from "./format.js";
import { checkLayout, checkSpan, dtypeOf, readOrder, resolveRange, transposed } from "./layout.js";
import { gatherRows, swapRows } from "./lines.js";
import { elementCount, indexOf, rowMajor, zeroMatrix } from "./matrix-storage.js";
import { elementwise, operandLayout, readOut } from "./operands.js";
import { product } from "./product.js";
import { meanOf, sumOf } from "./reductions.js";
import type { AnyMatrix, AnyVector, FixedMatrix, FixedVector } from "./small-operands.js";
import type { Axis, DTypeOptions, IndexRange, OrderOptions, OutOptions, RandomOptions } from "./types.js";
import { Vector, vectorOver } from "./vector.js";

/**
 * The stored form of a {@link Matrix}, with its elements row by row.
 * @category Matrices and vectors
 */
export interface MatrixJson extends JsonForm<"Matrix"> {
  readonly dtype: DType;
  readonly rows: number;
  readonly cols: number;
  readonly data: readonly JsonNumber[];
}

/**
 * A matrix of float64 or float32 numbers: a typed array and the strides that lead through it. Sizes written in the
 * source are part of the type; one known only at run time is `number`, fits everywhere, and is checked then.
 *
 * @example
 * ```ts
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 2, 3], [4, 5, 6]]); // Matrix<2, 3>
 * console.log(a.matmul(a.transpose()).toRows()); // [ [ 14, 32 ], [ 32, 77 ] ]
 * a.column(0).fill(0); // a view writes through
 * ```
 * @category Matrices and vectors
 */
export class Matrix<R extends number = number, C extends number = number> extends DenseArray<
  Matrix<R, C>,
  FixedMatrix<R, C>
> {
  readonly data: FloatArray;
  readonly offset: number;
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** The distance in `data` from one row to the next. */
  readonly rowStride: number;
  /** The distance in `data` from one column to the next. */
  readonly colStride: number;
  readonly dtype: DType;

  /** Exists only in types. As a method's parameters, sizes compare both ways: `number` fits 2, but 3 does not. */
  "~shape"?(rows: R, cols: C): void;

  private constructor(data: FloatArray, offset: number, rows: number, cols: number, down: number, across: number) {
    super();
    if (across === undefined || !data) refuseValue("new Matrix", "a factory such as Matrix.fromRows to be used", data);
    this.data = data;
    this.offset = offset;
    this.rows = rows;
    this.cols = cols;
    this.rowStride = down;
    this.colStride = across;
    this.dtype = dtypeOf(data);
  }

  /** A copy of a `Matrix`, or of a `Matrix2`, `Matrix3` or `Matrix4`. */
  static from<R extends number, C extends number>(source: AnyMatrix<R, C>, options?: DTypeOptions): Matrix<R, C> {
    return Matrix.fromStrided(toMatrix("Matrix.from", source)).clone(options);
  }

  /** A copy of a list of rows. */
  static fromRows<const T extends readonly (NumberList | FixedVector)[]>(
    rows: T,
    options?: DTypeOptions,
  ): Matrix<T["length"], T extends readonly [] ? 0 : LengthOf<T[number]>> {
    return rowMajor(...packLines("Matrix.fromRows", rows, "row", options));
  }

  /** A copy of a list of columns. */
  static fromColumns<const T extends readonly (NumberList | FixedVector)[]>(
    columns: T,
    options?: DTypeOptions,
  ): Matrix<T extends readonly [] ? 0 : LengthOf<T[number]>, T["length"]> {
    return rowMajor(...packLines("Matrix.fromColumns", columns, "column", options));
  }

  /** A view of a whole `Float64Array` or `Float32Array`. Any other array is copied as float64. */
  static fromArray<R extends number, C extends number>(
    data: ArrayLike<number>,
    rows: R,
    cols: C,
    options?: OrderOptions,
  ): Matrix<R, C> {
    const operation = "Matrix.fromArray";
    checkList(operation, data);
    checkLength(operation, data, elementCount(operation, rows, cols));
    const storage = Vector.fromArray(data).data;
    if (readOrder(operation, options) === "row") return rowMajor(storage, rows, cols);
    return new Matrix(storage, 0, rows, cols, 1, rows);
  }

  /** A view of a typed array through any offset and strides, which may be negative or zero. */
  static fromStrided(source: StridedMatrix): Matrix {
    refuseOptions("Matrix.fromStrided", arguments[1]);
    checkLayout("Matrix.fromStrided", source ?? {});
    checkDType("Matrix.fromStrided", (source as Matrix).dtype);
    return new Matrix(source.data, source.offset, source.rows, source.cols, source.rowStride, source.colStride);
  }

  /** The matrix whose element (i, j) is `f(i, j)`, called row by row. */
  static fromFunction<R extends number, C extends number>(
    rows: R,
    cols: C,
    f: (row: number, col: number) => number,
    options?: DTypeOptions,
  ): Matrix<R, C> {
    const operation = "Matrix.fromFunction";
    checkFunction(operation, f);
    const result = zeroMatrix(operation, rows, cols, readDType(operation, options));
    for (let i = 0, p = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) result.data[p++] = checkNumber(operation, f(i, j));
    }
    return result;
  }

  /** The square matrix with `values` on its diagonal. */
  static fromDiagonal<N extends number = number>(
    values: AnyVector<N> | (NumberList & { readonly length: N }),
    options?: DTypeOptions,
  ): Matrix<N, N> {
    const operation = "Matrix.fromDiagonal";
    const list = numbersOf(operation, values);
    const dtype = readDType(operation, options, dtypeAmong([values]));
    const result = zeroMatrix(operation, list.length, list.length, dtype);
    storeNumbers(operation, list, result.data, 0, list.length + 1);
    return result;
  }

  /** All zeros. */
  static zeros<R extends number, C extends number>(rows: R, cols: C, options?: DTypeOptions): Matrix<R, C> {
    return zeroMatrix("Matrix.zeros", rows, cols, readDType("Matrix.zeros", options));
  }

  /** All ones. */
  static ones<R extends number, C extends number>(rows: R, cols: C, options?: DTypeOptions): Matrix<R, C> {
    return Matrix.filled(rows, cols, 1, options);
  }

  /** Every element equal to `value`. */
  static filled<R extends number, C extends number>(
    rows: R,
    cols: C,
    value: number,
    options?: DTypeOptions,
  ): Matrix<R, C> {
    const result = zeroMatrix("Matrix.filled", rows, cols, readDType("Matrix.filled", options));
    result.data.fill(checkNumber("Matrix.filled", value));
    return result;
  }

  /** Ones on the diagonal and zeros elsewhere. Square unless `cols` is given. */
  static identity<N extends number>(size: N, options?: DTypeOptions): Matrix<N, N>;
  static identity<R extends number, C extends number>(rows: R, cols: C, options?: DTypeOptions): Matrix<R, C>;
  static identity(rows: number, second?: number | DTypeOptions, third?: DTypeOptions): Matrix {
    const cols = typeof second === "number" ? second : rows;
    const dtype = readDType("Matrix.identity", typeof second === "number" ? third : second);
    const result = zeroMatrix("Matrix.identity", rows, cols, dtype);
    for (let i = 0; i < rows && i < cols; i++) result.data[i * cols + i] = 1;
    return result;
  }

  /** Seeded random elements. */
  static random<R extends number, C extends number>(rows: R, cols: C, options: RandomOptions): Matrix<R, C> {
    return rowMajor(randomElements("Matrix.random", elementCount("Matrix.random", rows, cols), options), rows, cols);
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): Matrix {
    const form = openJsonForm(json, "Matrix");
    const [rows, cols] = [form.rows, form.cols].map((size) => decodeSize("Matrix.fromJSON", size));
    return rowMajor(decodeElements("Matrix.fromJSON", form, rows * cols), rows, cols);
  }

  /** The element in row `row` and column `col`. */
  get(row: number, col: number): number {
    return this.data[indexOf("get", this, row, col)];
  }

  /** As {@link get}, but `undefined` outside the matrix. */
  tryGet(row: number, col: number): number | undefined {
    checkNumber("tryGet", row);
    checkNumber("tryGet", col);
    return row >= 0 && row < this.rows && col >= 0 && col < this.cols ? this.get(row, col) : undefined;
  }

  /** The only element of a 1×1 matrix. */
  item(): number {
    checkShape("item", this, 1, 1);
    return this.data[this.offset];
  }

  /** Sets the element in row `row` and column `col`. */
  set(row: number, col: number, value: number): this {
    this.data[indexOf("set", this, row, col)] = checkNumber("set", value);
    return this;
  }

  /** A view with rows and columns exchanged. */
  transpose(): Matrix<C, R> {
    refuseOptions("transpose", arguments[0]);
    return new Matrix(this.data, this.offset, this.cols, this.rows, this.colStride, this.rowStride);
  }

  /** A view of one row. */
  row(index: number): Vector<C> {
    checkIndex("row", "a row", index, this.rows);
    return vectorOver(this.data, this.offset + index * this.rowStride, this.cols, this.colStride);
  }

  /** A view of one column. */
  column(index: number): Vector<R> {
    checkIndex("column", "a column", index, this.cols);
    return vectorOver(this.data, this.offset + index * this.colStride, this.rows, this.rowStride);
  }

  /** A view of the diagonal, or of the one `shift` places above it (below, if negative). Empty past the corners. */
  diagonal(shift = 0): Vector {
    checkInteger("diagonal", "shift", shift);
    const row = Math.max(0, -shift);
    const col = Math.max(0, shift);
    const length = Math.max(0, Math.min(this.rows - row, this.cols - col));
    const start = this.offset + row * this.rowStride + col * this.colStride;
    return vectorOver(this.data, start, length, this.rowStride + this.colStride);
  }

  /** A view of the `rows`×`cols` block whose first element is (`row`, `col`). */
  block<P extends number, Q extends number>(row: number, col: number, rows: P, cols: Q): Matrix<P, Q> {
    checkSpan("block", "rows", row, rows, this.rows);
    checkSpan("block", "columns", col, cols, this.cols);
    const start = this.offset + row * this.rowStride + col * this.colStride;
    return new Matrix(this.data, start, rows, cols, this.rowStride, this.colStride);
  }

  /** A view of a range of rows and a range of columns. `{}` or `undefined` stands for all. */
  slice(rows?: IndexRange, cols?: IndexRange): Matrix {
    const [row, rowCount, down] = resolveRange("slice", rows, this.rows);
    const [col, colCount, across] = resolveRange("slice", cols, this.cols);
    const start = this.offset + row * this.rowStride + col * this.colStride;
    return new Matrix(this.data, start, rowCount, colCount, (down * this.rowStride) | 0, (across * this.colStride) | 0);
  }

  /** A copy of the rows at `indices`, which may repeat. */
  selectRows(indices: Iterable<number>): Matrix<number, C> {
    refuseOptions("selectRows", arguments[1]);
    const list = listOf("selectRows", indices);
    const result = zeroMatrix("selectRows", list.length, this.cols, this.dtype);
    gatherRows("selectRows", "a row", this, list, result);
    return result;
  }

  /** A copy of the columns at `indices`, which may repeat. */
  selectColumns(indices: Iterable<number>): Matrix<R, number> {
    refuseOptions("selectColumns", arguments[1]);
    const list = listOf("selectColumns", indices);
    const result = zeroMatrix("selectColumns", this.rows, list.length, this.dtype);
    gatherRows("selectColumns", "a column", this.transpose(), list, result.transpose());
    return result;
  }

  /** Exchanges two rows. */
  swapRowsInPlace(i: number, j: number): this {
    swapRows("swapRowsInPlace", "a row", this, i, j);
    return this;
  }

  /** Exchanges two columns. */
  swapColumnsInPlace(i: number, j: number): this {
    swapRows("swapColumnsInPlace", "a column", this.transpose(), i, j);
    return this;
  }

  /** The matrix product with a matrix, or with a vector taken as a column. */
  matmul<P extends number>(other: AnyMatrix<C, P>, options?: OutOptions<Matrix<R, NoInfer<P>>>): Matrix<R, P>;
  matmul(other: AnyVector<C>, options?: OutOptions<Vector<R>>): Vector<R>;
  // Where nothing fits, the compiler quotes the last signature, and this one shows the size that does not.
  matmul(other: AnyMatrix<C> | AnyVector<C>): Matrix<R> | Vector<R>;
  matmul(other: AnyMatrix | AnyVector, options?: OutOptions<Matrix | Vector>): Matrix | Vector {
    return product(this, other, readOut("matmul", options));
  }

  /** `f` of each element, called row by row. */
  map(f: (value: number, row: number, col: number) => number, options?: OutOptions<Matrix<R, C>>): Matrix<R, C> {
    checkFunction("map", f);
    return elementwise("map", (x, _y, i, j) => checkNumber("map", f(x, i, j)), this, 0, readOut("map", options));
  }

  /** {@link map}, into this. */
  mapInPlace(f: (value: number, row: number, col: number) => number): this {
    this.map(f, { out: this });
    return this;
  }

  /** `f` of each pair of corresponding elements, called row by row. */
  zip(
    other: AnyMatrix<R, C>,
    f: (a: number, b: number, row: number, col: number) => number,
    options?: OutOptions<Matrix<R, C>>,
  ): Matrix<R, C> {
    checkFunction("zip", f);
    operandLayout("zip", this, other);
    const out = readOut("zip", options);
    return elementwise("zip", (x, y, i, j) => checkNumber("zip", f(x, y, i, j)), this, other, out);
  }

  /** {@link zip}, into this. */
  zipInPlace(other: AnyMatrix<R, C>, f: (a: number, b: number, row: number, col: number) => number): this {
    this.zip(other, f, { out: this });
    return this;
  }

  /** The sum of the diagonal of a square matrix. */
  trace(): number {
    checkSquare("trace", this);
    return this.diagonal().sum();
  }

  /** The sum of the elements, or of each row or column. */
  sum(): number;
  sum<A extends Axis>(options: PerOptions<A>): Vector<A extends "row" ? R : C>;
  sum(options?: PerOptions): number | Vector {
    const lines = linesOf("sum", this, options);
    return lines ? withDType(rowSums("sum", lines), this.dtype) : sumOf(this);
  }

  /** The mean of the elements, or of each row or column; NaN where there are none. */
  mean(): number;
  mean<A extends Axis>(options: PerOptions<A>): Vector<A extends "row" ? R : C>;
  mean(options?: PerOptions): number | Vector {
    const lines = linesOf("mean", this, options);
    return lines ? withDType(rowMeans("mean", lines), this.dtype) : meanOf(this);
  }

  /** The least element, or that of each row or column; NaN where there is one. */
  min(): number;
  min<A extends Axis>(options: PerOptions<A>): Vector<A extends "row" ? R : C>;
  min(options?: PerOptions): number | Vector {
    return extreme("min", this, -1, options);
  }

  /** The greatest element, or that of each row or column; NaN where there is one. */
  max(): number;
  max<A extends Axis>(options: PerOptions<A>): Vector<A extends "row" ? R : C>;
  max(options?: PerOptions): number | Vector {
    return extreme("max", this, 1, options);
  }

  /** Where the first least element, or the first NaN, is: in the matrix row by row, or within each row or column. */
  argMin(): [row: number, col: number];
  argMin(options: PerOptions): number[];
  argMin(options?: PerOptions): number[] {
    return whereExtreme("argMin", this, -1, options);
  }

  /** Where the first greatest element, or the first NaN, is: in the matrix row by row, or within each row or column. */
  argMax(): [row: number, col: number];
  argMax(options: PerOptions): number[];
  argMax(options?: PerOptions): number[] {
    return whereExtreme("argMax", this, 1, options);
  }

  /** Whether there are as many rows as columns. */
  isSquare(): boolean {
    return this.rows === this.cols;
  }

  /** The elements, row by row unless `order` says otherwise. */
  *values(options?: OrderOptions): IterableIterator<number> {
    for (const line of readOrder("values", options) === "row" ? this.eachRow() : this.eachColumn()) yield* line;
  }

  /** Each element with its position, row by row unless `order` says otherwise. */
  *entries(options?: OrderOptions): IterableIterator<[row: number, col: number, value: number]> {
    const byRow = readOrder("entries", options) === "row";
    const a = byRow ? this : this.transpose();
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j < a.cols; j++) yield byRow ? [i, j, a.get(i, j)] : [j, i, a.get(i, j)];
    }
  }

  /** A view of each row in turn. */
  *eachRow(): IterableIterator<Vector<C>> {
    for (let i = 0; i < this.rows; i++) yield this.row(i);
  }

  /** A view of each column in turn. */
  eachColumn(): IterableIterator<Vector<R>> {
    return this.transpose().eachRow();
  }

  /** A view of each diagonal in turn, from the bottom left corner to the top right. */
  *eachDiagonal(): IterableIterator<Vector> {
    if (!this.isEmpty()) for (let shift = 1 - this.rows; shift < this.cols; shift++) yield this.diagonal(shift);
  }

  /** A copy as an array of rows. */
  toRows(): number[][] {
    const rows: number[][] = [];
    for (let i = 0; i < this.rows; i++) rows.push(toNumbers(rowOf(this, i)));
    return rows;
  }

  /** A copy as a flat array, row by row unless `order` says otherwise. */
  toArray(options?: OrderOptions): number[] {
    return toNumbers(readOrder("toArray", options) === "row" ? this : transposed(this));
  }

  /** A form that survives `JSON.stringify`, non-finite elements included. */
  toJSON(): MatrixJson {
    const { dtype, rows, cols } = this;
    return { type: "Matrix", version: 1, dtype, rows, cols, data: encodeNumbers(toNumbers(this)) };
  }

  /** The shape, element type and aligned rows, with the middle of a large matrix left out. */
  override toString(options?: FormatOptions): string {
    const lines = formatRows(this.cols > 0 ? this.rows : 0, this.cols, (i, j) => this.get(i, j), options);
    return [`Matrix ${shapeText(this)} ${this.dtype}`, ...lines].join("\n");
  }
}
