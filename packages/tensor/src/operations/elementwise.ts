// Makes an operation of an element-wise function's definition: its loop, its SIMD kernel and its derivatives.

import { type FloatArray, InvalidValueError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { type ElementKernel, mapElements } from "../kernels/elementwise.js";
import { isFloat, promote, workingType } from "../storage/dtype.js";
import { checkFits } from "../storage/names.js";
import { blank, joinFrames, liesAs, type Stored } from "../storage/stored.js";
import { apartFrom, assign } from "./access.js";
import { asTensor } from "./base.js";
import { checkNumeric, checkOperand, checkUntracked, checkWritable } from "./checks.js";
import { type AnyOperand, type AnyTensor, apply, NOTHING, type Operation, sumOverTangents } from "./operation.js";

export interface ElementFunction extends ElementKernel {
  readonly name: string;
  /** Whether int32 operands give an int32 result. */
  readonly integral?: boolean;
}

export type ElementOperation = ElementFunction & Operation;

interface UnaryDefinition extends ElementFunction {
  /** The derivative, on numbers. With it, scalar code is differentiated without a tensor for each step. */
  readonly slope: (x: number, y: number) => number;
  /** Which of the input x and the output y `chain` reads. */
  readonly reads: readonly number[];
  /** A tangent or cotangent times the derivative. */
  readonly chain: (change: AnyTensor, x: AnyTensor, y: AnyTensor) => AnyTensor;
}

/** As the like fields of a unary definition, for the derivative by one of the operands a and b. */
interface PartialDerivative {
  readonly slope: (a: number, b: number, y: number) => number;
  readonly reads: readonly number[];
  readonly chain: (change: AnyTensor, a: AnyOperand, b: AnyOperand, y: AnyTensor) => AnyTensor;
}

interface BinaryDefinition extends ElementFunction {
  readonly byFirst: PartialDerivative;
  readonly bySecond: PartialDerivative;
}

/** Integer arithmetic is done in float64, so that an overflow is seen and refused, where it would wrap round. */
export function narrowToInt32(name: string, wide: Stored): Stored {
  const result = blank(name, wide, "int32");
  const [integers, values] = [result.data as Int32Array, wide.data as FloatArray];
  for (let i = 0; i < integers.length; i++) {
    integers[i] = values[i];
    if (integers[i] !== values[i]) {
      throw new InvalidValueError(name, `expected a result that fits int32, got ${values[i]}; use float64`);
    }
  }
  return result;
}

export function firstTensor(operands: readonly AnyOperand[]): AnyTensor {
  return (typeof operands[0] === "number" ? operands[1] : operands[0]) as AnyTensor;
}

/** The function of untracked operands, broadcast by name. */
export function evaluateElements(
  f: ElementFunction,
  inputs: readonly AnyOperand[],
  dtype = promote(inputs),
): AnyTensor {
  const working = workingType(dtype);
  const result = blank(f.name, joinFrames(f.name, inputs), working);
  mapElements(f, result, working, result.data as FloatArray, inputs);
  return asTensor(firstTensor(inputs), dtype === "int32" && f.integral ? narrowToInt32(f.name, result) : result);
}

export function unary({ name, loop, simd, integral, slope, reads, chain }: UnaryDefinition): Operation {
  const f = { name, loop, simd, integral };
  return {
    name,
    mixes: NOTHING,
    batches: true,
    evaluate: (inputs) => evaluateElements(f, inputs),
    reads: () => reads,
    slope: (_, y, x) => slope(x, y),
    pullBack: (cotangent, _, values: readonly AnyTensor[]) => chain(cotangent, values[0], values[1]),
    pushForward: (tangents, values: readonly AnyTensor[]) => chain(tangents[0] as AnyTensor, values[0], values[1]),
  };
}

export function binary({ name, loop, simd, integral, byFirst, bySecond }: BinaryDefinition): ElementOperation {
  const f = { name, loop, simd, integral };
  const chain = (change: AnyTensor, input: number, values: readonly AnyOperand[]): AnyTensor =>
    (input === 0 ? byFirst : bySecond).chain(change, values[0], values[1], values[2] as AnyTensor);
  return {
    ...f,
    mixes: NOTHING,
    batches: true,
    evaluate: (inputs) => evaluateElements(f, inputs),
    reads: (input) => (input === 0 ? byFirst : bySecond).reads,
    slope: (input, y, a, b) => (input === 0 ? byFirst : bySecond).slope(a, b, y),
    pullBack: chain,
    pushForward: (tangents, values) => sumOverTangents(tangents, (tangent, input) => chain(tangent, input, values)),
  };
}

export function applyUnary(operation: Operation, tensor: AnyTensor, extra?: unknown): AnyTensor {
  if (extra !== undefined) refuseOptions(operation.name, extra);
  return apply(operation, checkNumeric(operation.name, tensor));
}

export function applyBinary(operation: Operation, a: AnyTensor, b: AnyOperand, extra?: unknown): AnyTensor {
  if (extra !== undefined) refuseOptions(operation.name, extra);
  return apply(operation, checkNumeric(operation.name, a), checkOperand(operation.name, b));
}

export function updateInPlace(f: ElementFunction, target: AnyTensor, operand: AnyOperand, extra?: unknown): AnyTensor {
  const name = `${f.name}InPlace`;
  refuseOptions(name, extra);
  checkWritable(name, checkNumeric(name, target));
  const right = checkOperand(name, operand);
  if (typeof right !== "number") checkFits(name, target, checkUntracked(name, right));
  const frame = joinFrames(name, [target]);
  const { dtype, layout } = target;
  if (isFloat(dtype) && liesAs(target, frame) && (typeof right === "number" || right.dtype === dtype)) {
    const data = target.data as FloatArray;
    const other = typeof right === "number" ? right : apartFrom(name, target, right);
    mapElements(f, frame, dtype, layout.offset === 0 ? data : data.subarray(layout.offset), [target, other]);
  } else {
    assign(name, target, evaluateElements({ ...f, name }, [target, right]));
  }
  return target;
}
