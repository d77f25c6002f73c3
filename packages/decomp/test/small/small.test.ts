import { eigh, eigh2, eigh3, svd, svd2, svd3 } from "@orthant/decomp";
import { InvalidValueError, Matrix, Matrix2, Matrix3, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, test } from "vitest";

const random = new Random(3);
const SPECTRA = [
  [3, 2, 1],
  [1, 1, 1],
  [1, 1 + 1e-15, 1 - 1e-8],
  [1, -1, 0],
  [1, 1e-8, 1e-16],
  [1, 0, 0],
];

describe.each([
  [2, Matrix2, svd2, eigh2],
  [3, Matrix3, svd3, eigh3],
])("%d rows", (size, Small, smallSvd, smallEigh) => {
  const list = (element) => Array.from({ length: size }, (_, i) => element(i));
  const build = (element) => Small.fromRows(list((i) => list((j) => element(i, j))));
  const diagonal = (values) => build((i, j) => (i === j ? values[i] : 0));
  const reflection = () => {
    const normal = build(() => random.normal())
      .row(0)
      .normalize();
    return Small.identity().sub(Small.outer(normal, normal).scale(2));
  };
  const orthogonal = () => reflection().matmul(reflection());
  /** In LAPACK's manner: the error in units of n ε. */
  const ratio = (a, b, norm = 1) => a.sub(b).norm() / norm / (size * Number.EPSILON);
  const drift = (q) => ratio(q.transpose().matmul(q), Small.identity());

  function* cases() {
    for (let trial = 0; trial < 300; trial++) {
      yield build(() => random.normal());
      yield build(() => random.integer(3) - 1);
      yield build(() => random.normal() * 10 ** random.uniform(-300, 0));
      yield build((i) => random.normal() * 1e-30 ** i);
      for (const spectrum of SPECTRA) {
        const q = orthogonal();
        yield q.matmul(diagonal(spectrum)).matmul(q.transpose());
        yield q.matmul(diagonal(spectrum)).matmul(orthogonal());
      }
    }
  }

  /** Each case with a norm of 1, so that any scale can be put on it. */
  const unitCases = [...cases()].filter((m) => m.norm() > 0).map((m) => m.scale(1 / m.norm()));

  describe.each([1, 1e-19, 1e19, 1e-300, 1e300])("at scale %d", (scale) => {
    test("the SVD rebuilds the matrix from orthogonal factors and sorted values", () => {
      for (const a of unitCases) {
        const { u, s, v } = smallSvd(a.scale(scale));
        const rebuilt = u.matmul(Small.fromDiagonal(s.scale(1 / scale))).matmul(v.transpose());
        expect(Math.max(ratio(rebuilt, a), drift(u), drift(v))).toBeLessThan(30);
        expect(s.toArray().every((value, i, all) => value >= (all[i + 1] ?? 0))).toBe(true);
      }
    });

    test("eigh rebuilds the matrix from a rotation and sorted values", () => {
      for (const general of unitCases) {
        const a = build((i, j) => general.get(Math.max(i, j), Math.min(i, j)));
        const { values, vectors } = smallEigh(general.scale(scale));
        const rebuilt = vectors.matmul(Small.fromDiagonal(values.scale(1 / scale))).matmul(vectors.transpose());
        expect(Math.max(ratio(rebuilt, a), drift(vectors))).toBeLessThan(30);
        expect(vectors.det() > 0 && values.toArray().every((value, i, all) => value <= (all[i + 1] ?? value))).toBe(
          true,
        );
      }
    });
  });

  test("the values are those of the general routines", () => {
    for (const a of unitCases.slice(0, 300)) {
      const dense = Matrix.fromRows(a.toRows());
      const gaps = (small, large) => small.toArray().map((value, i) => Math.abs(value - large.get(i)));
      const all = [...gaps(smallSvd(dense).s, svd(dense).s), ...gaps(smallEigh(dense).values, eigh(dense).values)];
      expect(Math.max(...all)).toBeLessThan(1e-14);
    }
  });

  test("graded columns keep the digits of their small singular values", () => {
    const grades = [1, 1e-20, 1e-40];
    const { s } = smallSvd(orthogonal().matmul(diagonal(grades)));
    for (const [i, value] of s.toArray().entries()) expect(value / grades[i]).toBeCloseTo(1, 14);
  });

  test("zero has orthogonal factors", () => {
    const { u, s, v } = smallSvd(Small.zero());
    expect([drift(u), s.norm(), drift(v), smallEigh(Small.zero()).values.norm()]).toEqual([0, 0, 0, 0]);
  });

  test("refuses non-finite elements and other sizes", () => {
    for (const decompose of [smallSvd, smallEigh]) {
      for (const bad of [Number.NaN, Infinity])
        expect(() => decompose(diagonal([1, bad, 1]))).toThrow(InvalidValueError);
      expect(() => decompose(Matrix.identity(4))).toThrow(ShapeError);
      expect(() => decompose(undefined)).toThrow(InvalidValueError);
    }
  });
});

test("[[1, 2], [2, 4]] has the singular values 5 and 0", () => {
  const { s } = svd2(new Matrix2(1, 2, 2, 4));
  expect(s.distanceTo({ x: 5, y: 0 })).toBeLessThan(1e-15);
});
