// Checks of arguments that plain JavaScript may pass in any shape.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";

/** The first argument of the constructors that only this package may call, since they check nothing. */
export const UNCHECKED: unique symbol = /* @__PURE__ */ Symbol("unchecked");

export function invalid(operation: string, expected: string, value: unknown, hint = ""): InvalidValueError {
  return new InvalidValueError(operation, `expected ${expected}, got ${describeValue(value)}${hint}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function checkInteger(operation: string, what: string, value: unknown): number {
  if (!Number.isSafeInteger(value)) throw invalid(operation, `an integer as ${what}`, value);
  return value as number;
}

export function checkFinite(operation: string, what: string, value: unknown): number {
  if (!Number.isFinite(value)) throw invalid(operation, `a finite number as ${what}`, value);
  return value as number;
}

export function checkSize(operation: string, what: string, value: unknown): number {
  if (checkInteger(operation, what, value) < 0) {
    throw new ShapeError(operation, `expected ${what} to be 0 or more, got ${value}`);
  }
  return value as number;
}

export function checkFunction(operation: string, value: unknown): void {
  if (typeof value !== "function") throw invalid(operation, "a function", value);
}

/** An index from 0 to `size - 1`, where a negative one counts from the end. */
export function resolveIndex(operation: string, what: string, index: unknown, size: number): number {
  const given = checkInteger(operation, what, index);
  if (given < -size || given >= size) {
    const range = size === 0 ? "within an empty range" : `from ${-size} to ${size - 1}`;
    throw new ShapeError(operation, `expected ${what} ${range}, got ${given}`);
  }
  return given < 0 ? given + size : given;
}

export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function checkPositive(operation: string, what: string, value: unknown): number {
  if (checkInteger(operation, what, value) < 1) throw invalid(operation, `1 or more as ${what}`, value);
  return value as number;
}
