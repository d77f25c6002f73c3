// Makes tensors, lines operands up by name, and moves elements between layouts. Tensors here are untracked.
import { type DType, type FloatArray, InvalidValueError } from "@orthant/linalg-core";
import { invalid, sameItems, UNCHECKED } from "../checks.js";
import { allocate, duplicate, isFloat, isNumeric } from "../dtype.js";
import { denseLayout, newLayout } from "../layout/layout.js";
import { axesByStride } from "../layout/strides.js";
import { forEachRun } from "../layout/walk.js";
import { copyRun } from "../loops/copy.js";
import { checkSharedSizes, type Frame, stridesAlong } from "../names.js";
import { Tensor } from "../tensor.js";
import type { AnyOperand, AnyTensor, TensorData, TensorDType } from "../types.js";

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

export function newTensor(frame: Frame, dtype: TensorDType, data: TensorData, offsets?: Int32Array): AnyTensor {
  return new Tensor(UNCHECKED, frame.dims, frame.layout, dtype, data, offsets, undefined);
}

/** The same storage under another frame. */
export function reframe(tensor: AnyTensor, frame: Frame): AnyTensor {
  return newTensor(frame, tensor.dtype, tensor.data, tensor.offsets);
}

/** A zero-filled tensor. The frame must be gapless and start at offset 0. */
export function blank(operation: string, frame: Frame, dtype: TensorDType): AnyTensor {
  return newTensor(frame, dtype, allocate(operation, dtype, frame.layout.size));
}

export function rowMajor({ dims, layout }: Frame): Frame {
  return { dims, layout: layout.offset === 0 && layout.isContiguous() ? layout : denseLayout(layout.shape) };
}

/** A gapless frame whose dimensions lie in memory in the given order. */
export function orderedFrame(dims: readonly string[], sizes: readonly number[], order: readonly string[]): Frame {
  const axes = order.map((dim) => dims.indexOf(dim));
  return { dims, layout: denseLayout(sizes, axes) };
}

/**
 * The gapless frame of an element-wise result. It has the operands' dimensions in order of appearance, and the memory
 * order of the first operand that fills it, which then needs no rearranging.
 */
export function joinFrames(operation: string, operands: readonly (Frame | number)[]): Frame {
  let joined: Frame | undefined;
  for (const operand of operands) {
    if (typeof operand === "number") continue;
    if (joined === undefined) joined = operand;
    else if (!sameItems(joined.dims, operand.dims) || !sameItems(joined.layout.shape, operand.layout.shape)) {
      joined = extendFrame(operation, joined, operand);
    }
  }
  if (joined === undefined) return { dims: [], layout: denseLayout([]) };
  const { dims, layout } = joined;
  for (const operand of operands) {
    if (typeof operand === "number" || operand.dims.length < dims.length) continue;
    if (operand.layout === layout && layout.offset === 0 && layout.isContiguous()) return joined;
    if (operand.layout.isBroadcast()) continue;
    return { dims, layout: denseLayout(layout.shape, axesByStride(stridesAlong(operand, dims))) };
  }
  return rowMajor(joined);
}

function extendFrame(operation: string, frame: Frame, other: Frame): Frame {
  checkSharedSizes(operation, frame, other);
  const added = [...other.dims.keys()].filter((axis) => !frame.dims.includes(other.dims[axis]));
  if (added.length === 0) return frame;
  return {
    dims: [...frame.dims, ...added.map((axis) => other.dims[axis])],
    layout: denseLayout([...frame.layout.shape, ...added.map((axis) => other.layout.shape[axis])]),
  };
}

/** Copies `source` into `target`, broadcast by name. They must not overlap. */
export function transfer(target: AnyTensor, source: AnyTensor): void {
  const { layout, data: z, offsets: zOffsets } = target;
  const { data: x, offsets: xOffsets } = source;
  const dtype = target.dtype === source.dtype ? target.dtype : undefined;
  const strides = [layout.strides, stridesAlong(source, target.dims)];
  forEachRun(layout.shape, strides, [layout.offset, source.layout.offset], (n, at, step) => {
    if (zOffsets === undefined && xOffsets === undefined) {
      copyRun(dtype, n, z, at[0], step[0], x, at[1], step[1]);
      return;
    }
    for (let left = n, k = at[0], i = at[1]; left > 0; left--, k += step[0], i += step[1]) {
      z[zOffsets ? zOffsets[k] : k] = x[xOffsets ? xOffsets[i] : i];
    }
  });
}

/** Whether the tensor's elements already lie as the gapless frame lays them out. */
export function liesAs(tensor: AnyTensor, frame: Frame): boolean {
  if (tensor.offsets !== undefined) return false;
  if (tensor.layout === frame.layout && sameItems(tensor.dims, frame.dims)) return true;
  const { shape, strides } = frame.layout;
  return stridesAlong(tensor, frame.dims).every((stride, axis) => shape[axis] === 1 || stride === strides[axis]);
}

/**
 * An array that begins with the operand's elements, laid out as the gapless frame says. It is the operand's own storage
 * where that fits, and else a copy, made in `spare` if there is one.
 */
export function elementsIn<Data extends TensorData = FloatArray>(
  operation: string,
  operand: AnyOperand,
  frame: Frame,
  dtype: TensorDType,
  spare?: Data,
): Data {
  const size = frame.layout.size;
  if (typeof operand !== "number" && operand.dtype === dtype && liesAs(operand, frame)) {
    const { data, layout } = operand;
    if (layout.offset === 0) return data as Data;
    if (!Array.isArray(data)) return data.subarray(layout.offset, layout.offset + size) as Data;
  }
  const data = spare ?? (allocate(operation, dtype, size) as Data);
  if (typeof operand === "number") data.fill(operand);
  else transfer(newTensor(frame, dtype, data), operand);
  return data;
}

/** Below this, `duplicate` costs more than the pass that it saves. */
const LEAST_DUPLICATED = 1024;

/** A copy in the given gapless frame. Values are converted as typed arrays do it, with no check. */
export function copyAs(operation: string, tensor: AnyTensor, frame: Frame, dtype = tensor.dtype): AnyTensor {
  const { size } = frame.layout;
  const { offset } = tensor.layout;
  const isRun = isFloat(dtype) && tensor.dtype === dtype && liesAs(tensor, frame);
  if (isRun && size >= LEAST_DUPLICATED) {
    const run = (tensor.data as FloatArray).subarray(offset, offset + size);
    return newTensor(frame, dtype, duplicate(operation, dtype as DType, run));
  }
  const copy = blank(operation, frame, dtype);
  if (isRun) copyRun(dtype, size, copy.data, 0, 1, tensor.data, offset, 1);
  else transfer(copy, tensor);
  return copy;
}

/** The tensor with the frame's dimensions, repeated along those that it lacks. */
export function stretch(tensor: AnyTensor, { dims, layout }: Frame): AnyTensor {
  const strides = stridesAlong(tensor, dims);
  return reframe(tensor, { dims, layout: newLayout(layout.shape, strides, tensor.layout.offset) });
}

/** The frame alone, so that a closure that keeps it does not keep the elements alive. */
export function frameOf({ dims, layout }: Frame): Frame {
  return { dims, layout };
}
