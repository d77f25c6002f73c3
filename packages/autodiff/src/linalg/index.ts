/**
 * Differentiable linear algebra, and nonlinear least squares. Needs `@orthant/decomp`.
 * @module
 */
export { cholesky, det, inverse, logDet, solve, type TensorLogDeterminant } from "@orthant/tensor/linalg";
export {
  type LeastSquaresFit,
  type LeastSquaresOptions,
  type LeastSquaresProgress,
  levenbergMarquardt,
} from "./levenberg-marquardt.js";
