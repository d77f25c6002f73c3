import { checkFunction, checkLength, checkList, checkSquare, refuseShape, shapeText } from "../dense/checks.js";
import { decodeElements, decodeSize } from "../dense/elements.js";
import { type FormatOptions, formatRows } from "../dense/format.js";
import { hasTwoAxes, readOrder } from "../dense/layout.js";
import { Matrix } from "../dense/matrix.js";
import { elementCount } from "../dense/matrix-storage.js";
import type { AnyMatrix, AnyVector } from "../dense/small-operands.js";
import type { DTypeOptions, IndexRange, OrderOptions, OutOptions, RandomOptions } from "../dense/types.js";
import { Complex } from "../generic/complex.js";
import type { DType } from "../storage.js";
import { type JsonForm, type JsonNumber, openJsonForm } from "../support/json.js";
import { matrixProduct } from "./arithmetic.js";
import { ComplexArray, deliver } from "./complex-array.js";
import {
  type ComplexLike,
  type ComplexOperand,
  formatComplex,
  interleavedStorage,
  ownParts,
  scalarParts,
} from "./parts.js";
import { ComplexVector } from "./vector.js";

/**
 * The stored form of a {@link ComplexMatrix}, with each part row by row.
 * @category Complex matrices
 */
export interface ComplexMatrixJson extends JsonForm<"ComplexMatrix"> {
  readonly dtype: DType;
  readonly rows: number;
  readonly cols: number;
  readonly re: readonly JsonNumber[];
  readonly im: readonly JsonNumber[];
}

/**
 * A matrix of complex numbers, held as two real matrices. Sizes are part of the type, as for a `Matrix`.
 *
 * @example
 * ```ts
 * import { ComplexMatrix } from "@orthant/linalg-core/complex";
 *
 * const pauliY = ComplexMatrix.fromRows([[0, { re: 0, im: -1 }], [{ re: 0, im: 1 }, 0]]);
 * console.log(pauliY.adjoint().equals(pauliY)); // true
 * console.log(pauliY.matmul(pauliY).re.toRows()); // [[1, 0], [0, 1]]
 * ```
 * @category Complex matrices
 */
export class ComplexMatrix<R extends number = number, C extends number = number> extends ComplexArray<
  ComplexMatrix<R, C>,
  Matrix<R, C>
> {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;

  private constructor(re: Matrix<R, C>, im: Matrix<R, C>) {
    super(re, im);
    this.rows = re.rows;
    this.cols = re.cols;
  }

  /** A view of two real matrices, or of one with a new imaginary part of zeros. A `dtype`, or parts of two, make it a copy. */
  static from<R extends number, C extends number>(
    parts: ComplexOperand<AnyMatrix<R, C>>,
    options?: DTypeOptions,
  ): ComplexMatrix<R, C> {
    const { re, im } = ownParts("ComplexMatrix.from", "Matrix", parts);
    const view = new ComplexMatrix<R, C>(re, im);
    return options === undefined ? view : view.clone(options);
  }

  /** A copy of a list of rows of complex or real numbers. */
  static fromRows<const T extends readonly ArrayLike<ComplexLike>[]>(
    rows: T,
    options?: DTypeOptions,
  ): ComplexMatrix<T["length"], T extends readonly [] ? 0 : T[number]["length"]> {
    const operation = "ComplexMatrix.fromRows";
    checkList(operation, rows);
    for (const row of rows) {
      checkList(operation, row);
      if (row.length !== rows[0].length) refuseShape(operation, `rows of length ${rows[0].length}`, row.length);
    }
    const element = (i: number, j: number): ComplexLike => scalarParts(operation, rows[i][j]);
    return ComplexMatrix.fromFunction<number, number>(rows.length, rows[0]?.length ?? 0, element, options);
  }

  /** A view of a `Float64Array` or `Float32Array` of `re0, im0, re1, im1, …`. Any other array is copied as float64. */
  static fromInterleaved<R extends number, C extends number>(
    values: ArrayLike<number>,
    rows: R,
    cols: C,
    options?: OrderOptions,
  ): ComplexMatrix<R, C> {
    const operation = "ComplexMatrix.fromInterleaved";
    const data = interleavedStorage(operation, values);
    checkLength(operation, data, 2 * elementCount(operation, rows, cols));
    const [rowStride, colStride] = readOrder(operation, options) === "row" ? [2 * cols, 2] : [2, 2 * rows];
    const part = (offset: number): Matrix => Matrix.fromStrided({ data, offset, rows, cols, rowStride, colStride });
    return new ComplexMatrix<R, C>(part(0), part(1));
  }

  /** The matrix whose element (i, j) is `f(i, j)`, called row by row. */
  static fromFunction<R extends number, C extends number>(
    rows: R,
    cols: C,
    f: (row: number, col: number) => ComplexLike,
    options?: DTypeOptions,
  ): ComplexMatrix<R, C> {
    const operation = "ComplexMatrix.fromFunction";
    checkFunction(operation, f);
    const result = ComplexMatrix.zeros(rows, cols, options);
    for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) result.set(i, j, scalarParts(operation, f(i, j)));
    return result;
  }

  /** The square matrix with `values` on its diagonal. */
  static fromDiagonal<N extends number>(
    values: ComplexOperand<AnyVector<N>>,
    options?: DTypeOptions,
  ): ComplexMatrix<N, N> {
    const { re, im } = ComplexVector.from(values);
    return new ComplexMatrix(Matrix.fromDiagonal<N>(re, options), Matrix.fromDiagonal<N>(im, options));
  }

  /** All zeros. */
  static zeros<R extends number, C extends number>(rows: R, cols: C, options?: DTypeOptions): ComplexMatrix<R, C> {
    return ComplexMatrix.from(Matrix.zeros(rows, cols, options));
  }

  /** Ones on the diagonal and zeros elsewhere. */
  static identity<N extends number>(size: N, options?: DTypeOptions): ComplexMatrix<N, N> {
    return ComplexMatrix.from(Matrix.identity(size, size, options));
  }

  /** Seeded random elements, whose two parts are drawn independently. */
  static random<R extends number, C extends number>(rows: R, cols: C, options: RandomOptions): ComplexMatrix<R, C> {
    const { re, im } = ComplexVector.random(elementCount("ComplexMatrix.random", rows, cols), options);
    return new ComplexMatrix(Matrix.fromArray(re.data, rows, cols), Matrix.fromArray(im.data, rows, cols));
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): ComplexMatrix {
    const operation = "ComplexMatrix.fromJSON";
    const form = openJsonForm(json, "ComplexMatrix");
    const [rows, cols] = [form.rows, form.cols].map((size) => decodeSize(operation, size));
    const part = (data: unknown): Matrix =>
      Matrix.fromArray(decodeElements(operation, { dtype: form.dtype, data }, rows * cols), rows, cols);
    return new ComplexMatrix(part(form.re), part(form.im));
  }

  /** The element in row `row` and column `col`. */
  get(row: number, col: number): Complex {
    return new Complex(this.re.get(row, col), this.im.get(row, col));
  }

  /** Sets the element in row `row` and column `col`. */
  set(row: number, col: number, value: ComplexLike): this {
    const { re, im } = scalarParts("set", value);
    this.re.set(row, col, re);
    this.im.set(row, col, im);
    return this;
  }

  /** A view with rows and columns exchanged, and nothing conjugated. */
  transpose(): ComplexMatrix<C, R> {
    return new ComplexMatrix(this.re.transpose(), this.im.transpose());
  }

  /** A copy that is transposed and conjugated. */
  adjoint(options?: OutOptions<ComplexMatrix<C, R>>): ComplexMatrix<C, R> {
    return options === undefined ? this.conjugate().transpose() : this.transpose().conjugate(options);
  }

  /** A view of one row. */
  row(index: number): ComplexVector<C> {
    return ComplexVector.from({ re: this.re.row(index), im: this.im.row(index) });
  }

  /** A view of one column. */
  column(index: number): ComplexVector<R> {
    return ComplexVector.from({ re: this.re.column(index), im: this.im.column(index) });
  }

  /** A view of the diagonal, or of the one `shift` places above it (below, if negative). */
  diagonal(shift = 0): ComplexVector {
    return ComplexVector.from({ re: this.re.diagonal(shift), im: this.im.diagonal(shift) });
  }

  /** A view of the `rows`×`cols` block whose first element is (`row`, `col`). */
  block<P extends number, Q extends number>(row: number, col: number, rows: P, cols: Q): ComplexMatrix<P, Q> {
    return new ComplexMatrix(this.re.block(row, col, rows, cols), this.im.block(row, col, rows, cols));
  }

  /** A view of a range of rows and a range of columns. `{}` or `undefined` stands for all. */
  slice(rows?: IndexRange, cols?: IndexRange): ComplexMatrix {
    return new ComplexMatrix(this.re.slice(rows, cols), this.im.slice(rows, cols));
  }

  /** The product with a complex or real vector, taken as a column. */
  matmul(other: ComplexOperand<AnyVector<C>>, options?: OutOptions<ComplexVector<R>>): ComplexVector<R>;
  /** The product with a complex or real matrix. */
  matmul<P extends number>(
    other: ComplexOperand<AnyMatrix<C, P>>,
    options?: OutOptions<ComplexMatrix<R, NoInfer<P>>>,
  ): ComplexMatrix<R, P>;
  matmul(other: unknown, options?: OutOptions<unknown>): unknown {
    const product = matrixProduct("matmul", this, other, this.dtype);
    return deliver("matmul", hasTwoAxes(product.re) ? ComplexMatrix : ComplexVector, product, options);
  }

  /** The product with a matrix on the left, which is how a real matrix multiplies a complex one. */
  premultiply<P extends number>(
    left: ComplexOperand<AnyMatrix<P, R>>,
    options?: OutOptions<ComplexMatrix<NoInfer<P>, C>>,
  ): ComplexMatrix<P, C> {
    return deliver("premultiply", ComplexMatrix, matrixProduct("premultiply", left, this, this.dtype), options);
  }

  /** The sum of the diagonal of a square matrix. */
  trace(): Complex {
    checkSquare("trace", this.re);
    return this.diagonal().sum();
  }

  /** A copy as an array of rows. */
  toRows(): Complex[][] {
    return Array.from({ length: this.rows }, (_, i) => this.row(i).toArray());
  }

  /** A form that survives `JSON.stringify`, non-finite parts included. */
  toJSON(): ComplexMatrixJson {
    const { dtype, rows, cols, re, im } = this;
    return { type: "ComplexMatrix", version: 1, dtype, rows, cols, re: re.toJSON().data, im: im.toJSON().data };
  }

  /** The shape, element type and aligned rows, with the middle of a large matrix left out. */
  override toString(options?: FormatOptions): string {
    const cell = (i: number, j: number): string =>
      formatComplex(this.re.get(i, j), this.im.get(i, j), options?.precision);
    const lines = formatRows(this.cols > 0 ? this.rows : 0, this.cols, cell, options);
    return [`ComplexMatrix ${shapeText(this)} ${this.dtype}`, ...lines].join("\n");
  }
}
