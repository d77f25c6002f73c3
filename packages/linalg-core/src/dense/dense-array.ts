import { InvalidValueError } from "../errors.js";
import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { readOptions } from "../support/options.js";
import { Printable } from "../support/printable.js";
import { combineScalar } from "./arithmetic.js";
import { checkNumber, isMatrix, isVector, readDType } from "./checks.js";
import { allPairs, areClose } from "./comparison.js";
import {
  apartFrom,
  copyElements,
  dtypeOf,
  fillElements,
  hasTwoAxes,
  layoutOf,
  packed,
  type Strided,
} from "./layout.js";
import { elementwise, operandLayout, readOut, updateInPlace, zerosLike } from "./operands.js";
import { dotOf, maxAbsOf, normOf, sumOfSquares } from "./reductions.js";
import { type FixedMatrix, fixedLayout, isFixedMatrix, isFixedVector } from "./small-operands.js";
import type { DenseApproxOptions, DTypeOptions, OutOptions } from "./types.js";

/** Every concrete subclass has the remaining layout fields. */
const strided = (value: unknown): Strided => value as Strided;

/** The layout of `other` if it is of the kind of `a`, whatever its shape. */
function comparable(operation: string, a: Strided, other: unknown): StridedMatrix | undefined {
  if (hasTwoAxes(a) ? isMatrix(other) : isVector(other)) return layoutOf(strided(other));
  const isFixed = hasTwoAxes(a) ? isFixedMatrix(other) : isFixedVector(other);
  return isFixed ? fixedLayout(operation, other as FixedMatrix, dtypeOf(a.data)) : undefined;
}

/** `a` over its norm, computed so that neither the norm's overflow nor a subnormal norm spoils it. */
function unit<T>(operation: string, a: Strided, minNorm: number, out: T | undefined): T | undefined {
  const source = layoutOf(a);
  const norm = normOf(operation, source);
  if (!(norm > minNorm)) return undefined;
  if (norm > 1e-290 && norm < Infinity) return elementwise(operation, "div", a, norm, out);
  const largest = maxAbsOf(source);
  if (largest === Infinity) return undefined;
  const result = elementwise(operation, "div", a, largest, out);
  const target = layoutOf(strided(result));
  combineScalar("div", target, normOf(operation, target), target);
  return result;
}

function unitOrThrow<T>(operation: string, a: Strided, out: T | undefined): T {
  const result = unit(operation, a, 0, out);
  if (result !== undefined) return result;
  throw new InvalidValueError(operation, `expected a finite, non-zero norm, got ${normOf(operation, layoutOf(a))}`);
}

/**
 * What `Matrix` and `Vector` have in common: everything that treats the elements alike. Operands must be of one kind
 * and shape, and one that is only read may be of a fixed size, such as a `Matrix3`. A new result is float32 only where every operand is.
 * @category Matrices and vectors
 */
export abstract class DenseArray<Self, Fixed = never> extends Printable {
  /** The storage, which views share. */
  abstract readonly data: FloatArray;
  /** Where in `data` the first element is. */
  abstract readonly offset: number;
  /** The element type. */
  abstract readonly dtype: DType;

  /** A contiguous, row-major copy with storage of its own. Give a `dtype` to convert the elements. */
  clone(options?: DTypeOptions): Self {
    const dtype = readDType("clone", options, this.dtype);
    const copy = zerosLike("clone", strided(this), dtype);
    copyElements(layoutOf(strided(this)), layoutOf(copy));
    return copy as Self;
  }

  /** Sets every element to `value`. */
  fill(value: number): this {
    fillElements(layoutOf(strided(this)), checkNumber("fill", value));
    return this;
  }

  /** Sets the elements to those of `source`, which may overlap this. */
  copyFrom(source: Self | Fixed): this {
    const target = layoutOf(strided(this));
    copyElements(apartFrom("copyFrom", operandLayout("copyFrom", strided(this), source), target), target);
    return this;
  }

  /** The element-wise sum, or a number added to each element. */
  add(other: Self | Fixed | number, options?: OutOptions<Self>): Self {
    return elementwise("add", "add", strided(this), other, readOut("add", options));
  }

  /** The element-wise difference, or a number subtracted from each element. */
  sub(other: Self | Fixed | number, options?: OutOptions<Self>): Self {
    return elementwise("sub", "sub", strided(this), other, readOut("sub", options));
  }

  /** The element-wise product. The matrix product is `matmul`. */
  mul(other: Self | Fixed | number, options?: OutOptions<Self>): Self {
    return elementwise("mul", "mul", strided(this), other, readOut("mul", options));
  }

  /** The element-wise quotient, or each element divided by a number. */
  div(other: Self | Fixed | number, options?: OutOptions<Self>): Self {
    return elementwise("div", "div", strided(this), other, readOut("div", options));
  }

  /** Each element times `factor`. */
  scale(factor: number, options?: OutOptions<Self>): Self {
    return elementwise("scale", "mul", strided(this), checkNumber("scale", factor), readOut("scale", options));
  }

  /** Each element with its sign changed. */
  negate(options?: OutOptions<Self>): Self {
    return elementwise("negate", "mul", strided(this), -1, readOut("negate", options));
  }

  /** The magnitude of each element. */
  abs(options?: OutOptions<Self>): Self {
    return elementwise("abs", Math.abs, strided(this), 0, readOut("abs", options));
  }

  /** {@link add}, into this. */
  addInPlace(other: Self | Fixed | number): this {
    return updateInPlace("addInPlace", "add", this, other);
  }

  /** {@link sub}, into this. */
  subInPlace(other: Self | Fixed | number): this {
    return updateInPlace("subInPlace", "sub", this, other);
  }

  /** {@link mul}, into this. */
  mulInPlace(other: Self | Fixed | number): this {
    return updateInPlace("mulInPlace", "mul", this, other);
  }

  /** {@link div}, into this. */
  divInPlace(other: Self | Fixed | number): this {
    return updateInPlace("divInPlace", "div", this, other);
  }

  /** {@link scale}, into this. */
  scaleInPlace(factor: number): this {
    return elementwise("scaleInPlace", "mul", strided(this), checkNumber("scaleInPlace", factor), this);
  }

  /** {@link negate}, into this. */
  negateInPlace(): this {
    return this.scaleInPlace(-1);
  }

  /** (1 − t) times this plus t times `other`. Exact at t = 0 and t = 1; t may lie outside them. */
  lerp(other: Self | Fixed, t: number, options?: OutOptions<Self>): Self {
    operandLayout("lerp", strided(this), other);
    const rest = 1 - checkNumber("lerp", t);
    return elementwise("lerp", (x, y) => rest * x + t * y, strided(this), other, readOut("lerp", options));
  }

  /** The sum of the products of corresponding elements. */
  dot(other: Self | Fixed): number {
    return dotOf(layoutOf(strided(this)), operandLayout("dot", strided(this), other));
  }

  /**
   * The p-norm of the elements, with no overflow or underflow on the way: Euclidean (Frobenius) by default, the sum
   * of magnitudes for 1, and the greatest magnitude for `Infinity`. See `operatorNorm` for a matrix's induced norms.
   */
  norm(p?: number): number {
    return normOf("norm", layoutOf(strided(this)), p);
  }

  /** The sum of the squares of the elements. */
  normSquared(): number {
    return sumOfSquares(layoutOf(strided(this)));
  }

  /** The p-norm of the difference, Euclidean by default. */
  distanceTo(other: Self | Fixed, p?: number): number {
    const right = operandLayout("distanceTo", strided(this), other);
    const difference = packed("distanceTo", layoutOf(strided(this)), "float64");
    return normOf("distanceTo", elementwise("distanceTo", "sub", difference, right, difference), p);
  }

  /** The angle to `other`, from 0 to π, accurate also near both ends. Throws `InvalidValueError` for a zero norm. */
  angleTo(other: Self | Fixed): number {
    const [u, v] = [layoutOf(strided(this)), operandLayout("angleTo", strided(this), other)].map((a) => {
      const copy = packed("angleTo", a, "float64");
      return unitOrThrow("angleTo", copy, copy);
    });
    // Kahan's formula: the arc cosine of the dot product loses half its digits near 0 and π.
    const chord = packed("angleTo", u);
    const apart = normOf("angleTo", elementwise("angleTo", "sub", u, v, chord));
    return 2 * Math.atan2(apart, normOf("angleTo", elementwise("angleTo", "add", u, v, chord)));
  }

  /** This over its Euclidean norm. Throws `InvalidValueError` where that is zero or an element is not finite. */
  normalize(options?: OutOptions<Self>): Self {
    return unitOrThrow("normalize", strided(this), readOut("normalize", options));
  }

  /** {@link normalize}, into this. */
  normalizeInPlace(): this {
    return unitOrThrow("normalizeInPlace", strided(this), this);
  }

  /** As {@link normalize}, but `undefined` where it would throw or the norm is at most `tolerance`. */
  tryNormalize(options?: OutOptions<Self> & { readonly tolerance?: number }): Self | undefined {
    const { out, tolerance = 0 } = readOptions("tryNormalize", options, ["out", "tolerance"]);
    return unit("tryNormalize", strided(this), Math.max(0, checkNumber("tryNormalize", tolerance)), out);
  }

  /** Whether no element is NaN or infinite. */
  isFinite(): boolean {
    return maxAbsOf(layoutOf(strided(this))) < Infinity;
  }

  /** Whether there are no elements. */
  isEmpty(): boolean {
    const { rows, cols } = layoutOf(strided(this));
    return rows * cols === 0;
  }

  /** Whether the shapes are the same and the elements are `===`. */
  equals(other: Self | Fixed): boolean {
    const right = comparable("equals", strided(this), other);
    return right !== undefined && allPairs(layoutOf(strided(this)), right, (x, y) => x === y);
  }

  /** Whether the shapes are the same and the elements are close. NaN is close to nothing. */
  approxEquals(other: Self | Fixed, options?: DenseApproxOptions): boolean {
    const right = comparable("approxEquals", strided(this), other);
    return right !== undefined && areClose("approxEquals", layoutOf(strided(this)), right, options);
  }
}
