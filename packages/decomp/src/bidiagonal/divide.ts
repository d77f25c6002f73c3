/**
 * Singular vectors of an upper bidiagonal matrix by divide and conquer (Gu and Eisenstat, 1995). Taking out the middle
 * row leaves two bidiagonal parts, the upper one with a column more than it has rows. In their singular vectors the
 * matrix is diag(d) with the middle row replaced by z, where the middle d, that of the extra column, is zero. The
 * secular equation with poles d² solves that.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { type Basis, diagonalBlock, negateColumn, rotateColumns } from "../shared/basis.js";
import { makeRotation, rotation } from "../shared/rotation.js";
import type { Band } from "../spectral/band.js";
import type { Convergence } from "../spectral/convergence.js";
import { BOTTOM, Merge, TOP } from "../spectral/merge.js";
import { leafOrder } from "../spectral/tuning.js";
import { iterateBidiagonal } from "./iterate.js";

/** The scratch that {@link divideBidiagonal} takes. */
export function divideBidiagonalScratch(n: number): number {
  return 3 * n * n + 32;
}

/**
 * Leaves the singular values unsorted on the diagonal, and turns `u` and `v` from the identity into their vectors. The
 * order is greater than a leaf's. `beforeLastMerge` is told the corner of the second diagonal block of both, whose rows
 * it may mix, but for the first row of `v`'s.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function divideBidiagonal(ws: Workspace, band: Band, convergence: Convergence, u: Basis, v: Basis, beforeLastMerge: (corner: number) => void): void {
  const n = v.rows;
  const merge = new Merge(ws, n, "squares");
  // Where a part has an extra column, the last column of its V ends up spanning its null space.
  const solve = (start: number, rows: number, cols: number): void => {
    const left = diagonalBlock(u, start, rows);
    const right = diagonalBlock(v, start, cols);
    if (rows <= leafOrder()) {
      if (cols > rows) clearExtraColumn(ws, band, start, rows, right);
      iterateBidiagonal(ws, band, start, rows, convergence, left, right);
      return;
    }
    const middle = rows >> 1;
    solve(start, middle, middle + 1);
    solve(start + middle + 1, rows - middle - 1, cols - middle - 1);
    if (rows === n) beforeLastMerge(middle + 1);
    mergeParts(ws, merge, band, start, middle, left, right, convergence.tolerance);
  };
  solve(0, n, n);
}

/** Chases the one element of column n up and out of an n×(n + 1) part. */
function clearExtraColumn(ws: Workspace, band: Band, start: number, n: number, v: Basis): void {
  const { diagonal: d, offDiagonal: e } = band;
  let bulge = e[start + n - 1];
  for (let i = n - 1; i >= 0; i--) {
    makeRotation(d[start + i], bulge);
    const { c, s, r } = rotation;
    d[start + i] = r;
    if (i > 0) {
      bulge = -s * e[start + i - 1];
      e[start + i - 1] *= c;
    }
    rotateColumns(ws, v, i, n, c, s);
  }
}

// biome-ignore format: BLAS-style signatures read best on one line.
function mergeParts(ws: Workspace, merge: Merge, band: Band, start: number, middle: number, u: Basis, v: Basis, tolerance: number): void {
  const { equation } = merge;
  const n = u.rows;
  const scale = loadMiddleRow(ws, merge, band, start, middle, n, v);
  if (scale === 0) return;
  const negligible = 2 * tolerance;
  merge.deflate(n, negligible, middle, u, v);
  const { size, nodes, z } = equation;
  if (size === 1) {
    if (z[0] < 0) negateColumn(ws, u, middle);
    merge.values[middle] = Math.abs(z[0]);
    for (let j = 0; j < n; j++) band.diagonal[start + j] = scale * merge.values[j];
    return;
  }
  // The pole at zero cannot be deflated, so it is given a weight and a distance from the next that are just noticeable.
  if (Math.abs(z[0]) < negligible / 2) z[0] = negligible / 2;
  nodes[1] = Math.max(nodes[1], negligible / 2);
  const left = ws.allocate(2 * size * size);
  const right = left + size * size;
  merge.solve(right, left);
  merge.update(u, middle + 1, left);
  merge.update(v, middle + 1, right);
  merge.storeValues(n, scale, band.diagonal, start);
  ws.release(left);
}

/** Fills `merge` with the parts' values and the middle row in their bases, divided by the scale that it returns. */
// biome-ignore format: BLAS-style signatures read best on one line.
function loadMiddleRow(ws: Workspace, merge: Merge, band: Band, start: number, middle: number, n: number, v: Basis): number {
  const { diagonal, offDiagonal } = band;
  const { values, z, support } = merge;
  let scale = Math.abs(offDiagonal[start + middle]);
  for (let j = 0; j < n; j++) scale = Math.max(scale, Math.abs(diagonal[start + j]));
  if (scale === 0) return 0;
  const alpha = diagonal[start + middle] / scale;
  const beta = offDiagonal[start + middle] / scale;
  const row = v.offset + middle;
  for (let j = 0; j < n; j++) {
    values[j] = j === middle ? 0 : diagonal[start + j] / scale;
    z[j] = j <= middle ? alpha * ws.data[row + j * v.stride] : beta * ws.data[row + 1 + j * v.stride];
    support[j] = j <= middle ? TOP : BOTTOM;
  }
  if (v.rows > n) {
    // Both parts have a null vector. One combination of the two meets the middle row, and the other stays null.
    makeRotation(z[middle], beta * ws.data[row + 1 + n * v.stride]);
    z[middle] = rotation.r;
    support[middle] = TOP | BOTTOM;
    rotateColumns(ws, v, middle, n, rotation.c, rotation.s);
  }
  return scale;
}
