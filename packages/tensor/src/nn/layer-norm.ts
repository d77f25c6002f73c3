// Ba, Kiros and Hinton, "Layer normalization" (2016).
import { readOptions } from "@orthant/linalg-core/support";
import { checkNumeric, checkOperand } from "../operations/checks.js";
import type { AnyTensor, Operand } from "../operations/operation.js";
import { mean } from "../operations/statistics.js";
import { checkFinite, invalid } from "../storage/checks.js";
import { axesOf, checkFits } from "../storage/names.js";
import type { Tensor } from "../tensor.js";

/**
 * Options of {@link layerNorm}.
 * @category Neural networks
 */
export interface LayerNormOptions<S extends string = string, O extends string = string> {
  /** Multiplies the normalized elements. */
  readonly scale?: Operand<S>;
  /** Is added last. */
  readonly offset?: Operand<O>;
  /** Is added to the variance, so that equal elements give zeros. Default: 1e-5. */
  readonly epsilon?: number;
}

/**
 * Gives the elements along one or several dimensions a mean of 0 and a population variance of 1, for each index of the
 * others.
 *
 * @example
 * ```ts
 * import { Tensor } from "@orthant/tensor";
 * import { layerNorm } from "@orthant/tensor/nn";
 *
 * const x = Tensor.from({ token: 2, feature: 2 }, [1, 3, 50, 10]);
 * console.log(layerNorm(x, "feature", { epsilon: 0 }).toArray()); // [-1, 1, 1, -1]
 * ```
 * @category Neural networks
 */
export function layerNorm<D extends string, S extends D = never, O extends D = never>(
  x: Tensor<D>,
  over: NoInfer<D> | readonly NoInfer<D>[],
  options?: LayerNormOptions<S, O>,
): Tensor<D> {
  const name = "layerNorm";
  const dims: readonly string[] = Array.isArray(over) ? [...over] : [over as string];
  if (axesOf(name, checkNumeric(name, x), dims).length === 0) throw invalid(name, "one or more dimensions", over);
  const { scale, offset, epsilon = 1e-5 } = readOptions(name, options, ["scale", "offset", "epsilon"]);
  if (checkFinite(name, "epsilon", epsilon) < 0) throw invalid(name, "an epsilon of 0 or more", epsilon);
  for (const operand of [scale, offset]) {
    if (operand !== undefined && typeof checkOperand(name, operand) !== "number")
      checkFits(name, x, operand as AnyTensor);
  }
  const centered = x.sub(mean(name, x, dims));
  let result = centered.div(mean(name, centered.square(), dims).add(epsilon).sqrt());
  if (scale !== undefined) result = result.mul(scale);
  return offset === undefined ? result : result.add(offset);
}
