import { describe, expect, it } from "vitest";
import { CONFIGURATIONS, epsilonOf, inWorkspace } from "./support.js";

const LENGTHS = [0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 67];
const INCREMENTS = [
  [1, 1],
  [1, 3],
  [2, 1],
  [-1, -2],
];

describe.each(CONFIGURATIONS)("vector kernels, %s %s", (backend, dtype) => {
  const updates = {
    axpy: [(w, n, ...xy) => w.axpy(n, -0.75, ...xy), (x, y) => [x, y - 0.75 * x]],
    scal: [(w, n, x, incx) => w.scal(n, -0.75, x, incx), (x, y) => [-0.75 * x, y]],
    copy: [(w, ...operands) => w.copy(...operands), (x) => [x, x]],
    swap: [(w, ...operands) => w.swap(...operands), (x, y) => [y, x]],
    rot: [(w, ...operands) => w.rot(...operands, 0.6, -0.8), (x, y) => [0.6 * x - 0.8 * y, 0.6 * y + 0.8 * x]],
  };

  it.each(Object.keys(updates))("%s", (name) => {
    const [kernel, pair] = updates[name];
    inWorkspace(backend, dtype, 1000, ({ workspace, vector, check }) => {
      for (const n of LENGTHS) {
        for (const [incx, incy] of INCREMENTS) {
          const [x, y] = [vector(n, incx), vector(n, incy)];
          check(
            `${n} ${incx} ${incy}`,
            3,
            () => kernel(workspace, n, x, incx, y, incy),
            (d) => {
              for (let i = 0, p = x, q = y; i < n; i++, p += incx, q += incy) [d[p], d[q]] = pair(d[p], d[q]);
            },
          );
        }
      }
    });
  });

  it("reduces: dot, asum, nrm2, iamax and maxAbs", () => {
    inWorkspace(backend, dtype, 20_000, ({ workspace, data, vector }) => {
      for (const n of LENGTHS) {
        for (const [incx, incy] of INCREMENTS) {
          const [x, y] = [vector(n, incx), vector(n, incy)];
          const xs = Array.from({ length: n }, (_, i) => data[x + i * incx]);
          const dot = xs.reduce((sum, value, i) => sum + value * data[y + i * incy], 0);
          const magnitudes = xs.map(Math.abs);
          const tolerance = n * epsilonOf(dtype);
          expect(Math.abs(workspace.dot(n, x, incx, y, incy) - dot)).toBeLessThanOrEqual(tolerance);
          expect(Math.abs(workspace.nrm2(n, x, incx) - Math.hypot(...xs))).toBeLessThanOrEqual(tolerance);
          expect(workspace.iamax(n, x, incx)).toBe(Math.max(0, magnitudes.indexOf(Math.max(...magnitudes))));
          if (incx !== 1) continue;
          expect(workspace.maxAbs(n, x)).toBe(Math.max(0, ...magnitudes));
          // In fixed point the reference sum adds no rounding of its own.
          const fixed = (value) => BigInt(Math.round(value * 2 ** 100));
          const error = magnitudes.reduce((rest, value) => rest - fixed(value), fixed(workspace.asum(n, x)));
          expect(Math.abs(Number(error)) / 2 ** 100).toBeLessThanOrEqual(tolerance);
        }
      }
    });
  });

  it("finds the greatest, the first of a tie, NaN and Infinity in every position", () => {
    inWorkspace(backend, dtype, 100, ({ workspace, data }) => {
      const x = workspace.allocate(37);
      for (let i = 0; i < 37; i++) {
        data.fill(1, x, x + 37)[x + 36] = 2;
        data[x + i] = -2;
        expect(workspace.iamax(37, x, 1)).toBe(i);
        for (const special of [Number.NaN, -Infinity]) {
          data[x + i] = special;
          expect(workspace.maxAbs(37, x)).toBe(Math.abs(special));
        }
      }
    });
  });

  it("takes norms near overflow and underflow", () => {
    inWorkspace(backend, dtype, 100, ({ workspace, data }) => {
      const x = workspace.allocate(16);
      for (const scale of dtype === "float32" ? [2 ** 120, 2 ** -70, 2 ** -149] : [2 ** 1000, 2 ** -530, 2 ** -1074]) {
        data.fill(3 * scale, x, x + 16);
        expect(workspace.nrm2(16, x, 1)).toBe(12 * scale);
      }
    });
  });

  it("chases a chain of reflectors along rows and columns, both ways", () => {
    inWorkspace(backend, dtype, 4000, ({ workspace, data, matrix, vector, check }) => {
      for (const n of [0, 1, 5, 6, 7, 12, 13, 29]) {
        for (const count of [0, 1, 5, 6, 11]) {
          for (const [alongRows, direction] of [
            [true, 1],
            [true, -1],
            [false, 1],
            [false, -1],
          ]) {
            const [a, ld] = alongRows ? matrix(n, count + 2) : matrix(count + 2, n);
            const [incx, step] = alongRows ? [1, direction * ld] : [ld, direction];
            const x = direction > 0 ? a : a - step * (count + 1);
            const r = vector(3 * count, 1);
            for (let p = r; p < r + 3 * count; p += 3) data[p + 2] = 2 / (1 + data[p] ** 2 + data[p + 1] ** 2);
            check(
              `${n} ${count} ${step}`,
              20,
              () => workspace.reflect3Chain(n, count, x, incx, step, r),
              (d) => {
                for (let line = 0; line < n; line++) {
                  for (let t = 0; t < count; t++) {
                    const v = [1, d[r + 3 * t], d[r + 3 * t + 1]];
                    const at = (i) => x + line * incx + (t + i) * step;
                    const weight = d[r + 3 * t + 2] * v.reduce((sum, vi, i) => sum + vi * d[at(i)], 0);
                    for (let i = 0; i < 3; i++) d[at(i)] -= weight * v[i];
                  }
                }
              },
            );
          }
        }
      }
    });
  });
});
