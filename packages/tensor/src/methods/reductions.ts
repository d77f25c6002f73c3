import type { VarianceOptions } from "@orthant/linalg-core";
import { contract } from "../ops/contract.js";
import { chosenDims, countOf, countTrue, extreme, norm, placeOfExtreme, total } from "../ops/reduce.js";
import { covariance, logSoftmax, logSumExp, mean, softmax, variance } from "../ops/statistics.js";
import type { Tensor } from "../tensor.js";
import type { Primed, Reduced, Without } from "../types.js";
import { TensorArithmetic } from "./arithmetic.js";

export abstract class TensorReductions<D extends string, T> extends TensorArithmetic<D, T> {
  /** The pairwise sum over the given dimensions. Like every reduction, it takes all of them when none is given. */
  sum<K extends D = never>(this: Tensor<D> | Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return total("Tensor.sum", this, chosenDims("Tensor.sum", this, dims));
  }

  /** The mean over the given dimensions. Of booleans, the share that is true. */
  mean<K extends D = never>(this: Tensor<D> | Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return mean("Tensor.mean", this, chosenDims("Tensor.mean", this, dims));
  }

  /** The sample variance over the given dimensions. */
  variance<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>>;
  /** The variance with a chosen divisor: `t.variance("batch", { normalization: "population" })`. */
  variance<K extends D = never>(this: Tensor<D>, ...dimsAndOptions: [...K[], VarianceOptions]): Tensor<Reduced<D, K>>;
  variance(this: Tensor<D>, ...dims: (string | VarianceOptions)[]): unknown {
    return variance(this, dims);
  }

  /** The least element over the given dimensions, or NaN where there is one. */
  min<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return extreme("Tensor.min", this, chosenDims("Tensor.min", this, dims), -1);
  }

  /** The greatest element over the given dimensions, or NaN where there is one. */
  max<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return extreme("Tensor.max", this, chosenDims("Tensor.max", this, dims), 1);
  }

  /** The int32 index of the first least element along a dimension, or of the first NaN. */
  argMin<K extends D>(this: Tensor<D>, dim: K): Tensor<Without<D, K>> {
    return placeOfExtreme("Tensor.argMin", this, dim, -1);
  }

  /** The int32 index of the first greatest element along a dimension, or of the first NaN. */
  argMax<K extends D>(this: Tensor<D>, dim: K): Tensor<Without<D, K>> {
    return placeOfExtreme("Tensor.argMax", this, dim, 1);
  }

  /** The Euclidean norm over the given dimensions, without overflow or underflow on the way. */
  norm<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return norm(this, chosenDims("Tensor.norm", this, dims));
  }

  /** log Σ eˣ over the given dimensions, without overflow. */
  logSumExp<K extends D = never>(this: Tensor<D>, ...dims: K[]): Tensor<Reduced<D, K>> {
    return logSumExp("Tensor.logSumExp", this, chosenDims("Tensor.logSumExp", this, dims));
  }

  /** eˣ, scaled to sum to 1 over the given dimensions. */
  softmax(this: Tensor<D>, ...dims: D[]): Tensor<D> {
    return softmax("Tensor.softmax", this, chosenDims("Tensor.softmax", this, dims));
  }

  /** The logarithm of `softmax`, accurate where that would round to 0. */
  logSoftmax(this: Tensor<D>, ...dims: D[]): Tensor<D> {
    return logSoftmax("Tensor.logSoftmax", this, chosenDims("Tensor.logSoftmax", this, dims));
  }

  /** Whether any element is true over the given dimensions. */
  any<K extends D = never>(this: Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>, boolean> {
    return countTrue("Tensor.any", this, chosenDims("Tensor.any", this, dims)).gt(0);
  }

  /** Whether every element is true over the given dimensions. */
  all<K extends D = never>(this: Tensor<D, boolean>, ...dims: K[]): Tensor<Reduced<D, K>, boolean> {
    const chosen = chosenDims("Tensor.all", this, dims);
    return countTrue("Tensor.all", this, chosen).eq(countOf(this, chosen));
  }

  /**
   * The covariance of the features over the samples, for each index of the other dimensions. The second copy of
   * `features` is primed: `"x"` and `"x'"`.
   */
  covariance<S extends D, F extends D>(
    this: Tensor<D>,
    samples: S,
    features: F,
    options?: VarianceOptions,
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
    this: Tensor<D>,
    other: Tensor<E>,
    ...dims: K[]
  ): Tensor<Without<D | E, K>> {
    return contract(this, other, dims);
  }
}
