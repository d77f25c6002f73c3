// The properties of a file's points, as the writers of PLY and PCD lay them out.
import { type DType, InvalidValueError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { checkLength, isByte, type PointCloudLike, scalarsFromFiles } from "./point-cloud.js";
import { checkSinglePrecision } from "./single-precision.js";

/** Its value for point i is `values[offset + i * stride]`. */
export interface Column {
  readonly name: string;
  readonly type: "uchar" | "uint" | "float" | "double";
  readonly values: ArrayLike<number>;
  readonly offset: number;
  readonly stride: number;
}

export const COLUMN_BYTES = { uchar: 1, uint: 4, float: 4, double: 8 };

type Scalars = PointCloudLike["scalars"];

export function tripleColumns(names: string, type: Column["type"], values?: ArrayLike<number>): Column[] {
  return values ? names.split(" ").map((name, offset) => ({ name, type, values, offset, stride: 3 })) : [];
}

/** The type for coordinates, normals and scalars, if it can hold these points. */
export function realType(operation: string, points: ArrayLike<number>, dtype: DType): Column["type"] {
  if (dtype === "float64") return "double";
  checkSinglePrecision(operation, points, 'move it to the origin, or pass dtype: "float64"');
  return "float";
}

/** Whether float32 would lose whole units of a number, as of a time stamp or an identifier. */
const outgrowsFloat = (value: number): boolean => Math.abs(value) > 2 ** 24 && Math.fround(value) !== value;

function entriesOf(operation: string, scalars: Scalars = {}): [string, ArrayLike<number>][] {
  if (typeof scalars === "object" && scalars !== null) return Object.entries(scalars);
  throw new InvalidValueError(operation, `expected scalars as lists by name, got ${describeValue(scalars)}`);
}

/**
 * Adds a column for each scalar. Those that the caller names must have names that every reader takes. A cloud's own may
 * come from any file, so their names are mended instead, and the caller's take their place. Those of a file are left out
 * if the cloud has since been given another number of points.
 */
export function addScalars(operation: string, columns: Column[], own: Scalars, given?: Scalars): void {
  const [{ type: real, values: points }] = columns;
  const isTaken = (name: string): boolean => columns.some((column) => column.name.toLowerCase() === name.toLowerCase());
  const mended = (name: string): string =>
    name
      .replace(/\W/g, "_")
      .replace(/^(?![a-z_])/i, "_")
      .replace(/(end)_(header)/gi, "$1$2");
  const add = (name: string, values: ArrayLike<number>, isOwn: boolean): void => {
    checkLength(operation, name, values, points.length / 3);
    for (let i = 0; i < values.length; i++) {
      if (typeof values[i] === "number") continue;
      throw new InvalidValueError(operation, `expected numbers in ${name}, got ${describeValue(values[i])}`);
    }
    // Viewers take an alpha for the fourth byte of the color.
    const isAlpha = name === "alpha" && isTaken("red") && Array.prototype.every.call(values, isByte);
    const isWide = isOwn && real === "float" && Array.prototype.some.call(values, outgrowsFloat);
    columns.push({ name, type: isAlpha ? "uchar" : isWide ? "double" : real, values, offset: 0, stride: 1 });
  };
  const named = entriesOf(operation, given);
  for (const [name, values] of entriesOf(operation, own)) {
    if (named.some(([other]) => other.toLowerCase() === name.toLowerCase())) continue;
    if (own && scalarsFromFiles.has(own) && 3 * values.length !== points.length) continue;
    let free = mended(name);
    while (isTaken(free)) free += "_";
    add(free, values, true);
  }
  for (const [name, values] of named) {
    if (mended(name) !== name || isTaken(name)) {
      const problem = `expected a new property name of letters, digits and _, got ${describeValue(name)}`;
      throw new InvalidValueError(operation, problem);
    }
    add(name, values, false);
  }
}

export function formatRecord(columns: readonly Column[], point: number): string {
  const words = columns.map(({ type, values, offset, stride }) => {
    const value = values[offset + point * stride];
    if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    // Nine digits tell any two float32 values apart.
    return String(type === "float" ? Number(Math.fround(value).toPrecision(9)) : value);
  });
  return words.join(" ");
}

export const recordBytes = (columns: readonly Column[]): number =>
  columns.reduce((sum, { type }) => sum + COLUMN_BYTES[type], 0);

/** Writes a column's values `step` bytes apart. */
export function packColumn(column: Column, view: DataView, start: number, step: number, isLittleEndian: boolean): void {
  const { type, values, offset, stride } = column;
  for (let from = offset, at = start; from < values.length; from += stride, at += step) {
    if (type === "double") view.setFloat64(at, values[from], isLittleEndian);
    else if (type === "float") view.setFloat32(at, values[from], isLittleEndian);
    else if (type === "uint") view.setUint32(at, values[from], isLittleEndian);
    else view.setUint8(at, values[from]);
  }
}
