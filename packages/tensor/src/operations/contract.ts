// The contraction of two tensors.
import { sumOfProducts } from "../kernels/product.js";
import { axesOf, checkSharedSizes, without } from "../storage/names.js";
import { asTensor } from "./base.js";
import { sparingZeros, times } from "./chain.js";
import { checkNumeric } from "./checks.js";
import { type AnyTensor, apply, NOTHING, type Operation, sumOverTangents } from "./operation.js";
import { total } from "./reduce.js";

const NAME = "Tensor.contract";
const READS_OTHER = [[1], [0]];

type Dims = readonly string[];

function contraction(a: AnyTensor, b: AnyTensor, summed: Dims, isChainRule: boolean): AnyTensor {
  const left = without(a.dims, b.dims);
  const right = without(b.dims, a.dims);
  // Inner products and outer products gain nothing from a matrix product.
  const hasFloats = a.dtype !== "int32" || b.dtype !== "int32";
  if (hasFloats && summed.length === 0) return isChainRule ? times(a, b) : a.mul(b);
  const isInner = hasFloats && left.length + right.length === 0;
  const product = (x: AnyTensor, y: AnyTensor): AnyTensor =>
    isInner ? total(NAME, x.mul(y), summed) : asTensor(x, sumOfProducts(x, y, summed));
  const operation: Operation = {
    name: NAME,
    mixes: NOTHING,
    batches: true,
    evaluate: ([x, y]: readonly AnyTensor[]) => (isChainRule ? sparingZeros(product, x, y) : product(x, y)),
    reads: (input) => READS_OTHER[input],
    pullBack: (g, input, [x, y]: readonly AnyTensor[]) =>
      input === 0 ? chainContract(g, y, right) : chainContract(x, g, left),
    pushForward: (tangents, [x, y]: readonly AnyTensor[]) =>
      sumOverTangents(tangents, (t, input) =>
        input === 0 ? chainContract(t, y, summed) : chainContract(x, t, summed),
      ),
  };
  return apply(operation, a, b);
}

/** A contraction within a derivative, where a factor of zero wins as it does in `chainProduct`. */
export function chainContract(a: AnyTensor, b: AnyTensor, summed: Dims): AnyTensor {
  return contraction(a, b, summed, true);
}

export function contractPair(a: AnyTensor, b: AnyTensor, summed: Dims): AnyTensor {
  axesOf(NAME, checkNumeric(NAME, a), summed);
  axesOf(NAME, checkNumeric(NAME, b), summed);
  checkSharedSizes(NAME, a, b);
  return contraction(a, b, summed, false);
}
