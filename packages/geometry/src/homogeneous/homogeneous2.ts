import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  Matrix2,
  Matrix3,
  type SmallMatrixLike,
  Vector2,
  type Vector2Like,
} from "@orthant/linalg-core";
import { Isometry2, type Isometry2Like } from "../motions/isometry2.js";
import { Point2, type Point2Like } from "../points/point2.js";
import type { RigidOptions, Rotation2Like } from "../rotations/types.js";
import { mapFlat2, NO_SHIFT } from "../support/batch.js";
import { refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";
import { partsOf2, type TransformParts2 } from "./parts.js";
import { projectFlat2 } from "./project-flat.js";

/**
 * An immutable affine or projective transform of the plane, held as a 3×3 homogeneous matrix.
 *
 * @example
 * ```ts
 * import { Homogeneous2 } from "@orthant/geometry";
 *
 * const toPixels = Homogeneous2.fromScaling({ x: 100, y: -100 }).appendTranslation({ x: 320, y: 240 });
 * console.log(toPixels.transformPoint({ x: 1, y: 1 }).toArray()); // [420, 140]
 * ```
 * @category Homogeneous transforms
 */
export class Homogeneous2 {
  readonly matrix: Matrix3;

  /** Throws `InvalidValueError` if an element is not finite. */
  constructor(matrix: SmallMatrixLike<3>) {
    this.matrix = Matrix3.from(matrix);
    if (!this.matrix.isFinite()) refuse("Homogeneous2", "finite elements", ...this.matrix.toArray());
  }

  /** The transform that moves nothing. */
  static identity(): Homogeneous2 {
    return new Homogeneous2(Matrix3.identity());
  }

  /** A linear map, then a translation if one is given. */
  static fromLinear(linear: SmallMatrixLike<2>, translation: Vector2Like = Vector2.zero()): Homogeneous2 {
    const { m00, m01, m10, m11 } = Matrix2.from(linear);
    return new Homogeneous2(new Matrix3(m00, m01, translation?.x, m10, m11, translation?.y, 0, 0, 1));
  }

  /** A scaling, by one factor or by one for each axis, about `center`, by default the origin. */
  static fromScaling(factors: Vector2Like | number, center: Point2Like = Point2.origin()): Homogeneous2 {
    const diagonal = typeof factors === "number" ? new Vector2(factors, factors) : factors;
    const fixed = Vector2.from(center);
    return Homogeneous2.fromLinear(Matrix2.fromDiagonal(diagonal), fixed.sub(fixed.mul(diagonal)));
  }

  /** A pure translation. */
  static fromTranslation(x: number, y: number): Homogeneous2 {
    return Homogeneous2.fromLinear(Matrix2.identity(), new Vector2(x, y));
  }

  /** A rotation about `center`, by default the origin. */
  static fromRotation(rotation: Rotation2Like, center?: Point2Like): Homogeneous2 {
    return Homogeneous2.fromIsometry(Isometry2.fromRotation(rotation, center));
  }

  /** A scaling along the axes, then a rotation, then a translation. It reverses {@link Homogeneous2.decompose}. */
  static fromParts(parts: Isometry2Like & { readonly scale: Vector2Like | number }): Homogeneous2 {
    return Homogeneous2.fromIsometry(parts).prependScaling(parts.scale);
  }

  /** Converts a rigid motion. */
  static fromIsometry(pose: Isometry2Like): Homogeneous2 {
    return new Homogeneous2(Isometry2.from(pose).toHomogeneous());
  }

  /** Reads 9 numbers column by column, as WebGL, three.js and gl-matrix store them. */
  static fromColumnMajor(values: ArrayLike<number>): Homogeneous2 {
    return new Homogeneous2(Matrix3.fromColumnMajor(values));
  }

  /** Reverses {@link Homogeneous2.toJSON}. */
  static fromJSON(json: unknown): Homogeneous2 {
    return new Homogeneous2(Matrix3.fromColumnMajor(fromForm(json, "Homogeneous2", 9)).transpose());
  }

  /** The transform that applies `other` first, then this one. */
  compose(other: Homogeneous2 | Isometry2Like): Homogeneous2 {
    return new Homogeneous2(this.matrix.matmul(matrixOf(other)));
  }

  /** The transform that undoes this one. Throws `SingularMatrixError` if there is none. */
  inverse(): Homogeneous2 {
    const inverse = this.matrix.inverse();
    // The last row is set exactly, so that the inverse of an affine transform is affine.
    return this.isAffine()
      ? Homogeneous2.fromLinear(upperLeft(inverse), Vector2.from(inverse.column(2)))
      : new Homogeneous2(inverse);
  }

  /** The transform that undoes this one, or `undefined` if there is none. */
  tryInverse(): Homogeneous2 | undefined {
    return this.matrix.tryInverse() && this.inverse();
  }

  /** This transform, then a scaling about the origin. */
  appendScaling(factors: Vector2Like | number): Homogeneous2 {
    return Homogeneous2.fromScaling(factors).compose(this);
  }

  /** A scaling about the origin, then this transform. */
  prependScaling(factors: Vector2Like | number): Homogeneous2 {
    return this.compose(Homogeneous2.fromScaling(factors));
  }

  /** This transform, then a translation. */
  appendTranslation(translation: Vector2Like): Homogeneous2 {
    return Homogeneous2.fromTranslation(translation?.x, translation?.y).compose(this);
  }

  /** A translation, then this transform. */
  prependTranslation(translation: Vector2Like): Homogeneous2 {
    return this.compose(Homogeneous2.fromTranslation(translation?.x, translation?.y));
  }

  /** This transform, then a rotation about the origin. */
  appendRotation(rotation: Rotation2Like): Homogeneous2 {
    return Homogeneous2.fromRotation(rotation).compose(this);
  }

  /** A rotation about the origin, then this transform. */
  prependRotation(rotation: Rotation2Like): Homogeneous2 {
    return this.compose(Homogeneous2.fromRotation(rotation));
  }

  /** Whether the last row is exactly 0, 0, 1, so that there is no perspective. */
  isAffine(): boolean {
    const m = this.matrix;
    return m.m20 === 0 && m.m21 === 0 && m.m22 === 1;
  }

  /** The upper left 2×2 block. */
  linear(): Matrix2 {
    return upperLeft(this.matrix);
  }

  /** Transforms a point, with the perspective division. Throws `InvalidValueError` if it lands at infinity. */
  transformPoint(point: Point2Like): Point2 {
    return Point2.fromHomogeneous(this.matrix.matmul(Point2.from(point).toHomogeneous()));
  }

  /** Applies {@link Homogeneous2.linear} to a vector: no translation and no perspective. */
  transformVector(vector: Vector2Like): Vector2 {
    return this.linear().matmul(Vector2.from(vector));
  }

  /** Transforms flat points into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    const operation = "Homogeneous2.transformPoints";
    return this.isAffine()
      ? mapFlat2(operation, this.linear(), this.matrix.column(2), points, out)
      : projectFlat2(operation, this.matrix, points, out);
  }

  /** Transforms flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat2("Homogeneous2.transformVectors", this.linear(), NO_SHIFT, vectors, out);
  }

  /** Whether the matrices are exactly equal. */
  equals(other: Homogeneous2 | Isometry2Like): boolean {
    return this.matrix.equals(matrixOf(other));
  }

  /** Whether the matrices are equal within a tolerance. */
  approxEquals(other: Homogeneous2 | Isometry2Like, options?: ApproxOptions): boolean {
    return this.matrix.approxEquals(matrixOf(other), options);
  }

  /** The translation, rotation and scales. Throws `InvalidValueError` for shear, perspective or a scale of zero. */
  decompose(options?: RigidOptions): TransformParts2 {
    return partsOf2("Homogeneous2.decompose", this.matrix, options);
  }

  /** The same rigid motion. Throws `InvalidValueError` for scale, shear, reflection or perspective. */
  toIsometry(options?: RigidOptions): Isometry2 {
    return Isometry2.fromHomogeneous(this.matrix, options);
  }

  /** The elements column by column, as WebGL, three.js and gl-matrix take them. */
  toColumnMajor(): number[];
  /** Writes the 9 elements column by column into `out`. */
  toColumnMajor<Out extends number[] | FloatArray>(out: Out): Out;
  toColumnMajor(out?: number[] | FloatArray): number[] | FloatArray {
    return out === undefined ? this.matrix.toColumnMajor() : this.matrix.toColumnMajor(out);
  }

  /** A form that survives `JSON.stringify`: the matrix row by row. */
  toJSON(): FixedJson<"Homogeneous2"> {
    return toForm("Homogeneous2", this.matrix.toArray());
  }

  toString(): string {
    return `Homogeneous2(${this.matrix})`;
  }
}

function matrixOf(transform: Homogeneous2 | Isometry2Like): Matrix3 {
  const { matrix } = (transform ?? {}) as Partial<Homogeneous2>;
  return matrix ? Matrix3.from(matrix) : Isometry2.from(transform as Isometry2Like).toHomogeneous();
}

function upperLeft(m: Matrix3): Matrix2 {
  return new Matrix2(m.m00, m.m01, m.m10, m.m11);
}
