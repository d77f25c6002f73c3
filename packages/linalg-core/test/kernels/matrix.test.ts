import { describe, expect, it } from "vitest";
import { CONFIGURATIONS, inWorkspace } from "./support.js";

const EDGES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 33];
const FLAGS = [
  [false, false],
  [false, true],
  [true, false],
  [true, true],
];
const lowerPart = (i, j) => i >= j;

function referenceProduct(d, isTouched, transposeA, transposeB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) {
      if (!isTouched(i, j)) continue;
      let sum = 0;
      for (let l = 0; l < k; l++) {
        sum += d[transposeA ? a + l + i * lda : a + i + l * lda] * d[transposeB ? b + j + l * ldb : b + l + j * ldb];
      }
      d[c + i + j * ldc] = alpha * sum + (beta === 0 ? 0 : beta * d[c + i + j * ldc]);
    }
  }
}

describe.each(CONFIGURATIONS)("matrix kernels, %s %s", (backend, dtype) => {
  it.each(["gemm", "gemmLower"])("%s, across the edges of tiles and blocks", (name) => {
    const isLower = name === "gemmLower";
    const blocks = isLower
      ? [
          [200, 200, 9],
          [390, 390, 3],
          [1030, 1030, 1],
          [18, 18, 530],
        ]
      : [
          [390, 11, 37],
          [9, 1030, 5],
          [9, 2070, 2],
          [131, 18, 259],
          [1600, 17, 2],
          [19, 10, 530],
          [2100, 1, 5],
          [1, 5, 2100],
        ];
    inWorkspace(backend, dtype, 1_100_000, ({ workspace, matrix, check, random }) => {
      const edge = () => EDGES[random.integer(EDGES.length)];
      const tiles = EDGES.flatMap((m) => [0, 1, 2, 3].map(() => [m, isLower ? m : edge(), edge()]));
      for (const [m, n, k] of [...tiles, ...blocks]) {
        for (const [transposeA, transposeB] of FLAGS) {
          const [alpha, beta] = [
            [0.75, 0],
            [0.75, 1],
            [-1, 1],
            [-1, -0.5],
          ][random.integer(4)];
          const a = transposeA ? matrix(k, m) : matrix(m, k);
          const b = transposeB ? matrix(n, k) : matrix(k, n);
          const operands = [k, alpha, ...a, ...b, beta, ...matrix(m, n, (i, j) => beta !== 0 || (isLower && i < j))];
          check(
            `${[transposeA, transposeB, m, n, k, beta]}`,
            k + 2,
            () => workspace[name](transposeA, transposeB, ...(isLower ? [n] : [m, n]), ...operands),
            (d) => referenceProduct(d, isLower ? lowerPart : () => true, transposeA, transposeB, m, n, ...operands),
          );
        }
      }
    });
  });

  it("gemv, with strided vectors", () => {
    inWorkspace(backend, dtype, 40_000, ({ workspace, matrix, vector, check }) => {
      for (const m of [...EDGES, 2100]) {
        for (const [n, incx, incy, beta] of [
          [0, 1, 1, 0],
          [3, 1, 1, 1],
          [4, 2, -1, 0],
          [9, -1, 3, 0.5],
          [9, 1, 1, 0],
        ]) {
          for (const transpose of [false, true]) {
            const [rows, inner] = transpose ? [n, m] : [m, n];
            const [a, lda] = matrix(m, n);
            const [x, y] = [vector(inner, incx), vector(rows, incy)];
            check(
              `${[transpose, m, n]}`,
              inner + 2,
              () => workspace.gemv(transpose, m, n, -0.75, a, lda, x, incx, beta, y, incy),
              (d) =>
                referenceProduct(
                  d,
                  () => true,
                  false,
                  !transpose,
                  1,
                  rows,
                  inner,
                  -0.75,
                  x,
                  incx,
                  a,
                  lda,
                  beta,
                  y,
                  incy,
                ),
            );
          }
        }
      }
    });
  });

  it("symv, syr2 and ger", () => {
    inWorkspace(backend, dtype, 4000, ({ workspace, data, matrix, vector, check }) => {
      for (const n of EDGES) {
        let [[a, lda], x, y] = [matrix(n, n, lowerPart), vector(n, 1), vector(n, 1)];
        data.fill(Number.NaN, y, y + n);
        check(
          `symv ${n}`,
          n + 2,
          () => workspace.symv(n, 0.75, a, lda, x, y),
          (d) => {
            for (let i = 0; i < n; i++) {
              d[y + i] = 0;
              for (let j = 0; j < n; j++) d[y + i] += 0.75 * d[a + Math.max(i, j) + Math.min(i, j) * lda] * d[x + j];
            }
          },
        );
        [[a, lda], x, y] = [matrix(n, n), vector(n, 1), vector(n, 1)];
        check(
          `syr2 ${n}`,
          4,
          () => workspace.syr2(n, 0.75, x, y, a, lda),
          (d) => {
            referenceProduct(d, lowerPart, false, true, n, n, 1, 0.75, x, n, y, n, 1, a, lda);
            referenceProduct(d, lowerPart, false, true, n, n, 1, 0.75, y, n, x, n, 1, a, lda);
          },
        );
        [[a, lda], x, y] = [matrix(n, 5), vector(n, 1), vector(5, 2)];
        check(
          `ger ${n}`,
          3,
          () => workspace.ger(n, 5, 0.75, x, y, 2, a, lda),
          (d) => referenceProduct(d, () => true, false, false, n, 5, 1, 0.75, x, n, y, 2, 1, a, lda),
        );
      }
    });
  });

  it("larf, which does not read the first element of v", () => {
    inWorkspace(backend, dtype, 4000, ({ workspace, data, matrix, vector, check }) => {
      for (const m of EDGES) {
        for (const n of [0, 1, 2, 3, 4, 5, 11]) {
          const [[c, ldc], v] = [matrix(m, n), vector(m, 1)];
          const whole = [1, ...data.subarray(v + 1, v + m)].slice(0, m);
          data[v] = Number.NaN;
          check(
            `${[m, n]}`,
            m + 2,
            () => workspace.larf(m, n, v, 0.75, c, ldc),
            (d) => {
              for (let column = c; column < c + n * ldc; column += ldc) {
                const weight = 0.75 * whole.reduce((sum, element, i) => sum + element * d[column + i], 0);
                for (let i = 0; i < m; i++) d[column + i] -= weight * whole[i];
              }
            },
          );
        }
      }
    });
  });

  it("oneNorm, wherever the heaviest column or a NaN lies", () => {
    inWorkspace(backend, dtype, 4000, ({ workspace, data, matrix }) => {
      expect(workspace.oneNorm(0, 3, ...matrix(0, 3))).toBe(0);
      expect(workspace.oneNorm(3, 0, ...matrix(3, 0))).toBe(0);
      for (const m of EDGES.slice(1)) {
        for (const j of [0, 1, 2]) {
          const [a, lda] = matrix(m, 3);
          data.fill(-2, a + j * lda, a + j * lda + m);
          expect(workspace.oneNorm(m, 3, a, lda)).toBe(2 * m);
          data[a + j * lda + m - 1] = Number.NaN;
          expect(workspace.oneNorm(m, 3, a, lda)).toBeNaN();
        }
      }
    });
  });

  it("trsm, in all sixteen variants, undoes a product", () => {
    inWorkspace(backend, dtype, 60_000, ({ workspace, data, matrix, check }) => {
      for (const [order, count] of [
        [0, 3],
        [3, 0],
        [1, 1],
        [2, 9],
        [7, 1],
        [9, 17],
        [64, 2],
        [65, 19],
        [150, 1],
        [150, 5],
      ]) {
        for (const [onLeft, isLower] of FLAGS) {
          for (const [transpose, unit] of FLAGS) {
            const [m, n] = onLeft ? [order, count] : [count, order];
            const isStrict = (i, j) => (isLower ? i > j : i < j);
            const [[a, lda], [b, ldb]] = [matrix(order, order, isStrict), matrix(m, n)];
            const full = (i, j) => (i === j ? (unit ? 1 : 2 + (i % 3)) : isStrict(i, j) ? data[a + i + j * lda] : 0);
            for (let j = 0; j < order; j++) {
              for (let i = 0; i < order; i++) data[a + i + j * lda] /= order;
              if (!unit) data[a + j + j * lda] = full(j, j);
            }
            const x = data.slice(b, b + ldb * n);
            const op = (i, j) => (transpose ? full(j, i) : full(i, j));
            for (let j = 0; j < n; j++) {
              for (let i = 0; i < m; i++) {
                let sum = 0;
                for (let l = 0; l < order; l++) sum += onLeft ? op(i, l) * x[l + j * ldb] : x[i + l * ldb] * op(l, j);
                data[b + i + j * ldb] = sum;
              }
            }
            const variant = [onLeft ? "left" : "right", isLower ? "lower" : "upper", transpose, unit, m, n];
            check(
              `${variant}`,
              16,
              () => workspace.trsm(...variant, a, lda, b, ldb),
              (d) => d.set(x, b),
            );
          }
        }
      }
    });
  });

  it("copyMatrix and swapRows", () => {
    inWorkspace(backend, dtype, 8000, ({ workspace, data, matrix, check, random }) => {
      for (const m of EDGES) {
        for (const n of [0, 1, 4, 7, 35]) {
          for (const transpose of [false, true]) {
            const [[a, lda], [b, ldb]] = [transpose ? matrix(n, m) : matrix(m, n), matrix(m, n)];
            check(
              `${[m, n]}`,
              0,
              () => workspace.copyMatrix(transpose, m, n, a, lda, b, ldb),
              (d) => {
                for (let j = 0; j < n; j++) {
                  for (let i = 0; i < m; i++) d[b + i + j * ldb] = d[transpose ? a + j + i * lda : a + i + j * lda];
                }
              },
            );
          }
          const [[a, lda], pivots] = [matrix(m, n), workspace.allocate(m)];
          for (let i = 0; i < m; i++) data[pivots + i] = random.integer(m);
          check(
            `swapRows ${[m, n]}`,
            0,
            () => workspace.swapRows(n, a, lda, pivots, 1, m),
            (d) => {
              for (let i = 1; i < m; i++) {
                for (let p = a; p < a + n * lda; p += lda)
                  [d[p + i], d[p + d[pivots + i]]] = [d[p + d[pivots + i]], d[p + i]];
              }
            },
          );
        }
      }
    });
  });
});
