// What LU, Cholesky, LDLᵀ and the triangular solve have in common: the way from a right-hand side to its solution.

import { type DType, Matrix, type OutOptions, SingularMatrixError, type StridedMatrix } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import type { BlockWorkspace } from "../shared/kernels.js";
import { leadingDimension, loadFinite, type Part, safeScale, scaleBlock, setIdentity } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { type AnyRightHandSide, columnsOf, outOption, rightHandProblem } from "../shared/right-hand-side.js";

/** A factored matrix in a workspace. The matrix is `scale` times what the factors multiply to. */
export interface Solver {
  readonly scale: number;
  /** X ← factors⁻¹ X. */
  solveInPlace(count: number, x: number, ldx: number): void;
  /** X ← factors⁻ᵀ for X = I, where the zeros save work and the result lies as a row-major inverse does. */
  invertTransposed?(x: number, ldx: number): void;
}

/** A square matrix, or its factors, that can be brought into a workspace. */
export interface System {
  readonly order: number;
  readonly dtype: DType;
  /** Allocates at most {@link systemCapacity} elements. Throws `SingularMatrixError` where there is no solution. */
  enter(operation: string, workspace: Workspace): Solver;
}

/** Room for a matrix and a few vectors. */
export function systemCapacity(rows: number, cols: number): number {
  return leadingDimension(rows) * (cols + 4) + 96;
}

/**
 * Loads a matrix as `loadScaled` does, but scales a huge one only enough to leave elimination room to grow. Elimination
 * squares nothing, and a larger step would flush the matrix's small elements to zero.
 */
export function loadForElimination(
  operation: string,
  workspace: BlockWorkspace,
  source: StridedMatrix,
  a: number,
  lda: number,
  part?: Part,
): number {
  const greatest = loadFinite(operation, workspace, source, a, lda, part);
  const headroom = 65536;
  let scale = greatest < 1 ? safeScale(workspace, greatest) : 1;
  if (greatest * headroom > PRECISION[workspace.dtype].huge) scale = headroom;
  scaleBlock(workspace, source.rows, source.cols, 1 / scale, a, lda);
  return scale;
}

/** x ← x / pivot, for a contiguous x. Beside a zero pivot, x is zero already. */
export function divideByPivot({ data }: Workspace, n: number, x: number, pivot: number): void {
  if (pivot !== 0) for (let i = 0; i < n; i++) data[x + i] /= pivot;
}

export function singularError(operation: string, pivot: number): SingularMatrixError {
  const problem = `expected an invertible matrix, but pivot ${pivot} is zero to working precision`;
  return new SingularMatrixError(operation, `${problem}; lstsq and pinv accept singular matrices`);
}

/** X ← (numerator / denominator) X, for two powers of two whose ratio may be out of range. Refuses an overflow. */
export function finishSolution(
  operation: string,
  workspace: BlockWorkspace,
  rows: number,
  cols: number,
  x: number,
  ldx: number,
  numerator: number,
  denominator: number,
): void {
  const { tiny, huge } = PRECISION[workspace.dtype];
  const ratio = numerator / denominator;
  if (ratio >= tiny && ratio <= huge) {
    scaleBlock(workspace, rows, cols, ratio, x, ldx);
  } else {
    scaleBlock(workspace, rows, cols, numerator, x, ldx);
    scaleBlock(workspace, rows, cols, 1 / denominator, x, ldx);
  }
  if (ldx === rows && workspace.maxAbs(rows * cols, x) < Infinity) return;
  for (let j = 0; j < cols; j++) {
    if (workspace.maxAbs(rows, x + j * ldx) < Infinity) continue;
    throw new SingularMatrixError(
      operation,
      `expected a result within the range of ${workspace.dtype}, but it overflows`,
    );
  }
}

export function solveSystem<X>(operation: string, system: System, b: AnyRightHandSide, options?: OutOptions<X>): X {
  const n = system.order;
  const { columns, dtype, answer } = rightHandProblem(operation, b, n, n, system.dtype, outOption(operation, options));
  const ldx = leadingDimension(n);
  return withWorkspace(dtype, systemCapacity(n, n + columns.cols), (workspace) => {
    const x = workspace.allocate(ldx * columns.cols);
    const scale = loadForElimination(`${operation} (right-hand side)`, workspace, columns, x, ldx);
    const solver = system.enter(operation, workspace);
    solver.solveInPlace(columns.cols, x, ldx);
    finishSolution(operation, workspace, n, columns.cols, x, ldx, scale, solver.scale);
    workspace.store(x, ldx, columnsOf(answer));
    return answer as X;
  });
}

export function invertSystem<N extends number>(operation: string, system: System): Matrix<N, N> {
  const n = system.order;
  const ldx = leadingDimension(n);
  return withWorkspace(system.dtype, systemCapacity(n, 2 * n), (workspace) => {
    const solver = system.enter(operation, workspace);
    const x = workspace.allocate(ldx * n);
    setIdentity(workspace, n, n, x, ldx);
    if (solver.invertTransposed) solver.invertTransposed(x, ldx);
    else solver.solveInPlace(n, x, ldx);
    finishSolution(operation, workspace, n, n, x, ldx, 1, solver.scale);
    const result = Matrix.zeros(n as N, n as N, { dtype: system.dtype });
    workspace.store(x, ldx, solver.invertTransposed ? result.transpose() : result);
    return result;
  });
}

/** Turns the error of the given code into `undefined`. */
export function unless<Result>(code: string, body: () => Result): Result | undefined {
  try {
    return body();
  } catch (error) {
    if ((error as { code?: unknown }).code === code) return undefined;
    throw error;
  }
}
