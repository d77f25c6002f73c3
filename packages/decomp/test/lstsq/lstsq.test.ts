import { InvalidValueError, Matrix, ShapeError, Vector } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { lstsq } from "../../src/lstsq/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  epsilonOf,
  generalMatrices,
  graded,
  kahan,
  layoutsOf,
  matrixOf,
  product,
  randomMatrix,
  residualRatio,
  solveRatio,
  spectrum,
  withSingularValues,
} from "../support/index.js";
import { correctDigits, exactLeastSquares } from "./exact.js";

describe.each(CONFIGURATIONS)("lstsq in $dtype on $backend, $thresholds", ({ dtype, thresholds, run }) => {
  const shapes =
    thresholds === "lowered"
      ? [
          [15, 15],
          [22, 9],
          [9, 22],
        ]
      : [
          [1, 1],
          [4, 1],
          [1, 4],
          [6, 6],
        ];

  it.each(shapes)("solves a consistent system of every family at %i×%i", (m, n) => {
    for (const [name, a] of generalMatrices(m, n, dtype)) {
      const b = converted(product(a, randomMatrix(n, 2, 3)), dtype);
      for (const scaleColumns of [true, false]) {
        const { x } = run(() => lstsq(a, b, { scaleColumns }));
        expect([x.rows, x.cols, x.dtype]).toEqual([n, 2, dtype]);
        assertRatios(`${name}, scaleColumns ${scaleColumns}`, { residual: solveRatio(a, x, b) });
      }
    }
  });

  it.each([
    [14, 14, 6],
    [20, 9, 4],
    [9, 20, 5],
    [9, 20, 9],
    [20, 9, 9],
  ])("gives the pseudoinverse's answer at %i×%i of rank %i", (m, n, rank) => {
    // With the same seed the singular vectors are the same, so reciprocal values give the pseudoinverse's transpose.
    const values = Array.from({ length: Math.min(m, n) }, (_, i) => (i < rank ? 1 + i / rank : 0));
    const a = converted(withSingularValues(m, n, values), dtype);
    const pseudoinverse = withSingularValues(
      m,
      n,
      values.map((value) => value && 1 / value),
    ).transpose();
    const b = converted(randomMatrix(m, 3, 4), dtype);
    const answer = run(() => lstsq(a, b));
    expect(answer.rank).toBe(rank);
    assertRatios("shortest", { x: residualRatio(answer.x, pseudoinverse, b) });
    const residual = product(a, answer.x).sub(converted(b, "float64"));
    const closeness = { absolute: 100 * epsilonOf(dtype) };
    const norms = Vector.from([...residual.eachColumn()].map((column) => column.norm()));
    expect(answer.residualNorms.approxEquals(norms, closeness)).toBe(true);
    expect(Math.abs(answer.residualNorm - residual.norm())).toBeLessThan(closeness.absolute);
  });
});

describe("lstsq", () => {
  it.each([1e3, 1e8, 1e11, 1e13])(
    "agrees with exact arithmetic at condition %d, whatever the residual",
    (condition) => {
      for (let seed = 1; seed <= 5; seed++) {
        const a = graded(withSingularValues(20, 7, spectrum("geometric", 7, condition), seed), 1, 1e9);
        const fit = a.matmul(graded(randomMatrix(7, 1, seed), 1e-9, 1).column(0));
        for (const noise of [0, 1e-8, 1]) {
          const b = fit.add(
            randomMatrix(20, 1, seed + 9)
              .column(0)
              .scale(noise),
          );
          expect(correctDigits(lstsq(a, b).x.toArray(), exactLeastSquares(a, b))).toBeGreaterThan(14.5);
        }
      }
    },
  );

  it("owes those digits to the refinement, which can be turned off", () => {
    const a = withSingularValues(20, 7, spectrum("geometric", 7, 1e8));
    const b = randomMatrix(20, 1).column(0);
    const digits = correctDigits(lstsq(a, b, { maxIterations: 0 }).x.toArray(), exactLeastSquares(a, b));
    expect(digits).toBeGreaterThan(5);
    expect(digits).toBeLessThan(12);
  });

  it("minimizes the norm in the caller's units, not in the scaled ones", () => {
    const { x, rank } = lstsq(
      Matrix.fromRows([
        [1, 1000],
        [2, 2000],
      ]),
      Vector.from([1, 2]),
    );
    expect(rank).toBe(1);
    expect(x.approxEquals(Vector.from([1 / 1000001, 1000 / 1000001]), { relative: 1e-14 })).toBe(true);
  });

  it.each([1e6, 1e12, 1e30, 1e200])(
    "shares a coefficient evenly between equal columns %d times longer than the rest",
    (scale) => {
      const random = randomMatrix(12, 2);
      const a = matrixOf(12, 4, (i, j) => [1, scale * (100 + random.get(i, 0)), random.get(i, 1)][j === 3 ? 1 : j]);
      const expected = Vector.from([3, 1 / scale, 5, 1 / scale]);
      const { x, rank } = lstsq(a, a.matmul(expected));
      expect(rank).toBe(3);
      expect(x.approxEquals(expected, { relative: 1e-10 })).toBe(true);
    },
  );

  it("finds the rank of Kahan's matrix, which no pivot shows", () => {
    const a = graded(kahan(100), 1, 1 - 1e-9);
    const { x, rank, residualNorm } = lstsq(a, a.matmul(Vector.ones(100)));
    expect(rank).toBe(99);
    expect(x.norm()).toBeLessThanOrEqual(10);
    expect(residualNorm).toBeLessThan(1e-12);
  });

  it("cuts singular values at the tolerance, and scales columns unless told not to", () => {
    const a = withSingularValues(9, 4, [1, 0.5, 1e-5, 1e-9]);
    const rankAt = (tolerance) => lstsq(a, Vector.ones(9), { tolerance, scaleColumns: false }).rank;
    expect([0, 0.9e-9, 1.1e-9, 1e-3, 0.6, 1].map(rankAt)).toEqual([4, 4, 3, 2, 1, 0]);
    const units = Matrix.fromDiagonal([1, 2 ** -80]);
    expect(lstsq(units, Vector.ones(2)).x.toArray()).toEqual([1, 2 ** 80]);
    expect(lstsq(units, Vector.ones(2), { scaleColumns: false }).x.toArray()).toEqual([1, 0]);
  });

  it("keeps columns and right-hand sides apart that lie at opposite ends of the range", () => {
    const a = Matrix.fromRows([
      [1e308, 1e-300],
      [1e308, 0],
      [1e308, 0],
      [1e308, 0],
    ]);
    const { x } = lstsq(
      a,
      Matrix.fromRows([
        [1e308, 1e-300],
        [1e308, 0],
        [1e308, 0],
        [1e308, 0],
      ]),
    );
    expect([x.get(0, 0), x.get(0, 1)]).toEqual([1, expect.closeTo(0, 300)]);
    expect(x.get(1, 1)).toBeCloseTo(1, 14);
  });

  it("gives zero for zero columns, zero matrices and zero right-hand sides", () => {
    expect(
      lstsq(
        Matrix.fromRows([
          [0, 2],
          [0, 0],
        ]),
        Vector.from([4, 3]),
      ),
    ).toMatchObject({ rank: 1, residualNorm: 3, x: Vector.from([0, 2]) });
    expect(lstsq(Matrix.zeros(2, 3), Vector.from([3, 4]))).toMatchObject({
      rank: 0,
      residualNorm: 5,
      x: Vector.zeros(3),
    });
    expect(lstsq(randomMatrix(3, 2), Vector.zeros(3))).toMatchObject({ rank: 2, residualNorm: 0, x: Vector.zeros(2) });
  });

  it("takes empty shapes", () => {
    expect(lstsq(Matrix.zeros(0, 2), Vector.zeros(0))).toMatchObject({ rank: 0, residualNorm: 0, x: Vector.zeros(2) });
    expect(lstsq(Matrix.zeros(2, 0), Vector.from([3, 4]))).toMatchObject({
      rank: 0,
      residualNorm: 5,
      x: { length: 0 },
    });
    expect(lstsq(randomMatrix(3, 2), Matrix.zeros(3, 0))).toMatchObject({ rank: 2, x: { rows: 2, cols: 0 } });
  });

  it("gives the same answer for every layout, and changes no operand", () => {
    const [a, b] = [randomMatrix(7, 4), randomMatrix(7, 2, 2)];
    layoutsOf(a).forEach(([, view], i) => {
      const right = layoutsOf(b)[i][1];
      expect(lstsq(view, right).x.equals(lstsq(a, b).x)).toBe(true);
      expect(lstsq(view, right.column(1)).x.approxEquals(lstsq(a, b).x.column(1))).toBe(true);
      expect(view.equals(a) && right.equals(b)).toBe(true);
    });
  });

  it("stays thin at 100,000×20, and at 20×100,000", () => {
    const a = Matrix.random(100_000, 20, { seed: 1 });
    const expected = Vector.random(20, { seed: 2 });
    expect(lstsq(a, a.matmul(expected)).x.approxEquals(expected, { absolute: 1e-14 })).toBe(true);
    expect(lstsq(a.transpose(), expected).residualNorm).toBeLessThan(1e-11);
  });

  it("refuses bad input", () => {
    const [a, b] = [Matrix.identity(2), Vector.ones(2)];
    expect(() => lstsq(a, Vector.ones(3))).toThrow(ShapeError);
    const calls = [
      [[[1]], b],
      [a],
      [a, [1, 1]],
      [a.scale(Number.NaN), b],
      [a, b.scale(Infinity)],
      [a, b, { tolerance: -1 }],
      [a, b, { maxIterations: 0.5 }],
      [a, b, { scaleColumns: "no" }],
    ];
    for (const call of calls) expect(() => lstsq(...call)).toThrow(InvalidValueError);
  });
});
