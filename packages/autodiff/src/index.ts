/**
 * Reverse- and forward-mode automatic differentiation of named tensors, with optimizers.
 * @module
 */
export { checkGradient, type GradientCheck, type GradientCheckOptions } from "./check-gradient.js";
export { type BinaryDefinition, customBinary, customUnary, type UnaryDefinition } from "./custom.js";
export { Dual, type DualJson } from "./forward/dual.js";
export { jvp } from "./forward/jvp.js";
export { softmaxCrossEntropy } from "./loss.js";
export { Adam, type AdamJson, type AdamOptions } from "./optimize/adam.js";
export type { BoundOptions, ValuesFor } from "./optimize/bounds.js";
export { type LbfgsOptions, type LbfgsProgress, type LbfgsResult, lbfgs } from "./optimize/lbfgs.js";
export type { Optimizer, OptimizerJson } from "./optimize/optimizer.js";
export { Sgd, type SgdJson, type SgdOptions } from "./optimize/sgd.js";
export { grad, hessian, jacobian, valueAndGrad } from "./reverse/functions.js";
export { Tape } from "./reverse/tape.js";
export { fromScalars, mapScalars, toScalars } from "./scalars.js";
export { stopGradient } from "./tracking.js";
export type { Derivative, Jacobian, JacobianOf, Objective, Scalar, Tensors, WithNumbers } from "./types.js";
