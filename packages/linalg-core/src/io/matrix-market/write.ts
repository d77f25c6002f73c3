import {
  checkChoice,
  checkIndex,
  checkLength,
  checkList,
  checkNumber,
  checkSize,
  refuseShape,
  refuseValue,
  shapeText,
} from "../../dense/checks.js";
import type { Matrix } from "../../dense/matrix.js";
import { zeroMatrix } from "../../dense/matrix-storage.js";
import type { Vector } from "../../dense/vector.js";
import { InvalidValueError } from "../../errors.js";
import type { StridedMatrix } from "../../storage.js";
import { readOptions } from "../../support/options.js";
import { formatNumber } from "../numbers.js";
import { TextWriter } from "../text-writer.js";
import { elementOf, writableLayout } from "../writable.js";
import {
  firstStoredRow,
  type MatrixEntries,
  type MatrixMarketField,
  type MatrixMarketFormat,
  type MatrixMarketSymmetry,
} from "./types.js";

/**
 * Options of {@link writeMatrixMarket}.
 * @category Matrix Market
 */
export interface WriteMatrixMarketOptions {
  /** `"coordinate"` by default for entries and for a pattern, otherwise `"array"`. */
  readonly format?: MatrixMarketFormat;
  /** `"real"` by default. `"integer"` is checked; `"pattern"` keeps only the positions. */
  readonly field?: MatrixMarketField;
  /** `"general"` by default. Any other must hold exactly, and halves the file. */
  readonly symmetry?: MatrixMarketSymmetry;
  /** Text to put under the banner, of any number of lines. */
  readonly comment?: string;
}

type Entries = MatrixEntries<ArrayLike<number>, ArrayLike<number>>;

const OPERATION = "writeMatrixMarket";

function checkEntries({ rows, cols, rowIndices, colIndices, values }: Entries): void {
  checkSize(OPERATION, rows);
  checkSize(OPERATION, cols);
  for (const list of [values, rowIndices, colIndices]) {
    checkList(OPERATION, list);
    checkLength(OPERATION, list, values.length);
  }
  for (let k = 0; k < values.length; k++) {
    checkIndex(OPERATION, "a row", rowIndices[k], rows);
    checkIndex(OPERATION, "a column", colIndices[k], cols);
    checkNumber(OPERATION, values[k]);
  }
}

function checkMirror(symmetry: MatrixMarketSymmetry, row: number, col: number, lower: number, upper: number): void {
  const expected = symmetry === "symmetric" ? lower : -lower;
  if (upper === expected || (Number.isNaN(upper) && Number.isNaN(lower) && (row !== col || symmetry === "symmetric")))
    return;
  const got =
    row === col
      ? `${lower} on the diagonal, in row ${row}`
      : `${lower} at (${row}, ${col}) and ${upper} at (${col}, ${row})`;
  throw new InvalidValueError(OPERATION, `expected a ${symmetry} matrix, got ${got}`);
}

/** Sorts the entries so that each lies beside its repeats and its mirror image, and compares the two sums. */
function checkEntrySymmetry({ rowIndices, colIndices, values }: Entries, symmetry: MatrixMarketSymmetry): void {
  const high = (k: number): number => Math.max(rowIndices[k], colIndices[k]);
  const low = (k: number): number => Math.min(rowIndices[k], colIndices[k]);
  const order = Uint32Array.from(values, (_, k) => k).sort((p, q) => high(p) - high(q) || low(p) - low(q));
  for (let i = 0; i < order.length; ) {
    const [row, col] = [high(order[i]), low(order[i])];
    let lower = 0;
    let upper = 0;
    for (; i < order.length && high(order[i]) === row && low(order[i]) === col; i++) {
      const k = order[i];
      if (rowIndices[k] === row) lower += values[k];
      if (rowIndices[k] === col) upper += values[k];
    }
    checkMirror(symmetry, row, col, lower, upper);
  }
}

function checkDenseSymmetry(a: StridedMatrix, symmetry: MatrixMarketSymmetry): void {
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j <= i; j++) checkMirror(symmetry, i, j, elementOf(a, i, j), elementOf(a, j, i));
  }
}

function densify({ rows, cols, rowIndices, colIndices, values }: Entries): StridedMatrix {
  const a = zeroMatrix(OPERATION, rows, cols, "float64");
  for (let k = 0; k < values.length; k++) a.data[rowIndices[k] * cols + colIndices[k]] += values[k];
  return a;
}

type Visitor = (row: number, col: number, value: number) => void;

/** Visits what the file stores of a source. */
function forEachStored(
  source: Entries | StridedMatrix,
  format: MatrixMarketFormat,
  symmetry: MatrixMarketSymmetry,
  visit: Visitor,
): void {
  if ("rowIndices" in source) {
    const { rowIndices, colIndices, values } = source;
    for (let k = 0; k < values.length; k++) {
      if (rowIndices[k] >= firstStoredRow(symmetry, colIndices[k])) visit(rowIndices[k], colIndices[k], values[k]);
    }
    return;
  }
  for (let col = 0; col < source.cols; col++) {
    for (let row = firstStoredRow(symmetry, col); row < source.rows; row++) {
      const value = elementOf(source, row, col);
      if (value !== 0 || format === "array") visit(row, col, value);
    }
  }
}

function checkedSource(source: Matrix | Vector | Entries, format: MatrixMarketFormat): Entries | StridedMatrix {
  if ((source as Entries)?.rowIndices === undefined) return writableLayout(OPERATION, source as Matrix);
  checkEntries(source as Entries);
  return format === "array" ? densify(source as Entries) : (source as Entries);
}

/** Writes the banner, which ends in `kind`, and the comment. */
export function startFile(operation: string, kind: string, comment: string): TextWriter {
  if (typeof comment !== "string") refuseValue(operation, "a string as the comment", comment);
  const writer = new TextWriter(operation);
  writer.line(`%%MatrixMarket matrix ${kind}`);
  // Every character that some reader takes for a line end starts a new comment line.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: those are the characters meant.
  if (comment) for (const line of comment.split(/\r\n|[\0\n-\r\x1c-\x1e\x85\u2028\u2029]/)) writer.line(`% ${line}`);
  return writer;
}

function formatInteger(value: number): string {
  return Number.isInteger(value) ? BigInt(value).toString() : refuseValue(OPERATION, "integer values", value);
}

/**
 * The Matrix Market text of a matrix, of a vector as one column, or of a list of entries. Values read back exactly.
 *
 * @example
 * ```ts
 * import { Matrix } from "@orthant/linalg-core";
 * import { writeMatrixMarket } from "@orthant/linalg-core/io";
 *
 * console.log(writeMatrixMarket(Matrix.identity(3), { format: "coordinate", symmetry: "symmetric" }));
 * ```
 * @category Matrix Market
 */
export function writeMatrixMarket(
  source: Matrix | Vector | MatrixEntries<ArrayLike<number>, ArrayLike<number>>,
  options?: WriteMatrixMarketOptions,
): string {
  const given = readOptions(OPERATION, options, ["format", "field", "symmetry", "comment"]);
  const { field = "real", symmetry = "general", comment = "" } = given;
  const isSparse = field === "pattern" || (source as Entries)?.rowIndices !== undefined;
  const { format = isSparse ? "coordinate" : "array" } = given;
  checkChoice(OPERATION, "field", field, ["real", "integer", "pattern"]);
  checkChoice(OPERATION, "format", format, field === "pattern" ? ["coordinate"] : ["array", "coordinate"]);
  checkChoice(OPERATION, "symmetry", symmetry, ["general", "symmetric", "skew-symmetric"]);
  if (field === "pattern") checkChoice(OPERATION, "a pattern's symmetry", symmetry, ["general", "symmetric"]);

  const a = checkedSource(source, format);
  if (symmetry !== "general") {
    if (a.rows !== a.cols) refuseShape(OPERATION, `a ${symmetry} matrix to be square`, shapeText(a));
    if ("rowIndices" in a) checkEntrySymmetry(a, symmetry);
    else checkDenseSymmetry(a, symmetry);
  }

  const writer = startFile(OPERATION, `${format} ${field} ${symmetry}`, comment);
  const text = field === "integer" ? formatInteger : formatNumber;
  if (format === "array") {
    writer.line(`${a.rows} ${a.cols}`);
    forEachStored(a, format, symmetry, (_row, _col, value) => writer.line(text(value)));
  } else {
    let count = 0;
    forEachStored(a, format, symmetry, () => count++);
    writer.line(`${a.rows} ${a.cols} ${count}`);
    forEachStored(a, format, symmetry, (row, col, value) =>
      writer.line(field === "pattern" ? `${row + 1} ${col + 1}` : `${row + 1} ${col + 1} ${text(value)}`),
    );
  }
  return writer.finish();
}
