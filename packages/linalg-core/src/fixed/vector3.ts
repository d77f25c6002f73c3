import { decodeNumbers, encodeNumbers, openJsonForm } from "../support/json.js";
import { checkNumber, checkXyz, NO_COMPONENTS, refuseValues } from "./checks.js";
import { allClose } from "./closeness.js";
import {
  checkSpan,
  euclideanNorm,
  hasDirection,
  largestMagnitude,
  mix,
  pickComponents,
  readComponents,
  readTolerance,
  UNIT_SLACK,
} from "./components.js";
import { Matrix3 } from "./matrix3.js";
import { type Swizzle, type Swizzled, vectorOf } from "./swizzle.js";
import type { ApproxOptions, FixedJson, SizedVector, Vector3Like, Vector4Like } from "./types.js";
import { Vector4 } from "./vector4.js";

/**
 * An immutable vector of three numbers.
 *
 * @example
 * ```ts
 * import { Vector3 } from "@orthant/linalg-core";
 *
 * const normal = new Vector3(2, 0, 0).cross({ x: 0, y: 3, z: 0 }).normalize();
 * console.log(normal.toString()); // UnitVector3(0, 0, 1)
 * ```
 * @category Small vectors and matrices
 */
export class Vector3 {
  readonly x: number;
  readonly y: number;
  readonly z: number;

  /** Exists only in types, to carry the length. */
  "~shape"?(length: 3): void;

  constructor(x: number, y: number, z: number) {
    // Spelled out, since the call would count against the inlining budget of all code that makes a vector.
    if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number") checkXyz("Vector3", x, y, z);
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** The zero vector. */
  static zero(): Vector3 {
    return new Vector3(0, 0, 0);
  }

  /** The direction of the x axis. */
  static unitX(): UnitVector3 {
    return new UnitVector3(1, 0, 0);
  }

  /** The direction of the y axis. */
  static unitY(): UnitVector3 {
    return new UnitVector3(0, 1, 0);
  }

  /** The direction of the z axis. */
  static unitZ(): UnitVector3 {
    return new UnitVector3(0, 0, 1);
  }

  /** A copy of a `Vector` of length 3, or of any object with these components, such as a point or another library's vector. */
  static from(source: { readonly x: number; readonly y: number; readonly z: number } | SizedVector<3>): Vector3 {
    const { x, y, z } =
      ((source ?? NO_COMPONENTS) as Vector3).x === undefined
        ? readComponents("Vector3.from", source, 3)
        : (source as Vector3);
    return new Vector3(x, y, z);
  }

  /** Reads 3 consecutive numbers, from `offset` on. */
  static fromArray(values: ArrayLike<number>, offset = 0): Vector3 {
    checkSpan("Vector3.fromArray", values, offset, 3);
    return new Vector3(values[offset], values[offset + 1], values[offset + 2]);
  }

  /** Drops the last of 4 homogeneous coordinates. Throws `InvalidValueError` unless it is 0, as then they are a point's. */
  static fromHomogeneous(coordinates: Vector4Like): Vector3 {
    const { x, y, z, w } = Vector4.from(coordinates);
    if (w !== 0) refuseValues("Vector3.fromHomogeneous", "a last coordinate of 0", w);
    return new Vector3(x, y, z);
  }

  /** Reverses {@link Vector3.toJSON}. */
  static fromJSON(json: unknown): Vector3 {
    return Vector3.fromArray(decodeNumbers("Vector3.fromJSON", openJsonForm(json, "Vector3").data, 3));
  }

  /** The sum. */
  add(other: Vector3Like): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.add", x, y, z);
    return new Vector3(this.x + x, this.y + y, this.z + z);
  }

  /** The difference. */
  sub(other: Vector3Like): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.sub", x, y, z);
    return new Vector3(this.x - x, this.y - y, this.z - z);
  }

  /** The component-wise product. */
  mul(other: Vector3Like): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.mul", x, y, z);
    return new Vector3(this.x * x, this.y * y, this.z * z);
  }

  /** The component-wise quotient, or each component divided by a number. */
  div(other: Vector3Like | number): Vector3 {
    if (typeof other === "number") return new Vector3(this.x / other, this.y / other, this.z / other);
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.div", x, y, z);
    return new Vector3(this.x / x, this.y / y, this.z / z);
  }

  /** The lesser of each pair of components. */
  min(other: Vector3Like): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.min", x, y, z);
    return new Vector3(Math.min(this.x, x), Math.min(this.y, y), Math.min(this.z, z));
  }

  /** The greater of each pair of components. */
  max(other: Vector3Like): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.max", x, y, z);
    return new Vector3(Math.max(this.x, x), Math.max(this.y, y), Math.max(this.z, z));
  }

  /** This vector times a number. */
  scale(factor: number): Vector3 {
    checkNumber("Vector3.scale", factor);
    return new Vector3(this.x * factor, this.y * factor, this.z * factor);
  }

  /** `this + factor * other`. */
  addScaled(other: Vector3Like, factor: number): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.addScaled", x, y, z);
    checkNumber("Vector3.addScaled", factor);
    return new Vector3(this.x + x * factor, this.y + y * factor, this.z + z * factor);
  }

  /** The opposite vector. */
  negate(): Vector3 {
    return new Vector3(0 - this.x, 0 - this.y, 0 - this.z);
  }

  /** The magnitude of each component. */
  abs(): Vector3 {
    return new Vector3(Math.abs(this.x), Math.abs(this.y), Math.abs(this.z));
  }

  /** The dot product. */
  dot(other: Vector3Like): number {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.dot", x, y, z);
    return this.x * x + this.y * y + this.z * z;
  }

  /** The right-handed cross product. */
  cross(other: Vector3Like): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.cross", x, y, z);
    return new Vector3(this.y * z - this.z * y, this.z * x - this.x * z, this.x * y - this.y * x);
  }

  /** The skew-symmetric matrix whose product with `v` is `this.cross(v)`. */
  crossMatrix(): Matrix3 {
    const { x, y, z } = this;
    return new Matrix3(0, 0 - z, y, z, 0, 0 - x, 0 - y, x, 0);
  }

  /** Some direction at a right angle to this vector. Throws for a zero vector. */
  anyPerpendicular(): UnitVector3 {
    const { x, y, z } = this;
    return Math.abs(x) > Math.abs(z) ? new UnitVector3(0 - y, x, 0) : new UnitVector3(0, 0 - z, y);
  }

  /** The Euclidean length, without overflow or underflow on the way. */
  norm(): number {
    return euclideanNorm(this.x, this.y, this.z, 0);
  }

  /** The squared length. */
  normSquared(): number {
    return this.x * this.x + this.y * this.y + this.z * this.z;
  }

  /** The length of the difference. */
  distanceTo(other: Vector3Like): number {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.distanceTo", x, y, z);
    return euclideanNorm(this.x - x, this.y - y, this.z - z, 0);
  }

  /** The direction. Throws `InvalidValueError` for a zero or non-finite vector. */
  normalize(): UnitVector3 {
    return new UnitVector3(this.x, this.y, this.z);
  }

  /** The direction, or `undefined` if the vector is not finite or no longer than `tolerance`, 0 by default. */
  tryNormalize(options?: { readonly tolerance?: number }): UnitVector3 | undefined {
    return hasDirection(this.x, this.y, this.z, 0, options) ? this.normalize() : undefined;
  }

  /** The angle between the vectors, from 0 to π and accurate at both ends. Throws for a zero vector. */
  angleTo(other: Vector3Like): number {
    const from = this.normalize();
    const to = UnitVector3.from(other);
    return 2 * Math.atan2(from.distanceTo(to), from.add(to).norm());
  }

  /** The part of this vector along `direction`. */
  projectOnto(direction: Vector3Like): Vector3 {
    const unit = UnitVector3.from(direction);
    return unit.scale(this.dot(unit));
  }

  /** Linear interpolation: this vector at `t` = 0, and `other` at 1. */
  lerp(other: Vector3Like, t: number): Vector3 {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.lerp", x, y, z);
    checkNumber("Vector3.lerp", t);
    return new Vector3(mix(this.x, x, t), mix(this.y, y, t), mix(this.z, z, t));
  }

  /** The vector of the two to four components that `pattern` names, such as `"yx"`. */
  swizzle<Pattern extends Swizzle<"x" | "y" | "z">>(pattern: Pattern): Swizzled<Pattern> {
    return vectorOf(pickComponents("Vector3.swizzle", this.toArray(), pattern)) as Swizzled<Pattern>;
  }

  /** Whether no component is NaN or infinite. */
  isFinite(): boolean {
    return Number.isFinite(this.x) && Number.isFinite(this.y) && Number.isFinite(this.z);
  }

  /** Whether the components are exactly equal. */
  equals(other: Vector3Like): boolean {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.equals", x, y, z);
    return this.x === x && this.y === y && this.z === z;
  }

  /** Whether the components are equal within a tolerance. */
  approxEquals(other: Vector3Like, options?: ApproxOptions): boolean {
    const { x, y, z } = other ?? NO_COMPONENTS;
    checkXyz("Vector3.approxEquals", x, y, z);
    return allClose(this.toArray(), [x, y, z], options);
  }

  /** The components, followed by the 0 that marks a direction. */
  toHomogeneous(): Vector4 {
    return new Vector4(this.x, this.y, this.z, 0);
  }

  /** The components in order. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.toArray().values();
  }

  /** The components, as a new array. */
  toArray(): [x: number, y: number, z: number] {
    return [this.x, this.y, this.z];
  }

  /** A form that survives `JSON.stringify`, non-finite components included. */
  toJSON(): FixedJson<"Vector3"> {
    return { type: "Vector3", version: 1, data: encodeNumbers(this.toArray()) };
  }

  toString(): string {
    return `Vector3(${this.toArray().join(", ")})`;
  }
}

/**
 * A {@link Vector3} of length 1: a direction.
 * @category Small vectors and matrices
 */
export class UnitVector3 extends Vector3 {
  /** Normalizes the components. Throws `InvalidValueError` if they are all zero, or not finite. */
  constructor(x: number, y: number, z: number) {
    checkXyz("UnitVector3", x, y, z);
    // Dividing by the largest first keeps the squares in range. Unit input is kept bit for bit.
    const isUnit = Math.abs(x * x + y * y + z * z - 1) <= UNIT_SLACK;
    const largest = isUnit ? 1 : largestMagnitude(x, y, z, 0);
    if (!(largest > 0 && largest < Infinity)) refuseValues("UnitVector3", "a finite, non-zero vector", x, y, z);
    const norm = isUnit ? 1 : euclideanNorm(x / largest, y / largest, z / largest, 0);
    super(x / largest / norm, y / largest / norm, z / largest / norm);
  }

  /** The direction of any object with these components. */
  static override from(
    source: { readonly x: number; readonly y: number; readonly z: number } | SizedVector<3>,
  ): UnitVector3 {
    const { x, y, z } =
      ((source ?? NO_COMPONENTS) as Vector3).x === undefined
        ? readComponents("UnitVector3.from", source, 3)
        : (source as Vector3);
    return new UnitVector3(x, y, z);
  }

  /** The direction of 3 consecutive numbers, from `offset` on. */
  static override fromArray(values: ArrayLike<number>, offset = 0): UnitVector3 {
    return Vector3.fromArray(values, offset).normalize();
  }

  /** Reverses `toJSON`, whose form is that of a {@link Vector3}. */
  static override fromJSON(json: unknown): UnitVector3 {
    return Vector3.fromJSON(json).normalize();
  }

  /** The opposite direction. */
  override negate(): UnitVector3 {
    return new UnitVector3(0 - this.x, 0 - this.y, 0 - this.z);
  }

  /** Turns towards `other` at constant speed along the shorter arc; along some half circle if they are opposite. */
  slerp(other: Vector3Like, t: number): UnitVector3 {
    checkNumber("UnitVector3.slerp", t);
    const to = UnitVector3.from(other);
    // The short chord, to `other` or to its opposite, is computed without cancellation.
    const chord = to.addScaled(this, this.dot(to) < 0 ? 1 : -1);
    const tangent =
      chord.addScaled(this, -this.dot(chord)).tryNormalize({ tolerance: Number.EPSILON }) ?? this.anyPerpendicular();
    const angle = this.angleTo(to) * t;
    return this.scale(Math.cos(angle)).addScaled(tangent, Math.sin(angle)).normalize();
  }

  /** As {@link slerp}, but `undefined` within `tolerance` radians of opposite (1e-9), where no arc is the shorter. */
  trySlerp(other: Vector3Like, t: number, options?: { readonly tolerance?: number }): UnitVector3 | undefined {
    const result = this.slerp(other, t);
    return this.negate().angleTo(other) > readTolerance("trySlerp", options, 1e-9) ? result : undefined;
  }

  override toString(): string {
    return `Unit${super.toString()}`;
  }
}
