// A header whose names are numbers, such as years, has the form of a row of data. Where the first row shows the signs of
// one, the caller is asked. A table of nothing but numbers shows none: that is how a bare matrix is written.
import { ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { isMissing, isNumber, parseCell } from "./cells.js";
import type { CsvRecord } from "./records.js";

/** What people call a column of labels. */
const HEADING =
  /^\s*(\w+[ _])?(name|id|key|label|index|item|type|class|group|category|sample|series|variable|product|country|region|state|city|date|time|year|month|code)s?\s*$/i;

const isYear = (x: number): boolean => Number.isInteger(x) && x >= 1800 && x <= 2200;
const isRising = (values: readonly number[]): boolean => values.every((x, j) => j === 0 || x > values[j - 1]);

function isEvenlySpaced(values: readonly number[]): boolean {
  const step = values[1] - values[0];
  return (
    values.length > 2 &&
    step !== 0 &&
    values.every((x, j) => Math.abs(x - values[0] - j * step) < 1e-6 * Math.abs(step))
  );
}

/** Takes the table's first records, of which the first is about to be read as data. */
export function checkFirstRowIsData(
  [first, ...others]: readonly CsvRecord[],
  firstColumn: number,
  width: number,
): void {
  if (others.length === 0) return;
  const columns = Array.from({ length: width - firstColumn }, (_, j) => firstColumn + j);
  const labels = columns.filter((j) => !isNumber(first.cells[j] ?? ""));
  // A missing value is no label, but pandas leaves the corner of a header empty.
  if (!labels.some((j) => (j === firstColumn && first.cells[j] === "") || !isMissing(first.cells[j] ?? ""))) return;
  const numeric = columns.filter((j) => isNumber(first.cells[j] ?? ""));
  const numbersOf = ({ cells }: CsvRecord): number[] =>
    numeric.map((j) => parseCell(cells[j] ?? "", ".") ?? parseCell(cells[j] ?? "", ",") ?? NaN);
  const [own, rest] = [numbersOf(first), others.map(numbersOf)];
  const isHeading = (j: number): boolean => {
    const cell = first.cells[j] ?? "";
    const below = others.map(({ cells }) => cells[j] ?? "");
    if (cell === "")
      return j === firstColumn && isRising(own) && below.every((text) => !isMissing(text) && !isNumber(text));
    return HEADING.test(cell) && !below.some((text) => HEADING.test(text));
  };
  const standsOut = (test: (values: number[]) => boolean): boolean => test(own) && !rest.some(test);
  const looksLikeNames = (): boolean =>
    standsOut((values) => values.every(isYear)) ||
    standsOut(isEvenlySpaced) ||
    (own.length > 1 && rest.length > 2 && isRising(own) && standsOut((values) => values.every(Number.isInteger)));
  if (own.length === 0 || !(labels.some(isHeading) || looksLikeNames())) return;
  const line = describeValue(first.cells.slice(firstColumn, width).join(", "));
  const problem = `${line} is ambiguous: it may name the columns, or be a row of data; pass header: true or header: false`;
  throw new ParseError("readCsv", problem, { line: first.line });
}
