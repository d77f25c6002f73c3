import { type ApproxOptions, type FixedJson, type UnitVector2, Vector2, type Vector2Like } from "@orthant/linalg-core";
import { Isometry2, type Isometry2Like } from "../motions/isometry2.js";
import { Point2, type Point2Like } from "../points/point2.js";
import { readDirection2 } from "../rotations/directions.js";
import { Rotation2 } from "../rotations/rotation2.js";
import { checkFinite, checkFiniteXy } from "../support/checks.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";

/**
 * An immutable point with a unit normal, such as a probed point of a part.
 * @category Primitives
 */
export class SurfacePoint2 {
  readonly point: Point2;
  readonly normal: UnitVector2;

  /** Normalizes `normal`. Throws `InvalidValueError` if a part is not finite, or the normal is zero. */
  constructor(point: Point2Like, normal: Vector2Like) {
    checkFiniteXy("SurfacePoint2", "a point", point);
    this.point = Point2.from(point);
    this.normal = readDirection2("SurfacePoint2", "a normal", normal);
  }

  /** The point at a signed distance along the normal. */
  pointAt(distance: number): Point2 {
    checkFinite("SurfacePoint2.pointAt", "distance", distance);
    return this.point.addScaled(this.normal, distance);
  }

  /** How far along the normal a point lies; negative behind the surface. */
  scalarProjection(point: Point2Like): number {
    checkFiniteXy("SurfacePoint2.scalarProjection", "a point", point);
    return Point2.from(point).sub(this.point).dot(this.normal);
  }

  /** The nearest point of the line along the normal. */
  projectPoint(point: Point2Like): Point2 {
    return this.pointAt(this.scalarProjection(point));
  }

  /** The distance from a point to the line along the normal. */
  planarDistance(point: Point2Like): number {
    const along = this.scalarProjection(point);
    return this.point.sub(point).addScaled(this.normal, along).norm();
  }

  /** The same point, with the opposite normal. */
  reverse(): SurfacePoint2 {
    return new SurfacePoint2(this.point, this.normal.negate());
  }

  /** Scales the point about the origin. A negative factor also reverses the normal. */
  scale(factor: number): SurfacePoint2 {
    checkFinite("SurfacePoint2.scale", "factor", factor);
    return new SurfacePoint2(this.point.scale(factor), factor < 0 ? this.normal.negate() : this.normal);
  }

  /** The moved point, with its normal rotated. */
  transform(pose: Isometry2Like): SurfacePoint2 {
    const motion = Isometry2.from(pose);
    return new SurfacePoint2(motion.transformPoint(this.point), motion.transformVector(this.normal));
  }

  /** The same point, with the normal turned counter-clockwise by `angle`. */
  rotateNormal(angle: number): SurfacePoint2 {
    return new SurfacePoint2(this.point, Rotation2.fromAngle(angle).transformVector(this.normal));
  }

  /** Moves sideways: to the right for a positive distance, when facing along the normal. */
  shiftOrthogonal(distance: number): SurfacePoint2 {
    checkFinite("SurfacePoint2.shiftOrthogonal", "distance", distance);
    return new SurfacePoint2(this.point.addScaled(this.normal.perpendicular(), -distance), this.normal);
  }

  /** Whether both are exactly the same. */
  equals(other: SurfacePoint2): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: SurfacePoint2, options?: ApproxOptions): boolean {
    const { point, normal } = new SurfacePoint2(other?.point, other?.normal);
    return this.point.approxEquals(point, options) && this.normal.approxEquals(normal, options);
  }

  /** A form that survives `JSON.stringify`: the point, then the normal. */
  toJSON(): FixedJson<"SurfacePoint2"> {
    return toForm("SurfacePoint2", [...this.point.toArray(), ...this.normal.toArray()]);
  }

  /** Reverses {@link SurfacePoint2.toJSON}. */
  static fromJSON(json: unknown): SurfacePoint2 {
    const data = fromForm(json, "SurfacePoint2", 4);
    return new SurfacePoint2(Point2.fromArray(data), Vector2.fromArray(data, 2));
  }

  toString(): string {
    return `SurfacePoint2(${this.point}, ${this.normal})`;
  }
}
