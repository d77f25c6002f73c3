import { type ApproxOptions, type FixedJson, Vector3, Vector4 } from "@orthant/linalg-core";
import { NO_COMPONENTS, refuse } from "../support/checks.js";
import { fromForm, toForm } from "../support/values.js";
import type { QuaternionLike } from "./types.js";
import { UnitQuaternion } from "./unit-quaternion.js";

/**
 * The immutable quaternion `w + xi + yj + zk`, of any length. Rotations are {@link UnitQuaternion}s.
 *
 * @example
 * ```ts
 * import { Quaternion } from "@orthant/geometry";
 *
 * const i = new Quaternion(1, 0, 0, 0);
 * const j = new Quaternion(0, 1, 0, 0);
 * console.log(i.mul(j).toString()); // Quaternion(0, 0, 1, 0)
 * ```
 * @category Rotations
 */
export class Quaternion {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The scalar part. */
  readonly w: number;

  constructor(x: number, y: number, z: number, w: number) {
    if (typeof x !== "number" || typeof y !== "number" || typeof z !== "number" || typeof w !== "number") {
      refuse("Quaternion", "numbers x, y, z and w", x, y, z, w);
    }
    this.x = x;
    this.y = y;
    this.z = z;
    this.w = w;
  }

  /** The quaternion 1. */
  static identity(): Quaternion {
    return new Quaternion(0, 0, 0, 1);
  }

  /** A copy of any object with these components. */
  static from(source: QuaternionLike): Quaternion {
    const { x, y, z, w } = source ?? NO_COMPONENTS;
    return new Quaternion(x, y, z, w);
  }

  /** Reverses {@link Quaternion.toJSON}. */
  static fromJSON(json: unknown): Quaternion {
    return Quaternion.from(Vector4.fromArray(fromForm(json, "Quaternion", 4)));
  }

  /** The vector part. */
  vector(): Vector3 {
    return Vector3.from(this);
  }

  /** The sum. */
  add(other: QuaternionLike): Quaternion {
    return Quaternion.from(Vector4.from(this).add(other));
  }

  /** The difference. */
  sub(other: QuaternionLike): Quaternion {
    return Quaternion.from(Vector4.from(this).sub(other));
  }

  /** This quaternion times a number. */
  scale(factor: number): Quaternion {
    return Quaternion.from(Vector4.from(this).scale(factor));
  }

  /** Hamilton's product, with `other` on the right. */
  mul(other: QuaternionLike): Quaternion {
    const { x, y, z, w } = this;
    const b = Quaternion.from(other);
    return new Quaternion(
      w * b.x + x * b.w + y * b.z - z * b.y,
      w * b.y + y * b.w + z * b.x - x * b.z,
      w * b.z + z * b.w + x * b.y - y * b.x,
      w * b.w - x * b.x - y * b.y - z * b.z,
    );
  }

  /** The dot product of the four components. */
  dot(other: QuaternionLike): number {
    return Vector4.from(this).dot(other);
  }

  /** The length. */
  norm(): number {
    return Vector4.from(this).norm();
  }

  /** The rotation that this quaternion stands for. Throws `InvalidValueError` if it is zero or not finite. */
  normalize(): UnitQuaternion {
    return UnitQuaternion.fromXyzw(this.x, this.y, this.z, this.w);
  }

  /** The quaternion with the opposite vector part. */
  conjugate(): Quaternion {
    return new Quaternion(0 - this.x, 0 - this.y, 0 - this.z, this.w);
  }

  /** The reciprocal. Throws `InvalidValueError` if there is none. */
  inverse(): Quaternion {
    return this.tryInverse() ?? refuse("Quaternion.inverse", "a finite, non-zero quaternion", ...this.toArray());
  }

  /** The reciprocal, or `undefined` if the quaternion is zero or not finite. */
  tryInverse(): Quaternion | undefined {
    const reciprocal = 1 / this.norm();
    return reciprocal > 0 && reciprocal < Infinity ? this.conjugate().scale(reciprocal).scale(reciprocal) : undefined;
  }

  /** The exponential. */
  exp(): Quaternion {
    const angle = this.vector().norm();
    const factor = angle === 0 ? 1 : Math.sin(angle) / angle;
    return new Quaternion(this.x * factor, this.y * factor, this.z * factor, Math.cos(angle)).scale(Math.exp(this.w));
  }

  /** The principal logarithm; that of a negative real number lies along x. Throws `InvalidValueError` for zero. */
  log(): Quaternion {
    const norm = this.norm();
    if (!(norm > 0 && norm < Infinity)) refuse("Quaternion.log", "a finite, non-zero quaternion", ...this.toArray());
    const vector = this.vector();
    const { x, y, z } = (vector.tryNormalize() ?? Vector3.unitX()).scale(Math.atan2(vector.norm(), this.w));
    return new Quaternion(x, y, z, Math.log(norm));
  }

  /** The principal power. */
  pow(exponent: number): Quaternion {
    return this.norm() === 0 && exponent > 0 ? this : this.log().scale(exponent).exp();
  }

  /** Linear interpolation of the components. */
  lerp(other: QuaternionLike, t: number): Quaternion {
    return Quaternion.from(Vector4.from(this).lerp(other, t));
  }

  /** Whether the components are exactly equal. */
  equals(other: QuaternionLike): boolean {
    return Vector4.from(this).equals(other);
  }

  /** Whether the components are equal within a tolerance. */
  approxEquals(other: QuaternionLike, options?: ApproxOptions): boolean {
    return Vector4.from(this).approxEquals(other, options);
  }

  /** The components, as a new array. */
  toArray(): [x: number, y: number, z: number, w: number] {
    return [this.x, this.y, this.z, this.w];
  }

  /** A form that survives `JSON.stringify`: x, y, z, w. */
  toJSON(): FixedJson<"Quaternion"> {
    return toForm("Quaternion", this.toArray());
  }

  toString(): string {
    return `Quaternion(${this.toArray().join(", ")})`;
  }
}
