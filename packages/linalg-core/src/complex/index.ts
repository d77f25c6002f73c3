/**
 * Complex matrices and vectors.
 * @module
 */
export {};
