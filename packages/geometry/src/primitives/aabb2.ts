import { type ApproxOptions, type FixedJson, Vector2, type Vector2Like } from "@orthant/linalg-core";
import { Isometry2, type Isometry2Like } from "../motions/isometry2.js";
import { Point2, type Point2Like, type PointList2 } from "../points/point2.js";
import { checkFinite, checkFiniteXy, refuse } from "../support/checks.js";
import { coordinateRanges, readPointList } from "../support/point-list.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";

/**
 * A box given by any object with these corners, such as an {@link Aabb2} or a three.js box.
 * @category Primitives
 */
export interface Aabb2Like {
  readonly min: Point2Like;
  readonly max: Point2Like;
}

/**
 * An immutable axis-aligned box that includes its boundary. It may be flat or unbounded, but is never empty.
 *
 * @example
 * ```ts
 * import { Aabb2 } from "@orthant/geometry";
 *
 * const box = Aabb2.fromPoints([0, 0, 2, 4]);
 * console.log(box.expand(1).extent().toArray()); // [4, 6]
 * ```
 * @category Primitives
 */
export class Aabb2 {
  /** The corner with the least coordinates. */
  readonly min: Point2;
  /** The corner with the greatest coordinates. */
  readonly max: Point2;

  /** Throws `InvalidValueError` if a coordinate is NaN, or is greater in `min` than in `max`. */
  constructor(min: Point2Like, max: Point2Like) {
    this.min = Point2.from(min);
    this.max = Point2.from(max);
    if (!isOrdered(this.min, this.max)) {
      refuse("Aabb2", "min ≤ max on every axis", this.min.toArray().join(), this.max.toArray().join());
    }
  }

  /** Converts any object with `min` and `max`. */
  static from(source: Aabb2Like): Aabb2 {
    return new Aabb2(source?.min, source?.max);
  }

  /** The box around `center` with the given side lengths, or with one length for all sides. */
  static fromCenter(center: Point2Like, extent: Vector2Like | number): Aabb2 {
    checkFiniteXy("Aabb2.fromCenter", "a center", center);
    const sides = typeof extent === "number" ? new Vector2(extent, extent) : extent;
    const middle = Point2.from(center);
    return new Aabb2(middle.addScaled(sides, -0.5), middle.addScaled(sides, 0.5));
  }

  /** The smallest box around one or more finite points. */
  static fromPoints(points: PointList2): Aabb2 {
    const { min, max } = coordinateRanges(readPointList("Aabb2.fromPoints", points, 2, 1), 2);
    return new Aabb2(Point2.fromArray(min), Point2.fromArray(max));
  }

  /** The middle. Throws `InvalidValueError` if the box is unbounded. */
  center(): Point2 {
    const center = this.min.lerp(this.max, 0.5);
    checkFiniteXy("Aabb2.center", "a center", center);
    return center;
  }

  /** The side lengths. */
  extent(): Vector2 {
    return this.max.sub(this.min);
  }

  /** The product of the side lengths. */
  area(): number {
    const { x, y } = this.extent();
    return Math.min(x, y) === 0 ? 0 : x * y;
  }

  /** Moves every side outwards by `distance`. A negative one shrinks the box. */
  expand(distance: number): Aabb2 {
    checkFinite("Aabb2.expand", "distance", distance);
    const margin = new Vector2(distance, distance).max(this.extent().scale(-0.5));
    const min = this.min.toVector().sub(margin);
    return new Aabb2(min, margin.add(this.max.toVector()).max(min));
  }

  /** Moves every side inwards by `distance`. Sides that would cross meet in the middle. */
  shrink(distance: number): Aabb2 {
    checkFinite("Aabb2.shrink", "distance", distance);
    return this.expand(-distance);
  }

  /** The smallest box around both. */
  union(other: Aabb2Like): Aabb2 {
    const { min, max } = Aabb2.from(other);
    return new Aabb2(this.min.toVector().min(min.toVector()), this.max.toVector().max(max.toVector()));
  }

  /** The common part, or `undefined` if there is none. */
  intersection(other: Aabb2Like): Aabb2 | undefined {
    const { min, max } = Aabb2.from(other);
    if (!this.intersects(other)) return undefined;
    return new Aabb2(this.min.toVector().max(min.toVector()), this.max.toVector().min(max.toVector()));
  }

  /** Whether the boxes overlap or touch. */
  intersects(other: Aabb2Like): boolean {
    const { min, max } = Aabb2.from(other);
    return isOrdered(this.min, max) && isOrdered(min, this.max);
  }

  /** Whether all of `other` lies in this box. */
  contains(other: Aabb2Like): boolean {
    const { min, max } = Aabb2.from(other);
    return isOrdered(this.min, min) && isOrdered(max, this.max);
  }

  /** Whether the point lies inside or on the boundary. */
  containsPoint(point: Point2Like): boolean {
    checkFiniteXy("Aabb2.containsPoint", "a point", point);
    return isOrdered(this.min, point) && isOrdered(point, this.max);
  }

  /** The nearest point of the box: the point itself if it is inside. */
  projectPoint(point: Point2Like): Point2 {
    checkFiniteXy("Aabb2.projectPoint", "a point", point);
    return Point2.from(this.min.toVector().max(point).min(this.max.toVector()));
  }

  /** The 4 corners. Bits 0 and 1 of an index choose `max` for x and y. */
  corners(): Point2[] {
    const { min, max } = this;
    return Array.from({ length: 4 }, (_, i) => new Point2((i & 1 ? max : min).x, (i & 2 ? max : min).y));
  }

  /** The smallest axis-aligned box around the moved box, which must be bounded. */
  transform(pose: Isometry2Like): Aabb2 {
    const motion = Isometry2.from(pose);
    return Aabb2.fromPoints(this.corners().map((corner) => motion.transformPoint(corner)));
  }

  /** Whether both are exactly the same. */
  equals(other: Aabb2Like): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Aabb2Like, options?: ApproxOptions): boolean {
    const { min, max } = new Aabb2(other?.min, other?.max);
    return this.min.approxEquals(min, options) && this.max.approxEquals(max, options);
  }

  /** A form that survives `JSON.stringify`: `min`, then `max`. */
  toJSON(): FixedJson<"Aabb2"> {
    return toForm("Aabb2", [...this.min.toArray(), ...this.max.toArray()]);
  }

  /** Reverses {@link Aabb2.toJSON}. */
  static fromJSON(json: unknown): Aabb2 {
    const data = fromForm(json, "Aabb2", 4);
    return new Aabb2(Point2.fromArray(data), Point2.fromArray(data, 2));
  }

  toString(): string {
    return `Aabb2(${this.min}, ${this.max})`;
  }
}

function isOrdered(low: Point2Like, high: Point2Like): boolean {
  return low.x <= high.x && low.y <= high.y;
}
