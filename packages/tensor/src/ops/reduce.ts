// Reductions over named dimensions. Here `dims` is literal: an empty list reduces nothing.
import { type DType, type FloatArray, ShapeError } from "@orthant/linalg-core";
import { allocate, workingType } from "../dtype.js";
import { product } from "../layout/strides.js";
import { type Block, extremeBlock, sumBlock, tryLongExtremes } from "../loops/reduce.js";
import { axesOf, axisOf, describeShape, type Frame, sizeOf, without } from "../names.js";
import { apply, linearOperation, type Operation, untracked } from "../operation.js";
import type { AnyTensor } from "../types.js";
import { where } from "./compare.js";
import { narrowToInt32 } from "./elementwise.js";
import { checkBoolean, checkNumeric, elementsIn, frameOf, newTensor, orderedFrame, stretch } from "./frames.js";

/** The dimensions that a method was given, checked. None stands for all. */
export function chosenDims(operation: string, tensor: AnyTensor, dims: readonly string[]): readonly string[] {
  axesOf(operation, tensor, dims);
  return dims.length === 0 ? tensor.dims : dims;
}

export function countOf(frame: Frame, dims: readonly string[]): number {
  return product(dims.map((dim) => sizeOf(frame, dim)));
}

/** The elements as a block whose middle axis is the reduced dimensions, and the frame of what is left. */
function arrange(name: string, tensor: AnyTensor, reduced: readonly string[], dtype: DType): [Block, Frame] {
  const { dims, layout } = tensor;
  const inMemory = layout.memoryOrder().map((axis) => dims[axis]);
  const kept = without(inMemory, reduced);
  const middle = without(inMemory, kept);
  const last = inMemory.indexOf(middle.filter((dim) => sizeOf(tensor, dim) > 1).at(-1) as string);
  const inner = last < 0 ? [] : without(inMemory.slice(last + 1), reduced);
  const outer = without(kept, inner);
  // No copy is made where the tensor is gapless and the reduced dimensions are neighbors in memory.
  const data = elementsIn(name, tensor, orderedFrame(dims, layout.shape, [...outer, ...middle, ...inner]), dtype);
  const left = without(dims, reduced);
  return [
    { data, outer: countOf(tensor, outer), length: countOf(tensor, middle), inner: countOf(tensor, inner) },
    orderedFrame(
      left,
      left.map((dim) => sizeOf(tensor, dim)),
      kept,
    ),
  ];
}

/** The sum over `dims`, divided by `divisor`. */
export function total(name: string, tensor: AnyTensor, dims: readonly string[], divisor = 1): AnyTensor {
  if (tensor.dtype !== "bool") checkNumeric(name, tensor);
  const evaluate = (x: AnyTensor): AnyTensor => {
    const dtype = workingType(x.dtype);
    const [block, frame] = arrange(name, x, dims, dtype);
    const sums = allocate(name, dtype, frame.layout.size) as FloatArray;
    sumBlock(sums, block, divisor);
    return newTensor(frame, dtype, sums);
  };
  const whole = frameOf(tensor);
  const pullBack = (g: AnyTensor): AnyTensor => {
    const share = divisor === 1 ? g : g.div(divisor);
    // A tracker would broadcast it too, but by the public method and all its checks.
    return share.tracking ? share : stretch(share, whole);
  };
  return apply(linearOperation(name, evaluate, pullBack), tensor);
}

function findExtremes(
  name: string,
  tensor: AnyTensor,
  dims: readonly string[],
  sign: number,
  wanted: "values" | "places",
): AnyTensor {
  if (countOf(tensor, dims) === 0) {
    throw new ShapeError(
      name,
      `expected at least one element along [${dims.join(", ")}], got ${describeShape(tensor)}`,
    );
  }
  const dtype = workingType(tensor.dtype);
  const [block, frame] = arrange(name, tensor, dims, dtype);
  const values = allocate(name, dtype, frame.layout.size) as FloatArray;
  const places = allocate(name, "int32", frame.layout.size) as Int32Array;
  if (wanted === "places" || !tryLongExtremes(values, block, sign)) extremeBlock(values, places, block, sign);
  if (wanted === "places") return newTensor(frame, "int32", places);
  return tensor.dtype === "int32" ? narrowToInt32(name, frame, values) : newTensor(frame, dtype, values);
}

const READS_INPUT_AND_OUTPUT = [0, 1];

/** A reduction whose derivative by each element is `weights(input, output)`. */
function weighted(
  name: string,
  dims: readonly string[],
  evaluate: (input: AnyTensor) => AnyTensor,
  weights: (input: AnyTensor, output: AnyTensor) => AnyTensor,
): Operation {
  return {
    name,
    evaluate: (inputs) => evaluate(inputs[0] as AnyTensor),
    reads: () => READS_INPUT_AND_OUTPUT,
    pullBack: (g, _, [x, y]: readonly AnyTensor[]) => weights(x, y).mul(g),
    pushForward: ([tangent], [x, y]: readonly AnyTensor[]) =>
      total(name, weights(x, y).mul(tangent as AnyTensor), dims),
  };
}

/** The greatest element (`sign` 1) or the least (`sign` -1). Equal extremes share the derivative evenly. */
export function extreme(name: string, tensor: AnyTensor, dims: readonly string[], sign: number): AnyTensor {
  const shares = (x: AnyTensor, y: AnyTensor): AnyTensor => {
    const hits = x.eq(y).toDType(workingType(x.dtype));
    return hits.div(total(name, hits, dims));
  };
  return apply(
    weighted(name, dims, (x) => findExtremes(name, x, dims, sign, "values"), shares),
    checkNumeric(name, tensor),
  );
}

export function placeOfExtreme(name: string, tensor: AnyTensor, dim: string, sign: number): AnyTensor {
  axisOf(name, checkNumeric(name, tensor), dim);
  return findExtremes(name, untracked(tensor), [dim], sign, "places");
}

export function norm(tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  const name = "Tensor.norm";
  const evaluate = (input: AnyTensor): AnyTensor => {
    const x = input.dtype === "int32" ? input.toDType("float64") : input;
    const direct = total(name, x.square(), dims).sqrt();
    // Below this, squares that matter may have lost digits to underflow.
    const least = x.dtype === "float32" ? 1e-12 : 1e-140;
    if (x.size === 0 || (direct.data as FloatArray).every((value) => value > least && value < Infinity)) return direct;
    const peak = extreme(name, x.abs(), dims, 1);
    const scale = where(peak.gt(0).and(peak.lt(Infinity)), peak, 1);
    return total(name, x.div(scale).square(), dims).sqrt().mul(scale);
  };
  return apply(
    weighted(name, dims, evaluate, (x, y) => x.div(where(y.eq(0), 1, y))),
    checkNumeric(name, tensor),
  );
}

export function countTrue(name: string, tensor: AnyTensor, dims: readonly string[]): AnyTensor {
  return total(name, checkBoolean(name, tensor), dims);
}
