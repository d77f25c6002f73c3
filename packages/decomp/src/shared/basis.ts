import type { Workspace } from "@orthant/linalg-core/kernels";
import { pad, rotateLines } from "../pad/pad.js";
import type { BlockWorkspace } from "./kernels.js";
import { leadingDimension, setIdentity } from "./load.js";

/** Column vectors in a workspace: a matrix on its way to a factorization, or the vectors that one has found. */
export interface Basis {
  readonly offset: number;
  readonly rows: number;
  /** The distance from one column to the next. */
  readonly stride: number;
}

export function allocateBasis(ws: BlockWorkspace, rows: number, cols: number): Basis {
  const stride = leadingDimension(rows);
  return { offset: ws.allocate(stride * cols), rows, stride };
}

/** The capacity that {@link allocateBasis} takes. */
export function basisScratch(rows: number, cols: number): number {
  return leadingDimension(rows) * cols + 15;
}

export function allocateIdentity(ws: Workspace, rows: number, cols: number): Basis {
  const basis = allocateBasis(ws, rows, cols);
  setIdentity(ws, rows, cols, basis.offset, basis.stride);
  return basis;
}

/** The block of `rows` rows whose corner is the diagonal element `start`. */
export function diagonalBlock(basis: Basis, start: number, rows: number): Basis {
  return { offset: basis.offset + start * (basis.stride + 1), rows, stride: basis.stride };
}

/** Columns (i, j) ← (c i + s j, c j − s i). Without a workspace, the basis lies on the pad. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function rotateColumns(ws: Workspace | undefined, basis: Basis, i: number, j: number, c: number, s: number): void {
  const { offset, rows, stride } = basis;
  if (ws) ws.rot(rows, offset + i * stride, 1, offset + j * stride, 1, c, s);
  else rotateLines(rows, offset + i * stride, offset + j * stride, 1, c, s);
}

/** Without a workspace, the basis lies on the pad. */
export function negateColumn(ws: Workspace | undefined, basis: Basis, j: number): void {
  const column = basis.offset + j * basis.stride;
  if (ws) ws.scal(basis.rows, -1, column, 1);
  else for (let at = column; at < column + basis.rows; at++) pad()[at] *= -1;
}

function swapColumns(ws: BlockWorkspace, basis: Basis, i: number, j: number): void {
  ws.swap(basis.rows, basis.offset + i * basis.stride, 1, basis.offset + j * basis.stride, 1);
}

/** Sorts n values along with their columns. Selection sort moves the fewest columns, and those are the cost. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function sortSpectrum(ws: BlockWorkspace, order: "ascending" | "descending", n: number, values: Float64Array, first?: Basis, second?: Basis): void {
  const sign = order === "ascending" ? 1 : -1;
  for (let i = 0; i < n - 1; i++) {
    let best = i;
    let bestKey = sign * values[i];
    for (let j = i + 1; j < n; j++) {
      if (sign * values[j] < bestKey) {
        best = j;
        bestKey = sign * values[j];
      }
    }
    if (best === i) continue;
    values[best] = values[i];
    values[i] = sign * bestKey;
    if (first) swapColumns(ws, first, i, best);
    if (second) swapColumns(ws, second, i, best);
  }
}
