/**
 * Eigenvalues of a symmetric tridiagonal matrix by implicit QL or QR with Wilkinson's shift (Parlett, The Symmetric
 * Eigenvalue Problem, chapter 8). The two are mirror images, so one sweep serves both: it runs from the larger end of a
 * block to the smaller, which keeps the small eigenvalues of a graded matrix.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { type Basis, rotateColumns } from "../shared/basis.js";
import { makeRotation, rotation } from "../shared/rotation.js";
import type { Band } from "../spectral/band.js";
import { type Convergence, notConverged, UNDERFLOW_FLOOR } from "../spectral/convergence.js";

/** Sweeps without a new eigenvalue after which elements are judged against the block's norm, not their neighbors. */
const PATIENCE = 10;

/**
 * Diagonalizes the part of order n from `start` on, leaving its eigenvalues unsorted on the diagonal. The rotations are
 * applied to columns 0 to n − 1 of `vectors`.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function iterateTridiagonal(ws: Workspace, band: Band, start: number, n: number, convergence: Convergence, vectors?: Basis): void {
  const { diagonal: d, offDiagonal: e } = band;
  const { tolerance } = convergence;
  const end = start + n - 1;
  let sweepsLeft = convergence.maxIterations * n;
  for (let low = start, high = start; low < end; low = high + 1) {
    high = low;
    while (high < end && !isNegligible(e[high], d[high], d[high + 1], tolerance, UNDERFLOW_FLOOR)) high++;
    const step = Math.abs(d[high]) <= Math.abs(d[low]) ? 1 : -1;
    const head = step > 0 ? low : high;
    // The element between i and i − step is e[i + behind].
    const behind = step > 0 ? -1 : 0;
    let tail = step > 0 ? high : low;
    let stalled = 0;
    let floor = UNDERFLOW_FLOOR;
    while (tail !== head) {
      let first = tail;
      while (first !== head && !isNegligible(e[first + behind], d[first], d[first - step], tolerance, floor)) first -= step;
      if (first !== head) e[first + behind] = 0;
      if (first === tail) {
        tail -= step;
        stalled = 0;
        continue;
      }
      if (sweepsLeft-- <= 0) throw notConverged(convergence);
      if (first + step === tail) diagonalizePair(ws, band, Math.min(first, tail), start, vectors);
      else sweep(ws, band, first, tail, start, vectors);
      if (++stalled === PATIENCE) floor = Math.max(floor, tolerance * largestElement(band, low, high));
    }
  }
}

function isNegligible(element: number, before: number, after: number, tolerance: number, floor: number): boolean {
  const size = Math.abs(element);
  if (size > tolerance * (Math.abs(before) + Math.abs(after)) + floor) return false;
  return size <= tolerance * Math.sqrt(Math.abs(before)) * Math.sqrt(Math.abs(after)) + floor;
}

function largestElement({ diagonal, offDiagonal }: Band, low: number, high: number): number {
  let largest = Math.abs(diagonal[high]);
  for (let i = low; i < high; i++) largest = Math.max(largest, Math.abs(diagonal[i]), Math.abs(offDiagonal[i]));
  return largest;
}

/** The tangent of the smaller angle that diagonalizes [[a, b], [b, c]], into a − t b and c + t b. */
function jacobiTangent(a: number, b: number, c: number): number {
  const cotangent = (c - a) / (2 * b);
  const size = Math.abs(cotangent);
  if (size > 1e100) return b / (c - a);
  return (cotangent < 0 ? -1 : 1) / (size + Math.sqrt(1 + size * size));
}

function diagonalizePair(ws: Workspace, band: Band, i: number, start: number, vectors?: Basis): void {
  const { diagonal: d, offDiagonal: e } = band;
  const t = jacobiTangent(d[i], e[i], d[i + 1]);
  d[i] -= t * e[i];
  d[i + 1] += t * e[i];
  e[i] = 0;
  const c = 1 / Math.sqrt(1 + t * t);
  if (vectors) rotateColumns(ws, vectors, i - start, i + 1 - start, c, -t * c);
}

/** Chases one bulge from `first` to `last`, in either direction. */
function sweep(ws: Workspace, band: Band, first: number, last: number, start: number, vectors?: Basis): void {
  const { diagonal: d, offDiagonal: e } = band;
  const step = last > first ? 1 : -1;
  const ahead = step > 0 ? 0 : -1;
  const corner = e[last - step + ahead];
  // Subtracting the two parts of the shift in turn resolves eigenvalues that are a few ulps apart.
  let pivot = d[first] - d[last] - jacobiTangent(d[last - step], corner, d[last]) * corner;
  let c = 1;
  let s = 1;
  let moved = 0;
  for (let i = first; i !== last; i += step) {
    const coupling = c * e[i + ahead];
    makeRotation(pivot, s * e[i + ahead]);
    c = rotation.c;
    s = rotation.s;
    if (i !== first) e[i - step + ahead] = rotation.r;
    // Each rotation moves an amount from one diagonal element to the other, as the trace is constant.
    const current = d[i] - moved;
    const mixed = (d[i + step] - current) * s + 2 * c * coupling;
    moved = s * mixed;
    d[i] = current + moved;
    pivot = c * mixed - coupling;
    if (vectors) rotateColumns(ws, vectors, i - start, i + step - start, c, s);
  }
  d[last] -= moved;
  e[last - step + ahead] = pivot;
}
