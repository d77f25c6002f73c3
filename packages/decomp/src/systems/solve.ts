// One-off answers about a square matrix. Each factors and answers in one workspace, with no copy of the factors.
import type { AnyMatrix, Matrix, OutOptions } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { refuseOptions } from "@orthant/linalg-core/support";
import { loadAndFactor } from "../lu/factor.js";
import { luDeterminant, luSolver } from "../lu/solve.js";
import { squareOperand } from "../shared/checks.js";
import type { AnyRightHandSide, Solution } from "../shared/right-hand-side.js";
import type { LogDeterminant, LongProduct } from "./determinant.js";
import { invertSystem, type System, solveSystem, systemCapacity, unless } from "./elimination.js";

/** A fixed-size matrix takes the element type of `b`. */
export function systemOf(operation: string, input: AnyMatrix, b?: unknown): System {
  const a = squareOperand(operation, input, (b as Matrix | undefined)?.dtype === "float32" ? "float32" : "float64");
  return {
    order: a.rows,
    dtype: a.dtype,
    enter: (_, workspace) => luSolver(operation, workspace, loadAndFactor(operation, workspace, a)),
  };
}

function determinantOf(operation: string, input: AnyMatrix, extra: unknown): LongProduct {
  refuseOptions(operation, extra);
  const matrix = squareOperand(operation, input);
  return withWorkspace(matrix.dtype, systemCapacity(matrix.rows, matrix.rows), (workspace) => {
    const factors = loadAndFactor(operation, workspace, matrix);
    return luDeterminant(workspace.data, factors.a, factors.lda, factors);
  });
}

/**
 * Solves A x = b for a square A, by LU with partial pivoting. A `Matrix` b holds one right-hand side in each column.
 * `out` may be b itself. Throws `SingularMatrixError` where A is singular to working precision; `lstsq` takes any shape and rank.
 *
 * @example
 * ```ts
 * import { solve } from "@orthant/decomp";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[2, 1], [1, 3]]);
 * console.log(solve(a, Vector.from([4, 7])).toArray()); // [1, 2]
 * ```
 * @category Linear systems
 */
export function solve<N extends number, B extends AnyRightHandSide<N>>(
  a: AnyMatrix<N, NoInfer<N>>,
  b: B,
  options?: OutOptions<NoInfer<Solution<B, N>>>,
): Solution<B, N>;
/** The form that `list.reduce(solve)` takes. */
export function solve<N extends number, B extends AnyRightHandSide<N>>(
  a: AnyMatrix<N, NoInfer<N>>,
  b: B,
): Solution<B, N>;
export function solve(a: AnyMatrix, b: AnyRightHandSide, options?: OutOptions<unknown>): unknown {
  return solveSystem("solve", systemOf("solve", a, b), b, options);
}

/**
 * As {@link solve}, with `undefined` for a singular matrix.
 * @category Linear systems
 */
export function trySolve<N extends number, B extends AnyRightHandSide<N>>(
  a: AnyMatrix<N, NoInfer<N>>,
  b: B,
  options?: OutOptions<NoInfer<Solution<B, N>>>,
): Solution<B, N> | undefined {
  return unless("SINGULAR_MATRIX", () => solveSystem("trySolve", systemOf("trySolve", a, b), b, options));
}

/**
 * The inverse. Throws `SingularMatrixError` where there is none. To apply it to something, {@link solve} is faster and
 * more accurate.
 * @category Linear systems
 */
export function inverse<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Matrix<N, N> {
  refuseOptions("inverse", arguments[1]);
  return invertSystem("inverse", systemOf("inverse", a));
}

/**
 * As {@link inverse}, with `undefined` for a singular matrix.
 * @category Linear systems
 */
export function tryInverse<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Matrix<N, N> | undefined {
  refuseOptions("tryInverse", arguments[1]);
  return unless("SINGULAR_MATRIX", () => invertSystem("tryInverse", systemOf("tryInverse", a)));
}

/**
 * The determinant; 1 for a 0×0 matrix. That of a large matrix is often out of range: see {@link logDet}.
 * @category Linear systems
 */
export function det<N extends number>(a: AnyMatrix<N, NoInfer<N>>): number {
  return determinantOf("det", a, arguments[1]).value();
}

/**
 * The determinant's sign, and the logarithm of its magnitude.
 *
 * @example
 * ```ts
 * import { logDet } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const { sign, logAbs } = logDet(Matrix.identity(400).scale(10));
 * console.log(sign, Math.round(logAbs / Math.LN10)); // 1 400
 * ```
 * @category Linear systems
 */
export function logDet<N extends number>(a: AnyMatrix<N, NoInfer<N>>): LogDeterminant {
  return determinantOf("logDet", a, arguments[1]).logarithm();
}
