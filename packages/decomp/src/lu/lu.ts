import type { AnyMatrix, Matrix, Permutation } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { refuseOptions } from "@orthant/linalg-core/support";
import { matrixOperand } from "../shared/checks.js";
import { leadingDimension } from "../shared/load.js";
import { systemCapacity } from "../systems/elimination.js";
import type { SquareFactorization } from "../systems/factorization.js";
import { loadPacked, reserveLargePacked, storePacked } from "../systems/packed.js";
import { type LuSummary, loadAndFactor } from "./factor.js";
import { PackedLu } from "./packed-lu.js";
import { estimateLuInverseNorm } from "./solve.js";

/**
 * P A = L U, for an m×n A and k = min(m, n). The factors are copies, made when first read.
 * @category Linear systems
 */
export interface Lu<R extends number = number, C extends number = R> extends SquareFactorization<R, C> {
  /** m×k, lower triangular with ones on its diagonal. No element exceeds 1 in magnitude. */
  readonly l: Matrix<R, number>;
  /** k×n, upper triangular. */
  readonly u: Matrix<number, C>;
  /** The order of the rows: `p.permuteRows(a)` equals `l.matmul(u)`. */
  readonly p: Permutation<R>;
  /** Whether A is square and no pivot is zero to working precision. */
  isInvertible(): boolean;
  /** An O(n²) estimate of ‖A‖₁ ‖A⁻¹‖₁ from below, seldom off by more than a factor of 3. Infinity for a singular A. */
  conditionEstimate(): number;
}

interface Summary extends LuSummary {
  /** The 1-norm of the scaled matrix. */
  readonly oneNorm: number;
}

class PartialPivotLu<R extends number, C extends number> extends PackedLu<R, C, Summary> implements Lu<R, C> {
  conditionEstimate(extra?: unknown): number {
    const operation = this.squareOperation("conditionEstimate", extra);
    const n = this.order;
    if (!this.isInvertible()) return Infinity;
    if (n === 0) return 1;
    return withWorkspace(this.dtype, systemCapacity(n, n), (workspace) => {
      const factors = { ...this.summary, a: loadPacked(workspace, this.packed), lda: leadingDimension(n) };
      return this.summary.oneNorm * estimateLuInverseNorm(operation, workspace, factors);
    });
  }
}

/**
 * LU with partial pivoting, for a matrix of any shape and rank. Factor once to solve for many right-hand sides.
 *
 * @example
 * ```ts
 * import { lu } from "@orthant/decomp";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const factors = lu(Matrix.fromRows([[1, 2], [4, 4]]));
 * console.log(factors.solve(Vector.from([5, 12])).toArray()); // [1, 2]
 * console.log(factors.det()); // -4
 * ```
 * @category Linear systems
 */
export function lu<R extends number, C extends number>(a: AnyMatrix<R, C>): Lu<R, C>;
export function lu(input: AnyMatrix, extra?: unknown): Lu {
  refuseOptions("lu", extra);
  const a = matrixOperand("lu", input);
  return withWorkspace(a.dtype, systemCapacity(a.rows, a.cols), (workspace) => {
    const reserved = reserveLargePacked(workspace, a.rows, a.cols);
    let oneNorm = 0;
    const {
      a: at,
      lda,
      swaps,
      scale,
      vanishingPivot,
    } = loadAndFactor("lu", workspace, a, (loaded, ld) => {
      oneNorm = workspace.oneNorm(a.rows, a.cols, loaded, ld);
    });
    const packed = storePacked(workspace, a.rows, a.cols, at, lda, reserved);
    return new PartialPivotLu("Lu", packed, { swaps, scale, vanishingPivot, oneNorm });
  });
}
