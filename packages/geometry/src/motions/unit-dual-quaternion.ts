import type {
  ApproxOptions,
  FixedJson,
  FloatArray,
  Matrix4,
  SmallMatrixLike,
  UnitVector3,
  Vector3,
  Vector3Like,
} from "@orthant/linalg-core";
import type { Point3, Point3Like } from "../points/point3.js";
import { unlessHalfTurn } from "../rotations/ambiguity.js";
import { Quaternion } from "../rotations/quaternion.js";
import type { AmbiguityOptions, QuaternionLike, RigidOptions } from "../rotations/types.js";
import type { UnitQuaternion } from "../rotations/unit-quaternion.js";
import { mapFlat3, NO_SHIFT } from "../support/batch.js";
import { checkFinite, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, toForm, UNIT_SLACK } from "../support/values.js";
import { DualQuaternion, type DualQuaternionLike } from "./dual-quaternion.js";
import { Isometry3, type Isometry3Like } from "./isometry3.js";

/**
 * An immutable rigid motion as a dual quaternion: the form in which motions blend well. It has a `translation` and a
 * `rotation`, so it passes wherever an `Isometry3Like` does.
 *
 * @example
 * ```ts
 * import { Isometry3, UnitDualQuaternion, UnitQuaternion } from "@orthant/geometry";
 *
 * const hinge = { x: 1, y: 0, z: 0 };
 * const open = UnitDualQuaternion.fromIsometry(Isometry3.fromRotation(UnitQuaternion.fromEuler(0, 0, 2), hinge));
 * const ajar = UnitDualQuaternion.identity().sclerp(open, 0.3);
 * console.log(ajar.transformPoint(hinge).approxEquals(hinge)); // true
 * ```
 * @category Rigid motions
 */
export class UnitDualQuaternion {
  /** The rotation. */
  readonly real: UnitQuaternion;
  /** Half the translation times the rotation. */
  readonly dual: Quaternion;

  /** Normalizes: `real` gets length 1, and `dual` becomes orthogonal to it. Throws if `real` is zero. */
  constructor(real: QuaternionLike, dual: QuaternionLike) {
    const given = Quaternion.from(real);
    this.real = given.normalize();
    const scaled = Quaternion.from(dual).scale(given.equals(this.real) ? 1 : 1 / given.norm());
    const size = scaled.norm();
    if (!(size < Infinity)) refuse("UnitDualQuaternion", "a finite dual part", ...scaled.toArray());
    const overlap = scaled.dot(this.real);
    this.dual =
      Math.abs(overlap) <= 2 * UNIT_SLACK * size ? scaled : scaled.sub(Quaternion.from(this.real).scale(overlap));
  }

  /** The motion that moves nothing. */
  static identity(): UnitDualQuaternion {
    return DualQuaternion.identity().normalize();
  }

  /** Converts a translation and a rotation. */
  static fromIsometry(pose: Isometry3Like): UnitDualQuaternion {
    const { translation, rotation } = Isometry3.from(pose);
    const { x, y, z } = translation.scale(0.5);
    return new UnitDualQuaternion(rotation, new Quaternion(x, y, z, 0).mul(rotation));
  }

  /** Converts a 4×4 matrix. Throws `InvalidValueError` for scale, shear, reflection or perspective. */
  static fromHomogeneous(matrix: SmallMatrixLike<4>, options?: RigidOptions): UnitDualQuaternion {
    return UnitDualQuaternion.fromIsometry(Isometry3.fromHomogeneous(matrix, options));
  }

  /** Reverses {@link UnitDualQuaternion.toJSON}. */
  static fromJSON(json: unknown): UnitDualQuaternion {
    const [x, y, z, w, dx, dy, dz, dw] = fromForm(json, "UnitDualQuaternion", 8);
    return new UnitDualQuaternion({ x, y, z, w }, new Quaternion(dx, dy, dz, dw));
  }

  /** Where the origin goes. */
  get translation(): Vector3 {
    return this.dual.mul(this.real.inverse()).vector().scale(2);
  }

  /** The real part. */
  get rotation(): UnitQuaternion {
    return this.real;
  }

  /** The motion that applies `other` first, then this one. */
  compose(other: DualQuaternionLike): UnitDualQuaternion {
    return DualQuaternion.from(this).mul(other).normalize();
  }

  /** The motion that undoes this one, which is the conjugate. */
  inverse(): UnitDualQuaternion {
    return new UnitDualQuaternion(this.real.inverse(), this.dual.conjugate());
  }

  /** The motion `m` for which `m.compose(this)` is `other`. */
  isometryTo(other: DualQuaternionLike): UnitDualQuaternion {
    return DualQuaternion.from(other).mul(this.inverse()).normalize();
  }

  /** The same screw motion, `exponent` times as far. */
  pow(exponent: number): UnitDualQuaternion {
    return UnitDualQuaternion.fromIsometry(this.toIsometry().pow(exponent));
  }

  /** Normalized linear blending, the shorter way: close to `sclerp`, and exact at the middle. */
  nlerp(other: DualQuaternionLike, t: number): UnitDualQuaternion {
    checkFinite("UnitDualQuaternion.nlerp", "t", t);
    return DualQuaternion.from(this).lerp(nearerSign(this, other), t).normalize();
  }

  /** Screw interpolation, the shorter way, with a constant twist. */
  sclerp(other: DualQuaternionLike, t: number): UnitDualQuaternion {
    return UnitDualQuaternion.fromIsometry(this.toIsometry().sclerp(DualQuaternion.from(other).normalize(), t));
  }

  /** As {@link UnitDualQuaternion.sclerp}, but `undefined` for a half turn, where neither way is the shorter. */
  trySclerp(other: DualQuaternionLike, t: number, options?: AmbiguityOptions): UnitDualQuaternion | undefined {
    return unlessHalfTurn("trySclerp", this.sclerp(other, t), this.real.angleTo(other.real), options);
  }

  /** Rotates a point, then translates it. */
  transformPoint(point: Point3Like): Point3 {
    return this.toIsometry().transformPoint(point);
  }

  /** Rotates a vector. */
  transformVector(vector: Vector3Like): Vector3 {
    return this.real.transformVector(vector);
  }

  /** Rotates a vector and normalizes it. */
  transformDirection(direction: Vector3Like): UnitVector3 {
    return this.real.transformVector(direction).normalize();
  }

  /** Undoes {@link UnitDualQuaternion.transformPoint}. */
  inverseTransformPoint(point: Point3Like): Point3 {
    return this.toIsometry().inverseTransformPoint(point);
  }

  /** Undoes {@link UnitDualQuaternion.transformVector}. */
  inverseTransformVector(vector: Vector3Like): Vector3 {
    return this.real.inverseTransformVector(vector);
  }

  /** Undoes {@link UnitDualQuaternion.transformDirection}. */
  inverseTransformDirection(direction: Vector3Like): UnitVector3 {
    return this.real.inverseTransformVector(direction).normalize();
  }

  /** Transforms flat points (`x0, y0, z0, x1, …`) into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("UnitDualQuaternion.transformPoints", this.real.toMatrix(), this.translation, points, out);
  }

  /** Rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("UnitDualQuaternion.transformVectors", this.real.toMatrix(), NO_SHIFT, vectors, out);
  }

  /** Whether both are exactly the same motion; `q` and `-q` are. */
  equals(other: DualQuaternionLike): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the components agree within a tolerance, up to their common sign. */
  approxEquals(other: DualQuaternionLike, options?: ApproxOptions): boolean {
    return nearerSign(this, other).approxEquals(this, options);
  }

  /** The same motion as a translation and a rotation. */
  toIsometry(): Isometry3 {
    return new Isometry3(this.translation, this.real);
  }

  /** The 4×4 homogeneous matrix. */
  toHomogeneous(): Matrix4 {
    return this.toIsometry().toHomogeneous();
  }

  /** The real part's x, y, z, w, then the dual part's, as gl-matrix stores them. */
  toArray(): number[] {
    return DualQuaternion.from(this).toArray();
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): FixedJson<"UnitDualQuaternion"> {
    return toForm("UnitDualQuaternion", this.toArray());
  }

  toString(): string {
    return `UnitDualQuaternion(${this.real}, ${this.dual})`;
  }
}

function nearerSign(reference: UnitDualQuaternion, other: DualQuaternionLike): DualQuaternion {
  const given = DualQuaternion.from(other);
  return given.real.dot(reference.real) < 0 ? given.scale(-1) : given;
}
