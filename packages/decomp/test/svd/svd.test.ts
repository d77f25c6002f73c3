import { ConvergenceError, InvalidValueError, LimitError, Matrix } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { svd } from "../../src/svd/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  DTYPES,
  diagonalMatrix,
  extremeScales,
  generalMatrices,
  hardBands,
  layoutsOf,
  matrixOf,
  maxDifference,
  randomMatrix,
  residualRatio,
  SPECTRA,
  spectrum,
  upperBidiagonalMatrix,
  valuesRatio,
  withSingularValues,
} from "../support/index.js";
import { svdRatios } from "./check.js";

const shapeOf = (matrix) => matrix && [matrix.rows, matrix.cols];

describe.each(CONFIGURATIONS)("svd in $dtype on $backend, $thresholds thresholds", ({ dtype, run }) => {
  it.each([
    [1, 1],
    [2, 2],
    [3, 3],
    [1, 6],
    [6, 1],
    [7, 5],
    [5, 7],
    [18, 18],
    [23, 17],
    [30, 9],
    [9, 30],
  ])("decomposes every kind of %i×%i matrix", (m, n) => {
    for (const [name, a] of generalMatrices(m, n, dtype)) {
      const thin = run(() => svd(a));
      const values = run(() => svd(a, { vectors: "none" })).s.toArray();
      assertRatios(name, { ...svdRatios(a, thin), values: valuesRatio(values, thin.s.toArray(), dtype) });
      if (m !== n)
        assertRatios(
          `${name}, full`,
          svdRatios(
            a,
            run(() => svd(a, { vectors: "full" })),
          ),
        );
    }
  });

  it("decomposes hard bidiagonal matrices", () => {
    for (const n of [6, 41]) {
      for (const [name, diagonal, offDiagonal] of hardBands(n, dtype)) {
        const a = converted(upperBidiagonalMatrix(diagonal, offDiagonal), dtype);
        const result = run(() => svd(a));
        const values = run(() => svd(a, { vectors: "none" })).s.toArray();
        assertRatios(name, { ...svdRatios(a, result), values: valuesRatio(values, result.s.toArray(), dtype) });
      }
    }
  });

  it("finds prescribed singular values", () => {
    for (const kind of SPECTRA) {
      const values = spectrum(kind, 40);
      const a = converted(withSingularValues(45, 40, values), dtype);
      assertRatios(kind, { values: valuesRatio(run(() => svd(a)).s.toArray(), values, dtype) });
    }
  });

  it("gives one side alone as it gives both", () => {
    for (const [m, n] of [
      [4, 3],
      [3, 4],
      [37, 37],
      [40, 36],
      [36, 40],
      [70, 35],
      [35, 70],
    ]) {
      const a = converted(randomMatrix(m, n), dtype);
      const [both, left, right] = ["thin", "left", "right"].map((vectors) => run(() => svd(a, { vectors })));
      expect([Object.keys(left), Object.keys(right)]).toEqual([
        ["u", "s"],
        ["s", "v"],
      ]);
      expect([maxDifference(left.u, both.u), maxDifference(right.v, both.v)]).toEqual([0, 0]);
      expect([both.u.dtype, both.s.dtype, both.v.dtype]).toEqual([dtype, dtype, dtype]);
    }
  });
});

describe.each(DTYPES)("svd in %s", (dtype) => {
  it.each([
    [150, 150],
    [131, 97],
    [90, 200],
  ])("decomposes %i×%i matrices, which the tuned thresholds block", (m, n) => {
    for (const kind of ["arithmetic", "clustered", "rankDeficient"]) {
      const a = converted(withSingularValues(m, n, spectrum(kind, Math.min(m, n))), dtype);
      assertRatios(kind, svdRatios(a, svd(a, { vectors: kind === "clustered" ? "full" : "thin" })));
    }
  });

  it("scales its values with the matrix", () => {
    const a = randomMatrix(6, 4);
    const values = svd(a).s.toArray();
    for (const scale of extremeScales(dtype)) {
      const scaled = svd(converted(a, dtype, scale)).s.toArray();
      assertRatios(`${scale}`, {
        values: valuesRatio(
          scaled,
          values.map((value) => value * scale),
          dtype,
        ),
      });
    }
  });

  it("keeps the vectors finite at both ends of the range", () => {
    for (const entry of dtype === "float32" ? [3.4e38, 2 ** -149] : [Number.MAX_VALUE, Number.MIN_VALUE]) {
      const { u, s, v } = svd(matrixOf(4, 4, () => entry, dtype));
      expect(s.get(0)).toBe(entry > 1 ? Infinity : 4 * entry);
      expect([...u.data, ...v.data, ...s.toArray().slice(1)].every(Number.isFinite)).toBe(true);
    }
  });
});

describe("svd", () => {
  it.each(["thin", "full", "left", "right", "none"])(
    "gives √15, 0, 0 for the 3×5 matrix of ones, with %s vectors",
    (vectors) => {
      const { s } = svd(Matrix.ones(3, 5), { vectors });
      expect(s.toArray()).toEqual([Math.sqrt(15), 0, 0].map((value) => expect.closeTo(value, 14)));
    },
  );

  it("gives 5, 0 and orthonormal vectors for [[1, 2], [2, 4]]", () => {
    const a = Matrix.fromRows([
      [1, 2],
      [2, 4],
    ]);
    const result = svd(a);
    expect(result.s.toArray()).toEqual([expect.closeTo(5, 14), expect.closeTo(0, 14)]);
    assertRatios("singular", svdRatios(a, result));
  });

  it("finds the tiny values of a bidiagonal matrix to high relative accuracy", () => {
    // The values multiply to the determinant, however small the last one is.
    const a = upperBidiagonalMatrix(new Array(60).fill(1e-4), new Array(60).fill(1));
    const determinant = svd(a, { vectors: "none" })
      .s.toArray()
      .reduce((x, y) => x * y);
    expect(determinant / 1e-240).toBeCloseTo(1, 12);
  });

  it.each([
    [0, 0],
    [0, 3],
    [3, 0],
  ])("gives empty or identity factors for a %i×%i matrix", (m, n) => {
    const a = Matrix.zeros(m, n);
    const thin = svd(a);
    expect([shapeOf(thin.u), thin.s.length, shapeOf(thin.v)]).toEqual([[m, 0], 0, [n, 0]]);
    const full = svd(a, { vectors: "full" });
    expect([full.u.toRows(), full.v.toRows()]).toEqual([Matrix.identity(m).toRows(), Matrix.identity(n).toRows()]);
  });

  it("gives the same for any layout, and leaves its argument alone", () => {
    for (const a of [randomMatrix(21, 14), randomMatrix(14, 21)]) {
      const expected = svd(a);
      for (const [name, view] of layoutsOf(a)) {
        const { u, v } = svd(view);
        const differences = [maxDifference(u, expected.u), maxDifference(v, expected.v), maxDifference(view, a)];
        expect(differences, name).toEqual([0, 0, 0]);
      }
    }
  });

  it("stays thin at 100,000×20, and refuses the full U at once", () => {
    const a = randomMatrix(100_000, 20);
    const { u, s, v } = svd(a);
    expect(shapeOf(u)).toEqual([100_000, 20]);
    const head = (matrix) => matrixOf(200, 20, (i, j) => matrix.get(500 * i, j));
    assertRatios("tall", { residual: residualRatio(head(a), head(u), diagonalMatrix(s.toArray()), v.transpose()) });
    expect(() => svd(a, { vectors: "full" })).toThrow(LimitError);
    expect(() => svd(a, { vectors: "full" })).toThrow(/^svd: .*100000×100000/);
  });

  it.each([Number.NaN, Infinity, -Infinity])("names the place of %d in a tall or a wide matrix", (bad) => {
    for (const [m, n] of [
      [50, 4],
      [4, 50],
    ]) {
      const a = matrixOf(m, n, (i, j) => (i === 1 && j === 3 ? bad : 1));
      expect(() => svd(a)).toThrow(InvalidValueError);
      expect(() => svd(a)).toThrow(`svd: expected finite elements, got ${bad} at (1, 3)`);
    }
  });

  it("stops at its iteration cap, and sooner under a loose tolerance", () => {
    const a = randomMatrix(20, 20);
    expect(() => svd(a, { maxIterations: 1 })).toThrow(ConvergenceError);
    expect(() => svd(randomMatrix(80, 80), { maxIterations: 1 })).toThrow(ConvergenceError);
    const nearlyDiagonal = upperBidiagonalMatrix([3, 2, 1], [1e-5, 1e-5]);
    expect(() => svd(nearlyDiagonal, { maxIterations: 0 })).toThrow(ConvergenceError);
    expect(svd(nearlyDiagonal, { maxIterations: 0, tolerance: 1e-4 }).s.toArray()).toEqual([3, 2, 1]);
  });

  it("keeps the vectors orthonormal under any tolerance", () => {
    const a = randomMatrix(70, 70);
    for (const tolerance of [0, 1e-6, 0.1, 1e300]) {
      const { residual, ...others } = svdRatios(a, svd(a, { tolerance }));
      assertRatios(`${tolerance}`, { ...others, residual: residual * Math.min(1, Number.EPSILON / tolerance) });
    }
  });

  it("rejects what is not a matrix or an option", () => {
    const a = Matrix.identity(2);
    for (const bad of [undefined, null, 3, [[1]], {}]) expect(() => svd(bad)).toThrow(InvalidValueError);
    for (const options of [
      { vectors: true },
      { vectors: "all" },
      { tolerance: -1 },
      { tolerance: Number.NaN },
      { maxIterations: 1.5 },
      "full",
    ]) {
      expect(() => svd(a, options)).toThrow(InvalidValueError);
    }
  });
});
