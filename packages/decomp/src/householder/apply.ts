/**
 * Products with Q = H₀ H₁ … Hₖ₋₁, where reflector j is stored below the diagonal of column j of V, as a QR
 * factorization leaves it. What lies on and above the diagonal is ignored.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { setIdentity } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { applyBlock, applyBlockScratch, formBlockFactor, unpackReflectors } from "./block.js";
import { reflectLeft, reflectRight } from "./reflector.js";

/** The scratch that {@link applyReflectors} takes. It never shrinks as m, n or k grows. */
export function applyReflectorsScratch(side: "left" | "right", m: number, n: number, k: number): number {
  const length = side === "left" ? m : n;
  const width = side === "left" ? n : m;
  const block = Math.min(k, blockSize(length, width));
  return block <= 1 ? width + 16 : block * (length + block) + 16 + applyBlockScratch(block, width);
}

/**
 * How many reflectors of the given length to apply at once to `width` vectors; 1 where forming T would not pay. A larger
 * block runs nearer to gemm's best rate, but spends more on T and on the zeros of V, and the two balance near √width.
 */
export function blockSize(length: number, width: number): number {
  if (width < threshold(8, 2) || length * width < threshold(2048, 0)) return 1;
  return Math.min(threshold(64, 5), 4 * Math.ceil(width / 8), 8 * Math.max(1, Math.round(Math.sqrt(width) / 6)));
}

/** C ← op(Q) C on the left side, where V is m×k, or C ← C op(Q) on the right, where V is n×k. C is m×n. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function applyReflectors(ws: Workspace, side: "left" | "right", transpose: boolean, m: number, n: number, k: number, v: number, ldv: number, tau: number, c: number, ldc: number): void {
  if (m === 0 || n === 0 || k === 0) return;
  const left = side === "left";
  const length = left ? m : n;
  const width = left ? n : m;
  const block = Math.min(k, blockSize(length, width));
  const forward = left === transpose;
  const steps = Math.ceil(k / block);
  const work = ws.allocate(block === 1 ? width : block * (length + block));
  for (let step = 0; step < steps; step++) {
    const j = (forward ? step : steps - 1 - step) * block;
    const stored = v + j + j * ldv;
    if (block === 1) {
      if (left) reflectLeft(ws, m - j, n, stored, ws.data[tau + j], c + j, ldc);
      else reflectRight(ws, m, n - j, stored, ws.data[tau + j], c + j * ldc, ldc, work);
      continue;
    }
    const count = Math.min(block, k - j);
    const rest = length - j;
    const t = work + block * length;
    unpackReflectors(ws, rest, count, stored, ldv, work, rest);
    formBlockFactor(ws, rest, count, work, rest, tau + j, t, count);
    if (left) applyBlock(ws, side, transpose, rest, n, count, work, rest, t, count, c + j, ldc);
    else applyBlock(ws, side, transpose, m, rest, count, work, rest, t, count, c + j * ldc, ldc);
  }
  ws.release(work);
}

/** The scratch that {@link formQ} takes. */
export function formQScratch(m: number, n: number, k: number): number {
  return applyReflectorsScratch("left", m, n, k);
}

/**
 * Writes the first n columns of the m×m Q of k reflectors, for k ≤ n ≤ m. `q` may be `v` itself, with the same leading
 * dimension; otherwise the two must not overlap.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function formQ(ws: Workspace, m: number, n: number, k: number, v: number, ldv: number, tau: number, q: number, ldq: number): void {
  if (n === 0) return;
  setIdentity(ws, m, n, q, ldq, k);
  if (k === 0) return;
  const block = Math.min(k, blockSize(m, n));
  const work = ws.allocate(block === 1 ? 0 : block * (m + block));
  const data = ws.data;
  // Taken last to first, a reflector meets only the trailing part of Q: the rest is still the identity.
  for (let j = (Math.ceil(k / block) - 1) * block; j >= 0; j -= block) {
    const stored = v + j + j * ldv;
    const corner = q + j + j * ldq;
    const rest = m - j;
    if (block === 1) {
      const weight = data[tau + j];
      reflectLeft(ws, rest, n - j - 1, stored, weight, corner + ldq, ldq);
      for (let i = -j; i < 0; i++) data[corner + i] = 0;
      data[corner] = 1 - weight;
      for (let i = 1; i < rest; i++) data[corner + i] = 0 - weight * data[stored + i];
      continue;
    }
    const count = Math.min(block, k - j);
    const t = work + block * m;
    unpackReflectors(ws, rest, count, stored, ldv, work, rest);
    formBlockFactor(ws, rest, count, work, rest, tau + j, t, count);
    setIdentity(ws, m, j + count, q, ldq, j);
    expandBlock(ws, rest, n - j, count, work, t, corner, ldq);
  }
  ws.release(work);
}

/** C ← (I − V T Vᵀ) C for an m×n C of the form diag(I, C₂), whose identity of order k costs no arithmetic. */
// biome-ignore format: BLAS-style signatures read best on one line.
function expandBlock(ws: Workspace, m: number, n: number, k: number, v: number, t: number, c: number, ldc: number): void {
  const projected = ws.allocate(2 * k * n);
  const weights = projected + k * n;
  ws.copyMatrix(true, k, k, v, m, projected, k);
  ws.gemm(true, false, k, n - k, m - k, 1, v + k, m, c + k + k * ldc, ldc, 0, projected + k * k, k);
  ws.gemm(false, false, k, n, k, 1, t, k, projected, k, 0, weights, k);
  ws.gemm(false, false, m, n, k, -1, v, m, weights, k, 1, c, ldc);
  ws.release(projected);
}
