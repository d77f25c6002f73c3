import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  type Matrix2,
  Matrix3,
  type SmallMatrixLike,
  Vector2,
  type Vector2Like,
} from "@orthant/linalg-core";
import { partsOf2, uniformScale } from "../homogeneous/parts.js";
import { Point2, type Point2Like } from "../points/point2.js";
import type { RigidOptions, Rotation2Like } from "../rotations/types.js";
import { mapFlat2, NO_SHIFT } from "../support/batch.js";
import { checkFinite, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, isClose, toForm } from "../support/values.js";
import { Isometry2, type Isometry2Like } from "./isometry2.js";

/**
 * A {@link Similarity2}, any object with its parts, or a pose, whose `scale` is 1 unless it has one.
 * @category Rigid motions
 */
export type Similarity2Like =
  { readonly isometry: Isometry2Like; readonly scale: number } | (Isometry2Like & { readonly scale?: number });

/**
 * An immutable transform of the plane that keeps shapes: a uniform scaling about the origin, then a rigid motion. It has no
 * `translation` and `rotation` of its own, so that it cannot pass for a pose and lose its scale.
 *
 * @example
 * ```ts
 * import { Similarity2 } from "@orthant/geometry";
 *
 * const fromMillimeters = new Similarity2({ x: 1, y: 0 }, 0, 0.001);
 * console.log(fromMillimeters.transformPoint({ x: 500, y: 0 }).x); // 1.5
 * ```
 * @category Rigid motions
 */
export class Similarity2 {
  /** What follows the scaling. */
  readonly isometry: Isometry2;
  /** Above zero. */
  readonly scale: number;

  /** Throws `InvalidValueError` if a part is not finite, or the scale is not above zero. */
  constructor(translation: Point2Like, rotation: Rotation2Like, scale: number) {
    if (!(Number.isFinite(scale) && scale > 0)) refuse("Similarity2", "a finite scale above 0", scale);
    this.isometry = new Isometry2(translation, rotation);
    this.scale = scale;
  }

  /** The transform that moves nothing. */
  static identity(): Similarity2 {
    return Similarity2.from(Isometry2.identity());
  }

  /** Converts a pose, or any object with an `isometry` and a `scale`. */
  static from(source: Similarity2Like): Similarity2 {
    const { isometry = source as Isometry2Like, scale = 1 } = (source ?? {}) as Partial<Similarity2>;
    const { translation, rotation } = Isometry2.from(isometry);
    return new Similarity2(translation, rotation, scale);
  }

  /** A pure scaling about `center`, by default the origin. */
  static fromScaling(scale: number, center: Point2Like = Point2.origin()): Similarity2 {
    checkFinite("Similarity2.fromScaling", "scale", scale);
    return new Similarity2(Vector2.from(center).scale(1 - scale), Isometry2.identity().rotation, scale);
  }

  /** Converts a 3×3 matrix. Throws `InvalidValueError` for unequal scales, shear, reflection or perspective. */
  static fromHomogeneous(matrix: SmallMatrixLike<3>, options?: RigidOptions): Similarity2 {
    const operation = "Similarity2.fromHomogeneous";
    const { translation, rotation, scale } = partsOf2(operation, Matrix3.from(matrix), options);
    return new Similarity2(translation, rotation, uniformScale(operation, scale.toArray(), options));
  }

  /** Reverses {@link Similarity2.toJSON}. */
  static fromJSON(json: unknown): Similarity2 {
    const data = fromForm(json, "Similarity2", 5);
    const isometry = Isometry2.fromJSON(toForm("Isometry2", data.slice(0, -1)));
    return Similarity2.from({ isometry, scale: data[data.length - 1] });
  }

  /** The transform that applies `other` first, then this one. */
  compose(other: Similarity2Like): Similarity2 {
    const { isometry, scale } = Similarity2.from(other);
    const rotation = this.isometry.rotation.compose(isometry.rotation);
    return new Similarity2(this.transformPoint(isometry.translation), rotation, this.scale * scale);
  }

  /** The transform that undoes this one. */
  inverse(): Similarity2 {
    return new Similarity2(
      this.inverseTransformPoint(Point2.origin()),
      this.isometry.rotation.inverse(),
      1 / this.scale,
    );
  }

  /** This transform, then a translation. */
  appendTranslation(translation: Vector2Like): Similarity2 {
    return Similarity2.from({ isometry: this.isometry.appendTranslation(translation), scale: this.scale });
  }

  /** This transform, then a rotation about `center`, by default the origin. */
  appendRotation(rotation: Rotation2Like, center?: Point2Like): Similarity2 {
    return Similarity2.from({ isometry: this.isometry.appendRotation(rotation, center), scale: this.scale });
  }

  /** This transform, then a scaling about `center`, by default the origin. */
  appendScaling(scale: number, center?: Point2Like): Similarity2 {
    return Similarity2.fromScaling(scale, center).compose(this);
  }

  /** A scaling about the origin, then this transform. */
  prependScaling(scale: number): Similarity2 {
    return this.compose(Similarity2.fromScaling(scale));
  }

  /** Scales a point, rotates it, then translates it. */
  transformPoint(point: Point2Like): Point2 {
    return this.isometry.transformPoint(Point2.from(point).scale(this.scale));
  }

  /** Scales and rotates a vector. */
  transformVector(vector: Vector2Like): Vector2 {
    return this.isometry.transformVector(vector).scale(this.scale);
  }

  /** Undoes {@link Similarity2.transformPoint}, without forming the inverse. */
  inverseTransformPoint(point: Point2Like): Point2 {
    return this.isometry.inverseTransformPoint(point).div(this.scale);
  }

  /** Undoes {@link Similarity2.transformVector}. */
  inverseTransformVector(vector: Vector2Like): Vector2 {
    return Point2.from(this.isometry.inverseTransformVector(vector)).div(this.scale).toVector();
  }

  /** Transforms flat points into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    return mapFlat2("Similarity2.transformPoints", linearOf(this), this.isometry.translation, points, out);
  }

  /** Scales and rotates flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat2("Similarity2.transformVectors", linearOf(this), NO_SHIFT, vectors, out);
  }

  /** Whether both are exactly the same transform. */
  equals(other: Similarity2Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the translations, the rotations and the scales agree within a tolerance. */
  approxEquals(other: Similarity2Like, options?: ApproxOptions): boolean {
    const { isometry, scale } = Similarity2.from(other);
    return this.isometry.approxEquals(isometry, options) && isClose(this.scale, scale, options);
  }

  /** The 3×3 homogeneous matrix. */
  toHomogeneous(): Matrix3 {
    const { m00, m01, m10, m11 } = linearOf(this);
    const { x, y } = this.isometry.translation;
    return new Matrix3(m00, m01, x, m10, m11, y, 0, 0, 1);
  }

  /** A form that survives `JSON.stringify`: the numbers of the isometry, then the scale. */
  toJSON(): FixedJson<"Similarity2"> {
    return { type: "Similarity2", version: 1, data: [...this.isometry.toJSON().data, this.scale] };
  }

  toString(): string {
    return `Similarity2(${this.isometry.translation}, ${this.isometry.rotation}, ${this.scale})`;
  }
}

function linearOf({ isometry, scale }: Similarity2): Matrix2 {
  return isometry.rotation.toMatrix().scale(scale);
}
