import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  Matrix4,
  type SmallMatrixLike,
  type UnitVector3,
  Vector3,
  type Vector3Like,
} from "@orthant/linalg-core";
import { Point3, type Point3Like } from "../points/point3.js";
import { unlessHalfTurn } from "../rotations/ambiguity.js";
import { affineMatrix, checkFixedPart, readRigidTolerance, upperLeft } from "../rotations/matrices.js";
import type { AmbiguityOptions, LookAtOptions, RigidOptions, Rotation3Like } from "../rotations/types.js";
import { product, UnitQuaternion } from "../rotations/unit-quaternion.js";
import { mapFlat3, NO_SHIFT } from "../support/batch.js";
import { checkChoice, checkFinite, checkFiniteXyz, checkXyz, NO_COMPONENTS, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";
import { readPendant, toDegrees, type Xyzabc, type Xyzwpr } from "./pendant.js";
import { screwTranslation3, screwVelocity3, type Twist3 } from "./screw.js";

/**
 * A rigid motion given by any object with these parts, such as an {@link Isometry3}.
 * @category Rigid motions
 */
export interface Isometry3Like {
  readonly translation: Point3Like;
  readonly rotation: Rotation3Like;
}

/**
 * An immutable rigid motion of space: a rotation about the origin, then a translation. As a pose, it takes a
 * body's own coordinates to those of the world.
 *
 * @example
 * ```ts
 * import { Isometry3, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
 *
 * const base = new Isometry3(new Vector3(1, 0, 0), UnitQuaternion.fromEuler(0, 0, Math.PI / 2));
 * const tool = base.compose(Isometry3.fromTranslation(2, 0, 0));
 * console.log(tool.transformPoint(Point3.origin()).approxEquals({ x: 1, y: 2, z: 0 })); // true
 * ```
 * @category Rigid motions
 */
export class Isometry3 {
  /** Where the origin goes. */
  readonly translation!: Vector3;
  readonly rotation!: UnitQuaternion;

  /** Throws `InvalidValueError` if a part is not finite. */
  constructor(translation: Point3Like, rotation: Rotation3Like) {
    // Our own values are shared rather than copied. A sum that is not finite sends the vector to the full check.
    if (
      translation &&
      rotation &&
      (translation.constructor as unknown) === Vector3 &&
      rotation.constructor === UnitQuaternion &&
      (translation.x + translation.y + translation.z) * 0 === 0
    ) {
      this.translation = translation as Vector3;
      this.rotation = rotation as UnitQuaternion;
    } else {
      convertParts(this, translation, rotation);
    }
  }

  /** The motion that moves nothing. */
  static identity(): Isometry3 {
    return Isometry3.fromTranslation(0, 0, 0);
  }

  /** Converts any object with a `translation` and a `rotation`. */
  static from(source: Isometry3Like): Isometry3 {
    return source?.constructor === Isometry3 ? (source as Isometry3) : convert(source);
  }

  /** A pure translation. */
  static fromTranslation(x: number, y: number, z: number): Isometry3 {
    return new Isometry3(new Vector3(x, y, z), UnitQuaternion.identity());
  }

  /** A pure rotation about `center`, by default the origin. */
  static fromRotation(rotation: Rotation3Like, center: Point3Like = Point3.origin()): Isometry3 {
    const turn = UnitQuaternion.from(rotation);
    return new Isometry3(Vector3.from(center).sub(turn.transformVector(center)), turn);
  }

  /** Converts a 4×4 matrix. Throws `InvalidValueError` for scale, shear, reflection or perspective. */
  static fromHomogeneous(matrix: SmallMatrixLike<4>, options?: RigidOptions): Isometry3 {
    const m = Matrix4.from(matrix);
    const operation = "Isometry3.fromHomogeneous";
    checkFixedPart(operation, "row", m.row(3).toArray(), readRigidTolerance(operation, options));
    return new Isometry3(Vector3.from(m.column(3)), UnitQuaternion.fromMatrix(upperLeft(m), options));
  }

  /** A FANUC or Yaskawa pose, or its six numbers. The angles are degrees, and the lengths keep their unit. */
  static fromXyzwpr(pose: Xyzwpr | ArrayLike<number>): Isometry3 {
    const [x, y, z, w, p, r] = readPendant("Isometry3.fromXyzwpr", pose, "xyzwpr");
    return new Isometry3({ x, y, z }, UnitQuaternion.fromEuler(w, p, r));
  }

  /** A KUKA pose, or its six numbers. The angles are degrees, and the lengths keep their unit. */
  static fromXyzabc(pose: Xyzabc | ArrayLike<number>): Isometry3 {
    const [x, y, z, a, b, c] = readPendant("Isometry3.fromXyzabc", pose, "xyzabc");
    return new Isometry3({ x, y, z }, UnitQuaternion.fromEuler(c, b, a));
  }

  /** The pose of an observer at `eye` whose z axis points at `target`, with its y axis as near to `up` as can be. */
  static faceTowards(eye: Point3Like, target: Point3Like, up: Vector3Like): Isometry3 {
    return new Isometry3(eye, UnitQuaternion.faceTowards(Point3.from(target).sub(eye), up));
  }

  /** The view transform, which takes `eye` to the origin and `target` onto -z, or +z for a left-handed camera. */
  static lookAt(eye: Point3Like, target: Point3Like, up: Vector3Like, options?: LookAtOptions): Isometry3 {
    const rotation = UnitQuaternion.lookAt(Point3.from(target).sub(eye), up, options);
    return new Isometry3(rotation.transformVector(eye).negate(), rotation);
  }

  /** The exponential map of SE(3): where a constant twist leads in unit time. */
  static exp(twist: { readonly linear: Vector3Like; readonly angular: Vector3Like }): Isometry3 {
    checkFiniteXyz("Isometry3.exp", "a linear part", twist?.linear);
    checkFiniteXyz("Isometry3.exp", "an angular part", twist.angular);
    const angular = Vector3.from(twist.angular);
    return new Isometry3(
      screwTranslation3(Vector3.from(twist.linear), angular),
      UnitQuaternion.fromScaledAxis(angular),
    );
  }

  /** Reverses {@link Isometry3.toJSON}. */
  static fromJSON(json: unknown): Isometry3 {
    const [x, y, z, qx, qy, qz, qw] = fromForm(json, "Isometry3", 7);
    return new Isometry3({ x, y, z }, UnitQuaternion.fromXyzw(qx, qy, qz, qw));
  }

  /** The motion that applies `other` first, then this one. */
  compose(other: Isometry3Like): Isometry3 {
    // V8 allocates no result that is read at once, provided that it inlines this method with all that it calls, which
    // takes at most 766 bytes of bytecode. They come close, hence no `from` and no `transformVector` here.
    const first = other && other.constructor === Isometry3 ? (other as Isometry3) : convert(other);
    const { x, y, z } = first.translation;
    const shift = this.translation;
    const { x: qx, y: qy, z: qz, w } = this.rotation;
    const tx = (qy * z - qz * y) * 2;
    const ty = (qz * x - qx * z) * 2;
    const tz = (qx * y - qy * x) * 2;
    return new Isometry3(
      new Vector3(
        x + w * tx + qy * tz - qz * ty + shift.x,
        y + w * ty + qz * tx - qx * tz + shift.y,
        z + w * tz + qx * ty - qy * tx + shift.z,
      ),
      product(this.rotation, first.rotation),
    );
  }

  /** The motion that undoes this one. */
  inverse(): Isometry3 {
    return new Isometry3(this.rotation.inverseTransformVector(this.translation).negate(), this.rotation.inverse());
  }

  /** The pose `other` as seen from this one: `this.inverse().compose(other)`, but accurate far from the origin. */
  inverseCompose(other: Isometry3Like): Isometry3 {
    const { translation, rotation } = Isometry3.from(other);
    return new Isometry3(
      this.rotation.inverseTransformVector(translation.sub(this.translation)),
      this.rotation.inverse().compose(rotation),
    );
  }

  /** The motion `m` for which `m.compose(this)` is `other`. */
  isometryTo(other: Isometry3Like): Isometry3 {
    return Isometry3.from(other).compose(this.inverse());
  }

  /** This motion, then a translation. */
  appendTranslation(translation: Vector3Like): Isometry3 {
    return new Isometry3(this.translation.add(translation), this.rotation);
  }

  /** This motion, then a rotation about `center`, by default the origin. About `this.translation`, it turns in place. */
  appendRotation(rotation: Rotation3Like, center: Point3Like = Point3.origin()): Isometry3 {
    const turn = UnitQuaternion.from(rotation);
    return new Isometry3(turn.transformVector(this.translation.sub(center)).add(center), turn.compose(this.rotation));
  }

  /** This frame turned half a turn about its own `axis`: the origin stays, and the other two axes reverse. */
  flip(axis: "x" | "y" | "z"): Isometry3 {
    checkChoice("Isometry3.flip", "axis", axis, ["x", "y", "z"]);
    const halfTurn = UnitQuaternion.fromXyzw(Number(axis === "x"), Number(axis === "y"), Number(axis === "z"), 0);
    return new Isometry3(this.translation, this.rotation.compose(halfTurn));
  }

  /** Rotates a point, then translates it. */
  transformPoint(point: Point3Like): Point3 {
    const { x, y, z } = point ?? NO_COMPONENTS;
    checkXyz("transformPoint", x, y, z);
    const { translation: shift, rotation: q } = this;
    const tx = 2 * (q.y * z - q.z * y);
    const ty = 2 * (q.z * x - q.x * z);
    const tz = 2 * (q.x * y - q.y * x);
    return new Point3(
      x + q.w * tx + q.y * tz - q.z * ty + shift.x,
      y + q.w * ty + q.z * tx - q.x * tz + shift.y,
      z + q.w * tz + q.x * ty - q.y * tx + shift.z,
    );
  }

  /** Rotates a vector. Translation does not affect it. */
  transformVector(vector: Vector3Like): Vector3 {
    return this.rotation.transformVector(vector);
  }

  /** Rotates a vector and normalizes it. */
  transformDirection(direction: Vector3Like): UnitVector3 {
    return this.rotation.transformVector(direction).normalize();
  }

  /** Undoes {@link Isometry3.transformPoint}, without forming the inverse. */
  inverseTransformPoint(point: Point3Like): Point3 {
    return this.rotation.inverseTransformPoint(Vector3.from(point).sub(this.translation));
  }

  /** Undoes {@link Isometry3.transformVector}. */
  inverseTransformVector(vector: Vector3Like): Vector3 {
    return this.rotation.inverseTransformVector(vector);
  }

  /** Undoes {@link Isometry3.transformDirection}. */
  inverseTransformDirection(direction: Vector3Like): UnitVector3 {
    return this.rotation.inverseTransformVector(direction).normalize();
  }

  /** Transforms flat points (`x0, y0, z0, x1, …`) into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("Isometry3.transformPoints", this.rotation.toMatrix(), this.translation, points, out);
  }

  /** Rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("Isometry3.transformVectors", this.rotation.toMatrix(), NO_SHIFT, vectors, out);
  }

  /** The logarithm of SE(3): the twist, turning by π at most, whose {@link Isometry3.exp} is this motion. */
  log(): Twist3 {
    const angular = this.rotation.toScaledAxis();
    return { linear: screwVelocity3(this.translation, angular), angular };
  }

  /** The same screw motion, `exponent` times as far. */
  pow(exponent: number): Isometry3 {
    checkFinite("Isometry3.pow", "exponent", exponent);
    const { linear, angular } = this.log();
    return Isometry3.exp({ linear: linear.scale(exponent), angular: angular.scale(exponent) });
  }

  /** Interpolates with the origin on a straight line, turning at constant speed. */
  lerpSlerp(other: Isometry3Like, t: number): Isometry3 {
    checkFinite("Isometry3.lerpSlerp", "t", t);
    const { translation, rotation } = Isometry3.from(other);
    return new Isometry3(this.translation.lerp(translation, t), this.rotation.slerp(rotation, t));
  }

  /** As {@link Isometry3.lerpSlerp}, but `undefined` for a half turn, where neither way is the shorter. */
  tryLerpSlerp(other: Isometry3Like, t: number, options?: AmbiguityOptions): Isometry3 | undefined {
    return unlessHalfTurn("tryLerpSlerp", this.lerpSlerp(other, t), this.rotation.angleTo(other.rotation), options);
  }

  /** Screw interpolation, with a constant twist. The path does not depend on where the body's origin is. */
  sclerp(other: Isometry3Like, t: number): Isometry3 {
    checkFinite("Isometry3.sclerp", "t", t);
    return this.compose(this.inverseCompose(other).pow(t));
  }

  /** As {@link Isometry3.sclerp}, but `undefined` for a half turn, where neither way is the shorter. */
  trySclerp(other: Isometry3Like, t: number, options?: AmbiguityOptions): Isometry3 | undefined {
    return unlessHalfTurn("trySclerp", this.sclerp(other, t), this.rotation.angleTo(other.rotation), options);
  }

  /** Whether both are exactly the same motion. */
  equals(other: Isometry3Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the translations and the rotations agree within a tolerance. */
  approxEquals(other: Isometry3Like, options?: ApproxOptions): boolean {
    const { translation, rotation } = Isometry3.from(other);
    return this.translation.approxEquals(translation, options) && this.rotation.approxEquals(rotation, options);
  }

  /** The 4×4 homogeneous matrix. Its `toColumnMajor()` is what WebGL, three.js and gl-matrix take. */
  toHomogeneous(): Matrix4 {
    return affineMatrix(this.rotation.toMatrix(), this.translation);
  }

  /** Reverses {@link Isometry3.fromXyzwpr}. `p` lies within ±90°; at those two, `w` is 0. */
  toXyzwpr(): Xyzwpr {
    const { x, y, z } = this.translation;
    const { roll, pitch, yaw } = this.rotation.toEuler();
    return { x, y, z, w: toDegrees(roll), p: toDegrees(pitch), r: toDegrees(yaw) };
  }

  /** Reverses {@link Isometry3.fromXyzabc}. `b` lies within ±90°; at those two, `c` is 0. */
  toXyzabc(): Xyzabc {
    const { x, y, z, w, p, r } = this.toXyzwpr();
    return { x, y, z, a: r, b: p, c: w };
  }

  /** A form that survives `JSON.stringify`: the translation, then the quaternion's x, y, z, w. */
  toJSON(): FixedJson<"Isometry3"> {
    return toForm("Isometry3", [...this.translation.toArray(), ...this.rotation.toArray()]);
  }

  toString(): string {
    return `Isometry3(${this.translation}, ${this.rotation})`;
  }
}

function convertParts(
  pose: Record<keyof Isometry3Like, unknown>,
  translation: Point3Like,
  rotation: Rotation3Like,
): void {
  checkFiniteXyz("Isometry3", "a translation", translation);
  pose.translation = translation.constructor === Vector3 ? translation : Vector3.from(translation);
  pose.rotation = UnitQuaternion.from(rotation);
}

function convert(source: Isometry3Like): Isometry3 {
  if (source?.translation === undefined) refuse("Isometry3", "a pose with a translation and a rotation", source);
  return new Isometry3(source.translation, source.rotation);
}
