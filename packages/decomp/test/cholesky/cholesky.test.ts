import { cholesky, det, inverse, tryCholesky } from "@orthant/decomp";
import { Matrix, NotPositiveDefiniteError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  epsilonOf,
  extremeScales,
  hilbert,
  layoutsOf,
  matrixOf,
  oneNorm,
  randomMatrix,
  residualRatio,
  solveRatio,
  spectrum,
  withEigenvalues,
} from "../support/index.js";

const definite = (n, condition) => withEigenvalues(spectrum("geometric", n, condition), n);

describe.each(CONFIGURATIONS)("cholesky, $dtype, $backend, $thresholds", ({ dtype, run }) => {
  it("rebuilds, solves and inverts at every size and scale", () => {
    for (const n of [0, 1, 2, 7, 8, 9, 17, 33, 65, 133]) {
      const cases = [converted(definite(n, 0.01 / epsilonOf(dtype)), dtype)];
      if (n < 60) cases.push(...extremeScales(dtype).map((scale) => converted(definite(n, 100), dtype, scale)));
      for (const a of cases) {
        const b = converted(randomMatrix(n, 2), dtype);
        run(() => {
          const factors = cholesky(a);
          const { l } = factors;
          expect(l.toRows().every((row, i) => row[i] > 0 && row.every((x, j) => j <= i || x === 0))).toBe(true);
          assertRatios(`order ${n}`, {
            residual: residualRatio(a, l, l.transpose()),
            solve: solveRatio(a, factors.solve(b), b),
            inverse: solveRatio(a, factors.inverse(), Matrix.identity(n)),
          });
        });
      }
    }
  });

  it("names the first block that is not positive definite", () => {
    for (const bad of [0, 5, 39]) {
      const a = matrixOf(40, 40, (i, j) => (i !== j ? 0.01 : i === bad ? -1 : 1), dtype);
      expect(() => run(() => cholesky(a))).toThrow(`leading ${bad + 1}×${bad + 1} block`);
    }
  });
});

describe("cholesky", () => {
  it("uses the lower triangle, in any layout", () => {
    const a = matrixOf(
      2,
      2,
      (i, j) =>
        [
          [4, 99],
          [2, 10],
        ][i][j],
    );
    for (const [, view] of layoutsOf(a))
      expect(cholesky(view).l.toRows()).toEqual([
        [2, 0],
        [1, 3],
      ]);
  });

  it("refuses a semidefinite or zero matrix", () => {
    for (const a of [Matrix.ones(3, 3), Matrix.zeros(1, 1)]) {
      expect(() => cholesky(a)).toThrow(NotPositiveDefiniteError);
      expect(tryCholesky(a)).toBeUndefined();
    }
    expect(() => tryCholesky(Matrix.ones(2, 3))).toThrow(/square/);
  });

  it("gives the determinant and the condition", () => {
    expect(cholesky(hilbert(4)).det() * 6_048_000).toBeCloseTo(1, 11);
    expect(cholesky(definite(30, 10)).logDet().logAbs).toBeCloseTo(Math.log(det(definite(30, 10))), 11);
    for (const a of [hilbert(7), definite(50, 1e6), converted(definite(5, 10), "float64", 1e-305)]) {
      const ratio = cholesky(a).conditionEstimate() / (oneNorm(a) * oneNorm(inverse(a)));
      expect(ratio).toBeGreaterThan(1 / 3);
      expect(ratio).toBeLessThan(1.0001);
    }
  });
});
