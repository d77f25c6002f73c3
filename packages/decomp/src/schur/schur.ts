import type { Matrix } from "@orthant/linalg-core";
import { type AnyMatrix, type DType, InvalidValueError } from "@orthant/linalg-core";
import { describeValue, readOptions } from "@orthant/linalg-core/support";
import { squareOperand } from "../shared/checks.js";
import { loadFinite, scaleBlock, storeMatrix } from "../shared/load.js";
import { standardizeBlock } from "./blocks.js";
import {
  factorSchur,
  normalize,
  type SchurLimits,
  type SchurOptions,
  schurLimits,
  withSchurProblem,
} from "./factor.js";
import { isolateEigenvalues, restoreRowOrder } from "./isolate.js";
import { bringFirst } from "./order.js";

/**
 * A = Q T Qᵀ.
 * @category Eigenvalues
 */
export interface Schur<N extends number = number> {
  /** Orthogonal. */
  readonly q: Matrix<N, N>;
  /**
   * Upper triangular with the real eigenvalues on its diagonal, but for a block [[a, b], [c, a]] with b c < 0 for each
   * complex pair a ± i √(−b c).
   */
  readonly t: Matrix<N, N>;
}

/**
 * Asks `schur` for some eigenvalues ahead of the others.
 * @category Eigenvalues
 */
export interface OrderedSchurOptions extends SchurOptions {
  /** Whether the eigenvalue `re` + i `im` goes first. Of a real matrix, a conjugate pair goes first if either member does. */
  readonly first: (re: number, im: number) => boolean;
}

/**
 * A Schur form with chosen eigenvalues first.
 * @category Eigenvalues
 */
export interface OrderedSchur<N extends number = number> extends Schur<N> {
  /** How many were chosen. So many leading columns of Q span their invariant subspace. */
  readonly count: number;
}

type First = OrderedSchurOptions["first"];

export function readSchurOptions(
  dtype: DType,
  options?: Partial<OrderedSchurOptions>,
): { limits: SchurLimits; first?: First } {
  const { first } = readOptions("schur", options, ["first", "tolerance", "maxIterations"]);
  if (first === undefined || typeof first === "function")
    return { limits: schurLimits("schur", dtype, options), first };
  throw new InvalidValueError("schur", `expected first to be a function of (re, im), got ${describeValue(first)}`);
}

/**
 * The real Schur form of a square matrix. Unlike a basis of eigenvectors it always exists, and Q is orthogonal. With
 * `first`, it throws `ConvergenceError` where two eigenvalues that must change places are too close to be told apart.
 *
 * @example
 * ```ts
 * import { schur } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[0, 1, -2], [3, 2, 2], [1, 1, 4]]);
 * const { q, t } = schur(a);
 * console.log(t.diagonal()); // -1, 3 and 4, in some order
 * console.log(q.matmul(t).matmul(q.transpose()).approxEquals(a)); // true
 * ```
 * @category Eigenvalues
 */
export function schur<N extends number>(a: AnyMatrix<N, NoInfer<N>>, options: OrderedSchurOptions): OrderedSchur<N>;
/** With the eigenvalues in no particular order. */
export function schur<N extends number>(a: AnyMatrix<N, NoInfer<N>>, options?: Partial<OrderedSchurOptions>): Schur<N>;
export function schur(input: AnyMatrix, options?: Partial<OrderedSchurOptions>): Schur {
  const a = squareOperand("schur", input);
  const { limits, first } = readSchurOptions(a.dtype, options);
  const form = schurOf("schur", a, limits, first);
  return first ? form : { q: form.q, t: form.t };
}

export function schurOf(operation: string, a: Matrix, limits?: SchurLimits, first?: First): OrderedSchur {
  return withSchurProblem(operation, a, limits ?? schurLimits(operation, a.dtype, undefined), true, 0, (problem) => {
    const { ws, n, h, z, ld } = problem;
    const scale = normalize(problem, loadFinite(operation, ws, a, h, ld));
    const isolation = isolateEigenvalues(ws, n, h, ld);
    factorSchur(problem, isolation);
    const count = first ? bringFirst(problem, scale, first) : 0;
    restoreRowOrder(ws, isolation, z, ld);
    scaleBlock(ws, n, n, scale, h, ld);
    // Where the upper element of a block has underflowed on the way back, its eigenvalues have become real.
    for (let j = 0; scale < 1 && j < n - 1; j++) standardizeBlock(problem, j);
    return { q: storeMatrix(ws, n, n, z, ld), t: storeMatrix(ws, n, n, h, ld), count };
  });
}
