// The orthogonal factors of QR and of the reductions, while they lie in a workspace as Householder reflectors.
import type { Workspace } from "@orthant/linalg-core/kernels";
import { type Basis, diagonalBlock } from "../shared/basis.js";
import { applyReflectors, formQ } from "./apply.js";

/** Q = H₀ H₁ …, where Hⱼ acts on the rows from `firstRow` + j on. */
export interface Reflectors {
  /** The head of reflector 0. Each later one starts a row and a column further on. */
  readonly offset: number;
  readonly stride: number;
  readonly tau: number;
  readonly count: number;
  readonly firstRow: 0 | 1;
}

/** Writes the first `cols` columns of Q. The reflectors may lie in `target`, with their heads on its diagonal. */
export function formFactor(ws: Workspace, q: Reflectors, target: Basis, cols: number): void {
  const { offset, rows, stride } = target;
  const skip = q.firstRow;
  if (cols === 0) return;
  formQ(ws, rows - skip, cols - skip, q.count, q.offset, q.stride, q.tau, offset + skip * (stride + 1), stride);
  if (skip === 0) return;
  const data = ws.data;
  data[offset] = 1;
  for (let i = 1; i < rows; i++) data[offset + i] = data[offset + i * stride] = 0;
}

/** Multiplies the first `cols` columns of `target` by the first `count` reflectors. */
export function applyLeading(ws: Workspace, q: Reflectors, count: number, target: Basis, cols: number): void {
  const rows = target.rows - q.firstRow;
  const top = target.offset + q.firstRow;
  applyReflectors(ws, "left", false, rows, cols, count, q.offset, q.stride, q.tau, top, target.stride);
}

/**
 * Multiplies the square `target`, which is block diagonal with its second block at `corner`, by the reflectors from
 * `corner` on. They reach that block alone, so taking them before the last merge of divide and conquer fills the matrix
 * halves their cost.
 */
export function applyTrailing(ws: Workspace, q: Reflectors, corner: number, target: Basis): void {
  const order = target.rows - corner;
  const trailing = { ...q, offset: q.offset + corner * (q.stride + 1), tau: q.tau + corner };
  applyLeading(ws, trailing, q.count - corner, diagonalBlock(target, corner, order), order);
}
