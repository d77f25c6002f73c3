import { checkFunction, checkSize, isList } from "../dense/checks.js";
import { decodeElements } from "../dense/elements.js";
import { type FormatOptions, formatRows } from "../dense/format.js";
import type { AnyVector } from "../dense/small-operands.js";
import type { DTypeOptions, IndexRange, RandomOptions } from "../dense/types.js";
import { Vector } from "../dense/vector.js";
import { Complex } from "../generic/complex.js";
import type { DType } from "../storage.js";
import { type JsonForm, type JsonNumber, openJsonForm } from "../support/json.js";
import { refuseOptions } from "../support/options.js";
import { ComplexArray } from "./complex-array.js";
import {
  type ComplexLike,
  type ComplexOperand,
  formatComplex,
  interleavedStorage,
  ownParts,
  type Parts,
  scalarParts,
} from "./parts.js";

/**
 * The stored form of a {@link ComplexVector}.
 * @category Complex matrices
 */
export interface ComplexVectorJson extends JsonForm<"ComplexVector"> {
  readonly dtype: DType;
  readonly re: readonly JsonNumber[];
  readonly im: readonly JsonNumber[];
}

/**
 * A vector of complex numbers, held as two real vectors.
 *
 * @example
 * ```ts
 * import { ComplexVector } from "@orthant/linalg-core/complex";
 *
 * const state = ComplexVector.from([3, { re: 0, im: 4 }]).normalize();
 * console.log(state.abs().toArray()); // [0.6, 0.8]
 * ```
 * @category Complex matrices
 */
export class ComplexVector<N extends number = number> extends ComplexArray<ComplexVector<N>, Vector<N>> {
  /** The number of elements. */
  readonly length: number;

  private constructor(re: Vector<N>, im: Vector<N>) {
    super(re, im);
    this.length = re.length;
  }

  /** A view of two real vectors, or of one with a new imaginary part of zeros. A `dtype`, or parts of two, make it a copy. */
  static from<N extends number>(parts: ComplexOperand<AnyVector<N>>, options?: DTypeOptions): ComplexVector<N>;
  /** A copy of a list of complex or real numbers. */
  static from<const T extends ArrayLike<ComplexLike>>(values: T, options?: DTypeOptions): ComplexVector<T["length"]>;
  static from(source: ComplexOperand<AnyVector> | ArrayLike<ComplexLike>, options?: DTypeOptions): ComplexVector {
    const operation = "ComplexVector.from";
    if (isList(source)) {
      return ComplexVector.fromFunction(
        source.length,
        (i) => scalarParts(operation, source[i] as ComplexLike),
        options,
      );
    }
    const { re, im } = ownParts(operation, "Vector", source) as unknown as Parts<Vector>;
    return options === undefined ? new ComplexVector(re, im) : new ComplexVector(re, im).clone(options);
  }

  /** A view of a `Float64Array` or `Float32Array` of `re0, im0, re1, im1, …`. Any other array is copied as float64. */
  static fromInterleaved(values: ArrayLike<number>): ComplexVector {
    refuseOptions("ComplexVector.fromInterleaved", arguments[1]);
    const data = interleavedStorage("ComplexVector.fromInterleaved", values);
    const part = (offset: number): Vector => Vector.fromStrided({ data, offset, length: data.length / 2, stride: 2 });
    return new ComplexVector(part(0), part(1));
  }

  /** The vector whose element i is `f(i)`. */
  static fromFunction<N extends number>(
    length: N,
    f: (index: number) => ComplexLike,
    options?: DTypeOptions,
  ): ComplexVector<N> {
    checkFunction("ComplexVector.fromFunction", f);
    const result = ComplexVector.zeros(length, options);
    for (let i = 0; i < length; i++) result.set(i, scalarParts("ComplexVector.fromFunction", f(i)));
    return result;
  }

  /** All zeros. */
  static zeros<N extends number>(length: N, options?: DTypeOptions): ComplexVector<N> {
    return new ComplexVector(Vector.zeros(length, options), Vector.zeros(length, options));
  }

  /** Seeded random elements, whose two parts are drawn independently. */
  static random<N extends number>(length: N, options: RandomOptions): ComplexVector<N> {
    checkSize("ComplexVector.random", length);
    return ComplexVector.fromInterleaved(Vector.random(2 * length, options).data).clone();
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): ComplexVector {
    const { dtype, re, im } = openJsonForm(json, "ComplexVector");
    const real = decodeElements("ComplexVector.fromJSON", { dtype, data: re });
    const imaginary = decodeElements("ComplexVector.fromJSON", { dtype, data: im }, real.length);
    return new ComplexVector(Vector.fromArray(real), Vector.fromArray(imaginary));
  }

  /** The element at `index`. */
  get(index: number): Complex {
    return new Complex(this.re.get(index), this.im.get(index));
  }

  /** Sets the element at `index`. */
  set(index: number, value: ComplexLike): this {
    const { re, im } = scalarParts("set", value);
    this.re.set(index, re);
    this.im.set(index, im);
    return this;
  }

  /** A view of a range of the elements. */
  slice(range?: IndexRange): ComplexVector {
    return new ComplexVector(this.re.slice(range), this.im.slice(range));
  }

  /** A copy as an array. */
  toArray(): Complex[] {
    return Array.from({ length: this.length }, (_, i) => this.get(i));
  }

  /** A form that survives `JSON.stringify`, non-finite parts included. */
  toJSON(): ComplexVectorJson {
    return {
      type: "ComplexVector",
      version: 1,
      dtype: this.dtype,
      re: this.re.toJSON().data,
      im: this.im.toJSON().data,
    };
  }

  /** The length, element type and elements, with the middle of a long vector left out. */
  override toString(options?: FormatOptions): string {
    const cell = (_: number, i: number): string => formatComplex(this.re.get(i), this.im.get(i), options?.precision);
    return `ComplexVector ${this.length} ${this.dtype} ${formatRows(1, this.length, cell, options)[0]}`;
  }
}
