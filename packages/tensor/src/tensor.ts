// The methods of a tensor, which give the operations their names and their types.

// biome-ignore format: a list of names.
import type { AnyMatrix, AnyVector, ApproxOptions, FormatOptions, Matrix, RandomOptions, StridedMatrix, StridedVector, VarianceOptions, Vector } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import * as access from "./operations/access.js";
import { ADD, DIV, MUL, NEGATE, power, SQRT, SQUARE, SUB } from "./operations/arithmetic.js";
import { TensorFields } from "./operations/base.js";
import { checkNumeric, checkWritable } from "./operations/checks.js";
import { compare, compareIdentity, logic } from "./operations/compare.js";
import { contractPair } from "./operations/contract.js";
import { applyBinary, applyUnary, updateInPlace } from "./operations/elementwise.js";
import { approxEquals, equals } from "./operations/equality.js";
import { COSH, EXP, EXPM1, LOG, LOG1P, SIGMOID, SINH, SOFTPLUS, TANH } from "./operations/exponential.js";
import { gather } from "./operations/gather.js";
import { combineInPlace, contiguousCopy, map, toDType, zip } from "./operations/map.js";
import { fromMatrix, fromVector, toMatrix, toVector } from "./operations/matrix.js";
import type { AnyTensor, Operand } from "./operations/operation.js";
import { ABS, applyStep, CEIL, clamp, FLOOR, MAXIMUM, MINIMUM, RELU, ROUND, SIGN } from "./operations/piecewise.js";
import { allTrue, anyTrue, greatest, least, norm, placeOfExtreme, reduceOver, total } from "./operations/reduce.js";
import { flatten, reshape, unflatten, type WindowOptions, windows } from "./operations/regroup.js";
import { logSoftmax, logSumExp, softmax } from "./operations/softmax.js";
import { covariance, mean, variance } from "./operations/statistics.js";
import { format, fromJSON, toJSON } from "./operations/text.js";
import { ACOS, ASIN, ATAN, ATAN2, COS, SIN, TAN } from "./operations/trigonometric.js";
import * as views from "./operations/views.js";
import { UNCHECKED } from "./storage/checks.js";
import * as make from "./storage/create.js";
import type { Layout } from "./storage/layout/layout.js";
import type { Slice } from "./storage/layout/slice.js";
import type { Stored } from "./storage/stored.js";
// biome-ignore format: a list of names.
import type { Accessor, Index, OnlyDims, Primed, Reduced, Shape, TensorData, TensorDType, TensorJson, TensorOptions, Widened, Without } from "./storage/types.js";

function tensorOf({ dims, layout, dtype, data, offsets }: Stored): AnyTensor {
  return new Tensor(UNCHECKED, dims, layout, dtype, data, offsets, undefined);
}

/**
 * An array of any rank whose dimensions have names. `D` is the union of those names, so the compiler follows them
 * through every operation; `string` stands for names known only at run time. `T` is the type of an element.
 *
 * @example
 * ```ts
 * import { Tensor } from "@orthant/tensor";
 *
 * const samples = Tensor.from({ batch: 2, x: 3 }, [1, 2, 3, 5, 6, 7]);
 * const centered = samples.sub(samples.mean("batch"));
 * console.log(centered.get({ batch: 1, x: 0 })); // 2
 * console.log(centered.norm("x").dims); // ["batch"]
 * ```
 * @category Tensors
 */
// biome-ignore format: each method only forwards, so the class reads as a table.
export class Tensor<D extends string = string, T = number> extends TensorFields<D> {
  /** A copy of flat values, with the last dimension of `shape` varying fastest. */
  static from<D extends string = never, T = number>(
    shape: Shape<D>, values: ArrayLike<T>, options?: TensorOptions<NoInfer<T>>,
  ): Tensor<D, [T] extends [never] ? number : Widened<T>> {
    return tensorOf(make.fromValues("Tensor.from", shape, values, options));
  }
  /** The tensor whose element at each index is `f(index)`. */
  static fromFunction<D extends string = never, T = number>(
    shape: Shape<D>, f: (index: Index<D>) => T, options?: TensorOptions<T>,
  ): Tensor<D, Widened<T>> {
    return tensorOf(make.fromFunction(shape, f, options));
  }
  /** A view of a typed array, with a name for each axis of the layout. */
  static fromLayout<D extends string = never>(
    dims: readonly D[], layout: Layout, data: Float64Array | Float32Array | Int32Array,
  ): Tensor<D>;
  /** A view of bytes that are all 0 or 1, as booleans. */
  static fromLayout<D extends string = never>(
    dims: readonly D[], layout: Layout, data: Uint8Array, options: { readonly dtype: "bool" },
  ): Tensor<D, boolean>;
  /** A view of a plain array. */
  static fromLayout<D extends string = never, T = unknown>(
    dims: readonly D[], layout: Layout, data: T[], options: { readonly dtype: "object" },
  ): Tensor<D, T>;
  static fromLayout(
    dims: readonly string[], layout: Layout, data: TensorData, options?: { readonly dtype: TensorDType },
  ): unknown {
    return tensorOf(make.fromLayout(dims, layout, data, options));
  }
  /** A view of a `Matrix`, or a copy of a `Matrix2`, `Matrix3` or `Matrix4`, with names for its rows and its columns. */
  static fromMatrix<R extends string, C extends string>(
    matrix: StridedMatrix | AnyMatrix, rowDim: R, colDim: C,
  ): Tensor<R | C> {
    refuseOptions("Tensor.fromMatrix", arguments[3]);
    return tensorOf(fromMatrix(matrix, rowDim, colDim));
  }
  /** A view of a `Vector`, or a copy of a `Vector2`, `Vector3` or `Vector4`. */
  static fromVector<D extends string>(vector: StridedVector | AnyVector, dim: D): Tensor<D> {
    refuseOptions("Tensor.fromVector", arguments[2]);
    return tensorOf(fromVector(vector, dim));
  }
  /** Zeros with a new last dimension as long as `dim`, and the elements of `diagonal` where the two indices agree. */
  static fromDiagonal<D extends string, N extends string>(
    diagonal: Tensor<D>, dim: NoInfer<D>, added: N,
  ): Tensor<D | N> {
    refuseOptions("Tensor.fromDiagonal", arguments[3]);
    return views.fromDiagonal(checkNumeric("Tensor.fromDiagonal", diagonal), dim, added);
  }
  /** Reverses `toJSON`. Name the element type where it is not `number`; `reorder` then gives the names a type. */
  static fromJSON<T = number>(json: unknown): Tensor<string, T> { refuseOptions("Tensor.fromJSON", arguments[1]); return tensorOf(fromJSON(json)); }
  /** A tensor of no dimensions. */
  static scalar<T>(value: T, options?: TensorOptions<NoInfer<T>>): Tensor<never, Widened<T>> {
    return tensorOf(make.scalar("Tensor.scalar", value, make.chosenDType("Tensor.scalar", options))) as never;
  }
  /** A tensor with one value in every element. */
  static filled<D extends string = never, T = number>(
    shape: Shape<D>, value: T, options?: TensorOptions<NoInfer<T>>,
  ): Tensor<D, Widened<T>> {
    return tensorOf(make.filled("Tensor.filled", shape, value, make.chosenDType("Tensor.filled", options)));
  }
  /** A tensor of zeros. */
  static zeros<D extends string = never>(shape: Shape<D>, options?: TensorOptions): Tensor<D> {
    return tensorOf(make.filled("Tensor.zeros", shape, 0, make.chosenDType("Tensor.zeros", options)));
  }
  /** A tensor of ones. */
  static ones<D extends string = never>(shape: Shape<D>, options?: TensorOptions): Tensor<D> {
    return tensorOf(make.filled("Tensor.ones", shape, 1, make.chosenDType("Tensor.ones", options)));
  }
  /** A tensor of two dimensions, with ones where their indices agree and zeros elsewhere. */
  static identity<D extends string>(shape: Shape<D>, options?: TensorOptions): Tensor<D> {
    return tensorOf(make.identity(shape, options));
  }
  /** Seeded random elements: uniform in [0, 1), or standard normal. */
  static random<D extends string = never>(shape: Shape<D>, options: RandomOptions): Tensor<D> {
    return tensorOf(make.random(shape, options));
  }

  /** The element at an index. */
  get(this: Tensor<D, T>, index: Index<D>): T { return access.readAt(this, access.locate("Tensor.get", this, index)) as T; }
  /** As `get`, but `undefined` where the index lies outside the shape. */
  tryGet(this: Tensor<D, T>, index: Index<D>): T | undefined { return access.tryGet(this, index) as T | undefined; }
  /** Writes the element at an index. */
  set(this: Tensor<D, T>, index: Index<D>, value: T): void {
    access.writeAt("Tensor.set", checkWritable("Tensor.set", this), access.locate("Tensor.set", this, index), value);
  }
  /** The only element. */
  item(this: Tensor<D, T>): T { return access.item(this) as T; }
  /** Reads and writes by position, with the dimensions in the given order: `t.indexBy("y", "x").get(2, 0)`. */
  indexBy<const Dims extends readonly D[]>(this: Tensor<D, T>, ...dims: Dims): Accessor<Dims, T> {
    return access.accessor(this, dims) as unknown as Accessor<Dims, T>;
  }
  /** A flat copy of the elements, in the order of `dims` with the last varying fastest. */
  toArray(this: Tensor<D, T>): T[] { refuseOptions("Tensor.toArray", arguments[0]); return access.toArray(this) as T[]; }
  /** Each index with its element, in the order of `toArray`. */
  entries(this: Tensor<D, T>): IterableIterator<[Index<D>, T]> {
    return access.entries(this) as IterableIterator<[Index<D>, T]>;
  }
  /** A contiguous copy, whose `data` is in the order of `toArray`. */
  clone(this: Tensor<D, T>): Tensor<D, T> { refuseOptions("Tensor.clone", arguments[0]); return contiguousCopy("Tensor.clone", this); }
  /** A contiguous copy with another dtype. `"int32"` rounds toward zero, and refuses what does not fit. */
  toDType<To extends TensorDType>(
    this: Tensor<D, T>, dtype: To,
  ): Tensor<D, To extends "object" ? T : To extends "bool" ? boolean : number> {
    refuseOptions("Tensor.toDType", arguments[1]);
    return toDType(this, dtype);
  }
  /** Writes one value to every element. */
  fill(this: Tensor<D, T>, value: T): Tensor<D, T> { return access.fill(this, value); }
  /** Writes the elements of `source`, broadcast by name. The two may overlap. */
  copyFrom<E extends D>(this: Tensor<D, T>, source: Tensor<E, T>): Tensor<D, T> {
    refuseOptions("Tensor.copyFrom", arguments[1]);
    return access.assign("Tensor.copyFrom", this, source);
  }
  /** A tensor of `f(element, index)`. Without a `dtype`, the first result decides it. */
  map<U>(this: Tensor<D, T>, f: (value: T, index: Index<D>) => U, options?: TensorOptions<U>): Tensor<D, Widened<U>> {
    return map(this, f, options);
  }
  /** Replaces each element with `f(element, index)`. */
  mapInPlace(this: Tensor<D, T>, f: (value: T, index: Index<D>) => T): Tensor<D, T> {
    return combineInPlace("Tensor.mapInPlace", this, [], f);
  }
  /** A tensor of `f(element, otherElement, index)`, broadcast by name. */
  zip<E extends string, V, U>(
    this: Tensor<D, T>, other: Tensor<E, V>, f: (value: T, otherValue: V, index: Index<D | E>) => U, options?: TensorOptions<U>,
  ): Tensor<D | E, Widened<U>> {
    return zip("Tensor.zip", this, other, f, options);
  }
  /** Replaces each element with `f(element, otherElement, index)`. The two may overlap. */
  zipInPlace<E extends D, V>(
    this: Tensor<D, T>, other: Tensor<E, V>, f: (value: T, otherValue: V, index: Index<D>) => T,
  ): Tensor<D, T> {
    return combineInPlace("Tensor.zipInPlace", this, [other], f);
  }
  /** Whether both have the same dimensions, in any order, and `===` elements. */
  equals<E extends string>(this: Tensor<D, T>, other: Tensor<E, T>): boolean { refuseOptions("Tensor.equals", arguments[1]); return equals(this, other); }
  /** Whether both have the same dimensions, in any order, and close elements. In float32, the defaults are 1e-6 and 1e-5. */
  approxEquals<E extends string>(this: Tensor<D>, other: Tensor<E>, options?: ApproxOptions): boolean {
    return approxEquals(this, other, options);
  }
  /** A view of a float tensor of two dimensions as a `Matrix`. */
  toMatrix(this: Tensor<D>, rowDim: D, colDim: D): Matrix { refuseOptions("Tensor.toMatrix", arguments[2]); return toMatrix(this, rowDim, colDim); }
  /** A view of a float tensor of one dimension as a `Vector`. */
  toVector(this: Tensor<D>, dim: D): Vector { refuseOptions("Tensor.toVector", arguments[1]); return toVector(this, dim); }
  /** A form that survives `JSON.stringify`. Elements of dtype `"object"` are passed on as they are. */
  toJSON(this: Tensor<D, T>): TensorJson { return toJSON(this); }
  /** The shape, the dtype and the elements, abridged where they are many. `maxLines` applies to each dimension. */
  override toString(options?: FormatOptions): string { return format(this, options); }

  /** A view with new names: `t.rename({ x: "time" })`. Names may be exchanged. */
  rename<const R extends { readonly [Name in D]?: string }>(
    this: Tensor<D, T>, names: OnlyDims<R, D>,
  ): Tensor<Without<D, keyof R & string> | (R[keyof R] & string), T> {
    return views.rename(this, names);
  }
  /** A view with all the dimensions in the given order. It also gives a type to names known only at run time. */
  reorder<K extends D>(this: Tensor<D, T>, ...dims: K[]): Tensor<string extends D ? K : D, T> {
    return views.reorder(this, dims);
  }
  /** A view in which two dimensions exchange their roles, while `dims` stays as it is. */
  transpose(this: Tensor<D, T>, first: D, second: D): Tensor<D, T> { refuseOptions("Tensor.transpose", arguments[2]); return views.transpose(this, first, second); }
  /** A view of a range of each given dimension: `t.range({ batch: [0, 32], x: { step: -1 } })`. */
  range(this: Tensor<D, T>, slices: { readonly [Name in D]?: Slice }): Tensor<D, T> { return views.range(this, slices); }
  /** A view without a range of each given dimension: the complement of `range`. */
  mask(this: Tensor<D, T>, slices: { readonly [Name in D]?: Slice }): Tensor<D, T> { return views.mask(this, slices); }
  /** A view at one index of each given dimension, which is removed. A negative index counts from the end. */
  select<R extends { readonly [Name in D]?: number }>(
    this: Tensor<D, T>, index: OnlyDims<R, D>,
  ): Tensor<Without<D, keyof R & string>, T> {
    return views.select(this, index);
  }
  /** A view at each index of the given dimensions in turn, with the last varying fastest. */
  slices<K extends D = never>(this: Tensor<D, T>, ...dims: K[]): IterableIterator<Tensor<Without<D, K>, T>> {
    return views.slices(this, dims);
  }
  /** A view with a new dimension of size 1, placed last or `before` another. */
  expand<N extends string>(this: Tensor<D, T>, dim: N, options?: { readonly before?: D }): Tensor<D | N, T> {
    return views.expand(this, dim, options);
  }
  /** A read-only view that repeats the tensor along each dimension of `shape` that it lacks. These come last. */
  broadcast<N extends string>(this: Tensor<D, T>, shape: Shape<N>): Tensor<D | N, T> { refuseOptions("Tensor.broadcast", arguments[1]); return views.broadcast(this, shape); }
  /** Merges dimensions, of which the last given varies fastest, into one: a view if the strides allow it, else a copy. */
  flatten<K extends D, N extends string>(
    this: Tensor<D, T>, dims: readonly K[], into: N,
  ): Tensor<Without<D, K> | N, T> {
    refuseOptions("Tensor.flatten", arguments[2]);
    return flatten(this, dims, into);
  }
  /** Reverses `flatten`: a view in which the dimensions of `shape`, the last varying fastest, replace `dim`. */
  unflatten<K extends D, N extends string = never>(
    this: Tensor<D, T>, dim: K, shape: Shape<N>,
  ): Tensor<Without<D, K> | N, T> {
    refuseOptions("Tensor.unflatten", arguments[2]);
    return unflatten(this, dim, shape);
  }
  /** A view of sliding windows: in `t.windows("time", { lag: 3 })`, `time` numbers them and `lag` runs within each. */
  windows<N extends string>(this: Tensor<D, T>, dim: D, window: Shape<N>, options?: WindowOptions): Tensor<D | N, T> {
    return windows(this, dim, window, options);
  }
  /**
   * The elements under another shape: a view if the strides allow it, else a copy. It ignores names, and follows the
   * order in which `clone` stores the elements, which is that of `dims`. Prefer `flatten` and `unflatten`.
   */
  reshape<N extends string = never>(this: Tensor<D, T>, shape: Shape<N>): Tensor<N, T> { refuseOptions("Tensor.reshape", arguments[1]); return reshape(this, shape); }
  /** A view of the elements whose indices in two dimensions are equal. The first name stays. */
  diagonal<K extends D>(this: Tensor<D, T>, kept: Without<D, NoInfer<K>>, dropped: K): Tensor<Without<D, K>, T> {
    refuseOptions("Tensor.diagonal", arguments[2]);
    return views.diagonal(this, kept, dropped);
  }
  /** A copy of the given indices of a dimension, which may repeat. */
  gather(this: Tensor<D, T>, dim: D, indices: ArrayLike<number>): Tensor<D, T>;
  /** A copy in which the dimensions of `indices` replace `dim`. Those that the tensor has too are matched by name. */
  gather<K extends D, I extends string>(this: Tensor<D, T>, dim: K, indices: Tensor<I>): Tensor<Without<D, K> | I, T>;
  gather(this: Tensor<D, T>, dim: D, indices: ArrayLike<number> | Tensor): unknown {
    refuseOptions("Tensor.gather", arguments[2]);
    return gather(this, dim, indices);
  }

  /** The element-wise sum. Like every method of two operands, it broadcasts by name. */
  add<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> { return applyBinary(ADD, this, other, arguments[1]); }
  /** The element-wise difference. */
  sub<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> { return applyBinary(SUB, this, other, arguments[1]); }
  /** The element-wise product. `contract` is the matrix product. */
  mul<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> { return applyBinary(MUL, this, other, arguments[1]); }
  /** The element-wise quotient. Integers give float64. */
  div<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> { return applyBinary(DIV, this, other, arguments[1]); }
  /** Each element to a power. */
  pow<E extends string = never>(this: Tensor<D>, exponent: Operand<E>): Tensor<D | E> { return power(this, exponent, arguments[1]); }
  /** The angle of the point (`x`, this element), from −π to π. */
  atan2<E extends string = never>(this: Tensor<D>, x: Operand<E>): Tensor<D | E> { return applyBinary(ATAN2, this, x, arguments[1]); }
  /** The lesser of each pair of elements. */
  minimum<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> { return applyBinary(MINIMUM, this, other, arguments[1]); }
  /** The greater of each pair of elements. */
  maximum<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E> { return applyBinary(MAXIMUM, this, other, arguments[1]); }
  /** Each element limited to the range from `min` to `max`. */
  clamp(this: Tensor<D>, min: number, max: number): Tensor<D> { refuseOptions("Tensor.clamp", arguments[2]); return clamp(this, min, max); }
  /** Adds to each element, in place. */
  addInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> { return updateInPlace(ADD, this, other, arguments[1]); }
  /** Subtracts from each element, in place. */
  subInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> { return updateInPlace(SUB, this, other, arguments[1]); }
  /** Multiplies each element, in place. */
  mulInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> { return updateInPlace(MUL, this, other, arguments[1]); }
  /** Divides each element, in place. */
  divInPlace<E extends D = never>(this: Tensor<D>, other: Operand<E>): Tensor<D> { return updateInPlace(DIV, this, other, arguments[1]); }

  /** −x of each element. */
  negate(this: Tensor<D>): Tensor<D> { return applyUnary(NEGATE, this, arguments[0]); }
  /** |x| of each element. */
  abs(this: Tensor<D>): Tensor<D> { return applyUnary(ABS, this, arguments[0]); }
  /** x² of each element. */
  square(this: Tensor<D>): Tensor<D> { return applyUnary(SQUARE, this, arguments[0]); }
  /** √x of each element. */
  sqrt(this: Tensor<D>): Tensor<D> { return applyUnary(SQRT, this, arguments[0]); }
  /** eˣ of each element. */
  exp(this: Tensor<D>): Tensor<D> { return applyUnary(EXP, this, arguments[0]); }
  /** eˣ − 1, accurate near 0, of each element. */
  expm1(this: Tensor<D>): Tensor<D> { return applyUnary(EXPM1, this, arguments[0]); }
  /** The natural logarithm of each element. */
  log(this: Tensor<D>): Tensor<D> { return applyUnary(LOG, this, arguments[0]); }
  /** log(1 + x), accurate near 0, of each element. */
  log1p(this: Tensor<D>): Tensor<D> { return applyUnary(LOG1P, this, arguments[0]); }
  /** The sine of each element. */
  sin(this: Tensor<D>): Tensor<D> { return applyUnary(SIN, this, arguments[0]); }
  /** The cosine of each element. */
  cos(this: Tensor<D>): Tensor<D> { return applyUnary(COS, this, arguments[0]); }
  /** The tangent of each element. */
  tan(this: Tensor<D>): Tensor<D> { return applyUnary(TAN, this, arguments[0]); }
  /** The arcsine of each element. */
  asin(this: Tensor<D>): Tensor<D> { return applyUnary(ASIN, this, arguments[0]); }
  /** The arccosine of each element. */
  acos(this: Tensor<D>): Tensor<D> { return applyUnary(ACOS, this, arguments[0]); }
  /** The arctangent of each element. */
  atan(this: Tensor<D>): Tensor<D> { return applyUnary(ATAN, this, arguments[0]); }
  /** The hyperbolic sine of each element. */
  sinh(this: Tensor<D>): Tensor<D> { return applyUnary(SINH, this, arguments[0]); }
  /** The hyperbolic cosine of each element. */
  cosh(this: Tensor<D>): Tensor<D> { return applyUnary(COSH, this, arguments[0]); }
  /** The hyperbolic tangent of each element. */
  tanh(this: Tensor<D>): Tensor<D> { return applyUnary(TANH, this, arguments[0]); }
  /** max(x, 0) of each element. */
  relu(this: Tensor<D>): Tensor<D> { return applyUnary(RELU, this, arguments[0]); }
  /** 1 / (1 + e⁻ˣ) of each element. */
  sigmoid(this: Tensor<D>): Tensor<D> { return applyUnary(SIGMOID, this, arguments[0]); }
  /** log(1 + eˣ), without overflow, of each element. */
  softplus(this: Tensor<D>): Tensor<D> { return applyUnary(SOFTPLUS, this, arguments[0]); }
  /** −1, 0 or 1, by the sign of each element. */
  sign(this: Tensor<D>): Tensor<D> { return applyStep(SIGN, this, arguments[0]); }
  /** Each element rounded down. */
  floor(this: Tensor<D>): Tensor<D> { return applyStep(FLOOR, this, arguments[0]); }
  /** Each element rounded up. */
  ceil(this: Tensor<D>): Tensor<D> { return applyStep(CEIL, this, arguments[0]); }
  /** Each element rounded to the nearest integer, and up at a tie. */
  round(this: Tensor<D>): Tensor<D> { return applyStep(ROUND, this, arguments[0]); }

  /** Where elements are `===`. */
  eq<E extends string = never>(this: Tensor<D, T>, other: Tensor<E, T> | T): Tensor<D | E, boolean> { refuseOptions("Tensor.eq", arguments[1]); return compareIdentity("eq", this, other); }
  /** Where elements are `!==`. */
  ne<E extends string = never>(this: Tensor<D, T>, other: Tensor<E, T> | T): Tensor<D | E, boolean> { refuseOptions("Tensor.ne", arguments[1]); return compareIdentity("ne", this, other); }
  /** Where an element is less than the other. */
  lt<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> { refuseOptions("Tensor.lt", arguments[1]); return compare("lt", this, other); }
  /** Where an element is at most the other. */
  le<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> { refuseOptions("Tensor.le", arguments[1]); return compare("le", this, other); }
  /** Where an element is greater than the other. */
  gt<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> { refuseOptions("Tensor.gt", arguments[1]); return compare("gt", this, other); }
  /** Where an element is at least the other. */
  ge<E extends string = never>(this: Tensor<D>, other: Operand<E>): Tensor<D | E, boolean> { refuseOptions("Tensor.ge", arguments[1]); return compare("ge", this, other); }
  /** Where both are true. */
  and<E extends string>(this: Tensor<D, boolean>, other: Tensor<E, boolean>): Tensor<D | E, boolean> { refuseOptions("Tensor.and", arguments[1]); return logic("and", this, other); }
  /** Where either is true. */
  or<E extends string>(this: Tensor<D, boolean>, other: Tensor<E, boolean>): Tensor<D | E, boolean> { refuseOptions("Tensor.or", arguments[1]); return logic("or", this, other); }
  /** Where an element is false. */
  not(this: Tensor<D, boolean>): Tensor<D, boolean> { refuseOptions("Tensor.not", arguments[0]); return logic("not", this); }

  /** The pairwise sum over the given dimensions. Like every reduction, it takes all of them when none is given. */
  sum<K extends D = never>(this: Tensor<D> | Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return reduceOver("Tensor.sum", total, this, dims);
  }
  /** The mean over the given dimensions. Of booleans, the share that is true. */
  mean<K extends D = never>(this: Tensor<D> | Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return reduceOver("Tensor.mean", mean, this, dims);
  }
  /** The sample variance over the given dimensions. */
  variance<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>>;
  /** The variance with a chosen divisor: `t.variance("batch", { normalization: "population" })`. */
  variance<K extends D = never>(this: Tensor<D>, ...dimsAndOptions: [...K[], VarianceOptions]): Tensor<Reduced<D, K>>;
  variance(this: Tensor<D>, ...dims: (string | VarianceOptions)[]): unknown { return variance(this, dims); }
  /** The least element over the given dimensions, or NaN where there is one. */
  min<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return reduceOver("Tensor.min", least, this, dims);
  }
  /** The greatest element over the given dimensions, or NaN where there is one. */
  max<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return reduceOver("Tensor.max", greatest, this, dims);
  }
  /** The int32 index of the first least element along a dimension, or of the first NaN. */
  argMin<K extends D>(this: Tensor<D>, dim: K): Tensor<Without<D, K>> {
    return placeOfExtreme("Tensor.argMin", this, dim, -1, arguments[1]);
  }
  /** The int32 index of the first greatest element along a dimension, or of the first NaN. */
  argMax<K extends D>(this: Tensor<D>, dim: K): Tensor<Without<D, K>> {
    return placeOfExtreme("Tensor.argMax", this, dim, 1, arguments[1]);
  }
  /** The Euclidean norm over the given dimensions, without overflow or underflow on the way. */
  norm<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return reduceOver("Tensor.norm", norm, this, dims);
  }
  /** log Σ eˣ over the given dimensions, without overflow. */
  logSumExp<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return reduceOver("Tensor.logSumExp", logSumExp, this, dims);
  }
  /** eˣ, scaled to sum to 1 over the given dimensions. */
  softmax(this: Tensor<D>, ...dims: D[]): Tensor<D> { return reduceOver("Tensor.softmax", softmax, this, dims); }
  /** The logarithm of `softmax`, accurate where that would round to 0. */
  logSoftmax(this: Tensor<D>, ...dims: D[]): Tensor<D> {
    return reduceOver("Tensor.logSoftmax", logSoftmax, this, dims);
  }
  /** Whether any element is true over the given dimensions. */
  any<K extends D = never>(this: Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>, boolean> {
    return anyTrue(this, dims);
  }
  /** Whether every element is true over the given dimensions. */
  all<K extends D = never>(this: Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>, boolean> {
    return allTrue(this, dims);
  }
  /**
   * The covariance of the features over the samples, for each index of the other dimensions. The second copy of
   * `features` is primed: `"x"` and `"x'"`.
   */
  covariance<S extends D, F extends D>(
    this: Tensor<D>, samples: S, features: F, options?: VarianceOptions,
  ): Tensor<Without<D, S> | Primed<F>> {
    return covariance(this, samples, features, options);
  }
  /**
   * Multiplies by name and sums over the given dimensions, which both must have. Other shared dimensions are batched,
   * and the rest are kept: matrix, inner, outer and batched products are all this one method.
   *
   * @example
   * ```ts
   * import { Tensor } from "@orthant/tensor";
   *
   * const query = Tensor.ones({ head: 8, target: 5, key: 16 });
   * const keys = Tensor.ones({ head: 8, source: 7, key: 16 });
   * console.log(query.contract(keys, "key").shape); // { head: 8, target: 5, source: 7 }
   * ```
   */
  contract<E extends string, K extends D & E = never>(
    this: Tensor<D>, other: Tensor<E>, ...dims: K[]
  ): Tensor<Without<D | E, K>> {
    return contractPair(this, other, dims);
  }
}
