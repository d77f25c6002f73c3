import { type ApproxOptions, type FixedJson, type UnitVector3, Vector3, type Vector3Like } from "@orthant/linalg-core";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3, type Point3Like } from "../points/point3.js";
import { readDirection3 } from "../rotations/directions.js";
import { checkFinite, checkFiniteXyz } from "../support/checks.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";
import { Plane3 } from "./plane3.js";

/**
 * An immutable point with a unit normal, such as a probed point of a part.
 * @category Primitives
 */
export class SurfacePoint3 {
  readonly point: Point3;
  readonly normal: UnitVector3;

  /** Normalizes `normal`. Throws `InvalidValueError` if a part is not finite, or the normal is zero. */
  constructor(point: Point3Like, normal: Vector3Like) {
    checkFiniteXyz("SurfacePoint3", "a point", point);
    this.point = Point3.from(point);
    this.normal = readDirection3("SurfacePoint3", "a normal", normal);
  }

  /** The point at a signed distance along the normal. */
  pointAt(distance: number): Point3 {
    checkFinite("SurfacePoint3.pointAt", "distance", distance);
    return this.point.addScaled(this.normal, distance);
  }

  /** How far along the normal a point lies; negative behind the surface. */
  scalarProjection(point: Point3Like): number {
    checkFiniteXyz("SurfacePoint3.scalarProjection", "a point", point);
    return Point3.from(point).sub(this.point).dot(this.normal);
  }

  /** The nearest point of the line along the normal. */
  projectPoint(point: Point3Like): Point3 {
    return this.pointAt(this.scalarProjection(point));
  }

  /** The distance from a point to the line along the normal. */
  planarDistance(point: Point3Like): number {
    const along = this.scalarProjection(point);
    return this.point.sub(point).addScaled(this.normal, along).norm();
  }

  /** The same point, with the opposite normal. */
  reverse(): SurfacePoint3 {
    return new SurfacePoint3(this.point, this.normal.negate());
  }

  /** Scales the point about the origin. A negative factor also reverses the normal. */
  scale(factor: number): SurfacePoint3 {
    checkFinite("SurfacePoint3.scale", "factor", factor);
    return new SurfacePoint3(this.point.scale(factor), factor < 0 ? this.normal.negate() : this.normal);
  }

  /** The moved point, with its normal rotated. */
  transform(pose: Isometry3Like): SurfacePoint3 {
    const motion = Isometry3.from(pose);
    return new SurfacePoint3(motion.transformPoint(this.point), motion.transformVector(this.normal));
  }

  /** The tangent plane. */
  toPlane(): Plane3 {
    return Plane3.fromPointAndNormal(this.point, this.normal);
  }

  /** Whether both are exactly the same. */
  equals(other: SurfacePoint3): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: SurfacePoint3, options?: ApproxOptions): boolean {
    const { point, normal } = new SurfacePoint3(other?.point, other?.normal);
    return this.point.approxEquals(point, options) && this.normal.approxEquals(normal, options);
  }

  /** A form that survives `JSON.stringify`: the point, then the normal. */
  toJSON(): FixedJson<"SurfacePoint3"> {
    return toForm("SurfacePoint3", [...this.point.toArray(), ...this.normal.toArray()]);
  }

  /** Reverses {@link SurfacePoint3.toJSON}. */
  static fromJSON(json: unknown): SurfacePoint3 {
    const data = fromForm(json, "SurfacePoint3", 6);
    return new SurfacePoint3(Point3.fromArray(data), Vector3.fromArray(data, 3));
  }

  toString(): string {
    return `SurfacePoint3(${this.point}, ${this.normal})`;
  }
}
