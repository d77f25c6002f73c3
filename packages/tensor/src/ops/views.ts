// Views: the same storage under another layout or other names.

import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { resolveIndex, sameItems } from "../checks.js";
import { allocate } from "../dtype.js";
import { denseLayout, newLayout, pickAxes, sliceAxis } from "../layout/layout.js";
import { resolveSlice, type Slice } from "../layout/slice.js";
import { product } from "../layout/strides.js";
import { forEachRun } from "../layout/walk.js";
import {
  allAxesOf,
  axesOf,
  axisOf,
  checkElementCount,
  checkNames,
  checkSharedSizes,
  describeShape,
  entriesByAxis,
  type Frame,
  parseShape,
  shapeOf,
  without,
} from "../names.js";
import { apply, linearOperation, type Operation } from "../operation.js";
import type { AnyTensor, Index, Shape } from "../types.js";
import { indexSequence } from "./create.js";
import { blank, copyAs, frameOf, newTensor, reframe, rowMajor, stretch, transfer } from "./frames.js";

type View = (tensor: AnyTensor) => AnyTensor;

/** Applies a view that shows every element, whose cotangent `undo` carries back. */
function relabel(name: string, tensor: AnyTensor, view: View, undo: View = (g) => g): AnyTensor {
  return tensor.tracking === undefined ? view(tensor) : apply(linearOperation(name, view, undo), tensor);
}

/** Applies a view that shows some of the elements, each once. */
function takePart(name: string, tensor: AnyTensor, view: View): AnyTensor {
  if (tensor.tracking === undefined) return view(tensor);
  const whole = frameOf(tensor);
  const take: Operation = linearOperation(name, view, (g) => apply(embedding(name, whole, view, take), g), view);
  return apply(take, tensor);
}

/** The transpose of taking a part: zeros shaped like the whole, with the input in that part. */
function embedding(name: string, whole: Frame, view: View, take: Operation): Operation {
  const embed = (part: AnyTensor): AnyTensor => {
    const result = blank(name, rowMajor(whole), part.dtype);
    transfer(view(result), part);
    return result;
  };
  return linearOperation(name, embed, (g) => apply(take, g));
}

function withNames(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const before = tensor.dims;
  return relabel(
    name,
    tensor,
    (x) => reframe(x, { dims, layout: x.layout }),
    (g) => withNames(name, g, before),
  );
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
  return relabel("Tensor.reorder", tensor, (x) => reframe(x, { dims, layout: pickAxes(x.layout, axes) }));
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
function keepIndices(tensor: AnyTensor, axis: number, kept: readonly number[]): AnyTensor {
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
  return newTensor({ dims, layout: newLayout(shape, strides, 0) }, tensor.dtype, tensor.data, table);
}

export function select(tensor: AnyTensor, index: Readonly<Record<string, number | undefined>>): AnyTensor {
  const name = "Tensor.select";
  const entries = entriesByAxis(name, tensor, index).map(([axis, i]) => [
    axis,
    resolveIndex(name, `the index of "${tensor.dims[axis]}"`, i, tensor.layout.shape[axis]),
  ]);
  const kept = [...tensor.dims.keys()].filter((axis) => !entries.some(([picked]) => picked === axis));
  const dims = kept.map((axis) => tensor.dims[axis]);
  return takePart(name, tensor, (x) => {
    const offset = entries.reduce((sum, [axis, i]) => sum + i * x.layout.strides[axis], x.layout.offset);
    return reframe(x, { dims, layout: pickAxes(x.layout, kept, offset) });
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
  const dims = checkNames(name, [...tensor.dims.slice(0, axis), dim, ...tensor.dims.slice(axis)]);
  return relabel(name, tensor, (x) => reframe(x, { dims, layout: x.layout.insertAxis(axis) }));
}

export function broadcast(tensor: AnyTensor, shape: Shape): AnyTensor {
  const name = "Tensor.broadcast";
  const given = parseShape(name, shape);
  checkSharedSizes(name, tensor, { dims: given.dims, layout: denseLayout(given.sizes) });
  const added = without(given.dims, tensor.dims);
  const sizes = checkElementCount(name, [...tensor.layout.shape, ...added.map((dim) => shape[dim])]);
  const frame = { dims: [...tensor.dims, ...added], layout: denseLayout(sizes) };
  return relabel(name, tensor, (x) => stretch(x, frame));
}

export function reshape(tensor: AnyTensor, shape: Shape): AnyTensor {
  const name = "Tensor.reshape";
  const { dims, sizes } = parseShape(name, shape);
  if (product(sizes) !== tensor.size) {
    const target = describeShape({ dims, layout: denseLayout(sizes) });
    throw new ShapeError(
      name,
      `expected a shape with the ${tensor.size} elements of ${describeShape(tensor)}, got ${target}`,
    );
  }
  const before = shapeOf(tensor);
  const view = (x: AnyTensor): AnyTensor => {
    const layout = x.layout.tryReshape(sizes);
    return reframe(layout ? x : copyAs(name, x, rowMajor(x)), { dims, layout: layout ?? denseLayout(sizes) });
  };
  return relabel(name, tensor, view, (g) => reshape(g, before));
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
    return reframe(x, { dims: kept.map((axis) => x.dims[axis]), layout: pickAxes(skewed, kept) });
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
  const view = diagonalView(keep, tensor.rank);
  const take: Operation = linearOperation(name, view, (g) => apply(embed, g), view);
  const embed = embedding(name, whole, view, take);
  return apply(embed, tensor);
}
