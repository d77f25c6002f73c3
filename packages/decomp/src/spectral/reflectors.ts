// The orthogonal factors of the reductions, which are kept as Householder reflectors.
import type { Workspace } from "@orthant/linalg-core/kernels";
import { applyReflectors, formQ } from "../householder/apply.js";
import { type OrthogonalFactor, storeOrthogonalFactor } from "../householder/orthogonal-factor.js";
import type { Basis } from "./basis.js";

/** Q = H₀ H₁ …, where Hⱼ acts on the rows from `firstRow` + j on. */
export interface Reflectors {
  /** The head of reflector 0. Each later one starts a row and a column further on. */
  readonly offset: number;
  readonly stride: number;
  readonly tau: number;
  readonly count: number;
  readonly firstRow: 0 | 1;
}

/** Copies Q, of order `size`, out of the workspace. */
export function storeFactor<N extends number = number>(
  ws: Workspace,
  q: Reflectors,
  size: number,
): OrthogonalFactor<N> {
  return storeOrthogonalFactor<N>(ws, size, q.count, q.offset, q.stride, q.tau, Math.min(q.firstRow, size));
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
  const { offset, rows, stride } = target;
  applyReflectors(
    ws,
    "left",
    false,
    rows - q.firstRow,
    cols,
    count,
    q.offset,
    q.stride,
    q.tau,
    offset + q.firstRow,
    stride,
  );
}

/**
 * Multiplies the square `target`, which is block diagonal with its second block at `corner`, by the reflectors from
 * `corner` on. They reach that block alone, so taking them before the last merge of divide and conquer fills the matrix
 * halves their cost.
 */
export function applyTrailing(ws: Workspace, q: Reflectors, corner: number, target: Basis): void {
  const order = target.rows - corner;
  const first = q.offset + corner * (q.stride + 1);
  const block = target.offset + corner * (target.stride + 1) + q.firstRow;
  applyReflectors(
    ws,
    "left",
    false,
    order - q.firstRow,
    order,
    q.count - corner,
    first,
    q.stride,
    q.tau + corner,
    block,
    target.stride,
  );
}
