import * as stepLoops from "../loops/unary.js";
import { updateInPlace } from "../ops/access.js";
import * as binary from "../ops/binary.js";
import { clamp, combineBooleans, compare, compareIdentity, negateBooleans } from "../ops/compare.js";
import * as unary from "../ops/unary.js";
import type { Tensor } from "../tensor.js";
import type { Operand } from "../types.js";
import { TensorViews } from "./views.js";

export abstract class TensorArithmetic<D extends string, T> extends TensorViews<D, T> {
  /** The element-wise sum. Like every method of two operands, it broadcasts by name. */
  add<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> {
    return binary.applyBinary(binary.ADD, this, other);
  }

  /** The element-wise difference. */
  sub<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> {
    return binary.applyBinary(binary.SUB, this, other);
  }

  /** The element-wise product. `contract` is the matrix product. */
  mul<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> {
    return binary.applyBinary(binary.MUL, this, other);
  }

  /** The element-wise quotient. Integers give float64. */
  div<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> {
    return binary.applyBinary(binary.DIV, this, other);
  }

  /** Each element to a power. */
  pow<E extends string = never>(this: Tensor<D>, exponent: Operand<E>): Tensor<D | E> {
    return binary.power(this, exponent);
  }

  /** The angle of the point (`x`, this element), from −π to π. */
  atan2<E extends string = never>(this: Tensor<D>, x: Operand<E>): Tensor<D | E> {
    return binary.applyBinary(binary.ATAN2, this, x);
  }

  /** The lesser of each pair of elements. */
  minimum<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> {
    return binary.applyBinary(binary.MINIMUM, this, other);
  }

  /** The greater of each pair of elements. */
  maximum<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> {
    return binary.applyBinary(binary.MAXIMUM, this, other);
  }

  /** Each element limited to the range from `min` to `max`. */
  clamp(this: Tensor<D>, min: number, max: number): Tensor<D> {
    return clamp(this, min, max);
  }

  /** Adds to each element, in place. */
  addInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> {
    updateInPlace(binary.ADD, this, other);
    return this;
  }

  /** Subtracts from each element, in place. */
  subInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> {
    updateInPlace(binary.SUB, this, other);
    return this;
  }

  /** Multiplies each element, in place. */
  mulInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> {
    updateInPlace(binary.MUL, this, other);
    return this;
  }

  /** Divides each element, in place. */
  divInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> {
    updateInPlace(binary.DIV, this, other);
    return this;
  }

  /** −x of each element. */
  negate(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.NEG, this);
  }

  /** |x| of each element. */
  abs(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.ABS, this);
  }

  /** x² of each element. */
  square(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.SQUARE, this);
  }

  /** √x of each element. */
  sqrt(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.SQRT, this);
  }

  /** eˣ of each element. */
  exp(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.EXP, this);
  }

  /** eˣ − 1, accurate near 0, of each element. */
  expm1(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.EXPM1, this);
  }

  /** The natural logarithm of each element. */
  log(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.LOG, this);
  }

  /** log(1 + x), accurate near 0, of each element. */
  log1p(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.LOG1P, this);
  }

  /** The sine of each element. */
  sin(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.SIN, this);
  }

  /** The cosine of each element. */
  cos(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.COS, this);
  }

  /** The tangent of each element. */
  tan(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.TAN, this);
  }

  /** The arcsine of each element. */
  asin(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.ASIN, this);
  }

  /** The arccosine of each element. */
  acos(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.ACOS, this);
  }

  /** The arctangent of each element. */
  atan(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.ATAN, this);
  }

  /** The hyperbolic sine of each element. */
  sinh(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.SINH, this);
  }

  /** The hyperbolic cosine of each element. */
  cosh(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.COSH, this);
  }

  /** The hyperbolic tangent of each element. */
  tanh(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.TANH, this);
  }

  /** max(x, 0) of each element. */
  relu(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.RELU, this);
  }

  /** 1 / (1 + e⁻ˣ) of each element. */
  sigmoid(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.SIGMOID, this);
  }

  /** log(1 + eˣ), without overflow, of each element. */
  softplus(this: Tensor<D>): Tensor<D> {
    return unary.applyUnary(unary.SOFTPLUS, this);
  }

  /** −1, 0 or 1, by the sign of each element. */
  sign(this: Tensor<D>): Tensor<D> {
    return unary.applyStep("sign", stepLoops.sign, this);
  }

  /** Each element rounded down. */
  floor(this: Tensor<D>): Tensor<D> {
    return unary.applyStep("floor", stepLoops.floor, this);
  }

  /** Each element rounded up. */
  ceil(this: Tensor<D>): Tensor<D> {
    return unary.applyStep("ceil", stepLoops.ceil, this);
  }

  /** Each element rounded to the nearest integer, and up at a tie. */
  round(this: Tensor<D>): Tensor<D> {
    return unary.applyStep("round", stepLoops.round, this);
  }

  /** Where elements are `===`. */
  eq<E extends string = never>(this: Tensor<D, T>, other: Tensor<E, T> | T): Tensor<D | E, boolean> {
    return compareIdentity("eq", this, other);
  }

  /** Where elements are `!==`. */
  ne<E extends string = never>(this: Tensor<D, T>, other: Tensor<E, T> | T): Tensor<D | E, boolean> {
    return compareIdentity("ne", this, other);
  }

  /** Where an element is less than the other. */
  lt<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> {
    return compare("lt", this, other);
  }

  /** Where an element is at most the other. */
  le<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> {
    return compare("le", this, other);
  }

  /** Where an element is greater than the other. */
  gt<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> {
    return compare("gt", this, other);
  }

  /** Where an element is at least the other. */
  ge<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> {
    return compare("ge", this, other);
  }

  /** Where both are true. */
  and<E extends string>(this: Tensor<D, boolean>, other: Tensor<E, boolean>): Tensor<D | E, boolean> {
    return combineBooleans("and", this, other);
  }

  /** Where either is true. */
  or<E extends string>(this: Tensor<D, boolean>, other: Tensor<E, boolean>): Tensor<D | E, boolean> {
    return combineBooleans("or", this, other);
  }

  /** Where an element is false. */
  not(this: Tensor<D, boolean>): Tensor<D, boolean> {
    return negateBooleans(this);
  }
}
