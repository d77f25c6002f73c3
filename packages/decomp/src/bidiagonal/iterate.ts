/**
 * Singular values of an upper bidiagonal matrix by implicit QR, with the zero-shift sweep and the stopping tests of
 * Demmel and Kahan (1990), which find even the smallest to high relative accuracy. A sweep runs from the larger end of
 * a block to the smaller. Running upward is running downward on the reversed transpose, with U and V exchanged.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { type Basis, negateColumn, rotateColumns } from "../shared/basis.js";
import { makeRotation, rotation } from "../shared/rotation.js";
import type { Band } from "../spectral/band.js";
import { type Convergence, notConverged, UNDERFLOW_FLOOR } from "../spectral/convergence.js";

/** A shift costs the smallest value of a block its relative accuracy once the condition exceeds this times the order. */
const SHIFTABLE_CONDITION = 100;

/**
 * Diagonalizes the part of order n from `start` on, leaving its singular values unsorted on the diagonal. The rotations
 * are applied to columns 0 to n − 1 of `u` and `v`, which lie on the pad where there is no workspace.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function iterateBidiagonal(ws: Workspace | undefined, band: Band, start: number, n: number, convergence: Convergence, u?: Basis, v?: Basis): void {
  const { diagonal: d, offDiagonal: e } = band;
  // A shift cannot tell apart values that are only an ulp or two from each other.
  const tolerance = Math.max(convergence.tolerance, 4 * Number.EPSILON);
  let sweepsLeft = convergence.maxIterations * n;
  let previousLow = start + n;
  let downward = true;
  for (let high = start + n - 1; high > start; ) {
    let low = high;
    let largest = Math.abs(d[high]);
    for (; low > start && Math.abs(e[low - 1]) > UNDERFLOW_FLOOR; low--) {
      largest = Math.max(largest, Math.abs(d[low - 1]), Math.abs(e[low - 1]));
    }
    if (low === high) {
      high--;
      continue;
    }
    // Turning around within a block would undo the progress made.
    if (high < previousLow) downward = Math.abs(d[low]) >= Math.abs(d[high]);
    previousLow = low;
    const first = downward ? low : high;
    const last = downward ? high : low;
    const smallest = splitOrEstimateSmallest(band, first, last, tolerance);
    if (smallest < 0) continue;
    if (sweepsLeft-- <= 0) throw notConverged(convergence);
    const left = downward ? u : v;
    const right = downward ? v : u;
    if (SHIFTABLE_CONDITION * n * smallest <= largest) sweepUnshifted(ws, band, first, last, start, left, right);
    else sweepShifted(ws, band, first, last, start, left, right);
  }
  for (let i = 0; i < n; i++) {
    if (v && d[start + i] < 0) negateColumn(ws, v, i);
    d[start + i] = Math.abs(d[start + i]);
  }
}

/** Zeroes a negligible off-diagonal element and returns −1, or else estimates the block's smallest singular value. */
function splitOrEstimateSmallest(band: Band, first: number, last: number, tolerance: number): number {
  const { diagonal: d, offDiagonal: e } = band;
  const step = last > first ? 1 : -1;
  const ahead = step > 0 ? 0 : -1;
  if (Math.abs(e[last - step + ahead]) <= tolerance * Math.abs(d[last])) {
    e[last - step + ahead] = 0;
    return -1;
  }
  let bound = Math.abs(d[first]);
  let smallest = bound;
  for (let i = first; i !== last; i += step) {
    const size = Math.abs(e[i + ahead]);
    if (size <= tolerance * bound) {
      e[i + ahead] = 0;
      return -1;
    }
    bound = Math.abs(d[i + step]) * (bound / (bound + size));
    if (bound < smallest) smallest = bound;
  }
  return smallest;
}

/** The smaller singular value of [[f, g], [0, h]], for g ≠ 0. */
function smallerSingularValue(f: number, g: number, h: number): number {
  const scale = Math.max(Math.abs(f), Math.abs(g), Math.abs(h));
  const x = Math.abs(f) / scale;
  const y = g / scale;
  const z = Math.abs(h) / scale;
  return (2 * x * Math.abs(h)) / (Math.sqrt((x + z) * (x + z) + y * y) + Math.sqrt((x - z) * (x - z) + y * y));
}

// biome-ignore format: BLAS-style signatures read best on one line.
function sweepShifted(ws: Workspace | undefined, band: Band, first: number, last: number, start: number, left?: Basis, right?: Basis): void {
  const { diagonal: d, offDiagonal: e } = band;
  const step = last > first ? 1 : -1;
  const ahead = step > 0 ? 0 : -1;
  const shift = smallerSingularValue(d[last - step], e[last - step + ahead], d[last]);
  // (d² − shift²) / d, without squaring.
  let pivot = (Math.abs(d[first]) - shift) * (Math.sign(d[first]) + shift / d[first]);
  let bulge = e[first + ahead];
  let current = d[first];
  let coupling = bulge;
  for (let i = first; i !== last; i += step) {
    const next = i + step;
    makeRotation(pivot, bulge);
    const { c: cRight, s: sRight } = rotation;
    if (i !== first) e[i - step + ahead] = rotation.r;
    const above = cRight * coupling - sRight * current;
    const below = cRight * d[next];
    makeRotation(cRight * current + sRight * coupling, sRight * d[next]);
    const { c, s } = rotation;
    d[i] = rotation.r;
    pivot = c * above + s * below;
    current = c * below - s * above;
    if (next !== last) {
      bulge = s * e[next + ahead];
      coupling = c * e[next + ahead];
    }
    if (right) rotateColumns(ws, right, i - start, next - start, cRight, sRight);
    if (left) rotateColumns(ws, left, i - start, next - start, c, s);
  }
  d[last] = current;
  e[last - step + ahead] = pivot;
}

/** The sweep with a shift of zero, arranged to need no subtraction. It also moves a zero on the diagonal to the end. */
// biome-ignore format: BLAS-style signatures read best on one line.
function sweepUnshifted(ws: Workspace | undefined, band: Band, first: number, last: number, start: number, left?: Basis, right?: Basis): void {
  const { diagonal: d, offDiagonal: e } = band;
  const step = last > first ? 1 : -1;
  const ahead = step > 0 ? 0 : -1;
  let cRight = 1;
  let c = 1;
  let s = 0;
  for (let i = first; i !== last; i += step) {
    const next = i + step;
    makeRotation(cRight * d[i], e[i + ahead]);
    cRight = rotation.c;
    const { s: sRight, r } = rotation;
    if (i !== first) e[i - step + ahead] = s * r;
    makeRotation(c * r, sRight * d[next]);
    c = rotation.c;
    s = rotation.s;
    d[i] = rotation.r;
    if (right) rotateColumns(ws, right, i - start, next - start, cRight, sRight);
    if (left) rotateColumns(ws, left, i - start, next - start, c, s);
  }
  const corner = cRight * d[last];
  d[last] = c * corner;
  e[last - step + ahead] = s * corner;
}
