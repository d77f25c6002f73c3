/** Householder QR inside a workspace: blocked, with panels that are split recursively (Elmroth and Gustavson, 2000). */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { threshold } from "../shared/thresholds.js";
import { applyReflectors, applyReflectorsScratch, blockSize } from "./apply.js";
import { makeReflector, reflectLeft } from "./reflector.js";

/** The scratch that {@link factorQr} takes. */
export function factorQrScratch(m: number, n: number): number {
  return applyReflectorsScratch("left", m, n, Math.min(m, n));
}

/** Overwrites the m×n A with R and, below the diagonal, the min(m, n) reflectors of Q, whose τ go to `tau`. */
export function factorQr(ws: Workspace, m: number, n: number, a: number, lda: number, tau: number): void {
  const k = Math.min(m, n);
  const width = blockSize(m, n);
  if (width === 1 || n <= threshold(20, 4)) {
    factorUnblocked(ws, m, n, a, lda, tau);
    return;
  }
  for (let j = 0; j < k; j += width) {
    const count = Math.min(width, k - j);
    const panel = a + j + j * lda;
    factorQr(ws, m - j, count, panel, lda, tau + j);
    applyReflectors(ws, "left", true, m - j, n - j - count, count, panel, lda, tau + j, panel + count * lda, lda);
  }
}

function factorUnblocked(ws: Workspace, m: number, n: number, a: number, lda: number, tau: number): void {
  for (let j = 0, k = Math.min(m, n); j < k; j++) {
    const diagonal = a + j + j * lda;
    ws.data[tau + j] = makeReflector(ws, m - j, diagonal, diagonal + 1, 1);
    reflectLeft(ws, m - j, n - j - 1, diagonal, ws.data[tau + j], diagonal + lda, lda);
  }
}
