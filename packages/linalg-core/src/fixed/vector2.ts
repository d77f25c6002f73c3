import { decodeNumbers, encodeNumbers, openJsonForm } from "../support/json.js";
import { checkNumber, checkXy, NO_COMPONENTS, refuseValues } from "./checks.js";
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
import { type Swizzle, type Swizzled, vectorOf } from "./swizzle.js";
import type { ApproxOptions, FixedJson, SizedVector, Vector2Like, Vector3Like } from "./types.js";
import { Vector3 } from "./vector3.js";

/**
 * An immutable vector of two numbers.
 *
 * @example
 * ```ts
 * import { Vector2 } from "@orthant/linalg-core";
 *
 * console.log(new Vector2(3, 4).norm(), Vector2.unitX().perp({ x: 0, y: 2 })); // 5 2
 * ```
 * @category Small vectors and matrices
 */
export class Vector2 {
  readonly x: number;
  readonly y: number;

  /** Exists only in types, to carry the length. */
  "~shape"?(length: 2): void;

  constructor(x: number, y: number) {
    checkXy("Vector2", x, y);
    this.x = x;
    this.y = y;
  }

  /** The zero vector. */
  static zero(): Vector2 {
    return new Vector2(0, 0);
  }

  /** The direction of the x axis. */
  static unitX(): UnitVector2 {
    return new UnitVector2(1, 0);
  }

  /** The direction of the y axis. */
  static unitY(): UnitVector2 {
    return new UnitVector2(0, 1);
  }

  /** A copy of a `Vector` of length 2, or of any object with these components, such as a point or another library's vector. */
  static from(source: { readonly x: number; readonly y: number } | SizedVector<2>): Vector2 {
    const { x, y } =
      ((source ?? NO_COMPONENTS) as Vector2).x === undefined
        ? readComponents("Vector2.from", source, 2)
        : (source as Vector2);
    return new Vector2(x, y);
  }

  /** Reads 2 consecutive numbers, from `offset` on. */
  static fromArray(values: ArrayLike<number>, offset = 0): Vector2 {
    checkSpan("Vector2.fromArray", values, offset, 2);
    return new Vector2(values[offset], values[offset + 1]);
  }

  /** Drops the last of 3 homogeneous coordinates. Throws `InvalidValueError` unless it is 0, as then they are a point's. */
  static fromHomogeneous(coordinates: Vector3Like): Vector2 {
    const { x, y, z } = Vector3.from(coordinates);
    if (z !== 0) refuseValues("Vector2.fromHomogeneous", "a last coordinate of 0", z);
    return new Vector2(x, y);
  }

  /** Reverses {@link Vector2.toJSON}. */
  static fromJSON(json: unknown): Vector2 {
    return Vector2.fromArray(decodeNumbers("Vector2.fromJSON", openJsonForm(json, "Vector2").data, 2));
  }

  /** The sum. */
  add(other: Vector2Like): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.add", x, y);
    return new Vector2(this.x + x, this.y + y);
  }

  /** The difference. */
  sub(other: Vector2Like): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.sub", x, y);
    return new Vector2(this.x - x, this.y - y);
  }

  /** The component-wise product. */
  mul(other: Vector2Like): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.mul", x, y);
    return new Vector2(this.x * x, this.y * y);
  }

  /** The component-wise quotient, or each component divided by a number. */
  div(other: Vector2Like | number): Vector2 {
    if (typeof other === "number") return new Vector2(this.x / other, this.y / other);
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.div", x, y);
    return new Vector2(this.x / x, this.y / y);
  }

  /** The lesser of each pair of components. */
  min(other: Vector2Like): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.min", x, y);
    return new Vector2(Math.min(this.x, x), Math.min(this.y, y));
  }

  /** The greater of each pair of components. */
  max(other: Vector2Like): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.max", x, y);
    return new Vector2(Math.max(this.x, x), Math.max(this.y, y));
  }

  /** This vector times a number. */
  scale(factor: number): Vector2 {
    checkNumber("Vector2.scale", factor);
    return new Vector2(this.x * factor, this.y * factor);
  }

  /** `this + factor * other`. */
  addScaled(other: Vector2Like, factor: number): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.addScaled", x, y);
    checkNumber("Vector2.addScaled", factor);
    return new Vector2(this.x + x * factor, this.y + y * factor);
  }

  /** The opposite vector. */
  negate(): Vector2 {
    return new Vector2(0 - this.x, 0 - this.y);
  }

  /** The magnitude of each component. */
  abs(): Vector2 {
    return new Vector2(Math.abs(this.x), Math.abs(this.y));
  }

  /** The dot product. */
  dot(other: Vector2Like): number {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.dot", x, y);
    return this.x * x + this.y * y;
  }

  /** The perpendicular dot product `x * other.y - y * other.x`: positive when `other` lies counter-clockwise. */
  perp(other: Vector2Like): number {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.perp", x, y);
    return this.x * y - this.y * x;
  }

  /** This vector turned a quarter turn counter-clockwise. */
  perpendicular(): Vector2 {
    return new Vector2(0 - this.y, this.x);
  }

  /** The counter-clockwise angle from this vector to `other`, from -π to π. Throws for a zero vector. */
  signedAngleTo(other: Vector2Like): number {
    const from = this.normalize();
    const to = UnitVector2.from(other);
    return Math.atan2(from.perp(to) + 0, from.dot(to));
  }

  /** The Euclidean length, without overflow or underflow on the way. */
  norm(): number {
    return euclideanNorm(this.x, this.y, 0, 0);
  }

  /** The squared length. */
  normSquared(): number {
    return this.x * this.x + this.y * this.y;
  }

  /** The length of the difference. */
  distanceTo(other: Vector2Like): number {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.distanceTo", x, y);
    return euclideanNorm(this.x - x, this.y - y, 0, 0);
  }

  /** The direction. Throws `InvalidValueError` for a zero or non-finite vector. */
  normalize(): UnitVector2 {
    return new UnitVector2(this.x, this.y);
  }

  /** The direction, or `undefined` if the vector is not finite or no longer than `tolerance`, 0 by default. */
  tryNormalize(options?: { readonly tolerance?: number }): UnitVector2 | undefined {
    return hasDirection(this.x, this.y, 0, 0, options) ? this.normalize() : undefined;
  }

  /** The angle between the vectors, from 0 to π and accurate at both ends. Throws for a zero vector. */
  angleTo(other: Vector2Like): number {
    const from = this.normalize();
    const to = UnitVector2.from(other);
    return 2 * Math.atan2(from.distanceTo(to), from.add(to).norm());
  }

  /** The part of this vector along `direction`. */
  projectOnto(direction: Vector2Like): Vector2 {
    const unit = UnitVector2.from(direction);
    return unit.scale(this.dot(unit));
  }

  /** Linear interpolation: this vector at `t` = 0, and `other` at 1. */
  lerp(other: Vector2Like, t: number): Vector2 {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.lerp", x, y);
    checkNumber("Vector2.lerp", t);
    return new Vector2(mix(this.x, x, t), mix(this.y, y, t));
  }

  /** The vector of the two to four components that `pattern` names, such as `"yx"`. */
  swizzle<Pattern extends Swizzle<"x" | "y">>(pattern: Pattern): Swizzled<Pattern> {
    return vectorOf(pickComponents("Vector2.swizzle", this.toArray(), pattern)) as Swizzled<Pattern>;
  }

  /** Whether no component is NaN or infinite. */
  isFinite(): boolean {
    return Number.isFinite(this.x) && Number.isFinite(this.y);
  }

  /** Whether the components are exactly equal. */
  equals(other: Vector2Like): boolean {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.equals", x, y);
    return this.x === x && this.y === y;
  }

  /** Whether the components are equal within a tolerance. */
  approxEquals(other: Vector2Like, options?: ApproxOptions): boolean {
    const { x, y } = other ?? NO_COMPONENTS;
    checkXy("Vector2.approxEquals", x, y);
    return allClose(this.toArray(), [x, y], options);
  }

  /** The components, followed by the 0 that marks a direction. */
  toHomogeneous(): Vector3 {
    return new Vector3(this.x, this.y, 0);
  }

  /** The components in order. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.toArray().values();
  }

  /** The components, as a new array. */
  toArray(): [x: number, y: number] {
    return [this.x, this.y];
  }

  /** A form that survives `JSON.stringify`, non-finite components included. */
  toJSON(): FixedJson<"Vector2"> {
    return { type: "Vector2", version: 1, data: encodeNumbers(this.toArray()) };
  }

  toString(): string {
    return `Vector2(${this.toArray().join(", ")})`;
  }
}

/**
 * A {@link Vector2} of length 1: a direction.
 * @category Small vectors and matrices
 */
export class UnitVector2 extends Vector2 {
  /** Normalizes the components. Throws `InvalidValueError` if they are all zero, or not finite. */
  constructor(x: number, y: number) {
    checkXy("UnitVector2", x, y);
    // Dividing by the largest first keeps the squares in range. Unit input is kept bit for bit.
    const isUnit = Math.abs(x * x + y * y - 1) <= UNIT_SLACK;
    const largest = isUnit ? 1 : largestMagnitude(x, y, 0, 0);
    if (!(largest > 0 && largest < Infinity)) refuseValues("UnitVector2", "a finite, non-zero vector", x, y);
    const norm = isUnit ? 1 : euclideanNorm(x / largest, y / largest, 0, 0);
    super(x / largest / norm, y / largest / norm);
  }

  /** The direction of any object with these components. */
  static override from(source: { readonly x: number; readonly y: number } | SizedVector<2>): UnitVector2 {
    const { x, y } =
      ((source ?? NO_COMPONENTS) as Vector2).x === undefined
        ? readComponents("UnitVector2.from", source, 2)
        : (source as Vector2);
    return new UnitVector2(x, y);
  }

  /** The direction of 2 consecutive numbers, from `offset` on. */
  static override fromArray(values: ArrayLike<number>, offset = 0): UnitVector2 {
    return Vector2.fromArray(values, offset).normalize();
  }

  /** Reverses `toJSON`, whose form is that of a {@link Vector2}. */
  static override fromJSON(json: unknown): UnitVector2 {
    return Vector2.fromJSON(json).normalize();
  }

  /** The opposite direction. */
  override negate(): UnitVector2 {
    return new UnitVector2(0 - this.x, 0 - this.y);
  }

  /** This direction turned a quarter turn counter-clockwise. */
  override perpendicular(): UnitVector2 {
    return new UnitVector2(0 - this.y, this.x);
  }

  /** Turns towards `other` at constant speed, the shorter way; counter-clockwise if they are opposite. */
  slerp(other: Vector2Like, t: number): UnitVector2 {
    checkNumber("UnitVector2.slerp", t);
    const angle = this.signedAngleTo(other) * t;
    return this.scale(Math.cos(angle)).addScaled(this.perpendicular(), Math.sin(angle)).normalize();
  }

  /** As {@link slerp}, but `undefined` within `tolerance` radians of opposite (1e-9), where no arc is the shorter. */
  trySlerp(other: Vector2Like, t: number, options?: { readonly tolerance?: number }): UnitVector2 | undefined {
    const result = this.slerp(other, t);
    return this.negate().angleTo(other) > readTolerance("trySlerp", options, 1e-9) ? result : undefined;
  }

  override toString(): string {
    return `Unit${super.toString()}`;
  }
}
