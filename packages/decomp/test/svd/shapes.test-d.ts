import { bidiagonal, eigh, pinv, polar, type SvdOptions, svd, tridiagonal } from "@orthant/decomp";
import { Matrix, type Vector } from "@orthant/linalg-core";
import { expectTypeOf, test } from "vitest";

const tall = Matrix.zeros(5, 3);

test("results carry the sizes that are known", () => {
  expectTypeOf(svd(tall).u).toEqualTypeOf<Matrix<5, number>>();
  expectTypeOf(svd(tall, { vectors: "full" }).v).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(pinv(tall)).toEqualTypeOf<Matrix<3, 5>>();
  expectTypeOf(polar(tall).p).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(bidiagonal(tall).u.toMatrix()).toEqualTypeOf<Matrix<5, 5>>();
  expectTypeOf(eigh(Matrix.identity(4)).values).toEqualTypeOf<Vector<4>>();
});

test("results have only the vectors that were asked for", () => {
  expectTypeOf(svd(tall, { vectors: "none" })).not.toHaveProperty("u");
  expectTypeOf(svd(tall, { vectors: "left" })).not.toHaveProperty("v");
  expectTypeOf(svd(tall, { vectors: "right" })).not.toHaveProperty("u");
  expectTypeOf(svd(tall, {} as SvdOptions).v).toEqualTypeOf<Matrix<3, number> | undefined>();
  expectTypeOf(eigh(Matrix.identity(4), { vectors: false })).not.toHaveProperty("vectors");
});

test("the symmetric routines refuse a matrix known not to be square", () => {
  // @ts-expect-error: 5×3.
  eigh(tall);
  // @ts-expect-error: 5×3.
  tridiagonal(tall);
});
