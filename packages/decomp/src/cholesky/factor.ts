// A = L Lᵀ by recursion (Gustavson, "Recursion leads to automatic variable blocking", 1997): factor the leading half,
// solve for the block below it, subtract that block's square from the trailing half, and factor that.
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../shared/thresholds.js";

function factorSmall({ data }: Workspace, n: number, a: number, lda: number): number {
  for (let j = 0; j < n; j++) {
    const column = a + j * lda;
    for (let k = 0; k < j; k++) {
      const earlier = a + k * lda;
      const weight = data[earlier + j];
      for (let i = j; i < n; i++) data[column + i] -= weight * data[earlier + i];
    }
    if (!(data[column + j] > 0)) return j;
    const root = Math.sqrt(data[column + j]);
    data[column + j] = root;
    for (let i = j + 1; i < n; i++) data[column + i] /= root;
  }
  return -1;
}

/** Overwrites the lower triangle with L. Gives the first pivot that is not positive, or −1. */
export function factorCholesky(workspace: Workspace, n: number, a: number, lda: number): number {
  const smallest = threshold(8, 2);
  if (n <= smallest) return factorSmall(workspace, n, a, lda);
  const unit = n > 4 * smallest ? 2 * smallest : smallest;
  const half = Math.ceil(n / (2 * unit)) * unit;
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
