/**
 * The real Schur form of a small matrix on the pad, by Francis's double shifts. Z stands right above H in one block of 2n
 * rows, so that one loop transforms the columns of both. Where the iteration stalls, it is left to the general path.
 */
import { pad, rotateLines } from "../pad/pad.js";
import { makePadReflector, reflectPadLines } from "../pad/reflector.js";
import { rotation } from "../shared/rotation.js";
import { standardizeInPlace } from "./blocks.js";
import { isHarmless } from "./split.js";

/** Sweeps without a new eigenvalue after which it gives up. */
const PATIENCE = 14;
/** Far below any moderate element, and far enough above underflow to be squared. */
const FLOOR = 1e-130;

/** Reduces H, at offset n, to Hessenberg form. `top` is 0 if Z is wanted and holds the identity, and otherwise n. */
export function reduceOnPad(n: number, top: number): void {
  const data = pad();
  const ld = 2 * n;
  const tau = ld * n;
  for (let j = 1, v = n + 1; j < n - 1; j++, v += ld + 1) {
    makePadReflector(n - j, v, tau);
    // The first row of Z is zero in these columns.
    reflectPadLines(n - j, ld - (top || 1), v, tau, (top || 1) + j * ld, 1, ld);
    reflectPadLines(n - j, n - j, v, tau, v + ld, ld, 1);
    for (let i = 1; i < n - j; i++) data[v + i] = 0;
  }
}

/** Takes the Hessenberg H on to its Schur form. */
export function tryIterateToSchur(n: number, top: number, tolerance: number, maxIterations: number): boolean {
  const data = pad();
  const ld = 2 * n;
  for (let hi = n, idleSweeps = 0; hi > 1; ) {
    let lo = hi - 1;
    for (let at = n + lo + (lo - 1) * ld; lo > 0; lo--, at -= ld + 1) {
      const element = Math.abs(data[at]);
      if (element > tolerance * (Math.abs(data[at - 1]) + Math.abs(data[at + ld])) + FLOOR) continue;
      if (element > FLOOR && !isHarmless(data, at + ld, ld, tolerance, 0)) continue;
      data[at] = 0;
      break;
    }
    if (hi - lo > 2) {
      if (idleSweeps >= maxIterations || ++idleSweeps > PATIENCE || !trySweep(n, top, lo, hi)) return false;
      continue;
    }
    const block = n + lo * (ld + 1);
    while (hi - lo === 2 && standardizeInPlace(data, block, ld)) {
      rotateLines(n - hi, block + 2 * ld, block + 2 * ld + 1, ld, rotation.c, rotation.s);
      rotateLines(n + lo - top, top + lo * ld, top + (lo + 1) * ld, 1, rotation.c, rotation.s);
    }
    hi = lo;
    idleSweeps = 0;
  }
  return true;
}

/** One QR step on the block `lo` up to `hi`, with the shifts of `francisShifts`. */
function trySweep(n: number, top: number, lo: number, hi: number): boolean {
  const data = pad();
  const ld = 2 * n;
  const end = n * ld;
  const last = n + (hi - 1) * (ld + 1);
  const half = (data[last - ld - 1] - data[last]) / 2;
  const discriminant = half * half + data[last - 1] * data[last - ld];
  let real = data[last] + half;
  if (discriminant > 0) real += half < 0 ? Math.sqrt(discriminant) : -Math.sqrt(discriminant);

  let diagonal = n + lo * (ld + 1);
  const gap = data[diagonal] - real;
  const below = data[diagonal + 1];
  let x = gap * gap + below * data[diagonal + ld] - Math.min(discriminant, 0);
  let y = below * (gap + (data[diagonal + ld + 1] - real));
  let z = below * data[diagonal + ld + 2];
  for (let p = lo; ; p++, diagonal += ld + 1) {
    const squares = x * x + y * y + z * z;
    if (squares < 1e-280) return false;
    const norm = Math.sqrt(squares);
    const beta = x < 0 ? norm : -norm;
    if (p > lo) {
      data[diagonal - ld] = beta;
      data[diagonal - ld + 1] = 0;
    }
    if (p === hi - 2) {
      rotateLines(n - p, diagonal, diagonal + 1, ld, x / beta, y / beta);
      rotateLines(n + hi - top, top + p * ld, top + (p + 1) * ld, 1, x / beta, y / beta);
      return true;
    }
    if (p > lo) data[diagonal - ld + 2] = 0;
    const pivot = x - beta;
    const v1 = y / pivot;
    const v2 = z / pivot;
    const tau = -pivot / beta;
    for (let at = diagonal; at < end; at += ld) {
      const a = data[at];
      const b = data[at + 1];
      const c = data[at + 2];
      const sum = tau * (a + v1 * b + v2 * c);
      data[at] = a - sum;
      data[at + 1] = b - sum * v1;
      data[at + 2] = c - sum * v2;
    }
    // From the bottom up, so that the next bulge is ready while the rest is being done.
    for (let at = diagonal + (p + 3 < hi ? 3 : 2), stop = top + p * ld; at >= stop; at--) {
      const a = data[at];
      const b = data[at + ld];
      const c = data[at + 2 * ld];
      const sum = tau * (a + v1 * b + v2 * c);
      data[at] = a - sum;
      data[at + ld] = b - sum * v1;
      data[at + 2 * ld] = c - sum * v2;
    }
    x = data[diagonal + 1];
    y = data[diagonal + 2];
    z = p + 3 < hi ? data[diagonal + 3] : 0;
  }
}
