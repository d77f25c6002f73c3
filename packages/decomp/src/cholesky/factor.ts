// A = L Lᵀ by recursion (Gustavson, "Recursion leads to automatic variable blocking", 1997): factor the leading half,
// solve for the block below it, subtract that block's square from the trailing half, and factor that.
import type { BlockWorkspace } from "../shared/kernels.js";
import { threshold } from "../shared/thresholds.js";

/** Overwrites the lower triangle with L. Gives the first pivot that is not positive, or −1. */
export function factorCholesky(workspace: BlockWorkspace, n: number, a: number, lda: number): number {
  const smallest = threshold(64, 2);
  if (n <= smallest) return workspace.potf2(n, a, lda);
  const half = (Math.ceil(n / smallest) * smallest) >> 1;
  const rest = n - half;
  const below = a + half;
  const trailing = below + half * lda;
  const leadingFailure = factorCholesky(workspace, half, a, lda);
  if (leadingFailure >= 0) return leadingFailure;
  workspace.trsm("right", "lower", true, false, rest, half, a, lda, below, lda);
  workspace.gemmLower(false, true, rest, half, -1, below, lda, below, lda, 1, trailing, lda);
  const trailingFailure = factorCholesky(workspace, rest, trailing, lda);
  return trailingFailure < 0 ? -1 : half + trailingFailure;
}
