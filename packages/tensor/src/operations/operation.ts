// The protocol between tensors and whatever records operations on them. It is structural, so it holds between any
// copies and versions of the packages, and an operation brings its own derivative, so a new one needs no new tracker.

import { invalid } from "../storage/checks.js";
import { type Stored, stored } from "../storage/stored.js";
import type { Tensor } from "../tensor.js";
import { asTensor } from "./base.js";
import { isTensor } from "./checks.js";

/**
 * A numeric tensor, or a number, which stands for the same value at every index.
 * @category Tensors
 */
export type Operand<D extends string = string> = Tensor<D> | number;

// biome-ignore lint/suspicious/noExplicitAny: the methods' signatures carry names and element types; the functions behind them do not.
export type AnyTensor = Tensor<any, any>;
export type AnyOperand = AnyTensor | number;

/**
 * A differentiable function from operands to one tensor. Derivatives are written with tensor methods, so that they can
 * be differentiated in turn.
 *
 * `values` holds the inputs and then the output, but only at the positions that `reads` asked for. A derivative may
 * give its dimensions in any order and in any float dtype: missing ones are broadcast, and extra ones summed. It is a
 * new tensor, or a view of the tangent or cotangent that it was given.
 * @category Extending
 */
export interface Operation {
  /** Names the operation in errors. */
  readonly name: string;
  /** Computes the output from untracked inputs. Only an operation of one input may give a view of it. */
  evaluate(inputs: readonly Operand[]): Tensor;
  /** The positions in `values` that the derivative by one input needs. */
  reads(input: number): readonly number[];
  /** The cotangent of one input, given that of the output, which has the output's dimensions in order. */
  pullBack(cotangent: Tensor, input: number, values: readonly Operand[]): Tensor;
  /** The tangent of the output, given those of the inputs: `undefined` for constants, but never for all. */
  pushForward(tangents: readonly (Tensor | undefined)[], values: readonly Operand[]): Tensor;
  /** Optional, for speed: the derivative by one input, where there are one or two and none has dimensions. */
  slope?(input: number, output: number, first: number, second: number): number;
  /** Where the output is a part of the only input: that part of any tensor shaped like the input, as a writable view. */
  view?(whole: Tensor): Tensor;
  /** Optional, for speed: whether `pushForward` takes tangents that all have one further dimension, last, and keeps it. */
  readonly batches?: boolean;
  /**
   * Optional, for sparse Jacobians: the dimensions of the inputs along which elements are combined, besides those that
   * the output lacks; or `"copies"`, where each element of the output is one of the inputs' or a constant.
   */
  readonly mixes?: "copies" | readonly string[];
}

/**
 * Intercepts the operations on the tensors that it tracks.
 * @category Extending
 */
export interface Tracker {
  /** Among an operation's inputs, the tracker of the highest level goes first. */
  readonly level: number;
  /** Unwraps its own inputs, passes them to {@link applyOperation}, and tracks the result. */
  apply(operation: Operation, inputs: readonly Operand[]): Tensor;
}

/**
 * What makes a tensor tracked. A tracker may add fields of its own.
 * @category Extending
 */
export interface Tracking {
  readonly tracker: Tracker;
  /** The tensor's value, which a tracker of a lower level may track in turn. */
  readonly value: Tensor;
}

/** A tracked tensor offers no storage, so that nothing can change a value that a derivative will read. */
const NO_DATA = /* @__PURE__ */ Object.freeze([]) as unknown as unknown[];

/**
 * A read-only tensor with the value `tracking.value`, whose operations go to `tracking.tracker`.
 * @category Extending
 */
export function track(tracking: Tracking): Tensor {
  if (!isTensor(tracking?.value)) throw invalid("track", "a tracker and a tensor as its value", tracking);
  const { value } = tracking;
  return asTensor(value, stored(value, value.dtype, NO_DATA), tracking);
}

/**
 * Evaluates an operation, through the trackers of its inputs if they have any.
 * @category Extending
 */
export function applyOperation(operation: Operation, inputs: readonly Operand[]): Tensor {
  if (typeof operation?.evaluate !== "function") throw invalid("applyOperation", "an operation", operation);
  if (!Array.isArray(inputs)) throw invalid("applyOperation", "an array of inputs", inputs);
  return dispatch(operation, inputs);
}

function dispatch(operation: Operation, inputs: readonly Operand[]): Tensor {
  let top: Tracker | undefined;
  for (const input of inputs) {
    const tracker = typeof input === "number" ? undefined : input?.tracking?.tracker;
    if (tracker !== undefined && (top === undefined || tracker.level > top.level)) top = tracker;
  }
  return top === undefined ? operation.evaluate(inputs) : top.apply(operation, inputs);
}

export function apply(operation: Operation, ...inputs: AnyOperand[]): AnyTensor {
  return dispatch(operation, inputs);
}

/** The value under all tracking. It shares storage with what trackers recorded: never hand it to a caller. */
export function untracked(tensor: AnyTensor): AnyTensor {
  let value = tensor;
  while (value.tracking !== undefined) value = value.tracking.value;
  return value;
}

export const NOTHING: readonly never[] = [];

export function readsNothing(): readonly number[] {
  return NOTHING;
}

/**
 * A linear function of one tensor, which is its own derivative, with its transpose. `evaluate` must pass on a further
 * last dimension.
 */
export function linearOperation(
  name: string,
  mixes: Operation["mixes"],
  evaluate: (input: AnyTensor) => Stored,
  pullBack: (cotangent: AnyTensor) => AnyTensor,
  view?: (whole: AnyTensor) => AnyTensor,
): Operation {
  const operation: Operation = {
    name,
    mixes,
    batches: true,
    evaluate: (inputs) => asTensor(inputs[0] as AnyTensor, evaluate(inputs[0] as AnyTensor)),
    reads: readsNothing,
    pullBack,
    pushForward: (tangents) => apply(operation, tangents[0] as AnyTensor),
    view,
  };
  return operation;
}

/** An operation of one tensor, whose derivatives are given its input and its output, of which they read `reads`. */
export function operationOfOne(
  name: string,
  mixes: Operation["mixes"],
  reads: readonly number[],
  evaluate: (input: AnyTensor) => AnyTensor,
  pullBack: (cotangent: AnyTensor, input: AnyTensor, output: AnyTensor) => AnyTensor,
  pushForward: (tangent: AnyTensor, input: AnyTensor, output: AnyTensor) => AnyTensor,
): Operation {
  return {
    name,
    mixes,
    batches: true,
    evaluate: (inputs) => evaluate(inputs[0] as AnyTensor),
    reads: () => reads,
    pullBack: (cotangent, _, values: readonly AnyTensor[]) => pullBack(cotangent, values[0], values[1]),
    pushForward: ([tangent], values: readonly AnyTensor[]) => pushForward(tangent as AnyTensor, values[0], values[1]),
  };
}

export const READS_INPUT: readonly number[] = [0];
export const READS_OUTPUT: readonly number[] = [1];
export const READS_BOTH: readonly number[] = [0, 1];

/** The sum of a term for each input that has a tangent. */
export function sumOverTangents(
  tangents: readonly (AnyTensor | undefined)[],
  term: (tangent: AnyTensor, input: number) => AnyTensor,
): AnyTensor {
  let total: AnyTensor | undefined;
  tangents.forEach((tangent, input) => {
    if (tangent !== undefined) total = total ? total.add(term(tangent, input)) : term(tangent, input);
  });
  return total as AnyTensor;
}
