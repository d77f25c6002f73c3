/**
 * Single Householder reflectors H = I − τ v vᵀ, with v₀ = 1 left unstored, as in LAPACK. See Golub and Van Loan,
 * Matrix Computations, section 5.1.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";

/**
 * Makes the reflector that maps the n-vector (`data[head]`, tail) onto (β, 0, …, 0), and returns its τ. β replaces the
 * head, and the rest of v replaces the n − 1 elements of the tail. τ is 0 where the tail is already zero, and
 * otherwise lies in [1, 2].
 */
export function makeReflector(ws: Workspace, n: number, head: number, tail: number, increment: number): number {
  if (n <= 1) return 0;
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
    const tau = makeReflector(ws, n, head, tail, increment);
    data[head] /= factor;
    return tau;
  }
  const norm = Math.sqrt(alpha * alpha + tailNorm * tailNorm);
  const beta = alpha < 0 ? norm : -norm;
  ws.scal(n - 1, 1 / (alpha - beta), tail, increment);
  data[head] = beta;
  return (beta - alpha) / beta;
}

/**
 * C ← H C for an m×n C. `v` is contiguous and of length m; its first element is taken as 1 and left as it was. `work`
 * has room for n elements.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reflectLeft(ws: Workspace, m: number, n: number, v: number, tau: number, c: number, ldc: number, work: number): void {
  if (tau === 0 || n === 0) return;
  const data = ws.data;
  const head = data[v];
  data[v] = 1;
  ws.gemv(true, m, n, 1, c, ldc, v, 1, 0, work, 1);
  ws.ger(m, n, -tau, v, work, 1, c, ldc);
  data[v] = head;
}

/**
 * C ← C H for an m×n C. `v` has length n; its first element is taken as 1 and left as it was. `work` has room for m
 * elements.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reflectRight(ws: Workspace, m: number, n: number, v: number, incv: number, tau: number, c: number, ldc: number, work: number): void {
  if (tau === 0 || m === 0) return;
  const data = ws.data;
  const head = data[v];
  data[v] = 1;
  ws.gemv(false, m, n, 1, c, ldc, v, incv, 0, work, 1);
  ws.ger(m, n, -tau, work, v, incv, c, ldc);
  data[v] = head;
}
