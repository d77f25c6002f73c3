import { ConvergenceError, InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { schur } from "../../src/schur/index.js";
import { withLoweredThresholds } from "../../src/shared/thresholds.js";
import { CONFIGURATIONS, converted, layoutsOf, maxDifference, product, randomMatrix } from "../support/index.js";
import { checkSchur } from "./check.js";
import { awkwardMatrices, squareMatrices } from "./matrices.js";

describe.each(CONFIGURATIONS)("schur in $dtype on $backend, $thresholds", ({ dtype, thresholds, run }) => {
  it.each(thresholds === "lowered" ? [9, 24] : [1, 2, 3, 4, 12])("factors every family of order %i", (n) => {
    for (const [name, a] of squareMatrices(n, dtype))
      checkSchur(
        name,
        a,
        run(() => schur(a)),
      );
  });
});

describe("schur", () => {
  it.each(["float64", "float32"])("factors a %s matrix large enough for many shifts", (dtype) => {
    const a = converted(randomMatrix(210, 210), dtype);
    checkSchur("random", a, schur(a));
  });

  it("standardizes every 2×2 matrix of awkward elements", () => {
    const elements = [0, 1, -1, 1 + 2 ** -52, 1e-9, -1e-17, 1e-170, -1e-300];
    for (let code = 0; code < 8 ** 4; code++) {
      const a = Matrix.fromFunction(2, 2, (i, j) => elements[(code >> (6 * i + 3 * j)) & 7]);
      checkSchur(String(a.toArray()), a, schur(a));
    }
  });

  it.each(["float64", "float32"])("factors small %s matrices of awkward elements", (dtype) => {
    for (const [name, a] of awkwardMatrices(1500, dtype)) checkSchur(name, a, schur(a));
  });

  it("only permutes a matrix that is triangular in some order", () => {
    const a = Matrix.fromRows([
      [0.1, 0, 0.7],
      [0.4, 0.2, 0.9],
      [0, 0, 0.3],
    ]);
    const { q, t } = schur(a, { maxIterations: 0 });
    expect(t.diagonal().toArray()).toEqual([0.2, 0.1, 0.3]);
    expect(maxDifference(product(q, t, q.transpose()), a)).toBe(0);
  });

  it("leaves an upper triangular matrix as it is", () => {
    const a = Matrix.fromRows([
      [3, 0, 1],
      [0, 1, 0],
      [0, 0, 2],
    ]);
    expect(schur(a)).toEqual({ q: Matrix.identity(3), t: a });
  });

  it("takes an empty matrix and any layout", () => {
    expect(schur(Matrix.zeros(0, 0)).t.rows).toBe(0);
    const a = randomMatrix(5, 5);
    for (const [, view] of layoutsOf(a)) {
      expect(schur(view).t.equals(schur(a).t)).toBe(true);
      expect(view.equals(a)).toBe(true);
    }
  });

  it("stops at the iteration cap", () => {
    const a = randomMatrix(20, 20);
    expect(() => schur(a, { maxIterations: 1 })).toThrow(ConvergenceError);
    expect(() => withLoweredThresholds(() => schur(a, { maxIterations: 1 }))).toThrow(/schur: .*within 1 QR sweep/);
  });

  it("trades accuracy for a looser tolerance", () => {
    const a = randomMatrix(20, 20);
    const { q, t } = schur(a, { tolerance: 1e-5 });
    const error = maxDifference(product(q, t, q.transpose()), a);
    expect(error).toBeGreaterThan(1e-12);
    expect(error).toBeLessThan(1e-4);
    expect(schur(a, { tolerance: 0 }).t.equals(schur(a).t)).toBe(true);
  });

  it("refuses bad input", () => {
    expect(() => schur(Matrix.zeros(3, 2))).toThrow(ShapeError);
    const a = Matrix.identity(2);
    const calls = [
      [],
      [a.scale(Number.NaN)],
      [Matrix.filled(1, 1, Infinity)],
      [a, { tolerance: Number.NaN }],
      [a, { maxIterations: -1 }],
    ];
    for (const call of calls) expect(() => schur(...call)).toThrow(InvalidValueError);
  });
});
