// Reductions that are built from others. Each is still one operation, with a derivative of its own.

import type { VarianceOptions } from "@orthant/linalg-core";
import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { invalid, isRecord } from "../checks.js";
import { axesOf, checkNames, sizeOf } from "../names.js";
import { apply, type Operation } from "../operation.js";
import type { AnyOperand, AnyTensor } from "../types.js";
import { where } from "./compare.js";
import { checkNumeric } from "./frames.js";
import { chosenDims, countOf, extreme, total } from "./reduce.js";

const READS_INPUT = [0];
const READS_OUTPUT = [1];

/** An operation of one tensor, whose derivatives read one value: its input or its output. */
function fused(
  name: string,
  reads: readonly number[],
  evaluate: (input: AnyTensor) => AnyTensor,
  pullBack: (cotangent: AnyTensor, value: AnyTensor) => AnyTensor,
  pushForward: (tangent: AnyTensor, value: AnyTensor) => AnyTensor,
): Operation {
  return {
    name,
    evaluate: (inputs) => evaluate(inputs[0] as AnyTensor),
    reads: () => reads,
    pullBack: (cotangent, _, values) => pullBack(cotangent, values[reads[0]] as AnyTensor),
    pushForward: (tangents, values) => pushForward(tangents[0] as AnyTensor, values[reads[0]] as AnyTensor),
  };
}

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
  const centered = (x: AnyTensor): AnyTensor => x.sub(mean(name, x, dims));
  const operation = fused(
    name,
    READS_INPUT,
    (x) => total(name, centered(x).square(), dims, divisor),
    (g, x) => centered(x).mul(g.div(divisor / 2)),
    (t, x) => total(name, centered(x).mul(t), dims, divisor / 2),
  );
  return apply(operation, tensor);
}

export function covariance(tensor: AnyTensor, samples: string, features: string, options?: VarianceOptions): AnyTensor {
  const name = "Tensor.covariance";
  axesOf(name, checkNumeric(name, tensor), [samples, features]);
  const primed = `${features}'`;
  checkNames(name, [...tensor.dims, primed]);
  const divisor = degreesOfFreedom(name, sizeOf(tensor, samples), options);
  const centered = (x: AnyTensor): AnyTensor => x.sub(mean(name, x, [samples]));
  const prime = (x: AnyTensor): AnyTensor => x.rename({ [features]: primed });
  const plusTranspose = (c: AnyTensor): AnyTensor => c.add(c.rename({ [features]: primed, [primed]: features }));
  const operation = fused(
    name,
    READS_INPUT,
    (x) => {
      const deviations = centered(x);
      return deviations.contract(prime(deviations), samples).div(divisor);
    },
    (g, x) => prime(centered(x)).contract(plusTranspose(g).div(divisor), primed),
    (t, x) => plusTranspose(t.contract(prime(centered(x)), samples)).div(divisor),
  );
  return apply(operation, tensor);
}

/** The tensor less its greatest elements, so that `exp` cannot overflow, and that shift, which no result depends on. */
function shifted(name: string, tensor: AnyTensor, dims: readonly string[]): [AnyTensor, AnyOperand] {
  const x = tensor.dtype === "int32" ? tensor.toDType("float64") : tensor;
  if (x.size === 0) return [x, 0];
  const peak = extreme(name, x, dims, 1);
  const shift = (peak.data as Float64Array).every(Number.isFinite) ? peak : where(peak.abs().lt(Infinity), peak, 0);
  return [x.sub(shift), shift];
}

export function logSumExp(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  let powers: AnyTensor;
  let sums: AnyTensor;
  const evaluate = (input: AnyTensor): AnyTensor => {
    const [x, shift] = shifted(name, input, dims);
    powers = x.exp();
    sums = total(name, powers, dims);
    return sums.log().add(shift);
  };
  // The powers serve again, unless an enclosing derivative has to follow how they depend on x.
  const chain = (change: AnyTensor, x: AnyTensor): AnyTensor =>
    x.tracking ? softmax(name, x, dims).mul(change) : powers.mul(change.div(sums));
  const operation = fused(name, READS_INPUT, evaluate, chain, (t, x) => total(name, chain(t, x), dims));
  return apply(operation, checkNumeric(name, tensor));
}

export function softmax(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const evaluate = (input: AnyTensor): AnyTensor => {
    const powers = shifted(name, input, dims)[0].exp();
    return powers.div(total(name, powers, dims));
  };
  // The Jacobian is symmetric, so one product serves both directions.
  const chain = (change: AnyTensor, y: AnyTensor): AnyTensor => y.mul(change.sub(total(name, y.mul(change), dims)));
  return apply(fused(name, READS_OUTPUT, evaluate, chain, chain), checkNumeric(name, tensor));
}

export function logSoftmax(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  let powers: AnyTensor;
  let sums: AnyTensor;
  const evaluate = (input: AnyTensor): AnyTensor => {
    const [x] = shifted(name, input, dims);
    powers = x.exp();
    sums = total(name, powers, dims);
    return x.sub(sums.log());
  };
  // As in `logSumExp`, the powers serve again.
  const timesSoftmax = (factor: AnyTensor, y: AnyTensor): AnyTensor =>
    y.tracking ? y.exp().mul(factor) : powers.mul(factor.div(sums));
  const operation = fused(
    name,
    READS_OUTPUT,
    evaluate,
    (g, y) => g.sub(timesSoftmax(total(name, g, dims), y)),
    (t, y) => t.sub(total(name, y.exp().mul(t), dims)),
  );
  return apply(operation, checkNumeric(name, tensor));
}
