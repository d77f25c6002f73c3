import type { Matrix } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkFunction, checkRange, refuse } from "../checks.js";
import { type BoundOptions, Box } from "../optimize/bounds.js";
import { checkStopping, norm, startFrom, unpack, unreachedPaths } from "../optimize/flat.js";
import type { Tree } from "../tree.js";
import type { Tensors } from "../types.js";
import { differentiateDensely, OPERATION, type Point, Problem, type Weighting } from "./problem.js";
import { LOSSES, type RobustLoss } from "./robust.js";
import { sparseDifferentiator } from "./sparse/jacobian.js";
import { TrustRegion } from "./trust-region.js";
import { readIndices, type Uncertainty, uncertaintyAt } from "./uncertainty.js";

/**
 * The state of {@link levenbergMarquardt} after an iteration.
 * @category Least squares
 */
export interface LeastSquaresProgress {
  /** The number of steps tried, whether or not they were taken. */
  readonly iterations: number;
  /** The square root of the sum of squared residuals, each divided by its `sigma`. */
  readonly residualNorm: number;
  /** What is minimized: the sum of those squares, or of their losses. */
  readonly cost: number;
}

/**
 * Options of {@link levenbergMarquardt}.
 * @category Least squares
 */
export interface LeastSquaresOptions<P = never> extends BoundOptions<P> {
  /**
   * It has converged once an undamped step is at most this share of the parameters, each weighted by its effect on the
   * residuals, and would gain at most this share of the cost; or once rounding hides any further gain.
   * Default: 1e-10, or 1e-5 with float32 parameters.
   */
  readonly tolerance?: number;
  /** Default: 1000. */
  readonly maxIterations?: number;
  /** Called after each iteration. */
  readonly onProgress?: (progress: LeastSquaresProgress) => void;
  /** A robust loss limits the pull of outliers. Default: `"linear"`. */
  readonly loss?: RobustLoss;
  /** The size at which a residual, divided by its `sigma`, begins to count as an outlier. Default: 1. */
  readonly lossScale?: number;
  /**
   * The known standard deviations of the residuals, arranged as those are, or one number for all. They weight the fit,
   * and the uncertainties then follow from them and not from the scatter.
   */
  readonly sigma?: number | object;
  /** `"sparse"` suits many parameters, where each residual depends on a few. Default: `"dense"`. */
  readonly jacobian?: "dense" | "sparse";
}

/**
 * What {@link levenbergMarquardt} found.
 * @category Least squares
 */
export interface LeastSquaresFit<P> extends LeastSquaresProgress {
  /** The best parameters, arranged as the initial ones are. */
  readonly params: P;
  /**
   * The standard deviation of each parameter, for independent errors, computed when it is first read. A parameter that a
   * bound holds has NaN. It is `undefined` where the residuals do not determine all the others, or, without `sigma`, do
   * not outnumber them.
   */
  readonly standardErrors: P | undefined;
  /** False where it ran out of iterations, or was stopped short of a stationary point. */
  readonly converged: boolean;
  /** The parameters that no derivative reached, such as `params.bias`. They are as they were. */
  readonly unreached: readonly string[];
  /**
   * The covariance of the parameters' elements, end to end in their order and each tensor row-major, or of just those at
   * `indices`. A held parameter has zeros. It is `undefined` where `standardErrors` is.
   */
  covariance(indices?: Iterable<number>): Matrix | undefined;
}

const OPTIONS = [
  "tolerance",
  "maxIterations",
  "onProgress",
  "lower",
  "upper",
  "loss",
  "lossScale",
  "sigma",
  "jacobian",
] as const;

function readWeighting({
  sigma,
  loss = "linear",
  lossScale = 1,
}: Pick<LeastSquaresOptions, "sigma" | "loss" | "lossScale">): Weighting {
  if (typeof loss !== "string" || !Object.hasOwn(LOSSES, loss))
    refuse(OPERATION, '"linear", "huber", "softL1" or "cauchy" as loss', loss);
  return { sigma, loss: LOSSES[loss], lossScale: checkRange(OPERATION, "lossScale", lossScale, "above 0") };
}

function progressAt({ plain, residualNorm }: Point, iterations: number): LeastSquaresProgress {
  return { iterations, residualNorm: norm(plain), cost: residualNorm * residualNorm };
}

/**
 * Minimizes the sum of squares of a function's results: a tensor of any shape, or records and arrays of them. The
 * Jacobian is exact. A trial step to where the residuals are not finite is shortened.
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
  options: LeastSquaresOptions<NoInfer<P>> = {},
): LeastSquaresFit<Tensors<P>> {
  checkFunction(OPERATION, residuals);
  const { tree, x: origin, epsilon } = startFrom(OPERATION, initial);
  const given = readOptions(OPERATION, options, OPTIONS);
  const { tolerance = epsilon > 1e-10 ? 1e-5 : 1e-10, maxIterations = 1000, onProgress } = given;
  checkStopping(OPERATION, tolerance, maxIterations, onProgress);
  const { jacobian = "dense" } = given;
  if (jacobian !== "dense" && jacobian !== "sparse") refuse(OPERATION, '"dense" or "sparse" as jacobian', jacobian);
  const [box, weighting] = [new Box(OPERATION, tree, given), readWeighting(given)];
  const differentiate = jacobian === "dense" ? differentiateDensely : sparseDifferentiator(origin.length);
  const problem = new Problem(residuals, tree, box, weighting, differentiate);

  const start = problem.start(box.clamp(origin));
  const unreachedAtStart = unreachedPaths(OPERATION, tree, start.reached);
  const search = new TrustRegion(start, problem, tolerance, epsilon);
  let iterations = 0;
  while (iterations < maxIterations && search.advance()) {
    iterations++;
    onProgress?.(progressAt(search.point, iterations));
  }
  const { point } = search;
  const unreached = unreachedAtStart.filter((path) => !point.reached[tree.paths.indexOf(path)]);
  return present(tree, point, weighting, {
    ...progressAt(point, iterations),
    converged: search.hasConverged(),
    unreached,
  });
}

function present<P>(
  tree: Tree,
  point: Point,
  weighting: Weighting,
  summary: Omit<LeastSquaresFit<P>, "params" | "standardErrors" | "covariance">,
): LeastSquaresFit<P> {
  let found: { readonly uncertainty?: Uncertainty; readonly standardErrors?: P } | undefined;
  const find = () => {
    if (found) return found;
    const uncertainty = uncertaintyAt(point, weighting);
    found = {
      uncertainty,
      standardErrors: uncertainty && tree.rebuild<P>(unpack(uncertainty.standardErrors, tree.leaves)),
    };
    return found;
  };
  return {
    params: tree.rebuild(unpack(point.x, tree.leaves)),
    get standardErrors() {
      return find().standardErrors;
    },
    ...summary,
    covariance(indices) {
      const chosen = readIndices(indices, point.x.length);
      return find().uncertainty?.covariance(chosen);
    },
  };
}
