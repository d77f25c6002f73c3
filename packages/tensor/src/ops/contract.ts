// Contraction as a batch of matrix products. Each group of dimensions becomes one matrix axis: by its strides where
// they allow it, and through a copy where they do not.
import type { DType, FloatArray, StridedMatrix } from "@orthant/linalg-core";
import { multiply } from "@orthant/linalg-core/kernels";
import { isFloat, promote, workingType } from "../dtype.js";
import { denseLayout } from "../layout/layout.js";
import { reshapedStrides } from "../layout/strides.js";
import { forEachRun } from "../layout/walk.js";
import { axesOf, checkSharedSizes, type Frame, sizeOf, stridesAlong, without } from "../names.js";
import { apply, type Operation, sumOverTangents } from "../operation.js";
import type { AnyTensor } from "../types.js";
import { blank, checkNumeric, copyAs, orderedFrame } from "./frames.js";
import { countOf, total } from "./reduce.js";

const NAME = "Tensor.contract";
const READS_OTHER = [[1], [0]];

type Dims = readonly string[];

/** The stride of the dimensions taken as one axis, if their elements are evenly spaced. */
function mergedStride(frame: Frame, dims: Dims): number | undefined {
  const sizes = dims.map((dim) => sizeOf(frame, dim));
  return reshapedStrides(sizes, stridesAlong(frame, dims), [countOf(frame, dims)])?.[0];
}

/** The tensor, or a copy, whose two groups of dimensions each merge into one axis; and the strides of those axes. */
function asMatrices(tensor: AnyTensor, dtype: DType, batch: Dims, rows: Dims, cols: Dims): [AnyTensor, number, number] {
  const [rowStride, colStride] = [mergedStride(tensor, rows), mergedStride(tensor, cols)];
  if (tensor.dtype === dtype && !tensor.offsets && rowStride !== undefined && colStride !== undefined) {
    return [tensor, rowStride, colStride];
  }
  const frame = orderedFrame(tensor.dims, tensor.layout.shape, [...batch, ...rows, ...cols]);
  return [copyAs(NAME, tensor, frame, dtype), countOf(tensor, cols), 1];
}

function inMemoryOrder({ dims, layout }: Frame): string[] {
  return layout.memoryOrder().map((axis) => dims[axis]);
}

function matrixOf({ data, layout }: AnyTensor, rowAxis: number): StridedMatrix {
  const { offset, shape, strides } = layout;
  const colAxis = 1 - rowAxis;
  const [rows, cols] = [shape[rowAxis], shape[colAxis]];
  return { data: data as FloatArray, offset, rows, cols, rowStride: strides[rowAxis], colStride: strides[colAxis] };
}

/** The usual case, two float matrices that share just the summed dimension, for which planning outlasts a small product. */
function tryMatrixProduct(a: AnyTensor, b: AnyTensor, summed: Dims): AnyTensor | undefined {
  if (a.rank !== 2 || b.rank !== 2 || summed.length !== 1 || a.offsets || b.offsets) return undefined;
  const rowAxis = 1 - a.dims.indexOf(summed[0]);
  const innerAxis = b.dims.indexOf(summed[0]);
  const dims = [a.dims[rowAxis], b.dims[1 - innerAxis]];
  if (dims[0] === dims[1] || a.dtype !== b.dtype || !isFloat(a.dtype)) return undefined;
  const x = matrixOf(a, rowAxis);
  const y = matrixOf(b, innerAxis);
  const c = blank(NAME, { dims, layout: denseLayout([x.rows, y.cols]) }, a.dtype);
  multiply(1, x, y, 0, matrixOf(c, 0));
  return c;
}

function evaluate(a: AnyTensor, b: AnyTensor, summed: Dims): AnyTensor {
  const dtype = workingType(promote([a, b]));
  const left = without(inMemoryOrder(a), b.dims);
  const right = without(inMemoryOrder(b), a.dims);
  const batch = without(a.dims, [...left, ...summed]);
  const inner = inMemoryOrder(a.size >= b.size ? a : b).filter((dim) => summed.includes(dim));
  const dims = [...without(a.dims, summed), ...without(b.dims, a.dims)];
  const sizes = dims.map((dim) => sizeOf(a.dims.includes(dim) ? a : b, dim));
  const c = blank(NAME, orderedFrame(dims, sizes, [...batch, ...left, ...right]), dtype);
  const [m, n, k] = [countOf(a, left), countOf(b, right), countOf(a, inner)];
  if (c.size === 0 || k === 0) return c;

  const [x, xRowStride, xColStride] = asMatrices(a, dtype, batch, left, inner);
  const [y, yRowStride, yColStride] = asMatrices(b, dtype, batch, inner, right);
  const matrix = (tensor: AnyTensor, rows: number, cols: number, rowStride: number, colStride: number) => ({
    data: tensor.data as FloatArray,
    offset: 0,
    rows,
    cols,
    rowStride,
    colStride,
  });
  const matrices = [
    matrix(c, m, n, n, 1),
    matrix(x, m, k, xRowStride, xColStride),
    matrix(y, k, n, yRowStride, yColStride),
  ];
  const strides = [c, x, y].map((tensor) => stridesAlong(tensor, batch));
  const batchSizes = batch.map((dim) => sizeOf(a, dim));
  forEachRun(batchSizes, strides, [0, x.layout.offset, y.layout.offset], (count, at, step) => {
    for (let i = 0; i < count; i++) {
      for (let which = 0; which < 3; which++) matrices[which].offset = at[which] + i * step[which];
      multiply(1, matrices[1], matrices[2], 0, matrices[0]);
    }
  });
  return c;
}

export function contract(a: AnyTensor, b: AnyTensor, summed: Dims): AnyTensor {
  axesOf(NAME, checkNumeric(NAME, a), summed);
  axesOf(NAME, checkNumeric(NAME, b), summed);
  checkSharedSizes(NAME, a, b);
  const left = without(a.dims, b.dims);
  const right = without(b.dims, a.dims);
  // Inner products and outer products gain nothing from a matrix product.
  const hasFloats = a.dtype !== "int32" || b.dtype !== "int32";
  if (hasFloats && summed.length === 0) return a.mul(b);
  const isInner = hasFloats && left.length + right.length === 0;
  const operation: Operation = {
    name: NAME,
    evaluate: ([x, y]: readonly AnyTensor[]) =>
      isInner ? total(NAME, x.mul(y), summed) : (tryMatrixProduct(x, y, summed) ?? evaluate(x, y, summed)),
    reads: (input) => READS_OTHER[input],
    pullBack: (g, input, [x, y]: readonly AnyTensor[]) => (input === 0 ? contract(g, y, right) : contract(x, g, left)),
    pushForward: (tangents, [x, y]: readonly AnyTensor[]) =>
      sumOverTangents(tangents, (t, input) => (input === 0 ? contract(t, y, summed) : contract(x, t, summed))),
  };
  return apply(operation, a, b);
}
