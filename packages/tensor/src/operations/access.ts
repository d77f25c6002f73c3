// Reading and writing elements.
import { ShapeError } from "@orthant/linalg-core";
import { checkInteger, invalid, isRecord } from "../storage/checks.js";
import { collect, indexSequence, scalar } from "../storage/create.js";
import { allocate, checkElement, isFloat } from "../storage/dtype.js";
import { offsetBounds } from "../storage/layout/strides.js";
import { allAxesOf, checkFits, describeShape } from "../storage/names.js";
import { elementSequence } from "../storage/readers.js";
import { copyAs, rowMajor, type Stored, transfer } from "../storage/stored.js";
import type { Accessor, Index } from "../storage/types.js";
import { checkUntracked, checkWritable } from "./checks.js";
import { type AnyTensor, untracked } from "./operation.js";

function checkPosition(operation: string, tensor: AnyTensor, axis: number, index: unknown): number {
  const position = index as number;
  if (Number.isInteger(position) && position >= 0 && position < tensor.layout.shape[axis]) return position;
  const dim = tensor.dims[axis];
  checkInteger(operation, `the index of "${dim}"`, index);
  throw new ShapeError(operation, `expected an index of "${dim}" within ${describeShape(tensor)}, got ${index}`);
}

/** Refuses an index that does not name each dimension once. */
function checkIndex(operation: string, tensor: AnyTensor, index: Index): void {
  if (!isRecord(index)) throw invalid(operation, "an index such as { batch: 0, x: 1 }", index);
  const { dims } = tensor;
  const keys = Object.keys(index);
  if (keys.length !== dims.length || !keys.every((key) => dims.includes(key))) allAxesOf(operation, tensor, keys);
}

export function locate(operation: string, tensor: AnyTensor, index: Index): number {
  checkIndex(operation, tensor, index);
  const { dims, layout } = tensor;
  let offset = layout.offset;
  for (let axis = 0; axis < dims.length; axis++) {
    offset += checkPosition(operation, tensor, axis, index[dims[axis]]) * layout.strides[axis];
  }
  return offset;
}

export function tryGet(tensor: AnyTensor, index: Index): unknown {
  const name = "Tensor.tryGet";
  checkIndex(name, tensor, index);
  const offset = tensor.layout.tryOffsetOf(
    tensor.dims.map((dim) => checkInteger(name, `the index of "${dim}"`, index[dim])),
  );
  return offset === undefined ? undefined : readAt(tensor, offset);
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

export function item(tensor: AnyTensor): unknown {
  if (tensor.size === 1) return readAt(tensor, tensor.layout.offset);
  throw new ShapeError("Tensor.item", `expected exactly one element, got ${describeShape(tensor)}`);
}

export function toArray(tensor: AnyTensor): unknown[] {
  const values = allocate("Tensor.toArray", "object", tensor.size) as unknown[];
  const next = elementSequence(untracked(tensor));
  for (let position = 0; position < values.length; position++) values[position] = next();
  return values;
}

export function* entries(tensor: AnyTensor): IterableIterator<[Index, unknown]> {
  const [nextIndex, next] = [indexSequence(tensor), elementSequence(untracked(tensor))];
  for (let left = tensor.size; left > 0; left--) yield [nextIndex(), next()];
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

function mayShareElements(a: Stored, b: Stored): boolean {
  if (Array.isArray(a.data) || Array.isArray(b.data)) return a.data === b.data;
  if (a.data !== b.data) return a.data.buffer === b.data.buffer;
  if (a.offsets || b.offsets) return true;
  const [first, second] = [a, b].map(({ layout }) => offsetBounds(layout.shape, layout.strides, layout.offset));
  return first[0] <= second[1] && second[0] <= first[1];
}

/** The source, or a copy of it where writing the target could change it. */
export function apartFrom(operation: string, target: Stored, source: Stored): Stored {
  return mayShareElements(target, source) ? copyAs(operation, source, rowMajor(source)) : source;
}

export function assign(operation: string, target: AnyTensor, source: AnyTensor): AnyTensor {
  checkFits(operation, checkWritable(operation, target), checkUntracked(operation, source));
  const direct = target.dtype === source.dtype || (isFloat(target.dtype) && isFloat(source.dtype));
  // Converting first means that a refused element leaves the target as it was.
  const values = direct
    ? apartFrom(operation, target, source)
    : collect(operation, rowMajor(source), target.dtype, elementSequence(source));
  transfer(target, values);
  return target;
}

export function fill(target: AnyTensor, value: unknown): AnyTensor {
  transfer(checkWritable("Tensor.fill", target), scalar("Tensor.fill", value, target.dtype));
  return target;
}
