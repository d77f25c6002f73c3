import {
  type AnyMatrix,
  type FloatArray,
  type Matrix,
  type OutOptions,
  type StridedMatrix,
  Vector,
} from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { dtypeAmong, readOptions } from "@orthant/linalg-core/support";
import { factorPivotedQr, pivotedQrScratch } from "../qr/factor-pivoted.js";
import { choiceOption, iterationsOption, matrixOperand, toleranceOption } from "../shared/checks.js";
import { leadingDimension, loadFinite } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { type AnyRightHandSide, requireOut, rightHandProblem, type Solution } from "../shared/right-hand-side.js";
import { NORMAL_STEPS, normalEquationsScratch, tryNormalEquations, trySolveNormal } from "./normal-equations.js";
import { numericalRank } from "./rank.js";
import { refinementScratch, solveAndRefine } from "./refine.js";
import { normalizeColumns, timesPowerOfTwo } from "./scaling.js";
import type { FactoredSystem } from "./system.js";

/**
 * Controls `lstsq`.
 * @category Linear systems
 */
export interface LstsqOptions {
  /**
   * Singular values of the scaled matrix up to this times the greatest count as zero. By default it is max(m, n) ε for
   * float64, and min(m, n) ε for float32, which is worked in float64.
   */
  readonly tolerance?: number;
  /**
   * Whether to bring the columns to about the same length first, so that their units do not decide the rank. Turn it
   * off where a short column means noise. `true` by default.
   */
  readonly scaleColumns?: boolean;
  /** The most steps of refinement, 10 by default. It stops as soon as nothing is gained, and 0 turns it off. */
  readonly maxIterations?: number;
}

/**
 * The answer to a least-squares problem.
 * @category Linear systems
 */
export interface Lstsq<X = Vector> {
  /** The shortest x that minimizes ‖A x − b‖, of the same kind as b. */
  readonly x: X;
  /** The numerical rank of A. */
  readonly rank: number;
  /** ‖A x − b‖₂, and for several right-hand sides the Frobenius norm. */
  readonly residualNorm: number;
  /** ‖A x − b‖₂ for each right-hand side. */
  readonly residualNorms: Vector;
}

/** Dividing by a singular value below this could overflow, whatever the tolerance. */
const LEAST_TOLERANCE = 1e-50;

export function defaultRankTolerance({ rows, cols, dtype }: Matrix): number {
  return Math.max(Math.max(rows, cols) * Number.EPSILON, Math.min(rows, cols) * PRECISION[dtype].epsilon);
}

/**
 * Solves A x ≈ b in the least-squares sense, for any shape and rank. Of several solutions it gives the shortest.
 * Refinement on residuals in doubled precision makes a solution of full column rank accurate to nearly its last digit.
 *
 * @example
 * ```ts
 * import { lstsq } from "@orthant/decomp";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * // The line through (0, 1), (1, 2) and (2, 6).
 * const { x, rank, residualNorm } = lstsq(Matrix.fromRows([[1, 0], [1, 1], [1, 2]]), Vector.from([1, 2, 6]));
 * console.log(x.toArray(), rank, residualNorm); // [0.5, 2.5] 2 1.22…
 * ```
 * @category Linear systems
 */
export function lstsq<M extends number, N extends number, B extends AnyRightHandSide<NoInfer<M>>>(
  a: AnyMatrix<M, N>,
  b: B,
  options?: LstsqOptions & OutOptions<NoInfer<Solution<B, N>>>,
): Lstsq<Solution<B, N>>;
export function lstsq(
  input: AnyMatrix,
  b: AnyRightHandSide,
  options?: LstsqOptions & OutOptions<Vector | Matrix>,
): Lstsq<Vector | Matrix> {
  const a = matrixOperand("lstsq", input, dtypeAmong([b]));
  const { out } = readOptions("lstsq", options, ["tolerance", "scaleColumns", "maxIterations", "out"]);
  const { rows: m, cols: n } = a;
  // The solution is written while b is still read, so it reaches `out` only at the end.
  const { columns, answer: x } = rightHandProblem("lstsq", b, m, n, a.dtype, undefined);
  if (out !== undefined) requireOut("lstsq", out, x, n);
  const tolerance = Math.max(LEAST_TOLERANCE, toleranceOption("lstsq", options?.tolerance, defaultRankTolerance(a)));
  const scaleColumns = choiceOption("lstsq", "scaleColumns", options?.scaleColumns, [true, false]);
  const maxSteps = iterationsOption("lstsq", options?.maxIterations, 10);
  const residualNorms = Vector.zeros(columns.cols);
  const problem: Problem = { a, columns, tolerance, x: x.data, norms: residualNorms.data };
  // A large matrix that is nearly square is too often ill-conditioned for the attempt to pay.
  const isPromising = n > 0 && m >= (n > 128 ? 2 * n : n) && scaleColumns && maxSteps >= NORMAL_STEPS;
  const rank = isPromising && trySolveWellConditioned(problem) ? n : solveAnyRank(problem, scaleColumns, maxSteps);
  const residualNorm = columns.cols === 1 ? residualNorms.data[0] : residualNorms.norm();
  return { x: out ? (out as Matrix).copyFrom(x as Matrix) : x, rank, residualNorm, residualNorms };
}

/** Checked operands, and the storage of their answer. */
interface Problem {
  readonly a: Matrix;
  readonly columns: StridedMatrix;
  readonly tolerance: number;
  /** The solutions, as the columns of a row-major matrix. */
  readonly x: FloatArray;
  readonly norms: FloatArray;
}

function trySolveWellConditioned({ a, columns, tolerance, x, norms }: Problem): boolean {
  return withWorkspace("float64", normalEquationsScratch(a.rows, a.cols), (ws) => {
    const system = tryNormalEquations(ws, a, tolerance);
    if (!system) return false;
    for (let col = 0; col < columns.cols; col++) {
      norms[col] = trySolveNormal(system, columns, col, x);
      if (Number.isNaN(norms[col])) return false;
    }
    return true;
  });
}

/** Solves by QR with column pivoting, and gives the rank. */
function solveAnyRank({ a, columns, tolerance, x, norms }: Problem, scaleColumns: boolean, maxSteps: number): number {
  const { rows: m, cols: n } = a;
  const { cols } = columns;
  const lda = leadingDimension(m);
  const size = (lda + m + 1) * n + (m + n) * cols;
  return withWorkspace("float64", size + 16 + Math.max(pivotedQrScratch(n), refinementScratch(m, n, cols)), (ws) => {
    const matrix = ws.allocate(size);
    const rows = matrix + lda * n;
    const right = rows + m * n;
    const y = right + m * cols;
    const tau = y + n * cols;
    loadFinite("lstsq", ws, a, matrix, lda);
    loadFinite("lstsq", ws, columns, right, m);
    const exponents = normalizeColumns(ws, m, n, matrix, lda, scaleColumns ? "each" : "together");
    const rightExponents = normalizeColumns(ws, m, cols, right, m, "each");
    ws.copyMatrix(true, n, m, matrix, lda, rows, n);

    const order = factorPivotedQr(ws, m, n, matrix, lda, tau);
    const system: FactoredSystem = { ws, m, n, a: matrix, lda, tau, order, exponents };
    const numerical = numericalRank(system, tolerance);
    const { rank } = numerical;
    const scaledNorms =
      rank > 0
        ? solveAndRefine(system, numerical, { rows, b: right, cols, y }, maxSteps)
        : rightExponents.map((_, col) => ws.nrm2(m, right + col * m, 1));

    for (let col = 0; col < cols; col++) {
      const exponent = rightExponents[col];
      norms[col] = exponent === -Infinity ? 0 : timesPowerOfTwo(scaledNorms[col], exponent);
      for (let j = 0; j < n; j++) {
        const isZero = rank === 0 || exponent === -Infinity || exponents[j] === -Infinity;
        x[j * cols + col] = isZero ? 0 : timesPowerOfTwo(ws.data[y + j + col * n], exponent - exponents[j]);
      }
    }
    return rank;
  });
}
