// Scaling by powers of two, which rounds nothing. They are kept as exponents, since their quotients may be out of range.
import type { Workspace } from "@orthant/linalg-core/kernels";

/** x × 2^exponent, for exponents that may lie beyond the range of a number. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  const third = Math.trunc(exponent / 3);
  return third === 0 ? x * 2 ** exponent : x * 2 ** third * 2 ** third * 2 ** (exponent - 2 * third);
}

/** Divides a contiguous vector by 2^exponent. */
export function shrinkVector(ws: Workspace, n: number, x: number, exponent: number): void {
  if (Math.abs(exponent) > 1000) {
    const half = Math.trunc(exponent / 2);
    shrinkVector(ws, n, x, half);
    shrinkVector(ws, n, x, exponent - half);
  } else if (exponent !== 0) ws.scal(n, 2 ** -exponent, x, 1);
}

/** The exponent of the power of two nearest to the length of a contiguous vector: −∞ for a zero vector. */
function exponentOfNorm(ws: Workspace, n: number, x: number): number {
  const norm = ws.nrm2(n, x, 1);
  return Math.round(Math.log2(norm < Infinity ? norm : Number.MAX_VALUE));
}

/**
 * Brings each column to a length near 1, or with "together" only the longest, and the others along with it. Gives the
 * exponent that each was divided by: −∞ for a zero column.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function normalizeColumns(ws: Workspace, m: number, n: number, a: number, lda: number, mode: "each" | "together"): number[] {
  const exponents: number[] = [];
  let greatest = -Infinity;
  for (let j = 0; j < n; j++) {
    exponents.push(exponentOfNorm(ws, m, a + j * lda));
    greatest = Math.max(greatest, exponents[j]);
  }
  for (let j = 0; j < n; j++) {
    if (exponents[j] === -Infinity) continue;
    if (mode === "together") exponents[j] = greatest;
    shrinkVector(ws, m, a + j * lda, exponents[j]);
  }
  return exponents;
}
