export { axpy, type BetaOptions, divUpdate, mulUpdate } from "./blas1.js";
export { gemv, ger, symv, syr, syr2, type TriangleOptions } from "./blas2.js";
export { gemm, quadraticFormUpdate, syrk, type TrsmOptions, trsm } from "./blas3.js";
export type { Quadrants, Retention } from "./cuts.js";
export {
  concatenate,
  hstack,
  type InsertOptions,
  insertColumns,
  insertRows,
  joinBlocks,
  removeColumns,
  removeRows,
  reshape,
  resize,
  retain,
  swapElementsInPlace,
  vstack,
} from "./editing.js";
export { norms, operatorNorm } from "./norms.js";
export { clamp, compareElements, maximum, minimum } from "./ordering.js";
export { orthonormalize } from "./orthonormalize.js";
export {
  isDiagonal,
  isIdentity,
  isLowerTriangular,
  isOrthogonal,
  isSkewSymmetric,
  isSpecialOrthogonal,
  isSymmetric,
  isUpperTriangular,
  isZero,
  type ToleranceOptions,
} from "./predicates.js";
export { kronecker, matrixPower, outer, quadraticForm } from "./products.js";
export {
  correlation,
  covariance,
  standardDeviation,
  type VariableOptions,
  type VarianceOptions,
  variance,
} from "./statistics.js";
export {
  fillIdentity,
  fillTriangle,
  lowerTriangle,
  type ShiftOptions,
  type SymmetrizeOptions,
  symmetrize,
  symmetrizeInPlace,
  transposeInPlace,
  upperTriangle,
} from "./triangles.js";
export { broadcastColumns, broadcastRows, partition, quadrants, splitColumns, splitRows } from "./views.js";
