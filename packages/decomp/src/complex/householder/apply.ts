// Products with Q = H₀ H₁ …, a block I − V T Vᴴ of reflectors at a time, and the QR factorization that rests on them.
import { blockSize } from "../../householder/apply.js";
import { applyBlock, applyBlockScratch, unpackReflectors } from "../../householder/block.js";
import type { Reflectors } from "../../householder/sequence.js";
import type { Basis } from "../../shared/basis.js";
import { threshold } from "../../shared/thresholds.js";
import { type ComplexWorkspace, setComplexIdentity, setElement } from "../kernels/workspace.js";
import { makeComplexReflector, reflect, timesTau } from "./reflector.js";

const WIDEST_BLOCK = 64;

/** The scratch that each function here takes on an m×n matrix. */
export function reflectorScratch(m: number, n: number): number {
  const side = Math.max(m, n);
  const block = Math.min(WIDEST_BLOCK, side, Math.max(4, Math.min(m, n)));
  return block * (side + block) + 32 + applyBlockScratch(block, side);
}

/** C ← op(Q) C or C op(Q) for an m×n C, where Q is one block of k reflectors. */
// biome-ignore format: BLAS-style signatures read best on one line.
function applyOneBlock(ws: ComplexWorkspace, side: "left" | "right", adjoint: boolean, m: number, n: number, k: number, stored: number, ldv: number, tau: number, c: number, ldc: number): void {
  if (m === 0 || n === 0) return;
  const { data, im } = ws;
  const length = side === "left" ? m : n;
  const v = ws.allocate(k * (length + k));
  const t = v + k * length;
  unpackReflectors(ws.real, length, k, stored, ldv, v, length);
  unpackReflectors(ws.real, length, k, stored + im, ldv, v + im, length);
  for (let j = 0; j < k; j++) data[v + im + j * (length + 1)] = 0;
  // VᴴV waits in the lower triangle, and each of its rows is spent on one column of T.
  ws.gemmLower(true, false, k, length, 1, v, length, v, length, 0, t, k);
  for (let j = 0, column = t; j < k; j++, column += k) {
    if (j > 0) ws.gemm(false, true, j, 1, j, -1, t, k, t + j, k, 0, column, k);
    timesTau(ws, j, tau + j, column);
    for (let i = 0; i < j; i++) setElement(ws, t + j + i * k, 0);
    setElement(ws, column + j, data[tau + j], data[tau + j + im]);
  }
  applyBlock(ws, side, adjoint, m, n, k, v, length, t, k, c, ldc);
  ws.release(v);
}

/** Multiplies `count` columns at `c` by op(Q) on the left side, or so many rows on the right. Q has order `size`. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function applyComplexReflectors(ws: ComplexWorkspace, side: "left" | "right", adjoint: boolean, q: Reflectors, size: number, count: number, c: number, ldc: number): void {
  const block = blockSize(size, count);
  const steps = Math.ceil(q.count / block);
  for (let step = 0; step < steps; step++) {
    const j = ((side === "left") === adjoint ? step : steps - 1 - step) * block;
    const k = Math.min(block, q.count - j);
    const v = q.offset + j * (q.stride + 1);
    const first = j + q.firstRow;
    if (side === "left") applyOneBlock(ws, side, adjoint, size - first, count, k, v, q.stride, q.tau + j, c + first, ldc);
    else applyOneBlock(ws, side, adjoint, count, size - first, k, v, q.stride, q.tau + j, c + first * ldc, ldc);
  }
}

/** Writes the first `cols` columns of Q to `target`, which lies apart from the reflectors. */
export function formComplexFactor(ws: ComplexWorkspace, q: Reflectors, target: Basis, cols: number): void {
  const { offset, rows, stride } = target;
  setComplexIdentity(ws, rows, cols, offset, stride);
  const block = blockSize(rows, cols);
  // Taken last to first, a reflector meets only the trailing part of Q: the rest is still the identity.
  const count = Math.min(q.count, cols - q.firstRow);
  for (let j = (Math.ceil(count / block) - 1) * block; j >= 0; j -= block) {
    const first = j + q.firstRow;
    const v = q.offset + j * (q.stride + 1);
    const corner = offset + first * (stride + 1);
    // biome-ignore format: BLAS-style calls read best on one line.
    applyOneBlock(ws, "left", false, rows - first, cols - first, Math.min(block, count - j), v, q.stride, q.tau + j, corner, stride);
  }
}

/** Overwrites the m×n A with R, whose diagonal is real, and below it with the reflectors of Q. */
export function factorComplexQr(
  ws: ComplexWorkspace,
  m: number,
  n: number,
  a: number,
  lda: number,
  tau: number,
): Reflectors {
  const count = Math.min(m, n);
  const width = n <= threshold(16, 4) ? 1 : blockSize(m, n);
  for (let j = 0; j < count; j += width) {
    const k = Math.min(width, count - j);
    const panel = a + j * (lda + 1);
    if (width === 1) {
      makeComplexReflector(ws, m - j, panel, tau + j);
      reflect(ws, "left", m - j, n - j - 1, panel, tau + j, panel + lda, lda);
    } else {
      factorComplexQr(ws, m - j, k, panel, lda, tau + j);
      applyOneBlock(ws, "left", true, m - j, n - j - k, k, panel, lda, tau + j, panel + k * lda, lda);
    }
  }
  return { offset: a, stride: lda, tau, count, firstRow: 0 };
}
