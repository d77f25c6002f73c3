/**
 * Reduction to upper Hessenberg form, A = Q H Qᵀ. A panel's reflectors reach the rest of the matrix together, through
 * Y = A V T, which leaves a fifth of the work to matrix-vector products (Quintana-Ortí and van de Geijn, 2006).
 *
 * Only rows and columns `lo` up to `hi` are reduced: outside them the matrix must already be upper triangular.
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { formQScratch } from "../householder/apply.js";
import { applyBlock, applyBlockScratch } from "../householder/block.js";
import { makeReflector, reflectLeft, reflectRight } from "../householder/reflector.js";
import type { Reflectors } from "../householder/sequence.js";
import { leadingDimension } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";

const panelWidth = (): number => threshold(32, 3);
const largestUnblocked = (): number => threshold(96, 5);

/** The scratch that {@link reduceToHessenberg} takes, or forming its Q. */
export function hessenbergScratch(n: number): number {
  const width = panelWidth();
  const blocked = width * (2 * leadingDimension(n) + width + 2) + 16 + applyBlockScratch(width, n);
  return Math.max(n > largestUnblocked() ? blocked : n + 16, formQScratch(n, n, n));
}

/**
 * Overwrites A with H and, below the subdiagonal of column j, the reflector whose τ goes to `tau + j`.
 * Gives the block of Q from `lo` up to `hi`, outside which it is the identity.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reduceToHessenberg(ws: Workspace, n: number, lo: number, hi: number, a: number, lda: number, tau: number): Reflectors {
  let j = lo;
  for (; hi - j > largestUnblocked(); j += panelWidth()) reducePanel(ws, n, j, hi, a, lda, tau);
  const work = ws.allocate(n);
  for (; j < hi - 1; j++) {
    const length = hi - j - 1;
    const v = a + j + 1 + j * lda;
    ws.data[tau + j] = makeReflector(ws, length, v, v + 1, 1);
    reflectRight(ws, hi, length, v, ws.data[tau + j], a + (j + 1) * lda, lda, work);
    reflectLeft(ws, length, n - j - 1, v, ws.data[tau + j], v + lda, lda);
  }
  ws.release(work);
  return { offset: a + lo + 1 + lo * lda, stride: lda, tau: tau + lo, count: Math.max(hi - lo - 2, 0), firstRow: 1 };
}

function reducePanel(ws: Workspace, n: number, first: number, hi: number, a: number, lda: number, tau: number): void {
  const data = ws.data;
  const width = panelWidth();
  const m = hi - first - 1;
  const ld = leadingDimension(m);
  const v = ws.allocate(width * (2 * ld + width + 2));
  const y = v + width * ld;
  const t = y + width * ld;
  const overlap = t + width * width;
  const weights = overlap + width;
  const panel = a + first + 1 + first * lda;
  data.fill(0, t, overlap);

  for (let i = 0; i < width; i++) {
    const column = panel + i * lda;
    if (i > 0) {
      // The column catches up with the panel's earlier reflectors, from the right and then from the left.
      ws.gemv(false, m, i, -1, y, ld, v + i - 1, ld, 1, column, 1);
      ws.gemv(true, m, i, 1, v, ld, column, 1, 0, overlap, 1);
      ws.gemv(true, i, i, 1, t, width, overlap, 1, 0, weights, 1);
      ws.gemv(false, m, i, -1, v, ld, weights, 1, 1, column, 1);
    }
    data[tau + first + i] = makeReflector(ws, m - i, column + i, column + i + 1, 1);
    const weight = data[tau + first + i];
    const head = v + i + i * ld;
    data.fill(0, head - i, head);
    data[head] = 1;
    ws.copy(m - i - 1, column + i + 1, 1, head + 1, 1);

    ws.gemv(false, m, m - i, weight, column + lda, lda, head, 1, 0, y + i * ld, 1);
    if (i > 0) {
      ws.gemv(true, m - i, i, 1, v + i, ld, head, 1, 0, overlap, 1);
      ws.gemv(false, m, i, -weight, y, ld, overlap, 1, 1, y + i * ld, 1);
      ws.gemv(false, i, i, -weight, t, width, overlap, 1, 0, t + i * width, 1);
    }
    data[t + i + i * width] = weight;
  }

  const trailing = panel + width * lda;
  applyBlock(ws, "right", false, first + 1, m, width, v, ld, t, width, a + (first + 1) * lda, lda);
  ws.gemm(false, true, m, m - width + 1, width, -1, y, ld, v + width - 1, ld, 1, trailing, lda);
  applyBlock(ws, "left", true, m, n - first - width, width, v, ld, t, width, trailing, lda);
  ws.release(v);
}

/** Zeros everything below the subdiagonal, where the reflectors were. */
export function clearBelowSubdiagonal({ data }: Workspace, n: number, a: number, lda: number): void {
  for (let j = 0; j < n - 2; j++) for (let i = j + 2; i < n; i++) data[a + i + j * lda] = 0;
}
