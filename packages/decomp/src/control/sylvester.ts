// Sylvester and Lyapunov equations, through the Schur forms of their balanced coefficients (Bartels and Stewart, 1972).
import { type AnyMatrix, isSymmetric, type Matrix, SingularMatrixError, symmetrizeInPlace } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { dtypeAmong, readOptions } from "@orthant/linalg-core/support";
import { finiteCopy, requireInRange } from "../functions/result.js";
import { describeEigenvalue } from "../schur/order.js";
import { solveSchurSylvester } from "../schur/sylvester.js";
import { allocateBasis, basisScratch } from "../shared/basis.js";
import { choiceOption, requireShape, squareOperand } from "../shared/checks.js";
import { storeMatrix } from "../shared/load.js";
import { type Similarity, similarityOf, transposed } from "./similarity.js";

/**
 * Chooses between the two forms of a matrix equation.
 * @category Matrix equations
 */
export interface TimeOptions {
  /** `"continuous"`, the default, is the form for x′ = A x, and `"discrete"` that for xₖ₊₁ = A xₖ. */
  readonly time?: "continuous" | "discrete";
}

export function isDiscreteOption(operation: string, options: TimeOptions | undefined): boolean {
  const { time } = readOptions(operation, options, ["time"]);
  return choiceOption(operation, "time", time, ["continuous", "discrete"]) === "discrete";
}

/** Refuses eigenvalues whose sum is 0, or in discrete time whose product is 1, to within their rounding. */
function requireUniqueSolution(operation: string, isDiscrete: boolean, a: Similarity, b: Similarity): void {
  const [noiseA, noiseB] = [a, b].map(({ t }) => t.scale(4 * Number.EPSILON).norm());
  for (const x of a.eigenvalues) {
    for (const y of b.eigenvalues) {
      // Of two conjugate pairs, the members on opposite sides of the real axis come closest.
      const gap = isDiscrete
        ? Math.abs(1 - x.re * y.re - x.im * y.im) + Math.abs(x.im * y.re - x.re * y.im)
        : Math.abs(x.re + y.re) + Math.abs(x.im - y.im);
      if (gap > (isDiscrete ? noiseA * (Math.abs(y.re) + y.im) + noiseB * (Math.abs(x.re) + x.im) : noiseA + noiseB))
        continue;
      const cause = `the eigenvalues ${describeEigenvalue(x)} and ${describeEigenvalue(y)} have ${isDiscrete ? "product 1" : "sum 0"}`;
      throw new SingularMatrixError(
        operation,
        `expected an equation with one solution, but ${cause} to working precision`,
      );
    }
  }
}

/** The X of A X + X B = C, or in discrete time of X − A X B = C. */
export function solveBySchurForms(
  operation: string,
  isDiscrete: boolean,
  a: Similarity,
  b: Similarity,
  c: Matrix,
): Matrix {
  requireUniqueSolution(operation, isDiscrete, a, b);
  const { rows: m, cols: n } = c;
  const right = a.inverse.matmul(c).matmul(b.p);
  const y = withWorkspace("float64", basisScratch(m, m + 2 * n) + basisScratch(n, n) + 32, (ws) => {
    const [t, s, x] = [a.t, b.t, right].map((source) => {
      const basis = allocateBasis(ws, source.rows, source.cols);
      ws.load(source, basis.offset, basis.stride);
      return basis;
    });
    solveSchurSylvester(ws, isDiscrete, t, s, x.offset, x.stride);
    return storeMatrix(ws, m, n, x.offset, x.stride);
  });
  return a.p.matmul(y).matmul(b.inverse);
}

/** Without `b`, it is Aᵀ. Undoing a balance can magnify the error, so such a solution is checked, and found again without. */
function solveChecked(
  operation: string,
  isDiscrete: boolean,
  a: Matrix,
  b: Matrix | undefined,
  c: Matrix,
  shouldBalance = true,
): Matrix {
  const left = similarityOf(operation, a, shouldBalance);
  const right = b ? similarityOf(operation, b, shouldBalance) : transposed(left);
  const x = solveBySchurForms(operation, isDiscrete, left, right, c);
  if (!left.isBalanced && !right.isBalanced) return x;
  const other = b ?? a.transpose();
  const image = isDiscrete ? x.sub(a.matmul(x).matmul(other)) : a.matmul(x).addInPlace(x.matmul(other));
  const size = (isDiscrete ? 1 + a.norm() * other.norm() : a.norm() + other.norm()) * x.norm();
  const isSound = image.distanceTo(c) <= 4 * (x.rows + x.cols) * Number.EPSILON * size;
  return isSound ? x : solveChecked(operation, isDiscrete, a, b, c, false);
}

/**
 * Solves A X + X B = C, or in discrete time A X B − X + C = 0. It is worked in float64.
 *
 * @example
 * ```ts
 * import { solveSylvester } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const x = solveSylvester(Matrix.fromDiagonal([1, 2]), Matrix.fromRows([[3]]), Matrix.fromRows([[8], [5]]));
 * console.log(x.toRows()); // [[2], [1]]
 * ```
 * @throws `SingularMatrixError` where eigenvalues of A and B have sum 0, or in discrete time product 1.
 * @category Matrix equations
 */
export function solveSylvester<M extends number, N extends number>(
  a: AnyMatrix<M, NoInfer<M>>,
  b: AnyMatrix<N, NoInfer<N>>,
  c: AnyMatrix<NoInfer<M>, NoInfer<N>>,
  options?: TimeOptions,
): Matrix<M, N> {
  const operation = "solveSylvester";
  const isDiscrete = isDiscreteOption(operation, options);
  const [left, right] = [a, b].map((square) => finiteCopy(operation, squareOperand(operation, square)));
  const constant = finiteCopy(operation, c);
  requireShape(operation, "C", constant, left.rows, right.rows);
  return requireInRange(operation, solveChecked(operation, isDiscrete, left, right, constant), dtypeAmong([a, b, c]));
}

/**
 * Solves A X + X Aᵀ + Q = 0, or in discrete time A X Aᵀ − X + Q = 0. For a stable A, X is the covariance at which the
 * state settles under noise of covariance Q. It is worked in float64, and is exactly symmetric where Q is.
 *
 * @example
 * ```ts
 * import { solveLyapunov } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const variance = solveLyapunov(Matrix.fromRows([[0.5]]), Matrix.fromRows([[3]]), { time: "discrete" });
 * console.log(variance.item()); // 4
 * ```
 * @throws `SingularMatrixError` where two eigenvalues of A have sum 0, or in discrete time product 1.
 * @category Matrix equations
 */
export function solveLyapunov<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  q: AnyMatrix<NoInfer<N>, NoInfer<N>>,
  options?: TimeOptions,
): Matrix<N, N> {
  const operation = "solveLyapunov";
  const isDiscrete = isDiscreteOption(operation, options);
  const system = finiteCopy(operation, squareOperand(operation, a));
  const constant = finiteCopy(operation, q);
  requireShape(operation, "Q", constant, system.rows, system.rows);
  const x = solveChecked(operation, isDiscrete, system, undefined, isDiscrete ? constant : constant.negate());
  return requireInRange(operation, isSymmetric(constant) ? symmetrizeInPlace(x) : x, dtypeAmong([a, q]));
}
