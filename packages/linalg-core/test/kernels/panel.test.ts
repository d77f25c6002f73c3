import { describe, expect, it } from "vitest";
import { CONFIGURATIONS, epsilonOf, inWorkspace } from "./support.js";

const ORDERS = [0, 1, 2, 3, 5, 8, 9, 16, 17, 33];

describe.each(CONFIGURATIONS)("panel kernels, %s %s", (backend, dtype) => {
  it("getf2 gives P A = L U with multipliers of at most 1", () => {
    inWorkspace(backend, dtype, 40_000, ({ workspace, data, matrix }) => {
      for (const n of ORDERS) {
        for (const m of [n, n + 1, n + 19]) {
          const [[a, lda], pivots] = [matrix(m, n), workspace.allocate(n)];
          const rows = Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => data[a + i + j * lda]));
          workspace.getf2(m, n, a, lda, pivots, 7);
          for (let j = 0; j < n; j++) [rows[j], rows[data[pivots + j] - 7]] = [rows[data[pivots + j] - 7], rows[j]];
          let [error, multiplier] = [0, 0];
          for (let i = 0; i < m; i++) {
            for (let j = 0; j < n; j++) {
              let sum = 0;
              for (let k = 0; k <= Math.min(i, j); k++)
                sum += (k === i ? 1 : data[a + i + k * lda]) * data[a + k + j * lda];
              error = Math.max(error, Math.abs(sum - rows[i][j]));
              if (i > j) multiplier = Math.max(multiplier, Math.abs(data[a + i + j * lda]));
            }
          }
          expect(error).toBeLessThanOrEqual(2 * n * epsilonOf(dtype));
          expect(multiplier).toBeLessThanOrEqual(1);
        }
      }
    });
  });

  it("potf2 recovers an integer factor exactly, or names the first pivot that is not positive", () => {
    inWorkspace(backend, dtype, 40_000, ({ workspace, data, matrix }) => {
      const factor = (i, j) => (i === j ? 2 : ((i + 2 * j) % 3) - 1);
      for (const n of ORDERS) {
        for (const failure of [-1, n - 1]) {
          const [a, lda] = matrix(n, n, () => false);
          const lower = [];
          for (let j = 0; j < n; j++) for (let i = j; i < n; i++) lower.push([i, j]);
          for (const [i, j] of lower) {
            data[a + i + j * lda] = i === failure && j === failure ? -4 : 0;
            for (let k = 0; k <= j; k++) data[a + i + j * lda] += factor(i, k) * factor(j, k);
          }
          expect(workspace.potf2(n, a, lda)).toBe(failure);
          if (failure < 0) expect(lower.filter(([i, j]) => data[a + i + j * lda] !== factor(i, j))).toEqual([]);
        }
      }
    });
  });
});
