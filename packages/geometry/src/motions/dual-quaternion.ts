import type { ApproxOptions, FixedJson } from "@orthant/linalg-core";
import { Quaternion } from "../rotations/quaternion.js";
import type { QuaternionLike } from "../rotations/types.js";
import { refuse } from "../support/checks.js";
import { EXACTLY, fromForm, toForm } from "../support/values.js";
import { UnitDualQuaternion } from "./unit-dual-quaternion.js";

/**
 * Any object with a real and a dual quaternion.
 * @category Rigid motions
 */
export interface DualQuaternionLike {
  readonly real: QuaternionLike;
  readonly dual: QuaternionLike;
}

/**
 * The immutable dual quaternion `real + ε dual`, where ε² = 0. Rigid motions are {@link UnitDualQuaternion}s.
 *
 * @example
 * ```ts
 * import { DualQuaternion, Isometry3, UnitDualQuaternion } from "@orthant/geometry";
 *
 * const bone = (x: number) => DualQuaternion.from(UnitDualQuaternion.fromIsometry(Isometry3.fromTranslation(x, 0, 0)));
 * const skin = bone(0).scale(0.25).add(bone(4).scale(0.75)).normalize();
 * console.log(skin.translation.x); // 3
 * ```
 * @category Rigid motions
 */
export class DualQuaternion {
  readonly real: Quaternion;
  readonly dual: Quaternion;

  constructor(real: QuaternionLike, dual: QuaternionLike) {
    this.real = Quaternion.from(real);
    this.dual = Quaternion.from(dual);
  }

  /** The dual quaternion 1. */
  static identity(): DualQuaternion {
    return new DualQuaternion(Quaternion.identity(), new Quaternion(0, 0, 0, 0));
  }

  /** A copy of any object with these parts. */
  static from(source: DualQuaternionLike): DualQuaternion {
    return new DualQuaternion(source?.real, source?.dual);
  }

  /** Reverses {@link DualQuaternion.toJSON}. */
  static fromJSON(json: unknown): DualQuaternion {
    const [x, y, z, w, dx, dy, dz, dw] = fromForm(json, "DualQuaternion", 8);
    return new DualQuaternion({ x, y, z, w }, new Quaternion(dx, dy, dz, dw));
  }

  /** The sum. */
  add(other: DualQuaternionLike): DualQuaternion {
    return new DualQuaternion(this.real.add(other?.real), this.dual.add(other.dual));
  }

  /** The difference. */
  sub(other: DualQuaternionLike): DualQuaternion {
    return new DualQuaternion(this.real.sub(other?.real), this.dual.sub(other.dual));
  }

  /** This dual quaternion times a number. */
  scale(factor: number): DualQuaternion {
    return new DualQuaternion(this.real.scale(factor), this.dual.scale(factor));
  }

  /** The product, with `other` on the right. */
  mul(other: DualQuaternionLike): DualQuaternion {
    return new DualQuaternion(this.real.mul(other?.real), this.real.mul(other.dual).add(this.dual.mul(other.real)));
  }

  /** The quaternion conjugate of both parts. */
  conjugate(): DualQuaternion {
    return new DualQuaternion(this.real.conjugate(), this.dual.conjugate());
  }

  /** The reciprocal. Throws `InvalidValueError` if there is none. */
  inverse(): DualQuaternion {
    return (
      this.tryInverse() ?? refuse("DualQuaternion.inverse", "a finite, non-zero real part", ...this.real.toArray())
    );
  }

  /** The reciprocal, or `undefined` if the real part is zero or not finite. */
  tryInverse(): DualQuaternion | undefined {
    const real = this.real.tryInverse();
    return real && new DualQuaternion(real, real.mul(this.dual).mul(real).scale(-1));
  }

  /** The rigid motion that this stands for. Throws `InvalidValueError` if the real part is zero, or a part not finite. */
  normalize(): UnitDualQuaternion {
    return new UnitDualQuaternion(this.real, this.dual);
  }

  /** Linear interpolation of the components. */
  lerp(other: DualQuaternionLike, t: number): DualQuaternion {
    return new DualQuaternion(this.real.lerp(other?.real, t), this.dual.lerp(other.dual, t));
  }

  /** Whether the components are exactly equal. */
  equals(other: DualQuaternionLike): boolean {
    return this.approxEquals(other, EXACTLY);
  }

  /** Whether the components are equal within a tolerance. */
  approxEquals(other: DualQuaternionLike, options?: ApproxOptions): boolean {
    return this.real.approxEquals(other?.real, options) && this.dual.approxEquals(other.dual, options);
  }

  /** The real part's x, y, z, w, then the dual part's, as gl-matrix stores them. */
  toArray(): number[] {
    return [...this.real.toArray(), ...this.dual.toArray()];
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): FixedJson<"DualQuaternion"> {
    return toForm("DualQuaternion", this.toArray());
  }

  toString(): string {
    return `DualQuaternion(${this.real}, ${this.dual})`;
  }
}
