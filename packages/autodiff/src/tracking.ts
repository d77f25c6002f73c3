// What reverse and forward mode share. Trackers nest by level: each wraps values that older ones may track, which
// keeps the perturbations of nested derivatives apart (Siskind and Pearlmutter, 2005).
import {
  applyOperation,
  type Layout,
  type Operand,
  type Operation,
  Tensor,
  type TensorDType,
  type Tracker,
  type Tracking,
} from "@orthant/tensor";
import { flatten } from "./tree.js";

/** The dimensions, sizes and dtype of a tensor, without its elements. */
export interface Form {
  readonly dims: readonly string[];
  readonly layout: Layout;
  readonly dtype: TensorDType;
}

/** A level above every earlier one. The count is global, so that two copies of this package nest correctly. */
export function nextLevel(): number {
  const counters = globalThis as unknown as Record<symbol, number | undefined>;
  const key = Symbol.for("@orthant/autodiff level");
  counters[key] = (counters[key] ?? 0) + 1;
  return counters[key];
}

export function trackingOn<Own extends Tracking>(tracker: Tracker, operand: Operand): Own | undefined {
  return typeof operand !== "number" && operand.tracking?.tracker === tracker ? (operand.tracking as Own) : undefined;
}

export function unwrap<Value extends Operand>(tracker: Tracker, operand: Value): Value {
  return (trackingOn(tracker, operand)?.value ?? operand) as Value;
}

/** A function's output without the tracking of tapes and calls that began inside that function. */
export function seenFrom(tracker: Tracker, output: Tensor): Tensor {
  let value = output;
  while (value.tracking !== undefined && value.tracking.tracker.level > tracker.level) value = value.tracking.value;
  return value;
}

/** An output as the caller of a function sees it: a copy that only enclosing derivatives still track. */
export function releasedFrom(tracker: Tracker, output: Tensor): Tensor {
  return output.tracking === undefined ? output : snapshot(unwrap(tracker, seenFrom(tracker, output)));
}

/** How a tracker whose call has returned treats its tensors: as the constants that they now are. */
export function applyUntracked(tracker: Tracker, operation: Operation, inputs: readonly Operand[]): Tensor {
  return applyOperation(
    operation,
    inputs.map((input) => unwrap(tracker, input)),
  );
}

/** A value that the caller can no longer change. Tracked tensors are read-only, so they need no copy. */
export function snapshot<Value extends Operand>(operand: Value): Value {
  return typeof operand === "number" || operand.tracking !== undefined ? operand : (operand.clone() as Value);
}

export function shapeOf({ dims, layout }: Form): Record<string, number> {
  const shape: Record<string, number> = {};
  for (let axis = 0; axis < dims.length; axis++) shape[dims[axis]] = layout.shape[axis];
  return shape;
}

/** Whether a tensor is all of its storage, in order, as a copy would be. */
export function isWhole({ data, layout, offsets }: Tensor): boolean {
  return offsets === undefined && layout.size === data.length && layout.isContiguous();
}

export function zerosLike(form: Form): Tensor {
  return Tensor.zeros(shapeOf(form), { dtype: form.dtype as "float64" });
}

/** Gives a derivative the form of the value that it belongs to: sums extra dimensions, and repeats along missing ones. */
export function conform(derivative: Tensor, form: Form): Tensor {
  const { dims, dtype } = form;
  let result = derivative;
  if (result.dims !== dims && (result.rank !== dims.length || result.dims.some((dim, axis) => dim !== dims[axis]))) {
    const extra = result.dims.filter((dim) => !dims.includes(dim));
    if (extra.length > 0) result = result.sum(...extra);
    if (result.dtype !== dtype) result = result.toDType(dtype as "float64");
    if (result.rank < dims.length) result = result.broadcast(shapeOf(form));
    return result.reorder(...dims);
  }
  return result.dtype === dtype ? result : result.toDType(dtype as "float64");
}

/**
 * The same values as plain tensors, through which no derivative flows. Tracked tensors are copied, and plain ones
 * returned as they are. Takes a tensor, or records and arrays of them.
 *
 * @example
 * ```ts
 * import { grad, type Scalar, stopGradient } from "@orthant/autodiff";
 *
 * console.log(grad((x: Scalar) => x.mul(stopGradient(x)))(3).item()); // 3
 * ```
 * @category Derivatives
 */
export function stopGradient<P extends object>(values: P): P {
  const tree = flatten("stopGradient", values, "values");
  return tree.rebuild(tree.leaves.map(plainValue));
}

export function plainValue(tensor: Tensor): Tensor {
  let value = tensor;
  while (value.tracking !== undefined) value = value.tracking.value;
  return value === tensor ? tensor : value.clone();
}
