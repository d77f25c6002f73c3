import { type FixedJson, UnitVector2, Vector2 } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { Isometry2 } from "../motions/isometry2.js";
import { Point2, type PointList2 } from "../points/point2.js";
import { checkNonNegative, refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";
import { type FitOptions, readCloud } from "./cloud.js";
import { principalAxes } from "./principal-axes.js";

/**
 * The principal axes of weighted points in the plane, from the singular value decomposition of their offsets from
 * the centroid.
 *
 * @example
 * ```ts
 * import { SvdBasis2 } from "@orthant/geometry";
 *
 * const basis = SvdBasis2.fromPoints([0, 0, 3, 4, 6, 8]);
 * console.log(basis.rank(), basis.largest().y.toFixed(1)); // 1 0.8
 * ```
 * @category Fits
 */
export class SvdBasis2 {
  /** The weighted centroid. */
  readonly center: Point2;
  /** A right-handed frame, from the direction of most spread to that of least. */
  readonly axes: readonly [UnitVector2, UnitVector2];
  /** The weighted root mean square of the offsets along each axis. */
  readonly standardDeviations: Vector2;
  /** The sum of the weights; without weights, the number of points. */
  readonly totalWeight: number;
  /** The singular value that rounding alone can cause, and so the default of {@link SvdBasis2.rank}. */
  readonly tolerance: number;

  /** Takes the numbers of the JSON form. */
  private constructor(data: number[]) {
    if (!(data?.length === 8 && data.every(Number.isFinite))) {
      refuse("SvdBasis2", "the finite numbers that fromPoints computes", data);
    }
    const first = UnitVector2.fromArray(data, 2);
    this.axes = [first, first.perpendicular()];
    this.center = Point2.fromArray(data);
    this.standardDeviations = Vector2.fromArray(data, 4);
    [this.totalWeight, this.tolerance] = data.slice(-2);
  }

  /** The basis of one or more finite points. */
  static fromPoints(points: PointList2, options?: FitOptions): SvdBasis2 {
    const cloud = readCloud("SvdBasis2.fromPoints", points, 2, 1, options);
    const { center, scale, totalWeight, noise } = cloud;
    const { spreads, axes } = principalAxes(cloud);
    const deviations = spreads.map((spread) => spread * scale);
    const tolerance = noise * scale * Math.sqrt(totalWeight);
    return new SvdBasis2([...center, ...axes[0], ...deviations, totalWeight, tolerance]);
  }

  /** Reverses {@link SvdBasis2.toJSON}. */
  static fromJSON(json: unknown): SvdBasis2 {
    return new SvdBasis2(fromForm(json, "SvdBasis2", 8));
  }

  /** The squares of the standard deviations. */
  get variances(): Vector2 {
    return this.standardDeviations.mul(this.standardDeviations);
  }

  /** The standard deviations times the square root of the total weight. */
  get singularValues(): Vector2 {
    return this.standardDeviations.scale(Math.sqrt(this.totalWeight));
  }

  /** The direction of most spread: that of the best line. */
  largest(): UnitVector2 {
    return this.axes[0];
  }

  /** The direction of least spread: the normal of the best line. */
  smallest(): UnitVector2 {
    return this.axes[1];
  }

  /** How many singular values exceed `tolerance`: 0 for a point, 1 for a line, or 2. */
  rank(options?: { readonly tolerance?: number }): number {
    const { tolerance = this.tolerance } = readOptions("SvdBasis2.rank", options, ["tolerance"]);
    checkNonNegative("SvdBasis2.rank", "tolerance", tolerance);
    return this.singularValues.toArray().filter((value) => value > tolerance).length;
  }

  /** The motion from the world to the basis: it takes the center to the origin, and the axes to x and y. */
  toIsometry(): Isometry2 {
    return new Isometry2(this.center, { cos: this.axes[0].x, sin: this.axes[0].y }).inverse();
  }

  /** A form that survives `JSON.stringify`: the center, all axes but the last, and the other fields in order. */
  toJSON(): FixedJson<"SvdBasis2"> {
    const parts = [this.center, ...this.axes.slice(0, -1), this.standardDeviations];
    return toForm("SvdBasis2", [...parts.flatMap((part) => part.toArray()), this.totalWeight, this.tolerance]);
  }

  toString(): string {
    return `SvdBasis2(${this.center}, standard deviations ${this.standardDeviations.toArray().join(", ")})`;
  }
}
