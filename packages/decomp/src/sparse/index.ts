/**
 * Sparse matrices in compressed columns: factorizations, iterative solvers, and a few eigenvalues or singular values.
 * @module
 */
export {
  analyzeCholesky,
  type CholeskyAnalysis,
  type SparseCholesky,
  type SparseCholeskyOptions,
  sparseCholesky,
} from "./cholesky/cholesky.js";
export { type SparseEigh, type SparseEighOptions, sparseEigh } from "./eigen/eigh.js";
export type { LanczosOptions } from "./eigen/lanczos.js";
export { sparseSvd } from "./eigen/svd.js";
export { conjugateGradient } from "./iterative/conjugate-gradient.js";
export { type GmresOptions, gmres } from "./iterative/gmres.js";
export type { IterativeOptions, IterativeProgress, IterativeSolution } from "./iterative/iteration.js";
export { type LsqrOptions, lsqr } from "./iterative/lsqr.js";
export { minres } from "./iterative/minres.js";
export type { LinearOperator, OperatorLike, Preconditioner } from "./iterative/operator.js";
export {
  type IncompleteLuOptions,
  incompleteCholesky,
  incompleteLu,
  jacobiPreconditioner,
} from "./iterative/preconditioners.js";
export { sparseLstsq } from "./lu/least-squares.js";
export { analyzeLu, type LuAnalysis, type SparseLu, type SparseLuOptions, sparseLu } from "./lu/lu.js";
export { joinSparseBlocks, type SparseAssembler, sparseAssembler, sparseKronecker } from "./storage/build.js";
export { readSparseMatrixMarket, writeSparseMatrixMarket } from "./storage/matrix-market.js";
export {
  type CompressedColumns,
  type CompressedRows,
  SparseMatrix,
  type SparseMatrixJson,
  type Triplets,
} from "./storage/sparse-matrix.js";
export type { SparseOrdering } from "./symbolic/analysis.js";
