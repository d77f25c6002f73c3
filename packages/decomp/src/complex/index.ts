/**
 * Factorizations, solves, eigenvalues and the exponential of complex matrices, under the real functions' names.
 * @module
 */
export { type ComplexCholesky, cholesky } from "./cholesky.js";
export { type ComplexEig, eig } from "./eig.js";
export { type ComplexEigh, type ComplexEighOptions, eigh } from "./eigh.js";
export { expm } from "./expm.js";
export type { ComplexLogDeterminant, ComplexSquareFactorization } from "./factorization.js";
export { lstsq } from "./lstsq.js";
export { type ComplexLu, det, inverse, logDet, lu, solve } from "./lu.js";
export type { ComplexMatrixOperand, ComplexRightHandSide, ComplexSolution } from "./operands.js";
export { type ComplexQr, qr, type UnitaryFactor } from "./qr.js";
export { type ComplexSchur, schur } from "./schur/schur.js";
export { type ComplexSvd, cond, pinv, rank, svd } from "./svd.js";
