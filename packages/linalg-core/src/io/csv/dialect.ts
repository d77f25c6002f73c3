// Tells a file's delimiter and decimal mark from its content.
import { refuseValue } from "../../dense/checks.js";
import { ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { type DecimalMark, isNumber, parseCell } from "./cells.js";
import { type CsvRecord, RecordReader, type Source, WHITESPACE } from "./records.js";

/** In order of preference, where two explain a file equally well. */
const DELIMITERS = ["\t", ";", "|", ",", WHITESPACE];
const SAMPLED_RECORDS = 200;
const SAMPLED_CELLS = 20_000;

export function checkDelimiter(operation: string, delimiter: string): void {
  if (typeof delimiter !== "string" || !/^[^\p{L}\p{N}"'.+\-\r\n]$/u.test(delimiter) || delimiter.length > 1) {
    refuseValue(operation, "a delimiter of one character that is no part of a number", delimiter);
  }
}

/** The first records: enough to reach past any title, and fewer where they are wide. */
export function sampleRecords(source: Source, delimiter: string): CsvRecord[] {
  const reader = new RecordReader(source, delimiter);
  const records: CsvRecord[] = [];
  for (let cells = 0; records.length < SAMPLED_RECORDS && (cells < SAMPLED_CELLS || records.length < 4); ) {
    const record = reader.next();
    if (!record) break;
    records.push(record);
    cells += record.cells.length;
  }
  return records;
}

/** How much of the sample a delimiter cuts into numbers. Cutting it into words counts only to break a tie at zero. */
function fitOf(source: Source, delimiter: string): number {
  let fit = 0;
  try {
    for (const { cells } of sampleRecords(source, delimiter)) {
      if (cells.length < 2) continue;
      const filled = cells.filter((cell) => cell !== "");
      fit += filled.filter(isNumber).length / filled.length || (delimiter === WHITESPACE ? 0 : 1e-6);
    }
  } catch (error) {
    // Under a wrong delimiter, a quote may seem never to close.
    if (!(error instanceof ParseError)) throw error;
  }
  return fit;
}

export function detectDelimiter(source: Source, decimal: DecimalMark | undefined): string {
  let best = decimal === "," ? ";" : ",";
  let bestFit = 0;
  for (const delimiter of DELIMITERS) {
    // Commas can serve as both only where the numbers are quoted.
    if (delimiter === decimal && !source.text.includes('",')) continue;
    const fit = fitOf(source, delimiter);
    // A header that splits only at spaces must not outweigh rows that split equally well at a proper delimiter.
    if (fit > bestFit * (delimiter === WHITESPACE ? 1.001 : 1)) [best, bestFit] = [delimiter, fit];
  }
  return best;
}

/**
 * The decimal mark, from the first cell that is a number under only one of the two. Where every cell with a separator
 * is like 1,234, convention decides if it can: a point outside semicolon files, and a comma inside them.
 */
export function detectDecimalMark(data: Source, delimiter: string, columns: readonly number[]): DecimalMark {
  const mayHoldCommas = data.text.includes(delimiter === "," ? '"' : ",", data.start);
  if (!mayHoldCommas && delimiter !== ";") return ".";
  const reader = new RecordReader(data, delimiter);
  let doubtful: { cell: string; line: number } | undefined;
  let conventional: DecimalMark = ".";
  for (let record = reader.next(); record; record = reader.next()) {
    for (const column of columns) {
      const cell = record.cells[column] ?? "";
      const mark = cell.includes(",") ? "," : cell.includes(".") ? "." : undefined;
      if (mark === undefined) continue;
      const withPoint = parseCell(cell, ".") !== undefined;
      const withComma = parseCell(cell, ",") !== undefined;
      if (withPoint !== withComma) return withPoint ? "." : ",";
      if (!withPoint) continue;
      if ((mark === ",") === (delimiter === ";")) conventional = mark;
      else doubtful ??= { cell, line: record.line };
    }
  }
  if (!doubtful) return conventional;
  const problem = `${describeValue(doubtful.cell)} is ambiguous: its separator may mark decimals or thousands; pass decimal: "." or decimal: ","`;
  throw new ParseError("readCsv", problem, { line: doubtful.line });
}
