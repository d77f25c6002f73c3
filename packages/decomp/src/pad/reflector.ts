/**
 * Householder reflectors on the pad, in the form of householder/reflector.ts. Each is a contiguous vector whose first
 * element counts as 1, and `tau` is the offset of its τ: a number that crosses a call would be allocated.
 */
import { pad, writeIdentity } from "./pad.js";

/** Turns the m-vector at `v` into (β, v₁, v₂, …). */
export function makePadReflector(m: number, v: number, tau: number): void {
  const data = pad();
  const end = v + m;
  let squares = 0;
  for (let at = v + 1; at < end; at++) squares += data[at] * data[at];
  // Beside the least moderate element, a tail this small is zero to a hundred digits.
  if (squares < 1e-280) {
    data[tau] = 0;
    return;
  }
  const alpha = data[v];
  const norm = Math.sqrt(alpha * alpha + squares);
  const beta = alpha < 0 ? norm : -norm;
  const factor = 1 / (alpha - beta);
  for (let at = v + 1; at < end; at++) data[at] *= factor;
  data[v] = beta;
  data[tau] = (beta - alpha) / beta;
}

/**
 * Reflects `count` lines of the given length, which start `lineStride` apart and whose elements lie `step` apart. They go
 * in pairs, which share the loads of v. An odd line out is paired with itself, and is given the same value twice.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reflectPadLines(length: number, count: number, v: number, tau: number, c: number, lineStride: number, step: number): void {
  const data = pad();
  const weight = data[tau];
  if (weight === 0) return;
  const end = v + length;
  for (; count > 0; count -= 2, c += 2 * lineStride) {
    const other = count > 1 ? lineStride : 0;
    const firstHead = data[c];
    const secondHead = data[c + other];
    let first = firstHead;
    let second = secondHead;
    for (let i = v + 1, at = c + step; i < end; i++, at += step) {
      const element = data[i];
      first += element * data[at];
      second += element * data[at + other];
    }
    first *= weight;
    second *= weight;
    data[c] = firstHead - first;
    data[c + other] = secondHead - second;
    for (let i = v + 1, at = c + step; i < end; i++, at += step) {
      const element = data[i];
      const rest = data[at + other] - second * element;
      data[at] -= first * element;
      data[at + other] = rest;
    }
  }
}

/**
 * Writes the first `cols` columns of the Q of order m, densely. Its `count` reflectors start at `v`, `ldv` + 1 apart, and the
 * first acts on the rows from `firstRow` on.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function formPadQ(m: number, cols: number, count: number, firstRow: number, v: number, ldv: number, tau: number, q: number): void {
  const data = pad();
  writeIdentity(m, cols, q);
  // Taken last to first, a reflector meets only the trailing part of Q: the rest is still the identity.
  for (let j = count - 1; j >= 0; j--) {
    const row = j + firstRow;
    if (row >= cols) continue;
    const reflector = v + j * (ldv + 1);
    const corner = q + row * (m + 1);
    reflectPadLines(m - row, cols - row - 1, reflector, tau + j, corner + m, m, 1);
    const weight = data[tau + j];
    data[corner] = 1 - weight;
    for (let i = 1; i < m - row; i++) data[corner + i] = 0 - weight * data[reflector + i];
  }
}
