import { InvalidValueError, LimitError, Matrix, SingularMatrixError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { expm, logm, matrixPower, sqrtm } from "../../src/index.js";
import {
  assertRatios,
  CONFIGURATIONS,
  converted,
  diagonalMatrix,
  epsilonOf,
  expectDigits,
  formulaMatrix,
  jordanBlock,
  orthogonallySimilar,
  randomMatrix,
  randomOrthogonal,
  residualRatio,
  withEigenvalues,
} from "../support/index.js";

const rows = (...lines) => Matrix.fromRows(lines);
const turn = (angle) => rows([Math.cos(angle), -Math.sin(angle)], [Math.sin(angle), Math.cos(angle)]);

it("agrees with SciPy 1.18's expm, sqrtm and logm in the first row", () => {
  const a = formulaMatrix(1);
  const shifted = a.add(Matrix.identity(4).scale(2));
  expectDigits(expm(a.scale(3)).row(0), [-1.2562281005712, 1.4591256654802, -0.38455255611023, -0.15980709427415]);
  expectDigits(sqrtm(shifted).row(0), [1.4722587925431, -0.22853731109144, -0.39997314160074, -0.019038760720953]);
  expectDigits(logm(shifted).row(0), [0.757866038555, -0.24751324451008, -0.68305911059046, 0.11071994981309]);
});

describe("expm", () => {
  it("survives the hump of Moler and Van Loan's example", () => {
    expectDigits(
      expm(rows([-49, 24], [-64, 31])).toArray(),
      [-0.735758758, 0.5518191, -1.471517599, 1.103638241],
      1e-9,
    );
  });

  it.each([1e8, 1e100])("keeps the diagonal beside a corner of %d, in either triangle", (corner) => {
    const a = rows([1, corner], [0, -1]);
    for (const x of [expm(a), expm(a.transpose()).transpose()]) {
      expect(x.approxEquals(rows([Math.E, corner * Math.sinh(1)], [0, 1 / Math.E]), { relative: 1e-14 })).toBe(true);
    }
  });

  it("does not overscale a full matrix whose powers are small", () => {
    const [b, c] = [1e8, 1e-8];
    const expected = rows([Math.cosh(1), b * Math.sinh(1)], [c * Math.sinh(1), Math.cosh(1)]);
    expect(expm(rows([0, b], [c, 0])).approxEquals(expected, { relative: 1e-14 })).toBe(true);
  });

  it("gives I, the finite series, zero, or an error for an overflow", () => {
    expect(expm(Matrix.zeros(3, 3)).equals(Matrix.identity(3))).toBe(true);
    expectDigits(expm(jordanBlock(4, 0).scale(6)).row(0), [1, 6, 18, 36], 1e-15);
    for (const scale of [-1e6, -1e300]) expect(expm(Matrix.identity(3).scale(scale)).norm()).toBe(0);
    expect(expm(rows([-2e200, 1e200], [1e200, -2e200])).norm()).toBe(0);
    for (const a of [Matrix.identity(3).scale(1e3), Matrix.filled(3, 3, 400), converted(rows([100]), "float32")]) {
      expect(() => expm(a)).toThrow(LimitError);
    }
  });

  it.each(CONFIGURATIONS)(
    "matches a known spectrum at every degree, in $dtype on $backend, $thresholds",
    ({ dtype, run }) => {
      for (const size of [1e-3, 0.1, 0.6, 1.5, 3, 30]) {
        const values = Array.from({ length: 9 }, (_, i) => size * Math.cos(i));
        const [a, expected] = [values, values.map(Math.exp)].map((list) => withEigenvalues(list));
        const x = run(() => expm(converted(a, dtype)));
        expect(x.dtype).toBe(dtype);
        expect(x.distanceTo(expected)).toBeLessThan(30 * Math.max(1, size) * epsilonOf(dtype) * expected.norm());
      }
    },
  );
});

describe("sqrtm and logm", () => {
  it.each(CONFIGURATIONS)("undo the square and expm, in $dtype on $backend, $thresholds", ({ dtype, run }) => {
    for (const n of [1, 2, 3, 8, 21]) {
      const x = randomMatrix(n, n, n).scale(2 / Math.sqrt(n));
      for (const source of [expm(x), expm(x.sub(x.transpose()).scale(0.4)), orthogonallySimilar(jordanBlock(n, 3))]) {
        const a = converted(source, dtype);
        const root = run(() => sqrtm(a));
        assertRatios(`order ${n}`, {
          root: residualRatio(a, root, root),
          log: residualRatio(a, expm(run(() => logm(a)))),
        });
      }
    }
  });

  it("find the generator of a rotation by nearly π, and by π to the last digit", () => {
    for (const angle of [Math.PI - 1e-6, Math.PI, 1e-9]) {
      expectDigits(logm(turn(angle)).toArray(), [0, -angle, angle, 0], 1e-15);
      expectDigits(sqrtm(turn(angle)).toArray(), turn(angle / 2).toArray(), 1e-15);
    }
    const generator = orthogonallySimilar(rows([0, -1, 0], [1, 0, 0], [0, 0, 0])).scale(Math.PI - 1e-6);
    expectDigits(logm(expm(generator)).toArray(), generator.toArray(), 1e-8);
  });

  it.each([1e300, 1e-300])("follow a factor of %d", (scale) => {
    const a = formulaMatrix(1).add(Matrix.identity(4).scale(2));
    expectDigits(sqrtm(a.scale(scale)).toArray(), sqrtm(a).scale(Math.sqrt(scale)).toArray());
    expectDigits(
      logm(a.scale(scale)).toArray(),
      logm(a)
        .add(Matrix.identity(4).scale(Math.log(scale)))
        .toArray(),
      1e-14,
    );
  });

  it("take the root of singular covariances and of their product, and keep symmetry exact", () => {
    const covariance = withEigenvalues([4, 1, 0, 0, 0, 0]);
    const root = sqrtm(covariance);
    expect(root.equals(root.transpose())).toBe(true);
    expectDigits([root.trace()], [3], 1e-7);
    for (const a of [
      covariance.matmul(withEigenvalues([1, 2, 3, 0, 0, 0], 2)),
      rows([0, 1], [0, 4]),
      Matrix.zeros(2, 2),
    ]) {
      expect(sqrtm(a).matmul(sqrtm(a)).distanceTo(a)).toBeLessThanOrEqual(1e-13 * a.norm());
    }
  });

  it.each([sqrtm, logm])("%o says why there is no real answer", (f) => {
    for (const a of [diagonalMatrix([2, -3]), rows([2, 1], [0, -3])])
      expect(() => f(a)).toThrow(/negative real axis, got -3/);
    expect(() => f(rows([0, 1], [0, 0]))).toThrow(SingularMatrixError);
    for (let seed = 1; seed <= 20; seed++) {
      // Rounding may leave a hidden nilpotent block with a true root, but not with one that fails to square to it.
      for (const a of [0, -1].map((value) => orthogonallySimilar(jordanBlock(2, value), seed))) {
        expect(() => {
          const x = f(a);
          if (f === sqrtm && x.matmul(x).distanceTo(a) < 1e-9) throw new Error("a root of the defective matrix");
        }).toThrow(/singular|negative|defective/);
      }
    }
  });

  it("logm refuses a matrix that is singular only to rounding", () => {
    expect(() => logm(rows([1, 2, 3], [4, 5, 6], [7, 8, 9]))).toThrow(SingularMatrixError);
  });
});

it("matrixPower takes negative exponents", () => {
  const q = randomOrthogonal(5).scale(2);
  expect(matrixPower(q, -3).approxEquals(matrixPower(q.transpose(), 3).div(64))).toBe(true);
  expect(matrixPower(q, 0).equals(Matrix.identity(5))).toBe(true);
  expect(() => matrixPower(Matrix.ones(2, 2), -1)).toThrow(SingularMatrixError);
  expect(() => matrixPower(q, 0.5)).toThrow(InvalidValueError);
});

it.each([expm, logm, sqrtm])("%o takes an empty matrix, and refuses NaN and other shapes", (f) => {
  expect(f(Matrix.zeros(0, 0)).rows).toBe(0);
  expect(() => f(rows([1, 0], [NaN, 1]))).toThrow(/finite elements, got NaN at \(1, 0\)/);
  expect(() => f(Matrix.ones(2, 3))).toThrow(/square/);
});
