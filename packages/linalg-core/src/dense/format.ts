import { readOptions } from "../support/options.js";
import { refuseValue } from "./checks.js";

/**
 * Chooses how much of a matrix or vector `toString` shows.
 * @category Matrices and vectors
 */
export interface FormatOptions {
  /** Significant digits, from 1 to 17. 6 by default. */
  readonly precision?: number;
  /** The most rows, and the most columns, to show before the middle is left out. 12 by default. */
  readonly maxLines?: number;
}

const GAP = -1;

function shownIndices(count: number, limit: number): number[] {
  if (count <= limit) return Array.from({ length: count }, (_, i) => i);
  const head = Math.ceil(limit / 2);
  return Array.from({ length: limit + 1 }, (_, i) => (i < head ? i : i === head ? GAP : count - limit - 1 + i));
}

/** One bracketed line for each row shown, with the columns aligned. */
export function formatRows(
  rows: number,
  cols: number,
  elementAt: (row: number, col: number) => unknown,
  options?: FormatOptions,
): string[] {
  const { precision = 6, maxLines = 12 } = readOptions("toString", options, ["precision", "maxLines"]);
  if (!(Number.isInteger(precision) && precision >= 1 && precision <= 17)) {
    refuseValue("toString", "a precision from 1 to 17", precision);
  }
  if (!((Number.isInteger(maxLines) && maxLines > 0) || maxLines === Infinity)) {
    refuseValue("toString", "maxLines of 1 or more", maxLines);
  }
  const text = (x: unknown): string =>
    String(typeof x === "number" && !Number.isSafeInteger(x) ? Number(x.toPrecision(precision)) : x);
  const columns = shownIndices(cols, maxLines);
  const cells = shownIndices(rows, maxLines).map((i) =>
    columns.map((j) => (i === GAP || j === GAP ? "…" : text(elementAt(i, j)))),
  );
  const widths = columns.map((_, j) => cells.reduce((width, row) => Math.max(width, row[j].length), 0));
  return cells.map((row) => `[${row.map((cell, j) => cell.padStart(widths[j])).join(", ")}]`);
}
