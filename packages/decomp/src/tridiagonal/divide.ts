/**
 * Eigenvectors of a symmetric tridiagonal matrix by divide and conquer (Cuppen, 1981; Gu and Eisenstat, 1995). Taking
 * out one off-diagonal element β leaves T = diag(T₁, T₂) + |β| w wᵀ, with w = ±1 beside the cut. In the eigenvectors of
 * the halves that is a diagonal matrix plus z zᵀ, which the secular equation solves.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { applyReflectorsScratch } from "../householder/apply.js";
import { applyLeading, applyTrailing, type Reflectors } from "../householder/sequence.js";
import { type Basis, diagonalBlock } from "../shared/basis.js";
import type { Band } from "../spectral/band.js";
import type { Convergence } from "../spectral/convergence.js";
import { BOTTOM, Merge, TOP } from "../spectral/merge.js";
import { leafOrder } from "../spectral/tuning.js";
import { iterateTridiagonal } from "./iterate.js";

/** The scratch that {@link divideTridiagonal} takes. */
export function divideTridiagonalScratch(n: number): number {
  return Math.max(2 * n * n + 32, applyReflectorsScratch("left", n, n, n));
}

/**
 * Leaves the eigenvalues unsorted on the diagonal, and turns `vectors` from the identity into the eigenvectors of
 * Q T Qᵀ, or of T without a Q. The order is greater than a leaf's.
 */
export function divideTridiagonal(
  ws: Workspace,
  band: Band,
  q: Reflectors | undefined,
  convergence: Convergence,
  vectors: Basis,
): void {
  const n = vectors.rows;
  const { diagonal, offDiagonal } = band;
  const merge = new Merge(ws, n, "nodes");
  const solve = (start: number, size: number): void => {
    const block = diagonalBlock(vectors, start, size);
    if (size <= leafOrder()) {
      iterateTridiagonal(ws, band, start, size, convergence, block);
      return;
    }
    const half = size >> 1;
    const coupling = Math.abs(offDiagonal[start + half - 1]);
    diagonal[start + half - 1] -= coupling;
    diagonal[start + half] -= coupling;
    solve(start, half);
    solve(start + half, size - half);
    // These reflectors start below the two rows that the merge reads.
    if (q && size === n) applyTrailing(ws, q, half, vectors);
    if (coupling > 0) mergeHalves(ws, merge, band, start, half, block, convergence.tolerance);
    if (q && size === n) applyLeading(ws, q, half, vectors, n);
  };
  solve(0, n);
}

// biome-ignore format: BLAS-style signatures read best on one line.
function mergeHalves(ws: Workspace, merge: Merge, band: Band, start: number, half: number, block: Basis, tolerance: number): void {
  const { diagonal, offDiagonal } = band;
  const { values, z, support, equation } = merge;
  const n = block.rows;
  const beta = offDiagonal[start + half - 1];
  let scale = 2 * Math.abs(beta);
  for (let j = 0; j < n; j++) scale = Math.max(scale, Math.abs(diagonal[start + j]));
  // The update is ρ z zᵀ for a unit z. Dropping zⱼ changes it by ρ zⱼ, so deflation is given ρ z.
  const rho = (2 * Math.abs(beta)) / scale;
  const topFactor = rho * Math.SQRT1_2;
  const bottomFactor = Math.sign(beta) * topFactor;
  for (let j = 0; j < n; j++) {
    const cut = block.offset + half + j * block.stride;
    values[j] = diagonal[start + j] / scale;
    z[j] = j < half ? topFactor * ws.data[cut - 1] : bottomFactor * ws.data[cut];
    support[j] = j < half ? TOP : BOTTOM;
  }
  merge.deflate(n, 2 * tolerance, -1, block);
  const size = equation.size;
  if (size === 0) return;
  const toEquation = 1 / Math.sqrt(rho);
  for (let k = 0; k < size; k++) equation.z[k] *= toEquation;
  const coefficients = ws.allocate(size * size);
  merge.solve(coefficients);
  merge.update(block, half, coefficients);
  merge.storeValues(n, scale, diagonal, start);
  ws.release(coefficients);
}
