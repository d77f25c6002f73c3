import {
  cholesky,
  det,
  fullPivotLu,
  inverse,
  ldlt,
  logDet,
  lu,
  solve,
  solveTriangular,
  tryInverse,
  trySolve,
} from "@orthant/decomp";
import { InvalidValueError, Matrix, ShapeError, SingularMatrixError, Vector } from "@orthant/linalg-core";
import { readMatrixMarket } from "@orthant/linalg-core/io";
import { startThreads, stopThreads } from "@orthant/linalg-core/threads";
import { describe, expect, it } from "vitest";
import { hasTestData, readTestData } from "#test-data";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  entryOf,
  extremeScales,
  hilbert,
  layoutsOf,
  matrixOf,
  maxDifference,
  randomMatrix,
  solveRatio,
} from "../support/index.js";

describe.each(CONFIGURATIONS)("solves, $dtype, $backend, $thresholds", ({ dtype, run }) => {
  it("solves and inverts at extreme scales, in any layout, and with b aliasing a", () => {
    for (const scale of [1, ...extremeScales(dtype)]) {
      for (const [name, a] of layoutsOf(converted(randomMatrix(19, 19), dtype, scale))) {
        const before = a.clone();
        run(() =>
          assertRatios(`${name} × ${scale}`, {
            solve: solveRatio(a, solve(a, a.transpose()), a.transpose()),
            inverse: solveRatio(a, inverse(a), Matrix.identity(19)),
          }),
        );
        expect(a.equals(before)).toBe(true);
      }
    }
  });

  it("substitutes with one triangle, whatever the other holds", () => {
    const random = randomMatrix(70, 70);
    const b = converted(randomMatrix(70, 5), dtype);
    for (const triangle of ["lower", "upper"]) {
      for (const unitDiagonal of [false, true]) {
        const build = (other, diagonal) =>
          matrixOf(
            70,
            70,
            (i, j) => (i === j ? diagonal : i > j === (triangle === "lower") ? entryOf(random, i, j) : other),
            dtype,
          );
        const x = run(() =>
          solveTriangular(build(Number.NaN, unitDiagonal ? Number.NaN : 3), b, { triangle, unitDiagonal }),
        );
        assertRatios(triangle, { solve: solveRatio(build(0, unitDiagonal ? 1 : 3), x, b) });
      }
    }
  });
});

describe("solve, inverse and det", () => {
  it("answers in the kind of the right-hand side, and in float64 for mixed types", () => {
    const a = Matrix.fromRows(
      [
        [2, 1],
        [1, 3],
      ],
      { dtype: "float32" },
    );
    expect(solve(a, Vector.from([4, 7], { dtype: "float32" }))).toMatchObject({ length: 2, dtype: "float32" });
    expect(solve(a, Matrix.ones(2, 3))).toMatchObject({ rows: 2, cols: 3, dtype: "float64" });
    expect(solve(a, Matrix.zeros(2, 0)).cols).toBe(0);
    expect(solve(Matrix.zeros(0, 0), Vector.zeros(0)).length).toBe(0);
    expect(det(Matrix.zeros(0, 0))).toBe(1);
  });

  it("inverts a small multiple of the identity", () => {
    expect(inverse(Matrix.identity(3).scale(1e-6)).equals(Matrix.identity(3).scale(1e6))).toBe(true);
  });

  it("treats a leading 6e-17 as it treats 0", () => {
    const [nearly, exactly] = [6e-17, 0].map((x) =>
      Matrix.fromRows([
        [x, -1, 0],
        [1, x, 2],
        [0, 3, 1],
      ]),
    );
    expect(det(nearly)).toBeCloseTo(1, 14);
    expect(maxDifference(inverse(nearly), inverse(exactly))).toBeLessThan(1e-14);
  });

  it("refuses a matrix that is singular but for rounding", () => {
    const nine = Matrix.fromRows([
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ]);
    for (const a of [
      nine,
      nine.scale(0.1),
      nine.transpose(),
      nine.scale(1e-300),
      Matrix.zeros(3, 3),
      Matrix.ones(40, 40),
    ]) {
      expect(() => solve(a, Vector.zeros(a.rows))).toThrow(SingularMatrixError);
      expect(tryInverse(a)).toBeUndefined();
      expect(trySolve(a, a)).toBeUndefined();
    }
    expect(logDet(Matrix.ones(2, 2))).toEqual({ sign: 0, logAbs: -Infinity });
    expect(() => solveTriangular(Matrix.zeros(1, 1), Vector.zeros(1), { triangle: "lower" })).toThrow(
      SingularMatrixError,
    );
  });

  it("accepts a matrix that is only ill-conditioned or badly scaled", () => {
    const wide = Matrix.fromDiagonal([1e300, 1e-300, 1]);
    expect(solve(wide, Vector.from([1e300, 1e-300, 1])).toArray()).toEqual([1, 1, 1]);
    expect(
      det(
        Matrix.fromRows([
          [1, 1],
          [1, 1 + 2 ** -52],
        ]),
      ),
    ).toBe(2 ** -52);
    assertRatios("Hilbert", { inverse: solveRatio(hilbert(12), inverse(hilbert(12)), Matrix.identity(12)) });
  });

  it("reaches both ends of the range, and refuses a result beyond them", () => {
    const signs = Matrix.fromRows([
      [1, 1],
      [-1, 1],
    ]);
    for (const scale of [Number.MAX_VALUE, Number.MIN_VALUE]) {
      expect(solve(signs.scale(scale), Vector.from([scale, scale])).toArray()).toEqual([0, 1]);
    }
    expect(() => inverse(signs.scale(1e-310))).toThrow(/overflows/);
  });

  it("keeps a determinant in range when only its partial products leave it", () => {
    expect(det(Matrix.fromDiagonal([1e200, 1e200, -1e-200, 1e-200]))).toBeCloseTo(-1, 14);
    expect(det(Matrix.identity(400).scale(10))).toBe(Infinity);
    const { sign, logAbs } = logDet(Matrix.identity(3).scale(-1e-300));
    expect([sign, logAbs / Math.LN10]).toEqual([-1, expect.closeTo(-900, 10)]);
  });

  it("names what is wrong with its arguments", () => {
    const a = Matrix.identity(2);
    for (const operation of [lu, fullPivotLu, cholesky, ldlt, det, logDet, inverse, tryInverse]) {
      for (const bad of [Number.NaN, -Infinity]) {
        expect(() =>
          operation(
            Matrix.fromRows([
              [1, bad],
              [0, 1],
            ]),
          ),
        ).toThrow(`got ${bad} at (0, 1)`);
      }
      expect(() => operation([[1]])).toThrow(InvalidValueError);
    }
    expect(() => solve(a, Vector.from([1, Number.NaN]))).toThrow(/right-hand side.*NaN/);
    expect(() => solve(a, [1, 2])).toThrow(/Vector.from/);
    expect(() => solve(a, Vector.zeros(3))).toThrow(ShapeError);
    expect(() => det(Matrix.zeros(2, 3))).toThrow(ShapeError);
    expect(() => solveTriangular(a, a)).toThrow(/triangle/);
  });

  it("gives the same bits on two threads", async () => {
    const a = randomMatrix(450, 450);
    const definite = a.matmul(a.transpose());
    const results = () => [lu(a).u, inverse(a), cholesky(definite).l, ldlt(definite).l];
    const alone = results();
    await startThreads({ count: 2 });
    const shared = results();
    await stopThreads();
    expect(shared.map((matrix, i) => matrix.equals(alone[i]))).toEqual([true, true, true, true]);
  });
});

describe.skipIf(!hasTestData)("Matrix Market files", () => {
  it("solves those that are square and not singular", () => {
    const solved = [];
    for (const name of ["ash219.mtx", "bcsstm01.mtx", "lund_a.mtx", "plskz362.mtx", "pores_1.mtx", "west0479.mtx"]) {
      const a = readMatrixMarket(readTestData("linalg", "matrix-market", name));
      const b = randomMatrix(a.rows, 1);
      const x = a.rows === a.cols ? trySolve(a, b) : undefined;
      if (!x) continue;
      assertRatios(name, { solve: solveRatio(a, x, b) });
      solved.push(name);
    }
    // Half of bcsstm01's diagonal is zero.
    expect(solved).toEqual(["lund_a.mtx", "plskz362.mtx", "pores_1.mtx", "west0479.mtx"]);
  });
});
