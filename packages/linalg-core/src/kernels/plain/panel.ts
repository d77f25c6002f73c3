import type { FloatArray } from "../../storage.js";
import type { Primitives } from "../primitives.js";

export function plainPanelKernels(
  data: FloatArray,
  { iamax, swap }: Pick<Primitives, "iamax" | "swap">,
): Pick<Primitives, "getf2" | "potf2"> {
  return {
    getf2(m, n, a, lda, pivots, firstRow) {
      for (let j = 0, column = a; j < n; j++, column += lda) {
        for (let k = 0, earlier = a; k < j; k++, earlier += lda) {
          const weight = data[column + k];
          for (let i = k + 1; i < m; i++) data[column + i] -= weight * data[earlier + i];
        }
        const row = j + iamax(m - j, column + j, 1);
        data[pivots + j] = firstRow + row;
        if (row !== j) swap(n, a + j, lda, a + row, lda);
        const pivot = data[column + j];
        if (pivot !== 0) for (let i = j + 1; i < m; i++) data[column + i] /= pivot;
      }
    },
    potf2(n, a, lda) {
      for (let j = 0, column = a; j < n; j++, column += lda) {
        let root = 0;
        for (let i = j; i < n; i++) {
          let rest = data[column + i];
          for (let earlier = a; earlier < column; earlier += lda) rest -= data[earlier + i] * data[earlier + j];
          if (i === j) root = Math.sqrt(rest);
          data[column + i] = i === j ? root : rest / root;
          if (!(data[column + j] > 0)) return j;
        }
      }
      return -1;
    },
  };
}
