// Checks of the tensors that an operation is given.
import { InvalidValueError } from "@orthant/linalg-core";
import { invalid } from "../storage/checks.js";
import { isNumeric } from "../storage/dtype.js";
import type { Tensor } from "../tensor.js";
import type { AnyOperand, AnyTensor } from "./operation.js";

/**
 * Whether a value is a tensor, made by any copy of this package.
 * @category Tensors
 */
export function isTensor(value: unknown): value is Tensor<string, unknown> {
  const tensor = value as AnyTensor | undefined;
  return typeof tensor?.layout === "object" && typeof tensor.contract === "function" && Array.isArray(tensor.dims);
}

export function checkTensor(operation: string, value: unknown): AnyTensor {
  if (!isTensor(value)) throw invalid(operation, "a tensor", value);
  return value;
}

export function checkNumeric(operation: string, value: unknown): AnyTensor {
  const tensor = checkTensor(operation, value);
  if (isNumeric(tensor.dtype)) return tensor;
  throw new InvalidValueError(operation, `expected a numeric tensor, got dtype ${tensor.dtype}; call toDType first`);
}

export function checkBoolean(operation: string, value: unknown): AnyTensor {
  const tensor = checkTensor(operation, value);
  if (tensor.dtype === "bool") return tensor;
  throw new InvalidValueError(operation, `expected a boolean tensor, got dtype ${tensor.dtype}`);
}

export function checkOperand(operation: string, value: unknown): AnyOperand {
  if (typeof value === "number") return value;
  if (!isTensor(value)) throw invalid(operation, "a tensor or a number", value);
  return checkNumeric(operation, value);
}

export function checkWritable(operation: string, tensor: AnyTensor): AnyTensor {
  if (tensor.tracking !== undefined) {
    throw new InvalidValueError(operation, "expected a plain tensor, got a tracked one, which is read-only");
  }
  if (tensor.layout.mayOverlap()) {
    const problem = "got a broadcast or overlapping view, whose elements share storage; clone it first";
    throw new InvalidValueError(operation, `expected a writable tensor, ${problem}`);
  }
  return tensor;
}

/** Refuses a tracked tensor where the result could not carry its derivative. */
export function checkUntracked(operation: string, value: unknown, remedy = "call stopGradient first"): AnyTensor {
  const tensor = checkTensor(operation, value);
  if (tensor.tracking === undefined) return tensor;
  const problem = `got a tracked one, whose derivative would be lost; ${remedy}`;
  throw new InvalidValueError(operation, `expected a plain tensor, ${problem}`);
}
