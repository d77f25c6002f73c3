import { ConvergenceError, InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { readMatrixMarket } from "@orthant/linalg-core/io";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { eig } from "../../src/eig/index.js";
import { awkwardMatrices, squareMatrices } from "../schur/matrices.js";
import {
  CONFIGURATIONS,
  companion,
  converted,
  epsilonOf,
  graded,
  jordanBlock,
  layoutsOf,
  matrixOf,
  orthogonallySimilar,
  randomMatrix,
} from "../support/index.js";
import { checkEig, pairsOf, spectrumDistance } from "./check.js";

const cyclicShift = (n) => matrixOf(n, n, (i, j) => (i === (j + 1) % n ? 1 : 0));
const rootsOfUnity = (n) =>
  Array.from({ length: n }, (_, k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)]);

describe.each(CONFIGURATIONS)("eig in $dtype on $backend, $thresholds", ({ dtype, thresholds, run }) => {
  it.each(thresholds === "lowered" ? [10, 21] : [1, 2, 3, 4, 18])(
    "gives eigenpairs of every family of order %i",
    (n) => {
      for (const [name, a] of squareMatrices(n, dtype))
        checkEig(
          name,
          a,
          run(() => eig(a)),
        );
    },
  );

  it("finds a prescribed spectrum, with and without vectors", () => {
    const n = 31;
    const blocks = matrixOf(n, n, (i, j) => (i === j ? (i < 20 ? i >> 1 : -i) : i < 20 && (i ^ 1) === j ? j - i : 0));
    const a = converted(orthogonallySimilar(blocks), dtype);
    const expected = Array.from({ length: n }, (_, i) => (i < 20 ? [i >> 1, (-1) ** i] : [-i]));
    for (const vectors of [true, false]) {
      const answer = run(() => eig(a, { vectors }));
      expect(spectrumDistance(answer.values, expected)).toBeLessThan(30 * n * epsilonOf(dtype));
      expect([answer.values.re.dtype, answer.vectors?.im.dtype]).toEqual([dtype, vectors ? dtype : undefined]);
    }
  });

  it.each([2, 3, 4, 5, 8, 33])("does not stall on the cyclic shift of order %i", (n) => {
    const { values } = run(() => eig(converted(cyclicShift(n), dtype), { vectors: false }));
    expect(spectrumDistance(values, rootsOfUnity(n))).toBeLessThan(30 * epsilonOf(dtype));
  });

  it("keeps the vectors of a long Jordan block in range", () => {
    for (const eigenvalue of [0, 1]) {
      const a = converted(jordanBlock(60, eigenvalue), dtype);
      checkEig(
        "Jordan",
        a,
        run(() => eig(a)),
      );
    }
  });
});

describe("eig", () => {
  it("gives −1, 3 and 4, each with its vector", () => {
    const a = Matrix.fromRows([
      [0, 1, -2],
      [3, 2, 2],
      [1, 1, 4],
    ]);
    expect(spectrumDistance(eig(a).values, [[-1], [3], [4]])).toBeLessThan(1e-14);
    checkEig("3×3", a, eig(a));
  });

  it("gives the triple eigenvalue of a defective matrix", () => {
    const a = Matrix.fromRows([
      [2, 0, 0],
      [-1, -1, 9],
      [0, -1, 5],
    ]);
    expect(spectrumDistance(eig(a).values, [[2], [2], [2]])).toBeLessThan(1e-5);
    checkEig("defective", a, eig(a));
  });

  it.each(["float64", "float32"])("gives eigenpairs of small %s matrices of awkward elements", (dtype) => {
    for (const [name, a] of awkwardMatrices(1500, dtype)) checkEig(name, a, eig(a));
  });

  it("finds the roots of polynomials from their companion matrices", () => {
    const rootsOf = (coefficients) => eig(companion(coefficients)).values;
    expect(spectrumDistance(rootsOf([24, -50, 35, -10]), [[1], [2], [3], [4]])).toBeLessThan(1e-12);
    expect(
      spectrumDistance(rootsOf([4, 0, 0, 0]), [
        [1, 1],
        [1, -1],
        [-1, 1],
        [-1, -1],
      ]),
    ).toBeLessThan(1e-14);
    expect(spectrumDistance(rootsOf([1, 1, 1, 1]), rootsOfUnity(5).slice(1))).toBeLessThan(1e-14);
  });

  it.each([
    ["random", randomMatrix(200, 200)],
    ["cyclic", cyclicShift(160)],
  ])("takes a %s matrix large enough for many shifts", (name, a) => {
    const answer = eig(a);
    checkEig(name, a, answer);
    expect(spectrumDistance(eig(a, { vectors: false }).values, pairsOf(answer.values))).toBeLessThan(1e-11);
  });

  it("balances away ill-matched units, unless told not to", () => {
    const a = randomMatrix(12, 12);
    const expected = pairsOf(eig(a).values);
    const disguised = graded(a, 1e100, 1e-100);
    expect(spectrumDistance(eig(disguised).values, expected)).toBeLessThan(1e-13);
    expect(spectrumDistance(eig(disguised, { balance: false }).values, expected)).toBeGreaterThan(1e-6);
    expect(
      spectrumDistance(
        eig(
          Matrix.fromRows([
            [1, 1e300],
            [1e-300, 1],
          ]),
        ).values,
        [[0], [2]],
      ),
    ).toBeLessThan(1e-15);
  });

  it("gives accurate vectors where balancing would spoil them", () => {
    const a = Matrix.fromRows([
      [1, 1, 0, 0],
      [0, 2, 1, 0],
      [0, 0, 3, 1],
      [1e-32, 0, 0, 4],
    ]);
    checkEig("nearly triangular", a, eig(a));
  });

  it.each([1e300, 1e-300, 2e307])("scales its values with a matrix times %d", (scale) => {
    const a = randomMatrix(9, 9);
    const { re, im } = eig(a.scale(scale)).values;
    expect(spectrumDistance({ re: re.div(scale), im: im.div(scale) }, pairsOf(eig(a).values))).toBeLessThan(1e-13);
  });

  it("gives independent vectors for a repeated eigenvalue that has them", () => {
    expect(eig(Matrix.identity(3)).vectors.re.equals(Matrix.identity(3))).toBe(true);
    expect(eig(Matrix.zeros(3, 3)).vectors.re.equals(Matrix.identity(3))).toBe(true);
  });

  it("takes an empty matrix and any layout", () => {
    expect(eig(Matrix.zeros(0, 0))).toMatchObject({ values: { re: { length: 0 } }, vectors: { im: { rows: 0 } } });
    const a = randomMatrix(5, 5);
    for (const [, view] of layoutsOf(a)) {
      expect(eig(view)).toEqual(eig(a));
      expect(view.equals(a)).toBe(true);
    }
  });

  it("refuses bad input, and stops at the iteration cap", () => {
    expect(() => eig(Matrix.zeros(3, 2))).toThrow(ShapeError);
    const a = randomMatrix(6, 6);
    const calls = [
      [null],
      [a.scale(Number.NaN)],
      [a.scale(Infinity)],
      [a, { vectors: "none" }],
      [a, { balance: 1 }],
      [a, { tolerance: "1" }],
    ];
    for (const call of calls) expect(() => eig(...call)).toThrow(InvalidValueError);
    expect(() => eig(a, { maxIterations: 1 })).toThrow(ConvergenceError);
  });

  it.skipIf(!hasTestData).each(["pores_1", "lund_a", "west0479"])("gives eigenpairs of %s", (name) => {
    const a = readMatrixMarket(readTestData("linalg", "matrix-market", `${name}.mtx`));
    checkEig(name, a, eig(a));
  });
});
