import { InvalidValueError, type OutOptions } from "@orthant/linalg-core";
import { describeValue, readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { choiceOption } from "../../shared/checks.js";
import type { AnyRightHandSide, Solution } from "../../shared/right-hand-side.js";
import { requireFinite, requireSparseSquare } from "../storage/checks.js";
import { solveColumns } from "../storage/dense.js";
import type { SparseMatrix } from "../storage/sparse-matrix.js";
import type { SparseOrdering } from "../symbolic/analysis.js";
import { inPattern } from "../symbolic/scatter.js";
import { DEFAULT_PIVOT_THRESHOLD, factorLu, factorPlanned, type LuFactor, planLu } from "./factor.js";
import { matchLargeEntries } from "./matching.js";

/**
 * Options of {@link sparseLu} and {@link analyzeLu}.
 * @category Sparse factorizations
 */
export interface SparseLuOptions {
  /** The order in which the columns are to be eliminated. Default: `"auto"`. */
  readonly ordering?: SparseOrdering;
  /**
   * A pivot is at least this share of the largest element in its column. 1 is partial pivoting, and less keeps the
   * factors sparser. Default: 0.1.
   */
  readonly pivotThreshold?: number;
}

/**
 * The LU factorization of a sparse matrix.
 * @category Sparse factorizations
 */
export interface SparseLu {
  /** The number of nonzero elements in L and U, with the diagonal counted once. */
  readonly entryCount: number;
  /** The x with A x = b, or with Aᵀ x = b under `transpose`, of the same kind as `b`. It is refined iteratively. */
  solve<B extends AnyRightHandSide>(
    b: B,
    options?: OutOptions<NoInfer<Solution<B>>> & { readonly transpose?: boolean },
  ): Solution<B>;
}

/**
 * The orderings and the shape of an LU factorization, for matrices of one pattern.
 * @category Sparse factorizations
 */
export interface LuAnalysis {
  /** The number of entries that L and U are predicted to have. Pivoting can add to it, and zeros take from it. */
  readonly entryCount: number;
  /** As {@link sparseLu}, for a matrix whose entries lie within the analyzed pattern. It chooses its pivots afresh. */
  factor(a: SparseMatrix): SparseLu;
}

function readArguments(operation: string, a: SparseMatrix, options?: SparseLuOptions): Required<SparseLuOptions> {
  requireSparseSquare(operation, a);
  const { ordering = "auto", pivotThreshold = DEFAULT_PIVOT_THRESHOLD } = readOptions(operation, options, [
    "ordering",
    "pivotThreshold",
  ]);
  if (typeof pivotThreshold !== "number" || !(pivotThreshold > 0 && pivotThreshold <= 1)) {
    const got = describeValue(pivotThreshold);
    throw new InvalidValueError(operation, `expected a pivotThreshold above 0 and at most 1, got ${got}`);
  }
  requireFinite(operation, a);
  return { ordering, pivotThreshold };
}

/**
 * Factors any nonsingular sparse matrix: unsymmetric, indefinite, or with zeros on its diagonal. Give it whole.
 *
 * @throws `SingularMatrixError` where it is singular to working precision, whatever the units of its rows and columns.
 * @example
 * ```ts
 * import { SparseMatrix, sparseLu } from "@orthant/decomp/sparse";
 * import { Vector } from "@orthant/linalg-core";
 *
 * const a = SparseMatrix.fromTriplets({ rows: 2, cols: 2, rowIndices: [0, 1, 1], colIndices: [1, 0, 1], values: [2, 4, 1] });
 * console.log(sparseLu(a).solve(Vector.from([6, 11])).toArray()); // [2, 3]
 * ```
 * @category Sparse factorizations
 */
export function sparseLu(a: SparseMatrix, options?: SparseLuOptions): SparseLu {
  const { ordering, pivotThreshold } = readArguments("sparseLu", a, options);
  return present(factorLu("sparseLu", a, ordering, pivotThreshold), a.rows);
}

/**
 * Orders and analyzes a matrix once, for many LU factorizations with other numbers, as in Newton's method. Its rows are
 * ordered by where the large values of `a` are, so give typical ones.
 * @category Sparse factorizations
 */
export function analyzeLu(a: SparseMatrix, options?: SparseLuOptions): LuAnalysis {
  const { ordering, pivotThreshold } = readArguments("analyzeLu", a, options);
  const plan = planLu("analyzeLu", a, matchLargeEntries("analyzeLu", a), ordering);
  return {
    entryCount: 2 * plan.entryCount - a.rows,
    factor(given) {
      const operation = "LuAnalysis.factor";
      refuseOptions(operation, arguments[1]);
      const b = inPattern(operation, plan.pattern, given);
      requireFinite(operation, b);
      return present(factorPlanned(operation, plan, b, matchLargeEntries(operation, b), pivotThreshold), b.rows);
    },
  };
}

function present(factor: LuFactor, size: number): SparseLu {
  let ofTranspose: LuFactor | undefined;
  return {
    entryCount: factor.triangles.entryCount,
    solve(b, options) {
      const operation = "SparseLu.solve";
      const { out, transpose } = readOptions(operation, options, ["out", "transpose"]);
      const isTransposed = choiceOption(operation, "transpose", transpose, [false, true]);
      if (isTransposed) ofTranspose ??= factor.transpose();
      const solver = isTransposed ? (ofTranspose as LuFactor) : factor;
      return solveColumns(operation, solver, [size, size], b, out) as Solution<typeof b>;
    },
  };
}
