import { Matrix, NotPositiveDefiniteError, ShapeError, SingularMatrixError } from "@orthant/linalg-core";
import { ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
import { describe, expect, it } from "vitest";
import { eig, eigh, schur } from "../../src/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  diagonalMatrix,
  epsilonOf,
  expectDigits,
  formulaMatrix,
  generalMatrices,
  jordanBlock,
  orthogonalityRatio,
  randomMatrix,
  randomOrthogonal,
  randomSymmetric,
  residualRatio,
  solveRatio,
  spectrum,
  valuesRatio,
  withEigenvalues,
} from "../support/index.js";

const rows = (...lines) => Matrix.fromRows(lines);
const ascending = (values) => values.toArray().sort((x, y) => x - y);

/** The greatest ‖β A v − α M v‖ / ((β ‖A‖ + |α| ‖M‖) n ε) for λ = α / β. */
function pencilRatio(a, mass, { values, vectors }) {
  const [normA, normM] = [a.norm() || 1, mass.norm() || 1];
  const [av, mv] = [converted(a, "float64").div(normA), converted(mass, "float64").div(normM)].map((m) =>
    ComplexMatrix.from(vectors).premultiply(m),
  );
  const errors = ComplexVector.from(values)
    .toArray()
    .map(({ re, im }, j) => {
      if (!Number.isFinite(re)) return mv.column(j).norm();
      const value = { re: (re * normM) / normA, im: (im * normM) / normA };
      return av.column(j).sub(mv.column(j).scale(value)).norm() / (1 + Math.hypot(value.re, value.im));
    });
  return Math.max(...errors) / (a.rows * epsilonOf(a.dtype));
}

describe("eig with a mass", () => {
  it("agrees with SciPy 1.18's eigvals", () => {
    const { re, im } = eig(formulaMatrix(1), { mass: formulaMatrix(2), vectors: false }).values;
    expectDigits(ascending(re), [-0.62993741407863, -0.11776683750365, -0.11776683750365, 12.676938005748]);
    expectDigits(ascending(im), [-0.74215675392327, 0, 0, 0.74215675392327]);
  });

  it.each(CONFIGURATIONS.filter(({ thresholds }) => thresholds === "tuned"))(
    "solves hard pencils in $dtype on $backend",
    ({ dtype, run }) => {
      for (const n of [1, 2, 3, 10]) {
        const partners = [randomMatrix(n, n, 9), Matrix.identity(n)].map((a) => converted(a, dtype));
        for (const [index, [name, hard]] of generalMatrices(n, n, dtype).entries()) {
          const partner = partners[name.startsWith("scaled") ? 0 : index % 2];
          for (const [a, mass] of [
            [hard, partner],
            [partner, hard],
          ]) {
            const result = run(() => eig(a, { mass }));
            assertRatios(`${n} ${name}`, { pairs: pencilRatio(a, mass, result) });
            expect(ComplexMatrix.from(result.vectors).norm() ** 2).toBeCloseTo(n, 4);
            expect([result.values.im.toArray().reduce((x, y) => x + y), result.vectors.im.dtype]).toEqual([0, dtype]);
          }
        }
      }
    },
  );

  it("reports infinite eigenvalues, also those of a hidden chain", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const [p, q] = [randomOrthogonal(6, seed), randomOrthogonal(6, seed + 50)];
      const mass = diagonalMatrix([1, 1, 0, 0, 0, 0]);
      mass.block(2, 2, 3, 3).copyFrom(jordanBlock(3, 0));
      const [a, m] = [diagonalMatrix([2, -3, 1, 1, 1, 1]), mass].map((x) => p.matmul(x).matmul(q));
      const values = ascending(eig(a, { mass: m }).values.re);
      expectDigits(values.slice(0, 2), [-3, 2]);
      expect(values.slice(2)).toEqual([Infinity, Infinity, Infinity, Infinity]);
    }
    const long = eig(Matrix.identity(14), { mass: jordanBlock(14, 0).transpose() });
    expect(long.values.re.min()).toBe(Infinity);
  });

  it("keeps its digits whatever the units of equations and unknowns", () => {
    const [left, right] = [
      [1e-9, 1, 1e8, 1e3],
      [1e6, 1e-7, 1, 1e-2],
    ];
    const [a, mass] = [1, 2].map((s) => formulaMatrix(s).map((x, i, j) => x * left[i] * right[j]));
    expectDigits(
      ascending(eig(a, { mass }).values.re),
      [-0.62993741407863, -0.11776683750365, -0.11776683750365, 12.676938005748],
      1e-10,
    );
  });

  it("refuses a singular pencil, another shape and NaN, and takes an empty one", () => {
    const a = rows([1, 2], [2, 4]);
    expect(() => eig(a, { mass: a.scale(3) })).toThrow(SingularMatrixError);
    expect(() => eig(a, { mass: Matrix.identity(3) })).toThrow(ShapeError);
    expect(() => eig(a, { mass: a.scale(NaN) })).toThrow(/mass.*finite/);
    expect(() => eig(formulaMatrix(1), { mass: formulaMatrix(2), maxIterations: 0 })).toThrow(/converge/);
    expect(eig(Matrix.zeros(0, 0), { mass: Matrix.zeros(0, 0) }).values.re.length).toBe(0);
  });
});

describe("eigh with a mass or a range", () => {
  it("finds the modes of two masses, and agrees with SciPy 1.18's eigh", () => {
    expectDigits(
      eigh(rows([2, -1], [-1, 2]), { mass: diagonalMatrix([1, 4]) }).values,
      [0.348612181, 2.151387819],
      1e-9,
    );
    const [a, b] = [1, 2].map(formulaMatrix);
    const { values } = eigh(a.add(a.transpose()), { mass: b.matmul(b.transpose()).add(Matrix.identity(4)) });
    expectDigits(values, [-0.69464187365628, 0.014663990034228, 0.29249245889129, 0.58360549040896]);
  });

  it.each(CONFIGURATIONS)(
    "gives vectors orthonormal in the mass, in $dtype on $backend, $thresholds",
    ({ dtype, run }) => {
      for (const [n, scale] of [
        [1, 1],
        [5, 1e-30],
        [6, 1e30],
        [37, 1],
      ]) {
        const [a, mass] = [randomSymmetric(n), withEigenvalues(spectrum("geometric", n, 10))].map((x) =>
          converted(x, dtype, scale),
        );
        const { values, vectors } = run(() => eigh(a, { mass }));
        assertRatios(`order ${n}`, {
          pairs: solveRatio(a, vectors, mass.matmul(vectors).matmul(Matrix.fromDiagonal(values))),
          orthonormality: residualRatio(Matrix.identity(n, { dtype }), vectors.transpose(), mass, vectors),
        });
      }
    },
  );

  it.each(CONFIGURATIONS)(
    "gives a range by index or by value, in $dtype on $backend, $thresholds",
    ({ dtype, run }) => {
      const all = Array.from({ length: 36 }, (_, i) => i - 10);
      const a = converted(withEigenvalues(all), dtype);
      for (const [range, expected] of [
        [{ start: 2, end: 5 }, [-8, -7, -6]],
        [{ min: 23.5 }, [24, 25]],
        [{ min: -0.5, max: 9, end: 12 }, [0, 1]],
      ]) {
        const { values, vectors } = run(() => eigh(a, { range }));
        assertRatios(JSON.stringify(range), {
          values: valuesRatio(values.toArray(), expected, dtype, 36 * 25),
          pairs: solveRatio(a, vectors, vectors.matmul(Matrix.fromDiagonal(values))),
          orthogonality: orthogonalityRatio(vectors),
        });
      }
      expect(eigh(a, { range: { min: 99 } }).vectors.cols).toBe(0);
      expect(Object.keys(eigh(a, { range: { end: 1 }, vectors: false }))).toEqual(["values"]);
    },
  );

  it("refuses an indefinite mass, and a range that makes no sense", () => {
    const a = Matrix.identity(2);
    expect(() => eigh(a, { mass: diagonalMatrix([1, 0]) })).toThrow(NotPositiveDefiniteError);
    for (const range of [{ end: 3 }, { start: -1 }, { min: 2, max: 1 }, { min: NaN }, { count: 1 }, [0, 1], null]) {
      expect(() => eigh(a, { range })).toThrow(/^eigh: expected/);
    }
  });
});

it.each(CONFIGURATIONS)("schur puts chosen eigenvalues first, in $dtype on $backend, $thresholds", ({ dtype, run }) => {
  for (const [n, scale] of [
    [1, 1],
    [4, 1e20],
    [9, 1e-20],
    [24, 1],
  ]) {
    const a = converted(randomMatrix(n, n, n), dtype, scale);
    const { q, t, count } = run(() => schur(a, { first: (re) => re < 0.1 * scale }));
    assertRatios(`order ${n}`, {
      residual: residualRatio(a, q, t, q.transpose()),
      orthogonality: orthogonalityRatio(q),
    });
    expect(
      t
        .diagonal()
        .toArray()
        .map((re) => re < 0.1 * scale),
    ).toEqual(Array.from({ length: n }, (_, i) => i < count));
    expect(t.block(count, 0, n - count, count).norm()).toBe(0);
  }
  expect(schur(rows([5, 1, 1], [0, 0, 1], [0, -1, 0]), { first: (_, im) => im < 0 }).count).toBe(2);
});
