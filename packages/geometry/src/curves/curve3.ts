import { type ApproxOptions, type UnitVector3, Vector3, type Vector3Like } from "@orthant/linalg-core";
import { Printable } from "@orthant/linalg-core/support";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3, type Point3Like, type PointList3 } from "../points/point3.js";
import { Aabb3 } from "../primitives/aabb3.js";
import { SurfacePoint3 } from "../primitives/surface-point3.js";
import { readDirection3 } from "../rotations/directions.js";
import { checkFiniteXyz } from "../support/checks.js";
import { EXACTLY } from "../support/values.js";
import { locateClosest } from "./closest.js";
import { cutBetween, cutThrough, trim } from "./cut.js";
import { curveFromJson, curveToJson } from "./json.js";
import { type Location, locateFraction, locateLength } from "./locate.js";
import {
  buildPolyline,
  extremeVertex,
  keepingOptions,
  openOptions,
  polylinesAgree,
  reversedPoints,
} from "./polyline.js";
import { resample } from "./resample.js";
import { simplify } from "./simplify.js";
import type { CurveJson, CurveOptions, Resampling } from "./types.js";

/**
 * A place on a {@link Curve3}. At a vertex, the directions are those of the segment that begins there.
 * @category Curves
 */
export interface CurveStation3 {
  readonly point: Point3;
  /** The tangent. */
  readonly direction: UnitVector3;
  /** The point with the tangent. */
  readonly directionPoint: SurfacePoint3;
  /** The vertex at which the station's segment begins. */
  readonly index: number;
  /** The length of the curve up to the station. */
  readonly lengthAlong: number;
}

/**
 * An immutable polyline in space, open or closed, measured by its length.
 *
 * @example
 * ```ts
 * import { Curve3 } from "@orthant/geometry";
 *
 * const path = new Curve3([0, 0, 0, 3, 0, 0, 3, 0, 4]);
 * console.log(path.length(), path.atLength(5).point.toArray()); // 7 [3, 0, 2]
 * ```
 * @category Curves
 */
export class Curve3 extends Printable {
  /** The vertices, flat; a closed curve ends with its first again. A view: do not change it. */
  readonly points: Float64Array;
  /** The length of the curve up to each vertex. A view: do not change it. */
  readonly lengths: Float64Array;
  readonly isClosed: boolean;
  /** The distance within which successive vertices were merged. */
  readonly tolerance: number;

  /** Copies the points. Throws `InvalidValueError` if they are not finite, or all within the tolerance. */
  constructor(points: PointList3, options?: CurveOptions) {
    super();
    const line = buildPolyline("Curve3", points, 3, options);
    this.points = line.points;
    this.lengths = line.lengths;
    this.isClosed = line.isClosed;
    this.tolerance = line.tolerance;
  }

  /** Reverses {@link Curve3.toJSON}. */
  static fromJSON(json: unknown): Curve3 {
    return new Curve3(...curveFromJson(json, "Curve3"));
  }

  /** The number of vertices, counting the repeated one of a closed curve. */
  get pointCount(): number {
    return this.lengths.length;
  }

  /** The total length. */
  length(): number {
    return this.lengths[this.lengths.length - 1];
  }

  /** The smallest axis-aligned box around the curve. */
  bounds(): Aabb3 {
    return Aabb3.fromPoints(this.points);
  }

  /** The station at a length from the start. Throws `InvalidValueError` beyond the ends. */
  atLength(length: number): CurveStation3 {
    return stationAt(this, locateLength("Curve3.atLength", this, length));
  }

  /** The station at a fraction, from 0 to 1, of the length. */
  atFraction(fraction: number): CurveStation3 {
    return stationAt(this, locateFraction("Curve3.atFraction", this, fraction));
  }

  /** The station at the first vertex. */
  atStart(): CurveStation3 {
    return this.atFraction(0);
  }

  /** The station at the last vertex. */
  atEnd(): CurveStation3 {
    return this.atFraction(1);
  }

  /** The station nearest to a point. The first call builds a search tree, and later ones take logarithmic time. */
  atClosest(point: Point3Like): CurveStation3 {
    checkFiniteXyz("Curve3.atClosest", "a point", point);
    return stationAt(this, locateClosest(this, point.x, point.y, point.z));
  }

  /** The vertex that lies farthest in a direction; the first of several. */
  extremePoint(direction: Vector3Like): { readonly index: number; readonly point: Point3 } {
    const index = extremeVertex(this, readDirection3("Curve3.extremePoint", "a direction", direction).toArray());
    return { index, point: Point3.fromArray(this.points, 3 * index) };
  }

  /** How far the curve reaches beyond a surface point, along its normal. */
  extremeDistance(from: { readonly point: Point3Like; readonly normal: Vector3Like }): number {
    const reference = new SurfacePoint3(from?.point, from?.normal);
    return reference.scalarProjection(this.extremePoint(reference.normal).point);
  }

  /** A curve through points spread along this one, which keeps both ends. */
  resample(resampling: Resampling): Curve3 {
    return new Curve3(resample("Curve3.resample", this, resampling), keepingOptions(this));
  }

  /** Drops vertices by Ramer–Douglas–Peucker, leaving each within `tolerance` of the result. */
  simplify(tolerance: number): Curve3 {
    return new Curve3(simplify("Curve3.simplify", this, tolerance), keepingOptions(this));
  }

  /** The same curve from its end to its start. */
  reverse(): Curve3 {
    return new Curve3(reversedPoints(this), keepingOptions(this));
  }

  /** The open curve that is left after removing these lengths from the start and the end. */
  trim(lengths: { readonly start?: number; readonly end?: number }): Curve3 {
    return new Curve3(trim("Curve3.trim", this, lengths), openOptions(this));
  }

  /** The open curve from one length to another. On a closed curve, a smaller `to` wraps past the start. */
  between(from: number, to: number): Curve3 {
    return new Curve3(cutBetween("Curve3.between", this, from, to), openOptions(this));
  }

  /** Of the pieces between two lengths, in either order, the one that holds the length `control`. */
  betweenThrough(a: number, b: number, control: number): Curve3 {
    return new Curve3(cutThrough("Curve3.betweenThrough", this, a, b, control), openOptions(this));
  }

  /** The moved curve. */
  transform(pose: Isometry3Like): Curve3 {
    return new Curve3(Isometry3.from(pose).transformPoints(this.points), keepingOptions(this));
  }

  /** Whether both have exactly the same vertices, and are both open or both closed. */
  equals(other: Curve3): boolean {
    return polylinesAgree(this, other, EXACTLY);
  }

  /** Whether the vertices agree one by one within a tolerance. */
  approxEquals(other: Curve3, options?: ApproxOptions): boolean {
    return polylinesAgree(this, other, options);
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): CurveJson<"Curve3"> {
    return curveToJson("Curve3", this);
  }

  override toString(): string {
    return `Curve3(${this.pointCount} points, ${this.isClosed ? "closed" : "open"}, length ${this.length()})`;
  }
}

function stationAt({ points }: Curve3, { index, fraction, lengthAlong }: Location): CurveStation3 {
  const from = Vector3.fromArray(points, 3 * index);
  const to = Vector3.fromArray(points, 3 * index + 3);
  const directionPoint = new SurfacePoint3(from.lerp(to, fraction), to.sub(from));
  const { point, normal: direction } = directionPoint;
  return { point, direction, directionPoint, index, lengthAlong };
}
