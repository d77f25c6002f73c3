/**
 * Tensors whose dimensions have names that the compiler checks, and the strided layouts beneath them.
 * @module
 */
export { readNpyTensor, writeNpyTensor } from "./npy.js";
export { chainProduct } from "./operations/chain.js";
export { isTensor } from "./operations/checks.js";
export { where } from "./operations/compare.js";
export { contract } from "./operations/contract-many.js";
export { concatenate, stack } from "./operations/join.js";
export {
  applyOperation,
  type Operand,
  type Operation,
  type Tracker,
  type Tracking,
  track,
} from "./operations/operation.js";
export type { WindowOptions } from "./operations/regroup.js";
export { Layout, type LayoutJson } from "./storage/layout/layout.js";
export type { Slice } from "./storage/layout/slice.js";
export type {
  Accessor,
  Index,
  NumericDType,
  OnlyDims,
  Primed,
  Reduced,
  Shape,
  TensorData,
  TensorDType,
  TensorJson,
  TensorOptions,
  Widened,
  Without,
} from "./storage/types.js";
export { Tensor } from "./tensor.js";
