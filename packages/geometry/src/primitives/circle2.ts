import { type ApproxOptions, type FixedJson, Vector2 } from "@orthant/linalg-core";
import { Isometry2, type Isometry2Like } from "../motions/isometry2.js";
import { Point2, type Point2Like } from "../points/point2.js";
import type { Point3Like } from "../points/point3.js";
import { checkFinite, checkFiniteXy, checkNonNegative } from "../support/checks.js";
import { EXACTLY, fromForm, isClose, toForm } from "../support/values.js";
import { Aabb2 } from "./aabb2.js";
import { checkTriangle } from "./triangle.js";

/**
 * An immutable circle.
 * @category Primitives
 */
export class Circle2 {
  readonly center: Point2;
  readonly radius: number;

  /** Throws `InvalidValueError` if a part is not finite, or the radius is negative. */
  constructor(center: Point2Like, radius: number) {
    checkFiniteXy("Circle2", "a center", center);
    checkFinite("Circle2", "radius", radius);
    checkNonNegative("Circle2", "radius", radius);
    this.center = Point2.from(center);
    this.radius = radius;
  }

  /** The circle through three points. Throws `InvalidValueError` if they are collinear. */
  static fromPoints(a: Point2Like, b: Point2Like, c: Point2Like): Circle2 {
    for (const point of [a, b, c]) checkFiniteXy("Circle2.fromPoints", "a point", point);
    const lift = ({ x, y }: Point2Like): Point3Like => ({ x, y, z: 0 });
    checkTriangle("Circle2.fromPoints", lift(a), lift(b), lift(c));
    const first = Point2.from(a);
    const size = Math.max(first.distanceTo(b), first.distanceTo(c));
    const u = first.sub(b).scale(-1 / size);
    const v = first.sub(c).scale(-1 / size);
    const offset = u
      .scale(v.normSquared())
      .addScaled(v, -u.normSquared())
      .perpendicular()
      .scale(size / (2 * u.perp(v)));
    return new Circle2(first.add(offset), offset.norm());
  }

  /** The circumference. */
  length(): number {
    return 2 * Math.PI * this.radius;
  }

  /** The enclosed area. */
  area(): number {
    return Math.PI * this.radius ** 2;
  }

  /** The point at a counter-clockwise angle from the x axis. */
  pointAtAngle(angle: number): Point2 {
    checkFinite("Circle2.pointAtAngle", "angle", angle);
    return this.center.addScaled({ x: Math.cos(angle), y: Math.sin(angle) }, this.radius);
  }

  /** The smallest axis-aligned box around the circle. */
  bounds(): Aabb2 {
    return Aabb2.fromCenter(this.center, 2 * this.radius);
  }

  /** The distance from the circle to a point: positive outside, and negative inside. */
  signedDistanceTo(point: Point2Like): number {
    checkFiniteXy("Circle2.signedDistanceTo", "a point", point);
    return this.center.distanceTo(point) - this.radius;
  }

  /** The nearest point on the circle; from the center, the one along x. */
  projectPoint(point: Point2Like): Point2 {
    checkFiniteXy("Circle2.projectPoint", "a point", point);
    const outwards = Point2.from(point).sub(this.center).tryNormalize() ?? Vector2.unitX();
    return this.center.addScaled(outwards, this.radius);
  }

  /** The moved circle. */
  transform(pose: Isometry2Like): Circle2 {
    return new Circle2(Isometry2.from(pose).transformPoint(this.center), this.radius);
  }

  /** Whether both are exactly the same. */
  equals(other: Circle2): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Circle2, options?: ApproxOptions): boolean {
    const { center, radius } = new Circle2(other?.center, other?.radius);
    return this.center.approxEquals(center, options) && isClose(this.radius, radius, options);
  }

  /** A form that survives `JSON.stringify`: the center, then the radius. */
  toJSON(): FixedJson<"Circle2"> {
    return toForm("Circle2", [...this.center.toArray(), this.radius]);
  }

  /** Reverses {@link Circle2.toJSON}. */
  static fromJSON(json: unknown): Circle2 {
    const data = fromForm(json, "Circle2", 3);
    return new Circle2(Point2.fromArray(data), data[2]);
  }

  toString(): string {
    return `Circle2(${this.center}, ${this.radius})`;
  }
}
