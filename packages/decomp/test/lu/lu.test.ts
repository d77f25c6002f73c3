import { fullPivotLu, inverse, lu } from "@orthant/decomp";
import { Matrix, Vector } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  generalMatrices,
  hilbert,
  layoutsOf,
  matrixOf,
  oneNorm,
  randomMatrix,
  residualRatio,
  solveRatio,
  spectrum,
  withSingularValues,
} from "../support/index.js";

const SHAPES = [
  [0, 0],
  [0, 3],
  [3, 0],
  [1, 1],
  [1, 6],
  [6, 1],
  [2, 2],
  [5, 5],
  [17, 17],
  [23, 9],
  [9, 23],
];

function checkTriangles({ l, u }, label) {
  const isUnitLower = l.toRows().every((row, i) => row.every((x, j) => (j < i ? Math.abs(x) <= 1 : x === +(i === j))));
  const isUpper = u.toRows().every((row, i) => row.every((x, j) => j >= i || x === 0));
  expect(isUnitLower && isUpper, label).toBe(true);
}

describe.each(CONFIGURATIONS)("LU, $dtype, $backend, $thresholds", ({ dtype, run }) => {
  it("rebuilds every kind of matrix, with partial and full pivoting", () => {
    for (const [m, n] of SHAPES) {
      for (const [name, a] of generalMatrices(m, n, dtype)) {
        const [partial, full] = run(() => [lu(a), fullPivotLu(a)]);
        checkTriangles(partial, name);
        checkTriangles(full, name);
        assertRatios(`${name} ${m}×${n}`, {
          partial: residualRatio(partial.p.permuteRows(a), partial.l, partial.u),
          full: residualRatio(full.q.permuteColumns(full.p.permuteRows(a)), full.l, full.u),
        });
      }
    }
  });

  it("solves and inverts across the edges of panels and blocks", () => {
    for (const n of [1, 15, 16, 17, 33, 64, 65, 131]) {
      const a = converted(randomMatrix(n, n, n), dtype);
      const b = converted(randomMatrix(n, 3, n + 1), dtype);
      for (const factor of [lu, fullPivotLu]) {
        run(() => {
          const factors = factor(a);
          assertRatios(`${factor.name} ${n}`, {
            solve: solveRatio(a, factors.solve(b), b),
            vector: solveRatio(a, factors.solve(b.column(1)).asColumn(), b.column(1).asColumn()),
            inverse: solveRatio(a, factors.inverse(), Matrix.identity(n)),
          });
        });
      }
    }
  });

  it("gives the same factors for any layout, and leaves the input alone", () => {
    const a = converted(randomMatrix(21, 18), dtype);
    for (const [name, view] of layoutsOf(a)) {
      expect(
        run(() => lu(view).u.equals(lu(a).u)),
        name,
      ).toBe(true);
      expect(view.equals(a)).toBe(true);
    }
  });
});

describe("lu", () => {
  it("estimates the condition from below, within a factor of 3", () => {
    const graded = [10, 1e5, 1e10].map((condition) => withSingularValues(40, 40, spectrum("geometric", 40, condition)));
    for (const a of [...graded, hilbert(8), randomMatrix(90, 90), converted(randomMatrix(9, 9), "float64", 1e-305)]) {
      const ratio = lu(a).conditionEstimate() / (oneNorm(a) * oneNorm(inverse(a)));
      expect(ratio).toBeGreaterThan(1 / 3);
      expect(ratio).toBeLessThan(1.0001);
    }
    expect(
      lu(
        Matrix.fromRows([
          [1, 2],
          [3, 4],
        ]),
      ).conditionEstimate(),
    ).toBeCloseTo(21, 12);
    expect(lu(Matrix.ones(3, 3)).conditionEstimate()).toBe(Infinity);
  });

  it("factors a rectangle, but answers nothing that needs a square", () => {
    const factors = lu(randomMatrix(3, 2));
    expect(factors.isInvertible()).toBe(false);
    for (const ask of [() => factors.det(), () => factors.inverse(), () => factors.solve(Vector.zeros(3))]) {
      expect(ask).toThrow(/expected a square matrix, got 3×2/);
    }
    expect(String(factors)).toBe("Lu of a 3×2 float64 matrix");
  });

  it("is not changed by edits to the input or the factors", () => {
    const a = Matrix.fromRows([
      [1, 2],
      [4, 4],
    ]);
    const factors = lu(a);
    for (const matrix of [a, factors.l, factors.u]) matrix.fill(0);
    expect(factors.solve(Vector.from([5, 12])).toArray()).toEqual([1, 2]);
  });
});

describe("fullPivotLu", () => {
  it("reveals the rank", () => {
    expect(fullPivotLu(withSingularValues(9, 7, [1, 1, 1e-3, 1e-6, 0, 0, 0])).rank()).toBe(4);
    expect(fullPivotLu(withSingularValues(9, 7, [1, 1, 1e-3, 1e-6, 0, 0, 0])).rank({ tolerance: 1e-5 })).toBe(3);
    expect(fullPivotLu(Matrix.zeros(2, 3)).rank()).toBe(0);
    expect(() => fullPivotLu(Matrix.ones(2, 2)).rank({ tolerance: -1 })).toThrow(/tolerance/);
  });

  it("stays accurate where partial pivoting doubles the last column at every step", () => {
    const a = matrixOf(70, 70, (i, j) => (i === j || j === 69 ? 1 : i > j ? -1 : 0));
    const b = randomMatrix(70, 1);
    assertRatios("growth", { solve: solveRatio(a, fullPivotLu(a).solve(b), b) });
    expect(fullPivotLu(a).det()).toBe(2 ** 69);
  });

  it("counts both permutations in the determinant's sign", () => {
    for (let seed = 0; seed < 20; seed++) {
      const a = randomMatrix(5, 5, seed);
      expect(fullPivotLu(a).det() / lu(a).det()).toBeCloseTo(1, 10);
    }
  });
});
