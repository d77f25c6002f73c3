// Factors between calls: copied out of the workspace as they lie, and unpacked only when asked for.
import { Matrix, type StridedMatrix } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { leadingDimension } from "../shared/load.js";

/** A column-major copy of the block at `a`. */
export function storePacked(workspace: Workspace, rows: number, cols: number, a: number, lda: number): Matrix {
  const packed = Matrix.zeros(cols, rows, { dtype: workspace.dtype }).transpose();
  workspace.store(a, lda, packed);
  return packed;
}

/** Allocates a block of leading dimension `leadingDimension(rows)`, and copies a matrix into it. */
export function loadPacked(workspace: Workspace, packed: StridedMatrix): number {
  const lda = leadingDimension(packed.rows);
  const a = workspace.allocate(lda * packed.cols);
  workspace.load(packed, a, lda);
  return a;
}

/** The trapezoid below the diagonal, with ones on it. */
export function unitLowerOf<R extends number, C extends number>({ data, rows, cols, dtype }: Matrix): Matrix<R, C> {
  const width = Math.min(rows, cols);
  const lower = Matrix.zeros(rows as R, width as C, { dtype });
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i && j < width; j++) lower.data[i * width + j] = data[i + j * rows];
    if (i < width) lower.data[i * width + i] = 1;
  }
  return lower;
}

/** The trapezoid on and above the diagonal, times `scale`. */
export function upperOf<R extends number, C extends number>(
  { data, rows, cols, dtype }: Matrix,
  scale: number,
): Matrix<R, C> {
  const upper = Matrix.zeros(Math.min(rows, cols) as R, cols as C, { dtype });
  for (let i = 0; i < upper.rows; i++) {
    for (let j = i; j < cols; j++) upper.data[i * cols + j] = scale * data[i + j * rows];
  }
  return upper;
}

/** Pivots are kept in the workspace's element type, for `swapRows`. */
export function readPivots({ data }: Workspace, count: number, pivots: number): number[] {
  const swaps: number[] = [];
  for (let i = 0; i < count; i++) swaps.push(data[pivots + i] | 0);
  return swaps;
}

export function loadPivots(workspace: Workspace, swaps: readonly number[]): number {
  const pivots = workspace.allocate(swaps.length);
  for (let i = 0; i < swaps.length; i++) workspace.data[pivots + i] = swaps[i];
  return pivots;
}

/** Reverses `swapRows`. */
export function unswapRows(
  workspace: Workspace,
  count: number,
  x: number,
  ldx: number,
  swaps: readonly number[],
): void {
  for (let i = swaps.length - 1; i >= 0; i--) {
    if (swaps[i] !== i) workspace.swap(count, x + i, ldx, x + swaps[i], ldx);
  }
}
