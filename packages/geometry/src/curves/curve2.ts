import {
  type ApproxOptions,
  InvalidValueError,
  type UnitVector2,
  Vector2,
  type Vector2Like,
} from "@orthant/linalg-core";
import { Printable, readOptions } from "@orthant/linalg-core/support";
import { Isometry2, type Isometry2Like } from "../motions/isometry2.js";
import { Point2, type Point2Like, type PointList2 } from "../points/point2.js";
import { Aabb2 } from "../primitives/aabb2.js";
import { Circle2 } from "../primitives/circle2.js";
import { SurfacePoint2 } from "../primitives/surface-point2.js";
import { readDirection2 } from "../rotations/directions.js";
import { checkFiniteXy, refuse } from "../support/checks.js";
import { EXACTLY } from "../support/values.js";
import { locateClosest } from "./closest.js";
import { Curve3 } from "./curve3.js";
import { cutBetween, cutThrough, trim } from "./cut.js";
import { convexHull2 } from "./hull.js";
import { meetCircle, meetCurve, meetLine } from "./intersect.js";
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
import { encloses, signedDistance } from "./sides.js";
import { simplify } from "./simplify.js";
import type { Curve2Options, CurveJson, Resampling } from "./types.js";
import { needsReversal, signedArea } from "./winding.js";

/**
 * A place on a {@link Curve2}. At a vertex, the directions are those of the segment that begins there.
 * @category Curves
 */
export interface CurveStation2 {
  readonly point: Point2;
  /** The tangent. */
  readonly direction: UnitVector2;
  /** The point with the tangent. */
  readonly directionPoint: SurfacePoint2;
  /** The tangent turned clockwise: outwards on a counter-clockwise loop. */
  readonly normal: UnitVector2;
  /** The point with the normal. */
  readonly surfacePoint: SurfacePoint2;
  /** The vertex at which the station's segment begins. */
  readonly index: number;
  /** The length of the curve up to the station. */
  readonly lengthAlong: number;
}

/**
 * An immutable polyline in the plane, open or closed, measured by its length. Its outside is on its right.
 *
 * @example
 * ```ts
 * import { Curve2 } from "@orthant/geometry";
 *
 * const path = new Curve2([0, 0, 3, 0, 3, 4]);
 * console.log(path.length(), path.atLength(5).point.toArray()); // 7 [3, 2]
 * ```
 * @category Curves
 */
export class Curve2 extends Printable {
  /** The vertices, flat; a closed curve ends with its first again. A view: do not change it. */
  readonly points: Float64Array;
  /** The length of the curve up to each vertex. A view: do not change it. */
  readonly lengths: Float64Array;
  readonly isClosed: boolean;
  /** The distance within which successive vertices were merged. */
  readonly tolerance: number;

  /** Copies the points. Throws `InvalidValueError` if they are not finite, or all within the tolerance. */
  constructor(points: PointList2, options?: Curve2Options) {
    super();
    const { winding, normals, ...common } = readOptions("Curve2", options, [
      "tolerance",
      "closed",
      "winding",
      "normals",
    ]);
    let line = buildPolyline("Curve2", points, 2, common);
    if (needsReversal(line, points, winding, normals)) {
      line = buildPolyline("Curve2", reversedPoints(line), 2, keepingOptions(line));
    }
    this.points = line.points;
    this.lengths = line.lengths;
    this.isClosed = line.isClosed;
    this.tolerance = line.tolerance;
  }

  /** Reverses {@link Curve2.toJSON}. */
  static fromJSON(json: unknown): Curve2 {
    return new Curve2(...curveFromJson(json, "Curve2"));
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
  bounds(): Aabb2 {
    return Aabb2.fromPoints(this.points);
  }

  /** The station at a length from the start. Throws `InvalidValueError` beyond the ends. */
  atLength(length: number): CurveStation2 {
    return stationAt(this, locateLength("Curve2.atLength", this, length));
  }

  /** The station at a fraction, from 0 to 1, of the length. */
  atFraction(fraction: number): CurveStation2 {
    return stationAt(this, locateFraction("Curve2.atFraction", this, fraction));
  }

  /** The station at the first vertex. */
  atStart(): CurveStation2 {
    return this.atFraction(0);
  }

  /** The station at the last vertex. */
  atEnd(): CurveStation2 {
    return this.atFraction(1);
  }

  /** The station nearest to a point. The first call builds a search tree, and later ones take logarithmic time. */
  atClosest(point: Point2Like): CurveStation2 {
    checkFiniteXy("Curve2.atClosest", "a point", point);
    return stationAt(this, locateClosest(this, point.x, point.y, 0));
  }

  /**
   * The distance to a point: positive on the curve's right, which is outside a counter-clockwise loop, and negative on
   * its left. The sign is right at sharp corners too.
   */
  signedDistance(point: Point2Like): number {
    checkFiniteXy("Curve2.signedDistance", "a point", point);
    return signedDistance(this, point.x, point.y);
  }

  /** Whether a closed curve winds around a point, either way, or passes through it. Throws for an open curve. */
  containsPoint(point: Point2Like): boolean {
    checkFiniteXy("Curve2.containsPoint", "a point", point);
    if (!this.isClosed) throw new InvalidValueError("Curve2.containsPoint", "expected a closed curve, got an open one");
    return encloses(this, point.x, point.y);
  }

  /** Where it meets the whole line through `origin`, in order along that line. A `Ray2` serves as one. */
  intersectLine(line: { readonly origin: Point2Like; readonly direction: Vector2Like }): CurveStation2[] {
    checkFiniteXy("Curve2.intersectLine", "an origin", line?.origin);
    const direction = readDirection2("Curve2.intersectLine", "a direction", line.direction);
    return meetLine(this, line.origin, direction)
      .map((place) => stationAt(this, place))
      .sort((a, b) => a.point.sub(b.point).dot(direction));
  }

  /** Where it meets a circle, in order along the curve. */
  intersectCircle(circle: { readonly center: Point2Like; readonly radius: number }): CurveStation2[] {
    return meetCircle(this, new Circle2(circle?.center, circle?.radius)).map((place) => stationAt(this, place));
  }

  /** Where it meets another curve, in order along this one: the station on this, and that on the other. */
  intersectCurve(other: Curve2): [CurveStation2, CurveStation2][] {
    if (!ArrayBuffer.isView(other?.points) || other.points.length !== 2 * other.lengths?.length) {
      refuse("Curve2.intersectCurve", "a Curve2", other);
    }
    return meetCurve(this, other).map(([own, theirs]) => [stationAt(this, own), stationAt(other, theirs)]);
  }

  /** The vertex that lies farthest in a direction; the first of several. */
  extremePoint(direction: Vector2Like): { readonly index: number; readonly point: Point2 } {
    const index = extremeVertex(this, readDirection2("Curve2.extremePoint", "a direction", direction).toArray());
    return { index, point: Point2.fromArray(this.points, 2 * index) };
  }

  /** How far the curve reaches beyond a surface point, along its normal. */
  extremeDistance(from: { readonly point: Point2Like; readonly normal: Vector2Like }): number {
    const reference = new SurfacePoint2(from?.point, from?.normal);
    return reference.scalarProjection(this.extremePoint(reference.normal).point);
  }

  /** A curve through points spread along this one, which keeps both ends. */
  resample(resampling: Resampling): Curve2 {
    return new Curve2(resample("Curve2.resample", this, resampling), keepingOptions(this));
  }

  /** Drops vertices by Ramer–Douglas–Peucker, leaving each within `tolerance` of the result. */
  simplify(tolerance: number): Curve2 {
    return new Curve2(simplify("Curve2.simplify", this, tolerance), keepingOptions(this));
  }

  /** The same curve from its end to its start. */
  reverse(): Curve2 {
    return new Curve2(reversedPoints(this), keepingOptions(this));
  }

  /** The open curve that is left after removing these lengths from the start and the end. */
  trim(lengths: { readonly start?: number; readonly end?: number }): Curve2 {
    return new Curve2(trim("Curve2.trim", this, lengths), openOptions(this));
  }

  /** The open curve from one length to another. On a closed curve, a smaller `to` wraps past the start. */
  between(from: number, to: number): Curve2 {
    return new Curve2(cutBetween("Curve2.between", this, from, to), openOptions(this));
  }

  /** Of the pieces between two lengths, in either order, the one that holds the length `control`. */
  betweenThrough(a: number, b: number, control: number): Curve2 {
    return new Curve2(cutThrough("Curve2.betweenThrough", this, a, b, control), openOptions(this));
  }

  /** The moved curve. */
  transform(pose: Isometry2Like): Curve2 {
    return new Curve2(Isometry2.from(pose).transformPoints(this.points), keepingOptions(this));
  }

  /** The enclosed area: positive for a counter-clockwise curve. An open curve is closed by a straight line. */
  signedArea(): number {
    return signedArea(this.points);
  }

  /** The indices of the vertices at the corners of the convex hull, counter-clockwise. */
  convexHull(): Uint32Array {
    return convexHull2(this.points);
  }

  /** The same curve in the plane z = 0. */
  toCurve3(): Curve3 {
    const lifted = new Float64Array(3 * this.pointCount);
    for (let i = 0; i < this.pointCount; i++) {
      lifted[3 * i] = this.points[2 * i];
      lifted[3 * i + 1] = this.points[2 * i + 1];
    }
    return new Curve3(lifted, keepingOptions(this));
  }

  /** Whether both have exactly the same vertices, and are both open or both closed. */
  equals(other: Curve2): boolean {
    return polylinesAgree(this, other, EXACTLY);
  }

  /** Whether the vertices agree one by one within a tolerance. */
  approxEquals(other: Curve2, options?: ApproxOptions): boolean {
    return polylinesAgree(this, other, options);
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): CurveJson<"Curve2"> {
    return curveToJson("Curve2", this);
  }

  override toString(): string {
    return `Curve2(${this.pointCount} points, ${this.isClosed ? "closed" : "open"}, length ${this.length()})`;
  }
}

function stationAt({ points }: Curve2, { index, fraction, lengthAlong }: Location): CurveStation2 {
  const from = Vector2.fromArray(points, 2 * index);
  const to = Vector2.fromArray(points, 2 * index + 2);
  const directionPoint = new SurfacePoint2(from.lerp(to, fraction), to.sub(from));
  const { point, normal: direction } = directionPoint;
  const surfacePoint = new SurfacePoint2(point, direction.perpendicular().negate());
  return { point, direction, directionPoint, normal: surfacePoint.normal, surfacePoint, index, lengthAlong };
}
