import {
  type ApproxOptions,
  type FixedJson,
  type FloatArray,
  Matrix3,
  Matrix4,
  type SmallMatrixLike,
  Vector3,
  type Vector3Like,
} from "@orthant/linalg-core";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3, type Point3Like } from "../points/point3.js";
import { affineMatrix, upperLeft } from "../rotations/matrices.js";
import type { RigidOptions, Rotation3Like } from "../rotations/types.js";
import { mapFlat3, NO_SHIFT } from "../support/batch.js";
import { refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";
import { partsOf3, type TransformParts3 } from "./parts.js";
import { projectFlat3 } from "./project-flat.js";
import {
  type OrthographicOptions,
  orthographicMatrix,
  type PerspectiveOptions,
  perspectiveMatrix,
} from "./projections.js";

/**
 * An immutable affine or projective transform of space, held as a 4×4 homogeneous matrix.
 *
 * @example
 * ```ts
 * import { Homogeneous3, Isometry3, Point3, Vector3 } from "@orthant/geometry";
 *
 * const view = Isometry3.lookAt(new Point3(0, 2, 5), Point3.origin(), Vector3.unitY());
 * const camera = Homogeneous3.perspective({ fovY: 1, aspect: 16 / 9, near: 0.1, far: 100 }).compose(view);
 * const uniform = camera.toColumnMajor(new Float32Array(16));
 * ```
 * @category Homogeneous transforms
 */
export class Homogeneous3 {
  readonly matrix: Matrix4;

  /** Throws `InvalidValueError` if an element is not finite. */
  constructor(matrix: SmallMatrixLike<4>) {
    this.matrix = Matrix4.from(matrix);
    if (!this.matrix.isFinite()) refuse("Homogeneous3", "finite elements", ...this.matrix.toArray());
  }

  /** The transform that moves nothing. */
  static identity(): Homogeneous3 {
    return new Homogeneous3(Matrix4.identity());
  }

  /** A linear map, then a translation if one is given. */
  static fromLinear(linear: SmallMatrixLike<3>, translation: Vector3Like = Vector3.zero()): Homogeneous3 {
    return new Homogeneous3(affineMatrix(Matrix3.from(linear), Vector3.from(translation)));
  }

  /** A scaling, by one factor or by one for each axis, about `center`, by default the origin. */
  static fromScaling(factors: Vector3Like | number, center: Point3Like = Point3.origin()): Homogeneous3 {
    const diagonal = typeof factors === "number" ? new Vector3(factors, factors, factors) : factors;
    const fixed = Vector3.from(center);
    return Homogeneous3.fromLinear(Matrix3.fromDiagonal(diagonal), fixed.sub(fixed.mul(diagonal)));
  }

  /** A pure translation. */
  static fromTranslation(x: number, y: number, z: number): Homogeneous3 {
    return Homogeneous3.fromLinear(Matrix3.identity(), new Vector3(x, y, z));
  }

  /** A rotation about `center`, by default the origin. */
  static fromRotation(rotation: Rotation3Like, center?: Point3Like): Homogeneous3 {
    return Homogeneous3.fromIsometry(Isometry3.fromRotation(rotation, center));
  }

  /** A scaling along the axes, then a rotation, then a translation. It reverses {@link Homogeneous3.decompose}. */
  static fromParts(parts: Isometry3Like & { readonly scale: Vector3Like | number }): Homogeneous3 {
    return Homogeneous3.fromIsometry(parts).prependScaling(parts.scale);
  }

  /** Converts a rigid motion. */
  static fromIsometry(pose: Isometry3Like): Homogeneous3 {
    return new Homogeneous3(Isometry3.from(pose).toHomogeneous());
  }

  /** Reads 16 numbers column by column, as WebGL, three.js and gl-matrix store them. */
  static fromColumnMajor(values: ArrayLike<number>): Homogeneous3 {
    return new Homogeneous3(Matrix4.fromColumnMajor(values));
  }

  /** The perspective projection of a camera that looks down -z. */
  static perspective(options: PerspectiveOptions): Homogeneous3 {
    return new Homogeneous3(perspectiveMatrix(options));
  }

  /** The parallel projection of a camera that looks down -z. */
  static orthographic(options: OrthographicOptions): Homogeneous3 {
    return new Homogeneous3(orthographicMatrix(options));
  }

  /** Reverses {@link Homogeneous3.toJSON}. */
  static fromJSON(json: unknown): Homogeneous3 {
    return new Homogeneous3(Matrix4.fromColumnMajor(fromForm(json, "Homogeneous3", 16)).transpose());
  }

  /** The transform that applies `other` first, then this one. */
  compose(other: Homogeneous3 | Isometry3Like): Homogeneous3 {
    return new Homogeneous3(this.matrix.matmul(matrixOf(other)));
  }

  /** The transform that undoes this one. Throws `SingularMatrixError` if there is none. */
  inverse(): Homogeneous3 {
    const inverse = this.matrix.inverse();
    // The last row is set exactly, so that the inverse of an affine transform is affine.
    return this.isAffine()
      ? Homogeneous3.fromLinear(upperLeft(inverse), Vector3.from(inverse.column(3)))
      : new Homogeneous3(inverse);
  }

  /** The transform that undoes this one, or `undefined` if there is none. */
  tryInverse(): Homogeneous3 | undefined {
    return this.matrix.tryInverse() && this.inverse();
  }

  /** This transform, then a scaling about the origin. */
  appendScaling(factors: Vector3Like | number): Homogeneous3 {
    return Homogeneous3.fromScaling(factors).compose(this);
  }

  /** A scaling about the origin, then this transform. */
  prependScaling(factors: Vector3Like | number): Homogeneous3 {
    return this.compose(Homogeneous3.fromScaling(factors));
  }

  /** This transform, then a translation. */
  appendTranslation(translation: Vector3Like): Homogeneous3 {
    return Homogeneous3.fromTranslation(translation?.x, translation?.y, translation?.z).compose(this);
  }

  /** A translation, then this transform. */
  prependTranslation(translation: Vector3Like): Homogeneous3 {
    return this.compose(Homogeneous3.fromTranslation(translation?.x, translation?.y, translation?.z));
  }

  /** This transform, then a rotation about the origin. */
  appendRotation(rotation: Rotation3Like): Homogeneous3 {
    return Homogeneous3.fromRotation(rotation).compose(this);
  }

  /** A rotation about the origin, then this transform. */
  prependRotation(rotation: Rotation3Like): Homogeneous3 {
    return this.compose(Homogeneous3.fromRotation(rotation));
  }

  /** Whether the last row is exactly 0, 0, 0, 1, so that there is no perspective. */
  isAffine(): boolean {
    const m = this.matrix;
    return m.m30 === 0 && m.m31 === 0 && m.m32 === 0 && m.m33 === 1;
  }

  /** The upper left 3×3 block. */
  linear(): Matrix3 {
    return upperLeft(this.matrix);
  }

  /** Transforms a point, with the perspective division. Throws `InvalidValueError` if it lands at infinity. */
  transformPoint(point: Point3Like): Point3 {
    return Point3.fromHomogeneous(this.matrix.matmul(Point3.from(point).toHomogeneous()));
  }

  /** Applies {@link Homogeneous3.linear} to a vector: no translation and no perspective. */
  transformVector(vector: Vector3Like): Vector3 {
    return this.linear().matmul(Vector3.from(vector));
  }

  /** Transforms flat points into a new array, or into `out`, which may be `points`. */
  transformPoints<Out extends FloatArray = Float64Array>(points: ArrayLike<number>, out?: Out): Out {
    const operation = "Homogeneous3.transformPoints";
    return this.isAffine()
      ? mapFlat3(operation, this.linear(), this.matrix.column(3), points, out)
      : projectFlat3(operation, this.matrix, points, out);
  }

  /** Transforms flat vectors into a new array, or into `out`, which may be `vectors`. */
  transformVectors<Out extends FloatArray = Float64Array>(vectors: ArrayLike<number>, out?: Out): Out {
    return mapFlat3("Homogeneous3.transformVectors", this.linear(), NO_SHIFT, vectors, out);
  }

  /** Whether the matrices are exactly equal. */
  equals(other: Homogeneous3 | Isometry3Like): boolean {
    return this.matrix.equals(matrixOf(other));
  }

  /** Whether the matrices are equal within a tolerance. */
  approxEquals(other: Homogeneous3 | Isometry3Like, options?: ApproxOptions): boolean {
    return this.matrix.approxEquals(matrixOf(other), options);
  }

  /** The translation, rotation and scales. Throws `InvalidValueError` for shear, perspective or a scale of zero. */
  decompose(options?: RigidOptions): TransformParts3 {
    return partsOf3("Homogeneous3.decompose", this.matrix, options);
  }

  /** The same rigid motion. Throws `InvalidValueError` for scale, shear, reflection or perspective. */
  toIsometry(options?: RigidOptions): Isometry3 {
    return Isometry3.fromHomogeneous(this.matrix, options);
  }

  /** The elements column by column, as WebGL, three.js and gl-matrix take them. */
  toColumnMajor(): number[];
  /** Writes the 16 elements column by column into `out`. */
  toColumnMajor<Out extends number[] | FloatArray>(out: Out): Out;
  toColumnMajor(out?: number[] | FloatArray): number[] | FloatArray {
    return out === undefined ? this.matrix.toColumnMajor() : this.matrix.toColumnMajor(out);
  }

  /** A form that survives `JSON.stringify`: the matrix row by row. */
  toJSON(): FixedJson<"Homogeneous3"> {
    return toForm("Homogeneous3", this.matrix.toArray());
  }

  toString(): string {
    return `Homogeneous3(${this.matrix})`;
  }
}

function matrixOf(transform: Homogeneous3 | Isometry3Like): Matrix4 {
  const { matrix } = (transform ?? {}) as Partial<Homogeneous3>;
  return matrix ? Matrix4.from(matrix) : Isometry3.from(transform as Isometry3Like).toHomogeneous();
}
