// Between tensors and linalg-core's matrices and vectors: views, but copies of the immutable fixed-size values.
import {
  type AnyMatrix,
  type AnyVector,
  type FloatArray,
  InvalidValueError,
  Matrix,
  type StridedMatrix,
  type StridedVector,
  Vector,
} from "@orthant/linalg-core";
import { toMatrix as denseMatrix, toVector as denseVector } from "@orthant/linalg-core/support";
import { isFloat } from "../storage/dtype.js";
import { newLayout } from "../storage/layout/layout.js";
import { allAxesOf, checkNames, stridesAlong } from "../storage/names.js";
import { type Stored, stored } from "../storage/stored.js";
import { checkUntracked } from "./checks.js";
import type { AnyTensor } from "./operation.js";

/** Whether a matrix or a vector has storage to view. A fixed-size one has none. */
function isStrided(source: unknown): boolean {
  return (source as Partial<StridedVector> | undefined)?.offset !== undefined;
}

export function fromMatrix(source: StridedMatrix | AnyMatrix, rowDim: string, colDim: string): Stored {
  const name = "Tensor.fromMatrix";
  const dims = checkNames(name, [rowDim, colDim]);
  const matrix = isStrided(source)
    ? Matrix.fromStrided(source as StridedMatrix)
    : denseMatrix(name, source as AnyMatrix);
  const { data, dtype, offset, rows, cols, rowStride, colStride } = matrix;
  return stored({ dims, layout: newLayout([rows, cols], [rowStride, colStride], offset) }, dtype, data);
}

export function fromVector(source: StridedVector | AnyVector, dim: string): Stored {
  const name = "Tensor.fromVector";
  const dims = checkNames(name, [dim]);
  const vector = isStrided(source)
    ? Vector.fromStrided(source as StridedVector)
    : denseVector(name, source as AnyVector);
  const { data, dtype, offset, length, stride } = vector;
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
