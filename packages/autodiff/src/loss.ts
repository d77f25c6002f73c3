import { ShapeError } from "@orthant/linalg-core";
import { describeValue, refuseOptions } from "@orthant/linalg-core/support";
import { applyOperation, chainProduct, type Operation, type Tensor, type Without, where } from "@orthant/tensor";
import { checkNumeric, describeShape } from "./checks.js";
import type { Scalar } from "./types.js";

const READS_OTHER = [[1], [0]];

/** −Σ logs · targets along `dim`, averaged over the `count` samples. As one operation, it has a one-step derivative. */
function crossEntropyOperation(dim: string, count: number): Operation {
  const average = (terms: Tensor): Tensor => terms.sum(dim).mean().negate() as Tensor;
  return {
    name: "softmaxCrossEntropy",
    mixes: [],
    evaluate: (inputs) => average((inputs[0] as Tensor).mul(inputs[1])),
    reads: (input) => READS_OTHER[input],
    pullBack: (cotangent, input, values) => chainProduct(values[1 - input] as Tensor, cotangent.div(-count)),
    pushForward: (tangents, values) =>
      tangents
        .flatMap((t, input) => (t ? [average(chainProduct(t, values[1 - input]))] : []))
        .reduce((a, b) => a.add(b)),
  };
}

/**
 * The cross-entropy of `softmax(logits)` along `dim`, averaged over the other dimensions, without overflow. Targets
 * that have `dim` are probabilities, such as one-hot rows. Targets without it are class indices.
 *
 * @example
 * ```ts
 * import { softmaxCrossEntropy } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const logits = Tensor.zeros({ batch: 2, class: 4 });
 * console.log(softmaxCrossEntropy(logits, Tensor.from({ batch: 2 }, [3, 0]), "class").item()); // log 4
 * ```
 * @category Losses
 */
export function softmaxCrossEntropy<D extends string, K extends D, E extends string = never>(
  logits: Tensor<D>,
  targets: NoInfer<Tensor<D> | Tensor<Without<D, K>>> | (Tensor<E> & (string extends E ? unknown : never)),
  dim: K,
): Scalar {
  refuseOptions("softmaxCrossEntropy", arguments[3]);
  const operation = "softmaxCrossEntropy";
  const scores = checkNumeric(operation, logits, "a numeric tensor of logits");
  const wanted = checkNumeric(operation, targets, "a numeric tensor of targets");
  if (!scores.dims.includes(dim)) {
    throw new ShapeError(operation, `expected a dimension of ${describeShape(scores)}, got ${describeValue(dim)}`);
  }
  const areIndices = !wanted.dims.includes(dim);
  const dims = scores.dims.filter((other) => !areIndices || other !== dim);
  if (wanted.rank !== dims.length || dims.some((other) => wanted.shape[other] !== scores.shape[other])) {
    const expected = `targets of shape ${describeShape(scores)}, with or without "${dim}"`;
    throw new ShapeError(operation, `expected ${expected}, got ${describeShape(wanted)}`);
  }
  const logs = scores.logSoftmax(dim);
  if (areIndices)
    return logs
      .gather(dim as string, wanted)
      .mean()
      .negate();
  const crossEntropy = crossEntropyOperation(dim, scores.size / scores.shape[dim]);
  const loss = (terms: Tensor): Scalar => applyOperation(crossEntropy, [terms, wanted]) as Scalar;
  const direct = loss(logs);
  // A class that a logit of −Infinity rules out costs nothing where its target is 0.
  return Number.isNaN(direct.item()) ? loss(where(logs.eq(-Infinity).and(wanted.eq(0)), 0, logs)) : direct;
}
