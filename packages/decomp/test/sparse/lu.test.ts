import { lstsq, rank } from "@orthant/decomp";
import { analyzeLu, readSparseMatrixMarket, SparseMatrix, sparseLstsq, sparseLu } from "@orthant/decomp/sparse";
import {
  InvalidValueError,
  Matrix,
  Permutation,
  Random,
  ShapeError,
  SingularMatrixError,
  Vector,
} from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { CONFIGURATIONS } from "../support/configurations.js";
import {
  backwardError,
  convection,
  entriesOf,
  fromEntries,
  graphMatrix,
  gridEdges,
  randomSparse,
  saddle,
  tridiagonal,
} from "./matrices.js";

const wave = (length) => Vector.fromFunction(length, (i) => 2 + Math.cos(i));
const readMatrix = (name) => readSparseMatrixMarket(readTestData("linalg", "matrix-market", `${name}.mtx`));

function expectSolves(a, factor = sparseLu(a)) {
  const b = wave(a.rows);
  expect(backwardError(a, factor.solve(b), b)).toBeLessThan(1e-15);
  expect(backwardError(a.transpose(), factor.solve(b, { transpose: true }), b)).toBeLessThan(1e-15);
}

/** Nonsingular but for chance, with no diagonal to speak of. */
function scrambled(random, size, count) {
  const { indices } = Permutation.random(size, { seed: random.integer(1000) });
  const extra = Array.from({ length: count }, () => [random.integer(size), random.integer(size), random.normal()]);
  return fromEntries(size, size, [...Array.from(indices, (i, j) => [i, j, random.uniform(0.5, 1)]), ...extra]);
}

describe("sparseLu", () => {
  it.each(CONFIGURATIONS.filter(({ dtype }) => dtype === "float64"))(
    "solves unsymmetric, indefinite and saddle-point systems on $backend with $thresholds thresholds",
    ({ run }) => {
      run(() => {
        const indefinite = convection(20).sub(SparseMatrix.identity(400).scale(3.9));
        for (const a of [convection(20, 0.5), convection(20, 30), indefinite, saddle(15)]) expectSolves(a);
        const random = new Random(1);
        for (let trial = 0; trial < 30; trial++) {
          const size = 1 + random.integer(120);
          const a = scrambled(random, size, random.integer(5 * size));
          const ordering = ["auto", "nestedDissection", "natural"][trial % 3];
          expectSolves(a, sparseLu(a, { ordering, pivotThreshold: trial % 2 ? 1 : 0.1 }));
        }
      });
    },
  );

  it.each([1e-300, 1e300])("works at scale %s", (scale) => {
    const [a, b] = [convection(10, 2), wave(100)];
    expect(sparseLu(a.scale(scale)).solve(b.scale(scale)).approxEquals(sparseLu(a).solve(b))).toBe(true);
  });

  it("does not mind the units of rows and columns", () => {
    const random = new Random(2);
    const units = () => SparseMatrix.fromDiagonal(Array.from({ length: 100 }, () => 10 ** random.uniform(-60, 60)));
    for (const a of [convection(10, 2), scrambled(random, 100, 300)]) {
      const [rows, columns, b] = [units(), units(), wave(100)];
      const x = columns.matmul(sparseLu(rows.matmul(a).matmul(columns)).solve(rows.matmul(b)));
      expect(x.approxEquals(sparseLu(a).solve(b))).toBe(true);
    }
  });

  it.each([100, 1000, 20_000])("solves a chain of %s, along which the matching's scales grow exponentially", (size) => {
    expectSolves(tridiagonal(size, -6, 2, 4));
  });

  it("calls a matrix singular just where its rank is short", () => {
    const random = new Random(3);
    const verdicts = new Set();
    for (let trial = 0; trial < 300; trial++) {
      const size = 1 + random.integer(12);
      const [left, right] = [
        randomSparse(random, size, size - (trial % 2), 4 * size),
        randomSparse(random, size - (trial % 2), size, 4 * size),
      ];
      const a = left.matmul(right).scale(0.1);
      const isSingular = rank(a.toDense()) < size;
      verdicts.add(isSingular);
      if (isSingular) expect(() => sparseLu(a)).toThrow(SingularMatrixError);
      else expect(() => sparseLu(a)).not.toThrow();
    }
    expect(verdicts.size).toBe(2);
  });

  it.each([3, 30, 120])("refuses the Laplacian of a free grid of side %s", (side) => {
    expect(() => sparseLu(graphMatrix(side ** 2, gridEdges(side, 2), 0).scale(0.3))).toThrow(SingularMatrixError);
  });

  it("reuses an analysis for numbers that need other pivots", () => {
    const analysis = analyzeLu(convection(15, 0.1));
    expect(analysis.factor(convection(15, 0.2)).entryCount).toBe(analysis.entryCount);
    const hollow = fromEntries(
      225,
      225,
      entriesOf(convection(15, 3)).map(([i, j, value]) => [i, j, i === j ? 1e-3 : value]),
    );
    for (const a of [convection(15, 50), hollow, SparseMatrix.identity(225)]) expectSolves(a, analysis.factor(a));
    expect(() => analysis.factor(fromEntries(225, 225, [[200, 0, 1]]))).toThrow(/analyzed pattern.*\(200, 0\)/);
  });

  it("keeps float32, takes empty matrices, and is not changed by later writes to the matrix", () => {
    const a = SparseMatrix.fromDiagonal([2, 4], { dtype: "float32" });
    const factor = sparseLu(a);
    a.values.fill(1);
    const x = factor.solve(Vector.from([1, 1], { dtype: "float32" }));
    expect([x.dtype, x.toArray(), factor.solve(Vector.ones(2)).dtype]).toEqual(["float32", [0.5, 0.25], "float64"]);
    expect(sparseLu(SparseMatrix.identity(0)).solve(Vector.zeros(0)).length).toBe(0);
  });

  it.each([
    ["an empty column", () => sparseLu(fromEntries(2, 2, [[0, 0, 1]])), SingularMatrixError, /column 1/],
    ["NaN", () => sparseLu(SparseMatrix.fromDiagonal([1, Number.NaN])), InvalidValueError, /NaN at \(1, 1\)/],
    ["a wide matrix", () => sparseLu(fromEntries(2, 3, [])), ShapeError, /square/],
    ["a threshold of 0", () => sparseLu(convection(2), { pivotThreshold: 0 }), InvalidValueError, /pivotThreshold/],
  ])("refuses %s", (_, call, error, message) => {
    expect(call).toThrow(error);
    expect(call).toThrow(message);
  });

  it.skipIf(!hasTestData).each(["hangGlider_2", "nnc1374", "pores_1", "rajat19", "watt_2", "west0479", "plskz362"])(
    "solves %s",
    (name) => {
      const a = readMatrix(name);
      const b = a.matmul(wave(a.rows));
      expect(backwardError(a, sparseLu(a).solve(b), b)).toBeLessThan(1e-14);
    },
  );
});

describe("sparseLstsq", () => {
  const expectAsDense = (a, tolerance) => {
    const b = Matrix.random(a.rows, 2, { seed: 1 });
    const [found, expected] = [sparseLstsq(a, b), lstsq(a.toDense(), b)];
    expect(found.x.sub(expected.x).norm()).toBeLessThanOrEqual(tolerance * expected.x.norm());
    expect(found.residualNorm).toBeCloseTo(expected.residualNorm, 6);
  };

  it("agrees with the dense solver on tall, square and wide matrices", () => {
    const random = new Random(4);
    for (const rows of [40, 41, 90]) {
      const a = fromEntries(rows, 40, [
        ...entriesOf(scrambled(random, 40, 60)),
        ...entriesOf(randomSparse(random, rows, 40, 100)),
      ]);
      for (const given of [a, a.transpose(), a.scale(1e200)]) expectAsDense(given, 1e-12);
    }
  });

  it("keeps its digits where the normal equations lose them all, and takes a dense row", () => {
    for (const [size, small] of [
      [5, 1e-9],
      [150, 1],
    ]) {
      const lauchli = fromEntries(
        size + 1,
        size,
        Array.from({ length: size }, (_, j) => [
          [0, j, 1],
          [j + 1, j, small],
        ]).flat(),
      );
      for (const given of [lauchli, lauchli.transpose()]) expectAsDense(given, 1e-9);
    }
  });

  it("refuses a short rank, and names the remedy", () => {
    const edges = gridEdges(12, 2);
    const differences = fromEntries(
      edges.length,
      144,
      edges.flatMap(([i, j], k) => [
        [k, i, 0.3],
        [k, j, -0.3],
      ]),
    );
    expect(() => sparseLstsq(differences, wave(edges.length))).toThrow(/full rank.*lsqr/);
  });

  it.skipIf(!hasTestData)("solves the survey ash219", () => expectAsDense(readMatrix("ash219"), 1e-14));
});
