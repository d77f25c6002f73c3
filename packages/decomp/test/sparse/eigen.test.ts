import { eigh, svd } from "@orthant/decomp";
import { readSparseMatrixMarket, SparseMatrix, sparseEigh, sparseKronecker, sparseSvd } from "@orthant/decomp/sparse";
import {
  ConvergenceError,
  InvalidValueError,
  Matrix,
  NotPositiveDefiniteError,
  Random,
  ShapeError,
} from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { convection, fromEntries, graphMatrix, gridEdges, largest, randomSparse, tridiagonal } from "./matrices.js";

const ascending = (values) => [...values].sort((a, b) => a - b);
const nearest = (values, near, count) =>
  ascending([...values].sort((a, b) => Math.abs(a - near) - Math.abs(b - near)).slice(0, count));
const gridValues = (line) => ascending(line.flatMap((a) => line.map((b) => a + b)));
const fixedLine = (size) =>
  Array.from({ length: size }, (_, i) => 4 * Math.sin(((i + 1) * Math.PI) / (2 * size + 2)) ** 2);
const isOrthonormal = (v, image = v) =>
  v.transpose().matmul(image).approxEquals(Matrix.identity(v.cols), { absolute: 1e-10 });

/** The values are these, and K V = M V Λ with Vᵀ M V = I. */
function expectModes(k, options, expected) {
  const { values, vectors } = sparseEigh(k, { count: expected.length, ...options });
  const weighted = options.mass ? options.mass.matmul(vectors) : vectors;
  const allowed = 1e-11 * Math.max(largest(expected), 1e-2 * largest(k.values));
  expect(largest(values.toArray().map((value, j) => value - expected[j]))).toBeLessThanOrEqual(allowed);
  const residual = k.matmul(vectors).sub(weighted.matmul(Matrix.fromDiagonal(values.toArray())));
  expect(largest(residual.data)).toBeLessThanOrEqual(10 * allowed * largest(vectors.data));
  expect(isOrthonormal(vectors, weighted)).toBe(true);
}

describe("sparseEigh", () => {
  it("finds the double eigenvalues of a grid: the lowest, and those near a number or on it", () => {
    const all = gridValues(fixedLine(25));
    for (const count of [1, 3, 10, 40]) expectModes(convection(25), {}, all.slice(0, count));
    for (const near of [1.2345, all[7], 4, 9, -1]) expectModes(convection(25), { near }, nearest(all, near, 6));
  });

  it("finds every copy of a value that is repeated many times", () => {
    const twelve = sparseKronecker(SparseMatrix.identity(12), tridiagonal(30, -1, 2, -1));
    const copies = fixedLine(30).flatMap((value) => Array(12).fill(value));
    for (const count of [5, 12, 13, 30]) expectModes(twelve, { seed: count }, copies.slice(0, count));
    expectModes(SparseMatrix.identity(50), {}, Array(7).fill(1));
    expect(sparseEigh(fromEntries(9, 9, []), { count: 3 }).values.norm()).toBeLessThan(1e-25);
  });

  it("takes as near a repeated eigenvalue that is off by rounding", () => {
    const ring = tridiagonal(5, -1, 2, -1).add(
      fromEntries(5, 5, [
        [0, 4, -1],
        [4, 0, -1],
      ]),
    );
    const identity = SparseMatrix.identity(5);
    const torus = sparseKronecker(ring, identity).add(sparseKronecker(identity, ring));
    const all = eigh(torus.toDense()).values.toArray();
    for (const near of all) {
      for (const mass of [undefined, SparseMatrix.identity(25)]) expectModes(torus, { near, mass }, all);
    }
  });

  it.each([1, 0.3, 7e9])("finds the zero modes of free parts, of stiffness %s", (scale) => {
    const line = Array.from({ length: 10 }, (_, i) => 4 * scale * Math.sin((i * Math.PI) / 20) ** 2);
    const parts = sparseKronecker(SparseMatrix.identity(3), graphMatrix(100, gridEdges(10, 2), 0)).scale(scale);
    expectModes(
      parts,
      {},
      gridValues(line)
        .flatMap((value) => [value, value, value])
        .slice(0, 11),
    );
  });

  it("agrees with the dense solver on indefinite matrices, up to all their values", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 40; trial++) {
      const size = 1 + random.integer(60);
      const half = randomSparse(random, size, size, 2 * size);
      const a = half.add(half.transpose());
      const all = eigh(a.toDense()).values.toArray();
      const count = trial % 5 ? 1 + random.integer(Math.min(size, 12)) : size;
      expectModes(a, {}, all.slice(0, count));
      expectModes(a, { near: 0.123 }, nearest(all, 0.123, count));
    }
  });

  it("takes a consistent mass, at any scale", () => {
    const cosines = fixedLine(200).map((value) => 1 - value / 2);
    const all = cosines.map((cosine) => (2 - 2 * cosine) / (4 + 2 * cosine));
    const [k, mass] = [tridiagonal(200, -1, 2, -1), tridiagonal(200, 1, 4, 1)];
    expectModes(k, { mass }, all.slice(0, 8));
    expectModes(k, { mass, near: 0.5 }, nearest(all, 0.5, 8));
    for (const [p, q] of [
      [1e300, 1e10],
      [1e-300, 1e-300],
    ]) {
      expect((sparseEigh(k.scale(p), { count: 2, mass: mass.scale(q) }).values.get(1) * (q / p)) / all[1]).toBeCloseTo(
        1,
        10,
      );
    }
  });

  it("takes unknowns with no mass, which only join two springs in series", () => {
    const mass = SparseMatrix.fromDiagonal(Array.from({ length: 81 }, (_, i) => i % 2));
    const [k, all] = [tridiagonal(81, -1, 2, -1), fixedLine(40).map((value) => value / 2)];
    for (const count of [4, 40]) expectModes(k, { mass }, all.slice(0, count));
    expect(() => sparseEigh(k, { mass, count: 41 })).toThrow(/at most 40, the rank of the mass/);
  });

  it("is not swayed by a support that is a very stiff spring", () => {
    const k = tridiagonal(101, -1, 2, -1).add(fromEntries(101, 101, [[0, 0, 1e20]]));
    expect(sparseEigh(k, { count: 3 }).values.get(2) / fixedLine(100)[2]).toBeCloseTo(1, 10);
  });

  it("keeps float32, and gives no values where none are asked for", () => {
    const { values, vectors } = sparseEigh(SparseMatrix.fromDiagonal([3, 1, 2], { dtype: "float32" }), { count: 2 });
    expect([values.dtype, vectors.dtype, values.toArray()]).toEqual(["float32", "float32", [1, 2]]);
    expect(sparseEigh(SparseMatrix.identity(0), { count: 0 }).values.length).toBe(0);
  });

  it.each([
    ["no count", undefined, InvalidValueError],
    ["too great a count", { count: 101 }, InvalidValueError],
    ["NaN as near", { count: 1, near: Number.NaN }, InvalidValueError],
    ["a mass of another size", { count: 1, mass: SparseMatrix.identity(3) }, ShapeError],
    ["a negative mass", { count: 1, mass: SparseMatrix.identity(100).scale(-1) }, NotPositiveDefiniteError],
    ["too few iterations", { count: 5, maxIterations: 6 }, ConvergenceError],
  ])("refuses %s", (_, options, error) => {
    expect(() => sparseEigh(convection(10), options)).toThrow(error);
  });

  it.skipIf(!hasTestData)("finds the lowest modes of the Lund stiffness matrix", () => {
    const k = readSparseMatrixMarket(readTestData("linalg", "matrix-market", "lund_a.mtx"));
    expectModes(k, {}, eigh(k.toDense()).values.toArray().slice(0, 10));
  });
});

describe("sparseSvd", () => {
  function expectTriplets(a, count, given = a) {
    const { u, s, v } = sparseSvd(given, { count });
    const expected = svd(a.toDense()).s.toArray();
    const diagonal = Matrix.fromDiagonal(s.toArray());
    expect(largest(s.toArray().map((value, k) => value - expected[k]))).toBeLessThanOrEqual(1e-13 * expected[0]);
    expect(largest(a.matmul(v).sub(u.matmul(diagonal)).data)).toBeLessThanOrEqual(1e-11 * expected[0]);
    expect(largest(a.transpose().matmul(u).sub(v.matmul(diagonal)).data)).toBeLessThanOrEqual(1e-11 * expected[0]);
    expect([s.length, isOrthonormal(u), isOrthonormal(v)]).toEqual([count, true, true]);
  }

  it("agrees with the dense solver for any shape, rank and scale", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 30; trial++) {
      const [rows, inner, cols] = [1 + random.integer(70), 1 + random.integer(30), 1 + random.integer(70)];
      const a = randomSparse(random, rows, inner, 3 * rows).matmul(randomSparse(random, inner, cols, 3 * cols));
      expectTriplets(a.scale([1, 1e-300, 1e300][trial % 3]), 1 + random.integer(Math.min(rows, cols)));
    }
    expectTriplets(fromEntries(4, 6, []), 3);
    expectTriplets(convection(12), 10);
  });

  it("loses nothing to squaring, and takes an operator", () => {
    const { u, v } = svd(Matrix.random(40, 14, { seed: 1 }));
    const a = SparseMatrix.fromDense(
      u.matmul(Matrix.fromDiagonal(Array.from({ length: 14 }, (_, k) => 10 ** -k))).matmul(v.transpose()),
    );
    const adjoint = a.transpose();
    expectTriplets(a, 12, {
      rows: 40,
      cols: 14,
      apply: (x, out) => a.matmul(x, { out }),
      applyTranspose: (x, out) => adjoint.matmul(x, { out }),
    });
  });
});
