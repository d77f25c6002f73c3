/**
 * Layers of neural networks, as differentiable functions of named tensors.
 * @module
 */
export { type AttentionOptions, attention } from "./attention.js";
export { type ConvOptions, conv } from "./conv.js";
export { type LayerNormOptions, layerNorm } from "./layer-norm.js";
export { maxPool, meanPool } from "./pool.js";
export type { Padding, PerDim, SlidingOptions } from "./sliding.js";
