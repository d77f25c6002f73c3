/**
 * Householder reduction of a symmetric matrix to tridiagonal form, A = Q T Qᵀ. Each step is A ← A − v wᵀ − w vᵀ. A panel
 * of steps is collected as A − L Rᵀ, with L = [v₀ w₀ v₁ w₁ …] and R = [w₀ v₀ w₁ v₁ …], and applied as one product
 * (Dongarra, Hammarling and Sorensen, 1989).
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { makeReflector } from "../householder/reflector.js";
import type { Reflectors } from "../householder/sequence.js";
import { allocateBasis, type Basis, basisScratch } from "../shared/basis.js";
import type { Band } from "../spectral/band.js";
import { panelWidth, unblockedTail } from "../spectral/tuning.js";

/** The capacity that {@link reduceToTridiagonal} takes. */
export function reduceToTridiagonalScratch(n: number): number {
  return n + 15 + (n < panelWidth() + unblockedTail() ? n + 15 : basisScratch(n, 4 * panelWidth() + 1));
}

/** Reads the lower triangle of the square `a`, and writes T to `band`. Q's reflectors stay in `a`, and their τ allocated. */
export function reduceToTridiagonal(ws: Workspace, a: Basis, band: Band): Reflectors {
  const { offset, rows: n, stride } = a;
  const tau = ws.allocate(n);
  const width = panelWidth();
  let done = 0;
  for (; n - done >= width + unblockedTail(); done += width) reducePanel(ws, a, done, width, tau, band);

  const data = ws.data;
  const w = ws.allocate(n);
  for (let j = done; j < n - 1; j++) {
    const rest = n - j - 1;
    const v = offset + j * stride + j + 1;
    const weight = startStep(ws, rest, v, j, tau, band);
    if (weight === 0) continue;
    ws.symv(rest, weight, v + stride, stride, v, w);
    ws.axpy(rest, -0.5 * weight * ws.dot(rest, w, 1, v, 1), v, 1, w, 1);
    ws.syr2(rest, -1, v, w, v + stride, stride);
  }
  if (n > 0) band.diagonal[n - 1] = data[offset + (n - 1) * (stride + 1)];
  ws.release(w);
  return { offset: offset + 1, stride, tau, count: Math.max(n - 1, 0), firstRow: 1 };
}

/** Turns the part of column j below the diagonal into a reflector, with its leading 1 written out, and returns τ. */
function startStep(ws: Workspace, length: number, v: number, j: number, tau: number, band: Band): number {
  const data = ws.data;
  data[tau + j] = makeReflector(ws, length, v, v + 1, 1);
  band.diagonal[j] = data[v - 1];
  band.offDiagonal[j] = data[v];
  data[v] = 1;
  return data[tau + j];
}

function reducePanel(ws: Workspace, a: Basis, first: number, width: number, tau: number, band: Band): void {
  const { offset, rows: n, stride: lda } = a;
  const { offset: left, stride: ld } = allocateBasis(ws, n, 4 * width + 1);
  const right = left + 2 * width * ld;
  const projection = right + 2 * width * ld;
  for (let j = first, pending = 0; j < first + width; j++, pending += 2) {
    const rest = n - j - 1;
    const v = offset + j * lda + j + 1;
    const leftBelow = left + j + 1;
    const rightBelow = right + j + 1;
    const w = rightBelow + pending * ld;
    ws.gemv(false, rest + 1, pending, -1, left + j, ld, right + j, ld, 1, v - 1, 1);
    const weight = startStep(ws, rest, v, j, tau, band);
    ws.symv(rest, weight, v + lda, lda, v, w);
    ws.gemv(true, rest, pending, 1, rightBelow, ld, v, 1, 0, projection, 1);
    ws.gemv(false, rest, pending, -weight, leftBelow, ld, projection, 1, 1, w, 1);
    ws.axpy(rest, -0.5 * weight * ws.dot(rest, w, 1, v, 1), v, 1, w, 1);
    ws.copy(rest, v, 1, leftBelow + pending * ld, 1);
    ws.copy(rest, w, 1, leftBelow + (pending + 1) * ld, 1);
    ws.copy(rest, v, 1, w + ld, 1);
  }
  const next = first + width;
  const trailing = offset + next * (lda + 1);
  ws.gemmLower(false, true, n - next, 2 * width, -1, left + next, ld, right + next, ld, 1, trailing, lda);
  ws.release(left);
}
