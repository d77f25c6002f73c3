import { type ApproxOptions, type FixedJson, type UnitVector2, Vector2, type Vector2Like } from "@orthant/linalg-core";
import { Isometry2, type Isometry2Like } from "../motions/isometry2.js";
import { Point2, type Point2Like } from "../points/point2.js";
import { readDirection2 } from "../rotations/directions.js";
import { checkFinite, checkFiniteXy } from "../support/checks.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";
import { Aabb2, type Aabb2Like } from "./aabb2.js";
import { clipToSlabs, finiteReciprocal, type RayInterval, type RayOptions } from "./slabs.js";

/**
 * An immutable half line. Its direction is normalized, so its parameter is a distance.
 *
 * @example
 * ```ts
 * import { Aabb2, Point2, Ray2, Vector2 } from "@orthant/geometry";
 *
 * const ray = new Ray2(new Point2(-5, 0), Vector2.unitX());
 * console.log(ray.intersectAabb(Aabb2.fromCenter(Point2.origin(), 2))); // { near: 4, far: 6 }
 * ```
 * @category Primitives
 */
export class Ray2 {
  readonly origin: Point2;
  readonly direction: UnitVector2;

  /** Throws `InvalidValueError` if a part is not finite, or the direction is zero. */
  constructor(origin: Point2Like, direction: Vector2Like) {
    checkFiniteXy("Ray2", "an origin", origin);
    this.origin = Point2.from(origin);
    this.direction = readDirection2("Ray2", "a direction", direction);
  }

  /** The point at a distance from the origin. */
  pointAt(distance: number): Point2 {
    checkFinite("Ray2.pointAt", "distance", distance);
    return this.origin.addScaled(this.direction, distance);
  }

  /** The nearest point of the ray. */
  projectPoint(point: Point2Like): Point2 {
    checkFiniteXy("Ray2.projectPoint", "a point", point);
    return this.pointAt(Math.max(0, -this.origin.sub(point).dot(this.direction)));
  }

  /** One over each component of the direction. Zero gives `±Number.MAX_VALUE`, so that no product with it is NaN. */
  reciprocalDirection(): Vector2 {
    const { x, y } = this.direction;
    return new Vector2(finiteReciprocal(x), finiteReciprocal(y));
  }

  /** The stretch of the ray within a box, or `undefined` on a miss. Grazing the boundary is a hit. */
  intersectAabb(box: Aabb2Like, options?: RayOptions): RayInterval | undefined {
    const { min, max } = Aabb2.from(box);
    return clipToSlabs(this.origin.toArray(), this.direction.toArray(), min.toArray(), max.toArray(), options);
  }

  /** The moved ray. */
  transform(pose: Isometry2Like): Ray2 {
    const motion = Isometry2.from(pose);
    return new Ray2(motion.transformPoint(this.origin), motion.transformVector(this.direction));
  }

  /** This ray in the coordinates of a body at `pose`. */
  inverseTransform(pose: Isometry2Like): Ray2 {
    const motion = Isometry2.from(pose);
    return new Ray2(motion.inverseTransformPoint(this.origin), motion.inverseTransformVector(this.direction));
  }

  /** Whether both are exactly the same. */
  equals(other: Ray2): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Ray2, options?: ApproxOptions): boolean {
    const { origin, direction } = new Ray2(other?.origin, other?.direction);
    return this.origin.approxEquals(origin, options) && this.direction.approxEquals(direction, options);
  }

  /** A form that survives `JSON.stringify`: the origin, then the direction. */
  toJSON(): FixedJson<"Ray2"> {
    return toForm("Ray2", [...this.origin.toArray(), ...this.direction.toArray()]);
  }

  /** Reverses {@link Ray2.toJSON}. */
  static fromJSON(json: unknown): Ray2 {
    const data = fromForm(json, "Ray2", 4);
    return new Ray2(Point2.fromArray(data), Vector2.fromArray(data, 2));
  }

  toString(): string {
    return `Ray2(${this.origin}, ${this.direction})`;
  }
}
