import { type FixedJson, Matrix3, UnitVector3, Vector3 } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { Isometry3 } from "../motions/isometry3.js";
import { Point3, type PointList3 } from "../points/point3.js";
import { UnitQuaternion } from "../rotations/unit-quaternion.js";
import { checkNonNegative, refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";
import { type FitOptions, readCloud } from "./cloud.js";
import { principalAxes } from "./principal-axes.js";

/**
 * The principal axes of weighted points in space, from the singular value decomposition of their offsets from
 * the centroid.
 *
 * @example
 * ```ts
 * import { SvdBasis3 } from "@orthant/geometry";
 *
 * const basis = SvdBasis3.fromPoints([0, 0, 0, 0, 3, 4, 0, 6, 8]);
 * console.log(basis.rank(), basis.largest().y.toFixed(1)); // 1 0.6
 * ```
 * @category Fits
 */
export class SvdBasis3 {
  /** The weighted centroid. */
  readonly center: Point3;
  /** A right-handed frame, from the direction of most spread to that of least. */
  readonly axes: readonly [UnitVector3, UnitVector3, UnitVector3];
  /** The weighted root mean square of the offsets along each axis. */
  readonly standardDeviations: Vector3;
  /** The sum of the weights; without weights, the number of points. */
  readonly totalWeight: number;
  /** The singular value that rounding alone can cause, and so the default of {@link SvdBasis3.rank}. */
  readonly tolerance: number;

  /** Takes the numbers of the JSON form. */
  private constructor(data: number[]) {
    if (!(data?.length === 14 && data.every(Number.isFinite))) {
      refuse("SvdBasis3", "the finite numbers that fromPoints computes", data);
    }
    const first = UnitVector3.fromArray(data, 3);
    const second = UnitVector3.fromArray(data, 6);
    this.axes = [first, second, first.cross(second).normalize()];
    this.center = Point3.fromArray(data);
    this.standardDeviations = Vector3.fromArray(data, 9);
    [this.totalWeight, this.tolerance] = data.slice(-2);
  }

  /** The basis of one or more finite points. */
  static fromPoints(points: PointList3, options?: FitOptions): SvdBasis3 {
    const cloud = readCloud("SvdBasis3.fromPoints", points, 3, 1, options);
    const { center, scale, totalWeight, noise } = cloud;
    const { spreads, axes } = principalAxes(cloud);
    const deviations = spreads.map((spread) => spread * scale);
    const tolerance = noise * scale * Math.sqrt(totalWeight);
    return new SvdBasis3([...center, ...axes[0], ...axes[1], ...deviations, totalWeight, tolerance]);
  }

  /** Reverses {@link SvdBasis3.toJSON}. */
  static fromJSON(json: unknown): SvdBasis3 {
    return new SvdBasis3(fromForm(json, "SvdBasis3", 14));
  }

  /** The squares of the standard deviations. */
  get variances(): Vector3 {
    return this.standardDeviations.mul(this.standardDeviations);
  }

  /** The standard deviations times the square root of the total weight. */
  get singularValues(): Vector3 {
    return this.standardDeviations.scale(Math.sqrt(this.totalWeight));
  }

  /** The direction of most spread: that of the best line. */
  largest(): UnitVector3 {
    return this.axes[0];
  }

  /** The direction of least spread: the normal of the best plane. */
  smallest(): UnitVector3 {
    return this.axes[2];
  }

  /** How many singular values exceed `tolerance`: 0 for a point, 1 for a line, 2 for a plane, or 3. */
  rank(options?: { readonly tolerance?: number }): number {
    const { tolerance = this.tolerance } = readOptions("SvdBasis3.rank", options, ["tolerance"]);
    checkNonNegative("SvdBasis3.rank", "tolerance", tolerance);
    return this.singularValues.toArray().filter((value) => value > tolerance).length;
  }

  /** The motion from the world to the basis: it takes the center to the origin, and the axes to x, y and z. */
  toIsometry(): Isometry3 {
    return new Isometry3(this.center, UnitQuaternion.fromMatrix(Matrix3.fromColumns(...this.axes))).inverse();
  }

  /** A form that survives `JSON.stringify`: the center, all axes but the last, and the other fields in order. */
  toJSON(): FixedJson<"SvdBasis3"> {
    const parts = [this.center, ...this.axes.slice(0, -1), this.standardDeviations];
    return toForm("SvdBasis3", [...parts.flatMap((part) => part.toArray()), this.totalWeight, this.tolerance]);
  }

  toString(): string {
    return `SvdBasis3(${this.center}, standard deviations ${this.standardDeviations.toArray().join(", ")})`;
  }
}
