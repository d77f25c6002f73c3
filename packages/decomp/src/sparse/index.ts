/**
 * Sparse matrices in compressed columns, and their Cholesky factorization.
 * @module
 */
export { type SparseCholesky, type SparseCholeskyOptions, sparseCholesky } from "./cholesky.js";
export { readSparseMatrixMarket, writeSparseMatrixMarket } from "./matrix-market.js";
export { type CompressedColumns, SparseMatrix, type SparseMatrixJson, type Triplets } from "./sparse-matrix.js";
