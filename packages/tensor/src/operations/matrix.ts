// Between tensors and linalg-core's matrices and vectors: views, but copies of the immutable fixed-size values.
import {
  type FloatArray,
  InvalidValueError,
  Matrix,
  type StridedMatrix,
  type StridedVector,
  Vector,
} from "@orthant/linalg-core";
import { invalid } from "../storage/checks.js";
import { fromValues } from "../storage/create.js";
import { isFloat } from "../storage/dtype.js";
import { newLayout } from "../storage/layout/layout.js";
import { allAxesOf, checkNames, stridesAlong } from "../storage/names.js";
import { type Stored, stored } from "../storage/stored.js";
import { checkUntracked } from "./checks.js";
import type { AnyTensor } from "./operation.js";

/** A `Matrix2`, `Matrix3` or `Matrix4`, as far as a copy needs it. */
export type FixedMatrix = { readonly rows: number; readonly cols: number; toArray(): number[] };

/** A fixed-size vector or a point. */
export type FixedVector = { readonly x: number; readonly y: number; readonly z?: number; readonly w?: number };

const hasStorage = (source: object): boolean => (source as Partial<StridedVector> | undefined)?.offset !== undefined;

export function fromMatrix(source: StridedMatrix | FixedMatrix, rowDim: string, colDim: string): Stored {
  const name = "Tensor.fromMatrix";
  const dims = checkNames(name, [rowDim, colDim]);
  if (!hasStorage(source)) {
    const fixed = source as FixedMatrix;
    if (typeof fixed?.toArray !== "function" || fixed.rows === undefined) throw invalid(name, "a matrix", source);
    return fromValues(name, { [rowDim]: fixed.rows, [colDim]: fixed.cols }, fixed.toArray());
  }
  const { data, dtype, offset, rows, cols, rowStride, colStride } = Matrix.fromStrided(source as StridedMatrix);
  return stored({ dims, layout: newLayout([rows, cols], [rowStride, colStride], offset) }, dtype, data);
}

export function fromVector(source: StridedVector | FixedVector, dim: string): Stored {
  const name = "Tensor.fromVector";
  const dims = checkNames(name, [dim]);
  if (!hasStorage(source)) {
    if (typeof (source as FixedVector)?.x !== "number") throw invalid(name, "a vector", source);
    const { x, y, z, w } = source as FixedVector;
    const values = [x, y, z, w].slice(0, w !== undefined ? 4 : z !== undefined ? 3 : 2);
    return fromValues(name, { [dim]: values.length }, values);
  }
  const { data, dtype, offset, length, stride } = Vector.fromStrided(source as StridedVector);
  return stored({ dims, layout: newLayout([length], [stride], offset) }, dtype, data);
}

function sharedStorage(operation: string, tensor: AnyTensor, dims: readonly string[]): FloatArray {
  allAxesOf(operation, checkUntracked(operation, tensor), dims);
  if (!isFloat(tensor.dtype)) {
    throw new InvalidValueError(
      operation,
      `expected float64 or float32, got dtype ${tensor.dtype}; call toDType first`,
    );
  }
  if (tensor.offsets)
    throw new InvalidValueError(operation, "expected strided elements, got a masked view; clone it first");
  // A matrix would accept the writes that such a view refuses.
  if (tensor.layout.mayOverlap()) {
    throw new InvalidValueError(
      operation,
      "expected distinct elements, got a broadcast or overlapping view; clone it first",
    );
  }
  return tensor.data as FloatArray;
}

export function toMatrix(tensor: AnyTensor, rowDim: string, colDim: string): Matrix {
  const data = sharedStorage("Tensor.toMatrix", tensor, [rowDim, colDim]);
  const [rowStride, colStride] = stridesAlong(tensor, [rowDim, colDim]);
  const { [rowDim]: rows, [colDim]: cols } = tensor.shape;
  return Matrix.fromStrided({ data, offset: tensor.layout.offset, rows, cols, rowStride, colStride });
}

export function toVector(tensor: AnyTensor, dim: string): Vector {
  const data = sharedStorage("Tensor.toVector", tensor, [dim]);
  const { offset, size, strides } = tensor.layout;
  return Vector.fromStrided({ data, offset, length: size, stride: strides[0] });
}
