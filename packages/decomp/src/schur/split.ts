import { ConvergenceError, type FloatArray } from "@orthant/linalg-core";
import type { BlockWorkspace } from "../shared/kernels.js";
import { PRECISION } from "../shared/precision.js";
import type { SchurProblem } from "./problem.js";

/** Sweeps without progress after which the careful test gives way to one against the norm of the block. */
export const PATIENCE = 24;

/** Elements this small are zero whatever their neighbors: products of them have lost digits to underflow. */
export function underflowFloor({ ws }: SchurProblem<BlockWorkspace>): number {
  const { tiny, epsilon } = PRECISION[ws.dtype];
  return tiny / epsilon;
}

/**
 * Whether the subdiagonal element to the left of `at`, which is small beside the diagonal, can go without moving the eigenvalue
 * below it by more than its own rounding (Ahues and Tisseur, 1997). This keeps small eigenvalues of graded matrices.
 */
export function isHarmless(data: FloatArray, at: number, ld: number, tolerance: number, floor: number): boolean {
  const below = Math.abs(data[at - ld]);
  const above = Math.abs(data[at - 1]);
  const own = Math.abs(data[at]);
  return keepsEigenvalue(below, above, own, Math.abs(data[at - ld - 1] - data[at]), tolerance, floor);
}

/** {@link isHarmless} from the magnitudes in the 2×2 block, where `gap` is that of its diagonal's difference. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function keepsEigenvalue(below: number, above: number, own: number, gap: number, tolerance: number, floor: number): boolean {
  const coupling = Math.max(below, above);
  const diagonal = Math.max(own, gap);
  const size = coupling + diagonal;
  const allowed = tolerance * Math.min(own, gap) * (diagonal / size);
  return Math.min(below, above) * (coupling / size) <= Math.max(floor, allowed);
}

export function greatestInBlock({ ws, h, ld }: SchurProblem<BlockWorkspace>, lo: number, hi: number): number {
  let greatest = 0;
  for (let j = lo; j < hi; j++) greatest = Math.max(greatest, ws.maxAbs(Math.min(j + 2, hi) - lo, h + lo + j * ld));
  return greatest;
}

/**
 * Finds the lowest negligible subdiagonal element between `lo` and `hi`, zeros it, and gives its row: the start of the
 * unreduced block that ends at `hi`. `idleSweeps` counts the sweeps since an eigenvalue last converged.
 */
export function splitOffBlock(problem: SchurProblem, lo: number, hi: number, idleSweeps: number): number {
  const { ws, h, ld, tolerance } = problem;
  const data = ws.data;
  let floor = underflowFloor(problem);
  // A bulge can underflow on its way through a steeply graded block, and then no shift ever arrives.
  if (idleSweeps >= PATIENCE) floor = Math.max(floor, tolerance * greatestInBlock(problem, lo, hi));
  for (let k = hi - 1; k > lo; k--) {
    const at = h + k + (k - 1) * ld;
    const element = Math.abs(data[at]);
    if (element > floor) {
      let neighbors = Math.abs(data[at - 1]) + Math.abs(data[at + ld]);
      if (neighbors === 0) {
        if (k - 1 > lo) neighbors += Math.abs(data[at - ld - 1]);
        if (k + 1 < hi) neighbors += Math.abs(data[at + ld + 1]);
      }
      if (element > tolerance * neighbors || !isHarmless(data, at + ld, ld, tolerance, floor)) continue;
    }
    data[at] = 0;
    return k;
  }
  return lo;
}

export function requireSweepsLeft(
  { operation, maxIterations }: SchurProblem<BlockWorkspace>,
  idleSweeps: number,
): void {
  if (idleSweeps < maxIterations) return;
  const problem = `expected an eigenvalue to converge within ${maxIterations} QR sweeps, but none did`;
  throw new ConvergenceError(operation, `${problem}; raise maxIterations or tolerance`);
}
