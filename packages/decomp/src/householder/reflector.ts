/**
 * Single Householder reflectors H = I − τ v vᵀ, with v₀ = 1 left unstored, as in LAPACK. See Golub and Van Loan,
 * Matrix Computations, section 5.1.
 */
import type { FloatArray } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../shared/thresholds.js";

/** Up to this many elements, a loop on the spot is done before two kernel calls would be. */
const isTiny = (elements: number): boolean => elements <= threshold(24, 2);

/**
 * Makes the reflector that maps the n-vector (`data[head]`, tail) onto (β, 0, …, 0), and returns its τ. β replaces the
 * head, and the rest of v replaces the n − 1 elements of the tail. τ is 0 where the tail is already zero, and
 * otherwise lies in [1, 2].
 */
export function makeReflector(ws: Workspace, n: number, head: number, tail: number, increment: number): number {
  if (n <= 1) return 0;
  const data = ws.data;
  const alpha = data[head];
  if (isTiny(n)) {
    const end = tail + (n - 1) * increment;
    let squares = 0;
    for (let at = tail; at !== end; at += increment) squares += data[at] * data[at];
    const total = alpha * alpha + squares;
    if (squares > 1e-30 && total < 1e30) {
      const beta = alpha < 0 ? Math.sqrt(total) : -Math.sqrt(total);
      const factor = 1 / (alpha - beta);
      for (let at = tail; at !== end; at += increment) data[at] *= factor;
      data[head] = beta;
      return (beta - alpha) / beta;
    }
  }
  return makeReflectorOfAnyScale(ws, n, head, tail, increment);
}

function makeReflectorOfAnyScale(ws: Workspace, n: number, head: number, tail: number, increment: number): number {
  const tailNorm = ws.nrm2(n - 1, tail, increment);
  if (tailNorm === 0) return 0;
  const data = ws.data;
  const alpha = data[head];
  const size = Math.max(Math.abs(alpha), tailNorm);
  const limit = data.BYTES_PER_ELEMENT === 8 ? 2 ** 500 : 2 ** 60;
  if ((size > limit || size * limit < 1) && Number.isFinite(size)) {
    // v and τ do not depend on the scale, and a power of two changes no digit.
    const factor = size > limit ? 1 / limit : limit;
    data[head] *= factor;
    ws.scal(n - 1, factor, tail, increment);
    const tau = makeReflectorOfAnyScale(ws, n, head, tail, increment);
    data[head] /= factor;
    return tau;
  }
  const norm = Math.sqrt(alpha * alpha + tailNorm * tailNorm);
  const beta = alpha < 0 ? norm : -norm;
  ws.scal(n - 1, 1 / (alpha - beta), tail, increment);
  data[head] = beta;
  return (beta - alpha) / beta;
}

/** C ← H C for an m×n C. `v` is contiguous and of length m; its first element is taken as 1 and left as it was. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reflectLeft(ws: Workspace, m: number, n: number, v: number, tau: number, c: number, ldc: number): void {
  if (tau === 0 || n === 0) return;
  if (isTiny(m * n)) reflectLines(ws.data, m, n, v, tau, c, ldc, 1);
  else ws.larf(m, n, v, tau, c, ldc);
}

/**
 * C ← C H for an m×n C. `v` is contiguous and of length n; its first element is taken as 1 and left as it was. `work` has room for m
 * elements.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reflectRight(ws: Workspace, m: number, n: number, v: number, tau: number, c: number, ldc: number, work: number): void {
  if (tau === 0 || m === 0) return;
  const data = ws.data;
  if (isTiny(m * n)) {
    reflectLines(data, n, m, v, tau, c, 1, ldc);
    return;
  }
  const head = data[v];
  data[v] = 1;
  ws.gemv(false, m, n, 1, c, ldc, v, 1, 0, work, 1);
  ws.ger(m, n, -tau, work, v, 1, c, ldc);
  data[v] = head;
}

/** Reflects `count` lines of the given length, which start `lineStride` apart and whose elements lie `step` apart. */
// biome-ignore format: BLAS-style signatures read best on one line.
function reflectLines(data: FloatArray, length: number, count: number, v: number, tau: number, c: number, lineStride: number, step: number): void {
  for (let line = 0; line < count; line++, c += lineStride) {
    let sum = data[c];
    for (let i = 1, at = c + step; i < length; i++, at += step) sum += data[v + i] * data[at];
    sum *= tau;
    data[c] -= sum;
    for (let i = 1, at = c + step; i < length; i++, at += step) data[at] -= sum * data[v + i];
  }
}
