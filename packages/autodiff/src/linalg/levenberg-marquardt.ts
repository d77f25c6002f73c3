// Levenberg–Marquardt as a trust-region method, with each variable scaled by the largest norm that its column of the
// Jacobian has had (Moré, 1978).
import { ShapeError } from "@orthant/linalg-core";
import type { Tensor } from "@orthant/tensor";
import { checkFunction, checkKeys } from "../checks.js";
import {
  addScaled,
  attempt,
  checkFiniteAtStart,
  checkStopping,
  norm,
  pack,
  startFrom,
  unpack,
} from "../optimize/flat.js";
import { columnsOf } from "../reverse/derivatives.js";
import { withRecorder } from "../reverse/recorder.js";
import { flattenOutputs, type Tree } from "../tree.js";
import type { Tensors } from "../types.js";
import { LinearModel } from "./linear-model.js";

/**
 * The state of {@link levenbergMarquardt} after an iteration.
 * @category Least squares
 */
export interface LeastSquaresProgress {
  /** The number of steps tried, whether or not they were taken. */
  readonly iterations: number;
  /** The square root of the sum of squared residuals. */
  readonly residualNorm: number;
}

/**
 * Options of {@link levenbergMarquardt}.
 * @category Least squares
 */
export interface LeastSquaresOptions {
  /**
   * It has converged once an undamped step is at most this share of the parameters, each weighted by its effect on the
   * residuals, or once rounding hides any further gain. Default: 1e-10, or 1e-5 with float32 parameters.
   */
  readonly tolerance?: number;
  /** Default: 1000. */
  readonly maxIterations?: number;
  /** Called after each iteration. */
  readonly onProgress?: (progress: LeastSquaresProgress) => void;
}

/**
 * What {@link levenbergMarquardt} found.
 * @category Least squares
 */
export interface LeastSquaresFit<P> extends LeastSquaresProgress {
  /** The best parameters, arranged as the initial ones are. */
  readonly params: P;
  /**
   * The standard deviation of each parameter, for independent errors of equal variance. It is `undefined` where the
   * residuals do not outnumber the parameters, or do not determine them all.
   */
  readonly standardErrors: P | undefined;
  /** False where it ran out of iterations, or was stopped short of a stationary point. */
  readonly converged: boolean;
}

const OPERATION = "levenbergMarquardt";
/** A step is taken where it achieves this share of the gain that the model expects. */
const ACCEPTED = 1e-4;

interface Point {
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  readonly residualNorm: number;
  /** Of the Jacobian. Empty where the point is no better than the bar that it was evaluated against. */
  readonly columns: readonly Float64Array[];
}

function evaluate(f: (params: never) => unknown, tree: Tree, at: Float64Array, bar: number): Point {
  return withRecorder((recorder) => {
    const variables = unpack(at, tree.leaves).map((leaf) => recorder.variable(leaf));
    const outputs: readonly Tensor[] = flattenOutputs(OPERATION, f(tree.rebuild(variables))).leaves;
    const residuals = pack(outputs);
    const residualNorm = norm(residuals);
    const columns = residualNorm <= bar ? columnsOf(recorder, outputs, variables).map(pack) : [];
    return { x: pack(variables), residuals, residualNorm, columns };
  });
}

/**
 * Minimizes the sum of squares of a function's results: a tensor of any shape, or records and arrays of them. The
 * Jacobian is exact, and dense. A trial step to where the residuals are not finite is shortened.
 *
 * @example
 * ```ts
 * import { levenbergMarquardt } from "@orthant/autodiff/linalg";
 * import { Tensor } from "@orthant/tensor";
 *
 * const time = Tensor.from({ sample: 4 }, [0, 1, 2, 3]);
 * const seen = Tensor.from({ sample: 4 }, [8.1, 3.9, 2.1, 0.9]);
 * const fit = levenbergMarquardt(({ size, rate }) => time.mul(rate).exp().mul(size).sub(seen), { size: 1, rate: 0 });
 * console.log(fit.params.rate.item().toFixed(2), fit.standardErrors?.rate.item().toFixed(2)); // -0.71 0.02
 * ```
 * @category Least squares
 */
export function levenbergMarquardt<P>(
  residuals: (params: Tensors<NoInfer<P>>) => object,
  initial: P,
  options: LeastSquaresOptions = {},
): LeastSquaresFit<Tensors<P>> {
  checkFunction(OPERATION, residuals);
  const { tree, x: origin, epsilon } = startFrom(OPERATION, initial);
  const given = checkKeys(OPERATION, options, ["tolerance", "maxIterations", "onProgress"]);
  const { tolerance = epsilon > 1e-10 ? 1e-5 : 1e-10, maxIterations = 1000, onProgress } = given;
  checkStopping(OPERATION, tolerance, maxIterations, onProgress);

  let point = evaluate(residuals, tree, origin, Infinity);
  checkFiniteAtStart(OPERATION, "the residuals", point.residuals);
  for (const column of point.columns) checkFiniteAtStart(OPERATION, "the derivatives", column);
  const count = point.residuals.length;

  const largest = new Float64Array(origin.length);
  let scales = largest;
  const linearize = ({ columns, residuals }: Point): LinearModel => {
    for (let j = 0; j < columns.length; j++) largest[j] = Math.max(largest[j], norm(columns[j]));
    scales = largest.map((scale) => scale || 1);
    return new LinearModel(columns, residuals, scales);
  };
  const extent = (): number => norm(point.x.map((value, j) => value * scales[j]));
  let model = linearize(point);
  let radius = extent() || point.residualNorm;
  let iterations = 0;
  let converged = false;
  for (;;) {
    const full = model.step(Infinity);
    const size = extent();
    converged = point.residualNorm === 0 || full.length <= tolerance * size || full.gain <= epsilon;
    if (converged || iterations === maxIterations) break;
    const { move, length, gain, isDamped } = model.step(radius);
    if (!(length > epsilon * size && gain > epsilon ** 2)) {
      // No step that can be represented helps. That is a minimum if what the model promises is within rounding.
      converged = full.gain <= Math.sqrt(epsilon) || full.length <= Math.sqrt(epsilon) * size;
      break;
    }
    const bar = point.residualNorm * Math.sqrt(1 - ACCEPTED * gain);
    const trial = attempt(() => evaluate(residuals, tree, addScaled(point.x.slice(), 1, move), bar));
    if (trial && trial.residuals.length !== count) {
      throw new ShapeError(OPERATION, `expected ${count} residuals from every call, got ${trial.residuals.length}`);
    }
    const isTaken =
      trial && trial.residualNorm <= bar && trial.columns.every((column) => column.every(Number.isFinite));
    const achieved = isTaken ? (1 - (trial.residualNorm / point.residualNorm) ** 2) / gain : 0;
    if (achieved < 0.25) radius = length / (isTaken ? 2 : 4);
    else if (achieved > 0.75 || !isDamped) radius = 2 * length;
    if (isTaken) {
      point = trial;
      model = linearize(point);
    }
    iterations++;
    onProgress?.({ iterations, residualNorm: point.residualNorm });
  }

  const deviation = point.residualNorm / Math.sqrt(count - origin.length);
  largest.fill(0);
  const errors =
    count > origin.length
      ? linearize(point)
          .sensitivities()
          ?.map((value) => value * deviation)
      : undefined;
  return {
    params: tree.rebuild(unpack(point.x, tree.leaves)),
    standardErrors: errors && tree.rebuild<Tensors<P>>(unpack(errors, tree.leaves)),
    residualNorm: point.residualNorm,
    iterations,
    converged,
  };
}
