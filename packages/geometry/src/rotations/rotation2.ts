import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  Matrix2,
  Matrix3,
  type SmallMatrixLike,
  UnitVector2,
  Vector2,
  type Vector2Like,
} from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { Point2, type Point2Like } from "../points/point2.js";
import { mapFlat2, NO_SHIFT } from "../support/batch.js";
import { checkFinite, checkXy, NO_COMPONENTS, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, isClose, toForm } from "../support/values.js";
import { unlessHalfTurn } from "./ambiguity.js";
import { readDirection2 } from "./directions.js";
import { checkFixedPart, checkRotation, readRigidTolerance } from "./matrices.js";
import type { AmbiguityOptions, BetweenOptions, RigidOptions, Rotation2Like } from "./types.js";

/**
 * An immutable rotation in the plane: the unit complex number `cos + i sin`. Products do not drift.
 *
 * @example
 * ```ts
 * import { Rotation2 } from "@orthant/geometry";
 *
 * const turn = Rotation2.between({ x: 1, y: 0 }, { x: 0, y: 5 });
 * console.log(turn.angle()); // π/2
 * ```
 * @category Rotations
 */
export class Rotation2 {
  /** The cosine of the angle. */
  readonly cos: number;
  /** The sine of the angle. */
  readonly sin: number;

  private constructor(cos: number, sin: number) {
    if (!(Number.isFinite(cos) && Number.isFinite(sin) && (cos || sin))) {
      refuse("Rotation2", "a finite cosine and sine, not both zero", cos, sin);
    }
    const unit = new UnitVector2(cos, sin);
    this.cos = unit.x;
    this.sin = unit.y;
  }

  /** The rotation that moves nothing. */
  static identity(): Rotation2 {
    return new Rotation2(1, 0);
  }

  /** The counter-clockwise turn by `angle`. */
  static fromAngle(angle: number): Rotation2 {
    checkFinite("Rotation2.fromAngle", "angle", angle);
    return new Rotation2(Math.cos(angle), Math.sin(angle));
  }

  /** Converts an angle, or normalizes any object with `cos` and `sin`. */
  static from(rotation: Rotation2Like): Rotation2 {
    return typeof rotation === "number" ? Rotation2.fromAngle(rotation) : new Rotation2(rotation?.cos, rotation?.sin);
  }

  /** Converts a rotation matrix. Throws `InvalidValueError` for scale, shear or reflection. */
  static fromMatrix(matrix: SmallMatrixLike<2>, options?: RigidOptions): Rotation2 {
    const m = Matrix2.from(matrix);
    const embedded = new Matrix3(m.m00, m.m01, 0, m.m10, m.m11, 0, 0, 0, 1);
    checkRotation("fromMatrix", embedded, readRigidTolerance("fromMatrix", options));
    return Rotation2.nearestTo(m);
  }

  /** Converts a 3×3 matrix. Throws `InvalidValueError` if it does anything but rotate about the origin. */
  static fromHomogeneous(matrix: SmallMatrixLike<3>, options?: RigidOptions): Rotation2 {
    const m = Matrix3.from(matrix);
    const tolerance = readRigidTolerance("fromHomogeneous", options);
    checkFixedPart("fromHomogeneous", "row", m.row(2).toArray(), tolerance);
    checkFixedPart("fromHomogeneous", "column", m.column(2).toArray(), tolerance);
    return Rotation2.fromMatrix(new Matrix2(m.m00, m.m01, m.m10, m.m11), options);
  }

  /** The rotation at the least Frobenius distance from any finite matrix; the identity where all are equally far. */
  static nearestTo(matrix: SmallMatrixLike<2>): Rotation2 {
    const m = Matrix2.from(matrix);
    if (!m.isFinite()) refuse("Rotation2.nearestTo", "finite elements", ...m.toArray());
    const cos = m.m00 / 2 + m.m11 / 2;
    const sin = m.m10 / 2 - m.m01 / 2;
    return cos === 0 && sin === 0 ? Rotation2.identity() : new Rotation2(cos, sin);
  }

  /** The smallest turn from one direction to another; counter-clockwise if they are opposite. */
  static between(from: Vector2Like, to: Vector2Like, options?: BetweenOptions): Rotation2 {
    const { fraction = 1 } = readOptions("between", options, ["fraction"]);
    checkFinite("between", "fraction", fraction);
    const a = readDirection2("between", "a vector", from);
    const b = readDirection2("between", "a vector", to);
    const whole = new Rotation2(a.dot(b), a.perp(b));
    return fraction === 1 ? whole : whole.pow(fraction);
  }

  /** Reverses {@link Rotation2.toJSON}. */
  static fromJSON(json: unknown): Rotation2 {
    const [cos, sin] = fromForm(json, "Rotation2", 2);
    return new Rotation2(cos, sin);
  }

  /** The angle, from -π to π. */
  angle(): number {
    return Math.atan2(this.sin + 0, this.cos);
  }

  /** The turn by the sum of the angles. */
  compose(other: Rotation2Like): Rotation2 {
    const { cos, sin } = Rotation2.from(other);
    return new Rotation2(this.cos * cos - this.sin * sin, this.sin * cos + this.cos * sin);
  }

  /** The opposite rotation. */
  inverse(): Rotation2 {
    return new Rotation2(this.cos, 0 - this.sin);
  }

  /** The rotation `r` for which `r.compose(this)` is `other`. */
  rotationTo(other: Rotation2Like): Rotation2 {
    return this.inverse().compose(other);
  }

  /** The signed angle of {@link Rotation2.rotationTo}, from -π to π. */
  angleTo(other: Rotation2Like): number {
    return this.rotationTo(other).angle();
  }

  /** The turn by `exponent` times the angle. */
  pow(exponent: number): Rotation2 {
    checkFinite("pow", "exponent", exponent);
    return Rotation2.fromAngle(this.angle() * exponent);
  }

  /** Turns towards `other` the shorter way at constant speed: this rotation at `t` = 0, and `other` at 1. */
  slerp(other: Rotation2Like, t: number): Rotation2 {
    checkFinite("slerp", "t", t);
    return this.compose(this.angleTo(other) * t);
  }

  /** As {@link Rotation2.slerp}, but `undefined` for a half turn, where neither way is the shorter. */
  trySlerp(other: Rotation2Like, t: number, options?: AmbiguityOptions): Rotation2 | undefined {
    return unlessHalfTurn("trySlerp", this.slerp(other, t), this.angleTo(other), options);
  }

  /** Divides by the length once more, even where it is within rounding of 1. */
  renormalize(): Rotation2 {
    const norm = Math.hypot(this.cos, this.sin);
    return new Rotation2(this.cos / norm, this.sin / norm);
  }

  /** Rotates a vector. */
  transformVector(vector: Vector2Like): Vector2 {
    const { x, y } = vector ?? NO_COMPONENTS;
    checkXy("transformVector", x, y);
    return new Vector2(this.cos * x - this.sin * y, this.sin * x + this.cos * y);
  }

  /** Rotates a point about the origin. */
  transformPoint(point: Point2Like): Point2 {
    return Point2.from(this.transformVector(point));
  }

  /** Undoes {@link Rotation2.transformVector}. */
  inverseTransformVector(vector: Vector2Like): Vector2 {
    const { x, y } = vector ?? NO_COMPONENTS;
    checkXy("inverseTransformVector", x, y);
    return new Vector2(this.cos * x + this.sin * y, this.cos * y - this.sin * x);
  }

  /** Undoes {@link Rotation2.transformPoint}. */
  inverseTransformPoint(point: Point2Like): Point2 {
    return Point2.from(this.inverseTransformVector(point));
  }

  /** Transforms flat points (`x0, y0, x1, …`) into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat2("Rotation2.transformPoints", this.toMatrix(), NO_SHIFT, points, out);
  }

  /** Rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat2("Rotation2.transformVectors", this.toMatrix(), NO_SHIFT, vectors, out);
  }

  /** Whether the cosines and sines are exactly equal. */
  equals(other: Rotation2Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the cosines and sines are equal within a tolerance. */
  approxEquals(other: Rotation2Like, options?: ApproxOptions): boolean {
    const { cos, sin } = Rotation2.from(other);
    return isClose(this.cos, cos, options) && isClose(this.sin, sin, options);
  }

  /** The 2×2 rotation matrix. */
  toMatrix(): Matrix2 {
    return new Matrix2(this.cos, 0 - this.sin, this.sin, this.cos);
  }

  /** The 3×3 homogeneous matrix. */
  toHomogeneous(): Matrix3 {
    return new Matrix3(this.cos, 0 - this.sin, 0, this.sin, this.cos, 0, 0, 0, 1);
  }

  /** A form that survives `JSON.stringify`: cos, sin. */
  toJSON(): FixedJson<"Rotation2"> {
    return toForm("Rotation2", [this.cos, this.sin]);
  }

  toString(): string {
    return `Rotation2(${this.angle()})`;
  }
}
