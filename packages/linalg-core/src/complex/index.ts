/**
 * Complex matrices and vectors, each a pair of real ones.
 * @module
 */
export { Complex, type ComplexJson } from "../generic/complex.js";
export type { ComplexArray } from "./complex-array.js";
export { ComplexMatrix, type ComplexMatrixJson } from "./matrix.js";
export type { ComplexLike, ComplexOperand } from "./parts.js";
export { ComplexVector, type ComplexVectorJson } from "./vector.js";
