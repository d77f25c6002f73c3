import type { ApproxOptions, FixedJson } from "@orthant/linalg-core";
import { Isometry2, type Isometry2Like } from "../motions/isometry2.js";
import { Point2, type Point2Like } from "../points/point2.js";
import { checkFinite, checkFiniteXy, checkNonNegative, refuse } from "../support/checks.js";
import { EXACTLY, fromForm, isClose, toForm } from "../support/values.js";
import { Aabb2 } from "./aabb2.js";
import { Circle2 } from "./circle2.js";

/** 2π as a literal: bundlers keep a computed constant even where nothing uses it. */
const FULL_TURN = 6.283185307179586;

/** How far to turn from one angle to another, counter-clockwise for a `sense` of 1 and clockwise for -1. */
function turnBetween(from: number, to: number, sense: number): number {
  const turn = (sense * (to - from)) % FULL_TURN;
  return turn < 0 ? turn + FULL_TURN : turn;
}

function angleOf(point: Point2Like, center: Point2): number {
  return Math.atan2(point.y - center.y, point.x - center.x);
}

/**
 * An immutable circular arc.
 *
 * @example
 * ```ts
 * import { Arc2, Point2 } from "@orthant/geometry";
 *
 * const dome = new Arc2(Point2.origin(), 2, 0, Math.PI);
 * console.log(dome.bounds().extent().toArray()); // [4, 2]
 * ```
 * @category Primitives
 */
export class Arc2 {
  readonly center: Point2;
  readonly radius: number;
  /** Where the arc begins, counter-clockwise from the x axis. */
  readonly startAngle: number;
  /** The angle covered, from -2π to 2π; negative for a clockwise arc. */
  readonly sweep: number;

  /** Throws `InvalidValueError` if a part is not finite, the radius is negative or the sweep exceeds a full turn. */
  constructor(center: Point2Like, radius: number, startAngle: number, sweep: number) {
    checkFiniteXy("Arc2", "a center", center);
    checkFinite("Arc2", "radius", radius);
    checkNonNegative("Arc2", "radius", radius);
    checkFinite("Arc2", "start angle", startAngle);
    checkFinite("Arc2", "sweep", sweep);
    if (Math.abs(sweep) > FULL_TURN + 1e-12) refuse("Arc2", "a sweep from -2π to 2π radians", sweep);
    this.center = Point2.from(center);
    this.radius = radius;
    this.startAngle = startAngle;
    this.sweep = sweep;
  }

  /** The arc from `start` through `via` to `end`. Throws `InvalidValueError` if they are collinear. */
  static fromPoints(start: Point2Like, via: Point2Like, end: Point2Like): Arc2 {
    const { center, radius } = Circle2.fromPoints(start, via, end);
    const sense = Math.sign(Point2.from(via).sub(start).perp(Point2.from(end).sub(start)));
    const startAngle = angleOf(start, center);
    return new Arc2(center, radius, startAngle, sense * turnBetween(startAngle, angleOf(end, center), sense));
  }

  /** The whole circle. */
  circle(): Circle2 {
    return new Circle2(this.center, this.radius);
  }

  /** The length along the arc. */
  length(): number {
    return this.radius * Math.abs(this.sweep);
  }

  /** The first point. */
  startPoint(): Point2 {
    return this.pointAtFraction(0);
  }

  /** The last point. */
  endPoint(): Point2 {
    return this.pointAtFraction(1);
  }

  /** The point at a fraction of the sweep. Beyond 0 and 1 it continues round the circle. */
  pointAtFraction(fraction: number): Point2 {
    checkFinite("Arc2.pointAtFraction", "fraction", fraction);
    return this.circle().pointAtAngle(this.startAngle + fraction * this.sweep);
  }

  /** Whether the arc passes the direction at `angle` from its center. Its ends count, to rounding. */
  containsAngle(angle: number): boolean {
    checkFinite("Arc2.containsAngle", "angle", angle);
    const turn = turnBetween(this.startAngle, angle, this.sweep < 0 ? -1 : 1);
    // The angle of an end is a rounded sum, which may fall just outside.
    const slack = 2 * Number.EPSILON * (Math.abs(this.startAngle) + Math.abs(angle) + FULL_TURN);
    return turn <= Math.abs(this.sweep) + slack || turn >= FULL_TURN - slack;
  }

  /** The nearest point of the arc. */
  projectPoint(point: Point2Like): Point2 {
    checkFiniteXy("Arc2.projectPoint", "a point", point);
    if (this.containsAngle(angleOf(point, this.center))) return this.circle().projectPoint(point);
    const start = this.startPoint();
    const end = this.endPoint();
    return start.distanceTo(point) <= end.distanceTo(point) ? start : end;
  }

  /** The smallest axis-aligned box around the arc itself. */
  bounds(): Aabb2 {
    const extremes = [0, Math.PI / 2, Math.PI, -Math.PI / 2].filter((angle) => this.containsAngle(angle));
    const circle = this.circle();
    return Aabb2.fromPoints([
      this.startPoint(),
      this.endPoint(),
      ...extremes.map((angle) => circle.pointAtAngle(angle)),
    ]);
  }

  /** The same arc from its end to its start. */
  reverse(): Arc2 {
    return new Arc2(this.center, this.radius, this.startAngle + this.sweep, 0 - this.sweep);
  }

  /** The moved arc. */
  transform(pose: Isometry2Like): Arc2 {
    const motion = Isometry2.from(pose);
    return new Arc2(
      motion.transformPoint(this.center),
      this.radius,
      this.startAngle + motion.rotation.angle(),
      this.sweep,
    );
  }

  /** Whether both are exactly the same. */
  equals(other: Arc2): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether all parts agree within a tolerance. */
  approxEquals(other: Arc2, options?: ApproxOptions): boolean {
    const { center, radius, startAngle, sweep } = new Arc2(
      other?.center,
      other?.radius,
      other?.startAngle,
      other?.sweep,
    );
    return (
      this.center.approxEquals(center, options) &&
      isClose(this.radius, radius, options) &&
      isClose(this.startAngle, startAngle, options) &&
      isClose(this.sweep, sweep, options)
    );
  }

  /** A form that survives `JSON.stringify`: the center, radius, start angle and sweep. */
  toJSON(): FixedJson<"Arc2"> {
    return toForm("Arc2", [...this.center.toArray(), this.radius, this.startAngle, this.sweep]);
  }

  /** Reverses {@link Arc2.toJSON}. */
  static fromJSON(json: unknown): Arc2 {
    const data = fromForm(json, "Arc2", 5);
    return new Arc2(Point2.fromArray(data), data[2], data[3], data[4]);
  }

  toString(): string {
    return `Arc2(${this.center}, ${this.radius}, ${this.startAngle}, ${this.sweep})`;
  }
}
