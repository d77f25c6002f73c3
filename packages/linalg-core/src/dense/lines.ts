// Moves whole rows. Columns are the rows of the transposed layout.
import type { StridedMatrix } from "../storage.js";
import { checkIndex } from "./checks.js";

export function swapRows(operation: string, what: string, a: StridedMatrix, i: number, k: number): void {
  checkIndex(operation, what, i, a.rows);
  checkIndex(operation, what, k, a.rows);
  const { data, cols, colStride } = a;
  let p = a.offset + i * a.rowStride;
  let q = a.offset + k * a.rowStride;
  // Under a zero stride the row is one stored element, which must be exchanged once only.
  for (let j = colStride === 0 ? Math.min(cols, 1) : cols; j > 0; j--, p += colStride, q += colStride) {
    const kept = data[p];
    data[p] = data[q];
    data[q] = kept;
  }
}

/** Row i of `target` ← row `indices[i]` of `source`, which it must not overlap. */
export function gatherRows(
  operation: string,
  what: string,
  source: StridedMatrix,
  indices: ArrayLike<number>,
  target: StridedMatrix,
): void {
  const { data: from, colStride: fromAcross } = source;
  const { data: to, colStride: toAcross, cols } = target;
  for (let i = 0; i < indices.length; i++) {
    checkIndex(operation, what, indices[i], source.rows);
    let p = source.offset + indices[i] * source.rowStride;
    let q = target.offset + i * target.rowStride;
    for (let j = 0; j < cols; j++, p += fromAcross, q += toAcross) to[q] = from[p];
  }
}
