import { Matrix, Matrix2, Matrix3, type UnitVector3, Vector2, Vector3, Vector4 } from "@orthant/linalg-core";
import { expectTypeOf, test } from "vitest";

const vector = new Vector3(1, 2, 3);

test("a swizzle has as many components as letters", () => {
  expectTypeOf(vector.swizzle("zx")).toEqualTypeOf<Vector2>();
  expectTypeOf(vector.swizzle("zyx")).toEqualTypeOf<Vector3>();
  expectTypeOf(vector.swizzle("xxyy")).toEqualTypeOf<Vector4>();
  // @ts-expect-error a Vector3 has no w
  vector.swizzle("xw");
});

test("a unit vector is a vector, but not the reverse", () => {
  expectTypeOf(vector.normalize().negate()).toEqualTypeOf<UnitVector3>();
  expectTypeOf(vector.normalize().scale(2)).toEqualTypeOf<Vector3>();
  expectTypeOf<UnitVector3>().toExtend<Vector3>();
  expectTypeOf<Vector3>().not.toExtend<UnitVector3>();
});

test("sizes must agree", () => {
  expectTypeOf(Matrix3.identity().matmul(vector)).toEqualTypeOf<Vector3>();
  expectTypeOf(Matrix3.identity().matmul(Matrix.identity(3))).toEqualTypeOf<Matrix3>();
  // @ts-expect-error too long
  vector.add(Vector4.zero());
  // @ts-expect-error too short
  vector.dot(Vector2.zero());
  // @ts-expect-error another size
  Matrix3.identity().matmul(Matrix2.identity());
});
