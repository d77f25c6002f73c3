import { svd3 } from "@orthant/decomp";
import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  Matrix3,
  Matrix4,
  type SmallMatrixLike,
  type UnitVector3,
  Vector3,
  type Vector3Like,
} from "@orthant/linalg-core";
import { Point3, type Point3Like } from "../points/point3.js";
import { mapFlat3, NO_SHIFT } from "../support/batch.js";
import { refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";
import { unlessHalfTurn } from "./ambiguity.js";
import { observerFrame, viewMatrix } from "./directions.js";
import {
  affineMatrix,
  checkFixedPart,
  checkRotation,
  matrixToQuaternion,
  readRigidTolerance,
  upperLeft,
} from "./matrices.js";
import type {
  AmbiguityOptions,
  AxisAngle,
  BetweenOptions,
  EulerConvention,
  LookAtOptions,
  RigidOptions,
  RollPitchYaw,
  Rotation3Like,
} from "./types.js";
import { UnitQuaternion } from "./unit-quaternion.js";

/** A matrix this near to orthogonal is kept bit for bit. */
const ROUNDING = 1e-14;

/**
 * An immutable rotation in space, held as a 3×3 matrix. It is built and read like a {@link UnitQuaternion},
 * transforms with fewer operations and composes with more.
 *
 * @example
 * ```ts
 * import { Rotation3 } from "@orthant/geometry";
 *
 * const measured = [[0.01, -1.02, 0], [0.99, 0.02, 0], [0, 0, 1.01]];
 * console.log(Rotation3.nearestTo(measured).toEuler().yaw.toFixed(2)); // 1.56
 * ```
 * @category Rotations
 */
export class Rotation3 {
  /** The matrix, whose columns are the rotated axes. */
  readonly matrix: Matrix3;

  private constructor(matrix: Matrix3) {
    if (typeof matrix?.m22 !== "number") refuse("Rotation3", "a call of fromMatrix or another static method", matrix);
    this.matrix = matrix;
  }

  /** The rotation that moves nothing. */
  static identity(): Rotation3 {
    return new Rotation3(Matrix3.identity());
  }

  /** Converts a quaternion, which is normalized first. */
  static from(rotation: Rotation3Like): Rotation3 {
    const { matrix } = (rotation ?? {}) as Partial<Rotation3>;
    const isRotation3 = matrix?.rows === 3 && "toQuaternion" in rotation;
    return new Rotation3(isRotation3 ? matrix : UnitQuaternion.from(rotation).toMatrix());
  }

  /** Checks a rotation matrix and removes what error it has. Throws `InvalidValueError` for scale, shear or reflection. */
  static fromMatrix(matrix: SmallMatrixLike<3>, options?: RigidOptions): Rotation3 {
    const m = Matrix3.from(matrix);
    const error = checkRotation("fromMatrix", m, readRigidTolerance("fromMatrix", options));
    return error <= ROUNDING ? new Rotation3(m) : Rotation3.nearestTo(m);
  }

  /** The rotation at the least Frobenius distance from any finite matrix, even a singular or reflecting one. */
  static nearestTo(matrix: SmallMatrixLike<3>): Rotation3 {
    const m = Matrix3.from(matrix);
    if (!m.isFinite()) refuse("Rotation3.nearestTo", "finite elements", ...m.toArray());
    if (m.norm() === 0) return Rotation3.identity();
    const { u, v } = svd3(m);
    // Where U Vᵀ reflects, reversing the weakest direction costs least.
    const signs = Matrix3.fromDiagonal({ x: 1, y: 1, z: Math.sign(u.det() * v.det()) });
    return new Rotation3(u.matmul(signs).matmul(v.transpose()));
  }

  /** The counter-clockwise turn about `axis`, which may have any length but zero. */
  static fromAxisAngle(axis: Vector3Like, angle: number): Rotation3 {
    return Rotation3.from(UnitQuaternion.fromAxisAngle(axis, angle));
  }

  /** The turn about a vector by its length: the exponential map of SO(3). */
  static fromScaledAxis(scaledAxis: Vector3Like): Rotation3 {
    return Rotation3.from(UnitQuaternion.fromScaledAxis(scaledAxis));
  }

  /** Turns about the fixed x axis by `roll`, then about y by `pitch`, then about z by `yaw`. */
  static fromEuler(roll: number, pitch: number, yaw: number): Rotation3 {
    return Rotation3.from(UnitQuaternion.fromEuler(roll, pitch, yaw));
  }

  /** Three turns in any of the 24 conventions. */
  static fromEulerAngles(angles: ArrayLike<number>, convention: EulerConvention): Rotation3 {
    return Rotation3.from(UnitQuaternion.fromEulerAngles(angles, convention));
  }

  /** Converts a 4×4 matrix. Throws `InvalidValueError` if it does anything but rotate about the origin. */
  static fromHomogeneous(matrix: SmallMatrixLike<4>, options?: RigidOptions): Rotation3 {
    const m = Matrix4.from(matrix);
    const tolerance = readRigidTolerance("fromHomogeneous", options);
    checkFixedPart("fromHomogeneous", "row", m.row(3).toArray(), tolerance);
    checkFixedPart("fromHomogeneous", "column", m.column(3).toArray(), tolerance);
    return Rotation3.fromMatrix(upperLeft(m), options);
  }

  /** The smallest turn from one direction to another; some half turn if they are opposite. */
  static between(from: Vector3Like, to: Vector3Like, options?: BetweenOptions): Rotation3 {
    return Rotation3.from(UnitQuaternion.between(from, to, options));
  }

  /** Turns the z axis to `direction`, and the y axis as near to `up` as can be. Throws if the two are parallel. */
  static faceTowards(direction: Vector3Like, up: Vector3Like): Rotation3 {
    return new Rotation3(observerFrame("faceTowards", direction, up));
  }

  /** The view rotation, which turns `direction` to -z, or to +z for a left-handed camera. */
  static lookAt(direction: Vector3Like, up: Vector3Like, options?: LookAtOptions): Rotation3 {
    return new Rotation3(viewMatrix("lookAt", direction, up, options));
  }

  /** Reverses {@link Rotation3.toJSON}. */
  static fromJSON(json: unknown): Rotation3 {
    const matrix = Matrix3.fromColumnMajor(fromForm(json, "Rotation3", 9)).transpose();
    checkRotation("Rotation3.fromJSON", matrix, readRigidTolerance("Rotation3.fromJSON", undefined));
    return new Rotation3(matrix);
  }

  /** The rotation that applies `other` first, then this one. */
  compose(other: Rotation3Like): Rotation3 {
    return new Rotation3(this.matrix.matmul(Rotation3.from(other).matrix));
  }

  /** The opposite rotation, which is the transpose. */
  inverse(): Rotation3 {
    return new Rotation3(this.matrix.transpose());
  }

  /** Removes the rounding error that a long chain of products gathers. */
  renormalize(): Rotation3 {
    return Rotation3.nearestTo(this.matrix);
  }

  /** Rotates a vector. */
  transformVector(vector: Vector3Like): Vector3 {
    return this.matrix.matmul(Vector3.from(vector));
  }

  /** Rotates a point about the origin. */
  transformPoint(point: Point3Like): Point3 {
    return Point3.from(this.transformVector(point));
  }

  /** Undoes {@link Rotation3.transformVector}. */
  inverseTransformVector(vector: Vector3Like): Vector3 {
    const { x, y, z } = Vector3.from(vector);
    const m = this.matrix;
    return new Vector3(
      m.m00 * x + m.m10 * y + m.m20 * z,
      m.m01 * x + m.m11 * y + m.m21 * z,
      m.m02 * x + m.m12 * y + m.m22 * z,
    );
  }

  /** Undoes {@link Rotation3.transformPoint}. */
  inverseTransformPoint(point: Point3Like): Point3 {
    return Point3.from(this.inverseTransformVector(point));
  }

  /** Transforms flat points (`x0, y0, z0, x1, …`) into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("Rotation3.transformPoints", this.matrix, NO_SHIFT, points, out);
  }

  /** Rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("Rotation3.transformVectors", this.matrix, NO_SHIFT, vectors, out);
  }

  /** The angle, from 0 to π. */
  angle(): number {
    return this.toQuaternion().angle();
  }

  /** The axis that goes with {@link Rotation3.angle}, or `undefined` for the identity. */
  axis(): UnitVector3 | undefined {
    return this.toQuaternion().axis();
  }

  /** The rotation `r` for which `r.compose(this)` is `other`. */
  rotationTo(other: Rotation3Like): Rotation3 {
    return Rotation3.from(this.toQuaternion().rotationTo(other));
  }

  /** The angle of {@link Rotation3.rotationTo}, from 0 to π. */
  angleTo(other: Rotation3Like): number {
    return this.toQuaternion().angleTo(other);
  }

  /** The turn about the same axis by `exponent` times the angle. */
  pow(exponent: number): Rotation3 {
    return Rotation3.from(this.toQuaternion().pow(exponent));
  }

  /** Turns towards `other` the shorter way at constant speed. */
  slerp(other: Rotation3Like, t: number): Rotation3 {
    return Rotation3.from(this.toQuaternion().slerp(other, t));
  }

  /** As {@link Rotation3.slerp}, but `undefined` for a half turn, where neither way is the shorter. */
  trySlerp(other: Rotation3Like, t: number, options?: AmbiguityOptions): Rotation3 | undefined {
    return unlessHalfTurn("trySlerp", this.slerp(other, t), this.angleTo(other), options);
  }

  /** The axis and angle. The identity gives the x axis. */
  toAxisAngle(): AxisAngle {
    return this.toQuaternion().toAxisAngle();
  }

  /** The axis times the angle: the logarithm of SO(3). */
  toScaledAxis(): Vector3 {
    return this.toQuaternion().toScaledAxis();
  }

  /** Reverses {@link Rotation3.fromEuler}. Pitch lies within ±π/2; at those two, roll is 0. */
  toEuler(): RollPitchYaw {
    return this.toQuaternion().toEuler();
  }

  /** Reverses {@link Rotation3.fromEulerAngles}. */
  toEulerAngles(convention: EulerConvention): [number, number, number] {
    return this.toQuaternion().toEulerAngles(convention);
  }

  /** Whether the matrices are exactly equal. */
  equals(other: Rotation3Like): boolean {
    return this.matrix.equals(Rotation3.from(other).matrix);
  }

  /** Whether the matrices are equal within a tolerance. */
  approxEquals(other: Rotation3Like, options?: ApproxOptions): boolean {
    return this.matrix.approxEquals(Rotation3.from(other).matrix, options);
  }

  /** The same rotation as a quaternion, with `w` ≥ 0. */
  toQuaternion(): UnitQuaternion {
    return UnitQuaternion.from(matrixToQuaternion(this.matrix));
  }

  /** The 3×3 rotation matrix. */
  toMatrix(): Matrix3 {
    return this.matrix;
  }

  /** The 4×4 homogeneous matrix. */
  toHomogeneous(): Matrix4 {
    return affineMatrix(this.matrix, NO_SHIFT);
  }

  /** A form that survives `JSON.stringify`: the matrix row by row. */
  toJSON(): FixedJson<"Rotation3"> {
    return toForm("Rotation3", this.matrix.toArray());
  }

  toString(): string {
    return `Rotation3(${this.matrix})`;
  }
}
