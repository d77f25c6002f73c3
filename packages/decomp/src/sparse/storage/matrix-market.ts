import type { DTypeOptions } from "@orthant/linalg-core";
import {
  type FileContent,
  readMatrixMarketEntries,
  type WriteMatrixMarketOptions,
  writeMatrixMarket,
} from "@orthant/linalg-core/io";
import { dtypeOption, MAX_SIDE, requireSparse } from "./checks.js";
import { expandColumns } from "./compressed.js";
import { SparseMatrix } from "./sparse-matrix.js";

/**
 * Reads a Matrix Market file without ever holding it densely. Symmetric and skew-symmetric files are expanded.
 *
 * @example
 * ```ts
 * import { readSparseMatrixMarket } from "@orthant/decomp/sparse";
 *
 * const a = readSparseMatrixMarket("%%MatrixMarket matrix coordinate real symmetric\n900 900 1\n7 2 0.5\n");
 * console.log(a.entryCount, a.get(1, 6)); // 2 0.5
 * ```
 * @category Sparse matrices
 */
export function readSparseMatrixMarket(input: FileContent, options: DTypeOptions = {}): SparseMatrix {
  const dtype = dtypeOption("readSparseMatrixMarket", options);
  return SparseMatrix.fromTriplets(readMatrixMarketEntries(input, { maxDimension: MAX_SIDE }), { dtype });
}

/**
 * The Matrix Market text of a sparse matrix, by default in coordinate format. Values read back exactly.
 * @category Sparse matrices
 */
export function writeSparseMatrixMarket(a: SparseMatrix, options?: WriteMatrixMarketOptions): string {
  requireSparse("writeSparseMatrixMarket", a);
  const { rows, cols, rowIndices, values } = a;
  return writeMatrixMarket({ rows, cols, rowIndices, colIndices: expandColumns(a), values }, options);
}
