/**
 * Factorizations, linear solves, least squares, singular values, eigenvalues, matrix functions and the equations of control.
 * @module
 */
export * from "./bidiagonal/index.js";
export * from "./cholesky/index.js";
export * from "./control/index.js";
export * from "./eig/index.js";
export * from "./eigh/index.js";
export * from "./functions/index.js";
export * from "./hessenberg/index.js";
export * from "./householder/index.js";
export * from "./ldlt/index.js";
export * from "./lstsq/index.js";
export * from "./lu/index.js";
export * from "./qr/index.js";
export * from "./schur/index.js";
export type { AnyRightHandSide, RightHandSide, Solution } from "./shared/right-hand-side.js";
export * from "./small/index.js";
export * from "./svd/index.js";
export type { SquareFactorization } from "./systems/factorization.js";
export * from "./systems/index.js";
export * from "./tridiagonal/index.js";
