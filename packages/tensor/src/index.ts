/**
 * Tensors whose dimensions have names that the compiler checks, and the strided layouts beneath them.
 * @module
 */
export { Layout, type LayoutJson } from "./layout/layout.js";
export type { Slice } from "./layout/slice.js";
export { applyOperation, type Operation, type Tracker, type Tracking, track } from "./operation.js";
export { where } from "./ops/compare.js";
export { isTensor } from "./ops/frames.js";
export { concatenate, stack } from "./ops/join.js";
export { readNpyTensor, writeNpyTensor } from "./ops/npy.js";
export { Tensor } from "./tensor.js";
export type {
  Accessor,
  Index,
  NumericDType,
  OnlyDims,
  Operand,
  Primed,
  Reduced,
  Shape,
  TensorData,
  TensorDType,
  TensorJson,
  TensorOptions,
  Widened,
  Without,
} from "./types.js";
