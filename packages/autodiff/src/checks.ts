// Checks of arguments that plain JavaScript may pass in any shape.
import { InvalidValueError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { isTensor, type Tensor } from "@orthant/tensor";

export function refuse(operation: string, expected: string, value: unknown, hint = ""): never {
  throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(value)}${hint}`);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function checkFunction(operation: string, value: unknown, what = "a function"): void {
  if (typeof value !== "function") refuse(operation, what, value);
}

const RANGES = {
  "above 0": (value: number) => value > 0,
  "of 0 or more": (value: number) => value >= 0,
  "from 0 up to 1": (value: number) => value >= 0 && value < 1,
  "that is a whole number": (value: number) => Number.isInteger(value) && value >= 0,
};

export function checkRange(operation: string, name: string, value: unknown, range: keyof typeof RANGES): number {
  if (Number.isFinite(value) && RANGES[range](value as number)) return value as number;
  return refuse(operation, `a finite ${name} ${range}`, value);
}

export function checkNumeric(operation: string, value: unknown, what = "a numeric tensor"): Tensor {
  if (!isTensor(value)) refuse(operation, what, value);
  if (value.dtype !== "bool" && value.dtype !== "object") return value as Tensor;
  throw new InvalidValueError(operation, `expected ${what}, got dtype ${value.dtype}; call toDType first`);
}

export function describeShape(tensor: Tensor): string {
  const sizes = tensor.dims.map((dim, axis) => `${dim}: ${tensor.layout.shape[axis]}`);
  return sizes.length === 0 ? "{}" : `{ ${sizes.join(", ")} }`;
}
