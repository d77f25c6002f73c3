import { type FloatArray, InvalidValueError, Matrix, Permutation, ShapeError, Vector } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { isMatrix } from "../shared/checks.js";
import { type RightHandSide, rightHandColumns, type Solution } from "../shared/right-hand-side.js";
import type { LogDeterminant } from "../systems/determinant.js";
import { requireSparse } from "./checks.js";
import { allocateValues, compressTriplets, dtypeOf } from "./compressed.js";
import { buildEliminationTree, invert } from "./elimination-tree.js";
import { type Graph, minimumDegreeOrder } from "./minimum-degree.js";
import { factorNumerically } from "./multifrontal.js";
import { type SparseMatrix, sparseOver } from "./sparse-matrix.js";
import { substitute } from "./substitute.js";
import { findSupernodes, type Supernodes } from "./supernodes.js";
import { toSymmetricGraph } from "./symmetric.js";

/**
 * Options of {@link sparseCholesky}.
 * @category Sparse matrices
 */
export interface SparseCholeskyOptions {
  /**
   * The order of elimination: approximate minimum degree (the default), the matrix's own, or a permutation, such as the
   * `p` of an earlier factorization with the same pattern.
   */
  readonly ordering?: "minimumDegree" | "natural" | Permutation;
}

/**
 * The factorization P A Pᵀ = L Lᵀ of a sparse matrix.
 * @category Sparse matrices
 */
export interface SparseCholesky {
  /** The lower triangular factor, built when it is first asked for. */
  readonly l: SparseMatrix;
  /** The ordering: row i of P A Pᵀ comes from row `p.indices[i]` of A. */
  readonly p: Permutation;
  /** The number of entries in the pattern of L. */
  readonly entryCount: number;
  /** The x with A x = b, of the same kind as `b`. */
  solve<B extends RightHandSide>(b: B): Solution<B>;
  /** A's determinant as a sign, which is 1, and a logarithm. The value itself overflows for most large matrices. */
  logDet(): LogDeterminant;
}

interface Factor {
  /** The row of A for each column of the supernodes. */
  readonly order: Int32Array;
  readonly supernodes: Supernodes;
  readonly values: FloatArray;
}

function chooseOrder(
  operation: string,
  graph: Graph,
  { ordering = "minimumDegree" }: SparseCholeskyOptions,
): Int32Array {
  const size = graph.starts.length - 1;
  if (ordering === "minimumDegree") return minimumDegreeOrder(graph);
  if (ordering === "natural") return new Int32Array(size).map((_, i) => i);
  if (!ArrayBuffer.isView(ordering?.indices)) {
    const expected = 'ordering to be "minimumDegree", "natural" or a Permutation';
    throw new InvalidValueError(operation, `expected ${expected}, got ${describeValue(ordering)}`);
  }
  if (ordering.indices.length === size) return new Int32Array(Permutation.from(ordering.indices).indices);
  throw new ShapeError(operation, `expected an ordering of ${size} rows, got one of ${ordering.indices.length}`);
}

/**
 * Factors a sparse symmetric positive definite matrix, given whole or as either triangle, in an order that keeps the
 * factor sparse.
 *
 * @throws `NotPositiveDefiniteError` where a pivot is not positive, and `InvalidValueError` where the matrix is not
 * finite or its triangles disagree.
 * @example
 * ```ts
 * import { SparseMatrix, sparseCholesky } from "@orthant/decomp/sparse";
 * import { Vector } from "@orthant/linalg-core";
 *
 * const lower = { rows: 2, cols: 2, rowIndices: [0, 1, 1], colIndices: [0, 0, 1], values: [4, -2, 2] };
 * const x = sparseCholesky(SparseMatrix.fromTriplets(lower)).solve(Vector.from([0, 2]));
 * console.log(x.toArray()); // about [ 1, 2 ]
 * ```
 * @category Sparse matrices
 */
export function sparseCholesky(a: SparseMatrix, options: SparseCholeskyOptions = {}): SparseCholesky {
  const operation = "sparseCholesky";
  requireSparse(operation, a);
  readOptions(operation, options, ["ordering"]);
  if (a.rows !== a.cols) throw new ShapeError(operation, `expected a square matrix, got ${a.rows}×${a.cols}`);
  const matrix = toSymmetricGraph(operation, a);
  const chosenOrder = chooseOrder(operation, matrix, options);
  const tree = buildEliminationTree(matrix, chosenOrder);
  const supernodes = findSupernodes(operation, matrix, tree);
  const values = factorNumerically(operation, dtypeOf(a.values), matrix, tree, supernodes);
  const entryCount = tree.columnCounts.reduce((sum, count) => sum + count, 0);
  return present({ order: tree.order, supernodes, values }, chosenOrder, entryCount);
}

function present(factor: Factor, chosenOrder: Int32Array, entryCount: number): SparseCholesky {
  let l: SparseMatrix | undefined;
  return {
    get l(): SparseMatrix {
      l ??= unpack(factor, chosenOrder, entryCount);
      return l;
    },
    p: Permutation.from(chosenOrder),
    entryCount,
    solve: <B extends RightHandSide>(b: B) => solve(factor, b) as Solution<B>,
    logDet: () => ({ sign: 1, logAbs: logDet(factor) }),
  };
}

function solve({ order, supernodes, values }: Factor, b: RightHandSide): Matrix | Vector {
  const operation = "SparseCholesky.solve";
  const { data, offset, rows, cols, rowStride, colStride } = rightHandColumns(operation, b, order.length);
  const result = allocateValues(operation, dtypeOf(values, data), rows * cols);
  const x = new Float64Array(rows);
  for (let col = 0; col < cols; col++) {
    for (let i = 0; i < rows; i++) {
      x[i] = data[offset + order[i] * rowStride + col * colStride];
      if (Number.isFinite(x[i])) continue;
      throw new InvalidValueError(operation, `expected finite elements, got ${x[i]} at (${order[i]}, ${col})`);
    }
    substitute(supernodes, values, x);
    for (let i = 0; i < rows; i++) result[order[i] * cols + col] = x[i];
  }
  return isMatrix(b) ? Matrix.fromArray(result, rows, cols) : Vector.fromArray(result);
}

/** Calls `visit` for each column, with where its values start and which of `supernodes.rows` they stand in. */
function forEachColumn(
  supernodes: Supernodes,
  visit: (column: number, at: number, from: number, to: number) => void,
): void {
  const { count, firstColumns, rowStarts } = supernodes;
  for (let s = 0, at = 0; s < count; s++) {
    for (let column = firstColumns[s], from = rowStarts[s]; column < firstColumns[s + 1]; column++, from++) {
      visit(column, at, from, rowStarts[s + 1]);
      at += rowStarts[s + 1] - from;
    }
  }
}

function logDet({ supernodes, values }: Factor): number {
  let sum = 0;
  forEachColumn(supernodes, (_, at) => {
    sum += Math.log(values[at]);
  });
  return 2 * sum;
}

/** L without the supernodes' padding. A postorder only renames its rows and columns, which is undone here. */
function unpack({ order, supernodes, values }: Factor, chosenOrder: Int32Array, entryCount: number): SparseMatrix {
  const placeOf = invert(chosenOrder);
  const rows = new Int32Array(entryCount);
  const columns = new Int32Array(entryCount);
  const entries = new Float64Array(entryCount);
  let length = 0;
  forEachColumn(supernodes, (column, at, from, to) => {
    for (let k = from; k < to; k++) {
      if (values[at + k - from] === 0) continue;
      rows[length] = placeOf[order[supernodes.rows[k]]];
      columns[length] = placeOf[order[column]];
      entries[length++] = values[at + k - from];
    }
  });
  const size = order.length;
  return sparseOver(
    compressTriplets("SparseCholesky.l", size, size, rows, columns, entries.subarray(0, length), dtypeOf(values)),
  );
}
