import { cholesky, inverse } from "@orthant/decomp";
import { analyzeCholesky, readSparseMatrixMarket, SparseMatrix, sparseCholesky } from "@orthant/decomp/sparse";
import {
  InvalidValueError,
  LimitError,
  Matrix,
  NotPositiveDefiniteError,
  Permutation,
  Random,
  ShapeError,
  Vector,
} from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { withLoweredThresholds } from "../../src/shared/thresholds.js";
import { CONFIGURATIONS } from "../support/configurations.js";
import { entriesOf, fromEntries, graphMatrix, gridEdges, largest, randomEdges } from "./matrices.js";

/** P A Pᵀ = L Lᵀ and A x = b hold to rounding, and L is lower triangular. */
function expectFactorization(a, options) {
  const factor = sparseCholesky(a, options);
  const { l, p } = factor;
  const allowed = 30 * (a.dtype === "float32" ? 2 ** -23 : 2 ** -52) * largest(a.values);
  const place = p.inverse().indices;
  const permuted = fromEntries(
    a.rows,
    a.rows,
    entriesOf(a).map(([i, j, value]) => [place[i], place[j], value]),
  );
  expect(largest(l.matmul(l.transpose()).sub(permuted).values)).toBeLessThanOrEqual(allowed);
  expect([l.dtype, entriesOf(l).every(([i, j]) => i >= j)]).toEqual([a.dtype, true]);
  const b = Vector.fromFunction(a.rows, Math.cos, { dtype: a.dtype });
  const x = factor.solve(b);
  expect(largest(a.matmul(x).sub(b).toArray())).toBeLessThanOrEqual(allowed * largest(x.toArray()));
  return factor;
}

/** The entries of L, by eliminating nodes from the graph one at a time. */
function countFill(a, order) {
  const neighbors = Array.from({ length: a.rows }, () => new Set());
  for (const [i, j] of entriesOf(a)) if (i !== j) neighbors[i].add(j);
  let count = 0;
  for (const node of order) {
    count += 1 + neighbors[node].size;
    for (const i of neighbors[node]) {
      neighbors[i].delete(node);
      for (const j of neighbors[node]) if (j !== i) neighbors[i].add(j);
    }
  }
  return count;
}

describe("sparseCholesky", () => {
  it.each(CONFIGURATIONS.filter(({ thresholds }) => thresholds === "tuned"))(
    "factors grids and dense graphs in $dtype on $backend",
    ({ dtype, run }) => {
      run(() => {
        expectFactorization(graphMatrix(900, gridEdges(30, 2), 0.1, { dtype }));
        expectFactorization(graphMatrix(512, gridEdges(8, 3), 0.1, { dtype }));
        expectFactorization(graphMatrix(150, randomEdges(new Random(1), 150, 3000), 1, { dtype }));
      });
    },
  );

  it("factors random graphs in every ordering, with the fill that elimination gives", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 120; trial++) {
      const size = 1 + random.integer(60);
      const a = graphMatrix(size, randomEdges(random, size, random.integer(4 * size)), 1);
      const ordering = ["minimumDegree", "natural", Permutation.random(size, { seed: trial })][trial % 3];
      const { p, entryCount, logDet } = expectFactorization(a, { ordering });
      expect(entryCount).toBe(countFill(a, p.indices));
      expect(logDet()).toEqual({ sign: 1, logAbs: expect.closeTo(cholesky(a.toDense()).logDet().logAbs, 10) });
      if (trial % 3 > 0) expect(p.equals(trial % 3 === 1 ? Permutation.identity(size) : ordering)).toBe(true);
    }
  });

  it("orders trees and stars without fill, and a grid with little", () => {
    const random = new Random(3);
    const tree = Array.from({ length: 2999 }, (_, i) => [i + 1, random.integer(i + 1)]);
    const star = tree.map(([i]) => [i, 0]);
    for (const edges of [tree, star]) expect(sparseCholesky(graphMatrix(3000, edges, 1)).entryCount).toBe(5999);
    // The grid's own order fills its band: a million entries.
    expect(sparseCholesky(graphMatrix(10_000, gridEdges(100, 2), 1)).entryCount).toBeLessThan(220_000);
  });

  it("dissects any graph, with the fill that elimination gives", () => {
    const random = new Random(4);
    for (let trial = 0; trial < 40; trial++) {
      const size = 1 + random.integer(90);
      const a = graphMatrix(size, randomEdges(random, size, random.integer(trial % 4 ? 2 * size : size * size)), 1);
      const { p, entryCount } = withLoweredThresholds(() => expectFactorization(a, { ordering: "nestedDissection" }));
      expect(entryCount).toBe(countFill(a, p.indices));
    }
  });

  it("chooses dissection for a solid, however it is numbered and whatever hangs on it", () => {
    const { indices } = Permutation.random(8000, { seed: 1 });
    const hub = Array.from({ length: 2000 }, (_, i) => [8000, 4 * i]);
    const a = graphMatrix(8010, [...gridEdges(20, 3).map(([i, j]) => [indices[i], indices[j]]), ...hub], 1);
    const [auto, dissection, degree] = ["auto", "nestedDissection", "minimumDegree"].map(
      (ordering) => analyzeCholesky(a, { ordering }).entryCount,
    );
    expect(auto).toBe(dissection);
    expect(dissection).toBeLessThan(0.75 * degree);
  });

  it("reuses an analysis for new numbers within its pattern", () => {
    const edges = gridEdges(12, 2);
    const analysis = analyzeCholesky(graphMatrix(144, edges, 1).scale(0));
    const b = Vector.fromFunction(144, Math.cos);
    for (const a of [graphMatrix(144, edges, 3), graphMatrix(144, edges.slice(40), 0.5)]) {
      const factor = analysis.factor(a);
      expect([factor.entryCount, a.matmul(factor.solve(b)).approxEquals(b)]).toEqual([analysis.entryCount, true]);
    }
    expect(() => analysis.factor(graphMatrix(144, [[0, 100]], 1))).toThrow(/analyzed pattern.*\(100, 0\)/);
    expect(() => analysis.factor(SparseMatrix.identity(3))).toThrow(ShapeError);
  });

  it("gives the diagonal of the inverse", () => {
    for (const a of [graphMatrix(216, gridEdges(6, 3), 0.1), graphMatrix(80, randomEdges(new Random(5), 80, 90), 1)]) {
      expect(sparseCholesky(a).inverseDiagonal().approxEquals(inverse(a.toDense()).diagonal())).toBe(true);
    }
  });

  it("refuses a predicted fill past the limit, before it is allocated", () => {
    const arrow = graphMatrix(
      40_000,
      Array.from({ length: 39_999 }, (_, i) => [0, i + 1]),
      1,
    );
    expect(() => sparseCholesky(arrow, { ordering: "natural" })).toThrow(LimitError);
  });

  it("solves a chain of 100,000 unknowns, whose tree is as deep", () => {
    const a = graphMatrix(100_000, gridEdges(100_000, 1), 1);
    const x = sparseCholesky(a, { ordering: "natural" }).solve(Vector.fromFunction(100_000, () => 1));
    expect(largest(x.toArray().map((value) => value - 1))).toBeLessThan(1e-14);
  });

  it("takes either triangle alone, and a matrix of right-hand sides in any layout", () => {
    const a = graphMatrix(25, gridEdges(5, 2), 1);
    const lower = fromEntries(
      25,
      25,
      entriesOf(a).filter(([i, j]) => i >= j),
    );
    const b = Matrix.random(3, 25, { seed: 1 }).transpose();
    for (const given of [a, lower, lower.transpose()]) {
      expect(a.matmul(sparseCholesky(given).solve(b)).approxEquals(b)).toBe(true);
    }
  });

  it.each([1e-300, 1e300])("works at scale %s", (scale) => {
    expectFactorization(graphMatrix(400, gridEdges(20, 2), 1).scale(scale));
  });

  it("accepts an empty matrix", () => {
    const factor = sparseCholesky(SparseMatrix.identity(0));
    expect([factor.l.rows, factor.logDet().logAbs, factor.solve(Vector.from([])).length]).toEqual([0, 0, 0]);
  });

  it.each([3, 10, 40, 150])("refuses the singular Laplacian of a free grid of side %s", (side) => {
    expect(() => sparseCholesky(graphMatrix(side ** 2, gridEdges(side, 2), 0))).toThrow(NotPositiveDefiniteError);
  });

  it.each([
    [
      "an indefinite matrix",
      () => sparseCholesky(SparseMatrix.fromDiagonal([1, -2, 3])),
      NotPositiveDefiniteError,
      /row 1/,
    ],
    ["a missing diagonal", () => sparseCholesky(fromEntries(2, 2, [[0, 0, 1]])), NotPositiveDefiniteError, /row 1/],
    ["NaN", () => sparseCholesky(SparseMatrix.fromDiagonal([1, Number.NaN])), InvalidValueError, /NaN at \(1, 1\)/],
    [
      "asymmetry",
      () =>
        sparseCholesky(
          SparseMatrix.fromDense(
            Matrix.fromRows([
              [4, 1],
              [2, 4],
            ]),
          ),
        ),
      InvalidValueError,
      /symmetric/,
    ],
    ["a wide matrix", () => sparseCholesky(fromEntries(2, 3, [])), ShapeError, /square/],
    ["a dense matrix", () => sparseCholesky(Matrix.zeros(2, 2)), InvalidValueError, /fromDense/],
    [
      "an unknown ordering",
      () => sparseCholesky(SparseMatrix.identity(2), { ordering: "amd" }),
      InvalidValueError,
      /minimumDegree/,
    ],
    [
      "a short ordering",
      () => sparseCholesky(SparseMatrix.identity(2), { ordering: Permutation.identity(1) }),
      ShapeError,
      /2 rows/,
    ],
    [
      "a short right-hand side",
      () => sparseCholesky(SparseMatrix.identity(2)).solve(Vector.from([1])),
      ShapeError,
      /2/,
    ],
    [
      "an infinite right-hand side",
      () => sparseCholesky(SparseMatrix.identity(1)).solve(Vector.from([Infinity])),
      InvalidValueError,
      /finite/,
    ],
  ])("refuses %s", (_, call, error, message) => {
    expect(call).toThrow(error);
    expect(call).toThrow(message);
  });

  it.skipIf(!hasTestData)("factors the Lund stiffness matrix", () => {
    expectFactorization(readSparseMatrixMarket(readTestData("linalg", "matrix-market", "lund_a.mtx")));
  });
});
