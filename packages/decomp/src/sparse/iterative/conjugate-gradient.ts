// Hestenes and Stiefel (1952).
import { type AnyVector, NotPositiveDefiniteError } from "@orthant/linalg-core";
import { Iteration, type IterativeOptions, type IterativeSolution } from "./iteration.js";
import type { OperatorLike } from "./operator.js";

/**
 * Solves a symmetric positive definite system by conjugate gradients. A sparse matrix may be given whole or as either
 * triangle. The preconditioner must be positive definite too.
 *
 * @throws `NotPositiveDefiniteError` where the iteration shows that the matrix or the preconditioner is not.
 * @example
 * ```ts
 * import { conjugateGradient, incompleteCholesky, SparseMatrix } from "@orthant/decomp/sparse";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const a = SparseMatrix.fromDense(Matrix.fromRows([[4, -2], [-2, 2]]));
 * const { x, converged } = conjugateGradient(a, Vector.from([0, 2]), { preconditioner: incompleteCholesky(a) });
 * console.log(converged, x.get(1).toFixed(6)); // true 2.000000
 * ```
 * @category Iterative solvers
 */
export function conjugateGradient(a: OperatorLike, b: AnyVector, options?: IterativeOptions): IterativeSolution {
  const operation = "conjugateGradient";
  const iteration = new Iteration(
    { operation, matrix: "symmetric", options: ["preconditioner"], vectorCount: () => 2 },
    a,
    b,
    options,
  );
  const { x, apply, precondition } = iteration;
  const { vector, dot, combine } = iteration.space;
  const [p, q] = [vector(x.length), vector(x.length)];
  const refuse = (what: string, remedy: string): never => {
    throw new NotPositiveDefiniteError(
      operation,
      `expected a positive definite ${what}, got one that is not; ${remedy}`,
    );
  };
  return iteration.solve({
    run(r) {
      const z = precondition ? q : r;
      precondition?.(r, z);
      p.set(z);
      for (let rho = dot(r, z), isOpen = true; isOpen && rho !== 0; ) {
        if (rho < 0) refuse("preconditioner", "gmres takes any");
        apply(p, q);
        const curvature = dot(p, q);
        if (curvature <= 0) refuse("matrix", "minres takes any symmetric one");
        const alpha = rho / curvature;
        combine(alpha, p, 1, x);
        const squares = combine(-alpha, q, 1, r);
        precondition?.(r, z);
        const next = precondition ? dot(r, z) : squares;
        combine(1, z, next / rho, p);
        rho = next;
        // Far below the true residual's floor the recurrence goes on shrinking, and would end in underflow.
        isOpen = iteration.advance(Math.sqrt(squares)) && squares > 1e-100;
      }
    },
  });
}
