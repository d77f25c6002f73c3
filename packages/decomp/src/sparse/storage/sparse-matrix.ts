import {
  type AnyMatrix,
  type AnyVector,
  type ApproxOptions,
  type DType,
  type DTypeOptions,
  type FloatArray,
  InvalidValueError,
  Matrix,
  OrthantError,
  type OutOptions,
  ParseError,
  ShapeError,
  Vector,
} from "@orthant/linalg-core";
import type { MatrixEntries } from "@orthant/linalg-core/io";
import {
  decodeNumbers,
  describeValue,
  encodeNumbers,
  type JsonNumber,
  openJsonForm,
  Printable,
  readOptions,
  refuseOptions,
} from "@orthant/linalg-core/support";
import { matrixOperand, toleranceOption } from "../../shared/checks.js";
import { type AnyRightHandSide, columnsOf, rightHandProblem } from "../../shared/right-hand-side.js";
import { addScaled, sparseProduct } from "./arithmetic.js";
import {
  dtypeOption,
  expandStarts,
  isSparse,
  requireIndices,
  requireNumbers,
  requirePlaces,
  requireShape,
  requireSparse,
} from "./checks.js";
import {
  allocateValues,
  type Compressed,
  compressTriplets,
  dtypeOf,
  elementAt,
  everyPair,
  expandColumns,
  transposed,
} from "./compressed.js";
import { multiplyDense } from "./dense-product.js";
import { indexList, selectedColumns } from "./structure.js";

/**
 * Entries as three lists of one length: entry k is `values[k]` at (`rowIndices[k]`, `colIndices[k]`), from 0.
 * @category Sparse matrices
 */
export interface Triplets {
  readonly rows: number;
  readonly cols: number;
  readonly rowIndices: ArrayLike<number>;
  readonly colIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/**
 * Entries by column: column j holds those from `colStarts[j]` up to `colStarts[j + 1]`.
 * @category Sparse matrices
 */
export interface CompressedColumns {
  readonly rows: number;
  readonly cols: number;
  readonly colStarts: ArrayLike<number>;
  readonly rowIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/**
 * Entries by row: row i holds those from `rowStarts[i]` up to `rowStarts[i + 1]`.
 * @category Sparse matrices
 */
export interface CompressedRows<Indices = ArrayLike<number>, Values = ArrayLike<number>> {
  readonly rows: number;
  readonly cols: number;
  readonly rowStarts: Indices;
  readonly colIndices: Indices;
  readonly values: Values;
}

/**
 * The JSON form of a {@link SparseMatrix}.
 * @category Sparse matrices
 */
export interface SparseMatrixJson {
  readonly type: "SparseMatrix";
  readonly version: number;
  readonly dtype: DType;
  readonly rows: number;
  readonly cols: number;
  readonly colStarts: number[];
  readonly rowIndices: number[];
  readonly values: JsonNumber[];
}

/** Wraps storage that is known to be valid. */
export function sparseOver({ rows, cols, colStarts, rowIndices, values }: Compressed): SparseMatrix {
  const fields = { rows, cols, dtype: dtypeOf(values), colStarts, rowIndices, values };
  return Object.assign(Object.create(SparseMatrix.prototype), fields);
}

/**
 * A matrix that stores only its entries, in compressed columns. Every other element is zero. Operations give new
 * matrices that share no storage.
 *
 * @example
 * ```ts
 * import { SparseMatrix } from "@orthant/decomp/sparse";
 * import { Vector } from "@orthant/linalg-core";
 *
 * const a = SparseMatrix.fromTriplets({ rows: 2, cols: 3, rowIndices: [0, 1, 1], colIndices: [0, 2, 2], values: [4, 1, 2] });
 * console.log(a.get(1, 2), a.matmul(Vector.from([1, 1, 1])).toArray()); // 3 [ 4, 3 ]
 * ```
 * @category Sparse matrices
 */
export class SparseMatrix extends Printable {
  /** The number of rows. */
  declare readonly rows: number;
  /** The number of columns. */
  declare readonly cols: number;
  /** The element type. */
  declare readonly dtype: DType;
  /** Column j holds the entries from `colStarts[j]` up to `colStarts[j + 1]`. Do not write to it. */
  declare readonly colStarts: Int32Array;
  /** The row of each entry, strictly ascending within a column. Do not write to it. */
  declare readonly rowIndices: Int32Array;
  /** The value of each entry: the matrix's own storage, which may be written to. */
  declare readonly values: FloatArray;

  private constructor() {
    super();
    throw new InvalidValueError(
      "SparseMatrix",
      "expected a call of a factory such as SparseMatrix.fromTriplets, got new",
    );
  }

  /** Copies entries in any order. Those that share a place are summed, and zeros stay entries. */
  static fromTriplets(triplets: Triplets, options: DTypeOptions = {}): SparseMatrix {
    const operation = "SparseMatrix.fromTriplets";
    requireNumbers(operation, "values", triplets?.values);
    const { rows, cols, rowIndices, colIndices, values } = triplets;
    requirePlaces(operation, triplets, values.length);
    const dtype = dtypeOption(operation, options);
    return sparseOver(compressTriplets(operation, rows, cols, rowIndices, colIndices, values, dtype));
  }

  /** Copies compressed columns, as SciPy's `indptr`, `indices` and `data`. Rows may come unsorted or repeated. */
  static fromCompressedColumns(columns: CompressedColumns, options: DTypeOptions = {}): SparseMatrix {
    const operation = "SparseMatrix.fromCompressedColumns";
    requireNumbers(operation, "values", columns?.values);
    const { rows, cols, colStarts, rowIndices, values } = columns;
    requireShape(operation, rows, cols);
    requireIndices(operation, "rowIndices", rowIndices, values.length, rows);
    const colIndices = expandStarts(operation, "colStarts", colStarts, cols, values.length);
    const dtype = dtypeOption(operation, options);
    return sparseOver(compressTriplets(operation, rows, cols, rowIndices, colIndices, values, dtype));
  }

  /** Copies compressed rows. Columns may come unsorted or repeated. */
  static fromCompressedRows(lines: CompressedRows, options: DTypeOptions = {}): SparseMatrix {
    const operation = "SparseMatrix.fromCompressedRows";
    requireNumbers(operation, "values", lines?.values);
    const { rows, cols, rowStarts, colIndices, values } = lines;
    requireShape(operation, rows, cols);
    requireIndices(operation, "colIndices", colIndices, values.length, cols);
    const rowIndices = expandStarts(operation, "rowStarts", rowStarts, rows, values.length);
    const dtype = dtypeOption(operation, options);
    return sparseOver(compressTriplets(operation, rows, cols, rowIndices, colIndices, values, dtype));
  }

  /** Copies the elements that are not zero. */
  static fromDense(matrix: AnyMatrix): SparseMatrix {
    refuseOptions("SparseMatrix.fromDense", arguments[1]);
    const { data, offset, rows, cols, rowStride, colStride } = matrixOperand("SparseMatrix.fromDense", matrix);
    const [rowIndices, colIndices, values]: number[][] = [[], [], []];
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        const value = data[offset + i * rowStride + j * colStride];
        if (value === 0) continue;
        rowIndices.push(i);
        colIndices.push(j);
        values.push(value);
      }
    }
    return SparseMatrix.fromTriplets({ rows, cols, rowIndices, colIndices, values }, { dtype: dtypeOf(data) });
  }

  /** A square matrix with these entries on its diagonal. */
  static fromDiagonal(diagonal: ArrayLike<number> | Vector, options: DTypeOptions = {}): SparseMatrix {
    const isVector = typeof (diagonal as Vector | undefined)?.stride === "number";
    const values = isVector ? (diagonal as Vector).toArray() : (diagonal as ArrayLike<number>);
    requireNumbers("SparseMatrix.fromDiagonal", "values", values);
    const indices = Int32Array.from(values, (_, k) => k);
    const size = values.length;
    return SparseMatrix.fromTriplets(
      { rows: size, cols: size, rowIndices: indices, colIndices: indices, values },
      isVector ? { dtype: (diagonal as Vector).dtype, ...options } : options,
    );
  }

  /** The identity matrix. */
  static identity(size: number, options: DTypeOptions = {}): SparseMatrix {
    requireShape("SparseMatrix.identity", size, size);
    return SparseMatrix.fromDiagonal(new Uint8Array(size).fill(1), options);
  }

  /** Rebuilds a matrix from {@link toJSON}'s form. */
  static fromJSON(json: unknown): SparseMatrix {
    const operation = "SparseMatrix.fromJSON";
    const form = openJsonForm(json, "SparseMatrix");
    const [colStarts, rowIndices, values] = [form.colStarts, form.rowIndices, form.values].map((list) =>
      decodeNumbers(operation, list),
    );
    const { rows, cols, dtype } = form as unknown as SparseMatrixJson;
    try {
      return SparseMatrix.fromCompressedColumns({ rows, cols, colStarts, rowIndices, values }, { dtype });
    } catch (cause) {
      if (!(cause instanceof OrthantError)) throw cause;
      throw new ParseError(operation, cause.message.slice(cause.operation.length + 2), { cause });
    }
  }

  /** The number of stored entries, zeros among them included. */
  get entryCount(): number {
    return this.values.length;
  }

  /** One element, found by bisection of its column. */
  get(row: number, col: number): number {
    if (
      !(Number.isInteger(row) && Number.isInteger(col) && row >= 0 && col >= 0 && row < this.rows && col < this.cols)
    ) {
      const got = `(${describeValue(row)}, ${describeValue(col)})`;
      throw new ShapeError("SparseMatrix.get", `expected a place in a ${this.rows}×${this.cols} matrix, got ${got}`);
    }
    return elementAt(this, row, col);
  }

  /** A copy of the main diagonal. */
  diagonal(): Vector {
    return Vector.fromFunction(Math.min(this.rows, this.cols), (i) => elementAt(this, i, i), { dtype: this.dtype });
  }

  /** The transpose, as a copy. */
  transpose(): SparseMatrix {
    return sparseOver(transposed(this));
  }

  /** A copy of these rows, in this order. They may repeat. */
  selectRows(indices: Iterable<number>): SparseMatrix {
    const operation = "SparseMatrix.selectRows";
    return sparseOver(
      transposed(selectedColumns(operation, transposed(this), indexList(operation, indices, this.rows))),
    );
  }

  /** A copy of these columns, in this order. They may repeat. */
  selectColumns(indices: Iterable<number>): SparseMatrix {
    const operation = "SparseMatrix.selectColumns";
    return sparseOver(selectedColumns(operation, this, indexList(operation, indices, this.cols)));
  }

  /** A copy of the `rows`×`cols` block whose first element is at (`row`, `col`). */
  block(row: number, col: number, rows: number, cols: number): SparseMatrix {
    const operation = "SparseMatrix.block";
    const isWhole = [row, col, rows, cols].every((number) => Number.isInteger(number) && number >= 0);
    if (!isWhole || row + rows > this.rows || col + cols > this.cols) {
      const got = `${describeValue(rows)}×${describeValue(cols)} at (${describeValue(row)}, ${describeValue(col)})`;
      throw new ShapeError(operation, `expected a block within a ${this.rows}×${this.cols} matrix, got ${got}`);
    }
    const columns = Array.from({ length: cols }, (_, j) => col + j);
    return sparseOver(selectedColumns(operation, this, columns, row, row + rows));
  }

  /** The matrix product, of the same kind as `other`. A dense one can be written to `out`. */
  matmul(other: SparseMatrix): SparseMatrix;
  matmul<Cols extends number>(
    other: AnyMatrix<number, Cols>,
    options?: OutOptions<Matrix<number, NoInfer<Cols>>>,
  ): Matrix<number, Cols>;
  matmul(other: AnyVector, options?: OutOptions<Vector>): Vector;
  matmul(
    other: SparseMatrix | AnyRightHandSide,
    options?: OutOptions<Matrix | Vector>,
  ): SparseMatrix | Matrix | Vector {
    const operation = "SparseMatrix.matmul";
    const { out } = readOptions(operation, options, ["out"]);
    if (isSparse(other)) {
      if (out !== undefined) {
        throw new InvalidValueError(operation, "expected no out for a sparse product, whose pattern is not yet known");
      }
      if (other.rows === this.cols) return sparseOver(sparseProduct(operation, this, other));
      throw new ShapeError(operation, `expected a right-hand side with ${this.cols} rows, got ${other.rows}`);
    }
    const { columns, answer } = rightHandProblem(operation, other, this.cols, this.rows, this.dtype, out);
    multiplyDense(operation, this, columns, columnsOf(answer));
    return answer;
  }

  /** The sum, with an entry wherever either has one. */
  add(other: SparseMatrix): SparseMatrix {
    refuseOptions("SparseMatrix.add", arguments[1]);
    return sum("SparseMatrix.add", this, 1, other);
  }

  /** The difference, with an entry wherever either has one. */
  sub(other: SparseMatrix): SparseMatrix {
    refuseOptions("SparseMatrix.sub", arguments[1]);
    return sum("SparseMatrix.sub", this, -1, other);
  }

  /** Every entry times `factor`. */
  scale(factor: number): SparseMatrix {
    refuseOptions("SparseMatrix.scale", arguments[1]);
    if (typeof factor !== "number") {
      throw new InvalidValueError("SparseMatrix.scale", `expected a number, got ${describeValue(factor)}`);
    }
    const scaled = this.clone();
    for (let k = 0; k < scaled.values.length; k++) scaled.values[k] *= factor;
    return scaled;
  }

  /** A copy that shares no storage, of the same element type unless another is named. */
  clone(options?: DTypeOptions): SparseMatrix {
    const operation = "SparseMatrix.clone";
    const { rows, cols, colStarts, rowIndices } = this;
    const dtype = dtypeOption(operation, { dtype: readOptions(operation, options, ["dtype"]).dtype ?? this.dtype });
    const values = allocateValues(operation, dtype, this.entryCount);
    values.set(this.values);
    return sparseOver({ rows, cols, colStarts: colStarts.slice(), rowIndices: rowIndices.slice(), values });
  }

  /** Whether all elements are equal, however the zeros are stored. */
  equals(other: SparseMatrix): boolean {
    return this.approxEquals(other, { absolute: 0, relative: 0 });
  }

  /** Whether each pair of elements agrees within either tolerance. */
  approxEquals(other: SparseMatrix, options: ApproxOptions = {}): boolean {
    const operation = "SparseMatrix.approxEquals";
    readOptions(operation, options, ["absolute", "relative"]);
    if (!isSparse(other) || other.rows !== this.rows || other.cols !== this.cols) return false;
    const isSingle = this.dtype === "float32" || other.dtype === "float32";
    const absolute = toleranceOption(operation, options.absolute, isSingle ? 1e-6 : 1e-12);
    const relative = toleranceOption(operation, options.relative, isSingle ? 1e-5 : 1e-9);
    return everyPair(this, other, (x, y) => {
      const gap = Math.abs(x - y);
      return x === y || (gap < Infinity && gap <= Math.max(absolute, relative * Math.max(Math.abs(x), Math.abs(y))));
    });
  }

  /** A dense copy. */
  toDense(): Matrix {
    const dense = Matrix.zeros(this.rows, this.cols, { dtype: this.dtype });
    expandColumns(this).forEach((col, k) => {
      dense.data[this.rowIndices[k] * this.cols + col] = this.values[k];
    });
    return dense;
  }

  /** A copy of the entries, column by column. */
  toTriplets(): MatrixEntries<Int32Array, FloatArray> {
    const { rows, cols } = this;
    return {
      rows,
      cols,
      rowIndices: this.rowIndices.slice(),
      colIndices: expandColumns(this),
      values: this.values.slice(),
    };
  }

  /** A copy of the entries, row by row, with ascending columns in each. */
  toCompressedRows(): CompressedRows<Int32Array, FloatArray> {
    const { colStarts, rowIndices, values } = transposed(this);
    return { rows: this.rows, cols: this.cols, rowStarts: colStarts, colIndices: rowIndices, values };
  }

  /** A form that survives `JSON.stringify` exactly. */
  toJSON(): SparseMatrixJson {
    const { dtype, rows, cols } = this;
    const pattern = { colStarts: Array.from(this.colStarts), rowIndices: Array.from(this.rowIndices) };
    return { type: "SparseMatrix", version: 1, dtype, rows, cols, ...pattern, values: encodeNumbers(this.values) };
  }

  /** The shape, and the first few entries. */
  override toString(): string {
    const lines = [`SparseMatrix ${this.rows}×${this.cols} ${this.dtype}, entries: ${this.entryCount}`];
    for (let k = 0, col = 0; k < Math.min(this.entryCount, PRINTED_ENTRIES); k++) {
      while (this.colStarts[col + 1] <= k) col++;
      lines.push(`  (${this.rowIndices[k]}, ${col}) ${Number(this.values[k].toPrecision(6))}`);
    }
    return lines.join("\n") + (this.entryCount > PRINTED_ENTRIES ? "\n  …" : "");
  }
}

const PRINTED_ENTRIES = 10;

function sum(operation: string, a: Compressed, factor: number, b: Compressed): SparseMatrix {
  requireSparse(operation, b);
  if (a.rows === b.rows && a.cols === b.cols) return sparseOver(addScaled(operation, a, factor, b));
  throw new ShapeError(operation, `expected a ${a.rows}×${a.cols} matrix, got ${b.rows}×${b.cols}`);
}
