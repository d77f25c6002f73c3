import { type ApproxOptions, type FixedJson, type UnitVector3, Vector3, type Vector3Like } from "@orthant/linalg-core";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3, type Point3Like } from "../points/point3.js";
import { readDirection3 } from "../rotations/directions.js";
import { checkFinite, checkFiniteXyz } from "../support/checks.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";
import { Aabb3, type Aabb3Like } from "./aabb3.js";
import { Plane3, type Plane3Like } from "./plane3.js";
import { clipToSlabs, finiteReciprocal, type RayInterval, type RayOptions } from "./slabs.js";

/**
 * An immutable half line. Its direction is normalized, so its parameter is a distance.
 *
 * @example
 * ```ts
 * import { Aabb3, Point3, Ray3, Vector3 } from "@orthant/geometry";
 *
 * const ray = new Ray3(new Point3(-5, 0, 0), Vector3.unitX());
 * console.log(ray.intersectAabb(Aabb3.fromCenter(Point3.origin(), 2))); // { near: 4, far: 6 }
 * ```
 * @category Primitives
 */
export class Ray3 {
  readonly origin: Point3;
  readonly direction: UnitVector3;

  /** Throws `InvalidValueError` if a part is not finite, or the direction is zero. */
  constructor(origin: Point3Like, direction: Vector3Like) {
    checkFiniteXyz("Ray3", "an origin", origin);
    this.origin = Point3.from(origin);
    this.direction = readDirection3("Ray3", "a direction", direction);
  }

  /** The point at a distance from the origin. */
  pointAt(distance: number): Point3 {
    checkFinite("Ray3.pointAt", "distance", distance);
    return this.origin.addScaled(this.direction, distance);
  }

  /** The nearest point of the ray. */
  projectPoint(point: Point3Like): Point3 {
    checkFiniteXyz("Ray3.projectPoint", "a point", point);
    return this.pointAt(Math.max(0, -this.origin.sub(point).dot(this.direction)));
  }

  /** One over each component of the direction. Zero gives `±Number.MAX_VALUE`, so that no product with it is NaN. */
  reciprocalDirection(): Vector3 {
    const { x, y, z } = this.direction;
    return new Vector3(finiteReciprocal(x), finiteReciprocal(y), finiteReciprocal(z));
  }

  /** The stretch of the ray within a box, or `undefined` on a miss. Grazing the boundary is a hit. */
  intersectAabb(box: Aabb3Like, options?: RayOptions): RayInterval | undefined {
    const { min, max } = Aabb3.from(box);
    return clipToSlabs(this.origin.toArray(), this.direction.toArray(), min.toArray(), max.toArray(), options);
  }

  /** The distance along the ray to a plane, from either side; `undefined` on a miss, and 0 from a point on it. */
  intersectPlane(plane: Plane3Like): number | undefined {
    const target = new Plane3(plane?.normal, plane?.offset);
    const height = target.signedDistanceTo(this.origin);
    const distance = height === 0 ? 0 : -height / target.normal.dot(this.direction);
    return distance >= 0 && distance < Infinity ? distance : undefined;
  }

  /** The moved ray. */
  transform(pose: Isometry3Like): Ray3 {
    const motion = Isometry3.from(pose);
    return new Ray3(motion.transformPoint(this.origin), motion.transformVector(this.direction));
  }

  /** This ray in the coordinates of a body at `pose`. */
  inverseTransform(pose: Isometry3Like): Ray3 {
    const motion = Isometry3.from(pose);
    return new Ray3(motion.inverseTransformPoint(this.origin), motion.inverseTransformVector(this.direction));
  }

  /** Whether both are exactly the same. */
  equals(other: Ray3): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Ray3, options?: ApproxOptions): boolean {
    const { origin, direction } = new Ray3(other?.origin, other?.direction);
    return this.origin.approxEquals(origin, options) && this.direction.approxEquals(direction, options);
  }

  /** A form that survives `JSON.stringify`: the origin, then the direction. */
  toJSON(): FixedJson<"Ray3"> {
    return toForm("Ray3", [...this.origin.toArray(), ...this.direction.toArray()]);
  }

  /** Reverses {@link Ray3.toJSON}. */
  static fromJSON(json: unknown): Ray3 {
    const data = fromForm(json, "Ray3", 6);
    return new Ray3(Point3.fromArray(data), Vector3.fromArray(data, 3));
  }

  toString(): string {
    return `Ray3(${this.origin}, ${this.direction})`;
  }
}
