import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  Matrix2,
  Matrix3,
  type SmallMatrixLike,
  type UnitVector2,
  Vector2,
  type Vector2Like,
} from "@orthant/linalg-core";
import { Point2, type Point2Like } from "../points/point2.js";
import { unlessHalfTurn } from "../rotations/ambiguity.js";
import { checkFixedPart, readRigidTolerance } from "../rotations/matrices.js";
import { Rotation2 } from "../rotations/rotation2.js";
import type { AmbiguityOptions, RigidOptions, Rotation2Like } from "../rotations/types.js";
import { mapFlat2, NO_SHIFT } from "../support/batch.js";
import { checkFinite, checkFiniteXy, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";
import { screwTranslation2, screwVelocity2, type Twist2 } from "./screw.js";

/**
 * A rigid motion given by any object with these parts, such as an {@link Isometry2}.
 * @category Rigid motions
 */
export interface Isometry2Like {
  readonly translation: Point2Like;
  readonly rotation: Rotation2Like;
}

/**
 * An immutable rigid motion of the plane: a rotation about the origin, then a translation. As a pose, it takes a
 * body's own coordinates to those of the world.
 *
 * @example
 * ```ts
 * import { Isometry2 } from "@orthant/geometry";
 *
 * const cart = new Isometry2({ x: 4, y: 0 }, Math.PI);
 * console.log(cart.transformPoint({ x: 1, y: 0 }).approxEquals({ x: 3, y: 0 })); // true
 * ```
 * @category Rigid motions
 */
export class Isometry2 {
  /** Where the origin goes. */
  readonly translation: Vector2;
  readonly rotation: Rotation2;

  /** Throws `InvalidValueError` if a part is not finite. */
  constructor(translation: Point2Like, rotation: Rotation2Like) {
    // Our own vector is shared rather than copied. A sum that is not finite sends it to the full check.
    const vector = translation as Vector2;
    const isOwn = vector?.constructor === Vector2 && Number.isFinite(vector.x + vector.y);
    this.translation = isOwn ? vector : copyTranslation(translation);
    this.rotation = Rotation2.from(rotation);
  }

  /** The motion that moves nothing. */
  static identity(): Isometry2 {
    return Isometry2.fromTranslation(0, 0);
  }

  /** Converts any object with a `translation` and a `rotation`. */
  static from(source: Isometry2Like): Isometry2 {
    return source?.constructor === Isometry2 ? (source as Isometry2) : convert(source);
  }

  /** A pure translation. */
  static fromTranslation(x: number, y: number): Isometry2 {
    return new Isometry2(new Vector2(x, y), Rotation2.identity());
  }

  /** A pure rotation about `center`, by default the origin. */
  static fromRotation(rotation: Rotation2Like, center: Point2Like = Point2.origin()): Isometry2 {
    const turn = Rotation2.from(rotation);
    return new Isometry2(Vector2.from(center).sub(turn.transformVector(center)), turn);
  }

  /** Converts a 3×3 matrix. Throws `InvalidValueError` for scale, shear, reflection or perspective. */
  static fromHomogeneous(matrix: SmallMatrixLike<3>, options?: RigidOptions): Isometry2 {
    const m = Matrix3.from(matrix);
    const operation = "Isometry2.fromHomogeneous";
    checkFixedPart(operation, "row", m.row(2).toArray(), readRigidTolerance(operation, options));
    return new Isometry2(
      Vector2.from(m.column(2)),
      Rotation2.fromMatrix(new Matrix2(m.m00, m.m01, m.m10, m.m11), options),
    );
  }

  /** The exponential map of SE(2): where a constant twist leads in unit time. */
  static exp(twist: { readonly linear: Vector2Like; readonly angular: number }): Isometry2 {
    checkFiniteXy("Isometry2.exp", "a linear part", twist?.linear);
    checkFinite("Isometry2.exp", "angular part", twist.angular);
    return new Isometry2(screwTranslation2(Vector2.from(twist.linear), twist.angular), twist.angular);
  }

  /** Reverses {@link Isometry2.toJSON}. */
  static fromJSON(json: unknown): Isometry2 {
    const [x, y, cos, sin] = fromForm(json, "Isometry2", 4);
    return new Isometry2({ x, y }, { cos, sin });
  }

  /** The motion that applies `other` first, then this one. */
  compose(other: Isometry2Like): Isometry2 {
    const { translation, rotation } = Isometry2.from(other);
    return new Isometry2(
      this.rotation.transformVector(translation).add(this.translation),
      this.rotation.compose(rotation),
    );
  }

  /** The motion that undoes this one. */
  inverse(): Isometry2 {
    return new Isometry2(this.rotation.inverseTransformVector(this.translation).negate(), this.rotation.inverse());
  }

  /** The pose `other` as seen from this one: `this.inverse().compose(other)`, but accurate far from the origin. */
  inverseCompose(other: Isometry2Like): Isometry2 {
    const { translation, rotation } = Isometry2.from(other);
    return new Isometry2(
      this.rotation.inverseTransformVector(translation.sub(this.translation)),
      this.rotation.inverse().compose(rotation),
    );
  }

  /** The motion `m` for which `m.compose(this)` is `other`. */
  isometryTo(other: Isometry2Like): Isometry2 {
    return Isometry2.from(other).compose(this.inverse());
  }

  /** This motion, then a translation. */
  appendTranslation(translation: Vector2Like): Isometry2 {
    return new Isometry2(this.translation.add(translation), this.rotation);
  }

  /** This motion, then a rotation about `center`, by default the origin. About `this.translation`, it turns in place. */
  appendRotation(rotation: Rotation2Like, center: Point2Like = Point2.origin()): Isometry2 {
    const turn = Rotation2.from(rotation);
    return new Isometry2(turn.transformVector(this.translation.sub(center)).add(center), turn.compose(this.rotation));
  }

  /** Rotates a point, then translates it. */
  transformPoint(point: Point2Like): Point2 {
    const { x, y } = this.rotation.transformVector(point);
    const shift = this.translation;
    return new Point2(x + shift.x, y + shift.y);
  }

  /** Rotates a vector. Translation does not affect it. */
  transformVector(vector: Vector2Like): Vector2 {
    return this.rotation.transformVector(vector);
  }

  /** Rotates a vector and normalizes it. */
  transformDirection(direction: Vector2Like): UnitVector2 {
    return this.rotation.transformVector(direction).normalize();
  }

  /** Undoes {@link Isometry2.transformPoint}, without forming the inverse. */
  inverseTransformPoint(point: Point2Like): Point2 {
    return this.rotation.inverseTransformPoint(Vector2.from(point).sub(this.translation));
  }

  /** Undoes {@link Isometry2.transformVector}. */
  inverseTransformVector(vector: Vector2Like): Vector2 {
    return this.rotation.inverseTransformVector(vector);
  }

  /** Undoes {@link Isometry2.transformDirection}. */
  inverseTransformDirection(direction: Vector2Like): UnitVector2 {
    return this.rotation.inverseTransformVector(direction).normalize();
  }

  /** Transforms flat points (`x0, y0, x1, …`) into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat2("Isometry2.transformPoints", this.rotation.toMatrix(), this.translation, points, out);
  }

  /** Rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat2("Isometry2.transformVectors", this.rotation.toMatrix(), NO_SHIFT, vectors, out);
  }

  /** The logarithm of SE(2): the twist, turning by π at most, whose {@link Isometry2.exp} is this motion. */
  log(): Twist2 {
    const angular = this.rotation.angle();
    return { linear: screwVelocity2(this.translation, angular), angular };
  }

  /** The same screw motion, `exponent` times as far. */
  pow(exponent: number): Isometry2 {
    checkFinite("Isometry2.pow", "exponent", exponent);
    const { linear, angular } = this.log();
    return Isometry2.exp({ linear: linear.scale(exponent), angular: angular * exponent });
  }

  /** Interpolates with the origin on a straight line, turning at constant speed. */
  lerpSlerp(other: Isometry2Like, t: number): Isometry2 {
    checkFinite("Isometry2.lerpSlerp", "t", t);
    const { translation, rotation } = Isometry2.from(other);
    return new Isometry2(this.translation.lerp(translation, t), this.rotation.slerp(rotation, t));
  }

  /** As {@link Isometry2.lerpSlerp}, but `undefined` for a half turn, where neither way is the shorter. */
  tryLerpSlerp(other: Isometry2Like, t: number, options?: AmbiguityOptions): Isometry2 | undefined {
    return unlessHalfTurn("tryLerpSlerp", this.lerpSlerp(other, t), this.rotation.angleTo(other.rotation), options);
  }

  /** Screw interpolation, with a constant twist. The path does not depend on where the body's origin is. */
  sclerp(other: Isometry2Like, t: number): Isometry2 {
    checkFinite("Isometry2.sclerp", "t", t);
    return this.compose(this.inverseCompose(other).pow(t));
  }

  /** As {@link Isometry2.sclerp}, but `undefined` for a half turn, where neither way is the shorter. */
  trySclerp(other: Isometry2Like, t: number, options?: AmbiguityOptions): Isometry2 | undefined {
    return unlessHalfTurn("trySclerp", this.sclerp(other, t), this.rotation.angleTo(other.rotation), options);
  }

  /** Whether both are exactly the same motion. */
  equals(other: Isometry2Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the translations and the rotations agree within a tolerance. */
  approxEquals(other: Isometry2Like, options?: ApproxOptions): boolean {
    const { translation, rotation } = Isometry2.from(other);
    return this.translation.approxEquals(translation, options) && this.rotation.approxEquals(rotation, options);
  }

  /** The 3×3 homogeneous matrix. Its `toColumnMajor()` is what WebGL, three.js and gl-matrix take. */
  toHomogeneous(): Matrix3 {
    const { cos, sin } = this.rotation;
    return new Matrix3(cos, 0 - sin, this.translation.x, sin, cos, this.translation.y, 0, 0, 1);
  }

  /** A form that survives `JSON.stringify`: the translation, then the cosine and sine. */
  toJSON(): FixedJson<"Isometry2"> {
    return toForm("Isometry2", [...this.translation.toArray(), this.rotation.cos, this.rotation.sin]);
  }

  toString(): string {
    return `Isometry2(${this.translation}, ${this.rotation})`;
  }
}

function copyTranslation(translation: Point2Like): Vector2 {
  checkFiniteXy("Isometry2", "a translation", translation);
  return Vector2.from(translation);
}

function convert(source: Isometry2Like): Isometry2 {
  if (source?.translation === undefined) refuse("Isometry2", "a pose with a translation and a rotation", source);
  return new Isometry2(source.translation, source.rotation);
}
