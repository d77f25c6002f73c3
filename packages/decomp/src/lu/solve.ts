import type { FloatArray } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../shared/thresholds.js";
import { LongProduct } from "../systems/determinant.js";
import { type Solver, singularError } from "../systems/elimination.js";
import { loadPivots } from "../systems/packed.js";
import type { LuInWorkspace, LuSummary } from "./factor.js";

export function luSolver(operation: string, workspace: Workspace, factors: Omit<LuInWorkspace, "oneNorm">): Solver {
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
    // A⁻¹ = U⁻¹ L⁻¹ P, where L⁻¹ is itself lower triangular.
    invertIdentity(x, ldx) {
      const width = threshold(64, 3);
      for (let j = 0; j < n; j += width) {
        workspace.trsm(
          "left",
          "lower",
          false,
          true,
          n - j,
          Math.min(width, n - j),
          a + j * (lda + 1),
          lda,
          x + j * (ldx + 1),
          ldx,
        );
      }
      workspace.trsm("left", "upper", false, false, n, n, a, lda, x, ldx);
      for (let j = n - 1; j >= 0; j--) if (swaps[j] !== j) workspace.swap(n, x + j * ldx, 1, x + swaps[j] * ldx, 1);
    },
  };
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
