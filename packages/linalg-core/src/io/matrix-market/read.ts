// The Matrix Market exchange format: Boisvert, Pozo and Remington, NISTIR 5935, 1996.
import { checkDType, MAX_ELEMENTS } from "../../dense/checks.js";
import type { Matrix } from "../../dense/matrix.js";
import { zeroMatrix } from "../../dense/matrix-storage.js";
import type { DTypeOptions } from "../../dense/types.js";
import { LimitError, ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { readOptions } from "../../support/options.js";
import { decodeText, type FileContent, pathHint } from "../decode-text.js";
import { checkElementLimit, readLimit } from "../numbers.js";
import { readHeader } from "./header.js";
import { Scanner } from "./scanner.js";
import { firstStoredRow, type Header, type MatrixEntries, mirrorSigns } from "./types.js";

/**
 * Options of {@link readMatrixMarket}.
 * @category Matrix Market
 */
export interface ReadMatrixMarketOptions extends DTypeOptions {
  /** The most elements that the dense matrix may have. 2²⁸ (16,384 × 16,384) by default. */
  readonly maxElements?: number;
}

/**
 * Options of {@link readMatrixMarketEntries}.
 * @category Matrix Market
 */
export interface ReadMatrixMarketEntriesOptions {
  /** The most rows, and the most columns. 2²⁸ by default. */
  readonly maxDimension?: number;
}

type Visitor = (row: number, col: number, value: number, imaginary: number) => void;

function open(operation: string, input: FileContent, acceptsComplex = false): [Scanner, Header] {
  const text = decodeText(input, { operation });
  const scanner = new Scanner(operation, text);
  const header = readHeader(scanner, acceptsComplex);
  if (header) return [scanner, header];
  const start = text
    .trimStart()
    .slice(0, 50)
    .split(/[\r\n]/)[0];
  const got = start ? describeValue(start) : "an empty file";
  throw new ParseError(operation, `expected a "%%MatrixMarket" banner, got ${got}${pathHint(input)}`, { line: 1 });
}

/** Refuses a count that the rest of the text is too short to hold, before anything is allocated for it. */
function checkCount(scanner: Scanner, { format, field, count }: Header): void {
  const shortestEntry = format === "array" ? 2 : field === "pattern" ? 4 : 6;
  if (count * shortestEntry > scanner.remaining + 1024) {
    scanner.fail(`expected ${count} entries, got only ${scanner.remaining} more characters; the file may be cut short`);
  }
}

function nextEntry(scanner: Scanner, { count }: Header, done: number): void {
  if (!scanner.skipComments()) scanner.fail(`expected ${count} entries, got ${done}; the file may be cut short`);
}

function readIndex(scanner: Scanner, what: string, size: number): number {
  const index = scanner.number(what);
  if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1;
  return scanner.fail(`expected ${what} from 1 to ${size}, got ${index}${index === 0 ? "; indices count from 1" : ""}`);
}

function readValue(scanner: Scanner, { field }: Header): number {
  return field === "pattern" ? 1 : field === "integer" ? scanner.integer("a value") : scanner.number("a value");
}

function readImaginary(scanner: Scanner, { field }: Header): number {
  return field === "complex" ? scanner.number("an imaginary part") : 0;
}

function visitArray(scanner: Scanner, header: Header, visit: Visitor): void {
  for (let col = 0, done = 0; done < header.count; col++) {
    for (let row = firstStoredRow(header.symmetry, col); row < header.rows; row++) {
      nextEntry(scanner, header, done++);
      visit(row, col, readValue(scanner, header), readImaginary(scanner, header));
      // Several values on a line would most likely be a row, which would be read as a column.
      scanner.endLine("one value (an array lists one a line, column by column)");
    }
  }
}

function visitCoordinates(scanner: Scanner, header: Header, visit: Visitor): void {
  const { rows, cols, field, symmetry } = header;
  let side = 0;
  for (let done = 0; done < header.count; done++) {
    nextEntry(scanner, header, done);
    const row = readIndex(scanner, "a row", rows);
    const col = readIndex(scanner, "a column", cols);
    const value = readValue(scanner, header);
    const imaginary = readImaginary(scanner, header);
    scanner.endLine(field === "pattern" ? "the indices of a pattern entry" : "the value");
    if (symmetry === "skew-symmetric" && row === col && (value !== 0 || imaginary !== 0)) {
      scanner.fail(`expected a zero diagonal in a skew-symmetric matrix, got ${value || `${imaginary}i`}`);
    }
    if (symmetry !== "general" && row !== col) {
      // Either triangle will do, but mirroring a file that holds both would double its values.
      side ||= Math.sign(row - col);
      if (side !== Math.sign(row - col)) {
        scanner.fail(
          `expected one triangle of a ${symmetry} matrix, got entries in both; if it lists them all, declare it general`,
        );
      }
    }
    visit(row, col, value, imaginary);
  }
}

/** Calls `visit` for each entry, and for its mirror image where the symmetry implies one. */
function visitEntries(scanner: Scanner, header: Header, visit: Visitor): void {
  const [re, im] = mirrorSigns(header.symmetry);
  const mirrored: Visitor = (row, col, value, imaginary) => {
    visit(row, col, value, imaginary);
    if (row !== col) visit(col, row, re > 0 ? value : 0 - value, im > 0 ? imaginary : 0 - imaginary);
  };
  const visitStored = header.format === "array" ? visitArray : visitCoordinates;
  visitStored(scanner, header, header.symmetry === "general" ? visit : mirrored);
  if (scanner.skipComments()) {
    scanner.fail(`expected the file to end after ${header.count} entries, got ${describeValue(scanner.restOfLine())}`);
  }
}

/**
 * Reads a Matrix Market file as a dense matrix: coordinate or array; real, integer or pattern; general, symmetric or
 * skew-symmetric. Entries at one position add up. Throws `ParseError`, also for complex values, and `LimitError`, also
 * for an integer that float64 would round.
 *
 * @example
 * ```ts
 * import { readMatrixMarket } from "@orthant/linalg-core/io";
 *
 * const a = readMatrixMarket("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 4\n2 1 -1\n");
 * console.log(a.toRows()); // [ [ 4, -1 ], [ -1, 0 ] ]
 * ```
 * @category Matrix Market
 */
export function readMatrixMarket(input: FileContent, options?: ReadMatrixMarketOptions): Matrix {
  return readDenseParts("readMatrixMarket", input, options, false).re;
}

/** Gives an imaginary part only where the file has one. */
export function readDenseParts(
  operation: string,
  input: FileContent,
  options: ReadMatrixMarketOptions | undefined,
  acceptsComplex: boolean,
): { re: Matrix; im: Matrix | undefined } {
  const { dtype, maxElements } = readOptions(operation, options, ["dtype", "maxElements"]);
  const [scanner, header] = open(operation, input, acceptsComplex);
  const { rows, cols } = header;
  const advice = acceptsComplex ? "" : ", or use readMatrixMarketEntries";
  checkElementLimit(operation, [rows, cols], readLimit(operation, maxElements), advice);
  checkCount(scanner, header);
  const re = zeroMatrix(operation, rows, cols, checkDType(operation, dtype));
  const im = header.field === "complex" ? zeroMatrix(operation, rows, cols, re.dtype) : undefined;
  const addsUp = header.format === "coordinate";
  visitEntries(scanner, header, (row, col, value, imaginary) => {
    const at = row * cols + col;
    re.data[at] = addsUp ? re.data[at] + value : value;
    if (im) im.data[at] = addsUp ? im.data[at] + imaginary : imaginary;
  });
  return { re, im };
}

/**
 * Reads a Matrix Market file as a list of entries, in memory proportional to the file. Symmetry is expanded. A
 * coordinate file keeps its order, its explicit zeros and its repeats; an array gives its non-zero elements.
 *
 * @example
 * ```ts
 * import { readMatrixMarketEntries } from "@orthant/linalg-core/io";
 *
 * const text = "%%MatrixMarket matrix coordinate real general\n1000000 1000000 1\n7 9 2.5\n";
 * const { rowIndices, colIndices, values } = readMatrixMarketEntries(text);
 * console.log(rowIndices[0], colIndices[0], values[0]); // 6 8 2.5
 * ```
 * @category Matrix Market
 */
export function readMatrixMarketEntries(input: FileContent, options?: ReadMatrixMarketEntriesOptions): MatrixEntries {
  const operation = "readMatrixMarketEntries";
  const limit = Math.min(
    readLimit(operation, readOptions(operation, options, ["maxDimension"]).maxDimension),
    MAX_ELEMENTS,
  );
  const [scanner, header] = open(operation, input);
  const { rows, cols } = header;
  if (Math.max(rows, cols) > limit) {
    throw new LimitError(operation, `expected at most ${limit} rows and columns (maxDimension), got ${rows}×${cols}`);
  }
  checkCount(scanner, header);
  const room = header.symmetry === "general" ? header.count : 2 * header.count;
  const rowIndices = new Int32Array(room);
  const colIndices = new Int32Array(room);
  const values = new Float64Array(room);
  let count = 0;
  visitEntries(scanner, header, (row, col, value) => {
    if (value === 0 && header.format === "array") return;
    rowIndices[count] = row;
    colIndices[count] = col;
    values[count++] = value;
  });
  if (count === room) return { rows, cols, rowIndices, colIndices, values };
  return {
    rows,
    cols,
    rowIndices: rowIndices.slice(0, count),
    colIndices: colIndices.slice(0, count),
    values: values.slice(0, count),
  };
}
