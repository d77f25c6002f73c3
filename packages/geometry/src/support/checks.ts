import { InvalidValueError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";

/** Stands in for a missing argument, whose components then fail their check. `value?.x` would box each number. */
export const NO_COMPONENTS = {} as Readonly<Record<"x" | "y" | "z" | "w", number>>;

export function refuse(operation: string, expected: string, ...values: unknown[]): never {
  throw new InvalidValueError(operation, `expected ${expected}, got ${values.map(describeValue).join(", ")}`);
}

// The next two take components rather than an object, so that each caller keeps a property cache of its own and the
// check compiles to nothing.

export function checkXy(operation: string, x: unknown, y: unknown): void {
  if (typeof x !== "number" || typeof y !== "number") refuse(operation, "numbers x and y", x, y);
}

export function checkXyz(operation: string, x: unknown, y: unknown, z: unknown): void {
  if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number") {
    refuse(operation, "numbers x, y and z", x, y, z);
  }
}

export function checkFinite(operation: string, name: string, value: number): void {
  if (!Number.isFinite(value)) refuse(operation, `a finite ${name}`, value);
}

/** Infinity passes. */
export function checkNonNegative(operation: string, name: string, value: number): void {
  if (!(typeof value === "number" && value >= 0)) refuse(operation, `a ${name} of 0 or more`, value);
}

export function checkFiniteXy(operation: string, name: string, value: { x: number; y: number }): void {
  if (!(Number.isFinite(value?.x) && Number.isFinite(value.y))) {
    refuse(operation, `${name} with finite x and y`, value?.x, value?.y);
  }
}

export function checkFiniteXyz(operation: string, name: string, value: { x: number; y: number; z: number }): void {
  if (!(Number.isFinite(value?.x) && Number.isFinite(value.y) && Number.isFinite(value.z))) {
    refuse(operation, `${name} with finite x, y and z`, value?.x, value?.y, value?.z);
  }
}

export function checkChoice(operation: string, name: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) refuse(operation, `${name} to be ${choices.map(describeValue).join(" or ")}`, value);
}
