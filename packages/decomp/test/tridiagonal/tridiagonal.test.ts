import { InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { tridiagonal } from "../../src/tridiagonal/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  layoutsOf,
  matrixOf,
  maxDifference,
  orthogonalityRatio,
  randomSymmetric,
  residualRatio,
  symmetricMatrices,
  tridiagonalMatrix,
} from "../support/index.js";

function check(name, a, { q: factor, t, diagonal, offDiagonal }) {
  const q = factor.toMatrix();
  expect([q.dtype, t.dtype, offDiagonal.length]).toEqual([a.dtype, a.dtype, Math.max(a.rows - 1, 0)]);
  expect(maxDifference(t, tridiagonalMatrix(diagonal.toArray(), offDiagonal.toArray()))).toBe(0);
  assertRatios(name, { residual: residualRatio(a, q, t, q.transpose()), orthogonality: orthogonalityRatio(q) });
}

describe("tridiagonal", () => {
  it.each(CONFIGURATIONS)("reduces every kind in $dtype on $backend, $thresholds thresholds", ({ dtype, run }) => {
    const cases = [0, 1, 2, 3, 14].flatMap((n) => symmetricMatrices(n, dtype));
    cases.push(["large", converted(randomSymmetric(101), dtype)]);
    for (const [name, a] of cases)
      check(
        name,
        a,
        run(() => tridiagonal(a)),
      );
  });

  it("uses the lower triangle of any layout, and keeps the first axis", () => {
    const a = randomSymmetric(6);
    for (const [name, view] of layoutsOf(matrixOf(6, 6, (i, j) => (j > i ? 1e300 : a.get(i, j))))) {
      const result = tridiagonal(view);
      check(name, a, result);
      expect(result.q.toMatrix().toRows()[0]).toEqual([1, 0, 0, 0, 0, 0]);
    }
  });

  it("rejects bad input", () => {
    expect(() => tridiagonal(Matrix.zeros(2, 3))).toThrow(ShapeError);
    expect(() => tridiagonal(matrixOf(2, 2, () => Number.NaN))).toThrow(InvalidValueError);
    expect(() => tridiagonal([[1]])).toThrow(InvalidValueError);
  });
});
