// What some programs write above a table of points: their count, or the header of a PCD file.
import { ParseError } from "@orthant/linalg-core";

export interface TableHead {
  /** The file's text, with its lines in their places. */
  readonly text: string;
  readonly skipLines?: number;
  /** The number of points that the file declares, and the line that does. */
  readonly declared?: { readonly count: number; readonly line: number };
  /** The columns of the points, and of the normals. */
  readonly roles?: readonly (number[] | undefined)[];
}

const HEAD_CHARACTERS = 4096;

const lineAt = (text: string, position: number): number => text.slice(0, position).split(/\r\n?|\n/).length;

/** The Point Cloud Library's format, in its ASCII form. */
function readPcdHead(operation: string, text: string, head: string): TableHead | undefined {
  const entry = (key: string) => new RegExp(`^${key}[ \\t]+(\\S.*)`, "im").exec(head);
  const [fields, counts, points, data] = ["FIELDS", "COUNT", "POINTS", "DATA"].map(entry);
  if (!fields || !data) return undefined;
  const words = (match: RegExpExecArray): string[] => match[1].trim().toLowerCase().split(/\s+/);
  const names = words(fields);
  const widths = names.map((_, i) => (counts ? Number(words(counts)[i]) : 1));
  const columnOf = (name: string): number =>
    widths.slice(0, names.indexOf(name)).reduce((sum, width) => sum + width, 0);
  const roles = ["", "normal_"]
    .map((prefix) => [..."xyz"].map((axis) => prefix + axis))
    .map((triple) => (triple.every((name) => names.includes(name)) ? triple.map(columnOf) : undefined));
  if (!roles[0] || !widths.every((width) => Number.isInteger(width) && width > 0 && width < 2 ** 20)) {
    const problem = "expected the FIELDS x, y and z, and a COUNT for each field";
    throw new ParseError(operation, problem, { line: lineAt(head, fields.index) });
  }
  const declared = points ? { count: Number(words(points)[0]), line: lineAt(head, points.index) } : undefined;
  return { text, skipLines: lineAt(head, data.index), declared, roles };
}

export function readTableHead(operation: string, text: string): TableHead {
  const head = text.slice(0, HEAD_CHARACTERS);
  // PTS begins with the count. CloudCompare puts it below the names of the columns, which it marks with two slashes.
  const counted = /^(\/\/.*[\r\n]+)? *(\d+) *[\r\n]/.exec(head);
  if (!counted) return readPcdHead(operation, text, head) ?? { text };
  const [whole, names, digits] = counted;
  const declared = { count: Number(digits), line: lineAt(head, names?.length ?? 0) };
  if (names === undefined) return { text, skipLines: 1, declared };
  return { text: `${names} ${text.slice(whole.length - 1)}`, declared };
}
