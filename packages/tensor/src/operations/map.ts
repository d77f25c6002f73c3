// Functions of elements that the caller supplies, and changes of dtype.

import { checkFunction } from "../storage/checks.js";
import { chosenDType, collect, type DTypeChoice, indexSequence } from "../storage/create.js";
import { checkDType, isFloat } from "../storage/dtype.js";
import { checkFits } from "../storage/names.js";
import { elementSequence } from "../storage/readers.js";
import { copyAs, joinFrames, rowMajor, type Stored, stretch, transfer } from "../storage/stored.js";
import type { TensorDType } from "../storage/types.js";
import { asTensor } from "./base.js";
import { checkUntracked, checkWritable } from "./checks.js";
import { type AnyTensor, apply, linearOperation, NOTHING, untracked } from "./operation.js";

// biome-ignore lint/suspicious/noExplicitAny: the methods' signatures type the arguments.
type Callback = (...values: any[]) => unknown;

const REMEDY = "use mapScalars or a custom operation of @orthant/autodiff, or call stopGradient first";

/** Calls `f` with an element of each operand, broadcast by name, and then with the index. */
function combine(operation: string, operands: readonly AnyTensor[], f: Callback, given?: TensorDType): Stored {
  checkFunction(operation, f);
  for (const operand of operands) checkUntracked(operation, operand, REMEDY);
  const frame = rowMajor(joinFrames(operation, operands));
  const [first, second] = operands.map((operand) => elementSequence(stretch(operand, frame)));
  const nextIndex = indexSequence(frame);
  const valueAt = second ? () => f(first(), second(), nextIndex()) : () => f(first(), nextIndex());
  if (given !== undefined) return collect(operation, frame, given, valueAt);
  const result = collect(operation, frame, undefined, valueAt);
  const single =
    operands.some(({ dtype }) => dtype === "float32") && operands.every(({ dtype }) => dtype !== "float64");
  return single && result.dtype === "float64" ? copyAs(operation, result, frame, "float32") : result;
}

export function map(tensor: AnyTensor, f: Callback, options?: DTypeChoice): AnyTensor {
  return asTensor(tensor, combine("Tensor.map", [tensor], f, chosenDType("Tensor.map", options)));
}

export function zip(operation: string, a: AnyTensor, b: AnyTensor, f: Callback, options?: DTypeChoice): AnyTensor {
  return asTensor(a, combine(operation, [a, b], f, chosenDType(operation, options)));
}

/** Nothing is written before every call has returned, so a callback that throws leaves the target as it was. */
export function combineInPlace(
  operation: string,
  target: AnyTensor,
  others: readonly AnyTensor[],
  f: Callback,
): AnyTensor {
  checkWritable(operation, target);
  for (const other of others) checkFits(operation, target, checkUntracked(operation, other, REMEDY));
  transfer(target, combine(operation, [target, ...others], f, target.dtype));
  return target;
}

/** A contiguous copy, through which derivatives flow. */
export function contiguousCopy(name: string, tensor: AnyTensor, dtype?: TensorDType): AnyTensor {
  const evaluate = (x: Stored): Stored => copyAs(name, x, rowMajor(x), dtype);
  if (tensor.tracking === undefined) return asTensor(tensor, evaluate(tensor));
  return apply(
    linearOperation(name, dtype ? NOTHING : "copies", evaluate, (g) => g),
    tensor,
  );
}

export function toDType(tensor: AnyTensor, given: TensorDType): AnyTensor {
  const name = "Tensor.toDType";
  const dtype = checkDType(name, given);
  if (isFloat(dtype) && tensor.dtype !== "object") return contiguousCopy(name, tensor, dtype);
  const next = elementSequence(dtype === "object" ? checkUntracked(name, tensor) : untracked(tensor));
  let convert = next;
  if (dtype === "bool") convert = () => Boolean(next());
  else if (dtype === "int32" && tensor.dtype !== "object") convert = () => Math.trunc(Number(next()));
  return asTensor(tensor, collect(name, rowMajor(tensor), dtype, convert));
}
