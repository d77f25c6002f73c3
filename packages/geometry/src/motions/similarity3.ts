import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  type Matrix3,
  Matrix4,
  type SmallMatrixLike,
  Vector3,
  type Vector3Like,
} from "@orthant/linalg-core";
import { partsOf3, uniformScale } from "../homogeneous/parts.js";
import { Point3, type Point3Like } from "../points/point3.js";
import { affineMatrix } from "../rotations/matrices.js";
import type { RigidOptions, Rotation3Like } from "../rotations/types.js";
import { mapFlat3, NO_SHIFT } from "../support/batch.js";
import { checkFinite, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, isClose, toForm } from "../support/values.js";
import { Isometry3, type Isometry3Like } from "./isometry3.js";

/**
 * A {@link Similarity3}, any object with its parts, or a pose, whose `scale` is 1 unless it has one.
 * @category Rigid motions
 */
export type Similarity3Like =
  { readonly isometry: Isometry3Like; readonly scale: number } | (Isometry3Like & { readonly scale?: number });

/**
 * An immutable transform of space that keeps shapes: a uniform scaling about the origin, then a rigid motion. It has no
 * `translation` and `rotation` of its own, so that it cannot pass for a pose and lose its scale.
 *
 * @example
 * ```ts
 * import { Similarity3, UnitQuaternion } from "@orthant/geometry";
 *
 * const fromMillimeters = new Similarity3({ x: 1, y: 0, z: 0 }, UnitQuaternion.identity(), 0.001);
 * console.log(fromMillimeters.transformPoint({ x: 500, y: 0, z: 0 }).x); // 1.5
 * ```
 * @category Rigid motions
 */
export class Similarity3 {
  /** What follows the scaling. */
  readonly isometry: Isometry3;
  /** Above zero. */
  readonly scale: number;

  /** Throws `InvalidValueError` if a part is not finite, or the scale is not above zero. */
  constructor(translation: Point3Like, rotation: Rotation3Like, scale: number) {
    if (!(Number.isFinite(scale) && scale > 0)) refuse("Similarity3", "a finite scale above 0", scale);
    this.isometry = new Isometry3(translation, rotation);
    this.scale = scale;
  }

  /** The transform that moves nothing. */
  static identity(): Similarity3 {
    return Similarity3.from(Isometry3.identity());
  }

  /** Converts a pose, or any object with an `isometry` and a `scale`. */
  static from(source: Similarity3Like): Similarity3 {
    const { isometry = source as Isometry3Like, scale = 1 } = (source ?? {}) as Partial<Similarity3>;
    const { translation, rotation } = Isometry3.from(isometry);
    return new Similarity3(translation, rotation, scale);
  }

  /** A pure scaling about `center`, by default the origin. */
  static fromScaling(scale: number, center: Point3Like = Point3.origin()): Similarity3 {
    checkFinite("Similarity3.fromScaling", "scale", scale);
    return new Similarity3(Vector3.from(center).scale(1 - scale), Isometry3.identity().rotation, scale);
  }

  /** Converts a 4×4 matrix. Throws `InvalidValueError` for unequal scales, shear, reflection or perspective. */
  static fromHomogeneous(matrix: SmallMatrixLike<4>, options?: RigidOptions): Similarity3 {
    const operation = "Similarity3.fromHomogeneous";
    const { translation, rotation, scale } = partsOf3(operation, Matrix4.from(matrix), options);
    return new Similarity3(translation, rotation, uniformScale(operation, scale.toArray(), options));
  }

  /** Reverses {@link Similarity3.toJSON}. */
  static fromJSON(json: unknown): Similarity3 {
    const data = fromForm(json, "Similarity3", 8);
    const isometry = Isometry3.fromJSON(toForm("Isometry3", data.slice(0, -1)));
    return Similarity3.from({ isometry, scale: data[data.length - 1] });
  }

  /** The transform that applies `other` first, then this one. */
  compose(other: Similarity3Like): Similarity3 {
    const { isometry, scale } = Similarity3.from(other);
    const rotation = this.isometry.rotation.compose(isometry.rotation);
    return new Similarity3(this.transformPoint(isometry.translation), rotation, this.scale * scale);
  }

  /** The transform that undoes this one. */
  inverse(): Similarity3 {
    return new Similarity3(
      this.inverseTransformPoint(Point3.origin()),
      this.isometry.rotation.inverse(),
      1 / this.scale,
    );
  }

  /** This transform, then a translation. */
  appendTranslation(translation: Vector3Like): Similarity3 {
    return Similarity3.from({ isometry: this.isometry.appendTranslation(translation), scale: this.scale });
  }

  /** This transform, then a rotation about `center`, by default the origin. */
  appendRotation(rotation: Rotation3Like, center?: Point3Like): Similarity3 {
    return Similarity3.from({ isometry: this.isometry.appendRotation(rotation, center), scale: this.scale });
  }

  /** This transform, then a scaling about `center`, by default the origin. */
  appendScaling(scale: number, center?: Point3Like): Similarity3 {
    return Similarity3.fromScaling(scale, center).compose(this);
  }

  /** A scaling about the origin, then this transform. */
  prependScaling(scale: number): Similarity3 {
    return this.compose(Similarity3.fromScaling(scale));
  }

  /** Scales a point, rotates it, then translates it. */
  transformPoint(point: Point3Like): Point3 {
    return this.isometry.transformPoint(Point3.from(point).scale(this.scale));
  }

  /** Scales and rotates a vector. */
  transformVector(vector: Vector3Like): Vector3 {
    return this.isometry.transformVector(vector).scale(this.scale);
  }

  /** Undoes {@link Similarity3.transformPoint}, without forming the inverse. */
  inverseTransformPoint(point: Point3Like): Point3 {
    return this.isometry.inverseTransformPoint(point).div(this.scale);
  }

  /** Undoes {@link Similarity3.transformVector}. */
  inverseTransformVector(vector: Vector3Like): Vector3 {
    return Point3.from(this.isometry.inverseTransformVector(vector)).div(this.scale).toVector();
  }

  /** Transforms flat points into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("Similarity3.transformPoints", linearOf(this), this.isometry.translation, points, out);
  }

  /** Scales and rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("Similarity3.transformVectors", linearOf(this), NO_SHIFT, vectors, out);
  }

  /** Whether both are exactly the same transform. */
  equals(other: Similarity3Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the translations, the rotations and the scales agree within a tolerance. */
  approxEquals(other: Similarity3Like, options?: ApproxOptions): boolean {
    const { isometry, scale } = Similarity3.from(other);
    return this.isometry.approxEquals(isometry, options) && isClose(this.scale, scale, options);
  }

  /** The 4×4 homogeneous matrix. */
  toHomogeneous(): Matrix4 {
    return affineMatrix(linearOf(this), this.isometry.translation);
  }

  /** A form that survives `JSON.stringify`: the numbers of the isometry, then the scale. */
  toJSON(): FixedJson<"Similarity3"> {
    return { type: "Similarity3", version: 1, data: [...this.isometry.toJSON().data, this.scale] };
  }

  toString(): string {
    return `Similarity3(${this.isometry.translation}, ${this.isometry.rotation}, ${this.scale})`;
  }
}

function linearOf({ isometry, scale }: Similarity3): Matrix3 {
  return isometry.rotation.toMatrix().scale(scale);
}
