import type { FloatArray } from "../../storage.js";
import type { Primitives } from "../primitives.js";

export function plainPanelKernels(
  data: FloatArray,
  { iamax, swap }: Pick<Primitives, "iamax" | "swap">,
): Pick<Primitives, "getf2" | "potf2"> {
  /** Subtracts a multiple of an earlier column, in the rows from `from` up to `to`. */
  function eliminate(column: number, earlier: number, weight: number, from: number, to: number): void {
    for (let i = from; i < to; i++) data[column + i] -= weight * data[earlier + i];
  }

  return {
    getf2(m, n, a, lda, pivots, firstRow) {
      for (let j = 0, column = a; j < n; j++, column += lda) {
        for (let k = 0; k < j; k++) eliminate(column, a + k * lda, data[column + k], k + 1, m);
        const row = j + iamax(m - j, column + j, 1);
        data[pivots + j] = firstRow + row;
        if (row !== j) swap(n, a + j, lda, a + row, lda);
        const pivot = data[column + j];
        if (pivot !== 0) for (let i = j + 1; i < m; i++) data[column + i] /= pivot;
      }
    },
    potf2(n, a, lda) {
      for (let j = 0, column = a; j < n; j++, column += lda) {
        for (let k = 0; k < j; k++) eliminate(column, a + k * lda, data[a + j + k * lda], j, n);
        if (!(data[column + j] > 0)) return j;
        const root = Math.sqrt(data[column + j]);
        data[column + j] = root;
        for (let i = j + 1; i < n; i++) data[column + i] /= root;
      }
      return -1;
    },
  };
}
