import { InvalidValueError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { bidiagonal } from "../../src/bidiagonal/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  generalMatrices,
  layoutsOf,
  matrixOf,
  maxDifference,
  orthogonalityRatio,
  randomMatrix,
  residualRatio,
  upperBidiagonalMatrix,
} from "../support/index.js";

function check(name, a, { b, diagonal, offDiagonal, ...factors }) {
  const [u, v] = [factors.u.leadingColumns(b.rows), factors.v.leadingColumns(b.rows)];
  const upper = upperBidiagonalMatrix(diagonal.toArray(), offDiagonal.toArray());
  expect([u.dtype, b.dtype, b.rows]).toEqual([a.dtype, a.dtype, Math.min(a.rows, a.cols)]);
  expect(maxDifference(b, a.rows < a.cols ? upper.transpose() : upper)).toBe(0);
  assertRatios(name, {
    residual: residualRatio(a, u, b, v.transpose()),
    U: orthogonalityRatio(factors.u.toMatrix()),
    V: orthogonalityRatio(factors.v.toMatrix()),
  });
}

describe("bidiagonal", () => {
  it.each(CONFIGURATIONS)("reduces every kind in $dtype on $backend, $thresholds thresholds", ({ dtype, run }) => {
    const shapes = [
      [0, 0],
      [0, 2],
      [2, 0],
      [1, 1],
      [1, 4],
      [4, 1],
      [12, 12],
      [19, 8],
      [8, 19],
    ];
    const cases = shapes.flatMap(([m, n]) => generalMatrices(m, n, dtype));
    cases.push(["large", converted(randomMatrix(113, 101), dtype)]);
    for (const [name, a] of cases)
      check(
        name,
        a,
        run(() => bidiagonal(a)),
      );
  });

  it.each([
    ["float64", 1e-98, 1e-225],
    ["float32", 1e-7, 1e-37],
  ])("reduces a %s matrix whose first row underflows when multiplied by the rest", (dtype, size, rowSize) => {
    const random = randomMatrix(40, 40);
    const a = matrixOf(40, 40, (i, j) => random.get(i, j) * (j === 0 && i > 0 ? 0 : i === 0 ? rowSize : size), dtype);
    check("tiny row", a, bidiagonal(a));
  });

  it("accepts any layout", () => {
    const a = randomMatrix(5, 7);
    for (const [name, view] of layoutsOf(a)) check(name, a, bidiagonal(view));
  });

  it("rejects bad input", () => {
    expect(() => bidiagonal(matrixOf(2, 3, () => Infinity))).toThrow(InvalidValueError);
    expect(() => bidiagonal([[1]])).toThrow(InvalidValueError);
  });
});
