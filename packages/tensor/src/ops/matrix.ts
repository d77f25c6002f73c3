// Views between tensors and linalg-core's matrices and vectors.
import {
  type FloatArray,
  InvalidValueError,
  Matrix,
  type StridedMatrix,
  type StridedVector,
  Vector,
} from "@orthant/linalg-core";
import { isFloat } from "../dtype.js";
import { newLayout } from "../layout/layout.js";
import { allAxesOf, checkNames, stridesAlong } from "../names.js";
import type { AnyTensor } from "../types.js";
import { checkUntracked } from "./access.js";
import { newTensor } from "./frames.js";

export function fromMatrix(source: StridedMatrix, rowDim: string, colDim: string): AnyTensor {
  const dims = checkNames("Tensor.fromMatrix", [rowDim, colDim]);
  const { data, dtype, offset, rows, cols, rowStride, colStride } = Matrix.fromStrided(source);
  return newTensor({ dims, layout: newLayout([rows, cols], [rowStride, colStride], offset) }, dtype, data);
}

export function fromVector(source: StridedVector, dim: string): AnyTensor {
  const dims = checkNames("Tensor.fromVector", [dim]);
  const { data, dtype, offset, length, stride } = Vector.fromStrided(source);
  return newTensor({ dims, layout: newLayout([length], [stride], offset) }, dtype, data);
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
