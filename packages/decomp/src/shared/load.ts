// The way into a workspace and out of it.

import { InvalidValueError, Matrix, type StridedMatrix } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import type { BlockWorkspace } from "./kernels.js";
import { PRECISION } from "./precision.js";

/**
 * A leading dimension of at least `rows` whose columns are aligned and do not all fall into the same cache sets. Short
 * columns get no gaps, so that one call copies or scans them all.
 */
export function leadingDimension(rows: number): number {
  if (rows <= 64) return Math.max(rows, 1);
  const aligned = (rows + 7) & ~7;
  return aligned % 64 === 0 ? aligned + 8 : aligned;
}

/** Which elements of a matrix an algorithm reads. */
export type Part = "all" | "lower" | "upper";

/** Names the first element that is not finite, from `row` on, of the column that begins at `top`. */
function rejectNonFinite(operation: string, workspace: BlockWorkspace, top: number, row: number, col: number): never {
  while (workspace.maxAbs(1, top + row) < Infinity) row++;
  const value = workspace.data[top + row] === -Infinity ? -Infinity : workspace.maxAbs(1, top + row);
  throw new InvalidValueError(operation, `expected finite elements, got ${value} at (${row}, ${col})`);
}

/**
 * Copies `source` to `a`, and gives the greatest magnitude in `part`. Throws `InvalidValueError` where that part is not
 * finite. Elements outside it are copied unchecked.
 */
export function loadFinite(
  operation: string,
  workspace: BlockWorkspace,
  source: StridedMatrix,
  a: number,
  lda: number,
  part: Part = "all",
): number {
  const { rows, cols } = source;
  workspace.load(source, a, lda);
  if (part === "all" && lda === rows) {
    const whole = workspace.maxAbs(rows * cols, a);
    if (whole < Infinity) return whole;
  }
  let greatest = 0;
  for (let j = 0; j < cols; j++) {
    const from = part === "lower" ? Math.min(j, rows) : 0;
    const to = part === "upper" ? Math.min(j + 1, rows) : rows;
    const magnitude = workspace.maxAbs(to - from, a + from + j * lda);
    if (!(magnitude < Infinity)) rejectNonFinite(operation, workspace, a + j * lda, from, j);
    if (magnitude > greatest) greatest = magnitude;
  }
  return greatest;
}

/**
 * The power of four to divide a matrix by, given its greatest magnitude: 1 where that is already safe, otherwise one
 * that brings it near 1. The power, its reciprocal and its square root are all exact in the workspace's precision.
 */
export function safeScale(workspace: BlockWorkspace, greatest: number): number {
  const { safeLow, tiny } = PRECISION[workspace.dtype];
  if (greatest === 0 || (greatest >= safeLow && greatest * safeLow <= 1)) return 1;
  return 4 ** Math.round(Math.log2(Math.min(Math.max(greatest, tiny), 1 / tiny)) / 2);
}

/** A ← factor × A. */
export function scaleBlock(
  workspace: BlockWorkspace,
  m: number,
  n: number,
  factor: number,
  a: number,
  lda: number,
): void {
  if (factor !== 1) for (let j = 0; j < n; j++) workspace.scal(m, factor, a + j * lda, 1);
}

/** {@link loadFinite}, then a division by {@link safeScale}. Gives the scale: source = scale × what was loaded. */
export function loadScaled(
  operation: string,
  workspace: BlockWorkspace,
  source: StridedMatrix,
  a: number,
  lda: number,
  part: Part = "all",
): number {
  const scale = safeScale(workspace, loadFinite(operation, workspace, source, a, lda, part));
  scaleBlock(workspace, source.rows, source.cols, 1 / scale, a, lda);
  return scale;
}

/** Zeros the m×n block at `a` in one call, as a product of depth zero. */
export function clearBlock(workspace: BlockWorkspace, m: number, n: number, a: number, lda: number): void {
  workspace.gemm(false, false, m, n, 0, 0, a, lda, a, lda, 0, a, lda);
}

/** Overwrites what lies above the diagonal with the transpose of what lies below it. */
export function mirrorLower(workspace: BlockWorkspace, n: number, a: number, lda: number): void {
  for (let j = 0; j < n; j += 8) {
    const width = Math.min(8, n - j);
    const corner = a + j * (lda + 1);
    for (let i = 1, at = corner; i < width; i++, at += lda + 1) {
      workspace.copyMatrix(true, 1, width - i, at + 1, lda, at + lda, lda);
    }
    workspace.copyMatrix(true, width, n - j - width, corner + width, lda, corner + width * lda, lda);
  }
}

/** Fills the m×n block at `a` with the identity, from column `first` on. */
export function setIdentity(workspace: Workspace, m: number, n: number, a: number, lda: number, first = 0): void {
  const { data } = workspace;
  // A few elements do not repay a call.
  if (m * (n - first) > 64) clearBlock(workspace, m, n - first, a + first * lda, lda);
  else for (let j = first; j < n; j++) for (let i = 0; i < m; i++) data[a + i + j * lda] = 0;
  for (let j = first; j < m && j < n; j++) data[a + j * (lda + 1)] = 1;
}

/** A row-major copy of the block at `a`. */
export function storeMatrix<R extends number = number, C extends number = number>(
  workspace: Workspace,
  rows: number,
  cols: number,
  a: number,
  lda: number,
): Matrix<R, C> {
  const result = Matrix.zeros(rows as R, cols as C, { dtype: workspace.dtype });
  workspace.store(a, lda, result);
  return result;
}
