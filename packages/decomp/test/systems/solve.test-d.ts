import { cholesky, det, inverse, lu, solve } from "@orthant/decomp";
import { Matrix, Vector } from "@orthant/linalg-core";
import { expectTypeOf, test } from "vitest";

const square = Matrix.identity(2);
declare const size: number;

test("an answer has the kind and the sizes of its right-hand side", () => {
  expectTypeOf(solve(square, Vector.zeros(2))).toEqualTypeOf<Vector<2>>();
  expectTypeOf(lu(square).solve(Matrix.zeros(2, 5))).toEqualTypeOf<Matrix<2, 5>>();
  expectTypeOf(inverse(square)).toEqualTypeOf<Matrix<2, 2>>();
  expectTypeOf(solve(Matrix.identity(size), Vector.zeros(3))).toEqualTypeOf<Vector>();
  expectTypeOf(cholesky(square).solve(Vector.zeros(size))).toEqualTypeOf<Vector<2>>();
});

test("sizes that cannot fit do not compile", () => {
  // @ts-expect-error three rows against two
  solve(square, Vector.zeros(3));
  // @ts-expect-error not square
  det(Matrix.zeros(2, 3));
});
