import { det, ldlt } from "@orthant/decomp";
import { Matrix, SingularMatrixError, Vector } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  entryOf,
  matrixOf,
  randomMatrix,
  randomSymmetric,
  residualRatio,
  solveRatio,
  spectrum,
  symmetricMatrices,
  withEigenvalues,
  withRandomSigns,
} from "../support/index.js";

const rebuildRatio = (a, { l, d, p }) => residualRatio(p.permuteColumns(p.permuteRows(a)), l, d, l.transpose());

describe.each(CONFIGURATIONS)("ldlt, $dtype, $backend, $thresholds", ({ dtype, run }) => {
  it("rebuilds every kind of symmetric matrix", () => {
    for (const n of [0, 1, 2, 3, 8, 21]) {
      for (const [name, a] of symmetricMatrices(n, dtype)) {
        assertRatios(`${name} ${n}`, {
          residual: rebuildRatio(
            a,
            run(() => ldlt(a)),
          ),
        });
      }
    }
  });

  it("solves across panel edges, also with a zero diagonal, from the lower triangle alone", () => {
    for (const n of [2, 47, 48, 49, 110]) {
      for (const diagonal of [1, 0]) {
        const random = randomSymmetric(n, n);
        const a = matrixOf(n, n, (i, j) => entryOf(random, i, j) * (i === j ? diagonal : 1), dtype);
        const b = converted(randomMatrix(n, 3), dtype);
        const factors = run(() => ldlt(matrixOf(n, n, (i, j) => (i < j ? 9 : entryOf(a, i, j)), dtype)));
        assertRatios(`order ${n}`, {
          residual: rebuildRatio(a, factors),
          solve: solveRatio(
            a,
            run(() => factors.solve(b)),
            b,
          ),
        });
      }
    }
  });
});

describe("ldlt", () => {
  it("gives the inertia and determinant of a prescribed spectrum", () => {
    for (let seed = 1; seed <= 20; seed++) {
      const values = withRandomSigns(spectrum("arithmetic", 12, 10), seed);
      const a = withEigenvalues(values, seed);
      const positive = values.filter((value) => value > 0).length;
      expect(ldlt(a).inertia()).toEqual({ positive, negative: 12 - positive, zero: 0 });
      expect(ldlt(a).det() / values.reduce((x, y) => x * y)).toBeCloseTo(1, 11);
      expect(ldlt(a).logDet().sign).toBe(Math.sign(det(a)));
    }
  });

  it("factors a singular matrix, and refuses to solve with it", () => {
    for (const a of [
      Matrix.ones(3, 3),
      Matrix.fromRows([
        [0.1, 0.3],
        [0.3, 0.9],
      ]),
    ]) {
      expect(ldlt(a).inertia()).toEqual({ positive: 1, negative: 0, zero: a.rows - 1 });
      expect(() => ldlt(a).solve(Vector.zeros(a.rows))).toThrow(SingularMatrixError);
    }
  });
});
