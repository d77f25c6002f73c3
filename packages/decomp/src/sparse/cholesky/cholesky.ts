import { type OutOptions, Permutation, Vector } from "@orthant/linalg-core";
import { readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { type AnyRightHandSide, outOption, type Solution } from "../../shared/right-hand-side.js";
import type { LogDeterminant } from "../../systems/determinant.js";
import { invert } from "../ordering/graph.js";
import { requireSparseSquare } from "../storage/checks.js";
import { compressTriplets, dtypeOf } from "../storage/compressed.js";
import { solveColumns } from "../storage/dense.js";
import { type SparseMatrix, sparseOver } from "../storage/sparse-matrix.js";
import type { SparseOrdering } from "../symbolic/analysis.js";
import { inPattern } from "../symbolic/scatter.js";
import { forEachColumn } from "../symbolic/supernodes.js";
import { CholeskyFactor, planCholesky } from "./factor.js";
import { inverseDiagonal } from "./inverse.js";

/**
 * Options of {@link sparseCholesky} and {@link analyzeCholesky}.
 * @category Sparse factorizations
 */
export interface SparseCholeskyOptions {
  /** The order of elimination. Default: `"auto"`. */
  readonly ordering?: SparseOrdering;
}

/**
 * The factorization P A Pᵀ = L Lᵀ of a sparse matrix.
 * @category Sparse factorizations
 */
export interface SparseCholesky {
  /** The lower triangular factor, built when it is first asked for. */
  readonly l: SparseMatrix;
  /** The ordering: row i of P A Pᵀ comes from row `p.indices[i]` of A. */
  readonly p: Permutation;
  /** The number of entries in the pattern of L. */
  readonly entryCount: number;
  /** The x with A x = b, of the same kind as `b`. */
  solve<B extends AnyRightHandSide>(b: B, options?: OutOptions<NoInfer<Solution<B>>>): Solution<B>;
  /** The form that `list.map(factor.solve)` takes. */
  solve<B extends AnyRightHandSide>(b: B): Solution<B>;
  /** A's determinant as a sign, which is 1, and a logarithm. The value itself overflows for most large matrices. */
  logDet(): LogDeterminant;
  /** The diagonal of A⁻¹, such as the variances where A is a precision matrix. It takes as much memory again as L. */
  inverseDiagonal(): Vector;
}

/**
 * What the pattern of a symmetric matrix decides of its Cholesky factorization, whatever its numbers.
 * @category Sparse factorizations
 */
export interface CholeskyAnalysis {
  /** The ordering that each factorization will have. */
  readonly p: Permutation;
  /** The number of entries in the pattern of L. */
  readonly entryCount: number;
  /** As {@link sparseCholesky}, for a matrix whose entries lie within the analyzed pattern. */
  factor(a: SparseMatrix): SparseCholesky;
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
 * @category Sparse factorizations
 */
export function sparseCholesky(a: SparseMatrix, options: SparseCholeskyOptions = {}): SparseCholesky {
  return analysisOf("sparseCholesky", "sparseCholesky", a, options).factor(a);
}

/**
 * Orders and analyzes the pattern of a symmetric matrix once, for many factorizations with other numbers. The values of
 * `a` are not read.
 *
 * @example
 * ```ts
 * import { analyzeCholesky, SparseMatrix } from "@orthant/decomp/sparse";
 * import { Vector } from "@orthant/linalg-core";
 *
 * const a = SparseMatrix.fromDiagonal([1, 2]);
 * const analysis = analyzeCholesky(a);
 * console.log(analysis.factor(a.scale(4)).solve(Vector.from([4, 4])).toArray()); // about [1, 0.5]
 * ```
 * @category Sparse factorizations
 */
export function analyzeCholesky(a: SparseMatrix, options: SparseCholeskyOptions = {}): CholeskyAnalysis {
  return analysisOf("analyzeCholesky", "CholeskyAnalysis.factor", a, options);
}

function analysisOf(
  operation: string,
  factoring: string,
  a: SparseMatrix,
  options: SparseCholeskyOptions,
): CholeskyAnalysis {
  requireSparseSquare(operation, a);
  const plan = planCholesky(operation, a, readOptions(operation, options, ["ordering"]).ordering);
  const p = Permutation.from(plan.chosenOrder);
  return {
    p,
    entryCount: plan.entryCount,
    factor(b) {
      refuseOptions(factoring, arguments[1]);
      return present(new CholeskyFactor(factoring, plan, inPattern(factoring, plan.pattern, b)), p);
    },
  };
}

function present(factor: CholeskyFactor, p: Permutation): SparseCholesky {
  const size = factor.plan.chosenOrder.length;
  let l: SparseMatrix | undefined;
  return {
    get l(): SparseMatrix {
      l ??= unpack(factor);
      return l;
    },
    p,
    entryCount: factor.plan.entryCount,
    solve<X>(b: AnyRightHandSide, options?: OutOptions<X>): X {
      const operation = "SparseCholesky.solve";
      return solveColumns(operation, factor, [size, size], b, outOption(operation, options)) as X;
    },
    logDet: () => ({ sign: 1, logAbs: 2 * factor.diagonal().reduce((sum, element) => sum + Math.log(element), 0) }),
    inverseDiagonal: () => Vector.from(inverseDiagonal(factor), { dtype: factor.dtype }),
  };
}

/** L without the supernodes' padding. A postorder only renames its rows and columns, which is undone here. */
function unpack({ plan, shapes, values }: CholeskyFactor): SparseMatrix {
  const { order } = plan.tree;
  const placeOf = invert(plan.chosenOrder);
  const rows = new Int32Array(plan.entryCount);
  const columns = new Int32Array(plan.entryCount);
  const entries = new Float64Array(plan.entryCount);
  let length = 0;
  forEachColumn(shapes, (column, at, from, to) => {
    for (let k = from; k < to; k++) {
      if (values[at + k - from] === 0) continue;
      rows[length] = placeOf[order[shapes.rows[k]]];
      columns[length] = placeOf[order[column]];
      entries[length++] = values[at + k - from];
    }
  });
  const size = order.length;
  return sparseOver(
    compressTriplets("SparseCholesky.l", size, size, rows, columns, entries.subarray(0, length), dtypeOf(values)),
  );
}
