import { Random } from "@orthant/linalg-core";
import { multiply, withBackend } from "@orthant/linalg-core/kernels";
import { describe, expect, it } from "vitest";
import { CONFIGURATIONS } from "./support.js";

const LAYOUTS = [
  (_rows, cols) => [cols, 1],
  (rows) => [1, rows],
  (_rows, cols) => [cols + 3, 1],
  (rows) => [2, 2 * rows + 1],
  (_rows, cols) => [-cols, -1],
];

/** Small integers, whose products are exact in any order. */
function strided(random, dtype, rows, cols) {
  const [rowStride, colStride] = LAYOUTS[random.integer(LAYOUTS.length)](rows, cols);
  const length = rows * Math.abs(rowStride) + cols * Math.abs(colStride) + 2;
  const data = new (dtype === "float32" ? Float32Array : Float64Array)(length).map(() => random.integer(9) - 4);
  return { data, offset: colStride < 0 ? length - 1 : 1, rows, cols, rowStride, colStride };
}

const indexOf = (m, i, j) => m.offset + i * m.rowStride + j * m.colStride;

describe.each(CONFIGURATIONS)("multiply, %s %s", (backend, dtype) => {
  it("agrees with the definition for any strides, and touches nothing else", () => {
    const random = new Random(5);
    const shapes = [
      [0, 3, 2],
      [3, 2, 0],
      [1, 1, 1],
      [4, 4, 4],
      [17, 9, 33],
      [70, 50, 60],
      [1100, 3, 300],
      [3, 1100, 300],
      [4200, 1, 40],
      [1, 40, 4200],
      [1, 1, 70_000],
      [1030, 1030, 2],
    ];
    for (const [m, n, k] of shapes) {
      for (let trial = 0; trial < (m * n > 1e6 ? 2 : 6); trial++) {
        const [a, b, c] = [
          strided(random, dtype, m, k),
          strided(random, "float32", k, n),
          strided(random, dtype, m, n),
        ];
        const beta = trial % 2 ? -0.5 : 0;
        const expected = Float64Array.from(c.data);
        for (let i = 0; i < m; i++) {
          for (let j = 0; j < n; j++) {
            let sum = 0;
            for (let l = 0; l < k; l++) sum += a.data[indexOf(a, i, l)] * b.data[indexOf(b, l, j)];
            expected[indexOf(c, i, j)] = 2 * sum + beta * expected[indexOf(c, i, j)];
            if (beta === 0) c.data[indexOf(c, i, j)] = Number.NaN;
          }
        }
        withBackend(backend, () => multiply(2, a, b, beta, c));
        const error = expected.reduce((worst, value, i) => Math.max(worst, Math.abs(value - c.data[i])), 0);
        expect(error, `${[m, n, k]}`).toBe(0);
      }
    }
  });
});
