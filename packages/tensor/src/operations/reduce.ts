// Reductions over named dimensions. Here `dims` is literal: an empty list reduces nothing.

import { type FloatArray, ShapeError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { extremesOf, placesOfExtremes, sumsOf } from "../kernels/reduce.js";
import { workingType } from "../storage/dtype.js";
import { axesOf, axisOf, countOf, describeShape } from "../storage/names.js";
import { frameOf, stretch } from "../storage/stored.js";
import { asTensor } from "./base.js";
import { times } from "./chain.js";
import { checkBoolean, checkNumeric } from "./checks.js";
import { where } from "./compare.js";
import { narrowToInt32 } from "./elementwise.js";
import {
  type AnyTensor,
  apply,
  linearOperation,
  NOTHING,
  type Operation,
  operationOfOne,
  READS_BOTH,
  untracked,
} from "./operation.js";

/** The dimensions that a method was given, checked. None stands for all. */
export function chosenDims(operation: string, tensor: AnyTensor, dims: readonly string[]): readonly string[] {
  axesOf(operation, tensor, dims);
  return dims.length === 0 ? tensor.dims : dims;
}

/** The sum over `dims`, divided by `divisor`. */
export function total(name: string, tensor: AnyTensor, dims: readonly string[], divisor = 1): AnyTensor {
  if (tensor.dtype !== "bool") checkNumeric(name, tensor);
  const whole = frameOf(tensor);
  const pullBack = (g: AnyTensor): AnyTensor => {
    const share = divisor === 1 ? g : g.div(divisor);
    // A tracker would broadcast it too, but by the public method and all its checks.
    return share.tracking ? share : asTensor(share, stretch(share, whole));
  };
  return apply(
    linearOperation(name, NOTHING, (x) => sumsOf(name, x, dims, divisor), pullBack),
    tensor,
  );
}

function checkNotEmpty(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  if (countOf(checkNumeric(name, tensor), dims) > 0) return tensor;
  throw new ShapeError(name, `expected at least one element along [${dims.join(", ")}], got ${describeShape(tensor)}`);
}

/** A reduction whose derivative by each element is `weights(input, output)`. */
function weighted(
  name: string,
  dims: readonly string[],
  evaluate: (input: AnyTensor) => AnyTensor,
  weights: (input: AnyTensor, output: AnyTensor) => AnyTensor,
): Operation {
  const chain = (change: AnyTensor, x: AnyTensor, y: AnyTensor): AnyTensor => times(weights(x, y), change);
  return operationOfOne(name, NOTHING, READS_BOTH, evaluate, chain, (t, x, y) => total(name, chain(t, x, y), dims));
}

/** The greatest element (`sign` 1) or the least (`sign` -1). Equal extremes share the derivative evenly. */
function extreme(name: string, tensor: AnyTensor, dims: readonly string[], sign: number): AnyTensor {
  const shares = (x: AnyTensor, y: AnyTensor): AnyTensor => {
    const hits = x.eq(y).toDType(workingType(x.dtype));
    return hits.div(total(name, hits, dims));
  };
  const evaluate = (x: AnyTensor): AnyTensor => {
    const extremes = extremesOf(name, x, dims, sign);
    return asTensor(x, x.dtype === "int32" ? narrowToInt32(name, extremes) : extremes);
  };
  return apply(weighted(name, dims, evaluate, shares), checkNotEmpty(name, tensor, dims));
}

export function placeOfExtreme(name: string, tensor: AnyTensor, dim: string, sign: number, extra: unknown): AnyTensor {
  refuseOptions(name, extra);
  axisOf(name, tensor, dim);
  return asTensor(tensor, placesOfExtremes(name, untracked(checkNotEmpty(name, tensor, [dim])), dim, sign));
}

export function least(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  return extreme(name, tensor, dims, -1);
}

export function greatest(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  return extreme(name, tensor, dims, 1);
}

export function norm(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const evaluate = (input: AnyTensor): AnyTensor => {
    const x = input.dtype === "int32" ? input.toDType("float64") : input;
    const direct = total(name, x.square(), dims).sqrt();
    // Below this, squares that matter may have lost digits to underflow.
    const floor = x.dtype === "float32" ? 1e-12 : 1e-140;
    if (x.size === 0 || (direct.data as FloatArray).every((value) => value > floor && value < Infinity)) return direct;
    const peak = greatest(name, x.abs(), dims);
    const scale = where(peak.gt(0).and(peak.lt(Infinity)), peak, 1);
    return total(name, x.div(scale).square(), dims).sqrt().mul(scale);
  };
  return apply(
    weighted(name, dims, evaluate, (x, y) => x.div(where(y.eq(0), 1, y))),
    checkNumeric(name, tensor),
  );
}

export function anyTrue(tensor: AnyTensor, given: readonly string[]): AnyTensor {
  const name = "Tensor.any";
  return total(name, checkBoolean(name, tensor), chosenDims(name, tensor, given)).gt(0);
}

export function allTrue(tensor: AnyTensor, given: readonly string[]): AnyTensor {
  const name = "Tensor.all";
  const dims = chosenDims(name, tensor, given);
  return total(name, checkBoolean(name, tensor), dims).eq(countOf(tensor, dims));
}

type Reduction = (name: string, tensor: AnyTensor, dims: readonly string[]) => AnyTensor;

/** Applies a reduction to the dimensions that its method was given. */
export function reduceOver(name: string, reduction: Reduction, tensor: AnyTensor, given: readonly string[]): AnyTensor {
  return reduction(name, tensor, chosenDims(name, tensor, given));
}
