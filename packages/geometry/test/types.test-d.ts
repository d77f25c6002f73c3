import {
  Homogeneous3,
  Isometry2,
  Isometry3,
  Point2,
  Point3,
  Rotation3,
  UnitDualQuaternion,
  UnitQuaternion,
  type UnitVector3,
  Vector3,
} from "@orthant/geometry";
import { expectTypeOf, test } from "vitest";

const point = new Point3(1, 2, 3);
const vector = new Vector3(1, 2, 3);
const pose = Isometry3.identity();

test("points and vectors are distinct", () => {
  expectTypeOf(point.add(vector)).toEqualTypeOf<Point3>();
  expectTypeOf(point.sub(point)).toEqualTypeOf<Vector3>();
  expectTypeOf(pose.transformDirection(vector)).toEqualTypeOf<UnitVector3>();
  // @ts-expect-error two points have no sum
  point.add(point);
  // @ts-expect-error nor in the plane
  Point2.origin().add(Point2.origin());
  // @ts-expect-error a point is no vector
  pose.transformVector(point);
});

test("dimensions do not mix", () => {
  // @ts-expect-error a point of the plane
  pose.transformPoint(Point2.origin());
  // @ts-expect-error a point of space
  Isometry2.identity().transformPoint(point);
  // @ts-expect-error a motion of the plane
  pose.compose(Isometry2.identity());
});

test("inputs are structural", () => {
  expectTypeOf(pose.transformPoint({ x: 1, y: 2, z: 3 })).toEqualTypeOf<Point3>();
  expectTypeOf(new Isometry3(point, Rotation3.identity()).rotation).toEqualTypeOf<UnitQuaternion>();
  expectTypeOf(pose.compose(UnitDualQuaternion.identity())).toEqualTypeOf<Isometry3>();
  expectTypeOf(Homogeneous3.identity().compose(pose)).toEqualTypeOf<Homogeneous3>();
});

test("a batch has the type of its out", () => {
  expectTypeOf(pose.transformPoints([1, 2, 3])).toEqualTypeOf<Float64Array>();
  expectTypeOf(pose.transformPoints([1, 2, 3], new Float32Array(3))).toExtend<Float32Array>();
});

test("values are immutable, and conventions are spelled out", () => {
  // @ts-expect-error read-only
  pose.translation.x = 1;
  // @ts-expect-error no such sequence
  UnitQuaternion.fromEulerAngles([0, 0, 0], { sequence: "xxy", frame: "intrinsic" });
  // @ts-expect-error the frame has no default
  UnitQuaternion.fromEulerAngles([0, 0, 0], { sequence: "xyz" });
});
