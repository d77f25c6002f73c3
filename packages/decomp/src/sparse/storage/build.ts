// Ways to build a sparse matrix that not every program needs, and so are no methods of it.
import { type DTypeOptions, InvalidValueError, type OutOptions } from "@orthant/linalg-core";
import { readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { dtypeOption, requireNumbers, requirePlaces, requireSparse } from "./checks.js";
import { compressTriplets, hasPattern, placeOfEntry } from "./compressed.js";
import { type SparseMatrix, sparseOver, type Triplets } from "./sparse-matrix.js";
import { joinedBlocks, kroneckerProduct } from "./structure.js";

/**
 * The Kronecker product: a block `a.get(i, j)` × B in the place of each entry of A.
 *
 * @example
 * ```ts
 * import { SparseMatrix, sparseKronecker } from "@orthant/decomp/sparse";
 *
 * const product = sparseKronecker(SparseMatrix.fromDiagonal([1, 10]), SparseMatrix.fromDiagonal([2, 3]));
 * console.log(product.diagonal().toArray()); // [2, 3, 20, 30]
 * ```
 * @category Sparse matrices
 */
export function sparseKronecker(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  refuseOptions("sparseKronecker", arguments[2]);
  for (const operand of [a, b]) requireSparse("sparseKronecker", operand);
  return sparseOver(kroneckerProduct("sparseKronecker", a, b));
}

/**
 * Joins a grid of blocks, given by rows. `undefined` or `null` is a block of zeros, sized by its row and its column.
 *
 * @example
 * ```ts
 * import { joinSparseBlocks, SparseMatrix } from "@orthant/decomp/sparse";
 *
 * const b = SparseMatrix.identity(3).selectRows([2]);
 * const saddle = joinSparseBlocks([[SparseMatrix.identity(3), b.transpose()], [b, undefined]]);
 * console.log(saddle.rows, saddle.entryCount); // 4 5
 * ```
 * @category Sparse matrices
 */
export function joinSparseBlocks(grid: readonly (readonly (SparseMatrix | undefined | null)[])[]): SparseMatrix {
  return sparseOver(joinedBlocks("joinSparseBlocks", grid));
}

/**
 * Sums new values into a pattern that was sorted once. {@link sparseAssembler} makes one.
 * @category Sparse matrices
 */
export interface SparseAssembler {
  /**
   * What `SparseMatrix.fromTriplets` gives for these values, one for each place. `out` is a matrix that this assembler
   * made, and has its values replaced.
   */
  assemble(values: ArrayLike<number>, options?: OutOptions<SparseMatrix>): SparseMatrix;
}

/**
 * Prepares the places of a list of triplets, for a matrix that is assembled again and again with other values.
 *
 * @example
 * ```ts
 * import { sparseAssembler } from "@orthant/decomp/sparse";
 *
 * const assembler = sparseAssembler({ rows: 2, cols: 2, rowIndices: [0, 1, 1], colIndices: [0, 1, 1] });
 * const a = assembler.assemble([1, 2, 3]);
 * assembler.assemble([10, 20, 30], { out: a });
 * console.log(a.diagonal().toArray()); // [10, 50]
 * ```
 * @category Sparse matrices
 */
export function sparseAssembler(places: Omit<Triplets, "values">, options: DTypeOptions = {}): SparseAssembler {
  const name = "sparseAssembler";
  requireNumbers(name, "rowIndices", places?.rowIndices);
  const { rows, cols, rowIndices, colIndices } = places;
  requirePlaces(name, places, rowIndices.length);
  const zeros = new Uint8Array(rowIndices.length);
  const empty = sparseOver(
    compressTriplets(name, rows, cols, rowIndices, colIndices, zeros, dtypeOption(name, options)),
  );
  const targets = new Int32Array(zeros.length).map((_, k) => placeOfEntry(empty, rowIndices[k], colIndices[k]));
  const sums = new Float64Array(empty.entryCount);
  return {
    assemble(values, assembleOptions) {
      const operation = "SparseAssembler.assemble";
      requireNumbers(operation, "values", values, targets.length);
      const { out = empty.clone() } = readOptions(operation, assembleOptions, ["out"]);
      requireSparse(operation, out);
      if (!hasPattern(out, empty)) {
        throw new InvalidValueError(operation, "expected out to have the assembler's pattern, got another");
      }
      sums.fill(0);
      for (let k = 0; k < targets.length; k++) sums[targets[k]] += values[k];
      out.values.set(sums);
      return out;
    },
  };
}
