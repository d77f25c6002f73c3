import { decodeNumbers, encodeNumbers, openJsonForm } from "../support/json.js";
import { checkNumber, checkXyzw, NO_COMPONENTS, refuseValues } from "./checks.js";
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
import type { ApproxOptions, FixedJson, SizedVector, Vector4Like } from "./types.js";

/**
 * An immutable vector of four numbers.
 *
 * @example
 * ```ts
 * import { Vector4 } from "@orthant/linalg-core";
 *
 * console.log(new Vector4(1, 2, 3, 4).swizzle("wx").toString()); // Vector2(4, 1)
 * ```
 * @category Small vectors and matrices
 */
export class Vector4 {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;

  /** Exists only in types, to carry the length. */
  "~shape"?(length: 4): void;

  constructor(x: number, y: number, z: number, w: number) {
    checkXyzw("Vector4", x, y, z, w);
    this.x = x;
    this.y = y;
    this.z = z;
    this.w = w;
  }

  /** The zero vector. */
  static zero(): Vector4 {
    return new Vector4(0, 0, 0, 0);
  }

  /** The direction of the x axis. */
  static unitX(): UnitVector4 {
    return new UnitVector4(1, 0, 0, 0);
  }

  /** The direction of the y axis. */
  static unitY(): UnitVector4 {
    return new UnitVector4(0, 1, 0, 0);
  }

  /** The direction of the z axis. */
  static unitZ(): UnitVector4 {
    return new UnitVector4(0, 0, 1, 0);
  }

  /** The direction of the w axis. */
  static unitW(): UnitVector4 {
    return new UnitVector4(0, 0, 0, 1);
  }

  /** A copy of a `Vector` of length 4, or of any object with these components, such as a point or another library's vector. */
  static from(
    source: { readonly x: number; readonly y: number; readonly z: number; readonly w: number } | SizedVector<4>,
  ): Vector4 {
    const { x, y, z, w } =
      ((source ?? NO_COMPONENTS) as Vector4).x === undefined
        ? readComponents("Vector4.from", source, 4)
        : (source as Vector4);
    return new Vector4(x, y, z, w);
  }

  /** Reads 4 consecutive numbers, from `offset` on. */
  static fromArray(values: ArrayLike<number>, offset = 0): Vector4 {
    checkSpan("Vector4.fromArray", values, offset, 4);
    return new Vector4(values[offset], values[offset + 1], values[offset + 2], values[offset + 3]);
  }

  /** Reverses {@link Vector4.toJSON}. */
  static fromJSON(json: unknown): Vector4 {
    return Vector4.fromArray(decodeNumbers("Vector4.fromJSON", openJsonForm(json, "Vector4").data, 4));
  }

  /** The sum. */
  add(other: Vector4Like): Vector4 {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.add", x, y, z, w);
    return new Vector4(this.x + x, this.y + y, this.z + z, this.w + w);
  }

  /** The difference. */
  sub(other: Vector4Like): Vector4 {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.sub", x, y, z, w);
    return new Vector4(this.x - x, this.y - y, this.z - z, this.w - w);
  }

  /** The component-wise product. */
  mul(other: Vector4Like): Vector4 {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.mul", x, y, z, w);
    return new Vector4(this.x * x, this.y * y, this.z * z, this.w * w);
  }

  /** The component-wise quotient, or each component divided by a number. */
  div(other: Vector4Like | number): Vector4 {
    if (typeof other === "number") return new Vector4(this.x / other, this.y / other, this.z / other, this.w / other);
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.div", x, y, z, w);
    return new Vector4(this.x / x, this.y / y, this.z / z, this.w / w);
  }

  /** The lesser of each pair of components. */
  min(other: Vector4Like): Vector4 {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.min", x, y, z, w);
    return new Vector4(Math.min(this.x, x), Math.min(this.y, y), Math.min(this.z, z), Math.min(this.w, w));
  }

  /** The greater of each pair of components. */
  max(other: Vector4Like): Vector4 {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.max", x, y, z, w);
    return new Vector4(Math.max(this.x, x), Math.max(this.y, y), Math.max(this.z, z), Math.max(this.w, w));
  }

  /** This vector times a number. */
  scale(factor: number): Vector4 {
    checkNumber("Vector4.scale", factor);
    return new Vector4(this.x * factor, this.y * factor, this.z * factor, this.w * factor);
  }

  /** `this + factor * other`. */
  addScaled(other: Vector4Like, factor: number): Vector4 {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.addScaled", x, y, z, w);
    checkNumber("Vector4.addScaled", factor);
    return new Vector4(this.x + x * factor, this.y + y * factor, this.z + z * factor, this.w + w * factor);
  }

  /** The opposite vector. */
  negate(): Vector4 {
    return new Vector4(0 - this.x, 0 - this.y, 0 - this.z, 0 - this.w);
  }

  /** The magnitude of each component. */
  abs(): Vector4 {
    return new Vector4(Math.abs(this.x), Math.abs(this.y), Math.abs(this.z), Math.abs(this.w));
  }

  /** The dot product. */
  dot(other: Vector4Like): number {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.dot", x, y, z, w);
    return this.x * x + this.y * y + this.z * z + this.w * w;
  }

  /** The Euclidean length, without overflow or underflow on the way. */
  norm(): number {
    return euclideanNorm(this.x, this.y, this.z, this.w);
  }

  /** The squared length. */
  normSquared(): number {
    return this.x * this.x + this.y * this.y + this.z * this.z + this.w * this.w;
  }

  /** The length of the difference. */
  distanceTo(other: Vector4Like): number {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.distanceTo", x, y, z, w);
    return euclideanNorm(this.x - x, this.y - y, this.z - z, this.w - w);
  }

  /** The direction. Throws `InvalidValueError` for a zero or non-finite vector. */
  normalize(): UnitVector4 {
    return new UnitVector4(this.x, this.y, this.z, this.w);
  }

  /** The direction, or `undefined` if the vector is not finite or no longer than `tolerance`, 0 by default. */
  tryNormalize(options?: { readonly tolerance?: number }): UnitVector4 | undefined {
    return hasDirection(this.x, this.y, this.z, this.w, options) ? this.normalize() : undefined;
  }

  /** The angle between the vectors, from 0 to π and accurate at both ends. Throws for a zero vector. */
  angleTo(other: Vector4Like): number {
    const from = this.normalize();
    const to = UnitVector4.from(other);
    return 2 * Math.atan2(from.distanceTo(to), from.add(to).norm());
  }

  /** The part of this vector along `direction`. */
  projectOnto(direction: Vector4Like): Vector4 {
    const unit = UnitVector4.from(direction);
    return unit.scale(this.dot(unit));
  }

  /** Linear interpolation: this vector at `t` = 0, and `other` at 1. */
  lerp(other: Vector4Like, t: number): Vector4 {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.lerp", x, y, z, w);
    checkNumber("Vector4.lerp", t);
    return new Vector4(mix(this.x, x, t), mix(this.y, y, t), mix(this.z, z, t), mix(this.w, w, t));
  }

  /** The vector of the two to four components that `pattern` names, such as `"yx"`. */
  swizzle<Pattern extends Swizzle<"x" | "y" | "z" | "w">>(pattern: Pattern): Swizzled<Pattern> {
    return vectorOf(pickComponents("Vector4.swizzle", this.toArray(), pattern)) as Swizzled<Pattern>;
  }

  /** Whether no component is NaN or infinite. */
  isFinite(): boolean {
    return Number.isFinite(this.x) && Number.isFinite(this.y) && Number.isFinite(this.z) && Number.isFinite(this.w);
  }

  /** Whether the components are exactly equal. */
  equals(other: Vector4Like): boolean {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.equals", x, y, z, w);
    return this.x === x && this.y === y && this.z === z && this.w === w;
  }

  /** Whether the components are equal within a tolerance. */
  approxEquals(other: Vector4Like, options?: ApproxOptions): boolean {
    const { x, y, z, w } = other ?? NO_COMPONENTS;
    checkXyzw("Vector4.approxEquals", x, y, z, w);
    return allClose(this.toArray(), [x, y, z, w], options);
  }

  /** The components in order. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.toArray().values();
  }

  /** The components, as a new array. */
  toArray(): [x: number, y: number, z: number, w: number] {
    return [this.x, this.y, this.z, this.w];
  }

  /** A form that survives `JSON.stringify`, non-finite components included. */
  toJSON(): FixedJson<"Vector4"> {
    return { type: "Vector4", version: 1, data: encodeNumbers(this.toArray()) };
  }

  toString(): string {
    return `Vector4(${this.toArray().join(", ")})`;
  }
}

/**
 * A {@link Vector4} of length 1: a direction.
 * @category Small vectors and matrices
 */
export class UnitVector4 extends Vector4 {
  /** Normalizes the components. Throws `InvalidValueError` if they are all zero, or not finite. */
  constructor(x: number, y: number, z: number, w: number) {
    checkXyzw("UnitVector4", x, y, z, w);
    // Dividing by the largest first keeps the squares in range. Unit input is kept bit for bit.
    const isUnit = Math.abs(x * x + y * y + z * z + w * w - 1) <= UNIT_SLACK;
    const largest = isUnit ? 1 : largestMagnitude(x, y, z, w);
    if (!(largest > 0 && largest < Infinity)) refuseValues("UnitVector4", "a finite, non-zero vector", x, y, z, w);
    const norm = isUnit ? 1 : euclideanNorm(x / largest, y / largest, z / largest, w / largest);
    super(x / largest / norm, y / largest / norm, z / largest / norm, w / largest / norm);
  }

  /** The direction of any object with these components. */
  static override from(
    source:
      | {
          readonly x: number;
          readonly y: number;
          readonly z: number;
          readonly w: number;
        }
      | SizedVector<4>,
  ): UnitVector4 {
    const { x, y, z, w } =
      ((source ?? NO_COMPONENTS) as Vector4).x === undefined
        ? readComponents("UnitVector4.from", source, 4)
        : (source as Vector4);
    return new UnitVector4(x, y, z, w);
  }

  /** The direction of 4 consecutive numbers, from `offset` on. */
  static override fromArray(values: ArrayLike<number>, offset = 0): UnitVector4 {
    return Vector4.fromArray(values, offset).normalize();
  }

  /** Reverses `toJSON`, whose form is that of a {@link Vector4}. */
  static override fromJSON(json: unknown): UnitVector4 {
    return Vector4.fromJSON(json).normalize();
  }

  /** The opposite direction. */
  override negate(): UnitVector4 {
    return new UnitVector4(0 - this.x, 0 - this.y, 0 - this.z, 0 - this.w);
  }

  /** Turns towards `other` at constant speed along the shorter arc; along some half circle if they are opposite. */
  slerp(other: Vector4Like, t: number): UnitVector4 {
    checkNumber("UnitVector4.slerp", t);
    const to = UnitVector4.from(other);
    // The short chord, to `other` or to its opposite, is computed without cancellation.
    const chord = to.addScaled(this, this.dot(to) < 0 ? 1 : -1);
    const tangent =
      chord.addScaled(this, -this.dot(chord)).tryNormalize({ tolerance: Number.EPSILON }) ??
      new Vector4(-this.y, this.x, -this.w, this.z);
    const angle = this.angleTo(to) * t;
    return this.scale(Math.cos(angle)).addScaled(tangent, Math.sin(angle)).normalize();
  }

  /** As {@link slerp}, but `undefined` within `tolerance` radians of opposite (1e-9), where no arc is the shorter. */
  trySlerp(other: Vector4Like, t: number, options?: { readonly tolerance?: number }): UnitVector4 | undefined {
    const result = this.slerp(other, t);
    return this.negate().angleTo(other) > readTolerance("trySlerp", options, 1e-9) ? result : undefined;
  }

  override toString(): string {
    return `Unit${super.toString()}`;
  }
}
