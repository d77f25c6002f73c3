import { readOptions } from "@orthant/linalg-core/support";
import type { Index, Tensor } from "@orthant/tensor";
import { checkFunction, checkRange } from "./checks.js";
import { checkScalar } from "./reverse/derivatives.js";
import { differentiate } from "./reverse/functions.js";
import { plainValue } from "./tracking.js";
import { flattenParams } from "./tree.js";
import type { Objective, Tensors } from "./types.js";

/**
 * Options of {@link checkGradient}.
 * @category Derivatives
 */
export interface GradientCheckOptions {
  /** The step of the differences, as a share of max(1, |x|). Default: 6e-6, the cube root of float64's epsilon. */
  readonly step?: number;
  /** The largest `error` that passes. Default: 1e-6. */
  readonly tolerance?: number;
}

/**
 * What {@link checkGradient} found.
 * @category Derivatives
 */
export interface GradientCheck {
  /** Whether `error` is within the tolerance. */
  readonly passed: boolean;
  /**
   * The largest gap between a derivative and its estimate, beyond the estimate's rounding error, as a share of the
   * largest of either in the same tensor. Infinity where one is not finite.
   */
  readonly error: number;
  /** Where that gap is. Absent where the parameters have no elements. */
  readonly worst:
    | { readonly path: string; readonly index: Index; readonly derivative: number; readonly estimate: number }
    | undefined;
}

/** How many units in the last place a function's value is presumed to be off by. */
const ROUNDING = 16 * 2 ** -52;

/**
 * Compares the gradient of a function with central differences, in float64 whatever the parameters' dtype. It calls
 * the function twice for each element.
 *
 * @example
 * ```ts
 * import { checkGradient, customUnary } from "@orthant/autodiff";
 * import { Tensor } from "@orthant/tensor";
 *
 * const mistaken = customUnary({ value: Math.cos, derivative: Math.sin });
 * const { passed, worst } = checkGradient((x) => mistaken(x).sum(), Tensor.from({ i: 2 }, [0, 1]));
 * console.log(passed, worst?.index); // false { i: 1 }
 * ```
 * @category Derivatives
 */
export function checkGradient<P, O extends string = never>(
  f: Objective<Tensors<NoInfer<P>>, [], O>,
  params: P,
  options: GradientCheckOptions = {},
): GradientCheck {
  const operation = "checkGradient";
  checkFunction(operation, f);
  const { step = 6e-6, tolerance = 1e-6 } = readOptions(operation, options, ["step", "tolerance"]);
  checkRange(operation, "step", step, "above 0");
  checkRange(operation, "tolerance", tolerance, "of 0 or more");
  const tree = flattenParams(operation, params);
  const leaves = tree.leaves.map((leaf) => plainValue(leaf).toDType("float64"));
  const call = (given: readonly Tensor[]): unknown => f(tree.rebuild(given));
  const { gradients } = differentiate(operation, call, leaves);

  let error = 0;
  let worst: GradientCheck["worst"];
  leaves.forEach((leaf, k) => {
    const valueAt = (index: Index, x: number): number => {
      leaf.set(index, x);
      return checkScalar(operation, call(leaves)).item();
    };
    const probes = [...leaf.entries()].map(([index, x]) => {
      const reach = step * Math.max(1, Math.abs(x));
      const [above, below, width] = [valueAt(index, x + reach), valueAt(index, x - reach), x + reach - (x - reach)];
      leaf.set(index, x);
      const noise = (ROUNDING * Math.max(Math.abs(above), Math.abs(below))) / width;
      return { index, derivative: gradients[k].get(index), estimate: (above - below) / width, noise };
    });
    const scale = probes.reduce(
      (most, probe) => Math.max(most, Math.abs(probe.derivative) || 0, Math.abs(probe.estimate) || 0),
      0,
    );
    for (const { noise, ...probe } of probes) {
      const gap = Math.abs(probe.derivative - probe.estimate);
      const share = !Number.isFinite(gap) ? Infinity : gap > noise ? (gap - noise) / scale : 0;
      if (worst !== undefined && !(share > error)) continue;
      error = share;
      worst = { path: tree.paths[k], ...probe };
    }
  });
  return { passed: error <= tolerance, error, worst };
}
