// What a single cell is: a number in some locale's spelling, a missing value, or a name.
import { parseNumber } from "../numbers.js";

export type DecimalMark = "." | ",";

const MISSING = /^(|-|\?|#?n\/?a|#nv|null|none)$/i;
/** Longer cells are never numbers with separators, which spares the patterns below any long input. */
const LONGEST_LOCAL_NUMBER = 400;
const GROUPED_WITH_POINT = /^[-+−]?[1-9]\d{0,2}([,'’ \u00a0\u202f])(\d{2,3}\1)*\d{3}(\.\d*)?$/;
const GROUPED_WITH_COMMA = /^[-+−]?[1-9]\d{0,2}([.'’ \u00a0\u202f])(\d{3}\1)*\d{3}(,\d*)?$/;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

/** The number in a cell with this decimal mark, and perhaps with its thousands in groups. */
export function parseCell(cell: string, mark: DecimalMark): number | undefined {
  const plain = mark === "." ? parseNumber(cell) : cell.includes(".") ? undefined : parseNumber(cell.replace(",", "."));
  if (plain !== undefined || cell.length > LONGEST_LOCAL_NUMBER) return plain;
  if (cell !== cell.trim()) return parseCell(cell.trim(), mark);
  const groups = (mark === "." ? GROUPED_WITH_POINT : GROUPED_WITH_COMMA).exec(cell);
  return groups ? parseNumber(cell.replaceAll(groups[1], "").replace(",", ".")) : undefined;
}

/** Whether a cell is a number under either decimal mark. */
export function isNumber(cell: string): boolean {
  return parseCell(cell, ".") !== undefined || (!cell.endsWith(",") && parseCell(cell, ",") !== undefined);
}

/** Whether a cell reads as a word, and not as a number, a missing value or a number with a slip in it. */
export function isName(cell: string): boolean {
  if (isNumber(cell) || isMissing(cell) || /^#[A-Z/0]+[!?]$/.test(cell)) return false;
  return !/^\s*[-+−($€£]*\.?\d/.test(cell) || /\p{L}{2}/u.test(cell);
}

const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const CONVERTED =
  /^\s*(true|false|[\d\s:]+[ap]m|(\d+[-/ ]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*([-/ ]?\d+)?)\s*$/i;

/** Whether a spreadsheet, or `readCsv`, would take this name for something other than text. */
function needsGuard(name: string): boolean {
  const bare = name.replace(/^'+/, "");
  return (
    FORMULA.test(bare) ||
    !isName(bare) ||
    (bare.length < 40 && CONVERTED.test(bare) && /\d|^\s*(true|false)/i.test(bare))
  );
}

/** A name behind the apostrophe that keeps it text in a spreadsheet, where it needs one. */
export function guardName(name: string): string {
  return needsGuard(name) ? `'${name}` : name;
}

/** Reverses {@link guardName}. */
export function unguardName(cell: string): string {
  return cell[0] === "'" && needsGuard(cell) ? cell.slice(1) : cell;
}
