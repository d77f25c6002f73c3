import {
  ConvergenceError,
  Matrix,
  NotPositiveDefiniteError,
  OrthantError,
  SingularMatrixError,
  Vector,
} from "@orthant/linalg-core";
import { ComplexMatrix, ComplexVector } from "@orthant/linalg-core/complex";
import { readComplexMatrixMarket } from "@orthant/linalg-core/io";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import * as complex from "../../src/complex/index.js";
import * as real from "../../src/index.js";
import { assertRatios, DTYPES, expectDigits, formulaMatrix } from "../support/index.js";
import { embedded, hermitian, residualRatio, solveRatio, unitarityRatio } from "./support.js";

const { cholesky, cond, det, eig, eigh, expm, inverse, logDet, lstsq, lu, pinv, qr, rank, schur, solve, svd } = complex;
const i = (im, re = 0) => ({ re, im });
const z = ComplexMatrix.from({ re: formulaMatrix(1), im: formulaMatrix(2) });
const random = (m, n, seed = 1) => ComplexMatrix.random(m, n, { seed, distribution: "normal" });
const definite = hermitian(z.matmul(z.adjoint()));

it("agrees with SciPy 1.18 and NumPy's cond", () => {
  expectDigits(svd(z).s, [3.1392067261121, 1.9382207947074, 1.5323020630339, 0.12089668084194]);
  expectDigits(eigh(z.add(z.adjoint())).values, [-4.004344052348, -0.76597218856229, 0.9531988384498, 2.3928392369706]);
  const values = eig(z, { vectors: false })
    .values.toArray()
    .sort((x, y) => x.re - y.re);
  expectDigits(
    values.map(({ re }) => re),
    [-1.2258535855761, -0.2864093005095, 0.080315819538594, 0.71980798380201],
  );
  expectDigits(
    values.map(({ im }) => im),
    [1.7532993853953, -0.040637332096527, 1.1149776901517, -1.4616580532672],
  );
  expectDigits([det(z).re, det(z).im], [1.0226558351755, -0.47396562604447]);
  expectDigits(
    expm(z).row(0).toInterleaved().slice(0, 4),
    [-0.094375509305478, -0.6146821127725, -0.59680767442349, 1.0598865099604],
  );
  const { x } = lstsq(z.slice({}, { end: 2 }), formulaMatrix(3).column(0));
  expectDigits(x.toInterleaved(), [0.43875875503418, -0.14795717898068, -0.28642252513684, -0.25658291656744]);
  const norms = [1, 2, Infinity, "frobenius"];
  expectDigits(
    norms.map((norm) => cond(z, { norm })),
    [47.419103155239, 25.966029044389, 46.201352364081, 33.250260163673],
  );
});

it("finds ±1 for Pauli's Y, and rank one with unitary factors for equal elements", () => {
  expectDigits(
    eigh(
      ComplexMatrix.fromRows([
        [0, i(-1)],
        [i(1), 0],
      ]),
    ).values,
    [-1, 1],
    1e-15,
  );
  const a = ComplexMatrix.zeros(3, 5).fill(i(1, 1));
  const { u, s, v } = svd(a, { vectors: "full" });
  expectDigits(s, [Math.sqrt(30), 0, 0], 1e-15);
  assertRatios("equal elements", { u: unitarityRatio(u), v: unitarityRatio(v) });
  expect(rank(a)).toBe(1);
});

it.each([1e-2, 1, 20])("expm of a matrix of size %d is that of its real form", (size) => {
  const triangle = ComplexMatrix.fromFunction(4, 4, (row, col) => (row > col ? 0 : z.get(row, col)));
  for (const a of [z, triangle, triangle.transpose()].map((x) => x.scale(size))) {
    expectDigits(embedded(expm(a)).toArray(), real.expm(embedded(a)).toArray());
  }
});

describe("systems", () => {
  it("have inverses, determinants in range, and condition estimates", () => {
    expect(inverse(z).matmul(z).approxEquals(ComplexMatrix.identity(4))).toBe(true);
    const { sign, logAbs } = logDet(ComplexMatrix.identity(3).scale(i(1e200)));
    expect([sign.re, sign.im, Math.round(logAbs / Math.LN10)]).toEqual([0, -1, 600]);
    expect(det(ComplexMatrix.identity(3).scale(i(1e200)))).toMatchObject({ re: 0, im: -Infinity });
    expect(cholesky(definite).det().approxEquals(det(definite))).toBe(true);
    for (const factors of [lu(definite), cholesky(definite)]) {
      expect(factors.conditionEstimate() / cond(definite, { norm: 1 })).toBeGreaterThan(1 / 3);
      expect(factors.conditionEstimate() / cond(definite, { norm: 1 })).toBeLessThan(1.001);
    }
  });

  it.each(DTYPES)("are refused where singular or indefinite, in %s", (dtype) => {
    const counting = ComplexMatrix.fromFunction(3, 3, (row, col) => 3 * row + col + 1, { dtype });
    for (const factor of [1, i(1), i(1, 1), i(3, -7), i(0.3, 0.1)]) {
      expect(() => inverse(counting.scale(factor))).toThrow(SingularMatrixError);
      expect(() => qr(counting.scale(factor)).solve(Vector.ones(3))).toThrow(SingularMatrixError);
      expect(rank(counting.scale(factor))).toBe(2);
    }
    expect(cond(counting, { norm: 1 })).toBe(Infinity);
    expect(() => cholesky(counting)).toThrow(NotPositiveDefiniteError);
  });

  it.each([
    [9, 4, 4],
    [4, 9, 4],
    [8, 6, 3],
  ])("of %i×%i and rank %i have the pseudoinverse's solution", (m, n, k) => {
    const [a, b] = [random(m, k).matmul(random(k, n, 2)), random(m, 2, 3)];
    const inverted = pinv(a);
    assertRatios("Penrose", {
      first: residualRatio(a, a, inverted, a),
      second: residualRatio(inverted, inverted, a, inverted),
    });
    const { x, rank: found, residualNorm } = lstsq(a, b);
    expect([found, x.approxEquals(inverted.matmul(b))]).toEqual([k, true]);
    expect(residualNorm).toBeCloseTo(a.matmul(x).sub(b).norm(), 12);
    if (k === Math.min(m, n)) expect(qr(a).solve(b).approxEquals(x)).toBe(true);
  });

  it("write to an out that is the right-hand side itself", () => {
    const solvers = [lu, qr, cholesky].map((f) => f(definite)).map((f) => f.solve.bind(f));
    for (const solver of [
      ...solvers,
      (b, options) => solve(definite, b, options),
      (b, options) => lstsq(definite, b, options).x,
    ]) {
      const b = ComplexVector.random(4, { seed: 1 });
      const out = b.clone();
      expect(solver(out, { out })).toBe(out);
      expect(definite.matmul(out).approxEquals(b)).toBe(true);
      for (const wrong of [b.re, b.slice({ end: 2 }), z, null])
        expect(() => solver(b, { out: wrong })).toThrow(OrthantError);
    }
  });
});

it("eigh takes a mass, a range and either triangle", () => {
  const a = hermitian(z);
  const { values, vectors } = eigh(a, { mass: definite, range: { start: 1 } });
  assertRatios("mass", {
    pairs: solveRatio(a, vectors, definite.matmul(vectors).matmul(ComplexMatrix.fromDiagonal(values))) / 30,
  });
  expect(vectors.adjoint().matmul(definite).matmul(vectors).approxEquals(ComplexMatrix.identity(3))).toBe(true);
  expect(eigh(z.adjoint(), { triangle: "upper" }).vectors.equals(eigh(a).vectors)).toBe(true);
  expect(cholesky(definite.clone().set(3, 0, 99), { triangle: "upper" }).l.equals(cholesky(definite).l)).toBe(true);
});

it("eig does not stall on a cyclic shift, and keeps its digits whatever the units", () => {
  const shift = Matrix.fromFunction(4, 4, (row, col) => Number(row === (col + 1) % 4));
  const powers = eig(shift)
    .values.toArray()
    .map((value) => Math.round((2 * value.angle()) / Math.PI + 4) % 4);
  expect(powers.sort()).toEqual([0, 1, 2, 3]);
  const d = [1e-9, 1, 1e8, 1e3];
  const scaled = z.mul(Matrix.fromFunction(4, 4, (row, col) => d[row] / d[col]));
  expectDigits(
    ...[scaled, z].map((a) =>
      eig(a)
        .values.abs()
        .toArray()
        .sort((x, y) => x - y),
    ),
  );
});

describe.each([cholesky, cond, det, eig, eigh, expm, inverse, logDet, lu, pinv, qr, rank, schur, svd])("%o", (f) => {
  it("names an imaginary part that is not finite, and refuses what is no matrix and options that it does not know", () => {
    expect(() => f(definite.clone().set(2, 1, i(NaN)))).toThrow(/finite elements, got NaN at \(2, 1\)/);
    for (const a of [undefined, [[1]], { re: z.re, im: z.im.slice({ end: 2 }) }, { re: 1, im: 2 }, z.row(0)])
      expect(() => f(a)).toThrow(OrthantError);
    expect(() => f(definite, { upper: true })).toThrow(/upper/);
  });

  it("takes the parts that the real eig returns, a real matrix and an empty one", () => {
    expect(f({ re: definite.re, im: definite.im })).toEqual(f(definite));
    expect(f(definite.re)).toEqual(f(ComplexMatrix.from(definite.re)));
    if (f !== cond) expect(f(ComplexMatrix.zeros(0, 0))).toBeDefined();
  });
});

it("takes matrices with no rows or no columns", () => {
  for (const [m, n] of [
    [0, 3],
    [3, 0],
  ]) {
    const a = ComplexMatrix.zeros(m, n);
    expect([pinv(a).rows, qr(a).fullQ().rows, svd(a, { vectors: "full" }).v.cols, lu(a).u.cols]).toEqual([n, m, n, n]);
    expect([lstsq(a, Vector.ones(m)).x.length, qr(a).solve(Vector.ones(m)).length]).toEqual([n, n]);
  }
});

it.each([eig, eigh, schur, svd])("%o stops at its cap", (f) => {
  expect(() => f(definite, { maxIterations: 0 })).toThrow(ConvergenceError);
});

it.skipIf(!hasTestData)("solves the acoustic matrix young1c, whose determinant is NumPy's", () => {
  const a = readComplexMatrixMarket(readTestData("linalg", "matrix-market", "young1c.mtx"));
  const factors = lu(a);
  const { sign, logAbs } = factors.logDet();
  expectDigits([sign.re, sign.im, logAbs / 4062.6297536250518], [-0.12430391769030749, 0.9922441917425557, 1], 1e-11);
  const x = ComplexVector.random(a.rows, { seed: 1 });
  expect(factors.solve(a.matmul(x)).approxEquals(x, { absolute: 1e-11 })).toBe(true);
});
