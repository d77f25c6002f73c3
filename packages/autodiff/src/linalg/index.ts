/**
 * Differentiable linear algebra and rotations, and nonlinear least squares. Needs `@orthant/decomp`.
 * @module
 */
export { cholesky, det, inverse, logDet, solve, type TensorLogDeterminant } from "@orthant/tensor/linalg";
export {
  type LeastSquaresFit,
  type LeastSquaresOptions,
  type LeastSquaresProgress,
  levenbergMarquardt,
} from "./levenberg-marquardt.js";
export type { RobustLoss } from "./robust.js";
export {
  composeRotations,
  cross,
  invertRotation,
  quaternionFromRotationVector,
  rotateVectors,
  rotationMatrix,
  rotationVectorFromQuaternion,
} from "./rotations.js";
