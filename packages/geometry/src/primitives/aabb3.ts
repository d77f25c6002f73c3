import { type ApproxOptions, type FixedJson, Vector3, type Vector3Like } from "@orthant/linalg-core";
import { Isometry3, type Isometry3Like } from "../motions/isometry3.js";
import { Point3, type Point3Like, type PointList3 } from "../points/point3.js";
import { checkFinite, checkFiniteXyz, refuse } from "../support/checks.js";
import { coordinateRanges, readPointList } from "../support/point-list.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";

/**
 * A box given by any object with these corners, such as an {@link Aabb3} or a three.js box.
 * @category Primitives
 */
export interface Aabb3Like {
  readonly min: Point3Like;
  readonly max: Point3Like;
}

/**
 * An immutable axis-aligned box that includes its boundary. It may be flat or unbounded, but is never empty.
 *
 * @example
 * ```ts
 * import { Aabb3 } from "@orthant/geometry";
 *
 * const box = Aabb3.fromPoints([0, 0, 0, 2, 4, 6]);
 * console.log(box.expand(1).extent().toArray()); // [4, 6, 8]
 * ```
 * @category Primitives
 */
export class Aabb3 {
  /** The corner with the least coordinates. */
  readonly min: Point3;
  /** The corner with the greatest coordinates. */
  readonly max: Point3;

  /** Throws `InvalidValueError` if a coordinate is NaN, or is greater in `min` than in `max`. */
  constructor(min: Point3Like, max: Point3Like) {
    this.min = Point3.from(min);
    this.max = Point3.from(max);
    if (!isOrdered(this.min, this.max)) {
      refuse("Aabb3", "min ≤ max on every axis", this.min.toArray().join(), this.max.toArray().join());
    }
  }

  /** Converts any object with `min` and `max`. */
  static from(source: Aabb3Like): Aabb3 {
    return new Aabb3(source?.min, source?.max);
  }

  /** The box around `center` with the given side lengths, or with one length for all sides. */
  static fromCenter(center: Point3Like, extent: Vector3Like | number): Aabb3 {
    checkFiniteXyz("Aabb3.fromCenter", "a center", center);
    const sides = typeof extent === "number" ? new Vector3(extent, extent, extent) : extent;
    const middle = Point3.from(center);
    return new Aabb3(middle.addScaled(sides, -0.5), middle.addScaled(sides, 0.5));
  }

  /** The smallest box around one or more finite points. */
  static fromPoints(points: PointList3): Aabb3 {
    const { min, max } = coordinateRanges(readPointList("Aabb3.fromPoints", points, 3, 1), 3);
    return new Aabb3(Point3.fromArray(min), Point3.fromArray(max));
  }

  /** The middle. Throws `InvalidValueError` if the box is unbounded. */
  center(): Point3 {
    const center = this.min.lerp(this.max, 0.5);
    checkFiniteXyz("Aabb3.center", "a center", center);
    return center;
  }

  /** The side lengths. */
  extent(): Vector3 {
    return this.max.sub(this.min);
  }

  /** The product of the side lengths. */
  volume(): number {
    const { x, y, z } = this.extent();
    return Math.min(x, y, z) === 0 ? 0 : x * y * z;
  }

  /** Moves every side outwards by `distance`. A negative one shrinks the box. */
  expand(distance: number): Aabb3 {
    checkFinite("Aabb3.expand", "distance", distance);
    const margin = new Vector3(distance, distance, distance).max(this.extent().scale(-0.5));
    const min = this.min.toVector().sub(margin);
    return new Aabb3(min, margin.add(this.max.toVector()).max(min));
  }

  /** Moves every side inwards by `distance`. Sides that would cross meet in the middle. */
  shrink(distance: number): Aabb3 {
    checkFinite("Aabb3.shrink", "distance", distance);
    return this.expand(-distance);
  }

  /** The smallest box around both. */
  union(other: Aabb3Like): Aabb3 {
    const { min, max } = Aabb3.from(other);
    return new Aabb3(this.min.toVector().min(min.toVector()), this.max.toVector().max(max.toVector()));
  }

  /** The common part, or `undefined` if there is none. */
  intersection(other: Aabb3Like): Aabb3 | undefined {
    const { min, max } = Aabb3.from(other);
    if (!this.intersects(other)) return undefined;
    return new Aabb3(this.min.toVector().max(min.toVector()), this.max.toVector().min(max.toVector()));
  }

  /** Whether the boxes overlap or touch. */
  intersects(other: Aabb3Like): boolean {
    const { min, max } = Aabb3.from(other);
    return isOrdered(this.min, max) && isOrdered(min, this.max);
  }

  /** Whether all of `other` lies in this box. */
  contains(other: Aabb3Like): boolean {
    const { min, max } = Aabb3.from(other);
    return isOrdered(this.min, min) && isOrdered(max, this.max);
  }

  /** Whether the point lies inside or on the boundary. */
  containsPoint(point: Point3Like): boolean {
    checkFiniteXyz("Aabb3.containsPoint", "a point", point);
    return isOrdered(this.min, point) && isOrdered(point, this.max);
  }

  /** The nearest point of the box: the point itself if it is inside. */
  projectPoint(point: Point3Like): Point3 {
    checkFiniteXyz("Aabb3.projectPoint", "a point", point);
    return Point3.from(this.min.toVector().max(point).min(this.max.toVector()));
  }

  /** The 8 corners. Bits 0, 1 and 2 of an index choose `max` for x, y and z. */
  corners(): Point3[] {
    const { min, max } = this;
    return Array.from(
      { length: 8 },
      (_, i) => new Point3((i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z),
    );
  }

  /** The smallest axis-aligned box around the moved box, which must be bounded. */
  transform(pose: Isometry3Like): Aabb3 {
    const motion = Isometry3.from(pose);
    return Aabb3.fromPoints(this.corners().map((corner) => motion.transformPoint(corner)));
  }

  /** Whether both are exactly the same. */
  equals(other: Aabb3Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Aabb3Like, options?: ApproxOptions): boolean {
    const { min, max } = new Aabb3(other?.min, other?.max);
    return this.min.approxEquals(min, options) && this.max.approxEquals(max, options);
  }

  /** A form that survives `JSON.stringify`: `min`, then `max`. */
  toJSON(): FixedJson<"Aabb3"> {
    return toForm("Aabb3", [...this.min.toArray(), ...this.max.toArray()]);
  }

  /** Reverses {@link Aabb3.toJSON}. */
  static fromJSON(json: unknown): Aabb3 {
    const data = fromForm(json, "Aabb3", 6);
    return new Aabb3(Point3.fromArray(data), Point3.fromArray(data, 3));
  }

  toString(): string {
    return `Aabb3(${this.min}, ${this.max})`;
  }
}

function isOrdered(low: Point3Like, high: Point3Like): boolean {
  return low.x <= high.x && low.y <= high.y && low.z <= high.z;
}
