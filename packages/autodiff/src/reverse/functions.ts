// Derivatives of functions. Each call records on a tape of its own, which is gone when it returns.
import type { Tensor } from "@orthant/tensor";
import { checkFunction } from "../checks.js";
import { flattenOutputs, flattenParams } from "../tree.js";
import type { Derivative, Jacobian, Objective } from "../types.js";
import { checkScalar, gradientsOf, jacobiansOf } from "./derivatives.js";
import { withRecorder } from "./recorder.js";

/** The value and the gradient of a function of a flat list of tensors. */
export function differentiate(
  operation: string,
  f: (variables: Tensor[]) => unknown,
  leaves: readonly Tensor[],
): { value: number; gradients: Tensor[] } {
  return withRecorder((recorder) => {
    const variables = leaves.map((leaf) => recorder.variable(leaf));
    const output = checkScalar(operation, f(variables));
    return { value: output.item(), gradients: gradientsOf(recorder, output, variables) };
  });
}

function valueAndGradAs<P, Rest extends unknown[]>(operation: string, f: (params: P, ...rest: Rest) => unknown) {
  checkFunction(operation, f);
  return (params: unknown, ...rest: Rest): { value: number; grad: P } => {
    const tree = flattenParams(operation, params);
    const { value, gradients } = differentiate(operation, (leaves) => f(tree.rebuild(leaves), ...rest), tree.leaves);
    return { value, grad: tree.rebuild(gradients) };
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
>(f: Objective<P, Rest, O>): Derivative<P, Rest, { value: number; grad: P }> {
  return valueAndGradAs("valueAndGrad", f);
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
  const both = valueAndGradAs("grad", f);
  return (params: unknown, ...rest: Rest) => both(params, ...rest).grad;
}

/**
 * Turns a function into its Jacobian. Each block has the dimensions of an output, and then those of a parameter,
 * primed. The function runs once, and its tape is swept in the direction that needs fewer passes.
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
  const both = valueAndGradAs("hessian", f);
  return jacobianAs("hessian", (params: P, ...rest: Rest) => both(params, ...rest).grad);
}
