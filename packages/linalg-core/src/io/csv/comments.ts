// Where the first column holds text, a row can begin as a comment does: "#ff0000,3" or "% of total,12".
import { ParseError } from "../../errors.js";
import { describeValue } from "../../support/describe.js";
import { isMissing, isNumber } from "./cells.js";
import { RecordReader, type Source } from "./records.js";
import type { Table } from "./table.js";

/** Refuses a line below the header that was taken for a comment, but has a row's width and numbers where rows do. */
export function checkNoRowIsComment(
  source: Source,
  { header, width }: Table,
  delimiter: string,
  numericColumns: readonly number[],
): void {
  const { text } = source;
  const read = (line: string, commentPrefixes: readonly string[]): string[] | undefined =>
    new RecordReader({ text: line, start: 0, line: 1, commentPrefixes }, delimiter).next()?.cells;
  // A space after "#" or "//" marks a comment beyond doubt.
  const suspects = /^(?:(?:#|\/\/)(?! )|%).*/gm;
  suspects.lastIndex = header?.end ?? source.start;
  for (let match = suspects.exec(text); match; match = suspects.exec(text)) {
    const [line] = match;
    if (line.includes('"') || read(line, source.commentPrefixes)) continue;
    const cells = read(line, []) ?? [];
    if (cells.length !== width) continue;
    const filled = numericColumns.map((j) => cells[j]).filter((cell) => !isMissing(cell));
    if (filled.length === 0 || !filled.every(isNumber)) continue;
    throw new ParseError(
      "readCsv",
      `${describeValue(line)} is ambiguous: it may be a row or a comment; put a row's first cell in quotes, begin a comment with "# ", or pass commentPrefixes`,
      { line: text.slice(0, match.index).split(/\r\n?|\n/).length },
    );
  }
}
