// Hestenes and Stiefel (1952).
import { NotPositiveDefiniteError, type Vector } from "@orthant/linalg-core";
import { dot } from "../storage/dense.js";
import { Iteration, type IterativeOptions, type IterativeSolution } from "./iteration.js";
import type { OperatorLike } from "./operator.js";

/** r ← r − α q, and gives rᵀ r. */
function reduceResidual(alpha: number, q: Float64Array, r: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < r.length; i++) {
    const value = r[i] - alpha * q[i];
    r[i] = value;
    sum += value * value;
  }
  return sum;
}

/** x ← x + α p, and then p ← z + β p. */
function moveAndTurn(alpha: number, beta: number, x: Float64Array, p: Float64Array, z: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    const direction = p[i];
    x[i] += alpha * direction;
    p[i] = z[i] + beta * direction;
  }
}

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
export function conjugateGradient(a: OperatorLike, b: Vector, options?: IterativeOptions): IterativeSolution {
  const iteration = new Iteration("conjugateGradient", "symmetric", a, b, options, ["preconditioner"]);
  const { operation, x, apply, precondition } = iteration;
  const [p, q] = [new Float64Array(x.length), new Float64Array(x.length)];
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
        const squares = reduceResidual(alpha, q, r);
        precondition?.(r, z);
        const next = precondition ? dot(r, z) : squares;
        moveAndTurn(alpha, next / rho, x, p, z);
        rho = next;
        // Far below the true residual's floor the recurrence goes on shrinking, and would end in underflow.
        isOpen = iteration.advance(Math.sqrt(squares)) && squares > 1e-100;
      }
    },
  });
}
