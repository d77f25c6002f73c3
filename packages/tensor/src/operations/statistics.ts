// Means and spreads. Each is still one operation, with a derivative of its own.

import type { VarianceOptions } from "@orthant/linalg-core";
import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { invalid, isRecord } from "../storage/checks.js";
import { axesOf, checkNames, countOf, sizeOf } from "../storage/names.js";
import { times } from "./chain.js";
import { checkNumeric } from "./checks.js";
import { chainContract } from "./contract.js";
import { type AnyTensor, apply, NOTHING, operationOfOne, READS_INPUT } from "./operation.js";
import { chosenDims, total } from "./reduce.js";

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
  const operation = operationOfOne(
    name,
    NOTHING,
    READS_INPUT,
    (x) => total(name, centered(x).square(), dims, divisor),
    (g, x) => times(centered(x), g.div(divisor / 2)),
    (t, x) => total(name, times(centered(x), t), dims, divisor / 2),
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
  const operation = operationOfOne(
    name,
    [features],
    READS_INPUT,
    (x) => {
      const deviations = centered(x);
      return deviations.contract(prime(deviations), samples).div(divisor);
    },
    (g, x) => chainContract(prime(centered(x)), plusTranspose(g).div(divisor), [primed]),
    (t, x) => plusTranspose(chainContract(t, prime(centered(x)), [samples])).div(divisor),
  );
  return apply(operation, tensor);
}
