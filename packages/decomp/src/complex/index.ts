/**
 * Decompositions of complex matrices.
 * @module
 */
export {};
