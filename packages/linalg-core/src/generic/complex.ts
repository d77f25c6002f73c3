import { checkNumber, refuseValue } from "../dense/checks.js";
import { areClose } from "../dense/comparison.js";
import { layout } from "../dense/layout.js";
import type { DenseApproxOptions } from "../dense/types.js";
import { decodeNumber, encodeNumber, type JsonForm, type JsonNumber, openJsonForm } from "../support/json.js";
import { Printable } from "../support/printable.js";

/**
 * The stored form of a {@link Complex}.
 * @category Elements
 */
export interface ComplexJson extends JsonForm<"Complex"> {
  readonly re: JsonNumber;
  readonly im: JsonNumber;
}

export function isComplex(value: unknown): value is Complex {
  return typeof (value as Complex)?.re === "number" && typeof (value as Complex).im === "number";
}

function checked(operation: string, value: Complex): Complex {
  return isComplex(value) ? value : refuseValue(operation, "a Complex", value);
}

/** The exponent of a power of two near the larger part. Dividing by that power rounds nothing. */
function exponentOf({ re, im }: Complex): number {
  const larger = Math.max(Math.abs(re), Math.abs(im));
  return larger > 0 && larger < Infinity ? Math.min(1023, Math.floor(Math.log2(larger))) : 0;
}

/**
 * An immutable complex number of two float64 parts.
 *
 * @example
 * ```ts
 * import { Complex } from "@orthant/linalg-core/generic";
 *
 * const z = new Complex(3, 4);
 * console.log(z.mul(z.conjugate()).toString(), z.abs()); // 25+0i 5
 * ```
 * @category Elements
 */
export class Complex extends Printable {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;

  constructor(re: number, im = 0) {
    super();
    this.re = checkNumber("Complex", re);
    this.im = checkNumber("Complex", im);
  }

  /** The number of this magnitude, at this angle in radians from the positive real axis. */
  static fromPolar(magnitude: number, angle: number): Complex {
    checkNumber("Complex.fromPolar", magnitude);
    checkNumber("Complex.fromPolar", angle);
    return new Complex(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): Complex {
    const { re, im } = openJsonForm(json, "Complex");
    return new Complex(decodeNumber("Complex.fromJSON", re), decodeNumber("Complex.fromJSON", im));
  }

  /** The sum. */
  add(other: Complex): Complex {
    const { re, im } = checked("add", other);
    return new Complex(this.re + re, this.im + im);
  }

  /** The difference. */
  sub(other: Complex): Complex {
    const { re, im } = checked("sub", other);
    return new Complex(this.re - re, this.im - im);
  }

  /** The product. */
  mul(other: Complex): Complex {
    const { re, im } = checked("mul", other);
    return new Complex(this.re * re - this.im * im, this.re * im + this.im * re);
  }

  /** The quotient, with no overflow or underflow on the way. Throws `InvalidValueError` for a zero divisor. */
  div(other: Complex): Complex {
    if (checked("div", other).re === 0 && other.im === 0) refuseValue("div", "a non-zero divisor", 0);
    const [top, bottom] = [exponentOf(this), exponentOf(other)];
    const [a, b] = [this.re / 2 ** top, this.im / 2 ** top];
    const [c, d] = [other.re / 2 ** bottom, other.im / 2 ** bottom];
    const size = c * c + d * d;
    // The exponents may differ by more than one float64 can express.
    const third = Math.trunc((top - bottom) / 3);
    const rescale = (x: number): number => x * 2 ** third * 2 ** third * 2 ** (top - bottom - 2 * third);
    return new Complex(rescale((a * c + b * d) / size), rescale((b * c - a * d) / size));
  }

  /** The value with both signs changed. */
  negate(): Complex {
    return new Complex(-this.re, -this.im);
  }

  /** The value with the sign of its imaginary part changed. */
  conjugate(): Complex {
    return new Complex(this.re, -this.im);
  }

  /** The magnitude. */
  abs(): number {
    return Math.hypot(this.re, this.im);
  }

  /** The angle from the positive real axis, from −π to π. */
  angle(): number {
    return Math.atan2(this.im, this.re);
  }

  /** Whether both parts are `===`. */
  equals(other: Complex): boolean {
    return this.re === other?.re && this.im === other.im;
  }

  /** Whether both parts are close, by the same rules as for a `Matrix`. */
  approxEquals(other: Complex, options?: DenseApproxOptions): boolean {
    if (!isComplex(other)) return false;
    const [a, b] = [this, other].map(({ re, im }) => layout(new Float64Array([re, im]), 0, 1, 2, 2, 1));
    return areClose("approxEquals", a, b, options);
  }

  /** A form that survives `JSON.stringify`, non-finite parts included. */
  toJSON(): ComplexJson {
    return { type: "Complex", version: 1, re: encodeNumber(this.re), im: encodeNumber(this.im) };
  }

  /** Such as "3-4i". */
  override toString(): string {
    return `${this.re}${this.im < 0 ? "-" : "+"}${Math.abs(this.im)}i`;
  }
}
