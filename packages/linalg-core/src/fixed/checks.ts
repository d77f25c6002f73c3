// These take the components rather than the object, so that each caller keeps a property cache of its own and the
// check compiles to nothing.
import { InvalidValueError } from "../errors.js";
import { describeValue } from "../support/describe.js";

/**
 * Stands in for a missing argument, whose components then fail their check. Reading `value?.x` would do the same, but
 * V8 allocates a box for every number that might be `undefined`, which doubles the time of a small operation.
 */
export const NO_COMPONENTS = {} as Readonly<Record<"x" | "y" | "z" | "w", number>>;

export function refuseValues(operation: string, expected: string, ...values: unknown[]): never {
  throw new InvalidValueError(operation, `expected ${expected}, got ${values.map(describeValue).join(", ")}`);
}

export function checkNumber(operation: string, value: unknown): void {
  if (typeof value !== "number") refuseValues(operation, "a number", value);
}

export function checkXy(operation: string, x: unknown, y: unknown): void {
  if (typeof x !== "number" || typeof y !== "number") refuseValues(operation, "numbers x and y", x, y);
}

export function checkXyz(operation: string, x: unknown, y: unknown, z: unknown): void {
  if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number") {
    refuseValues(operation, "numbers x, y and z", x, y, z);
  }
}

export function checkXyzw(operation: string, x: unknown, y: unknown, z: unknown, w: unknown): void {
  if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number" || typeof w !== "number") {
    refuseValues(operation, "numbers x, y, z and w", x, y, z, w);
  }
}
