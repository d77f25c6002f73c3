import { type ApproxOptions, type FixedJson, type UnitVector3, Vector3, type Vector3Like } from "@orthant/linalg-core";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3, type Point3Like } from "../points/point3.js";
import { commonNormal, readDirection3 } from "../rotations/directions.js";
import { checkFinite, checkFiniteXyz } from "../support/checks.js";
import { EXACTLY, fromForm, isClose, toForm } from "../support/values.js";
import { checkTriangle } from "./triangle.js";

/**
 * A {@link Plane3}, or any object that gives the plane `normal · p = offset`. The normal may have any length.
 * @category Primitives
 */
export interface Plane3Like {
  readonly normal: Vector3Like;
  readonly offset: number;
}

/**
 * The immutable plane of the points `p` with `normal · p = offset`. Its positive side is where the normal points.
 *
 * @example
 * ```ts
 * import { Plane3, Vector3 } from "@orthant/geometry";
 *
 * const table = new Plane3(Vector3.unitZ(), 0.75);
 * console.log(table.signedDistanceTo({ x: 4, y: 2, z: 1 })); // 0.25
 * ```
 * @category Primitives
 */
export class Plane3 {
  readonly normal: UnitVector3;
  /** The signed distance from the origin to the plane, along the normal. */
  readonly offset: number;

  /** Divides both arguments by the length of `normal`, which leaves the plane of their equation where it is. */
  constructor(normal: Vector3Like, offset: number) {
    this.normal = readDirection3("Plane3", "a normal", normal);
    checkFinite("Plane3", "offset", offset);
    this.offset = this.normal.equals(normal) ? offset : offset / Vector3.from(normal).norm();
    checkFinite("Plane3", "distance from the origin", this.offset);
  }

  /** The plane through `point` across `normal`. */
  static fromPointAndNormal(point: Point3Like, normal: Vector3Like): Plane3 {
    checkFiniteXyz("Plane3.fromPointAndNormal", "a point", point);
    const unit = readDirection3("Plane3.fromPointAndNormal", "a normal", normal);
    return new Plane3(unit, unit.dot(point));
  }

  /** The plane through three points, which run counter-clockwise seen from its positive side. Throws if collinear. */
  static fromPoints(a: Point3Like, b: Point3Like, c: Point3Like): Plane3 {
    for (const point of [a, b, c]) checkFiniteXyz("Plane3.fromPoints", "a point", point);
    checkTriangle("Plane3.fromPoints", a, b, c);
    const [u, v] = [b, c].map((corner) => Point3.from(corner).sub(a).normalize());
    return Plane3.fromPointAndNormal(a, commonNormal(u, v) ?? u.cross(v));
  }

  /** The distance to a point: positive on the side of the normal. */
  signedDistanceTo(point: Point3Like): number {
    checkFiniteXyz("Plane3.signedDistanceTo", "a point", point);
    return this.normal.dot(point) - this.offset;
  }

  /** The nearest point of the plane. */
  projectPoint(point: Point3Like): Point3 {
    return Point3.from(point).addScaled(this.normal, -this.signedDistanceTo(point));
  }

  /** The same plane with its sides swapped. */
  reverse(): Plane3 {
    return new Plane3(this.normal.negate(), 0 - this.offset);
  }

  /** The moved plane. */
  transform(pose: Isometry3Like): Plane3 {
    const motion = Isometry3.from(pose);
    const normal = motion.transformDirection(this.normal);
    return new Plane3(normal, this.offset + normal.dot(motion.translation));
  }

  /** Whether both are exactly the same. */
  equals(other: Plane3Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Plane3Like, options?: ApproxOptions): boolean {
    const { normal, offset } = new Plane3(other?.normal, other?.offset);
    return this.normal.approxEquals(normal, options) && isClose(this.offset, offset, options);
  }

  /** A form that survives `JSON.stringify`: the normal, then the offset. */
  toJSON(): FixedJson<"Plane3"> {
    return toForm("Plane3", [...this.normal.toArray(), this.offset]);
  }

  /** Reverses {@link Plane3.toJSON}. */
  static fromJSON(json: unknown): Plane3 {
    const data = fromForm(json, "Plane3", 4);
    return new Plane3(Vector3.fromArray(data), data[3]);
  }

  toString(): string {
    return `Plane3(${this.normal}, ${this.offset})`;
  }
}
