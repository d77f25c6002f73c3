// The header of the Point Cloud Library's PCD format, and what its fields mean.
import { ParseError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import type { PointCloud } from "./point-cloud.js";

export interface PcdField {
  readonly name: string;
  /** F, I or U and a size in bytes, such as `"F4"`. An ASCII file need not give it. */
  readonly type: string;
  readonly size: number;
  /** How many values it has for each point. */
  readonly width: number;
  /** The values and the bytes of the fields before it. */
  readonly column: number;
  readonly offset: number;
}

export interface PcdHeader {
  readonly fields: readonly PcdField[];
  readonly encoding: string;
  /** The number of points, and the line that gives it. */
  readonly declared?: { readonly count: number; readonly line: number };
  /** The line of the DATA entry, and the position of its end. */
  readonly lineCount: number;
  readonly end: number;
}

export const lineAt = (text: string, position: number): number => text.slice(0, position).split(/\r\n?|\n/).length;

const isNamed = (field: PcdField, name: string): boolean => field.name.toLowerCase() === name;

/** Gives `undefined` for the start of any other file. */
export function readPcdHeader(operation: string, text: string): PcdHeader | undefined {
  const start = text.replaceAll("\xa0", " ");
  const data = /^[ \t]*DATA[ \t]+(\S+)[ \t]*/im.exec(start);
  const head = start.slice(0, data?.index);
  const entry = (key: string): { words: string[]; line: number } | undefined => {
    const match = new RegExp(`^[ \\t]*${key}[ \\t]+(\\S.*)`, "im").exec(head);
    return match ? { words: match[1].trim().split(/\s+/), line: lineAt(head, match.index) } : undefined;
  };
  const [names, sizes, types, widths, points, columns, rows] = "FIELDS SIZE TYPE COUNT POINTS WIDTH HEIGHT"
    .split(" ")
    .map(entry);
  if (!names !== !data && /^(VERSION [.\d]|# \.PCD)/m.test(head)) {
    const problem = `expected the ${names ? "DATA" : "FIELDS"} line of a PCD header, got none; the file may be cut short`;
    throw new ParseError(operation, problem, { line: names?.line ?? 1 });
  }
  if (!names || !data) return undefined;
  let [column, offset] = [0, 0];
  const fields = names.words.map((name, i): PcdField => {
    const size = Number(sizes?.words[i]);
    const width = widths ? Number(widths.words[i]) : 1;
    const field = { name, type: `${types?.words[i]?.toUpperCase()}${size}`, size, width, column, offset };
    column += width;
    offset += width * size;
    return field;
  });
  const hasPoints = [..."xyz"].every((axis) => fields.some((field) => isNamed(field, axis)));
  if (!hasPoints || !fields.every(({ width }) => Number.isInteger(width) && width > 0 && width < 2 ** 20)) {
    const problem = "expected the FIELDS x, y and z, and a COUNT for each field";
    throw new ParseError(operation, problem, { line: names.line });
  }
  const lineCount = lineAt(start, data.index);
  const encoding = data[1].toLowerCase();
  if (!["ascii", "binary", "binary_compressed"].includes(encoding)) {
    const problem = `expected DATA ascii, binary or binary_compressed, got ${describeValue(data[1])}`;
    throw new ParseError(operation, problem, { line: lineCount });
  }
  const declared = points
    ? { count: Number(points.words[0]), line: points.line }
    : columns && { count: Number(columns.words[0]) * Number(rows?.words[0] ?? 1), line: columns.line };
  return { fields, encoding, declared, lineCount, end: data.index + data[0].length };
}

/** Red, green and blue are packed in the low three bytes of one number, whatever type it claims. */
export const isPackedColor = (field: PcdField): boolean => isNamed(field, "rgb") || isNamed(field, "rgba");

/** The fields that are read. The others are padding, or lists such as descriptors. */
export const usedFields = ({ fields }: PcdHeader): PcdField[] =>
  fields.filter((field) => (field.width === 1 && field.name !== "_") || /^[xyz]$/i.test(field.name));

/** `valuesOf` gives a field's value for each point; for a packed color, its bits as an integer. */
export function assemblePcd(header: PcdHeader, valuesOf: (field: PcdField) => Float64Array): PointCloud {
  const rest = new Set(usedFields(header));
  const takeTriples = (prefix: string): Float64Array | undefined => {
    const fields = [..."xyz"].flatMap((axis) => [...rest].find((field) => isNamed(field, prefix + axis)) ?? []);
    if (fields.length < 3) return undefined;
    for (const field of fields) rest.delete(field);
    const axes = fields.map(valuesOf);
    const triples = new Float64Array(3 * axes[0].length);
    for (let k = 0; k < 3; k++) for (let i = 0; i < axes[k].length; i++) triples[3 * i + k] = axes[k][i];
    return triples;
  };
  const points = takeTriples("") as Float64Array;
  const normals = takeTriples("normal_")?.map((component) => (Number.isFinite(component) ? component : 0));
  const colorField = [...rest].find(isPackedColor);
  const packed = colorField && rest.delete(colorField) ? valuesOf(colorField) : undefined;
  const colors =
    packed && new Uint8Array(points.length).map((_, i) => packed[Math.floor(i / 3)] >>> (16 - 8 * (i % 3)));
  const scalars = [...rest].map((field) => [field.name, valuesOf(field)]);
  return { points, normals, colors, scalars: scalars.length > 0 ? Object.fromEntries(scalars) : undefined };
}
