// Restarted GMRES (Saad and Schultz, 1986). It is preconditioned on the right, so it minimizes the system's own residual.
import type { Vector } from "@orthant/linalg-core";
import { PRECISION } from "../../shared/precision.js";
import { countOption } from "../storage/checks.js";
import { allocateValues } from "../storage/compressed.js";
import { axpy, dot, norm, scaleInto } from "../storage/dense.js";
import { Iteration, type IterativeOptions, type IterativeSolution } from "./iteration.js";
import type { OperatorLike } from "./operator.js";

/**
 * Options of {@link gmres}.
 * @category Iterative solvers
 */
export interface GmresOptions extends IterativeOptions {
  /** The steps between restarts, each of which keeps a vector. More make a stall less likely. Default: 50. */
  readonly restart?: number;
}

/**
 * Solves any square system by the generalized minimum residual method.
 *
 * @example
 * ```ts
 * import { gmres } from "@orthant/decomp/sparse";
 * import { Vector } from "@orthant/linalg-core";
 *
 * // Twice each element, less the one before it.
 * const apply = (x: Vector, out: Vector) => x.map((value, i) => 2 * value - (i > 0 ? x.get(i - 1) : 0), { out });
 * console.log(gmres({ apply }, Vector.from([2, 3, 4])).x.toArray()); // about [1, 2, 3]
 * ```
 * @category Iterative solvers
 */
export function gmres(a: OperatorLike, b: Vector, options?: GmresOptions): IterativeSolution {
  const iteration = new Iteration("gmres", "square", a, b, options, ["preconditioner", "restart"]);
  const { operation, x, apply, precondition } = iteration;
  const restart = Math.min(x.length, countOption(operation, "restart", options?.restart ?? 50));
  const basis = Array.from(
    { length: restart + 1 },
    () => allocateValues(operation, "float64", x.length) as Float64Array,
  );
  // The columns of the Hessenberg matrix, once rotations have made it triangular.
  const triangle = Array.from({ length: restart }, (_, j) => new Float64Array(j + 1));
  const [cosines, sines, target] = [0, 0, 1].map((extra) => new Float64Array(restart + extra));
  const z = new Float64Array(x.length);

  /** Adds column j. Gives false where it depends on the earlier ones, as it can in a singular system. */
  const extend = (j: number): boolean => {
    const w = basis[j + 1];
    const column = triangle[j];
    precondition?.(basis[j], z);
    apply(precondition ? z : basis[j], w);
    for (let i = 0; i <= j; i++) {
      column[i] = dot(basis[i], w);
      axpy(-column[i], basis[i], w);
    }
    const below = norm(w);
    if (below > 0) scaleInto(1 / below, w, w);
    for (let i = 0; i < j; i++) {
      const upper = cosines[i] * column[i] + sines[i] * column[i + 1];
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
      column[i] = upper;
    }
    const diagonal = Math.sqrt(column[j] * column[j] + below * below);
    if (diagonal <= 4 * PRECISION.float64.epsilon * norm(column)) return false;
    cosines[j] = column[j] / diagonal;
    sines[j] = below / diagonal;
    column[j] = diagonal;
    target[j + 1] = -sines[j] * target[j];
    target[j] *= cosines[j];
    return true;
  };

  return iteration.solve({
    run(residual, residualNorm) {
      scaleInto(1 / residualNorm, residual, basis[0]);
      target[0] = residualNorm;
      let steps = 0;
      while (steps < restart && extend(steps)) if (!iteration.advance(Math.abs(target[++steps]))) break;
      const move = residual.fill(0);
      for (let j = steps - 1; j >= 0; j--) {
        const weight = target[j] / triangle[j][j];
        for (let i = 0; i < j; i++) target[i] -= weight * triangle[j][i];
        axpy(weight, basis[j], move);
      }
      precondition?.(move, z);
      axpy(1, precondition ? z : move, x);
    },
  });
}
