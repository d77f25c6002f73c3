// Between a tensor and its elements as tensors of no dimensions, which keep their derivatives.
import { ShapeError } from "@orthant/linalg-core";
import { type Index, type Shape, stack, Tensor } from "@orthant/tensor";
import { checkFunction, checkNumeric, describeShape, refuse } from "./checks.js";
import type { Scalar } from "./types.js";

/**
 * A view of each element, in the order of `toArray`. Derivatives flow through them.
 * @category Scalars
 */
export function toScalars<D extends string>(tensor: Tensor<D>): Scalar[] {
  return [...checkNumeric("toScalars", tensor).slices(...tensor.dims)] as Scalar[];
}

function join(operation: string, shape: Shape, scalars: readonly unknown[]): Tensor {
  const model: Tensor = Tensor.scalar(0).broadcast(shape);
  if (!Array.isArray(scalars)) refuse(operation, "an array of scalars", scalars);
  if (scalars.length !== model.size) {
    throw new ShapeError(
      operation,
      `expected ${model.size} scalars for ${describeShape(model)}, got ${scalars.length}`,
    );
  }
  if (model.size === 0) return Tensor.zeros(shape);
  const tensors = scalars.filter((item) => typeof item !== "number") as (Tensor | undefined)[];
  const dtype = tensors.length > 0 && tensors.every((item) => item?.dtype === "float32") ? "float32" : "float64";
  const parts = Array.from(scalars, (item): Tensor => {
    if (typeof item === "number") return Tensor.scalar(item, { dtype }) as Tensor;
    const tensor = checkNumeric(operation, item, "a tensor of no dimensions or a number");
    if (tensor.rank === 0) return tensor;
    throw new ShapeError(operation, `expected a tensor of no dimensions, got ${describeShape(tensor)}`);
  });
  return stack(parts, "element").reshape(shape);
}

/**
 * Reverses {@link toScalars}. Numbers among the scalars are constants.
 * @category Scalars
 */
export function fromScalars<D extends string = never>(
  shape: Shape<D>,
  scalars: readonly (Scalar | number)[],
): Tensor<D> {
  return join("fromScalars", shape, scalars) as Tensor<D>;
}

/**
 * Maps a function of one scalar over a tensor, with derivatives of any order. The function may branch on its element
 * and use other tracked values. Each of its steps takes a node for each element, so whole-tensor methods and
 * {@link customUnary} are far faster.
 *
 * @example
 * ```ts
 * import { grad, mapScalars } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const huber = (x: Tensor<"i">) => mapScalars(x, (e) => (e.abs().item() < 1 ? e.square().div(2) : e.abs().sub(0.5)));
 * console.log(grad((x: Tensor<"i">) => huber(x).sum())(Tensor.from({ i: 2 }, [0.5, -3])).toArray()); // [0.5, -1]
 * ```
 * @category Scalars
 */
export function mapScalars<D extends string>(
  tensor: Tensor<D>,
  f: (element: Scalar, index: Index<D>) => Scalar | number,
): Tensor<D> {
  const operation = "mapScalars";
  const source = checkNumeric(operation, tensor);
  checkFunction(operation, f);
  const results = Array.from(source.entries(), ([index]) => f(source.select(index) as Scalar, index as Index<D>));
  return join(operation, source.shape, results) as Tensor<D>;
}
