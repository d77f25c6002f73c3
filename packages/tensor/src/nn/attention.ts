// Scaled dot-product attention (Vaswani et al., "Attention is all you need", 2017).
import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { asTensor } from "../operations/base.js";
import { checkBoolean, checkNumeric } from "../operations/checks.js";
import { where } from "../operations/compare.js";
import { chainContract, contractPair } from "../operations/contract.js";
import type { AnyTensor } from "../operations/operation.js";
import { softmax } from "../operations/softmax.js";
import { reorder } from "../operations/views.js";
import { checkFinite } from "../storage/checks.js";
import { fromValues } from "../storage/create.js";
import { axesOf, axisOf, checkFits, checkSharedSizes, describeShape, sizeOf, without } from "../storage/names.js";
import type { Without } from "../storage/types.js";
import type { Tensor } from "../tensor.js";

const NAME = "attention";

/**
 * Tells {@link attention} which dimensions meet, and what each query may see.
 * @category Neural networks
 */
export interface AttentionOptions<
  Feature extends string = string,
  Source extends string = string,
  Target extends string = string,
  Mask extends string = string,
> {
  /** The dimension along which queries are compared with keys. */
  readonly feature: Feature;
  /** The dimension of the keys and values that is attended to. The queries must call theirs otherwise. */
  readonly source: Source;
  /** Multiplies the scores. Default: 1 / √(the number of features). */
  readonly scale?: number;
  /** True where a query may see a source. A query that sees none gives zeros. */
  readonly mask?: Tensor<Mask, boolean>;
  /** The queries' dimension of positions, so that none sees a later source. The last query sees them all. */
  readonly causal?: Target;
}

/** Whether each source is no later than each target, where the two end together. */
function causalMask(model: AnyTensor, target: string, targets: number, source: string, sources: number): AnyTensor {
  const fromEnd = (dim: string, count: number): AnyTensor =>
    asTensor(
      model,
      fromValues(
        NAME,
        { [dim]: count },
        Float64Array.from({ length: count }, (_, i) => i - count),
      ),
    );
  return fromEnd(target, targets).ge(fromEnd(source, sources));
}

/**
 * For each query, the mean of the values, weighted by the softmax of its products with the keys. All other dimensions,
 * such as heads and batches, are matched by name.
 *
 * @example
 * ```ts
 * import { Tensor } from "@orthant/tensor";
 * import { attention } from "@orthant/tensor/nn";
 *
 * const tokens = Tensor.random({ head: 4, position: 10, feature: 16 }, { seed: 1 });
 * const memory = tokens.rename({ position: "source" });
 * const mixed = attention(tokens, memory, memory, { feature: "feature", source: "source", causal: "position" });
 * console.log(mixed.shape); // { head: 4, position: 10, feature: 16 }
 * ```
 * @category Neural networks
 */
export function attention<
  Q extends string,
  K extends string,
  V extends string,
  Feature extends Q & K,
  Source extends K & V,
  Mask extends Q | K = never,
>(
  query: Tensor<Q>,
  key: Tensor<K>,
  value: Tensor<V>,
  options: AttentionOptions<Feature, Source, NoInfer<Q>, Mask>,
): Tensor<Without<Without<Q | K, Feature> | V, Source>> {
  const [queries, keys, values] = [query, key, value].map((tensor) => checkNumeric(NAME, tensor));
  const given = readOptions(NAME, options, ["feature", "source", "scale", "mask", "causal"]);
  const { feature, source, mask, causal } = given as AttentionOptions;
  axesOf(NAME, keys, [feature, source]);
  axesOf(NAME, queries, causal === undefined ? [feature] : [feature, causal]);
  axisOf(NAME, values, source);
  if (queries.dims.includes(source)) {
    throw new ShapeError(
      NAME,
      `expected queries without "${source}", got ${describeShape(queries)}; rename that dimension`,
    );
  }
  checkSharedSizes(NAME, queries, keys);
  const { scale = 1 / Math.sqrt(Math.max(1, sizeOf(keys, feature))) } = given;
  const scores = contractPair(queries.mul(checkFinite(NAME, "the scale", scale)), keys, [feature]);
  checkSharedSizes(NAME, scores, values);

  let isSeen: AnyTensor | undefined = mask === undefined ? undefined : checkBoolean(NAME, mask);
  if (isSeen) checkFits(NAME, scores, isSeen);
  if (causal !== undefined) {
    const isPast = causalMask(queries, causal, sizeOf(queries, causal), source, sizeOf(keys, source));
    isSeen = isSeen ? isSeen.and(isPast) : isPast;
  }
  const dims = without(scores.dims, [source]);
  const order = [...dims, ...without(values.dims, scores.dims)];
  if (!isSeen) return reorder(contractPair(softmax(NAME, scores, [source]), values, [source]), order);
  // The softmax of nothing is NaN; and a value that is not seen must not count, whatever it holds.
  const weights = where(isSeen, softmax(NAME, where(isSeen, scores, -Infinity), [source]), 0);
  return reorder(chainContract(weights, values, [source]), order);
}
