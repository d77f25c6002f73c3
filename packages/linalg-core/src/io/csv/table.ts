// Finds the table in a file's first records: where the data begins, how wide it is, and which line names its columns.
// A line is passed over only where it cannot be a row of data with a mistake in it.

import type { Matrix } from "../../dense/matrix.js";
import { ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { isMissing, isName, isNumber, unguardName } from "./cells.js";
import { checkFirstRowIsData } from "./numeric-header.js";
import { type CsvRecord, RecordReader, type Source, WHITESPACE } from "./records.js";

export interface Table {
  /** The index of the first row of data among the records; their count where there is none. */
  readonly firstRow: number;
  /** The record that names the columns. */
  readonly header: CsvRecord | undefined;
  /** The cells from `firstColumn` up to `width` are the table's; any others are empty. */
  readonly firstColumn: number;
  readonly width: number;
}

const UNIT = /^(|-|[[(].*[\])]|[kcmµun]?(m|s|g|N|V|A|W|Pa|Hz)(\/s)?|in|ft|deg|rad|°[CF]?|K|%)$/;

function filledWidth({ cells }: CsvRecord): number {
  let width = cells.length;
  while (cells[width - 1] === "") width--;
  return width;
}

/** Dashes alone would be a row of missing values. */
function isUnitsRow({ cells }: CsvRecord): boolean {
  return cells.every((cell) => UNIT.test(cell)) && cells.some(isName);
}

function fail(record: CsvRecord, problem: string): never {
  throw new ParseError("readCsv", problem, { line: record.line });
}

/** The records with numbers in them that have the commonest number of cells. */
function typicalRows(records: readonly CsvRecord[]): CsvRecord[] {
  const groups = new Map<number, CsvRecord[]>();
  for (const record of records) {
    if (record.cells.some(isNumber))
      groups.set(record.cells.length, [...(groups.get(record.cells.length) ?? []), record]);
  }
  // A header and a row that agree outvote any number of faulty rows below them.
  const [first, second] = records;
  if (second?.cells.length === first.cells.length && first.cells.every(isName) && second.cells.every(isNumber)) {
    return groups.get(first.cells.length) ?? [];
  }
  // A line such as "Run 7" or "Date,2024" weighs less than a row that begins with a number, or than one further down.
  const weight = (group: CsvRecord[]): number =>
    group.reduce((sum, { cells, line }) => sum + (isName(cells[0]) ? 0.1 + 1e-9 * line : 1), 0);
  return [...groups.values()].reduce((best, group) => (weight(group) > weight(best) ? group : best), []);
}

class Sample {
  readonly rows: CsvRecord[];
  /** The number of cells up to the last one that any typical row fills. */
  readonly width: number;
  readonly numericColumns: number[] = [];

  constructor(rows: CsvRecord[]) {
    this.rows = rows;
    this.width = Math.max(...rows.map(filledWidth));
    for (let j = 0; j < this.width; j++) {
      const filled = rows.filter(({ cells }) => !isMissing(cells[j]));
      if (2 * filled.filter(({ cells }) => isNumber(cells[j])).length >= filled.length) this.numericColumns.push(j);
    }
  }

  fits(record: CsvRecord): boolean {
    return record.cells.length >= this.width && filledWidth(record) <= this.rows[0].cells.length;
  }

  #count({ cells }: CsvRecord, test: (cell: string) => boolean): number {
    return this.numericColumns.filter((j) => test(cells[j])).length;
  }

  isRow(record: CsvRecord): boolean {
    return this.fits(record) && this.#count(record, isName) === 0 && record.cells.some(isNumber);
  }

  isHeader(record: CsvRecord): boolean {
    if (!this.fits(record) || this.isPaddedTitle(record)) return false;
    return this.#count(record, isName) > this.#count(record, (cell) => cell !== "" && !isName(cell));
  }

  /** A spreadsheet pads a title with empty cells to the width of the table. */
  isPaddedTitle(record: CsvRecord): boolean {
    const first = this.rows[0].cells.findIndex((cell) => cell !== "");
    return this.width > first + 1 && filledWidth(record) <= first + 1 && record.cells.some(isName);
  }

  isTitle(record: CsvRecord): boolean {
    return this.isPaddedTitle(record) || (isName(record.cells[0]) && (!this.fits(record) || this.isHeader(record)));
  }
}

/** A header that stands in the last comment above the data, as NumPy and point cloud tools write it. */
function commentedHeader(
  source: Source,
  delimiter: string,
  above: CsvRecord | undefined,
  row: CsvRecord,
): CsvRecord | undefined {
  const between = source.text.slice(above?.end ?? source.start, row.start).trimEnd();
  const comment = between.slice(Math.max(between.lastIndexOf("\n"), between.lastIndexOf("\r")) + 1).trim();
  // A lone "#", or "% change", is a column's name.
  const text = comment.replace(/^(#+(?![#,;|\t])|\/\/)/, "");
  if (text.split('"').length % 2 === 0) return undefined;
  const record = new RecordReader({ text, start: 0, line: row.line - 1, commentPrefixes: [] }, delimiter).next();
  return record && { ...record, start: row.start, end: row.start };
}

/** Checks that a lone name above two columns of integers is not the header of one column with decimal commas. */
function checkNotDecimalCommas(above: CsvRecord, { rows }: Sample): void {
  const couldBe = ({ cells }: CsvRecord): boolean =>
    cells.length === 2 && /^-?\d+$/.test(cells[0]) && /^\d+$/.test(cells[1]);
  if (above.cells.length === 1 && above.line + 1 === rows[0].line && rows.every(couldBe)) {
    fail(
      above,
      `${describeValue(above.cells[0])} is ambiguous: it may name one column with decimal commas, or be a title above two columns; pass decimal: "," or delimiter: ","`,
    );
  }
}

export interface TableHints {
  readonly header: boolean | undefined;
  readonly delimiter: string;
  /** Whether neither the delimiter nor the decimal mark was given. */
  readonly isGuessed: boolean;
}

function findHeader(
  source: Source,
  records: readonly CsvRecord[],
  sample: Sample,
  first: number,
  hints: TableHints,
): CsvRecord | undefined {
  const { delimiter } = hints;
  const above: CsvRecord | undefined = records[first - 1];
  const isDelimited = delimiter !== WHITESPACE && sample.width > 1;
  if (above && first > 1 && sample.width > 1 && isUnitsRow(above) && sample.fits(above)) {
    const higher = records[first - 2];
    if (higher.line + 1 === above.line && sample.isHeader(higher)) return higher;
  }
  if (above && sample.isHeader(above)) {
    const higher: CsvRecord | undefined = records[first - 2];
    if (!higher || higher.line + 1 !== above.line || sample.width === 1 || !sample.isHeader(higher)) return above;
    if (!isDelimited || filledWidth(higher) < filledWidth(above)) return above;
    fail(
      above,
      `expected numbers under the header in line ${higher.line}, got ${describeValue(above.cells.find(isName))}; if this line is the header, pass skipLines: ${above.line - 1}`,
    );
  }
  if (above && sample.width === 1 && isName(above.cells[0])) {
    return { ...above, cells: [source.text.slice(above.start, above.end).trim()] };
  }
  const commented = isDelimited || hints.header ? commentedHeader(source, delimiter, above, records[first]) : undefined;
  if (commented && sample.isHeader(commented)) return commented;
  if (above && isDelimited && !sample.fits(above) && isName(above.cells[0]) && hints.header === undefined) {
    if (filledWidth(above) > 1) {
      fail(
        above,
        `expected ${sample.width} names in the header, as the rows have ${sample.width} cells, got ${filledWidth(above)}; if this line is a title, pass skipLines: ${above.line}`,
      );
    }
    if (hints.isGuessed && delimiter === ",") checkNotDecimalCommas(above, sample);
  }
  return undefined;
}

export function findTable(source: Source, records: readonly CsvRecord[], hints: TableHints): Table {
  const rows = typicalRows(records);
  let firstRow = hints.header === false ? 0 : 1;
  let header = hints.header === false ? undefined : records[0];
  let width = filledWidth(records[0]);
  if (rows.length > 0) {
    const sample = new Sample(rows);
    firstRow = Math.max(
      0,
      records.findIndex((record) => sample.isRow(record)),
    );
    header = hints.header === false ? undefined : findHeader(source, records, sample, firstRow, hints);
    // What lies between the titles and the first good row is data, whose faults the reader will name.
    if (!header) {
      const titles = records.findIndex((record) => !sample.isTitle(record) || sample.isHeader(record));
      const start = Math.min(Math.max(titles, 0), firstRow);
      const hasHeader = hints.header ?? (start < firstRow && sample.isHeader(records[start]));
      header = hasHeader ? records[start] : undefined;
      firstRow = hasHeader ? start + 1 : start;
    }
    width = Math.max(sample.width, header && sample.fits(header) ? filledWidth(header) : 0);
    if (header && !sample.fits(header))
      fail(header, `expected ${width} names in the header, got ${filledWidth(header)}`);
  }
  const content = header ? [header, ...records.slice(firstRow)] : records.slice(firstRow);
  const firstColumn = Math.min(...content.map(({ cells }) => cells.findIndex((cell) => cell !== "")));
  if (!header && hints.header === undefined) checkFirstRowIsData(content, firstColumn, width);
  return { firstRow, header, firstColumn, width };
}

export function namesOf({ header, width }: Table): string[] | undefined {
  return header?.cells.slice(0, width).map(unguardName);
}

const TOTAL = /^\s*((grand )?totals?|totale|sum|summe|gesamt|合計|合计)\s*:?\s*$/i;

/** Whether the last row of `values` is labeled as a total, and in some column is one, to the rounding of a report. */
export function isTotalsRow({ cells }: CsvRecord, values: Matrix): boolean {
  const count = values.rows - 1;
  if (count < 2 || !cells.some((cell) => TOTAL.test(cell))) return false;
  const sums = values.block(0, 0, count, values.cols).sum({ per: "column" });
  return sums.toArray().some((sum, j) => Math.abs(sum - values.get(count, j)) < 1e-3 * Math.abs(sum));
}
