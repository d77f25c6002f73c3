/**
 * Householder QR with column pivoting, A P = Q R, with half of its work in gemm (Quintana-Ortí, Sun and Bischof, 1998).
 * Within a panel the trailing matrix stands for A − V Fᵀ, and only the pivot's column and row are brought up to date.
 * Column norms are downdated, and measured again once they have lost half their digits (Drmač and Bujanović, 2008).
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { makeReflector } from "../householder/reflector.js";
import { PRECISION } from "../shared/precision.js";
import { threshold } from "../shared/thresholds.js";

const panelWidth = (n: number): number => Math.min(n, threshold(n > 128 ? 32 : 8, 3));

/** Marks a norm that must be measured again. */
const STALE = -1;

/** The scratch that {@link factorPivotedQr} takes. */
export function pivotedQrScratch(n: number): number {
  return (n + 1) * panelWidth(n) + 2 * n + 16;
}

/** As `factorQr`, with the diagonal of R falling in magnitude. Gives the column of A that each column of R stands for. */
export function factorPivotedQr(ws: Workspace, m: number, n: number, a: number, lda: number, tau: number): number[] {
  const data = ws.data;
  const width = panelWidth(n);
  const norms = ws.allocate((n + 1) * width + 2 * n);
  const measured = norms + n;
  const f = measured + n;
  const overlap = f + n * width;
  const order: number[] = [];
  for (let j = 0; j < n; j++) {
    order.push(j);
    data[measured + j] = STALE;
  }

  const steps = Math.min(m, n);
  for (let j = 0; j < steps; ) {
    for (let c = j; c < n; c++) {
      if (data[measured + c] !== STALE) continue;
      data[norms + c] = ws.nrm2(m - j, a + j + c * lda, 1);
      data[measured + c] = data[norms + c];
    }
    const first = j;
    for (let isFresh = true; isFresh && j < steps && j - first < width; j++) {
      const k = j - first;
      const pivot = j + ws.iamax(n - j, norms + j, 1);
      if (pivot !== j) {
        ws.swap(m, a + j * lda, 1, a + pivot * lda, 1);
        ws.swap(k, f + j, n, f + pivot, n);
        ws.swap(2, norms + j, n, norms + pivot, n);
        [order[j], order[pivot]] = [order[pivot], order[j]];
      }
      const earlier = a + j + first * lda;
      const v = a + j + j * lda;
      if (k > 0) ws.gemv(false, m - j, k, -1, earlier, lda, f + j, n, 1, v, 1);
      data[tau + j] = makeReflector(ws, m - j, v, v + 1, 1);
      const rest = n - j - 1;
      if (rest === 0) continue;

      const diagonal = data[v];
      data[v] = 1;
      ws.gemv(true, m - j, rest, data[tau + j], v + lda, lda, v, 1, 0, f + j + 1 + k * n, 1);
      if (k > 0) {
        ws.gemv(true, m - j, k, -data[tau + j], earlier, lda, v, 1, 0, overlap, 1);
        ws.gemv(false, rest, k, 1, f + j + 1, n, overlap, 1, 1, f + j + 1 + k * n, 1);
      }
      ws.gemv(false, rest, k + 1, -1, f + j + 1, n, earlier, lda, 1, v + lda, lda);
      data[v] = diagonal;
      isFresh = downdateNorms(ws, rest, v + lda, lda, norms + j + 1, measured + j + 1);
    }
    ws.gemm(false, true, m - j, n - j, j - first, -1, a + j + first * lda, lda, f + j, n, 1, a + j + j * lda, lda);
  }
  ws.release(norms);
  return order;
}

/** Takes a finished row out of `count` column norms. Gives false if one of them has gone stale. */
function downdateNorms(
  ws: Workspace,
  count: number,
  row: number,
  lda: number,
  norms: number,
  measured: number,
): boolean {
  const data = ws.data;
  const trusted = Math.sqrt(PRECISION[ws.dtype].epsilon);
  let isFresh = true;
  for (let c = 0; c < count; c++) {
    const norm = data[norms + c];
    if (norm === 0) continue;
    const share = data[row + c * lda] / norm;
    const left = (1 - share) * (1 + share);
    const drift = norm / data[measured + c];
    if (left * drift * drift > trusted) data[norms + c] = norm * Math.sqrt(left);
    else {
      data[measured + c] = STALE;
      isFresh = false;
    }
  }
  return isFresh;
}
