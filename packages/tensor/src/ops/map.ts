// Functions of elements that the caller supplies, and changes of dtype.
import { checkFunction } from "../checks.js";
import { checkDType, isFloat } from "../dtype.js";
import { checkFits } from "../names.js";
import { apply, linearOperation, untracked } from "../operation.js";
import type { AnyTensor, TensorDType } from "../types.js";
import { checkUntracked, checkWritable, elementReader } from "./access.js";
import { chosenDType, collect, type DTypeChoice, indexSequence } from "./create.js";
import { copyAs, joinFrames, rowMajor, stretch, transfer } from "./frames.js";

// biome-ignore lint/suspicious/noExplicitAny: the methods' signatures type the arguments.
type Callback = (...values: any[]) => unknown;

const REMEDY = "use mapScalars or a custom operation of @orthant/autodiff, or call stopGradient first";

/** Calls `f` with an element of each operand, broadcast by name, and then with the index. */
function combine(operation: string, operands: readonly AnyTensor[], f: Callback, given?: TensorDType): AnyTensor {
  checkFunction(operation, f);
  for (const operand of operands) checkUntracked(operation, operand, REMEDY);
  const frame = rowMajor(joinFrames(operation, operands));
  const [first, second] = operands.map((operand) => elementReader(operation, stretch(operand, frame)));
  const nextIndex = indexSequence(frame);
  const valueAt = second
    ? (position: number) => f(first(position), second(position), nextIndex())
    : (position: number) => f(first(position), nextIndex());
  if (given !== undefined) return collect(operation, frame, given, valueAt);
  const result = collect(operation, frame, undefined, valueAt);
  const single =
    operands.some(({ dtype }) => dtype === "float32") && operands.every(({ dtype }) => dtype !== "float64");
  return single && result.dtype === "float64" ? copyAs(operation, result, frame, "float32") : result;
}

export function map(tensor: AnyTensor, f: Callback, options?: DTypeChoice): AnyTensor {
  return combine("Tensor.map", [tensor], f, chosenDType("Tensor.map", options));
}

export function zip(operation: string, a: AnyTensor, b: AnyTensor, f: Callback, options?: DTypeChoice): AnyTensor {
  return combine(operation, [a, b], f, chosenDType(operation, options));
}

/** Nothing is written before every call has returned, so a callback that throws leaves the target as it was. */
export function combineInPlace(operation: string, target: AnyTensor, others: readonly AnyTensor[], f: Callback): void {
  checkWritable(operation, target);
  for (const other of others) checkFits(operation, target, checkUntracked(operation, other, REMEDY));
  transfer(target, combine(operation, [target, ...others], f, target.dtype));
}

export function copy(tensor: AnyTensor): AnyTensor {
  const name = "Tensor.clone";
  return apply(
    linearOperation(
      name,
      (x) => copyAs(name, x, rowMajor(x)),
      (g) => g,
    ),
    tensor,
  );
}

export function toDType(tensor: AnyTensor, given: TensorDType): AnyTensor {
  const name = "Tensor.toDType";
  const dtype = checkDType(name, given);
  if (isFloat(dtype) && tensor.dtype !== "object") {
    return apply(
      linearOperation(
        name,
        (x) => copyAs(name, x, rowMajor(x), dtype),
        (g) => g,
      ),
      tensor,
    );
  }
  const read = elementReader(name, dtype === "object" ? checkUntracked(name, tensor) : untracked(tensor));
  let convert = read;
  if (dtype === "bool") convert = (position) => Boolean(read(position));
  else if (dtype === "int32" && tensor.dtype !== "object") convert = (position) => Math.trunc(Number(read(position)));
  return collect(name, rowMajor(tensor), dtype, convert);
}
