import { checkChoice, checkList, refuseShape, refuseValue } from "../../dense/checks.js";
import type { Matrix } from "../../dense/matrix.js";
import type { Vector } from "../../dense/vector.js";
import { readOptions } from "../../support/options.js";
import { formatNumber } from "../numbers.js";
import { TextWriter } from "../text-writer.js";
import { elementOf, writableLayout } from "../writable.js";
import { guardName } from "./cells.js";
import { checkDelimiter } from "./dialect.js";

/**
 * Options of {@link writeCsv}.
 * @category CSV
 */
export interface WriteCsvOptions {
  /** A name for each column, written as a header. */
  readonly columns?: readonly string[];
  /** `","` by default, or `";"` with a decimal comma. */
  readonly delimiter?: string;
  /** The decimal mark, `"."` by default. */
  readonly decimal?: "." | ",";
}

const OPERATION = "writeCsv";

function headerCell(name: string, delimiter: string): string {
  if (typeof name !== "string" || name.includes("\0")) refuseValue(OPERATION, "text as a column's name", name);
  const text = guardName(name);
  // Excel takes a file that begins with a bare ID for another format.
  const isPlain = /^[\p{L}\p{N}_.]+$/u.test(text) && !text.includes(delimiter) && !text.startsWith("ID");
  return isPlain ? text : `"${text.replaceAll('"', '""')}"`;
}

/**
 * The CSV text of a matrix, or of a vector as one column. Values read back exactly. A column's name that a
 * spreadsheet would take for a formula, a number or a date gets a leading apostrophe, which `readCsv` removes.
 *
 * @example
 * ```ts
 * import { Matrix } from "@orthant/linalg-core";
 * import { writeCsv } from "@orthant/linalg-core/io";
 *
 * console.log(writeCsv(Matrix.fromRows([[1, 2.5]]), { columns: ["x", "y"] })); // x,y and 1,2.5
 * ```
 * @category CSV
 */
export function writeCsv(source: Matrix | Vector, options?: WriteCsvOptions): string {
  const {
    columns,
    decimal = ".",
    delimiter = decimal === "," ? ";" : ",",
  } = readOptions(OPERATION, options, ["columns", "delimiter", "decimal"]);
  checkChoice(OPERATION, "decimal", decimal, [".", ","]);
  checkDelimiter(OPERATION, delimiter);
  const a = writableLayout(OPERATION, source);
  const writer = new TextWriter(OPERATION);
  if (columns !== undefined) {
    checkList(OPERATION, columns);
    if (columns.length !== a.cols) refuseShape(OPERATION, `${a.cols} column names`, columns.length);
    const header = Array.from(columns, (name) => headerCell(name, delimiter)).join(delimiter);
    // Without a byte-order mark, Excel reads UTF-8 as a legacy code page.
    writer.line(/\P{ASCII}/u.test(header) ? `\ufeff${header}` : header);
  }
  // In a single column, a bare decimal comma would pass for a delimiter.
  const quote = delimiter === "," || a.cols === 1 ? '"' : "";
  const cells: string[] = [];
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < a.cols; j++) {
      const text = formatNumber(elementOf(a, i, j));
      cells[j] = decimal === "," && text.includes(".") ? quote + text.replace(".", ",") + quote : text;
    }
    writer.line(cells.join(delimiter));
  }
  return writer.finish();
}
