import { Matrix, Permutation, Random, ShapeError, SingularMatrixError } from "@orthant/linalg-core";
import { Complex, complexField, GenericMatrix, matricesOver } from "@orthant/linalg-core/generic";
import { expect, test } from "vitest";

const complexes = matricesOver(complexField);

test.each([new Complex(1), new Complex(0.3, -0.7), new Complex(0, 1e200)])(
  "%s times 1 to 9 is singular, of rank 2",
  (factor) => {
    const a = GenericMatrix.fromFunction(3, 3, (i, j) => factor.mul(new Complex(3 * i + j + 1)));
    expect(() => complexes.inverse(a)).toThrow(SingularMatrixError);
    expect([complexes.tryInverse(a), complexes.rank(a), complexes.det(a).abs()]).toEqual([undefined, 2, 0]);
    expect(complexes.reducedEchelon(a).row(2).toArray().join()).toBe("0+0i,0+0i,0+0i");
  },
);

test("the rank of a complex product is its inner size, whatever the units of its columns", () => {
  const random = new Random(1);
  const matrix = (rows, cols) =>
    GenericMatrix.fromFunction(rows, cols, () => new Complex(random.normal(), random.normal()));
  for (let trial = 0; trial < 100; trial++) {
    const [m, k, n] = [0, 0, 0].map(() => 1 + random.integer(8));
    const a = complexes.matmul(matrix(m, k), matrix(k, n)).map((x, _, j) => x.mul(new Complex(1e20 ** (j % 3))));
    expect(complexes.rank(a)).toBe(Math.min(m, k, n));
  }
  expect(
    complexes.rank(
      GenericMatrix.fromRows([
        [1, 1],
        [1, 1 + 1e-12],
      ]).map((x) => new Complex(x)),
    ),
  ).toBe(2);
});

test("a permutation moves the lines of a generic matrix as it does those of a numeric one", () => {
  const p = Permutation.from([2, 0, 1]);
  const numeric = Matrix.fromFunction(3, 3, (i, j) => 3 * i + j);
  for (const name of ["permuteRows", "permuteColumns"]) {
    const a = GenericMatrix.fromRows(numeric.toRows()).map(String);
    const expected = p[name](numeric).toArray().map(String);
    expect(a[name](p).toArray()).toEqual(expected);
    expect(a[name](p, { out: a })).toBe(a);
    expect(a.toArray()).toEqual(expected);
    expect(() => a[name](Permutation.from([1, 0]))).toThrow(ShapeError);
    expect(() => a[name]([0, 0, 0])).toThrow(/Permutation/);
  }
});
