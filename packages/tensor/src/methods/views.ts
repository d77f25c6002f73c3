import type { Slice } from "../layout/slice.js";
import { gather } from "../ops/gather.js";
import * as views from "../ops/views.js";
import type { Tensor } from "../tensor.js";
import type { OnlyDims, Shape, Without } from "../types.js";
import { TensorElements } from "./elements.js";

export abstract class TensorViews<D extends string, T> extends TensorElements<D, T> {
  /** A view with new names: `t.rename({ x: "time" })`. Names may be exchanged. */
  rename<const R extends { readonly [Name in D]?: string }>(
    this: Tensor<D, T>,
    names: OnlyDims<R, D>,
  ): Tensor<Without<D, keyof R & string> | (R[keyof R] & string), T> {
    return views.rename(this, names);
  }

  /** A view with all the dimensions in the given order. It also gives a type to names known only at run time. */
  reorder<K extends D>(this: Tensor<D, T>, ...dims: K[]): Tensor<string extends D ? K : D, T> {
    return views.reorder(this, dims);
  }

  /** A view in which two dimensions exchange their roles, while `dims` stays as it is. */
  transpose(this: Tensor<D, T>, first: D, second: D): Tensor<D, T> {
    return views.transpose(this, first, second);
  }

  /** A view of a range of each given dimension: `t.range({ batch: [0, 32], x: { step: -1 } })`. */
  range(this: Tensor<D, T>, slices: { readonly [Name in D]?: Slice }): Tensor<D, T> {
    return views.range(this, slices);
  }

  /** A view without a range of each given dimension: the complement of `range`. */
  mask(this: Tensor<D, T>, slices: { readonly [Name in D]?: Slice }): Tensor<D, T> {
    return views.mask(this, slices);
  }

  /** A view at one index of each given dimension, which is removed. A negative index counts from the end. */
  select<R extends { readonly [Name in D]?: number }>(
    this: Tensor<D, T>,
    index: OnlyDims<R, D>,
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
  broadcast<N extends string>(this: Tensor<D, T>, shape: Shape<N>): Tensor<D | N, T> {
    return views.broadcast(this, shape);
  }

  /** The elements, in the order of `toArray`, under another shape: a view where the strides allow it, else a copy. */
  reshape<N extends string = never>(this: Tensor<D, T>, shape: Shape<N>): Tensor<N, T> {
    return views.reshape(this, shape);
  }

  /** A view of the elements whose indices in two dimensions are equal. The first name stays. */
  diagonal<K extends D>(this: Tensor<D, T>, kept: Without<D, NoInfer<K>>, dropped: K): Tensor<Without<D, K>, T> {
    return views.diagonal(this, kept, dropped);
  }

  /** A copy of the given indices of a dimension, which may repeat. */
  gather(this: Tensor<D, T>, dim: D, indices: ArrayLike<number>): Tensor<D, T>;
  /** A copy in which the dimensions of `indices` replace `dim`. Those that the tensor has too are matched by name. */
  gather<K extends D, I extends string>(this: Tensor<D, T>, dim: K, indices: Tensor<I>): Tensor<Without<D, K> | I, T>;
  gather(this: Tensor<D, T>, dim: D, indices: ArrayLike<number> | Tensor): unknown {
    return gather(this, dim, indices);
  }
}
