// Joining tensors along a dimension.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { invalid } from "../storage/checks.js";
import { copyRun } from "../storage/copy.js";
import { scalar } from "../storage/create.js";
import { isNumeric, promote } from "../storage/dtype.js";
import { denseLayout, newLayout } from "../storage/layout/layout.js";
import { axisOf, checkNames, describeShape, type Frame, shapeOf, sizeOf } from "../storage/names.js";
import { blank, frameOf, liesAs, reframe, rowMajor, stretch, transfer } from "../storage/stored.js";
import type { TensorDType } from "../storage/types.js";
import type { Tensor } from "../tensor.js";
import { asTensor } from "./base.js";
import { checkTensor } from "./checks.js";
import { type AnyTensor, applyOperation, type Operation, readsNothing } from "./operation.js";

function checkParts(operation: string, parts: readonly AnyTensor[], free?: string): void {
  if (!Array.isArray(parts) || parts.length === 0) throw invalid(operation, "an array of one or more tensors", parts);
  const first = checkTensor(operation, parts[0]);
  for (const part of parts) {
    const { dims, dtype } = checkTensor(operation, part);
    const agrees = (dim: string): boolean =>
      dims.includes(dim) && (dim === free || sizeOf(part, dim) === sizeOf(first, dim));
    if (dims.length !== first.rank || !first.dims.every(agrees)) {
      throw new ShapeError(
        operation,
        `expected matching shapes, got ${describeShape(first)} and ${describeShape(part)}`,
      );
    }
    if (dtype !== first.dtype && !(isNumeric(dtype) && isNumeric(first.dtype))) {
      throw new InvalidValueError(operation, `expected elements of one kind, got ${first.dtype} and ${dtype}`);
    }
  }
}

/** Lays the parts end to end along one of `dims`. A part that lacks that dimension takes one index of it. */
function join(name: string, parts: readonly AnyTensor[], dims: readonly string[], axis: number): AnyTensor {
  const dim = dims[axis];
  const stacked = !parts[0].dims.includes(dim);
  const frames = parts.map(frameOf);
  const starts = [0];
  for (const part of parts) starts.push(starts[starts.length - 1] + (stacked ? 1 : sizeOf(part, dim)));
  const layout = denseLayout(dims.map((other) => (other === dim ? starts[parts.length] : sizeOf(parts[0], other))));

  const operation: Operation = {
    name,
    mixes: "copies",
    batches: true,
    evaluate(inputs) {
      const tensors = inputs as readonly AnyTensor[];
      const dtype: TensorDType = isNumeric(tensors[0].dtype) ? promote(tensors) : tensors[0].dtype;
      const result = blank(name, { dims, layout }, dtype);
      const slab = rowMajor(frames[0]);
      tensors.forEach((part, k) => {
        if (axis === 0 && liesAs(part, stacked ? slab : result)) {
          copyRun(part.size, result.data, starts[k] * layout.strides[0], 1, part.data, part.layout.offset, 1);
          return;
        }
        const shape = layout.shape.map((size, other) => (other === axis ? starts[k + 1] - starts[k] : size));
        const place = newLayout(shape, layout.strides, starts[k] * layout.strides[axis]);
        transfer(reframe(result, { dims, layout: place }), part);
      });
      return asTensor(tensors[0], result);
    },
    reads: readsNothing,
    pullBack: (g, k) => (stacked ? g.select({ [dim]: k }) : g.range({ [dim]: [starts[k], starts[k + 1]] })),
    pushForward(tangents) {
      const model = tangents.find((tangent) => tangent !== undefined) as AnyTensor;
      const further = model.dims.slice(frames[0].dims.length);
      const zerosFor = (frame: Frame): AnyTensor =>
        asTensor(model, stretch(scalar(name, 0, "float32"), frame)).broadcast(shapeOf(model, further));
      return join(
        name,
        tangents.map((tangent, k) => tangent ?? zerosFor(frames[k])),
        [...dims, ...further],
        axis,
      );
    },
  };
  return applyOperation(operation, [...parts]);
}

/**
 * A copy of the tensors end to end along a dimension that they all have. They may order their dimensions differently.
 *
 * @example
 * ```ts
 * import { concatenate, Tensor } from "@orthant/tensor";
 *
 * const parts = [Tensor.zeros({ batch: 2, x: 3 }), Tensor.ones({ x: 3, batch: 1 })];
 * console.log(concatenate(parts, "batch").shape); // { batch: 3, x: 3 }
 * ```
 * @category Tensors
 */
export function concatenate<D extends string, T>(tensors: readonly Tensor<D, T>[], dim: NoInfer<D>): Tensor<D, T> {
  refuseOptions("concatenate", arguments[2]);
  const name = "concatenate";
  if (Array.isArray(tensors) && tensors.length > 0) axisOf(name, checkTensor(name, tensors[0]), dim);
  checkParts(name, tensors, dim);
  return join(name, tensors, tensors[0].dims, tensors[0].dims.indexOf(dim));
}

/**
 * A copy of tensors of one shape, side by side along a new first dimension.
 * @category Tensors
 */
export function stack<D extends string, T, N extends string>(
  tensors: readonly Tensor<D, T>[],
  dim: N,
): Tensor<D | N, T> {
  refuseOptions("stack", arguments[2]);
  checkParts("stack", tensors);
  return join("stack", tensors, checkNames("stack", [dim, ...tensors[0].dims]), 0);
}
