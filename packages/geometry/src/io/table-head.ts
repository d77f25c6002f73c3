// What some programs write above a table of points: their count, or the header of a PCD file.
import { ParseError } from "@orthant/linalg-core";
import { lineAt, type PcdHeader, readPcdHeader } from "./pcd-header.js";

export interface TableHead {
  /** The file's text, with its lines in their places. */
  readonly text: string;
  readonly skipLines?: number;
  /** The number of points that the file declares, and the line that does. */
  readonly declared?: { readonly count: number; readonly line: number };
  readonly pcd?: PcdHeader;
}

const HEAD_CHARACTERS = 8192;

export function readTableHead(operation: string, text: string): TableHead {
  const head = text.slice(0, HEAD_CHARACTERS);
  // PTS begins with the count. CloudCompare puts it below the names of the columns, which it marks with two slashes.
  const counted = /^(\/\/.*[\r\n]+)? *(\d+) *[\r\n]/.exec(head);
  if (counted) {
    const [whole, names, digits] = counted;
    const declared = { count: Number(digits), line: lineAt(head, names?.length ?? 0) };
    if (names === undefined) return { text, skipLines: 1, declared };
    return { text: `${names} ${text.slice(whole.length - 1)}`, declared };
  }
  const pcd = readPcdHeader(operation, head);
  if (!pcd) return { text };
  if (pcd.encoding === "ascii") return { text, skipLines: pcd.lineCount, declared: pcd.declared, pcd };
  const problem = "expected the bytes of a binary PCD file, got it decoded as text";
  throw new ParseError(operation, problem, { line: pcd.lineCount });
}
