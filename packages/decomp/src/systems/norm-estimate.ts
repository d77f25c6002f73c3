import type { BlockWorkspace } from "../shared/kernels.js";
import { clearBlock } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";

// Hager's estimate of ‖B‖₁ from a few products with B and Bᵀ, with the safeguards of Higham, "FORTRAN codes for
// estimating the one-norm of a real or complex matrix" (1988).

const MOST_STEPS = 5;

/** A lower bound on ‖B‖₁, rarely off by more than a factor of 3. `apply` overwrites its vector with B x or Bᵀ x. */
export function estimateOneNorm(
  workspace: BlockWorkspace,
  n: number,
  apply: (x: number, transpose: boolean) => void,
): number {
  const { data } = workspace;
  const { tiny } = PRECISION[workspace.dtype];
  const x = workspace.allocate(n);
  const imageNorm = (element: (i: number) => number): number => {
    clearBlock(workspace, n, 1, x, n);
    for (let i = 0; i < n; i++) data[x + i] = element(i);
    apply(x, false);
    return workspace.asum(n, x);
  };

  let estimate = imageNorm(() => 1 / n);
  for (let step = 0; step < MOST_STEPS && estimate < Infinity; step++) {
    for (let at = x; at < x + n; at++) {
      const size = workspace.asum(1, at);
      if (size > tiny) workspace.scal(1, 1 / size, at, 1);
      else data[at] = 1;
    }
    apply(x, true);
    const steepest = workspace.iamax(n, x, 1);
    const candidate = imageNorm((i) => (i === steepest ? 1 : 0));
    if (candidate <= estimate) break;
    estimate = candidate;
  }
  // A vector of alternating, growing elements catches the matrices on which the climb stalls.
  const alternating = imageNorm((i) => (i % 2 ? -1 : 1) * (1 + i / Math.max(n - 1, 1))) / (1.5 * n);
  workspace.release(x);
  estimate = Math.max(estimate, alternating);
  return Number.isNaN(estimate) ? Infinity : estimate;
}
