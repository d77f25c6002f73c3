import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { encodeNumbers, type JsonForm, type JsonNumber, openJsonForm } from "../support/json.js";
import { refuseOptions } from "../support/options.js";
import {
  allocate,
  checkDType,
  checkFunction,
  checkIndex,
  checkNumber,
  checkSize,
  dtypeAmong,
  isFloatArray,
  readDType,
  refuseShape,
  refuseValue,
} from "./checks.js";
import { type LengthOf, numbersOf } from "./construct.js";
import { DenseArray } from "./dense-array.js";
import { decodeElements, listOf, randomElements, storeNumbers, toNumbers } from "./elements.js";
import { type FormatOptions, formatRows } from "./format.js";
import { checkLayout, dtypeOf, layout, layoutOf, resolveRange } from "./layout.js";
import type { Matrix } from "./matrix.js";
import { matrixOver } from "./matrix-storage.js";
import { elementwise, operandLayout, readOut } from "./operands.js";
import { extremeOf, extremePosition, meanOf, sumOf } from "./reductions.js";
import type { AnyVector, FixedVector } from "./small-operands.js";
import type { DTypeOptions, IndexRange, OutOptions, RandomOptions, StridedVector } from "./types.js";

/**
 * The stored form of a {@link Vector}.
 * @category Matrices and vectors
 */
export interface VectorJson extends JsonForm<"Vector"> {
  readonly dtype: DType;
  readonly data: readonly JsonNumber[];
}

function nonEmpty(operation: string, v: StridedVector): StridedMatrix {
  return v.length > 0 ? layoutOf(v) : refuseShape(operation, "at least one element", "none");
}

/**
 * A column of float64 or float32 numbers, of any length. A length written in the source is part of the type; one known
 * only at run time is `number`, fits everywhere, and is checked then.
 *
 * @example
 * ```ts
 * import { Vector } from "@orthant/linalg-core";
 *
 * const v = Vector.from([3, 4]); // Vector<2>
 * console.log(v.norm(), v.scale(2).toArray()); // 5 [ 6, 8 ]
 * ```
 * @category Matrices and vectors
 */
export class Vector<N extends number = number> extends DenseArray<Vector<N>, FixedVector<N>> {
  readonly data: FloatArray;
  readonly offset: number;
  /** The number of elements. */
  readonly length: number;
  /** The distance in `data` from one element to the next. */
  readonly stride: number;
  readonly dtype: DType;

  /** Exists only in types, to carry the length. */
  "~shape"?(length: N): void;

  private constructor(data: FloatArray, offset: number, length: number, stride: number) {
    super();
    if (stride === undefined || !data) refuseValue("new Vector", "a factory such as Vector.from to be used", data);
    this.data = data;
    this.offset = offset;
    this.length = length;
    this.stride = stride;
    this.dtype = dtypeOf(data);
  }

  /** A copy of an array, a typed array, a vector of any kind, or any other iterable of numbers. */
  static from<const T extends ArrayLike<number> | Iterable<number> | FixedVector>(
    values: T,
    options?: DTypeOptions,
  ): Vector<LengthOf<T>> {
    const list = numbersOf("Vector.from", values);
    const data = allocate("Vector.from", readDType("Vector.from", options, dtypeAmong([values])), list.length);
    storeNumbers("Vector.from", list, data, 0, 1);
    return vectorOver(data);
  }

  /** A view of a whole `Float64Array` or `Float32Array`. Any other array is copied as float64. */
  static fromArray(data: ArrayLike<number>): Vector {
    refuseOptions("Vector.fromArray", arguments[1]);
    return isFloatArray(data) ? vectorOver(data) : Vector.from(data);
  }

  /** A view of evenly spaced elements of a typed array. The stride may be negative or zero. */
  static fromStrided(source: StridedVector): Vector {
    refuseOptions("Vector.fromStrided", arguments[1]);
    const { data, offset, length, stride } = source ?? {};
    checkLayout("Vector.fromStrided", layout(data, offset, 1, length, 0, stride));
    checkDType("Vector.fromStrided", (source as Vector).dtype);
    return new Vector(data, offset, length, stride);
  }

  /** The vector whose element i is `f(i)`. */
  static fromFunction<N extends number>(length: N, f: (index: number) => number, options?: DTypeOptions): Vector<N> {
    const operation = "Vector.fromFunction";
    checkFunction(operation, f);
    const result = zeroVector(operation, length, readDType(operation, options));
    for (let i = 0; i < length; i++) result.data[i] = checkNumber(operation, f(i));
    return result;
  }

  /** All zeros. */
  static zeros<N extends number>(length: N, options?: DTypeOptions): Vector<N> {
    return zeroVector("Vector.zeros", length, readDType("Vector.zeros", options));
  }

  /** All ones. */
  static ones<N extends number>(length: N, options?: DTypeOptions): Vector<N> {
    return Vector.filled(length, 1, options);
  }

  /** Every element equal to `value`. */
  static filled<N extends number>(length: N, value: number, options?: DTypeOptions): Vector<N> {
    return zeroVector("Vector.filled", length, readDType("Vector.filled", options)).fill(value);
  }

  /** The unit vector along one axis: 1 at `index`, and zeros elsewhere. */
  static basis<N extends number>(length: N, index: number, options?: DTypeOptions): Vector<N> {
    const result = zeroVector("Vector.basis", length, readDType("Vector.basis", options));
    checkIndex("Vector.basis", "an index", index, length);
    return result.set(index, 1);
  }

  /** Seeded random elements. */
  static random<N extends number>(length: N, options: RandomOptions): Vector<N> {
    checkSize("Vector.random", length);
    return vectorOver(randomElements("Vector.random", length, options));
  }

  /** Reverses {@link toJSON}. Throws `ParseError` for anything else. */
  static fromJSON(json: unknown): Vector {
    return vectorOver(decodeElements("Vector.fromJSON", openJsonForm(json, "Vector")));
  }

  /** The element at `index`. */
  get(index: number): number {
    checkIndex("get", "an index", index, this.length);
    return this.data[this.offset + index * this.stride];
  }

  /** Sets the element at `index`. */
  set(index: number, value: number): this {
    checkIndex("set", "an index", index, this.length);
    this.data[this.offset + index * this.stride] = checkNumber("set", value);
    return this;
  }

  /** Exchanges two elements. */
  swapInPlace(i: number, j: number): this {
    const first = this.get(i);
    return this.set(i, this.get(j)).set(j, first);
  }

  /** A view of a range of the elements. */
  slice(range?: IndexRange): Vector {
    const [first, count, step] = resolveRange("slice", range, this.length);
    return new Vector(this.data, this.offset + first * this.stride, count, (step * this.stride) | 0);
  }

  /** A copy of the elements at `indices`, which may repeat. */
  select(indices: ArrayLike<number> | Iterable<number>): Vector {
    refuseOptions("select", arguments[1]);
    const list = listOf("select", indices);
    return Vector.fromFunction(list.length, (i) => this.get(list[i]), { dtype: this.dtype });
  }

  /** A view as an n×1 matrix. */
  asColumn(): Matrix<N, 1> {
    return matrixOver(this.data, this.offset, this.length, 1, this.stride, 1);
  }

  /** A view as a 1×n matrix. */
  asRow(): Matrix<1, N> {
    return matrixOver(this.data, this.offset, 1, this.length, this.length * Math.abs(this.stride), this.stride);
  }

  /** `f` of each element. */
  map(f: (value: number, index: number) => number, options?: OutOptions<Vector<N>>): Vector<N> {
    checkFunction("map", f);
    return elementwise("map", (x, _y, _row, i) => checkNumber("map", f(x, i)), this, 0, readOut("map", options));
  }

  /** {@link map}, into this. */
  mapInPlace(f: (value: number, index: number) => number): this {
    this.map(f, { out: this });
    return this;
  }

  /** `f` of each pair of corresponding elements. */
  zip(
    other: AnyVector<N>,
    f: (a: number, b: number, index: number) => number,
    options?: OutOptions<Vector<N>>,
  ): Vector<N> {
    checkFunction("zip", f);
    operandLayout("zip", this, other);
    return elementwise("zip", (x, y, _row, i) => checkNumber("zip", f(x, y, i)), this, other, readOut("zip", options));
  }

  /** {@link zip}, into this. */
  zipInPlace(other: AnyVector<N>, f: (a: number, b: number, index: number) => number): this {
    this.zip(other, f, { out: this });
    return this;
  }

  /** The sum of the elements. */
  sum(): number {
    refuseOptions("sum", arguments[0]);
    return sumOf(layoutOf(this));
  }

  /** The mean of the elements; NaN where there are none. */
  mean(): number {
    refuseOptions("mean", arguments[0]);
    return meanOf(layoutOf(this));
  }

  /** The least element, or NaN where there is one. */
  min(): number {
    refuseOptions("min", arguments[0]);
    return extremeOf(nonEmpty("min", this), -1);
  }

  /** The greatest element, or NaN where there is one. */
  max(): number {
    refuseOptions("max", arguments[0]);
    return extremeOf(nonEmpty("max", this), 1);
  }

  /** The index of the first least element, or of the first NaN. */
  argMin(): number {
    refuseOptions("argMin", arguments[0]);
    return extremePosition(nonEmpty("argMin", this), -1);
  }

  /** The index of the first greatest element, or of the first NaN. */
  argMax(): number {
    refuseOptions("argMax", arguments[0]);
    return extremePosition(nonEmpty("argMax", this), 1);
  }

  /** The elements in order. */
  *[Symbol.iterator](): IterableIterator<number> {
    for (let i = 0; i < this.length; i++) yield this.data[this.offset + i * this.stride];
  }

  /** A copy of the elements as a plain array. */
  toArray(): number[] {
    return toNumbers(layoutOf(this));
  }

  /** A form that survives `JSON.stringify`, non-finite elements included. */
  toJSON(): VectorJson {
    return { type: "Vector", version: 1, dtype: this.dtype, data: encodeNumbers(this.toArray()) };
  }

  /** The length, element type and elements, with the middle of a long vector left out. */
  override toString(options?: FormatOptions): string {
    return `Vector ${this.length} ${this.dtype} ${formatRows(1, this.length, (_, i) => this.get(i), options)[0]}`;
  }
}

/** The unchecked constructor, for this package's own use. */
export function vectorOver(data: FloatArray, offset = 0, length: number = data.length, stride = 1): Vector {
  // @ts-expect-error: the constructor is private to users only.
  return new Vector(data, offset, length, stride);
}

export function zeroVector(operation: string, length: number, dtype: DType): Vector {
  checkSize(operation, length);
  return vectorOver(allocate(operation, dtype, length), 0, length, 1);
}
