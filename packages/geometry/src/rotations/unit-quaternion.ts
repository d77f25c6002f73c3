import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  Matrix3,
  type SmallMatrixLike,
  type UnitVector3,
  UnitVector4,
  Vector3,
  type Vector3Like,
  Vector4,
} from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { Point3, type Point3Like } from "../points/point3.js";
import { mapFlat3, NO_SHIFT } from "../support/batch.js";
import { checkFinite, checkFiniteXyz, checkXyz, NO_COMPONENTS, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, toForm, UNIT_SLACK } from "../support/values.js";
import { unlessHalfTurn } from "./ambiguity.js";
import { commonNormal, observerFrame, readDirection3, viewMatrix } from "./directions.js";
import { eulerToQuaternion, quaternionToEuler, ROLL_PITCH_YAW } from "./euler.js";
import { checkRotation, matrixToQuaternion, quaternionToMatrix, readRigidTolerance } from "./matrices.js";
import type {
  AmbiguityOptions,
  AxisAngle,
  BetweenOptions,
  EulerConvention,
  LookAtOptions,
  QuaternionLike,
  RigidOptions,
  RollPitchYaw,
  Rotation3Like,
} from "./types.js";

/**
 * An immutable rotation in space. Every result is renormalized as needed, so long chains of products do not drift.
 *
 * @example
 * ```ts
 * import { UnitQuaternion, Vector3 } from "@orthant/geometry";
 *
 * const quarterTurn = UnitQuaternion.fromAxisAngle(Vector3.unitZ(), Math.PI / 2);
 * console.log(quarterTurn.transformVector(Vector3.unitX()).approxEquals(Vector3.unitY())); // true
 * ```
 * @category Rotations
 */
export class UnitQuaternion {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The scalar part: the cosine of half the angle. */
  readonly w: number;

  private constructor(x: number, y: number, z: number, w: number) {
    const squared = x * x + y * y + z * z + w * w;
    const factor = Math.abs(squared - 1) <= UNIT_SLACK ? 1 : reciprocalNorm(squared);
    this.x = x * factor;
    this.y = y * factor;
    this.z = z * factor;
    this.w = w * factor;
  }

  /** The rotation that moves nothing. */
  static identity(): UnitQuaternion {
    return new UnitQuaternion(0, 0, 0, 1);
  }

  /** Normalizes the components. Throws `InvalidValueError` if they are all zero, or not finite. */
  static fromXyzw(x: number, y: number, z: number, w: number): UnitQuaternion {
    if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z) && Number.isFinite(w) && (x || y || z || w))) {
      refuse("UnitQuaternion", "finite x, y, z and w, not all zero", x, y, z, w);
    }
    const squared = x * x + y * y + z * z + w * w;
    if (squared > 1e-200 && squared < 1e200) return new UnitQuaternion(x, y, z, w);
    const unit = new UnitVector4(x, y, z, w);
    return new UnitQuaternion(unit.x, unit.y, unit.z, unit.w);
  }

  /** Converts a `Rotation3`, or normalizes any object with `x`, `y`, `z` and `w`. */
  static from(rotation: Rotation3Like): UnitQuaternion {
    return rotation?.constructor === UnitQuaternion ? (rotation as UnitQuaternion) : convert(rotation);
  }

  /** The counter-clockwise turn about `axis`, which may have any length but zero. */
  static fromAxisAngle(axis: Vector3Like, angle: number): UnitQuaternion {
    const { x, y, z } = readDirection3("fromAxisAngle", "an axis", axis);
    checkFinite("fromAxisAngle", "angle", angle);
    const sin = Math.sin(angle / 2);
    return new UnitQuaternion(x * sin + 0, y * sin + 0, z * sin + 0, Math.cos(angle / 2));
  }

  /** The turn about a vector by its length: the exponential map of SO(3). */
  static fromScaledAxis(scaledAxis: Vector3Like): UnitQuaternion {
    checkFiniteXyz("fromScaledAxis", "a vector", scaledAxis);
    const angle = Vector3.from(scaledAxis).norm();
    return angle === 0 ? UnitQuaternion.identity() : UnitQuaternion.fromAxisAngle(scaledAxis, angle);
  }

  /** Turns about the fixed x axis by `roll`, then about y by `pitch`, then about z by `yaw`. */
  static fromEuler(roll: number, pitch: number, yaw: number): UnitQuaternion {
    return convert(eulerToQuaternion("fromEuler", [roll, pitch, yaw], ROLL_PITCH_YAW));
  }

  /** Three turns in any of the 24 conventions. */
  static fromEulerAngles(angles: ArrayLike<number>, convention: EulerConvention): UnitQuaternion {
    return convert(eulerToQuaternion("fromEulerAngles", angles, convention));
  }

  /** Converts a rotation matrix. Throws `InvalidValueError` for scale, shear or reflection. */
  static fromMatrix(matrix: SmallMatrixLike<3>, options?: RigidOptions): UnitQuaternion {
    const m = Matrix3.from(matrix);
    checkRotation("fromMatrix", m, readRigidTolerance("fromMatrix", options));
    return convert(matrixToQuaternion(m));
  }

  /** The smallest turn from one direction to another; some half turn if they are opposite. */
  static between(from: Vector3Like, to: Vector3Like, options?: BetweenOptions): UnitQuaternion {
    const { fraction = 1 } = readOptions("between", options, ["fraction"]);
    checkFinite("between", "fraction", fraction);
    const a = readDirection3("between", "a vector", from);
    const b = readDirection3("between", "a vector", to);
    return UnitQuaternion.fromAxisAngle(commonNormal(a, b) ?? a.anyPerpendicular(), a.angleTo(b) * fraction);
  }

  /** Turns the z axis to `direction`, and the y axis as near to `up` as can be. Throws if the two are parallel. */
  static faceTowards(direction: Vector3Like, up: Vector3Like): UnitQuaternion {
    return convert(matrixToQuaternion(observerFrame("faceTowards", direction, up)));
  }

  /** The view rotation, which turns `direction` to -z, or to +z for a left-handed camera. */
  static lookAt(direction: Vector3Like, up: Vector3Like, options?: LookAtOptions): UnitQuaternion {
    return convert(matrixToQuaternion(viewMatrix("lookAt", direction, up, options)));
  }

  /** Reverses {@link UnitQuaternion.toJSON}. */
  static fromJSON(json: unknown): UnitQuaternion {
    return convert(Vector4.fromArray(fromForm(json, "UnitQuaternion", 4)));
  }

  /** The angle, from 0 to π. */
  angle(): number {
    return 2 * Math.atan2(Vector3.from(this).norm(), Math.abs(this.w));
  }

  /** The axis that goes with {@link UnitQuaternion.angle}, or `undefined` for the identity. */
  axis(): UnitVector3 | undefined {
    const axis = Vector3.from(this).tryNormalize();
    return this.w < 0 ? axis?.negate() : axis;
  }

  /** The rotation that applies `other` first, then this one. */
  compose(other: Rotation3Like): UnitQuaternion {
    return product(this, UnitQuaternion.from(other));
  }

  /** The opposite rotation, which is the conjugate. */
  inverse(): UnitQuaternion {
    return new UnitQuaternion(0 - this.x, 0 - this.y, 0 - this.z, this.w);
  }

  /** The rotation `r` for which `r.compose(this)` is `other`. */
  rotationTo(other: Rotation3Like): UnitQuaternion {
    return UnitQuaternion.from(other).compose(this.inverse());
  }

  /** The angle of {@link UnitQuaternion.rotationTo}, from 0 to π. */
  angleTo(other: Rotation3Like): number {
    return Vector4.from(this).angleTo(nearerSign(this, other)) * 2;
  }

  /** The turn about the same axis by `exponent` times the angle. */
  pow(exponent: number): UnitQuaternion {
    checkFinite("pow", "exponent", exponent);
    return UnitQuaternion.fromScaledAxis(this.toScaledAxis().scale(exponent));
  }

  /** Turns towards `other` the shorter way, faster to compute than `slerp` but not at constant speed. */
  nlerp(other: Rotation3Like, t: number): UnitQuaternion {
    checkFinite("nlerp", "t", t);
    return convert(Vector4.from(this).lerp(nearerSign(this, other), t));
  }

  /** Turns towards `other` the shorter way at constant speed: this rotation at `t` = 0, and `other` at 1. */
  slerp(other: Rotation3Like, t: number): UnitQuaternion {
    checkFinite("slerp", "t", t);
    const { x, y, z, w } = this;
    const b = nearerSign(this, other);
    const chord = Math.sqrt((b.x - x) ** 2 + (b.y - y) ** 2 + (b.z - z) ** 2 + (b.w - w) ** 2);
    if (chord === 0) return this;
    const angle = 2 * Math.asin(chord / 2);
    const sin = chord * Math.sqrt(1 - (chord * chord) / 4);
    // Written as a step along the chord, so that nothing cancels when `t` reaches far beyond a small angle.
    const along = Math.sin(t * angle) / sin;
    const own = Math.cos(t * angle) + (along * chord * chord) / 2;
    return new UnitQuaternion(
      own * x + along * (b.x - x),
      own * y + along * (b.y - y),
      own * z + along * (b.z - z),
      own * w + along * (b.w - w),
    );
  }

  /** As {@link UnitQuaternion.slerp}, but `undefined` for a half turn, where neither way is the shorter. */
  trySlerp(other: Rotation3Like, t: number, options?: AmbiguityOptions): UnitQuaternion | undefined {
    return unlessHalfTurn("trySlerp", this.slerp(other, t), this.angleTo(other), options);
  }

  /** Divides by the length once more, even where it is within rounding of 1. */
  renormalize(): UnitQuaternion {
    const norm = Vector4.from(this).norm();
    return new UnitQuaternion(this.x / norm, this.y / norm, this.z / norm, this.w / norm);
  }

  /** Rotates a vector. */
  transformVector(vector: Vector3Like): Vector3 {
    const { x, y, z } = vector ?? NO_COMPONENTS;
    checkXyz("transformVector", x, y, z);
    return rotate(this, this.w, x, y, z);
  }

  /** Rotates a point about the origin. */
  transformPoint(point: Point3Like): Point3 {
    return Point3.from(this.transformVector(point));
  }

  /** Undoes {@link UnitQuaternion.transformVector}. */
  inverseTransformVector(vector: Vector3Like): Vector3 {
    const { x, y, z } = vector ?? NO_COMPONENTS;
    checkXyz("inverseTransformVector", x, y, z);
    return rotate(this, -this.w, x, y, z);
  }

  /** Undoes {@link UnitQuaternion.transformPoint}. */
  inverseTransformPoint(point: Point3Like): Point3 {
    return Point3.from(this.inverseTransformVector(point));
  }

  /** Transforms flat points (`x0, y0, z0, x1, …`) into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("UnitQuaternion.transformPoints", this.toMatrix(), NO_SHIFT, points, out);
  }

  /** Rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("UnitQuaternion.transformVectors", this.toMatrix(), NO_SHIFT, vectors, out);
  }

  /** Whether both are exactly the same rotation; `q` and `-q` are. */
  equals(other: Rotation3Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the components agree within a tolerance, up to their common sign. */
  approxEquals(other: Rotation3Like, options?: ApproxOptions): boolean {
    return Vector4.from(this).approxEquals(nearerSign(this, other), options);
  }

  /** The axis and angle. The identity gives the x axis. */
  toAxisAngle(): AxisAngle {
    return { axis: this.axis() ?? Vector3.unitX(), angle: this.angle() };
  }

  /** The axis times the angle: the logarithm of SO(3). */
  toScaledAxis(): Vector3 {
    return this.axis()?.scale(this.angle()) ?? Vector3.zero();
  }

  /** Reverses {@link UnitQuaternion.fromEuler}. Pitch lies within ±π/2; at those two, roll is 0. */
  toEuler(): RollPitchYaw {
    const [roll, pitch, yaw] = quaternionToEuler("toEuler", this, ROLL_PITCH_YAW);
    return { roll, pitch, yaw };
  }

  /** Reverses {@link UnitQuaternion.fromEulerAngles}. The angles rebuild the rotation, also in gimbal lock. */
  toEulerAngles(convention: EulerConvention): [number, number, number] {
    return quaternionToEuler("toEulerAngles", this, convention);
  }

  /** The 3×3 rotation matrix. For a 4×4 one, use `Rotation3.from(q).toHomogeneous()`. */
  toMatrix(): Matrix3 {
    return quaternionToMatrix(this);
  }

  /** The components, as a new array. */
  toArray(): [x: number, y: number, z: number, w: number] {
    return [this.x, this.y, this.z, this.w];
  }

  /** A form that survives `JSON.stringify`: x, y, z, w. */
  toJSON(): FixedJson<"UnitQuaternion"> {
    return toForm("UnitQuaternion", this.toArray());
  }

  toString(): string {
    return `UnitQuaternion(${this.toArray().join(", ")})`;
  }
}

/** The private constructor's type. Unlike `fromXyzw`, it trusts its arguments to be numbers of moderate size. */
type Normalizing = new (x: number, y: number, z: number, w: number) => UnitQuaternion;

/** `compose` for two rotations that need no conversion. */
export function product(
  { x, y, z, w }: UnitQuaternion,
  { x: bx, y: by, z: bz, w: bw }: UnitQuaternion,
): UnitQuaternion {
  return new (UnitQuaternion as unknown as Normalizing)(
    w * bx + x * bw + y * bz - z * by,
    w * by + y * bw + z * bx - x * bz,
    w * bz + z * bw + x * by - y * bx,
    w * bw - x * bx - y * by - z * bz,
  );
}

function reciprocalNorm(squared: number): number {
  if (!(squared > 0 && squared < Infinity)) refuse("UnitQuaternion", "a finite, non-zero length", squared);
  return 1 / Math.sqrt(squared);
}

function convert(rotation: Rotation3Like): UnitQuaternion {
  const { toQuaternion } = (rotation ?? {}) as { toQuaternion?: () => QuaternionLike };
  const q = typeof toQuaternion === "function" ? toQuaternion.call(rotation) : (rotation as QuaternionLike);
  return UnitQuaternion.fromXyzw(q?.x, q?.y, q?.z, q?.w);
}

/** Of the two quaternions of `rotation`, the one nearer to `reference`. */
function nearerSign(reference: UnitQuaternion, rotation: Rotation3Like): QuaternionLike {
  const { x, y, z, w } = UnitQuaternion.from(rotation);
  const sign = reference.x * x + reference.y * y + reference.z * z + reference.w * w < 0 ? -1 : 1;
  return { x: sign * x, y: sign * y, z: sign * z, w: sign * w };
}

/** `v + w t + u × t` with `t = 2 u × v`, where `u` is the vector part. Negating `w` inverts the rotation. */
function rotate({ x, y, z }: UnitQuaternion, w: number, vx: number, vy: number, vz: number): Vector3 {
  const tx = 2 * (y * vz - z * vy);
  const ty = 2 * (z * vx - x * vz);
  const tz = 2 * (x * vy - y * vx);
  return new Vector3(vx + w * tx + y * tz - z * ty, vy + w * ty + z * tx - x * tz, vz + w * tz + x * ty - y * tx);
}
