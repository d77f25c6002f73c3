import { Complex, isComplex } from "./complex.js";
import { isRational, Rational } from "./rational.js";

/**
 * Elements that can be added and multiplied: enough for products and powers of matrices, as with booleans or
 * shortest paths. Operations must return new values, and never change their arguments.
 * @category Arithmetic
 */
export interface Semiring<T> {
  readonly zero: T;
  readonly one: T;
  add(a: T, b: T): T;
  mul(a: T, b: T): T;
  equals(a: T, b: T): boolean;
  /** Used by `adjoint` and `dot`. Elements are their own conjugates where it is left out. */
  conjugate?(a: T): T;
  /** Where it is given, an operand holding anything else is refused with an `InvalidValueError`. */
  contains?(value: unknown): boolean;
}

/**
 * Elements that can also be subtracted. Determinants need multiplication to commute.
 * @category Arithmetic
 */
export interface Ring<T> extends Semiring<T> {
  sub(a: T, b: T): T;
  /** a / b, called only where b divides a. With it a determinant takes O(n³) operations, and without it O(n⁴). */
  divideExactly?(a: T, b: T): T;
}

/**
 * Elements that can also be divided by anything but zero.
 * @category Arithmetic
 */
export interface Field<T> extends Ring<T> {
  div(a: T, b: T): T;
  /** Give it where arithmetic rounds: elimination then pivots on the greatest element, not the first non-zero one. */
  magnitude?(a: T): number;
  /** The relative rounding error of one operation. With `magnitude`, it lets elimination tell a pivot that is only rounding. */
  readonly epsilon?: number;
}

/**
 * The integers, exactly, as `bigint`.
 * @category Arithmetic
 */
export const bigintRing: Ring<bigint> = {
  zero: 0n,
  one: 1n,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  divideExactly: (a, b) => a / b,
  equals: (a, b) => a === b,
  contains: (value) => typeof value === "bigint",
};

/**
 * The fractions, exactly, as {@link Rational}.
 * @category Arithmetic
 */
export const rationalField: Field<Rational> = {
  zero: /* @__PURE__ */ new Rational(0n),
  one: /* @__PURE__ */ new Rational(1n),
  add: (a, b) => a.add(b),
  sub: (a, b) => a.sub(b),
  mul: (a, b) => a.mul(b),
  div: (a, b) => a.div(b),
  equals: (a, b) => a.equals(b),
  contains: (value) => isRational(value) && typeof value.mul === "function",
};

/**
 * The complex numbers, in float64, as {@link Complex}.
 * @category Arithmetic
 */
export const complexField: Field<Complex> = {
  zero: /* @__PURE__ */ new Complex(0),
  one: /* @__PURE__ */ new Complex(1),
  add: (a, b) => a.add(b),
  sub: (a, b) => a.sub(b),
  mul: (a, b) => a.mul(b),
  div: (a, b) => a.div(b),
  equals: (a, b) => a.equals(b),
  conjugate: (a) => a.conjugate(),
  magnitude: (a) => Math.max(Math.abs(a.re), Math.abs(a.im)),
  epsilon: 2.220446049250313e-16,
  contains: (value) => isComplex(value) && typeof value.conjugate === "function",
};
