import type { RandomOptions, StridedMatrix, StridedVector } from "@orthant/linalg-core";
import type { Layout } from "./layout/layout.js";
import { TensorReductions } from "./methods/reductions.js";
import { chosenDType, filled, fromFunction, fromLayout, fromValues, identity, random, scalar } from "./ops/create.js";
import { checkNumeric } from "./ops/frames.js";
import { fromMatrix, fromVector } from "./ops/matrix.js";
import { fromJSON } from "./ops/text.js";
import { fromDiagonal } from "./ops/views.js";
import type { Index, Shape, TensorData, TensorDType, TensorOptions, Widened } from "./types.js";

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
export class Tensor<D extends string = string, T = number> extends TensorReductions<D, T> {
  /** A copy of flat values, with the last dimension of `shape` varying fastest. */
  static from<D extends string = never, T = number>(
    shape: Shape<D>,
    values: ArrayLike<T>,
    options?: TensorOptions<NoInfer<T>>,
  ): Tensor<D, [T] extends [never] ? number : Widened<T>> {
    return fromValues("Tensor.from", shape, values, options);
  }

  /** The tensor whose element at each index is `f(index)`. */
  static fromFunction<D extends string = never, T = number>(
    shape: Shape<D>,
    f: (index: Index<D>) => T,
    options?: TensorOptions<T>,
  ): Tensor<D, Widened<T>> {
    return fromFunction(shape, f, options);
  }

  /** A view of a typed array, with a name for each axis of the layout. */
  static fromLayout<D extends string = never>(
    dims: readonly D[],
    layout: Layout,
    data: Float64Array | Float32Array | Int32Array,
  ): Tensor<D>;
  /** A view of bytes that are all 0 or 1, as booleans. */
  static fromLayout<D extends string = never>(
    dims: readonly D[],
    layout: Layout,
    data: Uint8Array,
    options: { readonly dtype: "bool" },
  ): Tensor<D, boolean>;
  /** A view of a plain array. */
  static fromLayout<D extends string = never, T = unknown>(
    dims: readonly D[],
    layout: Layout,
    data: T[],
    options: { readonly dtype: "object" },
  ): Tensor<D, T>;
  static fromLayout(
    dims: readonly string[],
    layout: Layout,
    data: TensorData,
    options?: { readonly dtype: TensorDType },
  ): unknown {
    return fromLayout(dims, layout, data, options);
  }

  /** A view of a `Matrix`, with names for its rows and its columns. */
  static fromMatrix<R extends string, C extends string>(matrix: StridedMatrix, rowDim: R, colDim: C): Tensor<R | C> {
    return fromMatrix(matrix, rowDim, colDim);
  }

  /** A view of a `Vector`. */
  static fromVector<D extends string>(vector: StridedVector, dim: D): Tensor<D> {
    return fromVector(vector, dim);
  }

  /** Zeros with a new last dimension as long as `dim`, and the elements of `diagonal` where the two indices agree. */
  static fromDiagonal<D extends string, N extends string>(
    diagonal: Tensor<D>,
    dim: NoInfer<D>,
    added: N,
  ): Tensor<D | N> {
    return fromDiagonal(checkNumeric("Tensor.fromDiagonal", diagonal), dim, added);
  }

  /** Reverses `toJSON`. Name the element type where it is not `number`; `reorder` then gives the names a type. */
  static fromJSON<T = number>(json: unknown): Tensor<string, T> {
    return fromJSON(json);
  }

  /** A tensor of no dimensions. */
  static scalar<T>(value: T, options?: TensorOptions<NoInfer<T>>): Tensor<never, Widened<T>> {
    return scalar("Tensor.scalar", value, chosenDType("Tensor.scalar", options)) as never;
  }

  /** A tensor with one value in every element. */
  static filled<D extends string = never, T = number>(
    shape: Shape<D>,
    value: T,
    options?: TensorOptions<NoInfer<T>>,
  ): Tensor<D, Widened<T>> {
    return filled("Tensor.filled", shape, value, chosenDType("Tensor.filled", options));
  }

  /** A tensor of zeros. */
  static zeros<D extends string = never>(shape: Shape<D>, options?: TensorOptions): Tensor<D> {
    return filled("Tensor.zeros", shape, 0, chosenDType("Tensor.zeros", options));
  }

  /** A tensor of ones. */
  static ones<D extends string = never>(shape: Shape<D>, options?: TensorOptions): Tensor<D> {
    return filled("Tensor.ones", shape, 1, chosenDType("Tensor.ones", options));
  }

  /** A tensor of two dimensions, with ones where their indices agree and zeros elsewhere. */
  static identity<D extends string>(shape: Shape<D>, options?: TensorOptions): Tensor<D> {
    return identity(shape, options);
  }

  /** Seeded random elements: uniform in [0, 1), or standard normal. */
  static random<D extends string = never>(shape: Shape<D>, options: RandomOptions): Tensor<D> {
    return random(shape, options);
  }
}
