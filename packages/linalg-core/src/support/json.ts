import { ParseError } from "../errors.js";
import { describeValue } from "./describe.js";

/** A number in a JSON form. The four values that JSON cannot hold are spelled as strings. */
export type JsonNumber = number | "NaN" | "Infinity" | "-Infinity" | "-0";

/** What every JSON form begins with. */
export interface JsonForm<Type extends string> {
  readonly type: Type;
  readonly version: number;
}

/** The form of a number that survives `JSON.stringify`. */
export function encodeNumber(value: number): JsonNumber {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : (String(value) as JsonNumber);
}

/** {@link encodeNumber} for each element. */
export function encodeNumbers(values: ArrayLike<number>): JsonNumber[] {
  return Array.from(values, encodeNumber);
}

/** Reverses {@link encodeNumber}. Throws `ParseError` for anything else. */
export function decodeNumber(operation: string, value: unknown): number {
  if (typeof value === "number") return value;
  if (value === "NaN" || value === "Infinity" || value === "-Infinity" || value === "-0") return Number(value);
  throw new ParseError(operation, `expected a number, got ${describeValue(value)}`);
}

/** Reverses {@link encodeNumbers}. Throws `ParseError` for anything else, or for a length other than `count`. */
export function decodeNumbers(operation: string, values: unknown, count?: number): number[] {
  if (!Array.isArray(values) || (count !== undefined && values.length !== count)) {
    const expected = count === undefined ? "numbers" : `${count} numbers`;
    throw new ParseError(operation, `expected an array of ${expected}, got ${describeValue(values)}`);
  }
  return Array.from(values, (value) => decodeNumber(operation, value));
}

/** Checks the `type` and `version` of a JSON form, and gives access to its other fields. Throws `ParseError`. */
export function openJsonForm(json: unknown, type: string, newestVersion = 1): Readonly<Record<string, unknown>> {
  const operation = `${type}.fromJSON`;
  if (typeof json !== "object" || json === null) {
    const hint = typeof json === "string" ? "; call JSON.parse first" : "";
    throw new ParseError(operation, `expected an object, got ${describeValue(json)}${hint}`);
  }
  const form = json as Record<string, unknown>;
  if (form.type !== type) throw new ParseError(operation, `expected type "${type}", got ${describeValue(form.type)}`);
  const version = form.version as number;
  if (!Number.isInteger(version) || version < 1 || version > newestVersion) {
    const hint = typeof version === "number" && version > newestVersion ? "; a newer release wrote it" : "";
    throw new ParseError(operation, `expected a version up to ${newestVersion}, got ${describeValue(version)}${hint}`);
  }
  return form;
}
