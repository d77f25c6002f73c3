import { Matrix, Vector } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { describe, expect, it } from "vitest";
import { applyReflectors, applyReflectorsScratch, formQ, formQScratch } from "../../src/householder/apply.js";
import { factorQr, factorQrScratch } from "../../src/householder/factor.js";
import { makeReflector } from "../../src/householder/reflector.js";
import { qr } from "../../src/qr/index.js";
import { storeMatrix } from "../../src/shared/load.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  epsilonOf,
  orthogonalityRatio,
  randomMatrix,
  residualRatio,
} from "../support/index.js";

describe("makeReflector", () => {
  it.each([
    ["float64", [1, 2 ** 1020, 2 ** -1000, 2 ** -1074]],
    ["float32", [1, 2 ** 124, 2 ** -120, 2 ** -149]],
  ])("gives the same %s reflector at every scale, subnormal included", (dtype, scales) => {
    for (const scale of scales) {
      withWorkspace(dtype, 16, (ws) => {
        const x = ws.allocate(3);
        ws.data.set([12 * scale, 3 * scale, -4 * scale], x);
        const tau = makeReflector(ws, 3, x, x + 1, 1);
        const found = [ws.data[x] / scale / 13, ws.data[x + 1], ws.data[x + 2], tau];
        const errors = [-1, 3 / 25, -4 / 25, 25 / 13].map((exact, i) => Math.abs(found[i] - exact));
        expect(Math.max(...errors)).toBeLessThan(3 * epsilonOf(dtype));
      });
    }
  });
});

describe.each(CONFIGURATIONS)("reflector blocks in $dtype on $backend, $thresholds", ({ dtype, run }) => {
  it.each([
    [9, 4, 3],
    [23, 23, 11],
    [90, 53, 40],
  ])("of length %i and count %i act on %i vectors as Q does, within the stated scratch", (m, k, width) => {
    run(() => {
      const scratch = Math.max(
        factorQrScratch(m, k),
        formQScratch(m, m, k),
        applyReflectorsScratch("left", m, width, k),
        applyReflectorsScratch("right", width, m, k),
      );
      const size = m * k + k + m * m + m * width;
      withWorkspace(dtype, size + 16 + scratch, (ws) => {
        const v = ws.allocate(size);
        ws.data.fill(Number.NaN, v, v + size + scratch);
        const tau = v + m * k;
        const formed = tau + k;
        const c = formed + m * m;
        ws.load(randomMatrix(m, k), v, m);
        factorQr(ws, m, k, v, m, tau);
        formQ(ws, m, m, k, v, m, tau, formed, m);
        const q = storeMatrix(ws, m, m, formed, m);
        const ratios = { orthogonality: orthogonalityRatio(q) };

        for (const side of ["left", "right"]) {
          for (const transpose of [false, true]) {
            const [rows, cols] = side === "left" ? [m, width] : [width, m];
            const b = randomMatrix(rows, cols, 2);
            ws.load(b, c, rows);
            applyReflectors(ws, side, transpose, rows, cols, k, v, m, tau, c, rows);
            const factor = transpose ? q.transpose() : q;
            const factors = side === "left" ? [factor, b] : [b, factor];
            ratios[`${side} ${transpose}`] = residualRatio(storeMatrix(ws, rows, cols, c, rows), ...factors);
          }
        }
        formQ(ws, m, k, k, v, m, tau, v, m);
        ratios["in place"] = residualRatio(storeMatrix(ws, m, k, v, m), q.block(0, 0, m, k));
        assertRatios("reflectors", ratios);
      });
    });
  });
});

describe("OrthogonalFactor", () => {
  const { q } = qr(randomMatrix(12, 5));
  const formed = q.toMatrix();

  it("applies Q and its transpose to vectors and matrices of any stride", () => {
    const b = randomMatrix(3, 12, 2).transpose();
    expect(q.apply(b).approxEquals(formed.matmul(b))).toBe(true);
    expect(q.applyTranspose(b).approxEquals(formed.transpose().matmul(b))).toBe(true);
    expect(q.apply(b.column(1)).approxEquals(formed.matmul(b.column(1)))).toBe(true);
    expect(q.applyTranspose(q.apply(b.column(2))).approxEquals(b.column(2))).toBe(true);
  });

  it.each([0, 2, 5, 9, 12])("forms its first %i columns", (count) => {
    expect(q.leadingColumns(count).approxEquals(formed.block(0, 0, 12, count))).toBe(true);
  });

  it("keeps a vector near overflow finite", () => {
    const b = Vector.filled(12, 4e307);
    expect(q.apply(b).norm() / b.norm()).toBeCloseTo(1, 14);
  });

  it("answers in float32 only where both operands are", () => {
    const single = qr(converted(randomMatrix(4, 2), "float32")).q;
    expect(single.apply(Vector.ones(4, { dtype: "float32" })).dtype).toBe("float32");
    expect(single.apply(Vector.ones(4)).dtype).toBe("float64");
  });

  it("refuses what does not fit", () => {
    expect(() => q.apply(Vector.ones(5))).toThrow(/OrthogonalFactor.apply: .*12 rows, got 5/);
    expect(() => q.applyTranspose(Matrix.filled(12, 1, Number.NaN))).toThrow(/finite/);
    for (const count of [-1, 13, 1.5, undefined]) expect(() => q.leadingColumns(count)).toThrow(/from 0 to 12/);
  });

  it("prints its size", () => {
    expect(String(q)).toBe("OrthogonalFactor 12×12 float64, of 5 reflectors");
  });
});
