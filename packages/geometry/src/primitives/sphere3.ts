import { type ApproxOptions, type FixedJson, Vector3 } from "@orthant/linalg-core";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3, type Point3Like } from "../points/point3.js";
import { checkFinite, checkFiniteXyz, checkNonNegative } from "../support/checks.js";
import { EXACTLY, fromForm, isClose, toForm } from "../support/values.js";
import { Aabb3 } from "./aabb3.js";

/**
 * An immutable sphere.
 * @category Primitives
 */
export class Sphere3 {
  readonly center: Point3;
  readonly radius: number;

  /** Throws `InvalidValueError` if a part is not finite, or the radius is negative. */
  constructor(center: Point3Like, radius: number) {
    checkFiniteXyz("Sphere3", "a center", center);
    checkFinite("Sphere3", "radius", radius);
    checkNonNegative("Sphere3", "radius", radius);
    this.center = Point3.from(center);
    this.radius = radius;
  }

  /** The surface area. */
  area(): number {
    return 4 * Math.PI * this.radius ** 2;
  }

  /** The enclosed volume. */
  volume(): number {
    return (this.area() * this.radius) / 3;
  }

  /** The smallest axis-aligned box around the sphere. */
  bounds(): Aabb3 {
    return Aabb3.fromCenter(this.center, 2 * this.radius);
  }

  /** The distance from the sphere to a point: positive outside, and negative inside. */
  signedDistanceTo(point: Point3Like): number {
    checkFiniteXyz("Sphere3.signedDistanceTo", "a point", point);
    return this.center.distanceTo(point) - this.radius;
  }

  /** The nearest point on the sphere; from the center, the one along x. */
  projectPoint(point: Point3Like): Point3 {
    checkFiniteXyz("Sphere3.projectPoint", "a point", point);
    const outwards = Point3.from(point).sub(this.center).tryNormalize() ?? Vector3.unitX();
    return this.center.addScaled(outwards, this.radius);
  }

  /** The moved sphere. */
  transform(pose: Isometry3Like): Sphere3 {
    return new Sphere3(Isometry3.from(pose).transformPoint(this.center), this.radius);
  }

  /** Whether both are exactly the same. */
  equals(other: Sphere3): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Sphere3, options?: ApproxOptions): boolean {
    const { center, radius } = new Sphere3(other?.center, other?.radius);
    return this.center.approxEquals(center, options) && isClose(this.radius, radius, options);
  }

  /** A form that survives `JSON.stringify`: the center, then the radius. */
  toJSON(): FixedJson<"Sphere3"> {
    return toForm("Sphere3", [...this.center.toArray(), this.radius]);
  }

  /** Reverses {@link Sphere3.toJSON}. */
  static fromJSON(json: unknown): Sphere3 {
    const data = fromForm(json, "Sphere3", 4);
    return new Sphere3(Point3.fromArray(data), data[3]);
  }

  toString(): string {
    return `Sphere3(${this.center}, ${this.radius})`;
  }
}
