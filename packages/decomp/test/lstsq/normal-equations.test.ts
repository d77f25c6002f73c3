import { InvalidValueError, Matrix, Vector } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { describe, expect, it } from "vitest";
import { lstsq } from "../../src/lstsq/index.js";
import { normalEquationsScratch, tryNormalEquations, trySolveNormal } from "../../src/lstsq/normal-equations.js";
import {
  CONFIGURATIONS,
  converted,
  graded,
  layoutsOf,
  matrixOf,
  randomMatrix,
  spectrum,
  withSingularValues,
} from "../support/index.js";
import { correctDigits, exactLeastSquares } from "./exact.js";

function isSolvedTheShortWay(a, b) {
  return withWorkspace("float64", normalEquationsScratch(a.rows, a.cols), (ws) => {
    const system = tryNormalEquations(ws, a, 1e-15);
    return system !== undefined && trySolveNormal(system, b, 0, new Float64Array(a.cols)) >= 0;
  });
}

const conditioned = (m, n, condition, seed = 1) => withSingularValues(m, n, spectrum("geometric", n, condition), seed);

describe.each(CONFIGURATIONS)("well-conditioned lstsq in $dtype on $backend, $thresholds", ({ dtype, run }) => {
  it.each([
    [2, 2],
    [4, 4],
    [6, 6],
    [7, 7],
    [10, 4],
    [11, 4],
    [40, 9],
  ])("agrees with exact arithmetic at %i×%i", (m, n) => {
    for (const condition of dtype === "float64" ? [1, 30, 1e3, 3e4, 3e5, 1e7] : [1, 30, 1e3]) {
      const a = converted(graded(conditioned(m, n, condition), 1, 1e6), dtype);
      const b = randomMatrix(m, 2, 3);
      const { x, rank, residualNorms } = run(() => lstsq(a, b));
      expect(rank).toBe(n);
      for (const col of [0, 1]) {
        expect(correctDigits(x.column(col).toArray(), exactLeastSquares(a, b.column(col)))).toBeGreaterThan(15.3);
        const residual = converted(a, "float64").matmul(x.column(col)).sub(b.column(col));
        expect(Math.abs(residualNorms.get(col) - residual.norm())).toBeLessThan(1e-14 * condition);
      }
    }
  });
});

describe("lstsq by the normal equations", () => {
  it("takes well-conditioned problems in range, and no others", () => {
    for (const [m, n] of [
      [4, 4],
      [30, 12],
    ]) {
      const [a, b] = [conditioned(m, n, 100), randomMatrix(m, 1)];
      expect([1, 1e-25, 1e25, 1e-35, 1e35].map((scale) => isSolvedTheShortWay(a.scale(scale), b))).toEqual([
        true,
        true,
        true,
        false,
        false,
      ]);
      expect([0, 1e-25, 1e-35, 1e35].map((scale) => isSolvedTheShortWay(a, b.scale(scale)))).toEqual([
        true,
        true,
        false,
        false,
      ]);
      for (const condition of [1e7, 1e12, 1e20])
        expect(isSolvedTheShortWay(conditioned(m, n, condition), b)).toBe(false);
    }
  });

  it("keeps the digits of an unknown that is far smaller than the others", () => {
    for (const condition of [2, 1e2, 1e4]) {
      for (let seed = 1; seed <= 10; seed++) {
        const a = conditioned(9, 4, condition, seed);
        const b = a.matmul(Vector.from([1, -0.7, 1e-12, 0.3]));
        expect(correctDigits(lstsq(a, b).x.toArray(), exactLeastSquares(a, b))).toBeGreaterThan(14.5);
      }
    }
  });

  it("gives the same digits at scales on both sides of its range", () => {
    const [a, b] = [conditioned(6, 3, 10), randomMatrix(6, 1).column(0)];
    const expected = exactLeastSquares(a, b);
    for (const first of [2 ** -500, 2 ** -95, 2 ** 95, 2 ** 500]) {
      for (const second of [2 ** -500, 2 ** -95, 2 ** 95, 2 ** 500]) {
        const { x } = lstsq(a.scale(first), b.scale(second));
        expect(correctDigits(x.scale(first / second).toArray(), expected)).toBeGreaterThan(15.3);
      }
    }
  });

  it("measures a residual that is far below the right-hand side", () => {
    const a = matrixOf(4, 2, (i, j) => i ** j);
    // (1, −1, −1, 1) is orthogonal to both columns.
    const b = Vector.from([1, -1, -1, 1].map((sign, i) => 3 + 5 * i + sign * 2 ** -45));
    expect(lstsq(a, b).residualNorm / 2 ** -44).toBeCloseTo(1, 12);
    expect(lstsq(conditioned(4, 4, 10), b).residualNorm).toBe(0);
  });

  it("starts again where a later right-hand side is out of range, and names one that is not finite", () => {
    const a = Matrix.fromDiagonal([2, 4]);
    expect(
      lstsq(
        a,
        Matrix.fromRows([
          [2, 2e200],
          [8, 0],
        ]),
      ).x.toRows(),
    ).toEqual([
      [1, 1e200],
      [2, 0],
    ]);
    for (const bad of [Number.NaN, Infinity]) {
      expect(() =>
        lstsq(
          a,
          Matrix.fromRows([
            [2, 1],
            [8, bad],
          ]),
        ),
      ).toThrow(/at \(1, 1\)/);
      expect(() =>
        lstsq(
          Matrix.fromRows([
            [2, 1],
            [bad, 8],
          ]),
          Vector.ones(2),
        ),
      ).toThrow(InvalidValueError);
    }
  });

  it.each([
    [5, 3],
    [60, 20],
    [128, 128],
    [129, 129],
    [258, 129],
  ])("solves %i×%i in any layout", (m, n) => {
    const a = matrixOf(m, n, (i, j) => (i === j ? 200 : ((i * i + 3 * j * j + i * j) % 7) - 3));
    const expected = Vector.from(Array.from({ length: n }, (_, j) => j + 1));
    for (const [name, view] of layoutsOf(a))
      expect(lstsq(view, a.matmul(expected)).x.toArray(), name).toEqual(expected.toArray());
  });
});
