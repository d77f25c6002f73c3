// Decides which of a table's columns are read.
import { checkIndex, refuseValue } from "../../dense/checks.js";
import { InvalidValueError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { isMissing, isNumber } from "./cells.js";
import { RecordReader, type Source } from "./records.js";
import { namesOf, type Table } from "./table.js";

const OPERATION = "readCsv";
/** This many filled cells settle whether a column holds numbers. */
const DECIDING_CELLS = 200;

function columnNamed(name: string, names: readonly string[]): number {
  const fold = (text: string): string => text.trim().normalize().toLowerCase();
  const matching = (test: (candidate: string) => boolean): number[] =>
    names.flatMap((candidate, j) => (test(candidate) ? [j] : []));
  const found = names.includes(name)
    ? matching((candidate) => candidate === name)
    : matching((candidate) => fold(candidate) === fold(name));
  if (found.length === 1) return found[0];
  const listed = names.slice(0, 20).map(describeValue).join(", ") + (names.length > 20 ? ", …" : "");
  const got = found.length > 1 ? `${found.length} of that name; choose by index` : `only ${listed}`;
  throw new InvalidValueError(OPERATION, `expected one column named ${describeValue(name)}, got ${got}`);
}

/** The index in a record of each of the table's columns. */
export function allColumns({ firstColumn, width }: Table): number[] {
  return Array.from({ length: width - firstColumn }, (_, j) => firstColumn + j);
}

/** The index in a record of each column asked for. */
export function listedColumns(table: Table, wanted: readonly (string | number)[]): number[] {
  const names = namesOf(table);
  return Array.from(wanted, (column) => {
    if (typeof column === "string") {
      if (names) return columnNamed(column, names);
      return refuseValue(OPERATION, "column indices, as there is no header", column);
    }
    checkIndex(OPERATION, "a column", column, table.width - table.firstColumn);
    return table.firstColumn + column;
  });
}

/** The index in a record of each column whose first filled cells are numbers at least half of the time. */
export function numericColumns(table: Table, data: Source, delimiter: string): number[] {
  const tallies = allColumns(table).map((column) => ({ column, filled: 0, numbers: 0 }));
  const reader = new RecordReader(data, delimiter);
  let undecided = tallies;
  for (let record = reader.next(); record && undecided.length > 0; record = reader.next()) {
    for (const tally of undecided) {
      const cell = record.cells[tally.column] ?? "";
      if (isMissing(cell)) continue;
      tally.filled++;
      if (isNumber(cell)) tally.numbers++;
    }
    undecided = undecided.filter(({ filled }) => filled < DECIDING_CELLS);
  }
  return tallies.filter(({ filled, numbers }) => numbers > 0 && 2 * numbers >= filled).map(({ column }) => column);
}
