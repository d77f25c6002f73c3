// With B the taller of A and Aᵀ, both least squares and the shortest solution are the system r + B y = f, Bᵀ r = g
// (Björck, 1967). It is solved through Bᵀ B, with refinement, where that is sparse and well conditioned, and by an LU
// factorization of the system itself where it is not.
import { type OutOptions, SingularMatrixError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import {
  type AnyRightHandSide,
  denseRightHandSide,
  rightHandColumns,
  type Solution,
} from "../../shared/right-hand-side.js";
import { CholeskyFactor, planCholesky } from "../cholesky/factor.js";
import { denseDegree } from "../ordering/graph.js";
import { multiply, multiplyTransposed, sparseProduct } from "../storage/arithmetic.js";
import { requireFinite, requireSparse, unless } from "../storage/checks.js";
import { type Compressed, dtypeOf, scaled, transposed } from "../storage/compressed.js";
import { axpy, norm, solveColumns, unitScale } from "../storage/dense.js";
import { SparseMatrix } from "../storage/sparse-matrix.js";
import { joinedBlocks } from "../storage/structure.js";
import { factorLu } from "./factor.js";

const OPERATION = "sparseLstsq";
/** Refinement through Bᵀ B gains several digits a step as long as no element of its inverse is above this. */
const TRUSTED_INVERSE = 1e11;
const MOST_REFINEMENTS = 10;
/** The weight of r in the whole system. Near B's least singular value, it keeps the condition from being squared. */
const RESIDUAL_WEIGHT = 2 ** -20;

type Solver = (f: Float64Array, g: Float64Array) => { r: Float64Array; y: Float64Array };

function normalSolver(b: Compressed): Solver | undefined {
  const adjoint = transposed(b);
  const { colStarts } = adjoint;
  if (colStarts.some((start, i) => colStarts[i + 1] - start > denseDegree(b.cols))) return undefined;
  const gram = sparseProduct(OPERATION, adjoint, b);
  const factor = unless(
    "NOT_POSITIVE_DEFINITE",
    () => new CholeskyFactor(OPERATION, planCholesky(OPERATION, gram), gram),
  );
  if (!factor) return undefined;
  const probe = factor.solve(new Float64Array(b.cols).map((_, i) => Math.cos(i * i)));
  const length = norm(probe);
  if (!(norm(factor.solve(probe)) <= TRUSTED_INVERSE * length)) return undefined;

  return (f, g) => {
    const [r, change] = [f.slice(), new Float64Array(b.rows)];
    const [y, step] = [new Float64Array(b.cols), new Float64Array(b.cols)];
    for (let count = 0, last = Infinity; count < MOST_REFINEMENTS; count++) {
      multiplyTransposed(b, r, step);
      axpy(-1, g, step);
      const size = norm(factor.solve(step));
      if (size >= last / 2) break;
      last = size;
      axpy(1, step, y);
      multiply(b, step, change);
      axpy(-1, change, r);
    }
    return { r, y };
  };
}

function augmentedSolver(b: Compressed): Solver {
  const weights = SparseMatrix.identity(b.rows).scale(RESIDUAL_WEIGHT);
  const system = joinedBlocks(OPERATION, [
    [weights, b],
    [transposed(b), undefined],
  ]);
  const factor = unless("SINGULAR_MATRIX", () => factorLu(OPERATION, system));
  if (!factor) {
    const got = "one that is rank deficient to working precision; lsqr gives the shortest solution of such a system";
    throw new SingularMatrixError(OPERATION, `expected a matrix of full rank, got ${got}`);
  }
  return (f, g) => {
    const both = new Float64Array(system.rows);
    both.set(f);
    both.set(
      g.map((value) => value / RESIDUAL_WEIGHT),
      b.rows,
    );
    factor.solve(both);
    return { r: both.subarray(0, b.rows).map((value) => value * RESIDUAL_WEIGHT), y: both.subarray(b.rows) };
  };
}

/**
 * Solves A x ≈ b for a sparse matrix of full rank: in the least-squares sense where it is tall, and with the shortest x
 * where it is wide. `residualNorm` is ‖A x − b‖, and for several right-hand sides the Frobenius norm.
 *
 * @throws `SingularMatrixError` where A is rank deficient. {@link lsqr} takes such matrices.
 * @example
 * ```ts
 * import { SparseMatrix, sparseLstsq } from "@orthant/decomp/sparse";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * // Two heights, and their difference, each measured once.
 * const a = SparseMatrix.fromDense(Matrix.fromRows([[1, 0], [0, 1], [-1, 1]]));
 * console.log(sparseLstsq(a, Vector.from([1, 3, 2.3])).x.toArray()); // about [0.9, 3.1]
 * ```
 * @category Sparse factorizations
 */
export function sparseLstsq<B extends AnyRightHandSide>(
  a: SparseMatrix,
  b: B,
  options?: OutOptions<NoInfer<Solution<B>>>,
): { readonly x: Solution<B>; readonly residualNorm: number } {
  requireSparse(OPERATION, a);
  rightHandColumns(OPERATION, denseRightHandSide(OPERATION, b), a.rows);
  const { out } = readOptions(OPERATION, options, ["out"]);
  requireFinite(OPERATION, a);
  const isTall = a.rows >= a.cols;
  const tall = isTall ? a : transposed(a);
  const values = new Float64Array(tall.values);
  const scales = new Float64Array(tall.cols).map((_, j) =>
    unitScale(norm(values.subarray(tall.colStarts[j], tall.colStarts[j + 1]))),
  );
  const balanced = scaled(tall, new Float64Array(tall.rows).fill(1), scales);
  const solveSystem = normalSolver(balanced) ?? augmentedSolver(balanced);

  const timesScales = (x: Float64Array): Float64Array => x.map((value, j) => value * scales[j]);
  const [zeros, residual] = [new Float64Array(a.cols), new Float64Array(a.rows)];
  let residualNorm = 0;
  const solve = (column: Float64Array): Float64Array => {
    const x = isTall ? timesScales(solveSystem(column, zeros).y) : solveSystem(zeros, timesScales(column)).r;
    multiply(a, x, residual);
    axpy(-1, column, residual);
    residualNorm = Math.hypot(residualNorm, norm(residual));
    return x;
  };
  const x = solveColumns(OPERATION, { dtype: dtypeOf(a.values), solve }, [a.rows, a.cols], b, out) as Solution<B>;
  return { x, residualNorm };
}
