// Restarted GMRES (Saad and Schultz, 1986). It is preconditioned on the right, so it minimizes the system's own residual.
import type { AnyVector } from "@orthant/linalg-core";
import { PRECISION } from "../../shared/precision.js";
import { countOption } from "../storage/checks.js";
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
export function gmres(a: OperatorLike, b: AnyVector, options?: GmresOptions): IterativeSolution {
  const operation = "gmres";
  const longest = countOption(operation, "restart", options?.restart ?? 50);
  const vectorCount = (size: number): number => Math.min(size, longest) + 2;
  const iteration = new Iteration(
    { operation, matrix: "square", options: ["preconditioner", "restart"], vectorCount },
    a,
    b,
    options,
  );
  const { x, apply, precondition } = iteration;
  const { vector, dot, combine } = iteration.space;
  const restart = Math.min(x.length, longest);
  const basis = Array.from({ length: restart + 1 }, () => vector(x.length));
  // The columns of the Hessenberg matrix, once rotations have made it triangular, end to end.
  const triangle = new Float64Array((restart * (restart + 1)) / 2);
  const [cosines, sines, target] = [0, 0, 1].map((extra) => new Float64Array(restart + extra));
  const z = vector(x.length);

  /** Adds column j. Gives false where it depends on the earlier ones, as it can in a singular system. */
  const extend = (j: number): boolean => {
    const w = basis[j + 1];
    const top = (j * (j + 1)) / 2;
    precondition?.(basis[j], z);
    apply(precondition ? z : basis[j], w);
    let squares = 0;
    let whole = 0;
    for (let i = 0; i <= j; i++) {
      triangle[top + i] = dot(basis[i], w);
      squares = combine(-triangle[top + i], basis[i], 1, w);
      whole += triangle[top + i] ** 2;
    }
    const below = Math.sqrt(squares);
    if (below > 0) combine(1 / below, w, 0, w);
    for (let i = 0; i < j; i++) {
      const upper = cosines[i] * triangle[top + i] + sines[i] * triangle[top + i + 1];
      triangle[top + i + 1] = cosines[i] * triangle[top + i + 1] - sines[i] * triangle[top + i];
      triangle[top + i] = upper;
    }
    const diagonal = Math.sqrt(triangle[top + j] * triangle[top + j] + below * below);
    if (diagonal <= 4 * PRECISION.float64.epsilon * Math.sqrt(whole)) return false;
    cosines[j] = triangle[top + j] / diagonal;
    sines[j] = below / diagonal;
    triangle[top + j] = diagonal;
    target[j + 1] = -sines[j] * target[j];
    target[j] *= cosines[j];
    return true;
  };

  return iteration.solve({
    run(residual, residualNorm) {
      combine(1 / residualNorm, residual, 0, basis[0]);
      target[0] = residualNorm;
      let steps = 0;
      while (steps < restart && extend(steps)) if (!iteration.advance(Math.abs(target[++steps]))) break;
      const move = residual.fill(0);
      for (let j = steps - 1; j >= 0; j--) {
        const top = (j * (j + 1)) / 2;
        const weight = target[j] / triangle[top + j];
        for (let i = 0; i < j; i++) target[i] -= weight * triangle[top + i];
        combine(weight, basis[j], 1, move);
      }
      precondition?.(move, z);
      combine(1, precondition ? z : move, 1, x);
    },
  });
}
