// Limited-memory BFGS (Liu and Nocedal, 1989).
import { readOptions } from "@orthant/linalg-core/support";
import { checkFunction, checkRange } from "../checks.js";
import { differentiate } from "../reverse/functions.js";
import type { Objective, Tensors } from "../types.js";
import {
  addScaled,
  attempt,
  checkFiniteAtStart,
  checkStopping,
  dot,
  maxAbs,
  norm,
  pack,
  startFrom,
  unpack,
} from "./flat.js";
import { type LinePoint, searchLine } from "./line-search.js";

/**
 * The state of {@link lbfgs} after an iteration.
 * @category Optimizers
 */
export interface LbfgsProgress {
  /** The number of steps taken. */
  readonly iterations: number;
  /** The function's value. */
  readonly value: number;
  /** The largest magnitude in the gradient. */
  readonly gradientNorm: number;
}

/**
 * Options of {@link lbfgs}.
 * @category Optimizers
 */
export interface LbfgsOptions {
  /**
   * It has converged once `gradientNorm` is at most this share of what it was at the start, or of 1 if that is less.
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
  /** False where it ran out of iterations, or could get no lower before the gradient met the tolerance. */
  readonly converged: boolean;
}

interface Point extends LinePoint {
  readonly x: Float64Array;
  readonly gradient: Float64Array;
}

interface Correction {
  readonly move: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

/** −H g, by the two-loop recursion over the corrections, which run from the newest to the oldest. */
function descent(gradient: Float64Array, corrections: readonly Correction[]): Float64Array {
  let direction: Float64Array = gradient.map((slope) => -slope);
  const weights = corrections.map(({ move, change, curvature }) => {
    const weight = dot(move, direction) / curvature;
    addScaled(direction, -weight, change);
    return weight;
  });
  const [newest] = corrections;
  const size = norm(newest ? newest.change : gradient);
  const scale = newest ? newest.curvature / size : 1;
  direction = direction.map((component) => (component / size) * scale);
  for (let k = corrections.length - 1; k >= 0; k--) {
    const { move, change, curvature } = corrections[k];
    addScaled(direction, weights[k] - dot(change, direction) / curvature, move);
  }
  return direction;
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
  options: LbfgsOptions = {},
): LbfgsResult<Tensors<P>> {
  const operation = "lbfgs";
  checkFunction(operation, f);
  const { tree, x: origin, epsilon } = startFrom(operation, initial);
  const given = readOptions(operation, options, ["tolerance", "maxIterations", "history", "onProgress"]);
  const { tolerance = epsilon > 1e-10 ? 1e-4 : 1e-8, maxIterations = 1000, history = 10, onProgress } = given;
  checkStopping(operation, tolerance, maxIterations, onProgress);
  checkRange(operation, "history", history, "that is a whole number");

  const evaluate = (at: Float64Array): Point => {
    const leaves = unpack(at, tree.leaves);
    const { value, gradients } = differentiate(operation, (variables) => f(tree.rebuild(variables)), leaves);
    // Packed again, since float32 parameters round the position.
    return { x: pack(leaves), value, gradient: pack(gradients), step: 0, slope: 0 };
  };
  let point = evaluate(origin);
  checkFiniteAtStart(operation, "the function", Float64Array.of(point.value));
  checkFiniteAtStart(operation, "the gradient", point.gradient);
  const goal = tolerance * Math.min(1, maxAbs(point.gradient));

  let corrections: Correction[] = [];
  let iterations = 0;
  while (maxAbs(point.gradient) > goal && iterations < maxIterations) {
    const direction = descent(point.gradient, corrections);
    const start: Point = { ...point, step: 0, slope: dot(point.gradient, direction) };
    const probe = (step: number): Point => {
      const trial = attempt(() => evaluate(addScaled(start.x.slice(), step, direction)));
      const slope = trial ? dot(trial.gradient, direction) : Number.NaN;
      const isDefined = trial !== undefined && Number.isFinite(trial.value + slope);
      return isDefined ? { ...trial, step, slope } : { ...start, step, value: Infinity };
    };
    const next = start.slope < 0 ? searchLine(probe, start, 1, epsilon) : start;
    if (next === start) {
      // Stale curvature may be to blame, so steepest descent has the last word.
      if (corrections.length === 0) break;
      corrections = [];
      continue;
    }
    const move = addScaled(next.x.slice(), -1, start.x);
    const change = addScaled(next.gradient.slice(), -1, start.gradient);
    const curvature = dot(move, change);
    if (curvature > 0) corrections = [{ move, change, curvature }, ...corrections].slice(0, history);
    point = next;
    iterations++;
    onProgress?.({ iterations, value: point.value, gradientNorm: maxAbs(point.gradient) });
  }
  const gradientNorm = maxAbs(point.gradient);
  const params = tree.rebuild<Tensors<P>>(unpack(point.x, tree.leaves));
  return { params, value: point.value, gradientNorm, iterations, converged: gradientNorm <= goal };
}
