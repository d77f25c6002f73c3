/**
 * Reduction of a complex matrix to upper Hessenberg form, A = Q H Qᴴ. A panel's reflectors reach the rest of the matrix
 * together, through Y = A V T (Quintana-Ortí and van de Geijn, 2006).
 */
import { applyBlock, applyBlockScratch } from "../../householder/block.js";
import type { Reflectors } from "../../householder/sequence.js";
import { clearBlock, leadingDimension } from "../../shared/load.js";
import { threshold } from "../../shared/thresholds.js";
import { type ComplexWorkspace, setElement } from "../kernels/workspace.js";
import { reflectorScratch } from "./apply.js";
import { makeComplexReflector, timesTau } from "./reflector.js";

const panelWidth = (order: number): number => threshold(order > 96 ? 32 : 8, 3);

/** The scratch that {@link reduceComplexToHessenberg} takes, or applying its Q. */
export function complexHessenbergScratch(n: number): number {
  const width = panelWidth(n);
  return Math.max(
    width * (2 * leadingDimension(n) + width + 2) + 16 + applyBlockScratch(width, n),
    reflectorScratch(n, n),
  );
}

/**
 * Reduces rows and columns `lo` up to `hi`, outside which A is already upper triangular. Gives that block of Q, whose
 * reflectors lie below the subdiagonal.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function reduceComplexToHessenberg(ws: ComplexWorkspace, n: number, lo: number, hi: number, a: number, lda: number, tau: number): Reflectors {
  for (let j = lo; j < hi - 2; ) {
    const width = Math.min(panelWidth(hi - j), hi - 2 - j);
    reducePanel(ws, n, j, width, hi, a, lda, tau + j);
    j += width;
  }
  return { offset: a + lo * (lda + 1) + 1, stride: lda, tau: tau + lo, count: Math.max(hi - lo - 2, 0), firstRow: 1 };
}

// biome-ignore format: BLAS-style signatures read best on one line.
function reducePanel(ws: ComplexWorkspace, n: number, first: number, width: number, hi: number, a: number, lda: number, tau: number): void {
  const m = hi - first - 1;
  const ld = leadingDimension(m);
  const v = ws.allocate(width * (2 * ld + width + 2));
  const y = v + width * ld;
  const t = y + width * ld;
  const overlap = t + width * width;
  const panel = a + first * (lda + 1) + 1;
  clearBlock(ws, width, width, t, width);
  clearBlock(ws, width, width, v, ld);

  for (let i = 0, column = panel; i < width; i++, column += lda) {
    const head = v + i * (ld + 1);
    // The column catches up with the panel's earlier reflectors, from the right and then from the left.
    ws.gemm(false, true, m, 1, i, -1, y, ld, v + i - 1, ld, 1, column, lda);
    ws.gemv(true, m, i, 1, v, ld, column, 1, 0, overlap, 1);
    ws.gemv(true, i, i, 1, t, width, overlap, 1, 0, overlap + width, 1);
    ws.gemv(false, m, i, -1, v, ld, overlap + width, 1, 1, column, 1);
    makeComplexReflector(ws, m - i, column + i, tau + i);
    ws.copy(m - i, column + i, 1, head, 1);
    ws.data[head] = 1;

    ws.gemv(false, m, m - i, 1, column + lda, lda, head, 1, 0, y + i * ld, 1);
    ws.gemv(true, m - i, i, 1, v + i, ld, head, 1, 0, overlap, 1);
    ws.gemv(false, m, i, -1, y, ld, overlap, 1, 1, y + i * ld, 1);
    ws.gemv(false, i, i, -1, t, width, overlap, 1, 0, t + i * width, 1);
    setElement(ws, t + i * (width + 1), 1);
    timesTau(ws, m, tau + i, y + i * ld);
    timesTau(ws, i + 1, tau + i, t + i * width);
  }

  const trailing = panel + width * lda;
  applyBlock(ws, "right", false, first + 1, m, width, v, ld, t, width, panel - first - 1 + lda, lda);
  ws.gemm(false, true, m, m - width + 1, width, -1, y, ld, v + width - 1, ld, 1, trailing, lda);
  applyBlock(ws, "left", true, m, n - first - width, width, v, ld, t, width, trailing, lda);
  ws.release(v);
}
