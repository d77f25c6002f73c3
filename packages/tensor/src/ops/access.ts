// Reading and writing elements.
import { type FloatArray, InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { checkInteger, invalid, isRecord } from "../checks.js";
import { allocate, checkElement, isFloat } from "../dtype.js";
import { offsetBounds } from "../layout/strides.js";
import { allAxesOf, checkFits, describeShape } from "../names.js";
import { untracked } from "../operation.js";
import type { Accessor, AnyOperand, AnyTensor, Index, TensorData } from "../types.js";
import type { BinaryOperation } from "./binary.js";
import { collect, scalar } from "./create.js";
import { evaluateBinary, runBinary } from "./elementwise.js";
import {
  checkNumeric,
  checkOperand,
  checkTensor,
  copyAs,
  elementsIn,
  joinFrames,
  liesAs,
  rowMajor,
  transfer,
} from "./frames.js";

function checkPosition(operation: string, tensor: AnyTensor, axis: number, index: unknown): number {
  const position = index as number;
  if (Number.isInteger(position) && position >= 0 && position < tensor.layout.shape[axis]) return position;
  const dim = tensor.dims[axis];
  checkInteger(operation, `the index of "${dim}"`, index);
  throw new ShapeError(operation, `expected an index of "${dim}" within ${describeShape(tensor)}, got ${index}`);
}

export function locate(operation: string, tensor: AnyTensor, index: Index): number {
  if (!isRecord(index)) throw invalid(operation, "an index such as { batch: 0, x: 1 }", index);
  const { dims, layout } = tensor;
  const keys = Object.keys(index);
  if (keys.length !== dims.length || !keys.every((key) => dims.includes(key))) allAxesOf(operation, tensor, keys);
  let offset = layout.offset;
  for (let axis = 0; axis < dims.length; axis++) {
    offset += checkPosition(operation, tensor, axis, index[dims[axis]]) * layout.strides[axis];
  }
  return offset;
}

export function readAt(tensor: AnyTensor, offset: number): unknown {
  const { data, offsets, dtype } = untracked(tensor);
  const value = data[offsets ? offsets[offset] : offset];
  return dtype === "bool" ? value === 1 : value;
}

export function writeAt(operation: string, tensor: AnyTensor, offset: number, value: unknown): void {
  checkElement(operation, tensor.dtype, value);
  (tensor.data as unknown[])[tensor.offsets ? tensor.offsets[offset] : offset] = value;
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

export function item(tensor: AnyTensor): unknown {
  if (tensor.size === 1) return readAt(tensor, tensor.layout.offset);
  throw new ShapeError("Tensor.item", `expected exactly one element, got ${describeShape(tensor)}`);
}

/** Reads elements by their row-major position. It may or may not see later writes. */
export function elementReader(operation: string, tensor: AnyTensor): (position: number) => unknown {
  const data = elementsIn<TensorData>(operation, untracked(tensor), rowMajor(tensor), tensor.dtype);
  return tensor.dtype === "bool" ? (position) => data[position] === 1 : (position) => data[position];
}

export function toArray(tensor: AnyTensor): unknown[] {
  const read = elementReader("Tensor.toArray", tensor);
  const values = allocate("Tensor.toArray", "object", tensor.size) as unknown[];
  for (let position = 0; position < values.length; position++) values[position] = read(position);
  return values;
}

export function accessor(tensor: AnyTensor, dims: readonly string[]): Accessor<string[], unknown> {
  const operation = "Tensor.indexBy";
  const axes = allAxesOf(operation, tensor, dims);
  const offsetOf = (index: readonly unknown[], count: number): number => {
    if (count !== axes.length) throw new ShapeError(operation, `expected ${axes.length} indices, got ${count}`);
    let offset = tensor.layout.offset;
    for (let k = 0; k < count; k++) {
      offset += checkPosition(operation, tensor, axes[k], index[k]) * tensor.layout.strides[axes[k]];
    }
    return offset;
  };
  let writable: AnyTensor | undefined;
  return {
    get: (...index) => readAt(tensor, offsetOf(index, index.length)),
    set: (...given) => {
      writable ??= checkWritable(operation, tensor);
      writeAt(operation, writable, offsetOf(given, given.length - 1), given.at(-1));
    },
  };
}

function mayShareElements(a: AnyTensor, b: AnyTensor): boolean {
  if (Array.isArray(a.data) || Array.isArray(b.data)) return a.data === b.data;
  if (a.data !== b.data) return a.data.buffer === b.data.buffer;
  if (a.offsets || b.offsets) return true;
  const [first, second] = [a, b].map(({ layout }) => offsetBounds(layout.shape, layout.strides, layout.offset));
  return first[0] <= second[1] && second[0] <= first[1];
}

/** The source, or a copy of it where writing the target could change it. */
export function apartFrom(operation: string, target: AnyTensor, source: AnyTensor): AnyTensor {
  return mayShareElements(target, source) ? copyAs(operation, source, rowMajor(source)) : source;
}

export function assign(operation: string, target: AnyTensor, source: AnyTensor): void {
  checkFits(operation, checkWritable(operation, target), checkUntracked(operation, source));
  const direct = target.dtype === source.dtype || (isFloat(target.dtype) && isFloat(source.dtype));
  // Converting first means that a refused element leaves the target as it was.
  const values = direct
    ? apartFrom(operation, target, source)
    : collect(operation, rowMajor(source), target.dtype, elementReader(operation, source));
  transfer(target, values);
}

export function fill(target: AnyTensor, value: unknown): void {
  transfer(checkWritable("Tensor.fill", target), scalar("Tensor.fill", value, target.dtype));
}

export function updateInPlace({ kernel }: BinaryOperation, target: AnyTensor, operand: AnyOperand): void {
  const name = `${kernel.name}InPlace`;
  checkWritable(name, checkNumeric(name, target));
  const right = checkOperand(name, operand);
  if (typeof right !== "number") checkFits(name, target, checkUntracked(name, right));
  const frame = joinFrames(name, [target]);
  if (isFloat(target.dtype) && liesAs(target, frame) && (typeof right === "number" || right.dtype === target.dtype)) {
    const z: FloatArray = elementsIn(name, target, frame, target.dtype);
    runBinary(kernel, frame, z, z, typeof right === "number" ? right : apartFrom(name, target, right));
  } else {
    assign(name, target, evaluateBinary({ ...kernel, name }, [target, right]));
  }
}
