/**
 * Reductions of a complex matrix to a real tridiagonal or bidiagonal one, which the real solvers then take. A panel of
 * steps is collected as A − L Rᴴ, and applied as one product (Dongarra, Hammarling and Sorensen, 1989).
 */
import type { Reflectors } from "../../householder/sequence.js";
import { allocateBasis, type Basis, basisScratch } from "../../shared/basis.js";
import { mirrorLower } from "../../shared/load.js";
import type { Band } from "../../spectral/band.js";
import { panelWidth } from "../../spectral/tuning.js";
import type { ComplexWorkspace } from "../kernels/workspace.js";
import { makeComplexReflector, timesTau } from "./reflector.js";

/** The capacity that either reduction takes, beside the n×n matrix of the bidiagonal one. */
export function bandScratch(m: number, n: number): number {
  return basisScratch(m, 2 * panelWidth()) + basisScratch(n, 2 * panelWidth()) + 2 * panelWidth() + 2 * n + 32;
}

/** Turns a vector into a reflector with its leading 1 written out, and gives the real number that it leaves. */
function takeReflector(ws: ComplexWorkspace, n: number, v: number, tau: number): number {
  makeComplexReflector(ws, n, v, tau);
  const beta = ws.data[v];
  ws.data[v] = 1;
  return beta;
}

/** Reduces a Hermitian matrix, held whole, to Q T Qᴴ. Q's reflectors stay in `a`, and their τ allocated. */
export function reduceHermitian(ws: ComplexWorkspace, a: Basis, band: Band): Reflectors {
  const { real, data, im } = ws;
  const { offset, rows: n, stride: lda } = a;
  const width = panelWidth();
  const tau = ws.allocate(n);
  // L = [v₀ w₀ v₁ w₁ …] and R = [w₀ v₀ w₁ v₁ …].
  const { offset: left, stride: ld } = allocateBasis(ws, n, 4 * width);
  const right = left + 2 * width * ld;
  const projection = ws.allocate(2 * width);
  for (let j = 0, pending = 0; j < n; j++) {
    const rest = n - j - 1;
    const v = offset + j * (lda + 1) + 1;
    const w = right + j + 1 + pending * ld;
    ws.gemm(false, true, rest + 1, 1, pending, -1, left + j, ld, right + j, ld, 1, v - 1, lda);
    band.diagonal[j] = data[v - 1];
    if (rest === 0) break;
    band.offDiagonal[j] = takeReflector(ws, rest, v, tau + j);
    ws.gemv(true, rest, rest, 1, v + lda, lda, v, 1, 0, w, 1);
    ws.gemv(true, rest, pending, 1, right + j + 1, ld, v, 1, 0, projection, 1);
    ws.gemv(false, rest, pending, -1, left + j + 1, ld, projection, 1, 1, w, 1);
    // With w = τ A v − ½ |τ|² (vᴴ A v) v, Hᴴ A H is A − v wᴴ − w vᴴ.
    const form = real.dot(rest, v, 1, w, 1) + real.dot(rest, v + im, 1, w + im, 1);
    timesTau(ws, rest, tau + j, w);
    ws.axpy(rest, -0.5 * (data[tau + j] ** 2 + data[tau + j + im] ** 2) * form, v, 1, w, 1);
    ws.copy(rest, v, 1, left + j + 1 + pending * ld, 1);
    ws.copy(rest, w, 1, left + j + 1 + (pending + 1) * ld, 1);
    ws.copy(rest, v, 1, w + ld, 1);
    pending += 2;
    if (pending < 2 * width) continue;
    ws.gemmLower(false, true, rest, pending, -1, left + j + 1, ld, right + j + 1, ld, 1, v + lda, lda);
    mirrorHermitian(ws, rest, v + lda, lda);
    pending = 0;
  }
  ws.release(left);
  return { offset: offset + 1, stride: lda, tau, count: Math.max(n - 1, 0), firstRow: 1 };
}

/** Completes a Hermitian matrix from its lower triangle, and makes its diagonal real. */
export function mirrorHermitian(ws: ComplexWorkspace, n: number, a: number, lda: number): void {
  mirrorLower(ws, n, a, lda);
  for (let j = 0; j < n; j++) ws.data[a + ws.im + j * (lda + 1)] = 0;
}

/** Reduces the n columns of `a`, which has at least as many rows, to U B Vᴴ. The reflectors stay allocated. */
export function reduceComplexToBidiagonal(
  ws: ComplexWorkspace,
  a: Basis,
  n: number,
  band: Band,
): { u: Reflectors; v: Reflectors } {
  const { offset, rows: m, stride: lda } = a;
  const width = panelWidth();
  const { offset: reflectors, stride: ldv } = allocateBasis(ws, n, n);
  const tau = ws.allocate(2 * n);
  // L = [u₀ x₀ u₁ x₁ …] and R = [y₀ v₀ y₁ v₁ …].
  const { offset: left, stride: ldl } = allocateBasis(ws, m, 2 * width);
  const { offset: right, stride: ldr } = allocateBasis(ws, n, 2 * width);
  const projection = ws.allocate(2 * width);
  for (let j = 0, pending = 0; j < n; j++) {
    const height = m - j;
    const rest = n - j - 1;
    const u = offset + j * (lda + 1);
    const v = reflectors + j * (ldv + 1) + 1;
    const y = right + j + 1 + pending * ldr;
    const x = left + j + 1 + (pending + 1) * ldl;
    ws.gemm(false, true, height, 1, pending, -1, left + j, ldl, right + j, ldr, 1, u, lda);
    band.diagonal[j] = takeReflector(ws, height, u, tau + j);
    if (rest === 0) break;
    ws.gemv(true, height, rest, 1, u + lda, lda, u, 1, 0, y, 1);
    ws.gemv(true, height, pending, 1, left + j, ldl, u, 1, 0, projection, 1);
    ws.gemv(false, rest, pending, -1, right + j + 1, ldr, projection, 1, 1, y, 1);
    timesTau(ws, rest, tau + j, y);
    ws.copy(height, u, 1, left + j + pending++ * ldl, 1);

    ws.copyMatrix(true, rest, 1, u + lda, lda, v, ldv);
    ws.gemm(false, true, rest, 1, pending, -1, right + j + 1, ldr, left + j, ldl, 1, v, ldv);
    band.offDiagonal[j] = takeReflector(ws, rest, v, tau + n + j);
    ws.gemv(false, height - 1, rest, 1, u + lda + 1, lda, v, 1, 0, x, 1);
    ws.gemv(true, rest, pending, 1, right + j + 1, ldr, v, 1, 0, projection, 1);
    ws.gemv(false, height - 1, pending, -1, left + j + 1, ldl, projection, 1, 1, x, 1);
    timesTau(ws, height - 1, tau + n + j, x);
    ws.copy(rest, v, 1, y + ldr, 1);
    if (++pending < 2 * width) continue;
    ws.gemm(false, true, height - 1, rest, pending, -1, left + j + 1, ldl, right + j + 1, ldr, 1, u + lda + 1, lda);
    pending = 0;
  }
  ws.release(left);
  return {
    u: { offset, stride: lda, tau, count: n, firstRow: 0 },
    v: { offset: reflectors + 1, stride: ldv, tau: tau + n, count: Math.max(n - 1, 0), firstRow: 1 },
  };
}
