// `Tensor` is built up in layers, one per theme: elements, views, element-wise maths, reductions. This is the first.
import type { ApproxOptions } from "@orthant/linalg-core";
import { InvalidValueError, type Matrix, type Vector } from "@orthant/linalg-core";
import { Printable } from "@orthant/linalg-core/support";
import { UNCHECKED } from "../checks.js";
import type { Layout } from "../layout/layout.js";
import { shapeOf } from "../names.js";
import type { Tracking } from "../operation.js";
import { accessor, assign, checkWritable, fill, item, locate, readAt, toArray, writeAt } from "../ops/access.js";
import { indexSequence } from "../ops/create.js";
import { approxEquals, equals } from "../ops/equality.js";
import { combineInPlace, copy, map, toDType, zip } from "../ops/map.js";
import { toMatrix, toVector } from "../ops/matrix.js";
import { format, toJSON } from "../ops/text.js";
import type { Tensor } from "../tensor.js";
import type { Accessor, Index, Shape, TensorData, TensorDType, TensorJson, TensorOptions, Widened } from "../types.js";

export abstract class TensorElements<D extends string, T> extends Printable {
  /** The names of the dimensions, in order. */
  readonly dims: readonly D[];
  /** Where each element lies in `data`. Its axes follow `dims`. */
  readonly layout: Layout;
  /** How the elements are stored. */
  readonly dtype: TensorDType;
  /** The storage, which views share. It is in the order of `dims` only after `clone`, and empty while tracked. */
  readonly data: TensorData;
  /** Present on a masked view that strides cannot describe: `layout` then points here, and this points into `data`. */
  readonly offsets: Int32Array | undefined;
  /** Present while operations on this tensor are tracked for differentiation. */
  readonly tracking: Tracking | undefined;

  /** @hidden */
  constructor(
    key: typeof UNCHECKED,
    dims: readonly D[],
    layout: Layout,
    dtype: TensorDType,
    data: TensorData,
    offsets: Int32Array | undefined,
    tracking: Tracking | undefined,
  ) {
    super();
    if (key !== UNCHECKED) throw new InvalidValueError("Tensor", "use Tensor.from or another static method");
    this.dims = dims;
    this.layout = layout;
    this.dtype = dtype;
    this.data = data;
    this.offsets = offsets;
    this.tracking = tracking;
  }

  /** The size of each dimension, by name. */
  get shape(): Shape<D> {
    return shapeOf(this) as Shape<D>;
  }

  /** The number of dimensions. */
  get rank(): number {
    return this.dims.length;
  }

  /** The number of elements. */
  get size(): number {
    return this.layout.size;
  }

  /** The dimensions from the longest stride to the shortest, or `undefined` where `offsets` places the elements. */
  memoryOrder(): D[] | undefined {
    return this.offsets ? undefined : this.layout.memoryOrder().map((axis) => this.dims[axis]);
  }

  /** The element at an index. */
  get(this: Tensor<D, T>, index: Index<D>): T {
    return readAt(this, locate("Tensor.get", this, index)) as T;
  }

  /** Writes the element at an index. */
  set(this: Tensor<D, T>, index: Index<D>, value: T): void {
    writeAt("Tensor.set", checkWritable("Tensor.set", this), locate("Tensor.set", this, index), value);
  }

  /** The only element. */
  item(this: Tensor<D, T>): T {
    return item(this) as T;
  }

  /** Reads and writes by position, with the dimensions in the given order: `t.indexBy("y", "x").get(2, 0)`. */
  indexBy<const Dims extends readonly D[]>(this: Tensor<D, T>, ...dims: Dims): Accessor<Dims, T> {
    return accessor(this, dims) as unknown as Accessor<Dims, T>;
  }

  /** A flat copy of the elements, in the order of `dims` with the last varying fastest. */
  toArray(this: Tensor<D, T>): T[] {
    return toArray(this) as T[];
  }

  /** Each index with its element, in the order of `toArray`. */
  *entries(this: Tensor<D, T>): IterableIterator<[Index<D>, T]> {
    const nextIndex = indexSequence(this);
    for (let left = this.size; left > 0; left--) {
      const index = nextIndex() as Index<D>;
      yield [index, this.get(index)];
    }
  }

  /** A contiguous copy, whose `data` is in the order of `toArray`. */
  clone(this: Tensor<D, T>): Tensor<D, T> {
    return copy(this);
  }

  /** A contiguous copy with another dtype. `"int32"` rounds toward zero, and refuses what does not fit. */
  toDType<To extends TensorDType>(
    this: Tensor<D, T>,
    dtype: To,
  ): Tensor<D, To extends "object" ? T : To extends "bool" ? boolean : number> {
    return toDType(this, dtype);
  }

  /** Writes one value to every element. */
  fill(this: Tensor<D, T>, value: T): Tensor<D, T> {
    fill(this, value);
    return this;
  }

  /** Writes the elements of `source`, broadcast by name. The two may overlap. */
  copyFrom<E extends D>(this: Tensor<D, T>, source: Tensor<E, T>): Tensor<D, T> {
    assign("Tensor.copyFrom", this, source);
    return this;
  }

  /** A tensor of `f(element, index)`. Without a `dtype`, the first result decides it. */
  map<U>(this: Tensor<D, T>, f: (value: T, index: Index<D>) => U, options?: TensorOptions<U>): Tensor<D, Widened<U>> {
    return map(this, f, options);
  }

  /** Replaces each element with `f(element, index)`. */
  mapInPlace(this: Tensor<D, T>, f: (value: T, index: Index<D>) => T): Tensor<D, T> {
    combineInPlace("Tensor.mapInPlace", this, [], f);
    return this;
  }

  /** A tensor of `f(element, otherElement, index)`, broadcast by name. */
  zip<E extends string, V, U>(
    this: Tensor<D, T>,
    other: Tensor<E, V>,
    f: (value: T, otherValue: V, index: Index<D | E>) => U,
    options?: TensorOptions<U>,
  ): Tensor<D | E, Widened<U>> {
    return zip("Tensor.zip", this, other, f, options);
  }

  /** Replaces each element with `f(element, otherElement, index)`. The two may overlap. */
  zipInPlace<E extends D, V>(
    this: Tensor<D, T>,
    other: Tensor<E, V>,
    f: (value: T, otherValue: V, index: Index<D>) => T,
  ): Tensor<D, T> {
    combineInPlace("Tensor.zipInPlace", this, [other], f);
    return this;
  }

  /** Whether both have the same dimensions, in any order, and `===` elements. */
  equals<E extends string>(this: Tensor<D, T>, other: Tensor<E, T>): boolean {
    return equals(this, other);
  }

  /** Whether both have the same dimensions, in any order, and close elements. In float32, the defaults are 1e-6 and 1e-5. */
  approxEquals<E extends string>(this: Tensor<D>, other: Tensor<E>, options?: ApproxOptions): boolean {
    return approxEquals(this, other, options);
  }

  /** A view of a float tensor of two dimensions as a `Matrix`. */
  toMatrix(this: Tensor<D>, rowDim: D, colDim: D): Matrix {
    return toMatrix(this, rowDim, colDim);
  }

  /** A view of a float tensor of one dimension as a `Vector`. */
  toVector(this: Tensor<D>, dim: D): Vector {
    return toVector(this, dim);
  }

  /** A form that survives `JSON.stringify`. Elements of dtype `"object"` are passed on as they are. */
  toJSON(this: Tensor<D, T>): TensorJson {
    return toJSON(this);
  }

  /** The shape, the dtype and the elements, abridged where they are many. */
  override toString(): string {
    return format(this as unknown as Tensor);
  }

  /** @hidden Without this, `x * 2` would be NaN and `x > 0` false, with no word of why. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== "number") return this.toString();
    const remedy = "use methods such as mul and gt, or item() for a constant";
    throw new InvalidValueError(
      "Tensor",
      `expected a number for an operator or a Math function, got a tensor; ${remedy}`,
    );
  }
}
