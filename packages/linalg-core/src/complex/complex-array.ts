import { allocate, refuseValue } from "../dense/checks.js";
import { copyElements, layout, layoutOf } from "../dense/layout.js";
import { matchingLayout, readOut } from "../dense/operands.js";
import type { FixedTwin } from "../dense/small-operands.js";
import type { DenseApproxOptions, DTypeOptions, OutOptions } from "../dense/types.js";
import { InvalidValueError } from "../errors.js";
import { Complex } from "../generic/complex.js";
import type { DType, FloatArray } from "../storage.js";
import { refuseOptions } from "../support/options.js";
import { Printable } from "../support/printable.js";
import { type Factor, measureElements, overElements, timesElements } from "./arithmetic.js";
import {
  type ComplexLike,
  type ComplexOperand,
  type Dense,
  isScalar,
  operandParts,
  type Parts,
  scalarParts,
} from "./parts.js";

const partsOf = (value: unknown): Parts => value as Parts;

/** A second operand, which is a number or has the kind and shape of `model`. */
function factorOf(operation: string, model: unknown, operand: unknown): Factor {
  if (isScalar(operand)) {
    const { re, im } = scalarParts(operation, operand);
    return { re, im: im === 0 ? undefined : im };
  }
  const parts = operandParts(operation, operand, partsOf(model).re.dtype);
  matchingLayout(operation, partsOf(model).re, parts.re);
  return parts;
}

/** New parts as a value of the given class, or copied into `out`. As they are new, `out` may overlap any operand. */
export function deliver<T>(operation: string, Class: unknown, { re, im }: Parts<unknown>, options?: OutOptions<T>): T {
  const out = readOut(operation, options);
  if (out === undefined) return new (Class as new (re: unknown, im: unknown) => T)(re, im);
  if (!partsOf(out)?.im) refuseValue(operation, "a complex out", out);
  const targets = [partsOf(out).re, partsOf(out).im].map((part) => matchingLayout(operation, re as Dense, part));
  copyElements(layoutOf(re as Dense), targets[0]);
  copyElements(layoutOf(im as Dense), targets[1]);
  return out;
}

/**
 * What `ComplexMatrix` and `ComplexVector` have in common: everything that treats the elements alike. An operand of the
 * same shape may be complex or real. A new result is float32 only where every operand is.
 * @category Complex matrices
 */
export abstract class ComplexArray<Self, Part> extends Printable {
  /** The real part, as a view. */
  readonly re: Part;
  /** The imaginary part, as a view. */
  readonly im: Part;
  /** The element type of both parts. */
  readonly dtype: DType;

  protected constructor(re: Part, im: Part) {
    super();
    if (!(im as Dense)?.dtype) refuseValue("new", "a factory such as ComplexMatrix.from to be used", re);
    this.re = re;
    this.im = im;
    this.dtype = (re as Dense).dtype;
  }

  /** A contiguous copy with storage of its own. Give a `dtype` to convert the elements. */
  clone(options?: DTypeOptions): Self {
    const { re, im } = partsOf(this);
    return deliver("clone", this.constructor, { re: re.clone(options), im: im.clone(options) });
  }

  /** Sets every element to `value`. */
  fill(value: ComplexLike): this {
    const { re, im } = scalarParts("fill", value);
    partsOf(this).re.fill(re);
    partsOf(this).im.fill(im);
    return this;
  }

  /** Sets the elements to those of `source`, which may overlap this. */
  copyFrom(source: ComplexOperand<Part | FixedTwin<Part>>): this {
    const { re, im } = operandParts("copyFrom", source);
    const imaginary = im?.clone();
    partsOf(this).re.copyFrom(re);
    if (imaginary) partsOf(this).im.copyFrom(imaginary);
    else partsOf(this).im.fill(0);
    return this;
  }

  /** The element-wise sum, or a number added to each element. */
  add(other: ComplexOperand<Part | FixedTwin<Part>> | ComplexLike, options?: OutOptions<Self>): Self {
    return this.#combine("add", other, options);
  }

  /** The element-wise difference, or a number subtracted from each element. */
  sub(other: ComplexOperand<Part | FixedTwin<Part>> | ComplexLike, options?: OutOptions<Self>): Self {
    return this.#combine("sub", other, options);
  }

  /** The element-wise product. The matrix product is `matmul`. */
  mul(other: ComplexOperand<Part | FixedTwin<Part>> | ComplexLike, options?: OutOptions<Self>): Self {
    return deliver("mul", this.constructor, timesElements(partsOf(this), factorOf("mul", this, other)), options);
  }

  /** The element-wise quotient, or each element divided by a number. */
  div(other: ComplexOperand<Part | FixedTwin<Part>> | ComplexLike, options?: OutOptions<Self>): Self {
    return deliver("div", this.constructor, overElements(partsOf(this), factorOf("div", this, other)), options);
  }

  /** Each element times `factor`. */
  scale(factor: ComplexLike, options?: OutOptions<Self>): Self {
    const scalar = factorOf("scale", this, scalarParts("scale", factor));
    return deliver("scale", this.constructor, timesElements(partsOf(this), scalar), options);
  }

  /** Each element with its sign changed. */
  negate(options?: OutOptions<Self>): Self {
    const { re, im } = partsOf(this);
    return deliver("negate", this.constructor, { re: re.negate(), im: im.negate() }, options);
  }

  /** A copy with the sign of each imaginary part changed. A zero stays +0, so a real element keeps its `angle`. */
  conjugate(options?: OutOptions<Self>): Self {
    const { re, im } = partsOf(this);
    return deliver("conjugate", this.constructor, { re: re.clone(), im: im.negate().addInPlace(0) }, options);
  }

  /** The magnitude of each element. */
  abs(): Part {
    refuseOptions("abs", arguments[0]);
    return measureElements(partsOf(this), Math.hypot) as Part;
  }

  /** The angle of each element from the positive real axis, from −π to π. */
  angle(): Part {
    refuseOptions("angle", arguments[0]);
    return measureElements(partsOf(this), (re, im) => Math.atan2(im, re)) as Part;
  }

  /** The sum of the elements. */
  sum(): Complex {
    refuseOptions("sum", arguments[0], "; each part has sum({ per })");
    return new Complex(partsOf(this).re.sum(), partsOf(this).im.sum());
  }

  /** The inner product: the sum of the conjugate of each element times that of `other`. */
  dot(other: ComplexOperand<Part | FixedTwin<Part>>): Complex {
    const a = partsOf(this);
    const { re, im } = operandParts("dot", other);
    return new Complex(a.re.dot(re) + (im ? a.im.dot(im) : 0), (im ? a.re.dot(im) : 0) - a.im.dot(re));
  }

  /** The p-norm of the elements' magnitudes, Euclidean (Frobenius) by default, with no overflow on the way. */
  norm(p?: number): number {
    const { re, im } = partsOf(this);
    return p === undefined || p === 2 ? Math.hypot(re.norm(), im.norm()) : (this.abs() as Dense).norm(p);
  }

  /** This over its Euclidean norm. Throws `InvalidValueError` where that is zero or an element is not finite. */
  normalize(options?: OutOptions<Self>): Self {
    const { re, im } = partsOf(this);
    const largest = Math.max(re.norm(Infinity), im.norm(Infinity));
    if (!(largest > 0 && largest < Infinity)) {
      throw new InvalidValueError("normalize", `expected a finite, non-zero norm, got ${largest}`);
    }
    const near = overElements({ re, im }, { re: largest, im: undefined });
    const norm = Math.hypot(near.re.norm(), near.im.norm());
    return deliver("normalize", this.constructor, overElements(near, { re: norm, im: undefined }), options);
  }

  /** Whether no part is NaN or infinite. */
  isFinite(): boolean {
    return partsOf(this).re.isFinite() && partsOf(this).im.isFinite();
  }

  /** Whether the shapes are the same and all parts are `===`. */
  equals(other: { readonly re: Part; readonly im: Part }): boolean {
    return partsOf(this).re.equals(other?.re as Dense) && partsOf(this).im.equals(other.im as Dense);
  }

  /** Whether the shapes are the same and each part is close, by the rules of a real matrix. */
  approxEquals(other: { readonly re: Part; readonly im: Part }, options?: DenseApproxOptions): boolean {
    const { re, im } = partsOf(this);
    return re.approxEquals(other?.re as Dense, options) && im.approxEquals(other.im as Dense, options);
  }

  /** A copy as `re0, im0, re1, im1, …`, row by row: the layout of NumPy, C and most FFT libraries. */
  toInterleaved(): FloatArray {
    refuseOptions("toInterleaved", arguments[0], "; that of the transpose is column by column");
    const { re, im } = partsOf(this);
    const { rows, cols } = layoutOf(re);
    const data = allocate("toInterleaved", this.dtype, 2 * rows * cols);
    copyElements(layoutOf(re), layout(data, 0, rows, cols, 2 * cols, 2));
    copyElements(layoutOf(im), layout(data, 1, rows, cols, 2 * cols, 2));
    return data;
  }

  #combine(operation: "add" | "sub", other: unknown, options: OutOptions<Self> | undefined): Self {
    const a = partsOf(this);
    const b = factorOf(operation, this, other);
    const re = a.re[operation](b.re);
    const im = b.im === undefined ? a.im.clone({ dtype: re.dtype }) : a.im[operation](b.im);
    return deliver(operation, this.constructor, { re, im }, options);
  }
}
