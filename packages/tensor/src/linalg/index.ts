/**
 * Linear algebra on two named dimensions, batched over all the others and differentiable. Needs `@orthant/decomp`.
 * @module
 */
export { cholesky } from "./cholesky.js";
export { det, logDet, type TensorLogDeterminant } from "./determinant.js";
export { inverse, solve } from "./solve.js";
