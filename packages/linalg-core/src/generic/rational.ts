import { refuseValue } from "../dense/checks.js";
import { LimitError, ParseError } from "../errors.js";
import { describeValue } from "../support/describe.js";
import { type JsonForm, openJsonForm } from "../support/json.js";
import { Printable } from "../support/printable.js";

/**
 * The stored form of a {@link Rational}, with both parts in decimal digits.
 * @category Elements
 */
export interface RationalJson extends JsonForm<"Rational"> {
  readonly numerator: string;
  readonly denominator: string;
}

/** Keeps a few characters, such as "1e999999999", from asking for gigabytes. */
const GREATEST_EXPONENT = 100_000;

const magnitude = (n: bigint): bigint => (n < 0n ? -n : n);
const bitLength = (n: bigint): number => n.toString(2).length;

function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

export function isRational(value: unknown): value is Rational {
  return typeof (value as Rational)?.numerator === "bigint" && typeof (value as Rational).denominator === "bigint";
}

function checked(operation: string, value: Rational): Rational {
  return isRational(value) ? value : refuseValue(operation, "a Rational", value);
}

function parse(text: string): Rational {
  const fraction = /^([+-]?\d+)\s*\/\s*([+-]?\d+)$/.exec(text);
  if (fraction) return new Rational(BigInt(fraction[1]), BigInt(fraction[2]));
  const decimal = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!decimal) refuseValue("Rational.from", 'text such as "3/4" or "0.75"', text);
  const [, sign, whole, decimals = "", exponent = "0"] = decimal;
  if (Math.abs(Number(exponent)) > GREATEST_EXPONENT) {
    throw new LimitError(
      "Rational.from",
      `expected an exponent within ±${GREATEST_EXPONENT}, got ${describeValue(text)}`,
    );
  }
  const digits = BigInt(sign + whole + decimals);
  const power = BigInt(exponent) - BigInt(decimals.length);
  return power < 0n ? new Rational(digits, 10n ** -power) : new Rational(digits * 10n ** power);
}

/**
 * An exact fraction of two bigints. It is immutable, in lowest terms, and has a positive denominator.
 *
 * @example
 * ```ts
 * import { Rational } from "@orthant/linalg-core/generic";
 *
 * console.log(Rational.from("0.1").add(new Rational(1, 5)).toString()); // 3/10
 * ```
 * @category Elements
 */
export class Rational extends Printable {
  readonly numerator: bigint;
  readonly denominator: bigint;

  /** Takes bigints or whole numbers. Throws `InvalidValueError` for a zero denominator. */
  constructor(numerator: bigint | number, denominator: bigint | number = 1n) {
    super();
    const [top, bottom] = [numerator, denominator].map((part) =>
      typeof part === "bigint" || Number.isInteger(part) ? BigInt(part) : refuseValue("Rational", "an integer", part),
    );
    if (bottom === 0n) refuseValue("Rational", "a non-zero denominator", denominator);
    const divisor = bottom < 0n ? -gcd(top, bottom) : gcd(top, bottom);
    this.numerator = top / divisor;
    this.denominator = bottom / divisor;
  }

  /** The exact value of a bigint, of text such as "3/4" or "1.5e-3", or of a finite number (0.1 is not 1/10). */
  static from(value: Rational | bigint | number | string): Rational {
    if (typeof value === "string") return parse(value.trim());
    if (typeof value === "bigint") return new Rational(value);
    if (isRational(value)) return new Rational(value.numerator, value.denominator);
    if (!Number.isFinite(value)) refuseValue("Rational.from", "a finite number, a bigint or text", value);
    let scaled = value;
    let doublings = 0n;
    for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
    return new Rational(scaled, 1n << doublings);
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): Rational {
    const { numerator, denominator } = openJsonForm(json, "Rational");
    if (
      typeof numerator === "string" &&
      typeof denominator === "string" &&
      /^-?\d+\/[1-9]\d*$/.test(`${numerator}/${denominator}`)
    ) {
      return new Rational(BigInt(numerator), BigInt(denominator));
    }
    const got = `${describeValue(numerator)} over ${describeValue(denominator)}`;
    throw new ParseError("Rational.fromJSON", `expected digits over positive digits, got ${got}`);
  }

  /** The sum. */
  add(other: Rational): Rational {
    const { numerator, denominator } = checked("add", other);
    return new Rational(this.numerator * denominator + numerator * this.denominator, this.denominator * denominator);
  }

  /** The difference. */
  sub(other: Rational): Rational {
    const { numerator, denominator } = checked("sub", other);
    return new Rational(this.numerator * denominator - numerator * this.denominator, this.denominator * denominator);
  }

  /** The product. */
  mul(other: Rational): Rational {
    const { numerator, denominator } = checked("mul", other);
    return new Rational(this.numerator * numerator, this.denominator * denominator);
  }

  /** The quotient. Throws `InvalidValueError` for a zero divisor. */
  div(other: Rational): Rational {
    const { numerator, denominator } = checked("div", other);
    if (numerator === 0n) refuseValue("div", "a non-zero divisor", 0);
    return new Rational(this.numerator * denominator, this.denominator * numerator);
  }

  /** The value with its sign changed. */
  negate(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  /** The magnitude. */
  abs(): Rational {
    return this.numerator < 0n ? this.negate() : this;
  }

  /** −1, 0 or 1, as this is less than, equal to or greater than `other`. */
  compare(other: Rational): -1 | 0 | 1 {
    const { numerator, denominator } = checked("compare", other);
    const difference = this.numerator * denominator - numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  /** Whether the values are the same. */
  equals(other: Rational): boolean {
    return this.numerator === other?.numerator && this.denominator === other.denominator;
  }

  /** The nearest float64, also where both parts lie far outside its range. */
  toNumber(): number {
    const top = magnitude(this.numerator);
    const bottom = this.denominator;
    const shifted = (shift: number): [bigint, bigint] =>
      shift < 0 ? [top, bottom << BigInt(-shift)] : [top << BigInt(shift), bottom];
    // Scale so that the quotient has 53 bits, or as many as a subnormal number has room for, and round it to even.
    let shift = 53 - (bitLength(top) - bitLength(bottom));
    const [trialTop, trialBottom] = shifted(shift);
    shift = Math.min(trialTop >= trialBottom << 53n ? shift - 1 : shift, 1074);
    const [n, d] = shifted(shift);
    const quotient = n / d;
    const twiceRest = 2n * (n % d);
    const rounded = twiceRest > d || (twiceRest === d && quotient % 2n === 1n) ? quotient + 1n : quotient;
    const half = Math.trunc(shift / 2);
    return (this.numerator < 0n ? -1 : 1) * Number(rounded) * 2 ** -half * 2 ** (half - shift);
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): RationalJson {
    return { type: "Rational", version: 1, numerator: String(this.numerator), denominator: String(this.denominator) };
  }

  /** Such as "-3/4", or "5" for a whole number. {@link Rational.from} reads it. */
  override toString(): string {
    return this.denominator === 1n ? String(this.numerator) : `${this.numerator}/${this.denominator}`;
  }
}
