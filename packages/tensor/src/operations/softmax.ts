// Softmax and its logarithms. Each takes the greatest element off first, so that no exponential overflows.
import type { FloatArray } from "@orthant/linalg-core";
import { extremesOf, tryFusedSoftmax } from "../kernels/reduce.js";
import { asTensor } from "./base.js";
import { times } from "./chain.js";
import { checkNumeric } from "./checks.js";
import { where } from "./compare.js";
import { type ElementFunction, evaluateElements } from "./elementwise.js";
import {
  type AnyOperand,
  type AnyTensor,
  apply,
  NOTHING,
  operationOfOne,
  READS_BOTH,
  READS_OUTPUT,
} from "./operation.js";
import { total } from "./reduce.js";

const EXP_OF_DIFFERENCE: ElementFunction = {
  name: "Tensor.softmax",
  loop(n, z, a, b) {
    for (let i = 0; i < n; i++) z[i] = Math.exp(a[i] - b[i]);
  },
  simd: (kernels) => kernels.expOfDifference,
};

/** The greatest elements where they are finite. No result depends on this shift, but for its rounding. */
function shiftOf(name: string, x: AnyTensor, dims: readonly string[]): AnyOperand {
  if (x.size === 0) return 0;
  const peak = asTensor(x, extremesOf(name, x, dims, 1));
  return (peak.data as FloatArray).every(Number.isFinite) ? peak : where(peak.abs().lt(Infinity), peak, 0);
}

export function softmax(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const evaluate = (x: AnyTensor): AnyTensor => {
    const fused = tryFusedSoftmax(name, x, dims);
    if (fused) return asTensor(x, fused);
    const powers = evaluateElements(EXP_OF_DIFFERENCE, [x, shiftOf(name, x, dims)]);
    return powers.divInPlace(total(name, powers, dims));
  };
  // The Jacobian is symmetric, so one product serves both directions.
  const chain = (change: AnyTensor, _: AnyTensor, y: AnyTensor): AnyTensor =>
    times(y, change.sub(total(name, times(y, change), dims)));
  return apply(operationOfOne(name, dims, READS_OUTPUT, evaluate, chain, chain), checkNumeric(name, tensor));
}

export function logSumExp(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const evaluate = (x: AnyTensor): AnyTensor => {
    const shift = shiftOf(name, x, dims);
    return total(name, evaluateElements(EXP_OF_DIFFERENCE, [x, shift]), dims)
      .log()
      .add(shift);
  };
  // Where every element is −∞, softmax is undefined, but no finite change moves the result.
  const chain = (change: AnyTensor, x: AnyTensor, y: AnyTensor): AnyTensor => {
    const isFlat = y.eq(-Infinity);
    const weights = softmax(name, x, dims);
    return times((isFlat.data as Uint8Array).includes(1) ? where(isFlat, 0, weights) : weights, change);
  };
  const operation = operationOfOne(name, NOTHING, READS_BOTH, evaluate, chain, (t, x, y) =>
    total(name, chain(t, x, y), dims),
  );
  return apply(operation, checkNumeric(name, tensor));
}

export function logSoftmax(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const evaluate = (x: AnyTensor): AnyTensor => {
    const shifted = x.sub(shiftOf(name, x, dims));
    return shifted.sub(total(name, shifted.exp(), dims).log());
  };
  const operation = operationOfOne(
    name,
    dims,
    READS_OUTPUT,
    evaluate,
    (g, _, y) => g.sub(times(y.exp(), total(name, g, dims))),
    (t, _, y) => t.sub(total(name, times(y.exp(), t), dims)),
  );
  return apply(operation, checkNumeric(name, tensor));
}
