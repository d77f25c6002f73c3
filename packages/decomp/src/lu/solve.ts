import type { FloatArray } from "@orthant/linalg-core";
import type { BlockWorkspace } from "../shared/kernels.js";
import { threshold } from "../shared/thresholds.js";
import { LongProduct } from "../systems/determinant.js";
import { type Solver, singularError } from "../systems/elimination.js";
import { estimateOneNorm } from "../systems/norm-estimate.js";
import { loadPivots, unswapRows } from "../systems/packed.js";
import type { LuInWorkspace, LuSummary } from "./factor.js";

export function luSolver(operation: string, workspace: BlockWorkspace, factors: LuInWorkspace): Solver {
  const { a, lda, swaps, scale, vanishingPivot } = factors;
  if (vanishingPivot >= 0) throw singularError(operation, vanishingPivot);
  const n = swaps.length;
  const pivots = loadPivots(workspace, swaps);
  return {
    scale,
    solveInPlace(count, x, ldx) {
      workspace.swapRows(count, x, ldx, pivots, 0, n);
      workspace.trsm("left", "lower", false, true, n, count, a, lda, x, ldx);
      workspace.trsm("left", "upper", false, false, n, count, a, lda, x, ldx);
    },
    // A⁻ᵀ = Pᵀ L⁻ᵀ U⁻ᵀ, where L⁻ᵀ is itself upper triangular.
    invertTransposed(x, ldx) {
      const height = threshold(n <= 128 ? 16 : 64, 3);
      for (let i = 0; i < n; i += height) {
        const rows = Math.min(height, n - i);
        workspace.trsm("right", "lower", true, true, rows, n - i, a + i * (lda + 1), lda, x + i * (ldx + 1), ldx);
      }
      workspace.trsm("right", "upper", true, false, n, n, a, lda, x, ldx);
      for (let j = 0; j < n; j += 16) unswapRows(workspace, Math.min(16, n - j), x + j * ldx, ldx, swaps);
    },
  };
}

/** An estimate from below of the 1-norm of the factors' inverse. */
export function estimateLuInverseNorm(operation: string, workspace: BlockWorkspace, factors: LuInWorkspace): number {
  const { a, lda, swaps } = factors;
  const n = swaps.length;
  const solver = luSolver(operation, workspace, factors);
  return estimateOneNorm(workspace, n, (x, transpose) => {
    if (!transpose) return solver.solveInPlace(1, x, n);
    workspace.trsm("left", "upper", true, false, n, 1, a, lda, x, n);
    workspace.trsm("left", "lower", true, true, n, 1, a, lda, x, n);
    unswapRows(workspace, 1, x, n, swaps);
  });
}

export function luDeterminant(
  data: FloatArray,
  a: number,
  lda: number,
  { swaps, scale }: Pick<LuSummary, "swaps" | "scale">,
): LongProduct {
  const product = new LongProduct().timesSwaps(swaps);
  for (let k = 0; k < swaps.length; k++) {
    product.times(data[a + k * (lda + 1)]);
    if (scale !== 1) product.times(scale);
  }
  return product;
}
