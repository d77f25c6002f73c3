// P A = L U by recursion on the columns (Toledo, "Locality of reference in LU decomposition with partial pivoting",
// 1997): factor the left half, update the right half by trsm and gemm, and factor what is left of it.

import { LimitError, type StridedMatrix } from "@orthant/linalg-core";
import type { BlockWorkspace } from "../shared/kernels.js";
import { leadingDimension } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { threshold } from "../shared/thresholds.js";
import { loadForElimination } from "../systems/elimination.js";
import { readPivots } from "../systems/packed.js";

/** What is known of an LU factorization beside its packed triangles. */
export interface LuSummary {
  readonly swaps: readonly number[];
  readonly scale: number;
  /** The first pivot that is zero to working precision, or −1. */
  readonly vanishingPivot: number;
}

export interface LuInWorkspace extends LuSummary {
  readonly a: number;
  readonly lda: number;
}

/** Row numbers are kept in the element type. */
const MOST_FLOAT32_ROWS = 2 ** 24;

/** Applies the factored columns from `first` up to `middle` to the `count` columns after them. */
function updateRight(
  workspace: BlockWorkspace,
  m: number,
  first: number,
  middle: number,
  count: number,
  a: number,
  lda: number,
  pivots: number,
): void {
  const left = a + first * lda;
  const right = a + middle * lda;
  const width = middle - first;
  workspace.swapRows(count, right, lda, pivots, first, middle);
  workspace.trsm("left", "lower", false, true, width, count, left + first, lda, right + first, lda);
  workspace.gemm(
    false,
    false,
    m - middle,
    count,
    width,
    -1,
    left + middle,
    lda,
    right + first,
    lda,
    1,
    right + middle,
    lda,
  );
}

/** Factors columns `first` up to `end` of an m-row matrix. */
export function factorColumns(
  workspace: BlockWorkspace,
  m: number,
  first: number,
  end: number,
  a: number,
  lda: number,
  pivots: number,
): void {
  const narrowest = threshold(16, 2);
  if (end - first <= narrowest) {
    workspace.getf2(m - first, end - first, a + first * (lda + 1), lda, pivots + first, first);
    return;
  }
  const middle = first + Math.ceil((end - first) / (2 * narrowest)) * narrowest;
  factorColumns(workspace, m, first, middle, a, lda, pivots);
  updateRight(workspace, m, first, middle, end - middle, a, lda, pivots);
  factorColumns(workspace, m, middle, end, a, lda, pivots);
  workspace.swapRows(middle - first, a + first * lda, lda, pivots, middle, end);
}

/**
 * A pivot counts as zero when it is smaller than the rounding error of the terms that cancelled to leave it,
 * ε Σ |l_kj u_jk|. Unlike a comparison with the matrix's norm, this does not depend on the units of rows or columns.
 */
function findVanishingPivot(
  operation: string,
  workspace: BlockWorkspace,
  order: number,
  a: number,
  lda: number,
  roundings: number,
): number {
  const { data } = workspace;
  const epsilon = roundings * PRECISION[workspace.dtype].epsilon;
  // One call settles the usual case of a small matrix, where a call for each column would cost more than its sum.
  const surelyEnough = order <= 128 ? epsilon * workspace.oneNorm(order, order, a, lda) : Infinity;
  let found = -1;
  for (let k = 0; k < order; k++) {
    const column = a + k * lda;
    if (Math.abs(data[column + k]) > surelyEnough) continue;
    const pivot = workspace.asum(1, column + k);
    if (!(pivot < Infinity)) {
      throw new LimitError(
        operation,
        `expected factors within the range of ${workspace.dtype}, but pivot ${k} overflows`,
      );
    }
    // No multiplier exceeds 1, so the column's own sum bounds the terms.
    if (found >= 0 || pivot > epsilon * workspace.asum(k, column)) continue;
    let cancelled = 0;
    for (let j = 0; j < k; j++) cancelled += workspace.asum(1, a + k + j * lda) * workspace.asum(1, column + j);
    if (pivot === 0 || pivot < epsilon * cancelled) found = k;
  }
  return found;
}

/** `inspect` sees the scaled matrix before it is overwritten. A step of elimination errs by `roundings` times ε. */
export function loadAndFactor(
  operation: string,
  workspace: BlockWorkspace,
  source: StridedMatrix,
  inspect?: (a: number, lda: number) => void,
  roundings = 1,
): LuInWorkspace {
  const { rows: m, cols: n } = source;
  if (workspace.dtype === "float32" && m > MOST_FLOAT32_ROWS) {
    throw new LimitError(operation, `expected at most ${MOST_FLOAT32_ROWS} rows in float32, got ${m}`);
  }
  const order = Math.min(m, n);
  const lda = leadingDimension(m);
  const a = workspace.allocate(lda * n);
  const pivots = workspace.allocate(order);
  const scale = loadForElimination(operation, workspace, source, a, lda);
  inspect?.(a, lda);

  factorColumns(workspace, m, 0, order, a, lda, pivots);
  if (n > order) updateRight(workspace, m, 0, order, n - order, a, lda, pivots);
  const swaps = readPivots(workspace, order, pivots);
  workspace.release(pivots);
  return { a, lda, swaps, scale, vanishingPivot: findVanishingPivot(operation, workspace, order, a, lda, roundings) };
}
