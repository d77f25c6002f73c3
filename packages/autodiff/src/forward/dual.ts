import {
  decodeNumber,
  encodeNumber,
  type JsonForm,
  type JsonNumber,
  openJsonForm,
  Printable,
} from "@orthant/linalg-core/support";
import { refuse } from "../checks.js";

/**
 * The JSON form of a {@link Dual}.
 * @category Dual numbers
 */
export interface DualJson extends JsonForm<"Dual"> {
  readonly value: JsonNumber;
  readonly tangent: JsonNumber;
}

/**
 * An immutable number that carries its derivative: forward mode for scalar code, at the cost of plain arithmetic and
 * with no tensors. Give the variable a tangent of 1. For tensors and for higher derivatives, use {@link jvp}.
 *
 * @example
 * ```ts
 * import { Dual } from "@orthant/autodiff";
 *
 * const x = new Dual(3, 1);
 * const y = x.square().mul(x).add(2);
 * console.log(y.value, y.tangent); // 29 27
 * ```
 * @category Dual numbers
 */
export class Dual extends Printable {
  /** The number itself. */
  readonly value: number;
  /** Its derivative: 0 for a constant. */
  readonly tangent: number;

  constructor(value: number, tangent = 0) {
    super();
    if (typeof value !== "number") refuse("Dual", "a number as the value", value);
    if (typeof tangent !== "number") refuse("Dual", "a number as the tangent", tangent);
    this.value = value;
    this.tangent = tangent;
  }

  /** Reverses {@link Dual.toJSON}. */
  static fromJSON(json: unknown): Dual {
    const { value, tangent } = openJsonForm(json, "Dual");
    return new Dual(decodeNumber("Dual.fromJSON", value), decodeNumber("Dual.fromJSON", tangent));
  }

  /** The sum. */
  add(other: Dual | number): Dual {
    const b = lift("Dual.add", other);
    return new Dual(this.value + b.value, this.tangent + b.tangent);
  }

  /** The difference. */
  sub(other: Dual | number): Dual {
    const b = lift("Dual.sub", other);
    return new Dual(this.value - b.value, this.tangent - b.tangent);
  }

  /** The product. */
  mul(other: Dual | number): Dual {
    const b = lift("Dual.mul", other);
    return new Dual(this.value * b.value, along(this, b.value) + along(b, this.value));
  }

  /** The quotient. */
  div(other: Dual | number): Dual {
    const b = lift("Dual.div", other);
    const quotient = this.value / b.value;
    return new Dual(quotient, along(this, 1 / b.value) - along(b, quotient / b.value));
  }

  /** This number to a power. */
  pow(exponent: Dual | number): Dual {
    const b = lift("Dual.pow", exponent);
    const power = this.value ** b.value;
    const byBase = b.value === 0 ? 0 : b.value * this.value ** (b.value - 1);
    const byExponent = this.value === 0 ? 0 : power * Math.log(this.value);
    return new Dual(power, along(this, byBase) + along(b, byExponent));
  }

  /** The angle of the point (`x`, this number), from −π to π. */
  atan2(x: Dual | number): Dual {
    const b = lift("Dual.atan2", x);
    const radius = Math.hypot(this.value, b.value);
    const tangent = along(this, b.value / radius / radius) - along(b, this.value / radius / radius);
    return new Dual(Math.atan2(this.value, b.value), tangent);
  }

  /** −x. */
  negate(): Dual {
    return new Dual(-this.value, along(this, -1));
  }

  /** |x|. */
  abs(): Dual {
    return new Dual(Math.abs(this.value), along(this, Math.sign(this.value)));
  }

  /** x². */
  square(): Dual {
    return new Dual(this.value * this.value, along(this, 2 * this.value));
  }

  /** √x. */
  sqrt(): Dual {
    return new Dual(Math.sqrt(this.value), along(this, 0.5 / Math.sqrt(this.value)));
  }

  /** eˣ. */
  exp(): Dual {
    return new Dual(Math.exp(this.value), along(this, Math.exp(this.value)));
  }

  /** eˣ − 1, accurate near 0. */
  expm1(): Dual {
    return new Dual(Math.expm1(this.value), along(this, Math.exp(this.value)));
  }

  /** The natural logarithm. */
  log(): Dual {
    return new Dual(Math.log(this.value), along(this, 1 / this.value));
  }

  /** log(1 + x), accurate near 0. */
  log1p(): Dual {
    return new Dual(Math.log1p(this.value), along(this, 1 / (1 + this.value)));
  }

  /** The sine. */
  sin(): Dual {
    return new Dual(Math.sin(this.value), along(this, Math.cos(this.value)));
  }

  /** The cosine. */
  cos(): Dual {
    return new Dual(Math.cos(this.value), along(this, -Math.sin(this.value)));
  }

  /** sin x / cos x. */
  tan(): Dual {
    return new Dual(Math.tan(this.value), along(this, 1 / Math.cos(this.value) ** 2));
  }

  /** The arcsine. */
  asin(): Dual {
    return new Dual(Math.asin(this.value), along(this, 1 / Math.sqrt((1 - this.value) * (1 + this.value))));
  }

  /** The arccosine. */
  acos(): Dual {
    return new Dual(Math.acos(this.value), along(this, -1 / Math.sqrt((1 - this.value) * (1 + this.value))));
  }

  /** The arctangent. */
  atan(): Dual {
    return new Dual(Math.atan(this.value), along(this, 1 / (1 + this.value * this.value)));
  }

  /** The hyperbolic sine. */
  sinh(): Dual {
    return new Dual(Math.sinh(this.value), along(this, Math.cosh(this.value)));
  }

  /** The hyperbolic cosine. */
  cosh(): Dual {
    return new Dual(Math.cosh(this.value), along(this, Math.sinh(this.value)));
  }

  /** The hyperbolic tangent. */
  tanh(): Dual {
    return new Dual(Math.tanh(this.value), along(this, 1 / Math.cosh(this.value) ** 2));
  }

  /** Whether value and tangent are both `===`. */
  equals(other: Dual): boolean {
    const b = lift("Dual.equals", other);
    return this.value === b.value && this.tangent === b.tangent;
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): DualJson {
    return { type: "Dual", version: 1, value: encodeNumber(this.value), tangent: encodeNumber(this.tangent) };
  }

  /** The value and the tangent, as in `3 + 1ε`. */
  override toString(): string {
    return `${this.value} ${this.tangent < 0 ? "-" : "+"} ${Math.abs(this.tangent)}ε`;
  }

  /** @hidden Without this, `x * 2` would be NaN and `x > 0` false, with no word of why. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== "number") return this.toString();
    return refuse(
      "Dual",
      "a number for an operator or a Math function",
      this,
      "; use methods such as mul, or its value",
    );
  }
}

function lift(operation: string, operand: Dual | number): Dual {
  if (typeof operand === "number") return new Dual(operand, 0);
  if (typeof operand?.value === "number" && typeof operand.tangent === "number") return operand;
  return refuse(operation, "a Dual or a number", operand);
}

/** An operand's share of a tangent. As with tensors, a factor of zero wins over an infinite or undefined one. */
function along({ tangent }: Dual, slope: number): number {
  return tangent === 0 || slope === 0 ? 0 : tangent * slope;
}
