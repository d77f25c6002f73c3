// Paige and Saunders (1975): the Lanczos process, with its tridiagonal matrix reduced by rotations as it grows.
import { type AnyVector, NotPositiveDefiniteError } from "@orthant/linalg-core";
import { PRECISION } from "../../shared/precision.js";
import { Iteration, type IterativeOptions, type IterativeSolution } from "./iteration.js";
import type { OperatorLike } from "./operator.js";

/**
 * Solves a symmetric system, which may be indefinite, by the minimum residual method. A sparse matrix may be given whole
 * or as either triangle. The preconditioner must be positive definite.
 *
 * @example
 * ```ts
 * import { minres, SparseMatrix } from "@orthant/decomp/sparse";
 * import { Vector } from "@orthant/linalg-core";
 *
 * console.log(minres(SparseMatrix.fromDiagonal([2, -4]), Vector.from([2, 2])).x.toArray()); // about [1, -0.5]
 * ```
 * @category Iterative solvers
 */
export function minres(a: OperatorLike, b: AnyVector, options?: IterativeOptions): IterativeSolution {
  const operation = "minres";
  const iteration = new Iteration(
    { operation, matrix: "symmetric", options: ["preconditioner"], vectorCount: () => 7 },
    a,
    b,
    options,
  );
  const { x, apply, precondition, space } = iteration;
  const { dot, combine } = space;
  // The last two Lanczos vectors, their preconditioned form, and the last two directions.
  let [previous, current, next, v, z, older, newer] = Array.from({ length: 7 }, () => space.vector(x.length));

  const measure = (): number => {
    precondition?.(current, z);
    const squares = dot(current, precondition ? z : current);
    if (!(squares < 0)) return Math.sqrt(squares);
    throw new NotPositiveDefiniteError(operation, "expected a positive definite preconditioner, got one that is not");
  };
  let matrixNorm = 0;

  return iteration.solve({
    run(residual, residualNorm) {
      current.set(residual);
      for (const vector of [previous, older, newer]) vector.fill(0);
      let beta = measure();
      const toResidualNorm = residualNorm / beta;
      let [lastBeta, remainder, cosine, sine, pending, twoAbove] = [1, beta, -1, 0, 0, 0];
      while (beta > 0) {
        combine(1 / beta, precondition ? z : current, 0, v);
        apply(v, next);
        combine(-beta / lastBeta, previous, 1, next);
        const alpha = dot(v, next);
        combine(-alpha / beta, current, 1, next);
        const spent = previous;
        previous = current;
        current = next;
        next = spent;
        lastBeta = beta;
        beta = measure();

        const above = cosine * pending + sine * alpha;
        const unrotated = sine * pending - cosine * alpha;
        const diagonal = Math.sqrt(unrotated * unrotated + beta * beta);
        matrixNorm = Math.max(matrixNorm, diagonal, Math.abs(alpha));
        // What is left of the residual lies in the null space, where a step would be all rounding.
        if (diagonal <= 16 * PRECISION.float64.epsilon * matrixNorm) return;
        const nextTwoAbove = sine * beta;
        pending = -cosine * beta;
        cosine = unrotated / diagonal;
        sine = beta / diagonal;
        combine(-above, newer, -twoAbove, older);
        combine(1 / diagonal, v, 1 / diagonal, older);
        combine(cosine * remainder, older, 1, x);
        const direction = older;
        older = newer;
        newer = direction;
        twoAbove = nextTwoAbove;
        remainder *= sine;
        if (!iteration.advance(remainder * toResidualNorm)) return;
      }
    },
  });
}
