// Reductions that are built from others.

import type { VarianceOptions } from "@orthant/linalg-core";
import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { invalid, isRecord } from "../checks.js";
import { axesOf, checkNames, sizeOf } from "../names.js";
import { apply, type Operation, untracked } from "../operation.js";
import type { AnyOperand, AnyTensor } from "../types.js";
import { where } from "./compare.js";
import { checkNumeric } from "./frames.js";
import { chosenDims, countOf, extreme, total } from "./reduce.js";

export function mean(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  return total(name, tensor, dims, countOf(tensor, dims));
}

function degreesOfFreedom(name: string, count: number, options: VarianceOptions = {}): number {
  const { normalization = "sample" } = readOptions(name, options, ["normalization"]);
  if (normalization !== "sample" && normalization !== "population") {
    throw invalid(name, '"sample" or "population" as the normalization', normalization);
  }
  const correction = normalization === "sample" ? 1 : 0;
  if (count <= correction) throw new ShapeError(name, `expected ${correction + 1} or more samples, got ${count}`);
  return count - correction;
}

/** `given` is the dimensions, and perhaps options after them. */
export function variance(tensor: AnyTensor, given: readonly (string | VarianceOptions)[]): AnyTensor {
  const name = "Tensor.variance";
  const options = isRecord(given.at(-1)) ? (given.at(-1) as VarianceOptions) : undefined;
  const dims = chosenDims(name, checkNumeric(name, tensor), (options ? given.slice(0, -1) : given) as string[]);
  const divisor = degreesOfFreedom(name, countOf(tensor, dims), options);
  return total(name, tensor.sub(mean(name, tensor, dims)).square(), dims, divisor);
}

export function covariance(tensor: AnyTensor, samples: string, features: string, options?: VarianceOptions): AnyTensor {
  const name = "Tensor.covariance";
  axesOf(name, checkNumeric(name, tensor), [samples, features]);
  checkNames(name, [...tensor.dims, `${features}'`]);
  const divisor = degreesOfFreedom(name, sizeOf(tensor, samples), options);
  const centered = tensor.sub(mean(name, tensor, [samples]));
  return centered.contract(centered.rename({ [features]: `${features}'` }), samples).div(divisor);
}

/** The tensor less its greatest elements, so that `exp` cannot overflow, and that shift, which no result depends on. */
function shifted(name: string, tensor: AnyTensor, dims: readonly string[]): [AnyTensor, AnyOperand] {
  const x = checkNumeric(name, tensor).dtype === "int32" ? tensor.toDType("float64") : tensor;
  if (x.size === 0) return [x, 0];
  const peak = extreme(name, untracked(x), dims, 1);
  const shift = (peak.data as Float64Array).every(Number.isFinite) ? peak : where(peak.abs().lt(Infinity), peak, 0);
  return [x.sub(shift), shift];
}

export function logSumExp(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const [x, shift] = shifted(name, tensor, dims);
  return total(name, x.exp(), dims).log().add(shift);
}

export function softmax(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const powers = shifted(name, tensor, dims)[0].exp();
  return powers.div(total(name, powers, dims));
}

/** One operation with a derivative of its own, since the loss of every classifier passes through it. */
export function logSoftmax(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const operation: Operation = {
    name,
    evaluate([input]: readonly AnyTensor[]) {
      const [x] = shifted(name, input, dims);
      return x.sub(total(name, x.exp(), dims).log());
    },
    reads: () => [1],
    pullBack: (g, _, [, y]: readonly AnyTensor[]) => g.sub(y.exp().mul(total(name, g, dims))),
    pushForward: ([t]: readonly AnyTensor[], [, y]: readonly AnyTensor[]) => t.sub(total(name, y.exp().mul(t), dims)),
  };
  return apply(operation, checkNumeric(name, tensor));
}
