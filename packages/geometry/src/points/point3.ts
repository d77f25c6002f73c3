import {
  type ApproxOptions,
  type FixedJson,
  Vector3,
  type Vector3Like,
  Vector4,
  type Vector4Like,
} from "@orthant/linalg-core";
import { checkXyz, NO_COMPONENTS, refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";

/**
 * A position given by any object with these coordinates, such as a {@link Point3} or a three.js vector.
 * @category Points
 */
export interface Point3Like {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/**
 * Many points: a flat array `x0, y0, z0, x1, …`, or an array of point objects.
 * @category Points
 */
export type PointList3 = ArrayLike<number> | readonly Point3Like[];

/**
 * An immutable position in space. Unlike a vector it is moved by translations, and two cannot be added.
 *
 * @example
 * ```ts
 * import { Point3, Vector3 } from "@orthant/geometry";
 *
 * const start = new Point3(1, 2, 3);
 * const end = start.add(new Vector3(3, 4, 0));
 * console.log(end.sub(start).norm()); // 5
 * ```
 * @category Points
 */
export class Point3 {
  readonly x: number;
  readonly y: number;
  readonly z: number;

  constructor(x: number, y: number, z: number) {
    checkXyz("Point3", x, y, z);
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** The point whose coordinates are all zero. */
  static origin(): Point3 {
    return new Point3(0, 0, 0);
  }

  /** A copy of any object with these coordinates. */
  static from(source: { readonly x: number; readonly y: number; readonly z: number }): Point3 {
    const { x, y, z } = source ?? NO_COMPONENTS;
    return new Point3(x, y, z);
  }

  /** Reads 3 consecutive numbers, from `offset` on. */
  static fromArray(values: ArrayLike<number>, offset = 0): Point3 {
    return Point3.from(Vector3.fromArray(values, offset));
  }

  /** Divides by the last of 4 homogeneous coordinates. Throws `InvalidValueError` if that is zero. */
  static fromHomogeneous(coordinates: Vector4Like): Point3 {
    const { x, y, z, w } = Vector4.from(coordinates);
    if (w === 0) refuse("Point3.fromHomogeneous", "a point that is not at infinity", x, y, z, w);
    return new Point3(x / w, y / w, z / w);
  }

  /** Reverses {@link Point3.toJSON}. */
  static fromJSON(json: unknown): Point3 {
    return Point3.fromArray(fromForm(json, "Point3", 3));
  }

  /** What keeps a point from passing for a vector. */
  get isPoint(): true {
    return true;
  }

  /** This point moved by a vector. */
  add(vector: Vector3Like): Point3 {
    const { x, y, z } = vector ?? NO_COMPONENTS;
    checkXyz("Point3.add", x, y, z);
    return new Point3(this.x + x, this.y + y, this.z + z);
  }

  /** This point moved by `factor` times a vector. */
  addScaled(vector: Vector3Like, factor: number): Point3 {
    return Point3.from(this.toVector().addScaled(vector, factor));
  }

  /** The vector from the point `other` to this one. A vector is taken for a point too: see {@link Point3.subVector}. */
  sub(other: Point3Like): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Point3.sub", x, y, z);
    return new Vector3(this.x - x, this.y - y, this.z - z);
  }

  /** This point moved back by a vector. */
  subVector(vector: Vector3Like): Point3 {
    return Point3.from(this.sub(vector));
  }

  /** Each coordinate divided by a number. */
  div(divisor: number): Point3 {
    if (typeof divisor !== "number") refuse("Point3.div", "a number", divisor);
    return new Point3(this.x / divisor, this.y / divisor, this.z / divisor);
  }

  /** This point scaled about the origin. */
  scale(factor: number): Point3 {
    return Point3.from(this.toVector().scale(factor));
  }

  /** This point mirrored in the origin. */
  negate(): Point3 {
    return new Point3(0 - this.x, 0 - this.y, 0 - this.z);
  }

  /** The Euclidean distance. */
  distanceTo(other: Point3Like): number {
    return this.sub(other).norm();
  }

  /** Linear interpolation: this point at `t` = 0, and `other` at 1. */
  lerp(other: Point3Like, t: number): Point3 {
    return Point3.from(this.toVector().lerp(other, t));
  }

  /** Whether no coordinate is NaN or infinite. */
  isFinite(): boolean {
    return this.toVector().isFinite();
  }

  /** Whether the coordinates are exactly equal. */
  equals(other: Point3Like): boolean {
    return this.toVector().equals(other);
  }

  /** Whether the coordinates are equal within a tolerance. */
  approxEquals(other: Point3Like, options?: ApproxOptions): boolean {
    return this.toVector().approxEquals(other, options);
  }

  /** The vector from the origin to this point. */
  toVector(): Vector3 {
    return new Vector3(this.x, this.y, this.z);
  }

  /** The coordinates, followed by 1. */
  toHomogeneous(): Vector4 {
    return new Vector4(this.x, this.y, this.z, 1);
  }

  /** The coordinates in order. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.toArray().values();
  }

  /** The coordinates, as a new array. */
  toArray(): [x: number, y: number, z: number] {
    return [this.x, this.y, this.z];
  }

  /** A form that survives `JSON.stringify`, non-finite coordinates included. */
  toJSON(): FixedJson<"Point3"> {
    return toForm("Point3", this.toArray());
  }

  toString(): string {
    return `Point3(${this.toArray().join(", ")})`;
  }
}
