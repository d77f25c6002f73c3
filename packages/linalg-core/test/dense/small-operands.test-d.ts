import { axpy, Matrix, Matrix2, Matrix3, outer, symmetrize, Vector, Vector2, Vector3 } from "@orthant/linalg-core";
import { expectTypeOf, it } from "vitest";

const a = Matrix.zeros(2, 3);
const m = Matrix3.identity();
const v = new Vector3(1, 2, 3);

it("keeps a fixed size in the result", () => {
  expectTypeOf(a.matmul(m)).toEqualTypeOf<Matrix<2, 3>>();
  expectTypeOf(a.matmul(v)).toEqualTypeOf<Vector<2>>();
  expectTypeOf(Matrix.from(m)).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(symmetrize(m)).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(Vector.from(v)).toEqualTypeOf<Vector<3>>();
  expectTypeOf(Matrix.fromRows([v, v])).toEqualTypeOf<Matrix<2, 3>>();
  expectTypeOf(Matrix.fromDiagonal(v)).toEqualTypeOf<Matrix<3, 3>>();
  expectTypeOf(outer(v, new Vector2(1, 2))).toEqualTypeOf<Matrix<3, 2>>();
  expectTypeOf(m.matmul(a.row(0))).toEqualTypeOf<Vector3>();
  expectTypeOf(Vector3.from(Vector.fromArray([1, 2, 3]))).toEqualTypeOf<Vector3>();
});

it("refuses a wrong size", () => {
  // @ts-expect-error
  a.matmul(Matrix2.identity());
  // @ts-expect-error
  a.matmul(new Vector2(1, 2));
  // @ts-expect-error
  a.copyFrom(m);
  // @ts-expect-error
  axpy(1, v, a.column(0));
  // @ts-expect-error
  Vector3.from(a.column(0));
  // @ts-expect-error
  Matrix3.fromDiagonal(a.column(0));
});
