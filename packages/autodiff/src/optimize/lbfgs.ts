import { readOptions } from "@orthant/linalg-core/support";
import { checkFunction, checkRange } from "../checks.js";
import { differentiate } from "../reverse/functions.js";
import type { Objective, Tensors } from "../types.js";
import { type BoundOptions, Box } from "./bounds.js";
import { Descent, type Point } from "./descent.js";
import { checkFiniteAtStart, checkStopping, pack, startFrom, unpack, unreachedPaths } from "./flat.js";

/**
 * The state of {@link lbfgs} after an iteration.
 * @category Optimizers
 */
export interface LbfgsProgress {
  /** The number of steps taken. */
  readonly iterations: number;
  /** The function's value. */
  readonly value: number;
  /** The largest magnitude in the gradient, among the parameters that no bound holds. */
  readonly gradientNorm: number;
}

/**
 * Options of {@link lbfgs}.
 * @category Optimizers
 */
export interface LbfgsOptions<P = never> extends BoundOptions<P> {
  /**
   * It stops once `gradientNorm` is at most this share of what it was at the start, or of 1 if that is less, and each
   * derivative is also small on its own parameter's scale.
   * Default: 1e-8, or 1e-4 with float32 parameters.
   */
  readonly tolerance?: number;
  /** Default: 1000. */
  readonly maxIterations?: number;
  /** How many past steps shape the next. Default: 10. */
  readonly history?: number;
  /** Called after each iteration. */
  readonly onProgress?: (progress: LbfgsProgress) => void;
}

/**
 * What {@link lbfgs} found.
 * @category Optimizers
 */
export interface LbfgsResult<P> extends LbfgsProgress {
  /** The last parameters, arranged as the initial ones are. */
  readonly params: P;
  /** Whether it ended at a stationary point. False where it ran out of iterations, or was stuck elsewhere. */
  readonly converged: boolean;
  /** The parameters that no derivative reached, such as `params.bias`. They are as they were. */
  readonly unreached: readonly string[];
}

/**
 * Finds a local minimum of a smooth function by L-BFGS. A trial step to where the function is not finite, or where a
 * matrix in it is singular or not positive definite, is shortened.
 *
 * @example
 * ```ts
 * import { lbfgs } from "@orthant/autodiff";
 *
 * const { params, converged } = lbfgs(({ x, y }) => y.sub(x.square()).square().mul(100).add(x.sub(1).square()), {
 *   x: -1.2,
 *   y: 1,
 * });
 * console.log(converged, params.x.item().toFixed(6)); // true 1.000000
 * ```
 * @category Optimizers
 */
export function lbfgs<P, O extends string = never>(
  f: Objective<Tensors<NoInfer<P>>, [], O>,
  initial: P,
  options: LbfgsOptions<NoInfer<P>> = {},
): LbfgsResult<Tensors<P>> {
  const operation = "lbfgs";
  checkFunction(operation, f);
  const { tree, x: unbounded, epsilon } = startFrom(operation, initial);
  const given = readOptions(operation, options, [
    "tolerance",
    "maxIterations",
    "history",
    "onProgress",
    "lower",
    "upper",
  ]);
  const { tolerance = epsilon > 1e-10 ? 1e-4 : 1e-8, maxIterations = 1000, history = 10, onProgress } = given;
  checkStopping(operation, tolerance, maxIterations, onProgress);
  checkRange(operation, "history", history, "that is a whole number");

  const box = new Box(operation, tree, given);
  const reached = tree.leaves.map(() => false);
  const evaluate = (at: Float64Array): Point => {
    const leaves = unpack(at, tree.leaves);
    const found = differentiate(operation, (variables) => f(tree.rebuild(variables)), leaves);
    for (let k = 0; k < reached.length; k++) reached[k] ||= found.reached[k];
    // Packed again, since float32 parameters round the position.
    const [x, gradient] = [pack(leaves), pack(found.gradients)];
    const held = box.held(x, () => gradient);
    const freeGradient = held.includes(1) ? gradient.map((slope, j) => (held[j] ? 0 : slope)) : gradient;
    return { x, value: found.value, gradient, held, freeGradient, step: 0, slope: 0 };
  };
  const start = evaluate(box.clamp(unbounded));
  checkFiniteAtStart(operation, "the function", Float64Array.of(start.value));
  checkFiniteAtStart(operation, "the gradient", start.freeGradient);
  unreachedPaths(operation, tree, reached);

  const search = new Descent({ box, epsilon, evaluate }, start, tolerance, history);
  const progress = (): LbfgsProgress => ({
    iterations: search.iterations,
    value: search.point.value,
    gradientNorm: search.gradientNorm,
  });
  while (search.advance(maxIterations)) onProgress?.(progress());
  const params = tree.rebuild<Tensors<P>>(unpack(search.point.x, tree.leaves));
  return { params, ...progress(), converged: search.converged, unreached: unreachedPaths(operation, tree, reached) };
}
