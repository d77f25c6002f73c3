// P A Pᵀ = L D Lᵀ with 1×1 and 2×2 pivots (Bunch and Kaufman, "Some stable methods for calculating inertia and solving
// symmetric linear systems", 1977). Within a panel, only the one or two columns that the pivot choice looks at are
// brought up to date, in W = L D; the rest of the matrix then takes the whole panel in one product.
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../shared/thresholds.js";
import { divideByPivot } from "../systems/elimination.js";

/** (1 + √17) / 8, which evens the growth that the two kinds of pivot allow. */
const ALPHA = 0.6403882032022076;

export interface BlockDiagonal {
  readonly diagonal: number[];
  /** Element k couples k and k + 1. It is not zero exactly where a 2×2 block begins. */
  readonly coupling: number[];
}

export interface LdltSummary extends BlockDiagonal {
  readonly swaps: number[];
}

export function panelWidth(): number {
  return threshold(48, 3);
}

/** Solves with the 2×2 block at k for `count` pairs `step` apart. Dividing by the coupling first avoids overflow. */
export function solvePairs(
  { data }: Workspace,
  blocks: BlockDiagonal,
  k: number,
  count: number,
  first: number,
  second: number,
  step: number,
): void {
  const coupling = blocks.coupling[k];
  const top = blocks.diagonal[k] / coupling;
  const bottom = blocks.diagonal[k + 1] / coupling;
  const determinant = top * bottom - 1;
  for (let i = 0; i < count; i++, first += step, second += step) {
    const x = data[first] / coupling;
    const y = data[second] / coupling;
    data[first] = (bottom * x - y) / determinant;
    data[second] = (top * y - x) / determinant;
  }
}

/** Exchanges rows and columns i < j of a matrix kept in its lower triangle. */
function swapSymmetric(workspace: Workspace, n: number, i: number, j: number, a: number, lda: number): void {
  workspace.swap(i, a + i, lda, a + j, lda);
  workspace.swap(1, a + i + i * lda, 1, a + j + j * lda, 1);
  workspace.swap(j - i - 1, a + i + 1 + i * lda, 1, a + j + (i + 1) * lda, lda);
  workspace.swap(n - j - 1, a + j + 1 + i * lda, 1, a + j + 1 + j * lda, 1);
}

/** Overwrites the strict lower triangle with L's. `w` holds `panelWidth() + 1` columns of leading dimension `lda`. */
export function factorLdlt(workspace: Workspace, n: number, a: number, lda: number, w: number): LdltSummary {
  const { data } = workspace;
  const summary: LdltSummary = { diagonal: [], coupling: [], swaps: [] };
  let start = 0;
  let k = 0;

  const fetchColumn = (j: number, target: number): void => {
    workspace.copy(j - k, a + j + k * lda, lda, target + k, 1);
    workspace.copy(n - j, a + j + j * lda, 1, target + j, 1);
    workspace.gemv(false, n - k, k - start, -1, a + k + start * lda, lda, w + j, lda, 1, target + k, 1);
  };

  while (k < n) {
    const current = w + (k - start) * lda;
    const rival = current + lda;
    fetchColumn(k, current);
    const pivot = Math.abs(data[current + k]);
    let row = k + 1 < n ? k + 1 + workspace.iamax(n - k - 1, current + k + 1, 1) : k;
    const columnMax = Math.abs(data[current + row]);
    let size = 1;
    if (pivot >= ALPHA * columnMax) {
      row = k;
    } else {
      fetchColumn(row, rival);
      // Rounding may give the element that the two columns share two values; a 2×2 block must have one.
      data[rival + k] = data[current + row];
      const rowMax = Math.max(workspace.maxAbs(row - k, rival + k), workspace.maxAbs(n - row - 1, rival + row + 1));
      if (pivot > 0 && pivot >= ALPHA * columnMax * (columnMax / rowMax)) row = k;
      else if (Math.abs(data[rival + row]) >= ALPHA * rowMax) workspace.copy(n - k, rival + k, 1, current + k, 1);
      else size = 2;
    }

    const last = k + size - 1;
    if (row !== last) {
      swapSymmetric(workspace, n, last, row, a, lda);
      workspace.swap(last - start + 1, w + last, lda, w + row, lda);
    }
    const below = a + last + 1 + k * lda;
    const rest = n - last - 1;
    workspace.copyMatrix(false, rest, size, current + last + 1, lda, below, lda);
    if (size === 1) {
      summary.swaps.push(row);
      summary.diagonal.push(data[current + k]);
      summary.coupling.push(0);
      divideByPivot(workspace, rest, below, data[current + k]);
    } else {
      summary.swaps.push(k, row);
      summary.diagonal.push(data[current + k], data[rival + last]);
      summary.coupling.push(data[current + last], 0);
      data[below - 1] = 0;
      solvePairs(workspace, summary, k, rest, below, below + lda, 1);
    }

    k += size;
    if (k - start >= panelWidth()) {
      workspace.gemmLower(
        false,
        true,
        n - k,
        k - start,
        -1,
        a + k + start * lda,
        lda,
        w + k,
        lda,
        1,
        a + k + k * lda,
        lda,
      );
      start = k;
    }
  }
  return summary;
}
