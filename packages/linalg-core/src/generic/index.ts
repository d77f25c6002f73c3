/**
 * Matrices of any element type, and their arithmetic over a semiring, ring or field: exact integers and fractions,
 * complex numbers, or elements of your own.
 * @module
 */
export { matricesOver } from "./algebra.js";
export type { FieldMatrices, RingMatrices, SemiringMatrices } from "./algebra-types.js";
export { Complex, type ComplexJson } from "./complex.js";
export { GenericMatrix, type GenericMatrixJson } from "./matrix.js";
export { Rational, type RationalJson } from "./rational.js";
export { bigintRing, complexField, type Field, type Ring, rationalField, type Semiring } from "./structures.js";
