// Views that merge dimensions, split them, or slide a window along one.
import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkPositive, invalid } from "../storage/checks.js";
import { denseLayout, newLayout } from "../storage/layout/layout.js";
import { product, reshapedStrides } from "../storage/layout/strides.js";
import {
  axesOf,
  axisOf,
  checkElementCount,
  checkNames,
  countOf,
  describeShape,
  parseShape,
  without,
} from "../storage/names.js";
import { accumulate, blank, copyAs, frameOf, reframe, rowMajor, type Stored } from "../storage/stored.js";
import type { Shape } from "../storage/types.js";
import { type AnyTensor, apply, linearOperation } from "./operation.js";
import { relabel, reorder } from "./views.js";

/** The items with those from `start` up to `end` replaced. */
function spliced<T>(items: readonly T[], start: number, end: number, replacement: readonly T[]): T[] {
  return [...items.slice(0, start), ...replacement, ...items.slice(end)];
}

/** Gives the elements of the axes from `start` up to `end`, in row-major order, other dimensions. */
function regroup(
  name: string,
  tensor: AnyTensor,
  start: number,
  end: number,
  dims: readonly string[],
  sizes: readonly number[],
): AnyTensor {
  const before = frameOf(tensor);
  checkNames(name, spliced(before.dims, start, end, dims));
  const view = (x: Stored): Stored => {
    const shape = spliced(x.layout.shape, start, end, sizes);
    const strides = reshapedStrides(x.layout.shape, x.layout.strides, shape);
    const layout = strides ? newLayout(shape, strides, x.layout.offset) : denseLayout(shape);
    return reframe(strides ? x : copyAs(name, x, rowMajor(x)), { dims: spliced(x.dims, start, end, dims), layout });
  };
  const undo = (g: AnyTensor): AnyTensor =>
    regroup(name, g, start, start + dims.length, before.dims.slice(start, end), before.layout.shape.slice(start, end));
  return relabel(name, tensor, view, undo);
}

function regroupAs(name: string, tensor: AnyTensor, start: number, end: number, shape: Shape): AnyTensor {
  const { dims, sizes } = parseShape(name, shape);
  const old = { dims: tensor.dims.slice(start, end), layout: denseLayout(tensor.layout.shape.slice(start, end)) };
  if (product(sizes) === old.layout.size) return regroup(name, tensor, start, end, dims, sizes);
  const expected = `a shape with the ${old.layout.size} elements of ${describeShape(old)}`;
  throw new ShapeError(name, `expected ${expected}, got ${describeShape({ dims, layout: denseLayout(sizes) })}`);
}

export function reshape(tensor: AnyTensor, shape: Shape): AnyTensor {
  return regroupAs("Tensor.reshape", tensor, 0, tensor.rank, shape);
}

export function unflatten(tensor: AnyTensor, dim: string, shape: Shape): AnyTensor {
  const axis = axisOf("Tensor.unflatten", tensor, dim);
  return regroupAs("Tensor.unflatten", tensor, axis, axis + 1, shape);
}

export function flatten(tensor: AnyTensor, dims: readonly string[], into: string): AnyTensor {
  const name = "Tensor.flatten";
  if (!Array.isArray(dims)) throw invalid(name, "an array of dimension names", dims);
  const start = Math.min(tensor.rank, ...axesOf(name, tensor, [...dims]));
  const gathered = reorder(tensor, spliced(without(tensor.dims, dims), start, start, dims));
  return regroup(name, gathered, start, start + dims.length, [into], [countOf(tensor, dims)]);
}

/**
 * Spaces the windows of {@link Tensor.windows}.
 * @category Tensors
 */
export interface WindowOptions {
  /** The distance from one window to the next. Default: 1. */
  readonly stride?: number;
  /** The distance between neighbors within a window. Default: 1. */
  readonly dilation?: number;
}

/** How many windows fit along a dimension of the given length, which must be at least one. */
export function countWindows(
  name: string,
  dim: string,
  length: number,
  size: number,
  stride: number,
  dilation: number,
): number {
  const span = (checkPositive(name, `the window's size along "${dim}"`, size) - 1) * dilation + 1;
  if (span <= length) return Math.floor((length - span) / stride) + 1;
  throw new ShapeError(
    name,
    `expected a window that fits the ${length} elements of "${dim}", got one that spans ${span}`,
  );
}

export function windows(tensor: AnyTensor, dim: string, window: Shape, options?: WindowOptions): AnyTensor {
  const name = "Tensor.windows";
  const axis = axisOf(name, tensor, dim);
  const { dims, sizes } = parseShape(name, window);
  if (dims.length !== 1) throw new ShapeError(name, `expected one new dimension, as in { lag: 3 }, got ${dims.length}`);
  checkNames(name, [...tensor.dims, ...dims]);
  const { stride = 1, dilation = 1 } = readOptions(name, options, ["stride", "dilation"]);
  checkPositive(name, "the stride", stride);
  checkPositive(name, "the dilation", dilation);
  const whole = frameOf(tensor);
  const counts = [countWindows(name, dim, whole.layout.shape[axis], sizes[0], stride, dilation), sizes[0]];
  checkElementCount(name, spliced(whole.layout.shape, axis, axis + 1, counts));

  const view = (x: Stored): Stored => {
    const { shape, strides, offset } = x.layout;
    const steps = spliced(strides, axis, axis + 1, [stride * strides[axis], dilation * strides[axis]]);
    const layout = newLayout(spliced(shape, axis, axis + 1, counts), steps, offset);
    return reframe(x, { dims: spliced(x.dims, axis + 1, axis + 1, dims), layout });
  };
  const addUp = (g: Stored): Stored => {
    const sums = blank(name, rowMajor(whole), g.dtype);
    accumulate(view(sums), g);
    return sums;
  };
  const slide = (x: AnyTensor): AnyTensor =>
    relabel(name, x, view, (g) => apply({ ...linearOperation(name, [dim], addUp, slide), batches: false }, g));
  return slide(tensor);
}
