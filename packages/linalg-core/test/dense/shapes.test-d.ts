import {
  axpy,
  covariance,
  gemm,
  gemv,
  insertRows,
  Matrix,
  outer,
  Permutation,
  symmetrize,
  Vector,
  variance,
} from "@orthant/linalg-core";
import { bigintRing, GenericMatrix, matricesOver, type Rational, rationalField } from "@orthant/linalg-core/generic";
import { expectTypeOf, test } from "vitest";

const wide = Matrix.fromRows([
  [1, 2, 3],
  [4, 5, 6],
]);
const pair = Vector.from([1, 2]);
const triple = Vector.zeros(3);
declare const size: number;

test("results carry their sizes", () => {
  expectTypeOf(wide).toEqualTypeOf<Matrix<2, 3>>();
  expectTypeOf(wide.transpose().matmul(wide)).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(wide.matmul(triple)).toEqualTypeOf<Vector<2>>();
  expectTypeOf(wide.add(1).block(0, 0, 1, 2)).toEqualTypeOf<Matrix<1, 2>>();
  expectTypeOf(wide.sum({ per: "column" })).toEqualTypeOf<Vector<3>>();
  expectTypeOf(variance(wide, { per: "row" })).toEqualTypeOf<Vector<2>>();
  expectTypeOf(covariance(wide)).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(outer(pair, triple)).toEqualTypeOf<Matrix<2, 3>>();
  expectTypeOf(Matrix.fromDiagonal([1, 2])).toExtend<Matrix<2, 2>>();
  expectTypeOf(Permutation.from([1, 0]).permuteRows(wide)).toEqualTypeOf<Matrix<2, 3>>();
});

test("sizes that differ do not compile", () => {
  // @ts-expect-error
  wide.matmul(wide);
  // @ts-expect-error
  wide.matmul(pair);
  // @ts-expect-error
  wide.add(wide.transpose());
  // @ts-expect-error
  wide.matmul(triple, { out: triple });
  // @ts-expect-error
  pair.dot(triple);
  // @ts-expect-error
  pair.add(wide);
  // @ts-expect-error
  axpy(1, pair, triple);
  // @ts-expect-error
  gemv(1, wide, pair, 0, pair);
  // @ts-expect-error
  gemm(1, wide, wide.transpose(), 0, wide);
  // @ts-expect-error
  symmetrize(wide);
  // @ts-expect-error
  insertRows(wide, 0, pair);
  // @ts-expect-error
  Permutation.identity(3).permuteRows(wide);
});

test("sizes known only at run time need no cast", () => {
  const any = Matrix.zeros(size, size);
  expectTypeOf(wide.matmul(any)).toEqualTypeOf<Matrix<2, number>>();
  expectTypeOf(any.add(wide)).toEqualTypeOf<Matrix>();
  expectTypeOf(wide.add(any)).toEqualTypeOf<Matrix<2, 3>>();
  expectTypeOf(wide).toExtend<Matrix>();
});

test("generic arithmetic offers what the elements allow", () => {
  expectTypeOf(matricesOver(bigintRing)).not.toHaveProperty("inverse");
  expectTypeOf(matricesOver(rationalField).inverse).returns.toEqualTypeOf<GenericMatrix<Rational>>();
  // @ts-expect-error
  matricesOver(bigintRing).det(GenericMatrix.filled(1, 1, 1));
});
