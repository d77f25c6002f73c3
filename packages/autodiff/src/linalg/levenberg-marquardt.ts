import { ShapeError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkFunction } from "../checks.js";
import { attempt, checkFiniteAtStart, checkStopping, norm, pack, startFrom, unpack } from "../optimize/flat.js";
import { columnsOf } from "../reverse/derivatives.js";
import { withRecorder } from "../reverse/recorder.js";
import { flattenOutputs, type Tree } from "../tree.js";
import type { Tensors } from "../types.js";
import { type Point, TrustRegion } from "./trust-region.js";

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

function evaluate(f: (params: never) => unknown, tree: Tree, at: Float64Array, bar: number): Point {
  return withRecorder((recorder) => {
    const variables = unpack(at, tree.leaves).map((leaf) => recorder.variable(leaf));
    const outputs = flattenOutputs(OPERATION, f(tree.rebuild(variables))).leaves;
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
  const given = readOptions(OPERATION, options, ["tolerance", "maxIterations", "onProgress"]);
  const { tolerance = epsilon > 1e-10 ? 1e-5 : 1e-10, maxIterations = 1000, onProgress } = given;
  checkStopping(OPERATION, tolerance, maxIterations, onProgress);

  const start = evaluate(residuals, tree, origin, Infinity);
  checkFiniteAtStart(OPERATION, "the residuals", start.residuals);
  for (const column of start.columns) checkFiniteAtStart(OPERATION, "the derivatives", column);
  const count = start.residuals.length;

  const probe = (at: Float64Array, bar: number): Point | undefined => {
    const trial = attempt(() => evaluate(residuals, tree, at, bar));
    if (trial === undefined) return undefined;
    if (trial.residuals.length !== count) {
      throw new ShapeError(OPERATION, `expected ${count} residuals from every call, got ${trial.residuals.length}`);
    }
    return trial.residualNorm <= bar && trial.columns.every((column) => column.every(Number.isFinite))
      ? trial
      : undefined;
  };
  const search = new TrustRegion(start, probe, tolerance, epsilon);
  let iterations = 0;
  while (iterations < maxIterations && search.advance()) {
    iterations++;
    onProgress?.({ iterations, residualNorm: search.point.residualNorm });
  }

  const { x, residualNorm } = search.point;
  const converged = search.hasConverged();
  const deviation = residualNorm / Math.sqrt(count - x.length);
  const errors = count > x.length ? search.sensitivities()?.map((value) => value * deviation) : undefined;
  return {
    params: tree.rebuild(unpack(x, tree.leaves)),
    standardErrors: errors && tree.rebuild<Tensors<P>>(unpack(errors, tree.leaves)),
    residualNorm,
    iterations,
    converged,
  };
}
