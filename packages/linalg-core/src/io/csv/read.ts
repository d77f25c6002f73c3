import {
  allocate,
  checkChoice,
  checkDType,
  checkFlag,
  checkNumber,
  checkSize,
  isList,
  refuseValue,
} from "../../dense/checks.js";
import type { Matrix } from "../../dense/matrix.js";
import { rowMajor } from "../../dense/matrix-storage.js";
import type { DTypeOptions } from "../../dense/types.js";
import { ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { readOptions } from "../../support/options.js";
import { decodeText, type FileContent, pathHint } from "../decode-text.js";
import { checkElementLimit, readLimit } from "../numbers.js";
import { Categories } from "./categories.js";
import { type DecimalMark, isMissing, isName, isNumber, parseCell } from "./cells.js";
import { allColumns, listedColumns, numericColumns } from "./columns.js";
import { checkNoRowIsComment } from "./comments.js";
import { checkDelimiter, detectDecimalMark, detectDelimiter, sampleRecords } from "./dialect.js";
import { afterLineEnd, type CsvRecord, endOfLine, RecordReader, type Source } from "./records.js";
import { findTable, isTotalsRow, namesOf, type Table } from "./table.js";

/**
 * Options of {@link readCsv}. What is not given is told from the file.
 * @category CSV
 */
export interface ReadCsvOptions extends DTypeOptions {
  /**
   * The columns to read, in this order, by name or by index from 0; or `"numeric"` for those that hold mostly
   * numbers. The others may hold text. All by default.
   */
  readonly columns?: readonly (string | number)[] | "numeric";
  /** Columns of labels, by name or by index. Each distinct text is read as its place in the result's `categories`. */
  readonly categorical?: readonly (string | number)[];
  /** Whether a line names the columns. */
  readonly header?: boolean;
  /** The character between cells. `" "` stands for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** The decimal mark. */
  readonly decimal?: "." | ",";
  /** The value, such as `NaN`, for cells that are empty or say NA, null and the like. By default they are errors. */
  readonly missing?: number;
  /** The number of lines to pass over at the top. */
  readonly skipLines?: number;
  /** What begins a comment line. `["#", "//", "%"]` by default. */
  readonly commentPrefixes?: readonly string[];
  /** An encoding label, as for `decodeText`. */
  readonly encoding?: string;
  /** The most elements that the matrix may have. 2²⁸ by default. */
  readonly maxElements?: number;
}

/**
 * What {@link readCsv} found.
 * @category CSV
 */
export interface CsvTable {
  readonly matrix: Matrix;
  /** The name of each column of `matrix`, or `undefined` where the file has no header. */
  readonly columns: string[] | undefined;
  /** For each column of `matrix` that is categorical, its distinct texts in order of first appearance. */
  readonly categories: (string[] | undefined)[];
  /** The columns that the `columns` option left out: their names, or their indices where there is no header. */
  readonly skippedColumns: (string | number)[];
  /** The lines that were taken for titles or units above the data, or for totals below it. */
  readonly skippedLines: string[];
}

const OPERATION = "readCsv";
const OPTION_NAMES = [
  "columns",
  "categorical",
  "header",
  "delimiter",
  "decimal",
  "missing",
  "skipLines",
  "commentPrefixes",
  "encoding",
  "dtype",
  "maxElements",
] as const;

function checkOptions({
  columns,
  categorical,
  header,
  delimiter,
  decimal,
  missing,
  skipLines,
  commentPrefixes,
}: ReadCsvOptions): void {
  if (columns !== undefined && columns !== "numeric" && !isList(columns)) {
    refuseValue(OPERATION, 'columns to be a list of names or indices, or "numeric"', columns);
  }
  if (categorical !== undefined && !isList(categorical)) {
    refuseValue(OPERATION, "categorical to be a list of names or indices", categorical);
  }
  checkFlag(OPERATION, "header", header);
  if (delimiter !== undefined) checkDelimiter(OPERATION, delimiter);
  if (decimal !== undefined) checkChoice(OPERATION, "decimal", decimal, [".", ","]);
  if (missing !== undefined) checkNumber(OPERATION, missing);
  if (skipLines !== undefined) checkSize(OPERATION, skipLines);
  if (commentPrefixes === undefined) return;
  if (
    !Array.isArray(commentPrefixes) ||
    !commentPrefixes.every((prefix) => typeof prefix === "string" && prefix !== "")
  ) {
    refuseValue(OPERATION, "commentPrefixes to be a list of non-empty strings", commentPrefixes);
  }
}

/** Passes over `skipLines` and Excel's "sep=;" line, and gives the delimiter that the latter declares. */
function openSource(
  text: string,
  { skipLines = 0, commentPrefixes = ["#", "//", "%"] }: ReadCsvOptions,
): [Source, string | undefined] {
  const declared = /^"?sep=([^\r\n])"?[\r\n]/i.exec(text.slice(0, 8))?.[1];
  let start = 0;
  let line = 1;
  for (; line <= Math.max(skipLines, declared ? 1 : 0) && start < text.length; line++) {
    start = afterLineEnd(text, endOfLine(text, start));
  }
  return [{ text, start, line, commentPrefixes }, declared];
}

function checkWidth({ cells, line }: CsvRecord, { firstColumn, width, header }: Table, delimiter: string): void {
  if (cells.length === width && firstColumn === 0) return;
  if (cells.length >= width && cells.every((cell, j) => cell === "" || (j >= firstColumn && j < width))) return;
  const hint =
    delimiter === "," && (width === 1 || (width === 2 && cells.length === 1 && !header))
      ? '; for one column with decimal commas, pass decimal: ","'
      : "";
  const got =
    cells.length === width
      ? "a value in a column that is empty above"
      : `${cells.length} in ${describeValue(cells.join(delimiter))}`;
  throw new ParseError(
    OPERATION,
    `expected ${width} ${width === 1 ? "cell" : "cells"} like the other rows, got ${got}${hint}`,
    { line },
  );
}

function adviceFor(cell: string, mark: DecimalMark, mayBeHeader: boolean): string {
  if (isNumber(cell)) return `the other numbers have a decimal ${mark === "." ? "point" : "comma"}`;
  const advice = isMissing(cell)
    ? "pass missing: NaN to accept missing values"
    : 'correct it, or leave out columns of text with columns: "numeric"';
  return mayBeHeader ? `${advice}, or pass header: true if this line names the columns` : advice;
}

/** An upper bound on the number of records. */
function countLines({ text, start }: Source): number {
  let count = 0;
  for (let at = start; at < text.length; count++) at = afterLineEnd(text, endOfLine(text, at));
  return count;
}

function readRows(
  data: Source,
  table: Table,
  delimiter: string,
  chosen: readonly number[],
  coders: readonly (Categories | undefined)[],
  options: ReadCsvOptions,
): [matrix: Matrix, totals: CsvRecord | undefined] {
  const mark =
    options.decimal ??
    detectDecimalMark(
      data,
      delimiter,
      chosen.filter((_, j) => !coders[j]),
    );
  const limit = readLimit(OPERATION, options.maxElements);
  const cols = chosen.length;
  // A full row takes at least a character for each cell, so blank lines cannot inflate the storage.
  const mostRows = Math.min(countLines(data), Math.ceil((data.text.length - data.start) / table.width));
  const values = allocate(
    OPERATION,
    checkDType(OPERATION, options.dtype),
    Math.min(Math.max(mostRows, 0) * cols, limit),
  );
  const reader = new RecordReader(data, delimiter);
  let rows = 0;
  let last: CsvRecord | undefined;
  for (let record = reader.next(); record; record = reader.next(), rows++) {
    last = record;
    checkWidth(record, table, delimiter);
    if ((rows + 1) * cols > limit) checkElementLimit(OPERATION, [rows + 1, cols], limit);
    for (let j = 0; j < cols; j++) {
      const cell = record.cells[chosen[j]];
      const coder = coders[j];
      const value =
        (coder ? coder.codeOf(cell, rows) : parseCell(cell, mark)) ?? (isMissing(cell) ? options.missing : undefined);
      if (value === undefined) {
        const name = namesOf(table)?.[chosen[j]];
        const column = name ? describeValue(name) : `index ${chosen[j] - table.firstColumn}`;
        const got = cell === "" ? "an empty cell" : describeValue(cell);
        const advice = adviceFor(cell, mark, rows === 0 && !table.header);
        throw new ParseError(OPERATION, `expected a number in column ${column}, got ${got}; ${advice}`, {
          line: record.line,
        });
      }
      values[rows * cols + j] = value;
    }
  }
  const totals = last && isTotalsRow(last, rowMajor(values, rows, cols)) ? last : undefined;
  if (totals) rows--;
  return [rowMajor(values.length === rows * cols ? values : values.slice(0, rows * cols), rows, cols), totals];
}

/**
 * Reads a table of numbers separated by commas, semicolons, tabs, bars or spaces. The encoding, delimiter, decimal
 * mark, header and titles are told from the content; where that is ambiguous, a `ParseError` names the line and the
 * option that settles it.
 *
 * @example
 * ```ts
 * import { readCsv } from "@orthant/linalg-core/io";
 *
 * const { matrix, columns } = readCsv("part;x;y\nbolt;1,5;2\nnut;3;4,25\n", { columns: ["x", "y"] });
 * console.log(columns, matrix.toRows()); // [ 'x', 'y' ] [ [ 1.5, 2 ], [ 3, 4.25 ] ]
 * ```
 * @category CSV
 */
export function readCsv(input: FileContent, options?: ReadCsvOptions): CsvTable {
  const given = readOptions(OPERATION, options, OPTION_NAMES);
  checkOptions(given);
  const text = decodeText(input, { encoding: given.encoding, operation: OPERATION });
  if (/^%%MatrixMarket/i.test(text))
    throw new ParseError(OPERATION, "expected CSV, got a Matrix Market file; use readMatrixMarket");
  if (/^\s*(\[\s*[[{]|\{\s*")/.test(text.slice(0, 100))) {
    throw new ParseError(OPERATION, "expected CSV, got JSON; parse it, and use Matrix.fromRows or Matrix.fromJSON");
  }
  const [source, declared] = openSource(text, given);
  const known = given.delimiter ?? declared;
  const delimiter = known ?? detectDelimiter(source, given.decimal);
  const records = sampleRecords(source, delimiter);
  // A lone word with no line end is far likelier a path or a mistake than the header of an empty table.
  const isLoneWord =
    records.length === 1 && records[0].end === text.length && records[0].cells.every(isName) && !given.header;
  if (records.length === 0 || isLoneWord) {
    const got = isLoneWord ? describeValue(text) + pathHint(input) : "none";
    throw new ParseError(OPERATION, `expected rows of numbers, got ${got}`);
  }

  const wanted = given.columns;
  const isNamed = [wanted, given.categorical].some(
    (list) => Array.isArray(list) && list.some((column) => typeof column === "string"),
  );
  const header = given.header ?? (isNamed || undefined);
  const table = findTable(source, records, { header, delimiter, isGuessed: (known ?? given.decimal) === undefined });
  const names = namesOf(table);
  const { start, line } = records[table.firstRow] ?? { start: text.length, line: 0 };
  const data = { ...source, start, line };
  const all = allColumns(table);
  const labels = new Set(listedColumns(table, given.categorical ?? []));
  const read =
    wanted === "numeric" ? numericColumns(table, data, delimiter) : wanted ? listedColumns(table, wanted) : all;
  const chosen = [...read, ...[...labels].filter((j) => !read.includes(j))];
  if (wanted === "numeric") chosen.sort((i, j) => i - j);
  if (wanted === "numeric" && chosen.length === 0)
    throw new ParseError(OPERATION, "expected a column of numbers, got none");
  const beginsWithText = labels.has(0) || !(chosen.includes(0) || isNumber(records[table.firstRow]?.cells[0] ?? ""));
  if (beginsWithText && given.commentPrefixes === undefined) {
    checkNoRowIsComment(
      source,
      table,
      delimiter,
      chosen.filter((j) => !labels.has(j)),
    );
  }
  const isChosen = new Set(chosen);
  const coders = chosen.map((j) => (labels.has(j) ? new Categories() : undefined));
  const [matrix, totals] = readRows(data, table, delimiter, chosen, coders, given);
  const above = records.slice(0, table.firstRow).filter((record) => record.start !== table.header?.start);
  return {
    matrix,
    columns: names && chosen.map((j) => names[j]),
    categories: coders.map((coder) => coder?.texts(matrix.rows)),
    skippedColumns: all.filter((j) => !isChosen.has(j)).map((j) => names?.[j] ?? j - table.firstColumn),
    skippedLines: (totals ? [...above, totals] : above).map((record) => text.slice(record.start, record.end)),
  };
}
