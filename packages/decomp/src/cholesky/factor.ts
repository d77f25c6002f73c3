// A = L Lᵀ by recursion (Gustavson, "Recursion leads to automatic variable blocking", 1997): factor the leading half,
// solve for the block below it, subtract that block's square from the trailing half, and factor that.

import { NotPositiveDefiniteError } from "@orthant/linalg-core";
import type { BlockWorkspace } from "../shared/kernels.js";
import { leadingDimension } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { estimateOneNorm } from "../systems/norm-estimate.js";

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

/** {@link factorCholesky}, with the error that names `what` was not positive definite. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function factorOrRefuse(operation: string, what: "matrix" | "mass", workspace: BlockWorkspace, n: number, a: number, lda: number): void {
  const order = factorCholesky(workspace, n, a, lda) + 1;
  if (order === 0) return;
  const remedy = what === "mass" ? "eig accepts any real mass" : "ldlt accepts any symmetric matrix";
  const problem = `expected a positive definite ${what}, but its leading ${order}×${order} block is not`;
  throw new NotPositiveDefiniteError(operation, `${problem}; ${remedy}`);
}

/** X ← (Uᵀ U)⁻¹ X. */
export function solveWithUpper(
  workspace: BlockWorkspace,
  n: number,
  u: number,
  count: number,
  x: number,
  ldx: number,
): void {
  workspace.trsm("left", "upper", true, false, n, count, u, leadingDimension(n), x, ldx);
  workspace.trsm("left", "upper", false, false, n, count, u, leadingDimension(n), x, ldx);
}

/** An estimate from below of the condition of Uᵀ U in the 1-norm. U has its zeros written out. */
export function estimateCholeskyCondition(workspace: BlockWorkspace, n: number, u: number): number {
  if (n === 0) return 1;
  const image = workspace.allocate(n);
  const norm = estimateOneNorm(workspace, n, (x) => {
    workspace.gemv(false, n, n, 1, u, leadingDimension(n), x, 1, 0, image, 1);
    workspace.gemv(true, n, n, 1, u, leadingDimension(n), image, 1, 0, x, 1);
  });
  return norm * estimateOneNorm(workspace, n, (x) => solveWithUpper(workspace, n, u, 1, x, n));
}
