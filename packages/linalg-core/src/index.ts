/**
 * Matrices and vectors with their sizes in their types, fixed-size vectors and matrices, and the errors of every package.
 * @module
 */
export type { PerOptions } from "./dense/by-axis.js";
export type { NumberList } from "./dense/construct.js";
export type { DenseArray } from "./dense/dense-array.js";
export type { FormatOptions } from "./dense/format.js";
export { Matrix, type MatrixJson } from "./dense/matrix.js";
export type { AnyMatrix, AnyVector, FixedMatrix, FixedVector } from "./dense/small-operands.js";
export type {
  Axis,
  DenseApproxOptions,
  DTypeOptions,
  IndexRange,
  OrderOptions,
  OutOptions,
  RandomOptions,
  StridedVector,
  TrianglePart,
} from "./dense/types.js";
export { Vector, type VectorJson } from "./dense/vector.js";
export * from "./errors.js";
export * from "./fixed/index.js";
export { type KernelInfo, kernelInfo } from "./kernels/info.js";
export * from "./operations/index.js";
export { Permutation, type PermutationJson } from "./permutation.js";
export { Random } from "./random.js";
export type { DType, FloatArray, StridedMatrix } from "./storage.js";
