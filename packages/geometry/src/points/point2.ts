import {
  type ApproxOptions,
  type FixedJson,
  Vector2,
  type Vector2Like,
  Vector3,
  type Vector3Like,
} from "@orthant/linalg-core";
import { checkXy, NO_COMPONENTS, refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";

/**
 * A position given by any object with these coordinates, such as a {@link Point2} or a three.js vector.
 * @category Points
 */
export interface Point2Like {
  readonly x: number;
  readonly y: number;
  readonly z?: undefined;
}

/**
 * Many points: a flat array `x0, y0, x1, …`, or an array of point objects.
 * @category Points
 */
export type PointList2 = ArrayLike<number> | readonly Point2Like[];

/**
 * An immutable position in the plane. Unlike a vector it is moved by translations, and two cannot be added.
 *
 * @example
 * ```ts
 * import { Point2, Vector2 } from "@orthant/geometry";
 *
 * const start = new Point2(1, 2);
 * const end = start.add(new Vector2(3, 4));
 * console.log(end.sub(start).norm()); // 5
 * ```
 * @category Points
 */
export class Point2 {
  readonly x: number;
  readonly y: number;

  constructor(x: number, y: number) {
    checkXy("Point2", x, y);
    this.x = x;
    this.y = y;
  }

  /** The point whose coordinates are all zero. */
  static origin(): Point2 {
    return new Point2(0, 0);
  }

  /** A copy of any object with these coordinates. */
  static from(source: { readonly x: number; readonly y: number }): Point2 {
    const { x, y } = source ?? NO_COMPONENTS;
    return new Point2(x, y);
  }

  /** Reads 2 consecutive numbers, from `offset` on. */
  static fromArray(values: ArrayLike<number>, offset = 0): Point2 {
    return Point2.from(Vector2.fromArray(values, offset));
  }

  /** Divides by the last of 3 homogeneous coordinates. Throws `InvalidValueError` if that is zero. */
  static fromHomogeneous(coordinates: Vector3Like): Point2 {
    const { x, y, z } = Vector3.from(coordinates);
    if (z === 0) refuse("Point2.fromHomogeneous", "a point that is not at infinity", x, y, z);
    return new Point2(x / z, y / z);
  }

  /** Reverses {@link Point2.toJSON}. */
  static fromJSON(json: unknown): Point2 {
    return Point2.fromArray(fromForm(json, "Point2", 2));
  }

  /** What keeps a point from passing for a vector. */
  get isPoint(): true {
    return true;
  }

  /** This point moved by a vector. */
  add(vector: Vector2Like): Point2 {
    const { x, y } = vector ?? NO_COMPONENTS;
    checkXy("Point2.add", x, y);
    return new Point2(this.x + x, this.y + y);
  }

  /** This point moved by `factor` times a vector. */
  addScaled(vector: Vector2Like, factor: number): Point2 {
    return Point2.from(this.toVector().addScaled(vector, factor));
  }

  /** The vector from the point `other` to this one. A vector is taken for a point too: see {@link Point2.subVector}. */
  sub(other: Point2Like): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Point2.sub", x, y);
    return new Vector2(this.x - x, this.y - y);
  }

  /** This point moved back by a vector. */
  subVector(vector: Vector2Like): Point2 {
    return Point2.from(this.sub(vector));
  }

  /** Each coordinate divided by a number. */
  div(divisor: number): Point2 {
    if (typeof divisor !== "number") refuse("Point2.div", "a number", divisor);
    return new Point2(this.x / divisor, this.y / divisor);
  }

  /** This point scaled about the origin. */
  scale(factor: number): Point2 {
    return Point2.from(this.toVector().scale(factor));
  }

  /** This point mirrored in the origin. */
  negate(): Point2 {
    return new Point2(0 - this.x, 0 - this.y);
  }

  /** The Euclidean distance. */
  distanceTo(other: Point2Like): number {
    return this.sub(other).norm();
  }

  /** Linear interpolation: this point at `t` = 0, and `other` at 1. */
  lerp(other: Point2Like, t: number): Point2 {
    return Point2.from(this.toVector().lerp(other, t));
  }

  /** Whether no coordinate is NaN or infinite. */
  isFinite(): boolean {
    return this.toVector().isFinite();
  }

  /** Whether the coordinates are exactly equal. */
  equals(other: Point2Like): boolean {
    return this.toVector().equals(other);
  }

  /** Whether the coordinates are equal within a tolerance. */
  approxEquals(other: Point2Like, options?: ApproxOptions): boolean {
    return this.toVector().approxEquals(other, options);
  }

  /** The vector from the origin to this point. */
  toVector(): Vector2 {
    return new Vector2(this.x, this.y);
  }

  /** The coordinates, followed by 1. */
  toHomogeneous(): Vector3 {
    return new Vector3(this.x, this.y, 1);
  }

  /** The coordinates in order. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.toArray().values();
  }

  /** The coordinates, as a new array. */
  toArray(): [x: number, y: number] {
    return [this.x, this.y];
  }

  /** A form that survives `JSON.stringify`, non-finite coordinates included. */
  toJSON(): FixedJson<"Point2"> {
    return toForm("Point2", this.toArray());
  }

  toString(): string {
    return `Point2(${this.toArray().join(", ")})`;
  }
}
