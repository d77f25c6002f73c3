// Paige and Saunders (1982): Golub–Kahan bidiagonalization, reduced by rotations as it grows. Damping is the further
// equations d x = 0, whose part of each left vector is kept apart, so that it also holds from a start other than zero.
import { InvalidValueError, type Vector } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import { axpy, dot, scaleInto } from "../storage/dense.js";
import { Iteration, type IterativeOptions, type IterativeSolution } from "./iteration.js";
import type { OperatorLike } from "./operator.js";

/**
 * Options of {@link lsqr}.
 * @category Iterative solvers
 */
export interface LsqrOptions extends Omit<IterativeOptions, "preconditioner"> {
  /** A d that adds d² ‖x‖² to the sum of squares. Default: 0. */
  readonly damping?: number;
}

/** y ← factor × x − α y, and gives yᵀ y. */
function subtractFrom(x: Float64Array, factor: number, alpha: number, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++) {
    y[i] = factor * x[i] - alpha * y[i];
    sum += y[i] * y[i];
  }
  return sum;
}

/**
 * Minimizes ‖A x − b‖ for a matrix of any shape and rank. From the default start it tends to the shortest solution. With
 * r = b − A x, it has converged once ‖r‖ ≤ tolerance × ‖b‖, or ‖Aᵀ r‖ ≤ tolerance × ‖A‖ ‖r‖.
 *
 * @example
 * ```ts
 * import { lsqr, SparseMatrix } from "@orthant/decomp/sparse";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const a = SparseMatrix.fromDense(Matrix.fromRows([[1, 1], [1, 1]]));
 * console.log(lsqr(a, Vector.from([1, 3])).x.toArray()); // about [1, 1]
 * ```
 * @category Iterative solvers
 */
export function lsqr(a: OperatorLike, b: Vector, options?: LsqrOptions): IterativeSolution {
  const iteration = new Iteration("lsqr", "transposable", a, b, options, ["damping"]);
  const { operation, x, rows, apply, applyTranspose, tolerance } = iteration;
  const given = options?.damping ?? 0;
  if (!(Number.isFinite(given) && given >= 0)) {
    throw new InvalidValueError(operation, `expected a finite damping of at least 0, got ${describeValue(given)}`);
  }
  const damping = given * iteration.matrixScale;
  const [u, image] = [new Float64Array(rows), new Float64Array(rows)];
  const [v, w, back] = [0, 0, 0].map(() => new Float64Array(x.length));
  const damped = new Float64Array(damping > 0 ? x.length : 0);
  let [alpha, beta, matrixNorm] = [0, 0, 0];

  /** Normalizes the left vector, whose squares have this sum, and makes the next right one. */
  const turn = (squares: number): void => {
    beta = Math.sqrt(squares);
    alpha = 0;
    if (beta === 0) return;
    scaleInto(1 / beta, u, u);
    scaleInto(1 / beta, damped, damped);
    applyTranspose(u, back);
    if (damping > 0) axpy(damping, damped, back);
    alpha = Math.sqrt(subtractFrom(back, 1, beta, v));
    if (alpha > 0) scaleInto(1 / alpha, v, v);
    matrixNorm = Math.max(matrixNorm, alpha);
  };

  return iteration.solve({
    // The start of the process is what tells: its α is ‖Aᵀ r‖ / ‖r‖.
    isSolved(residual) {
      u.set(residual);
      scaleInto(-damping, x, damped);
      v.fill(0);
      turn(dot(u, u) + dot(damped, damped));
      return beta <= iteration.goal || alpha <= tolerance * matrixNorm;
    },
    run() {
      w.set(v);
      for (let remainder = beta, pending = alpha; ; ) {
        apply(v, image);
        turn(subtractFrom(image, 1, alpha, u) + subtractFrom(v, damping, alpha, damped));
        matrixNorm = Math.max(matrixNorm, beta);
        const diagonal = Math.sqrt(pending * pending + beta * beta);
        const cosine = pending / diagonal;
        const sine = beta / diagonal;
        axpy((cosine * remainder) / diagonal, w, x);
        subtractFrom(v, 1, (sine * alpha) / diagonal, w);
        pending = -cosine * alpha;
        remainder *= sine;
        if (!iteration.advance(remainder) || Math.abs(pending) <= iteration.aim * tolerance * matrixNorm) return;
      }
    },
  });
}
