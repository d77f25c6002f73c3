import { lstsq, solve } from "@orthant/decomp";
import {
  conjugateGradient,
  gmres,
  incompleteCholesky,
  incompleteLu,
  jacobiPreconditioner,
  lsqr,
  minres,
  readSparseMatrixMarket,
  SparseMatrix,
  sparseCholesky,
  sparseLu,
} from "@orthant/decomp/sparse";
import { InvalidValueError, Matrix, NotPositiveDefiniteError, Random, ShapeError, Vector } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import { CONFIGURATIONS } from "../support/configurations.js";
import {
  convection,
  entriesOf,
  fromEntries,
  graphMatrix,
  gridEdges,
  randomSparse,
  saddle,
  tridiagonal,
} from "./matrices.js";

const wave = (length, options) => Vector.fromFunction(length, (i) => Math.cos(i * i), options);
const readMatrix = (name) => readSparseMatrixMarket(readTestData("linalg", "matrix-market", `${name}.mtx`));
const laplacian = convection(12);
const b = wave(144);

function expectSolves(method, a, options) {
  const given = wave(a.rows);
  const result = method(a, given, options);
  const residualNorm = a.matmul(result.x).sub(given).norm();
  expect(result.converged).toBe(true);
  expect(residualNorm).toBeLessThanOrEqual(1e-8 * given.norm());
  expect(result.residualNorm).toBeCloseTo(residualNorm, 9);
  return result.iterations;
}

describe.each([conjugateGradient, minres, gmres, lsqr].map((method) => [method.name, method]))("%s", (_, method) => {
  const exact = solve(laplacian.toDense(), b);

  it("takes a sparse matrix, a dense one or an operator", () => {
    const apply = (x, out) => laplacian.matmul(x, { out });
    for (const a of [laplacian, laplacian.toDense(), { apply, applyTranspose: apply }]) {
      expect(method(a, b, { tolerance: 1e-12 }).x.approxEquals(exact, { absolute: 1e-10 })).toBe(true);
    }
  });

  it.each(CONFIGURATIONS.filter(({ dtype }) => dtype === "float64"))(
    "solves on $backend with $thresholds thresholds",
    ({ run }) => {
      run(() => expectSolves(method, convection(11)));
    },
  );

  it("reports each step, stops at the cap, and goes on from a start that is also its out", () => {
    const seen = [];
    const first = method(laplacian, b, { maxIterations: 5, onProgress: (progress) => seen.push(progress) });
    expect([first.converged, first.iterations, seen.map((step) => step.iterations)]).toEqual([
      false,
      5,
      [1, 2, 3, 4, 5],
    ]);
    expect(seen[4].residualNorm).toBeCloseTo(first.residualNorm, 10);
    expect(method(laplacian, b, { initial: first.x, out: first.x }).x).toBe(first.x);
    expect(first.x.approxEquals(exact, { absolute: 1e-6 })).toBe(true);
    expect(method(laplacian, b, { initial: exact }).iterations).toBe(0);
  });

  it.each([1e-20, 0])("does not claim a tolerance of %s, which only its recurrence can reach", (tolerance) => {
    const { converged, residualNorm } = method(laplacian, b, { tolerance });
    expect([converged, residualNorm > 1e-17 && residualNorm < 1e-12]).toEqual([false, true]);
  });

  it.each([
    [1e300, 1e300],
    [1e-300, 1e-300],
    [1e-150, 1e150],
  ])("works with A times %s and b times %s", (p, q) => {
    const { x, converged } = method(laplacian.scale(p), b.scale(q));
    expect([converged, x.scale(p / q).approxEquals(exact, { absolute: 1e-6 })]).toEqual([true, true]);
  });

  it("takes zeros, nothing, and float32", () => {
    expect(method(laplacian, Vector.zeros(144), { initial: b })).toMatchObject({ converged: true, residualNorm: 0 });
    expect(method(SparseMatrix.identity(0), Vector.zeros(0)).converged).toBe(true);
    const single = { dtype: "float32" };
    const { x, converged } = method(SparseMatrix.fromTriplets(laplacian.toTriplets(), single), wave(144, single));
    expect([x.dtype, converged]).toEqual(["float32", true]);
  });

  it("refuses an operator that ignores out, and other bad input", () => {
    const apply = (x) => laplacian.matmul(x);
    expect(() => method({ apply, applyTranspose: apply }, b)).toThrow(/write a finite number/);
    expect(() => method(apply, b)).toThrow(/apply\(x, out\)/);
    expect(() => method(laplacian, wave(3))).toThrow(ShapeError);
    expect(() => method(laplacian, b.asColumn())).toThrow(InvalidValueError);
    expect(() => method(laplacian.scale(Number.NaN), b)).toThrow(InvalidValueError);
  });
});

describe("the methods", () => {
  it("conjugateGradient takes a triangle, and refuses what is not positive definite or symmetric", () => {
    const lower = fromEntries(
      144,
      144,
      entriesOf(laplacian).filter(([i, j]) => i >= j),
    );
    expect(conjugateGradient(lower, b).x.equals(conjugateGradient(laplacian, b).x)).toBe(true);
    expect(() => conjugateGradient(saddle(6), wave(48))).toThrow(NotPositiveDefiniteError);
    expect(() => conjugateGradient(convection(12, 1.5), b)).toThrow(/symmetric/);
  });

  it("minres solves indefinite systems, and gmres unsymmetric ones", () => {
    expectSolves(minres, saddle(10));
    expectSolves(minres, saddle(10), {
      preconditioner: jacobiPreconditioner(tridiagonal(133, 0, 3, 0).add(saddle(10))),
    });
    expectSolves(gmres, convection(15, 2), { restart: 10 });
  });

  it.each([minres, gmres])("%o does not converge on a system with no solution", (method) => {
    expect(method(graphMatrix(36, gridEdges(6, 2), 0), Vector.basis(36, 0)).converged).toBe(false);
    expect(method(fromEntries(2, 2, []), Vector.ones(2)).converged).toBe(false);
  });

  it("gmres says so where restarts stall it", () => {
    const shift = fromEntries(
      20,
      20,
      Array.from({ length: 20 }, (_, i) => [(i + 1) % 20, i, 1]),
    );
    expect(gmres(shift, Vector.basis(20, 0), { restart: 5 })).toMatchObject({ converged: false, residualNorm: 1 });
    expect(gmres(shift, Vector.basis(20, 0))).toMatchObject({ converged: true, iterations: 20 });
  });

  it("lsqr gives the shortest least-squares solution, and the damped one from any start", () => {
    const random = new Random(1);
    for (const [rows, cols] of [
      [50, 20],
      [20, 50],
      [30, 30],
    ]) {
      const a = randomSparse(random, rows, 12, 80).matmul(randomSparse(random, 12, cols, 80));
      const [dense, given] = [a.toDense(), wave(rows)];
      const { x, converged } = lsqr(a, given, { tolerance: 1e-12 });
      expect([converged, x.approxEquals(lstsq(dense, given, { scaleColumns: false }).x, { absolute: 1e-9 })]).toEqual([
        true,
        true,
      ]);
      const ridge = solve(
        dense.transpose().matmul(dense).add(Matrix.identity(cols).scale(900)),
        dense.transpose().matmul(given),
      );
      expect(
        lsqr(a, given, { damping: 30, initial: wave(cols), tolerance: 1e-12 }).x.approxEquals(ridge, {
          absolute: 1e-9,
        }),
      ).toBe(true);
    }
  });
});

describe("preconditioners", () => {
  it("save steps, the more the fuller they are", () => {
    const units = SparseMatrix.fromDiagonal(Array.from({ length: 900 }, (_, i) => 1 + (i % 7)));
    const a = units.matmul(convection(30)).matmul(units);
    for (const method of [conjugateGradient, minres]) {
      const steps = [undefined, jacobiPreconditioner(a), incompleteCholesky(a), sparseCholesky(a)].map(
        (preconditioner) => expectSolves(method, a, { preconditioner }),
      );
      expect([steps[1] < steps[0] / 2, steps[2] < steps[1] / 2, steps[3]]).toEqual([true, true, 1]);
    }
    const flow = convection(30, 0.5);
    const steps = [undefined, incompleteLu(flow, { extraEntries: 0 }), incompleteLu(flow), sparseLu(flow)].map(
      (preconditioner) => expectSolves(gmres, flow, { preconditioner }),
    );
    expect([steps[1] < steps[0] / 2, steps[2] < steps[1] / 2, steps[3]]).toEqual([true, true, 1]);
  });

  it.each([incompleteCholesky, incompleteLu])(
    "%o is exact where there is no fill, at any scale and in place",
    (make) => {
      const a = tridiagonal(30, -1, 2, -1);
      const x = Matrix.random(30, 2, { seed: 1 }).column(1);
      const expected = solve(a.toDense(), x);
      make(a).apply(x, x);
      expect(x.approxEquals(expected)).toBe(true);
      for (const scale of [1e-300, 1e300]) {
        expect(gmres(a.scale(scale), wave(30), { preconditioner: make(a.scale(scale)) })).toMatchObject({
          converged: true,
          iterations: 1,
        });
      }
    },
  );

  it("incompleteCholesky survives Kershaw's matrix, and incompleteLu a zero diagonal", () => {
    const kershaw = SparseMatrix.fromDense(
      Matrix.fromRows([
        [3, -2, 0, 2],
        [-2, 3, -2, 0],
        [0, -2, 3, -2],
        [2, 0, -2, 3],
      ]),
    );
    expectSolves(conjugateGradient, kershaw, { preconditioner: incompleteCholesky(kershaw) });
    expectSolves(gmres, saddle(15), { preconditioner: incompleteLu(saddle(15)) });
    expect(() => incompleteCholesky(saddle(3))).toThrow(NotPositiveDefiniteError);
    expect(() => jacobiPreconditioner(saddle(3))).toThrow(/row 9/);
  });

  it.skipIf(!hasTestData).each(["pores_1", "watt_2", "west0479", "rajat19", "lund_a"])(
    "bring %s to converge",
    (name) => {
      const a = readMatrix(name);
      const [method, preconditioner] =
        name === "lund_a" ? [conjugateGradient, incompleteCholesky(a)] : [gmres, incompleteLu(a)];
      expect(method(a, a.matmul(wave(a.rows)), { preconditioner, maxIterations: 200 }).converged).toBe(true);
    },
  );
});
