// Contraction as a batch of matrix products. Each group of dimensions becomes one matrix axis: by its strides where
// they allow it, and through a copy where they do not.
import type { DType, FloatArray, StridedMatrix } from "@orthant/linalg-core";
import { multiply } from "@orthant/linalg-core/kernels";
import { isFloat, promote, workingType } from "../storage/dtype.js";
import { denseLayout } from "../storage/layout/layout.js";
import { reshapedStrides } from "../storage/layout/strides.js";
import { forEachRun } from "../storage/layout/walk.js";
import { countOf, type Frame, inMemoryOrder, sizeOf, stridesAlong, without } from "../storage/names.js";
import { blank, copyAs, orderedFrame, type Stored } from "../storage/stored.js";

const NAME = "Tensor.contract";

type Dims = readonly string[];

/** The stride of the dimensions taken as one axis, if their elements are evenly spaced. */
function mergedStride(frame: Frame, dims: Dims): number | undefined {
  const sizes = dims.map((dim) => sizeOf(frame, dim));
  return reshapedStrides(sizes, stridesAlong(frame, dims), [countOf(frame, dims)])?.[0];
}

/** The tensor, or a copy, whose two groups of dimensions each merge into one axis; and the strides of those axes. */
function asMatrices(tensor: Stored, dtype: DType, batch: Dims, rows: Dims, cols: Dims): [Stored, number, number] {
  const [rowStride, colStride] = [mergedStride(tensor, rows), mergedStride(tensor, cols)];
  if (tensor.dtype === dtype && !tensor.offsets && rowStride !== undefined && colStride !== undefined) {
    return [tensor, rowStride, colStride];
  }
  const frame = orderedFrame(tensor.dims, tensor.layout.shape, [...batch, ...rows, ...cols]);
  return [copyAs(NAME, tensor, frame, dtype), countOf(tensor, cols), 1];
}

function matrixOf({ data, layout }: Stored, rowAxis: number): StridedMatrix {
  const { offset, shape, strides } = layout;
  const colAxis = 1 - rowAxis;
  const [rows, cols] = [shape[rowAxis], shape[colAxis]];
  return { data: data as FloatArray, offset, rows, cols, rowStride: strides[rowAxis], colStride: strides[colAxis] };
}

/** The usual case, two float matrices that share just the summed dimension, for which planning outlasts a small product. */
function tryMatrixProduct(a: Stored, b: Stored, summed: Dims): Stored | undefined {
  if (a.dims.length !== 2 || b.dims.length !== 2 || summed.length !== 1 || a.offsets || b.offsets) return undefined;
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

/** Multiplies by name, and sums over dimensions that both have. */
export function sumOfProducts(a: Stored, b: Stored, summed: Dims): Stored {
  const plain = tryMatrixProduct(a, b, summed);
  if (plain) return plain;
  const dtype = workingType(promote([a, b]));
  const left = without(inMemoryOrder(a), b.dims);
  const right = without(inMemoryOrder(b), a.dims);
  const batch = without(a.dims, [...left, ...summed]);
  const inner = inMemoryOrder(a.layout.size >= b.layout.size ? a : b).filter((dim) => summed.includes(dim));
  const dims = [...without(a.dims, summed), ...without(b.dims, a.dims)];
  const sizes = dims.map((dim) => sizeOf(a.dims.includes(dim) ? a : b, dim));
  const c = blank(NAME, orderedFrame(dims, sizes, [...batch, ...left, ...right]), dtype);
  const [m, n, k] = [countOf(a, left), countOf(b, right), countOf(a, inner)];
  if (c.layout.size === 0 || k === 0) return c;

  const [x, xRowStride, xColStride] = asMatrices(a, dtype, batch, left, inner);
  const [y, yRowStride, yColStride] = asMatrices(b, dtype, batch, inner, right);
  const matrix = (tensor: Stored, rows: number, cols: number, rowStride: number, colStride: number) => ({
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
