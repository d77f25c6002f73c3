// An affine matrix as a scaling along the axes, then a rotation, then a translation.
import { InvalidValueError, Matrix2, Matrix3, type Matrix4, Vector2, Vector3 } from "@orthant/linalg-core";
import { checkFixedPart, readRigidTolerance } from "../rotations/matrices.js";
import { Rotation2 } from "../rotations/rotation2.js";
import type { RigidOptions } from "../rotations/types.js";
import { UnitQuaternion } from "../rotations/unit-quaternion.js";
import { refuse } from "../support/checks.js";

/**
 * A transform of space that scales along the axes, then rotates, then translates.
 * @category Homogeneous transforms
 */
export interface TransformParts3 {
  readonly translation: Vector3;
  readonly rotation: UnitQuaternion;
  /** Positive, but for x where the transform mirrors. */
  readonly scale: Vector3;
}

/**
 * A transform of the plane that scales along the axes, then rotates, then translates.
 * @category Homogeneous transforms
 */
export interface TransformParts2 {
  readonly translation: Vector2;
  readonly rotation: Rotation2;
  /** Positive, but for x where the transform mirrors. */
  readonly scale: Vector2;
}

function checkLengths(operation: string, lengths: readonly number[]): void {
  if (!lengths.every((length) => length > 0 && length < Infinity))
    refuse(operation, "finite scales other than zero", ...lengths);
}

function checkSquare(operation: string, cosines: readonly number[], tolerance: number): void {
  const worst = Math.max(...cosines.map(Math.abs));
  if (worst <= tolerance) return;
  const got = `shear: two have a cosine of ${worst}, and the tolerance is ${tolerance}`;
  throw new InvalidValueError(operation, `expected axes at right angles, got ${got}`);
}

export function partsOf3(operation: string, m: Matrix4, options: RigidOptions | undefined): TransformParts3 {
  const tolerance = readRigidTolerance(operation, options);
  checkFixedPart(operation, "row", m.row(3).toArray(), tolerance);
  const columns = ([0, 1, 2] as const).map((i) => Vector3.from(m.column(i)));
  const lengths = columns.map((column) => column.norm());
  checkLengths(operation, lengths);
  const [given, y, z] = columns.map((column) => column.normalize());
  checkSquare(operation, [given.dot(y), y.dot(z), z.dot(given)], tolerance);
  const sign = given.dot(y.cross(z)) < 0 ? -1 : 1;
  const x = given.scale(sign);
  return {
    translation: Vector3.from(m.column(3)),
    rotation: UnitQuaternion.fromMatrix(new Matrix3(x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z), {
      tolerance: Infinity,
    }),
    scale: new Vector3(sign * lengths[0], lengths[1], lengths[2]),
  };
}

export function partsOf2(operation: string, m: Matrix3, options: RigidOptions | undefined): TransformParts2 {
  const tolerance = readRigidTolerance(operation, options);
  checkFixedPart(operation, "row", m.row(2).toArray(), tolerance);
  const columns = [new Vector2(m.m00, m.m10), new Vector2(m.m01, m.m11)];
  const lengths = columns.map((column) => column.norm());
  checkLengths(operation, lengths);
  const [x, y] = columns.map((column) => column.normalize());
  checkSquare(operation, [x.dot(y)], tolerance);
  const sign = x.x * y.y < x.y * y.x ? -1 : 1;
  return {
    translation: new Vector2(m.m02, m.m12),
    rotation: Rotation2.nearestTo(new Matrix2(sign * x.x, y.x, sign * x.y, y.y)),
    scale: new Vector2(sign * lengths[0], lengths[1]),
  };
}

/** The one scale of a similarity. */
export function uniformScale(operation: string, scales: readonly number[], options: RigidOptions | undefined): number {
  if (scales[0] < 0) throw new InvalidValueError(operation, "expected a similarity, got a reflection");
  const mean = scales.reduce((sum, scale) => sum + scale / scales.length, 0);
  const tolerance = readRigidTolerance(operation, options);
  if (scales.some((scale) => Math.abs(scale - mean) > tolerance * mean))
    refuse(operation, "one scale along all axes", ...scales);
  return mean;
}
