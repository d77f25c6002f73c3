import type { SchurProblem } from "../schur/problem.js";
import { makeRotation, rotation } from "../shared/rotation.js";

/** The pencil H − λ T on its way to generalized Schur form. T is upper triangular, and the elements of both are near 1 at most. */
export interface Pencil extends SchurProblem {
  readonly t: number;
}

/** Applies the rotation that takes (f, g) to (r, 0) to rows i and i + 1: of H from column `left` on, and of T from column i. */
export function rotateRows({ ws, n, h, t, ld }: Pencil, i: number, left: number, f: number, g: number): void {
  makeRotation(f, g);
  ws.rot(n - left, h + i + left * ld, ld, h + i + 1 + left * ld, ld, rotation.c, rotation.s);
  ws.rot(n - i, t + i * (ld + 1), ld, t + i * (ld + 1) + 1, ld, rotation.c, rotation.s);
}

/** Zeros the element at `at`, in column j, against its right neighbor. The columns of H end at row `bottom`. */
export function clearByColumns(
  { ws, n, h, t, z, ld, hasVectors }: Pencil,
  j: number,
  bottom: number,
  at: number,
): void {
  makeRotation(ws.data[at + ld], ws.data[at]);
  const { c, s } = rotation;
  ws.rot(bottom, h + (j + 1) * ld, 1, h + j * ld, 1, c, s);
  ws.rot(j + 2, t + (j + 1) * ld, 1, t + j * ld, 1, c, s);
  if (hasVectors) ws.rot(n, z + (j + 1) * ld, 1, z + j * ld, 1, c, s);
  ws.data[at] = 0;
}

/** Rotates rows i and i + 1 as {@link rotateRows} does, and then the columns that make T triangular again. */
export function rotatePair(pencil: Pencil, i: number, left: number, bottom: number, f: number, g: number): void {
  rotateRows(pencil, i, left, f, g);
  clearByColumns(pencil, i, bottom, pencil.t + i * (pencil.ld + 1) + 1);
}

/** Zeros the element (i + 1, j) of H against the one above it. */
export function clearInColumn(pencil: Pencil, i: number, j: number, bottom: number): void {
  const { data } = pencil.ws;
  const at = pencil.h + i + j * pencil.ld;
  if (data[at + 1] === 0) return;
  rotatePair(pencil, i, j, bottom, data[at], data[at + 1]);
  data[at + 1] = 0;
}

/** H T⁻¹ for the 2×2 blocks at (j, j), row by row. Its eigenvalues are theirs. */
export function quotientAt({ ws: { data }, h, t, ld }: Pencil, j: number): [number, number, number, number] {
  const [x, y] = [h + j * (ld + 1), t + j * (ld + 1)];
  const [top, bottom] = [data[x] / data[y], data[x + 1] / data[y]];
  const rest = (row: number, first: number): number => (data[x + ld + row] - first * data[y + ld]) / data[y + ld + 1];
  return [top, rest(0, top), bottom, rest(1, bottom)];
}
