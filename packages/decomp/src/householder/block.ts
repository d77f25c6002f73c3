/**
 * Blocks of reflectors in the compact WY form H₀ H₁ … Hₖ₋₁ = I − V T Vᵀ, with T upper triangular (Schreiber and
 * Van Loan, 1989). V and T are held with their zeros and ones written out, so that every product is a plain gemm.
 */

import type { Workspace } from "@orthant/linalg-core/kernels";
import type { BlockWorkspace } from "../shared/kernels.js";

/** Copies k reflectors of length m, stored below the diagonal of `v`, to `out`, with the ones and zeros written out. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function unpackReflectors(ws: Workspace, m: number, k: number, v: number, ldv: number, out: number, ldOut: number): void {
  const data = ws.data;
  ws.copyMatrix(false, m, k, v, ldv, out, ldOut);
  for (let j = 0; j < k; j++) {
    const column = out + j * ldOut;
    for (let i = 0; i < j; i++) data[column + i] = 0;
    data[column + j] = 1;
  }
}

/** Writes the k×k T, zeros included, of an unpacked m×k V. It needs no scratch. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function formBlockFactor(ws: Workspace, m: number, k: number, v: number, ldv: number, tau: number, t: number, ldt: number): void {
  const data = ws.data;
  // VᵀV waits in the lower triangle, and each of its rows is spent on one column of T.
  ws.gemmLower(true, false, k, m, 1, v, ldv, v, ldv, 0, t, ldt);
  for (let j = 0; j < k; j++) {
    const column = t + j * ldt;
    if (j > 0) ws.gemv(false, j, j, -data[tau + j], t, ldt, t + j, ldt, 0, column, 1);
    for (let i = 0; i < j; i++) data[t + j + i * ldt] = 0;
    data[column + j] = data[tau + j];
  }
}

/** The scratch that {@link applyBlock} takes, where `width` is the size of C along the side that Q does not act on. */
export function applyBlockScratch(k: number, width: number): number {
  return 2 * k * width + 16;
}

/** C ← op(Q) C or C op(Q) for an m×n C, where Q = I − V T Vᵀ and V is unpacked. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function applyBlock(ws: BlockWorkspace, side: "left" | "right", transpose: boolean, m: number, n: number, k: number, v: number, ldv: number, t: number, ldt: number, c: number, ldc: number): void {
  const size = k * (side === "left" ? n : m);
  const projected = ws.allocate(2 * size);
  const weights = projected + size;
  if (side === "left") {
    ws.gemm(true, false, k, n, m, 1, v, ldv, c, ldc, 0, projected, k);
    ws.gemm(transpose, false, k, n, k, 1, t, ldt, projected, k, 0, weights, k);
    ws.gemm(false, false, m, n, k, -1, v, ldv, weights, k, 1, c, ldc);
  } else {
    ws.gemm(false, false, m, k, n, 1, c, ldc, v, ldv, 0, projected, m);
    ws.gemm(false, transpose, m, k, k, 1, projected, m, t, ldt, 0, weights, m);
    ws.gemm(false, true, m, n, k, -1, weights, m, v, ldv, 1, c, ldc);
  }
  ws.release(projected);
}
