import { InvalidValueError, Matrix, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { eigh } from "../../src/eigh/index.js";
import { cond, nullSpace, pinv, polar, rank, spectralNorm } from "../../src/svd/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  diagonalMatrix,
  epsilonOf,
  extremeScales,
  generalMatrices,
  layoutsOf,
  matrixOf,
  maxDifference,
  orthogonalityRatio,
  product,
  randomMatrix,
  residualRatio,
  solveRatio,
  spectrum,
  withSingularValues,
} from "../support/index.js";

const SHAPES = [
  [1, 1],
  [6, 6],
  [12, 9],
  [9, 12],
  [30, 8],
  [8, 30],
  [40, 38],
];
const closeTo = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 14)));

describe.each(CONFIGURATIONS)("in $dtype on $backend, $thresholds thresholds", ({ dtype, run }) => {
  const halfRank = (m, n, scale) =>
    converted(withSingularValues(m, n, spectrum("rankDeficient", Math.min(m, n))), dtype, scale);
  const cases = SHAPES.flatMap(([m, n]) => [1, ...extremeScales(dtype)].map((scale) => [m, n, scale]));

  it("rank and nullSpace split the columns at any scale", () => {
    for (const [m, n, scale] of cases) {
      const a = halfRank(m, n, scale);
      const expected = Math.ceil(Math.min(m, n) / 2);
      const basis = run(() => nullSpace(a));
      expect([run(() => rank(a)), basis.rows, basis.cols, basis.dtype]).toEqual([expected, n, n - expected, dtype]);
      assertRatios(`${m}×${n} × ${scale}`, {
        orthogonality: orthogonalityRatio(basis),
        annihilation: solveRatio(a, basis, Matrix.zeros(m, basis.cols)),
      });
    }
  });

  it("pinv meets the four Penrose conditions at any scale", () => {
    for (const [m, n, scale] of cases) {
      const a = halfRank(m, n, scale);
      const x = run(() => pinv(a));
      const asymmetry = (p) => maxDifference(p, p.transpose()) / (Math.max(m, n) * epsilonOf(dtype));
      assertRatios(`${m}×${n} × ${scale}`, {
        AXA: residualRatio(a, a, x, a),
        XAX: residualRatio(x, x, a, x),
        AX: asymmetry(product(a, x)),
        XA: asymmetry(product(x, a)),
      });
    }
  });

  it("cond and spectralNorm give the prescribed figures at any scale", () => {
    for (const scale of [1, ...extremeScales(dtype)]) {
      const a = converted(withSingularValues(9, 14, spectrum("geometric", 9, 50)), dtype, scale);
      expect(Math.abs(run(() => cond(a)) / 50 - 1)).toBeLessThan(50 * 14 * epsilonOf(dtype));
      expect(Math.abs(run(() => spectralNorm(a)) / scale - 1)).toBeLessThan(14 * epsilonOf(dtype));
    }
  });

  it("polar gives an isometry and a semidefinite stretch", () => {
    for (const [m, n] of [
      [5, 5],
      [11, 6],
      [6, 11],
    ]) {
      for (const [name, a] of generalMatrices(m, n, dtype)) {
        const { u, p } = run(() => polar(a));
        const { values } = eigh(p, { vectors: false });
        expect(maxDifference(p, p.transpose())).toBe(0);
        assertRatios(name, {
          residual: residualRatio(a, u, p),
          orthogonality: orthogonalityRatio(m >= n ? u : u.transpose()),
          negativity: -values.get(0) / (values.get(n - 1) || 1) / (n * epsilonOf(dtype)),
        });
      }
    }
  });
});

describe("functions of the SVD", () => {
  it("give known answers", () => {
    const singular = Matrix.fromRows([
      [1, 2],
      [2, 4],
    ]);
    expect(rank(singular)).toBe(1);
    expect(pinv(singular).toRows()).toEqual(
      closeTo([
        [0.04, 0.08],
        [0.08, 0.16],
      ]),
    );
    expect(pinv(Matrix.fromRows([[3, 4]])).toRows()).toEqual(closeTo([[0.12], [0.16]]));
    const { u, p } = polar(
      Matrix.fromRows([
        [0, -3],
        [2, 0],
      ]),
    );
    expect([u.toRows(), p.toRows()]).toEqual([
      closeTo([
        [0, -1],
        [1, 0],
      ]),
      closeTo([
        [2, 0],
        [0, 3],
      ]),
    ]);
  });

  it("find rank 1 in a matrix of ones of any size", () => {
    for (const n of [2, 3, 5, 17, 33, 40, 64, 100]) {
      const a = Matrix.ones(n, n);
      expect([rank(a), nullSpace(a).cols]).toEqual([1, n - 1]);
      expect(pinv(a).get(n - 1, 0) * n * n).toBeCloseTo(1, 12);
    }
  });

  it("measure the tolerance against the largest value", () => {
    const a = diagonalMatrix([1000, 10, 0.1, 0]);
    expect([0, 1e-3, 0.01, 1].map((tolerance) => rank(a, { tolerance }))).toEqual([3, 2, 1, 0]);
    expect(nullSpace(a, { tolerance: 1e-3 }).cols).toBe(2);
    expect(pinv(a, { tolerance: 1e-3 }).toRows()).toEqual(diagonalMatrix([0.001, 0.1, 0, 0]).toRows());
  });

  it("work where the singular values themselves are out of range", () => {
    const a = converted(
      Matrix.fromRows([
        [1, 1],
        [1, -1],
      ]),
      "float64",
      Number.MAX_VALUE,
    );
    expect([rank(a), cond(a), spectralNorm(a)]).toEqual([2, expect.closeTo(1, 14), Infinity]);
    expect(pinv(diagonalMatrix([1, 1e-320]), { tolerance: 0 }).toRows()).toEqual([
      [1, 0],
      [0, 0],
    ]);
  });

  it("handle zero and empty matrices", () => {
    for (const [m, n] of [
      [2, 3],
      [0, 3],
      [3, 0],
      [0, 0],
    ]) {
      const a = Matrix.zeros(m, n);
      expect([rank(a), spectralNorm(a), nullSpace(a).cols]).toEqual([0, 0, n]);
      expect(orthogonalityRatio(nullSpace(a))).toBe(0);
      expect(maxDifference(pinv(a), Matrix.zeros(n, m))).toBe(0);
      expect(maxDifference(polar(a).p, Matrix.zeros(n, n))).toBe(0);
    }
    expect(cond(Matrix.zeros(2, 3))).toBe(Infinity);
    expect(() => cond(Matrix.zeros(0, 3))).toThrow(ShapeError);
  });

  it("accept any layout", () => {
    const a = randomMatrix(5, 8);
    for (const [name, view] of layoutsOf(a)) expect(maxDifference(pinv(view), pinv(a)), name).toBe(0);
  });

  it.each(Object.entries({ rank, pinv, nullSpace, cond, spectralNorm, polar }))(
    "%s names itself in its errors",
    (name, f) => {
      for (const bad of [matrixOf(2, 3, () => Number.NaN), [[1]], undefined]) {
        expect(() => f(bad)).toThrow(InvalidValueError);
        expect(() => f(bad)).toThrow(new RegExp(`^${name}: `));
      }
    },
  );

  it.each(Object.entries({ rank, pinv, nullSpace, polar }))("%s checks and obeys its options", (_, f) => {
    expect(() => f(randomMatrix(4, 4), { tolerance: -1 })).toThrow(InvalidValueError);
    expect(() => f(randomMatrix(4, 4), 1e-6)).toThrow(InvalidValueError);
    expect(() => f(randomMatrix(4, 4), { maxIterations: 0 })).toThrow(/within 0 QR sweeps/);
  });
});
