// The unblocked leaves of LU and Cholesky. Each column catches up with those before it in one product.
import type { ComplexWorkspace } from "./workspace.js";

/** x ← x / pivot, for a pivot that is not zero, by Smith's division (1962). */
function divideColumn({ data, im }: ComplexWorkspace, n: number, x: number, pivot: number): void {
  const isFlat = Math.abs(data[pivot]) >= Math.abs(data[pivot + im]);
  const c = isFlat ? 1 : data[pivot] / data[pivot + im];
  const d = isFlat ? data[pivot + im] / data[pivot] : 1;
  const size = c * data[pivot] + d * data[pivot + im];
  for (let at = x; at < x + n; at++) {
    const re = data[at];
    data[at] = (re * c + data[at + im] * d) / size;
    data[at + im] = (data[at + im] * c - re * d) / size;
  }
}

// biome-ignore format: BLAS-style signatures read best on one line.
export function factorLuPanel(ws: ComplexWorkspace, m: number, n: number, a: number, lda: number, pivots: number, firstRow: number): void {
  const { data, im } = ws;
  for (let j = 0, column = a; j < n; j++, column += lda) {
    for (let k = 0, earlier = a; k < j; k++, earlier += lda) {
      const p = data[column + k];
      const q = data[column + k + im];
      for (let i = k + 1; i < j; i++) {
        data[column + i] -= p * data[earlier + i] - q * data[earlier + i + im];
        data[column + i + im] -= p * data[earlier + i + im] + q * data[earlier + i];
      }
    }
    const pivot = column + j;
    if (j > 0) ws.gemv(false, m - j, j, -1, a + j, lda, column, 1, 1, pivot, 1);
    const row = j + ws.iamax(m - j, pivot, 1);
    data[pivots + j] = firstRow + row;
    if (row !== j) ws.swap(n, a + j, lda, a + row, lda);
    if (data[pivot] !== 0 || data[pivot + im] !== 0) divideColumn(ws, m - j - 1, pivot + 1, pivot);
  }
}

export function factorCholeskyPanel(ws: ComplexWorkspace, n: number, a: number, lda: number): number {
  const { data, im } = ws;
  for (let j = 0, pivot = a; j < n; j++, pivot += lda + 1) {
    if (j > 0) ws.gemm(false, true, n - j, 1, j, -1, a + j, lda, a + j, lda, 1, pivot, lda);
    if (!(data[pivot] > 0)) return j;
    data[pivot] = Math.sqrt(data[pivot]);
    data[pivot + im] = 0;
    ws.scal(n - j - 1, 1 / data[pivot], pivot + 1, 1);
  }
  return -1;
}
