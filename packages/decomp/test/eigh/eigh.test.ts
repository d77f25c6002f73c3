import { ConvergenceError, InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { eigh } from "../../src/eigh/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  DTYPES,
  extremeScales,
  gluedWilkinson,
  graded,
  hardBands,
  layoutsOf,
  matrixOf,
  maxDifference,
  randomSymmetric,
  SPECTRA,
  spectrum,
  symmetricMatrices,
  tridiagonalMatrix,
  valuesRatio,
  wilkinson,
  withEigenvalues,
  withRandomSigns,
} from "../support/index.js";
import { eighRatios } from "./check.js";

describe.each(CONFIGURATIONS)("eigh in $dtype on $backend, $thresholds thresholds", ({ dtype, run }) => {
  function check(name, a) {
    const result = run(() => eigh(a));
    const alone = run(() => eigh(a, { vectors: false })).values.toArray();
    assertRatios(name, { ...eighRatios(a, result), values: valuesRatio(alone, result.values.toArray(), dtype) });
  }

  it.each([1, 2, 3, 4, 7, 16, 43])("decomposes every kind of matrix of order %i", (n) => {
    for (const [name, a] of symmetricMatrices(n, dtype)) check(name, a);
  });

  it("decomposes hard tridiagonal matrices", () => {
    for (const n of [6, 41]) {
      for (const [name, diagonal, offDiagonal] of hardBands(n, dtype)) {
        check(name, converted(tridiagonalMatrix(diagonal, offDiagonal), dtype));
      }
    }
  });

  it("keeps its digits where a root of the secular equation lies very near a pole", () => {
    for (const seed of [825, 1097]) {
      for (const n of [12, 14]) {
        const [name, diagonal, offDiagonal] = hardBands(n, dtype, seed).find(
          ([kind]) => kind === "magnitudes at random",
        );
        const a = converted(tridiagonalMatrix(diagonal, offDiagonal), dtype);
        expect(run(() => eighRatios(a, eigh(a))).residual, name).toBeLessThan(5);
      }
    }
  });

  it("finds prescribed eigenvalues", () => {
    for (const kind of SPECTRA) {
      const expected = withRandomSigns(spectrum(kind, 40)).sort((x, y) => x - y);
      const { values, vectors } = run(() => eigh(converted(withEigenvalues(expected), dtype)));
      assertRatios(kind, { values: valuesRatio(values.toArray(), expected, dtype) });
      expect([values.dtype, vectors.dtype]).toEqual([dtype, dtype]);
    }
  });

  it("uses only the lower triangle", () => {
    for (const n of [5, 90]) {
      const a = converted(randomSymmetric(n), dtype);
      const lower = matrixOf(n, n, (i, j) => (j > i ? extremeScales(dtype)[0] : a.get(i, j)), dtype);
      expect(run(() => maxDifference(eigh(lower).vectors, eigh(a).vectors))).toBe(0);
    }
  });
});

describe.each(DTYPES)("eigh in %s", (dtype) => {
  it.each([
    ["Wilkinson", () => wilkinson(151)],
    ["glued Wilkinson", () => gluedWilkinson(21, 8)],
    ["graded", () => graded(randomSymmetric(130), 1e-12)],
    ["random", () => randomSymmetric(170)],
  ])("pairs orthogonal vectors with their values for a large %s matrix", (name, make) => {
    const a = converted(make(), dtype);
    assertRatios(name, eighRatios(a, eigh(a)));
  });

  it("scales its values with the matrix", () => {
    const a = randomSymmetric(6);
    const values = eigh(a).values.toArray();
    for (const scale of extremeScales(dtype)) {
      const scaled = eigh(converted(a, dtype, scale)).values.toArray();
      assertRatios(`${scale}`, {
        values: valuesRatio(
          scaled,
          values.map((value) => value * scale),
          dtype,
        ),
      });
    }
  });
});

describe("eigh", () => {
  it("is exact on small integer problems", () => {
    expect(
      eigh(
        Matrix.fromRows([
          [2, 1],
          [1, 2],
        ]),
      ).values.toArray(),
    ).toEqual([1, 3]);
    expect(
      eigh(
        Matrix.fromRows([
          [5, -2],
          [-2, 2],
        ]),
      ).values.toArray(),
    ).toEqual([1, 6]);
  });

  it("gives the known spectrum of the second difference", () => {
    const n = 100;
    const a = tridiagonalMatrix(new Array(n).fill(2), new Array(n).fill(-1));
    const expected = Array.from({ length: n }, (_, k) => 4 * Math.sin(((k + 1) * Math.PI) / (2 * n + 2)) ** 2);
    assertRatios("second difference", { values: valuesRatio(eigh(a).values.toArray(), expected, "float64", 1) });
  });

  it("keeps the small values of a graded matrix, whichever end is large", () => {
    // D T D has determinant det(D)² det(T), and det(T) = n + 1 for the second difference.
    const t = tridiagonalMatrix(new Array(7).fill(2), new Array(7).fill(-1));
    for (const last of [1e-12, 1e12]) {
      const determinant = eigh(graded(t, last))
        .values.toArray()
        .reduce((x, y) => x * y);
      expect(determinant / (8 * last ** 7)).toBeCloseTo(1, 12);
    }
  });

  it("accepts an empty matrix", () => {
    const { values, vectors } = eigh(Matrix.zeros(0, 0));
    expect([values.length, vectors.rows, vectors.cols]).toEqual([0, 0, 0]);
  });

  it("leaves the vectors out when asked to", () => {
    expect(Object.keys(eigh(wilkinson(5), { vectors: false }))).toEqual(["values"]);
  });

  it("gives the same for any layout, and leaves its argument alone", () => {
    const a = randomSymmetric(19);
    for (const [name, view] of layoutsOf(a)) {
      expect([maxDifference(eigh(view).vectors, eigh(a).vectors), maxDifference(view, a)], name).toEqual([0, 0]);
    }
  });

  it("stops at its iteration cap, and sooner under a loose tolerance", () => {
    for (const n of [20, 80]) expect(() => eigh(randomSymmetric(n), { maxIterations: 1 })).toThrow(ConvergenceError);
    const nearlyDiagonal = tridiagonalMatrix([3, 2, 1], [1e-5, 1e-5]);
    expect(() => eigh(nearlyDiagonal, { maxIterations: 0 })).toThrow(ConvergenceError);
    expect(eigh(nearlyDiagonal, { maxIterations: 0, tolerance: 1e-4 }).values.toArray()).toEqual([1, 2, 3]);
  });

  it("keeps the vectors orthonormal under any tolerance", () => {
    const a = randomSymmetric(70);
    for (const tolerance of [0, 1e-6, 0.1, 1e300]) {
      const { residual, ...others } = eighRatios(a, eigh(a, { tolerance }));
      assertRatios(`${tolerance}`, { ...others, residual: residual * Math.min(1, Number.EPSILON / tolerance) });
    }
  });

  it("rejects bad input", () => {
    expect(() => eigh(Matrix.zeros(2, 3))).toThrow(ShapeError);
    expect(() => eigh(Matrix.zeros(3, 2))).toThrow(ShapeError);
    for (const bad of [Number.NaN, Infinity]) {
      const a = matrixOf(3, 3, (i, j) => (i === 2 && j === 1 ? bad : 1));
      expect(() => eigh(a)).toThrow(InvalidValueError);
      expect(() => eigh(a.transpose())).toThrow(InvalidValueError);
    }
    for (const bad of [undefined, [[1]]]) expect(() => eigh(bad)).toThrow(InvalidValueError);
    for (const options of [{ vectors: "none" }, { tolerance: Infinity }, { maxIterations: -1 }, false]) {
      expect(() => eigh(Matrix.identity(2), options)).toThrow(InvalidValueError);
    }
  });
});
