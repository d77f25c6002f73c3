// Views: the same storage under another layout or other names.

import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { resolveIndex, sameItems } from "../storage/checks.js";
import { indexSequence } from "../storage/create.js";
import { allocate } from "../storage/dtype.js";
import { denseLayout, newLayout, pickAxes, sliceAxis } from "../storage/layout/layout.js";
import { resolveSlice, type Slice } from "../storage/layout/slice.js";
import { forEachRun } from "../storage/layout/walk.js";
import {
  allAxesOf,
  axesOf,
  axisOf,
  checkElementCount,
  checkNames,
  checkSharedSizes,
  entriesByAxis,
  type Frame,
  parseShape,
  without,
} from "../storage/names.js";
import { blank, frameOf, reframe, type Stored, stored, stretch, transfer } from "../storage/stored.js";
import type { Index, Shape } from "../storage/types.js";
import { asTensor } from "./base.js";
import { type AnyTensor, apply, linearOperation, type Operation } from "./operation.js";

/** It leaves alone any dimensions after those that it was made for, so that it serves a batch of tangents too. */
type View = (tensor: Stored) => Stored;

/** Applies a view that shows every element, whose cotangent `undo` carries back. */
export function relabel(name: string, tensor: AnyTensor, view: View, undo = (g: AnyTensor) => g): AnyTensor {
  if (tensor.tracking === undefined) return asTensor(tensor, view(tensor));
  return apply(linearOperation(name, "copies", view, undo), tensor);
}

/** Applies a view that shows some of the elements, each once. */
function takePart(name: string, tensor: AnyTensor, view: View): AnyTensor {
  if (tensor.tracking === undefined) return asTensor(tensor, view(tensor));
  return apply(taking(name, frameOf(tensor), view), tensor);
}

function taking(name: string, whole: Frame, view: View): Operation {
  const pullBack = (g: AnyTensor): AnyTensor => embed(name, g, whole, view);
  return linearOperation(name, "copies", view, pullBack, (x) => asTensor(x, view(x)));
}

/** The transpose of taking a part: zeros shaped like the whole, with the tensor in that part. */
function embed(name: string, tensor: AnyTensor, whole: Frame, view: View): AnyTensor {
  const { rank } = tensor;
  const evaluate = (part: Stored): Stored => {
    const layout = denseLayout([...whole.layout.shape, ...part.layout.shape.slice(rank)]);
    const result = blank(name, { dims: [...whole.dims, ...part.dims.slice(rank)], layout }, part.dtype);
    transfer(view(result), part);
    return result;
  };
  return apply(
    linearOperation(name, "copies", evaluate, (g) => apply(taking(name, whole, view), g)),
    tensor,
  );
}

function withNames(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const before = tensor.dims;
  return relabel(
    name,
    tensor,
    (x) => reframe(x, { dims: [...dims, ...x.dims.slice(dims.length)], layout: x.layout }),
    (g) => withNames(name, g, before),
  );
}

/** A view of some of the axes, in the given order. */
function withAxes(x: Stored, axes: readonly number[], layout = x.layout, offset = layout.offset): Stored {
  return reframe(x, { dims: axes.map((axis) => x.dims[axis]), layout: pickAxes(layout, axes, offset) });
}

export function rename(tensor: AnyTensor, names: Readonly<Record<string, string | undefined>>): AnyTensor {
  const name = "Tensor.rename";
  const dims: unknown[] = [...tensor.dims];
  for (const [axis, renamed] of entriesByAxis(name, tensor, names)) dims[axis] = renamed;
  return withNames(name, tensor, checkNames(name, dims));
}

export function reorder(tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const axes = allAxesOf("Tensor.reorder", tensor, dims);
  if (sameItems(dims, tensor.dims)) return tensor;
  return relabel("Tensor.reorder", tensor, (x) =>
    withAxes(
      x,
      x.dims.map((_, axis) => axes[axis] ?? axis),
    ),
  );
}

export function transpose(tensor: AnyTensor, first: string, second: string): AnyTensor {
  axesOf("Tensor.transpose", tensor, [first, second]);
  return reorder(rename(tensor, { [first]: second, [second]: first }), tensor.dims);
}

export function range(tensor: AnyTensor, slices: Readonly<Record<string, Slice | undefined>>): AnyTensor {
  const name = "Tensor.range";
  // Copied, since a derivative runs the view again after the caller may have changed them.
  const entries = entriesByAxis(name, tensor, slices).map(([axis, slice]): [number, Slice] => {
    const { start, count, step } = resolveSlice(name, slice as Slice, tensor.layout.shape[axis]);
    const end = start + (count - 1) * step + Math.sign(step);
    return [axis, { start, step, end: end < 0 ? undefined : end }];
  });
  return takePart(name, tensor, (x) => {
    const layout = entries.reduce((sliced, [axis, slice]) => sliceAxis(name, sliced, axis, slice), x.layout);
    return reframe(x, { dims: x.dims, layout });
  });
}

export function mask(tensor: AnyTensor, slices: Readonly<Record<string, Slice | undefined>>): AnyTensor {
  const name = "Tensor.mask";
  const entries = entriesByAxis(name, tensor, slices).map(([axis, slice]): [number, number[]] => {
    const size = tensor.layout.shape[axis];
    const { start, count, step } = resolveSlice(name, slice as Slice, size);
    const isHidden = (place: number): boolean => Number.isInteger(place) && place >= 0 && place < count;
    return [axis, [...Array(size).keys()].filter((i) => !isHidden((i - start) / step))];
  });
  return takePart(name, tensor, (x) => entries.reduce((view, [axis, kept]) => keepIndices(view, axis, kept), x));
}

/** A view of ascending indices of one axis. Strides describe it if they are evenly spaced, and else a table does. */
function keepIndices(tensor: Stored, axis: number, kept: readonly number[]): Stored {
  const { dims, layout, offsets } = tensor;
  const shape = layout.shape.map((size, other) => (other === axis ? kept.length : size));
  const step = kept.length > 1 ? kept[1] - kept[0] : 1;
  if (layout.strides[axis] === 0 || kept.every((index, k) => index === kept[0] + k * step)) {
    const strides = layout.strides.map((stride, other) => (other === axis ? stride * step : stride));
    return reframe(tensor, {
      dims,
      layout: newLayout(shape, strides, layout.offset + (kept[0] ?? 0) * layout.strides[axis]),
    });
  }
  // The table keeps the zero strides of a broadcast, so that the view goes on refusing writes.
  const distinct = shape.map((size, other) => (layout.strides[other] === 0 ? Math.min(size, 1) : size));
  const compact = denseLayout(distinct);
  const table = allocate("Tensor.mask", "int32", compact.size) as Int32Array;
  const others = layout.strides.map((stride, other) => (other === axis ? 0 : stride));
  const along = shape.map((_, other) => (other === axis ? 1 : 0));
  forEachRun(distinct, [compact.strides, others, along], [0, layout.offset, 0], (count, at, steps) => {
    for (let k = 0; k < count; k++) {
      const offset = at[1] + k * steps[1] + kept[at[2] + k * steps[2]] * layout.strides[axis];
      table[at[0] + k * steps[0]] = offsets ? offsets[offset] : offset;
    }
  });
  const repeats = !layout.isBroadcast() && layout.mayOverlap();
  if (repeats)
    throw new ShapeError("Tensor.mask", `expected elements that do not overlap, got ${layout}; clone it first`);
  const strides = compact.strides.map((stride, other) => (layout.strides[other] === 0 ? 0 : stride));
  return stored({ dims, layout: newLayout(shape, strides, 0) }, tensor.dtype, tensor.data, table);
}

export function select(tensor: AnyTensor, index: Readonly<Record<string, number | undefined>>): AnyTensor {
  const name = "Tensor.select";
  const picks: (number | undefined)[] = [];
  for (const [axis, i] of entriesByAxis(name, tensor, index)) {
    picks[axis] = resolveIndex(name, `the index of "${tensor.dims[axis]}"`, i, tensor.layout.shape[axis]);
  }
  return takePart(name, tensor, (x) => {
    const kept: number[] = [];
    let { offset } = x.layout;
    for (let axis = 0; axis < x.dims.length; axis++) {
      const i = picks[axis];
      if (i === undefined) kept.push(axis);
      else offset += i * x.layout.strides[axis];
    }
    return withAxes(x, kept, x.layout, offset);
  });
}

export function slices(tensor: AnyTensor, dims: readonly string[]): IterableIterator<AnyTensor> {
  const layout = pickAxes(tensor.layout, axesOf("Tensor.slices", tensor, dims));
  const nextIndex: () => Index = indexSequence({ dims, layout });
  return (function* () {
    for (let left = layout.size; left > 0; left--) yield select(tensor, nextIndex());
  })();
}

export function expand(tensor: AnyTensor, dim: string, options: { readonly before?: string } = {}): AnyTensor {
  const name = "Tensor.expand";
  const { before } = readOptions(name, options, ["before"]);
  const axis = before === undefined ? tensor.rank : axisOf(name, tensor, before);
  const dimsOf = ({ dims }: Frame): string[] => [...dims.slice(0, axis), dim, ...dims.slice(axis)];
  checkNames(name, dimsOf(tensor));
  return relabel(name, tensor, (x) => reframe(x, { dims: dimsOf(x), layout: x.layout.insertAxis(axis) }));
}

export function broadcast(tensor: AnyTensor, shape: Shape): AnyTensor {
  const name = "Tensor.broadcast";
  const given = parseShape(name, shape);
  checkSharedSizes(name, tensor, { dims: given.dims, layout: denseLayout(given.sizes) });
  const added = without(given.dims, tensor.dims);
  const sizes = added.map((dim) => shape[dim]);
  checkElementCount(name, [...tensor.layout.shape, ...sizes]);
  return relabel(name, tensor, (x) =>
    stretch(x, { dims: [...x.dims, ...added], layout: denseLayout([...x.layout.shape, ...sizes]) }),
  );
}

function diagonalView(keep: number, drop: number): View {
  return (x) => {
    const { shape, strides, offset } = x.layout;
    const skewed = newLayout(
      shape.map((size, axis) => (axis === keep ? Math.min(size, shape[drop]) : size)),
      strides.map((stride, axis) => (axis === keep ? stride + strides[drop] : stride)),
      offset,
    );
    const kept = [...shape.keys()].filter((axis) => axis !== drop);
    return withAxes(x, kept, skewed);
  };
}

export function diagonal(tensor: AnyTensor, kept: string, dropped: string): AnyTensor {
  const [keep, drop] = axesOf("Tensor.diagonal", tensor, [kept, dropped]);
  return takePart("Tensor.diagonal", tensor, diagonalView(keep, drop));
}

export function fromDiagonal(tensor: AnyTensor, dim: string, added: string): AnyTensor {
  const name = "Tensor.fromDiagonal";
  const keep = axisOf(name, tensor, dim);
  const dims = checkNames(name, [...tensor.dims, added]);
  const whole = { dims, layout: denseLayout([...tensor.layout.shape, tensor.layout.shape[keep]]) };
  return embed(name, tensor, whole, diagonalView(keep, tensor.rank));
}
