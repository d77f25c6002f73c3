/**
 * The QZ algorithm (Moler and Stewart, 1973): Francis's double-shift iteration on H T⁻¹, which is never formed. It leaves
 * H upper triangular but for a 2×2 block for each complex pair, and T triangular, with a zero for an infinite eigenvalue.
 */
import { signedRoot } from "../schur/blocks.js";
import { PATIENCE, requireSweepsLeft, underflowFloor } from "../schur/split.js";
import { clearByColumns, clearInColumn, type Pencil, quotientAt, rotatePair, rotateRows } from "./pencil.js";

/** The eigenvalues of the block at j: `re` ± i `im`, or where they are real the one nearer to the last quotient. */
export function eigenvalueAt(pencil: Pencil, j: number): { re: number; im: number } {
  const [a, b, c, d] = quotientAt(pencil, j);
  const half = (a - d) / 2;
  const root = signedRoot(half, b, c);
  if (root < 0) return { re: d + half, im: -root };
  const far = half < 0 ? half - root : half + root;
  return { re: far === 0 ? d : d - (b / far) * c, im: 0 };
}

/** Takes a dense H whose first `done` columns are triangular already. Throws `ConvergenceError` at the pencil's cap. */
export function iterateQz(pencil: Pencil, done: number): void {
  const { ws, n, t, ld } = pencil;
  for (let j = done; j < n - 2; j++) for (let i = n - 2; i > j; i--) clearInColumn(pencil, i, j, n);
  let idleSweeps = 0;
  for (let hi = n; hi > done; ) {
    const lo = splitOffBlock(pencil, hi, idleSweeps);
    let vanishing = hi - 1;
    while (vanishing >= lo && Math.abs(ws.data[t + vanishing * (ld + 1)]) > Number.EPSILON) vanishing--;
    if (vanishing >= lo) {
      deflateInfinite(pencil, lo, hi, vanishing);
      hi--;
      idleSweeps = 0;
      continue;
    }
    const shift = hi - lo > 1 ? eigenvalueAt(pencil, hi - 2) : undefined;
    if (!shift || (hi - lo === 2 && shift.im > 0)) {
      hi = lo;
      idleSweeps = 0;
      continue;
    }
    requireSweepsLeft(pencil, idleSweeps++);
    if (hi - lo === 2) {
      const [a, , c] = quotientAt(pencil, lo);
      rotatePair(pencil, lo, lo, hi, a - shift.re, c);
    } else sweep(pencil, lo, hi, idleSweeps % 10 === 0 ? exceptionalShift(pencil, hi, idleSweeps) : shift);
  }
}

/** Zeros the lowest negligible subdiagonal element of H above row `hi`, and gives its row. */
function splitOffBlock(pencil: Pencil, hi: number, idleSweeps: number): number {
  const { ws, h, ld, tolerance } = pencil;
  const { data } = ws;
  const floor = idleSweeps < PATIENCE ? underflowFloor(pencil) : 4 * tolerance;
  for (let k = hi - 1, at = h + k + (k - 1) * ld; k > 0; k--, at -= ld + 1) {
    if (Math.abs(data[at]) > Math.max(floor, tolerance * (Math.abs(data[at - 1]) + Math.abs(data[at + ld])))) continue;
    data[at] = 0;
    return k;
  }
  return 0;
}

/** Chases a zero on the diagonal of T to the end of the block, where it splits off. */
function deflateInfinite(pencil: Pencil, lo: number, hi: number, row: number): void {
  const { ws, h, t, ld } = pencil;
  const { data } = ws;
  data[t + row * (ld + 1)] = 0;
  for (let k = row; k < hi - 1; k++) {
    const above = t + k + (k + 1) * ld;
    rotateRows(pencil, k, Math.max(lo, k - 1), data[above], data[above + 1]);
    data[above + 1] = 0;
    if (k > lo) clearByColumns(pencil, k - 1, k + 2, h + k + 1 + (k - 1) * ld);
  }
  if (hi - lo > 1) clearByColumns(pencil, hi - 2, hi, h + hi - 1 + (hi - 2) * ld);
}

/** Shifts that break a symmetry which holds the iteration still. Their angle never repeats. */
function exceptionalShift(pencil: Pencil, hi: number, attempt: number): { re: number; im: number } {
  const [, , below, last] = quotientAt(pencil, hi - 2);
  const radius = Math.abs(below) + Math.abs(quotientAt(pencil, hi - 3)[2]);
  return { re: last + radius * Math.cos(0.72 * attempt), im: radius * Math.abs(Math.sin(0.72 * attempt)) };
}

/** One step with the shifts `re` ± i `im` on the block `lo` up to `hi`, which has at least three rows. */
function sweep(pencil: Pencil, lo: number, hi: number, { re, im }: { re: number; im: number }): void {
  // The first column of (H T⁻¹ − σ)(H T⁻¹ − σ̄).
  const [a, b, c, d] = quotientAt(pencil, lo);
  const x = (a - re) * (a - re) + im * im + b * c;
  const y = c * (a - re + (d - re));
  const z = c * quotientAt(pencil, lo + 1)[2];
  rotatePair(pencil, lo + 1, lo, Math.min(lo + 4, hi), y, z);
  rotatePair(pencil, lo, lo, Math.min(lo + 4, hi), x, Math.hypot(y, z));
  for (let k = lo + 1; k < hi - 1; k++) {
    if (k + 2 < hi) clearInColumn(pencil, k + 1, k - 1, Math.min(k + 4, hi));
    clearInColumn(pencil, k, k - 1, Math.min(k + 4, hi));
  }
}
