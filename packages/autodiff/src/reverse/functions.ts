// Derivatives of functions. Each call records on a tape of its own, which is gone when it returns.
import { refuseOptions } from "@orthant/linalg-core/support";
import type { Tensor } from "@orthant/tensor";
import { checkFunction, isPlainObject, refuse } from "../checks.js";
import { releasedFrom, zerosLike } from "../tracking.js";
import { flattenOutputs, flattenParams, mapTensors } from "../tree.js";
import type { Derivative, Jacobian, Objective } from "../types.js";
import { checkScalar, jacobiansOf, reachedGradients } from "./derivatives.js";
import { type Recorder, withRecorder } from "./recorder.js";

/** The value and the gradient of a function of a flat list of tensors, and which of them any derivative reached. */
export function differentiate(
  operation: string,
  f: (variables: Tensor[], recorder: Recorder) => unknown,
  leaves: readonly Tensor[],
): { value: number; gradients: Tensor[]; reached: boolean[] } {
  return withRecorder((recorder) => {
    const variables = leaves.map((leaf) => recorder.variable(leaf));
    const output = checkScalar(operation, f(variables, recorder));
    const found = reachedGradients(recorder, output, variables);
    return {
      value: output.item(),
      gradients: found.map((gradient, k) => gradient ?? zerosLike(variables[k])),
      reached: found.map((gradient) => gradient !== undefined),
    };
  });
}

function gradAs<P, Rest extends unknown[]>(operation: string, f: (params: P, ...rest: Rest) => unknown) {
  checkFunction(operation, f);
  return (params: unknown, ...rest: Rest): P => {
    const tree = flattenParams(operation, params);
    return tree.rebuild(differentiate(operation, (leaves) => f(tree.rebuild(leaves), ...rest), tree.leaves).gradients);
  };
}

function jacobianAs<P, Rest extends unknown[]>(operation: string, f: (params: P, ...rest: Rest) => unknown) {
  checkFunction(operation, f);
  return <Result>(params: unknown, ...rest: Rest): Result => {
    const tree = flattenParams(operation, params);
    return withRecorder((recorder) => {
      const variables = tree.leaves.map((leaf) => recorder.variable(leaf));
      const outputs = flattenOutputs(operation, f(tree.rebuild(variables), ...rest));
      return outputs.rebuild(
        jacobiansOf(operation, recorder, outputs.leaves, variables).map((row) => tree.rebuild(row)),
      );
    });
  };
}

/**
 * Turns a function that gives `{ value, aux }` into one that adds the gradient of `value`. `aux` may hold anything that
 * was computed on the way, such as predictions; the tensors in its records and arrays come back plain.
 *
 * @example
 * ```ts
 * import { valueAndGrad } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const { grad, aux } = valueAndGrad((x: Tensor<"i">) => {
 *   const errors = x.sub(1);
 *   return { value: errors.square().sum(), aux: { errors } };
 * })(Tensor.from({ i: 2 }, [3, 0]));
 * console.log(grad.toArray(), aux.errors.toArray()); // [4, -2] [2, -1]
 * ```
 * @category Derivatives
 */
export function valueAndGrad<
  Aux,
  P extends object = Record<string, Tensor>,
  Rest extends unknown[] = [],
  O extends string = never,
>(
  f: (params: P, ...rest: Rest) => { readonly value: ReturnType<Objective<P, Rest, O>>; readonly aux: Aux },
): Derivative<P, Rest, { value: number; grad: P; aux: Aux }>;
/**
 * Turns a function into one that gives its value and its gradient, from one evaluation. The gradient is arranged as
 * the parameters are, with the same dimensions and dtypes.
 *
 * @example
 * ```ts
 * import { type Scalar, valueAndGrad } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const x = Tensor.from({ sample: 3 }, [1, 2, 3]);
 * const y = Tensor.from({ sample: 3 }, [3, 5, 7]);
 * const loss = ({ slope, offset }: { slope: Scalar; offset: Scalar }) => x.mul(slope).add(offset).sub(y).square().sum();
 * const { value, grad } = valueAndGrad(loss)({ slope: 2, offset: 0 });
 * console.log(value, grad.slope.item(), grad.offset.item()); // 3 -12 -6
 * ```
 * @category Derivatives
 */
export function valueAndGrad<
  P extends object = Record<string, Tensor>,
  Rest extends unknown[] = [],
  O extends string = never,
>(f: Objective<P, Rest, O>): Derivative<P, Rest, { value: number; grad: P }>;
export function valueAndGrad(f: (params: unknown, ...rest: unknown[]) => unknown): unknown {
  const operation = "valueAndGrad";
  refuseOptions(operation, arguments[1]);
  checkFunction(operation, f);
  return (params: unknown, ...rest: unknown[]) => {
    const tree = flattenParams(operation, params);
    let extras: { aux: unknown } | undefined;
    const objective = (leaves: Tensor[], recorder: Recorder): unknown => {
      const output = f(tree.rebuild(leaves), ...rest);
      if (!isPlainObject(output)) return output;
      const keys = Object.keys(output).sort().join(", ");
      if (keys !== "aux, value")
        refuse(operation, "a tensor of no dimensions, or { value, aux }, as the output", output);
      extras = { aux: mapTensors(operation, output.aux, (tensor) => releasedFrom(recorder, tensor)) };
      return output.value;
    };
    const { value, gradients } = differentiate(operation, objective, tree.leaves);
    return { value, grad: tree.rebuild(gradients), ...extras };
  };
}

/**
 * Turns a function into its gradient, which can be differentiated in turn.
 *
 * @example
 * ```ts
 * import { grad, type Scalar } from "@orthant/autodiff";
 *
 * const cube = (x: Scalar) => x.pow(3);
 * console.log(grad(cube)(2).item(), grad(grad(cube))(5).item()); // 12 30
 * ```
 * @category Derivatives
 */
export function grad<P extends object = Record<string, Tensor>, Rest extends unknown[] = [], O extends string = never>(
  f: Objective<P, Rest, O>,
): Derivative<P, Rest, P> {
  refuseOptions("grad", arguments[1]);
  return gradAs("grad", f);
}

/**
 * Turns a function into its Jacobian. Each block has the dimensions of an output, and then those of a parameter,
 * primed. The function runs once. A small tape is swept once, and a large one in the direction that needs fewer passes.
 *
 * @example
 * ```ts
 * import { jacobian } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const slopes = jacobian((x: Tensor<"i">) => x.square())(Tensor.from({ i: 2 }, [3, 4]));
 * console.log(slopes.toMatrix("i", "i'").toRows()); // [[6, 0], [0, 8]]
 * ```
 * @category Derivatives
 */
export function jacobian<Y extends object, P extends object = Record<string, Tensor>, Rest extends unknown[] = []>(
  f: (params: P, ...rest: Rest) => Y,
): Derivative<P, Rest, Jacobian<Y, P>> {
  refuseOptions("jacobian", arguments[1]);
  return jacobianAs("jacobian", f);
}

/**
 * Turns a function into its second derivatives: the Jacobian of its gradient. For a record of parameters, `h.a.b` has
 * the dimensions of `a`, and then those of `b`, primed.
 * @category Derivatives
 */
export function hessian<
  P extends object = Record<string, Tensor>,
  Rest extends unknown[] = [],
  O extends string = never,
>(f: Objective<P, Rest, O>): Derivative<P, Rest, Jacobian<P, P>> {
  refuseOptions("hessian", arguments[1]);
  return jacobianAs<P, Rest>("hessian", gradAs("hessian", f));
}
