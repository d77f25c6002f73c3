// Paige and Saunders (1982): Golub–Kahan bidiagonalization, reduced by rotations as it grows. Damping is the further
// equations d x = 0, whose part of each left vector is kept apart, so that it also holds from a start other than zero.
import { type AnyVector, InvalidValueError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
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
export function lsqr(a: OperatorLike, b: AnyVector, options?: LsqrOptions): IterativeSolution {
  const operation = "lsqr";
  const iteration = new Iteration(
    { operation, matrix: "transposable", options: ["damping"], vectorCount: () => 6 },
    a,
    b,
    options,
  );
  const { x, rows, apply, applyTranspose, tolerance } = iteration;
  const { vector, dot, combine } = iteration.space;
  const given = options?.damping ?? 0;
  if (!(Number.isFinite(given) && given >= 0)) {
    throw new InvalidValueError(operation, `expected a finite damping of at least 0, got ${describeValue(given)}`);
  }
  const damping = given * iteration.matrixScale;
  const [u, image, v, w, back, damped] = [rows, rows, x.length, x.length, x.length, damping > 0 ? x.length : 0].map(
    vector,
  );
  let [alpha, beta, matrixNorm] = [0, 0, 0];

  /** Normalizes the left vector, whose squares have this sum, and makes the next right one. */
  const turn = (squares: number): void => {
    beta = Math.sqrt(squares);
    alpha = 0;
    if (beta === 0) return;
    combine(1 / beta, u, 0, u);
    combine(1 / beta, damped, 0, damped);
    applyTranspose(u, back);
    if (damping > 0) combine(damping, damped, 1, back);
    alpha = Math.sqrt(combine(1, back, -beta, v));
    if (alpha > 0) combine(1 / alpha, v, 0, v);
    matrixNorm = Math.max(matrixNorm, alpha);
  };

  return iteration.solve({
    // The start of the process is what tells: its α is ‖Aᵀ r‖ / ‖r‖.
    isSolved(residual) {
      u.set(residual);
      combine(-damping, x, 0, damped);
      v.fill(0);
      turn(dot(u, u) + dot(damped, damped));
      return beta <= iteration.goal || alpha <= tolerance * matrixNorm;
    },
    run() {
      w.set(v);
      for (let remainder = beta, pending = alpha; ; ) {
        apply(v, image);
        turn(combine(1, image, -alpha, u) + combine(damping, v, -alpha, damped));
        matrixNorm = Math.max(matrixNorm, beta);
        const diagonal = Math.sqrt(pending * pending + beta * beta);
        const cosine = pending / diagonal;
        const sine = beta / diagonal;
        combine((cosine * remainder) / diagonal, w, 1, x);
        combine(1, v, (-sine * alpha) / diagonal, w);
        pending = -cosine * alpha;
        remainder *= sine;
        if (!iteration.advance(remainder) || Math.abs(pending) <= iteration.aim * tolerance * matrixNorm) return;
      }
    },
  });
}
