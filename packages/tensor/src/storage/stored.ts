// Elements under a frame: what a tensor holds, without its methods. Lines operands up by name, and copies them.
import type { DType, FloatArray } from "@orthant/linalg-core";
import { sameItems } from "./checks.js";
import { copyRun } from "./copy.js";
import { allocate, duplicate, isFloat } from "./dtype.js";
import { denseLayout, newLayout } from "./layout/layout.js";
import { axesByStride } from "./layout/strides.js";
import { forEachRun } from "./layout/walk.js";
import { checkSharedSizes, type Frame, sizeOf, stridesAlong, without } from "./names.js";
import type { TensorData, TensorDType } from "./types.js";

export interface Stored extends Frame {
  readonly dtype: TensorDType;
  readonly data: TensorData;
  /** Where strides cannot place the elements, `layout` points here, and this points into `data`. */
  readonly offsets: Int32Array | undefined;
}

export function stored({ dims, layout }: Frame, dtype: TensorDType, data: TensorData, offsets?: Int32Array): Stored {
  return { dims, layout, dtype, data, offsets };
}

/** The same storage under another frame. */
export function reframe(tensor: Stored, frame: Frame): Stored {
  return stored(frame, tensor.dtype, tensor.data, tensor.offsets);
}

/** A zero-filled tensor. The frame must be gapless and start at offset 0. */
export function blank(operation: string, frame: Frame, dtype: TensorDType): Stored {
  return stored(frame, dtype, allocate(operation, dtype, frame.layout.size));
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
  if (other.dims.every((dim) => frame.dims.includes(dim))) return frame;
  if (frame.dims.length === 0) return other;
  const added = without(other.dims, frame.dims);
  const sizes = added.map((dim) => sizeOf(other, dim));
  return { dims: frame.dims.concat(added), layout: denseLayout(frame.layout.shape.concat(sizes)) };
}

/** Copies `source` into `target`, broadcast by name. They must not overlap. */
export function transfer(target: Stored, source: Stored): void {
  const { layout, data: z, offsets: zOffsets } = target;
  const { data: x, offsets: xOffsets } = source;
  const strides = [layout.strides, stridesAlong(source, target.dims)];
  forEachRun(layout.shape, strides, [layout.offset, source.layout.offset], (n, at, step) => {
    if (zOffsets === undefined && xOffsets === undefined) {
      copyRun(n, z, at[0], step[0], x, at[1], step[1]);
      return;
    }
    for (let left = n, k = at[0], i = at[1]; left > 0; left--, k += step[0], i += step[1]) {
      z[zOffsets ? zOffsets[k] : k] = x[xOffsets ? xOffsets[i] : i];
    }
  });
}

/** Whether the tensor's elements already lie as the gapless frame lays them out. */
export function liesAs(tensor: Stored, frame: Frame): boolean {
  if (tensor.offsets !== undefined) return false;
  if (tensor.layout === frame.layout && sameItems(tensor.dims, frame.dims)) return true;
  const { shape, strides } = frame.layout;
  return stridesAlong(tensor, frame.dims).every((stride, axis) => shape[axis] === 1 || stride === strides[axis]);
}

/** Adds each element of `source`, which has every dimension of `target`, to its place there. Places may repeat. */
export function accumulate(target: Stored, source: Stored): void {
  const { layout, offsets } = source;
  const [z, x] = [target.data as FloatArray, source.data as FloatArray];
  const strides = [layout.strides, stridesAlong(target, source.dims)];
  forEachRun(layout.shape, strides, [layout.offset, target.layout.offset], (n, at, step) => {
    const [di, dk] = step;
    for (let left = n, i = at[0], k = at[1]; left > 0; left--, i += di, k += dk) z[k] += x[offsets ? offsets[i] : i];
  });
}

/** The value of a number, or of a tensor that repeats a single element, as the cotangent of a sum does. */
export function soleValue(operand: Stored | number): number | undefined {
  if (typeof operand === "number") return operand;
  const { layout, offsets, data } = operand;
  if (layout.size === 0 || offsets !== undefined) return undefined;
  for (const stride of layout.strides) if (stride !== 0) return undefined;
  return data[layout.offset] as number;
}

/** Below this, `duplicate` costs more than the pass that it saves. */
const LEAST_DUPLICATED = 1024;

/** A copy in the given gapless frame. Values are converted as typed arrays do it, with no check. */
export function copyAs(operation: string, tensor: Stored, frame: Frame, dtype = tensor.dtype): Stored {
  const { size } = frame.layout;
  const { offset } = tensor.layout;
  const isRun = isFloat(dtype) && tensor.dtype === dtype && liesAs(tensor, frame);
  if (isRun && size >= LEAST_DUPLICATED) {
    const run = (tensor.data as FloatArray).subarray(offset, offset + size);
    return stored(frame, dtype, duplicate(operation, dtype as DType, run));
  }
  const copy = blank(operation, frame, dtype);
  if (isRun) copyRun(size, copy.data, 0, 1, tensor.data, offset, 1);
  else transfer(copy, tensor);
  return copy;
}

/** The tensor with the frame's dimensions, repeated along those that it lacks. */
export function stretch(tensor: Stored, { dims, layout }: Frame): Stored {
  const strides = stridesAlong(tensor, dims);
  return reframe(tensor, { dims, layout: newLayout(layout.shape, strides, tensor.layout.offset) });
}

/** The frame alone, so that a closure that keeps it does not keep the elements alive. */
export function frameOf({ dims, layout }: Frame): Frame {
  return { dims, layout };
}
