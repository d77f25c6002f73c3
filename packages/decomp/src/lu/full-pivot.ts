// P A Q = L U, taking the greatest remaining element as each pivot (Golub and Van Loan, "Matrix Computations",
// section 3.4). The search needs the whole remainder up to date, so this cannot be blocked.
import { type AnyMatrix, Permutation } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { matrixOperand, toleranceOption } from "../shared/checks.js";
import { leadingDimension } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import type { LongProduct } from "../systems/determinant.js";
import { divideByPivot, loadForElimination, type Solver, systemCapacity } from "../systems/elimination.js";
import { storePacked, unswapRows } from "../systems/packed.js";
import type { LuSummary } from "./factor.js";
import type { Lu } from "./lu.js";
import { PackedLu } from "./packed-lu.js";

/**
 * P A Q = L U: `q.permuteColumns(p.permuteRows(a))` equals `l.matmul(u)`.
 * @category Linear systems
 */
export interface FullPivotLu<R extends number = number, C extends number = R>
  extends Omit<Lu<R, C>, "p" | "conditionEstimate"> {
  /** The order of the rows. */
  readonly p: Permutation<R>;
  /** The order of the columns. */
  readonly q: Permutation<C>;
  /** How many leading pivots exceed `tolerance` times the first. The default, max(m, n) ε, also decides `solve`. */
  rank(options?: { readonly tolerance?: number }): number;
}

interface FullSummary extends LuSummary {
  readonly columnSwaps: readonly number[];
}

class PackedFullPivotLu<R extends number, C extends number>
  extends PackedLu<R, C, FullSummary>
  implements FullPivotLu<R, C>
{
  private columnOrder?: Permutation<C>;

  get q(): Permutation<C> {
    this.columnOrder ??= Permutation.fromSwaps(this.packed.cols as C, this.summary.columnSwaps);
    return this.columnOrder;
  }

  rank(options?: { readonly tolerance?: number }): number {
    const operation = "FullPivotLu.rank";
    const { data, rows, cols, dtype } = this.packed;
    const given = readOptions(operation, options, ["tolerance"]).tolerance;
    const least =
      toleranceOption(operation, given, Math.max(rows, cols) * PRECISION[dtype].epsilon) * Math.abs(data[0]);
    let rank = 0;
    while (rank < rows && rank < cols && Math.abs(data[rank * (rows + 1)]) > least) rank++;
    return rank;
  }

  override enter(operation: string, workspace: Workspace): Solver {
    const { scale, solveInPlace } = super.enter(operation, workspace);
    return {
      scale,
      solveInPlace: (count, x, ldx) => {
        solveInPlace(count, x, ldx);
        unswapRows(workspace, count, x, ldx, this.summary.columnSwaps);
      },
    };
  }

  protected override determinant(): LongProduct {
    return super.determinant().timesSwaps(this.summary.columnSwaps);
  }
}

/**
 * LU with full pivoting. It is slower than {@link lu}, but reveals the rank and stays accurate on the rare matrices
 * whose elements grow under partial pivoting.
 *
 * @example
 * ```ts
 * import { fullPivotLu } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(fullPivotLu(Matrix.fromRows([[1, 2, 3], [4, 5, 6], [7, 8, 9]])).rank()); // 2
 * ```
 * @category Linear systems
 */
export function fullPivotLu<R extends number, C extends number>(a: AnyMatrix<R, C>): FullPivotLu<R, C>;
export function fullPivotLu(input: AnyMatrix, extra?: unknown): FullPivotLu {
  const operation = "fullPivotLu";
  refuseOptions(operation, extra);
  const a = matrixOperand(operation, input);
  const { rows: m, cols: n, dtype } = a;
  const tolerance = Math.max(m, n) * PRECISION[dtype].epsilon;
  return withWorkspace(dtype, systemCapacity(m, n), (workspace) => {
    const { data } = workspace;
    const ld = leadingDimension(m);
    const block = workspace.allocate(ld * n);
    const scale = loadForElimination(operation, workspace, a, block, ld);
    const swaps: number[] = [];
    const columnSwaps: number[] = [];
    let vanishingPivot = -1;
    for (let k = 0; k < m && k < n; k++) {
      let column = k;
      let greatest = 0;
      for (let j = k; j < n; j++) {
        const magnitude = workspace.maxAbs(m - k, block + k + j * ld);
        if (magnitude > greatest) [column, greatest] = [j, magnitude];
      }
      const row = k + workspace.iamax(m - k, block + k + column * ld, 1);
      if (row !== k) workspace.swap(n, block + k, ld, block + row, ld);
      if (column !== k) workspace.swap(m, block + k * ld, 1, block + column * ld, 1);
      swaps.push(row);
      columnSwaps.push(column);
      if (vanishingPivot < 0 && greatest <= tolerance * Math.abs(data[block])) vanishingPivot = k;
      const pivot = block + k + k * ld;
      divideByPivot(workspace, m - k - 1, pivot + 1, data[pivot]);
      workspace.ger(m - k - 1, n - k - 1, -1, pivot + 1, pivot + ld, ld, pivot + ld + 1, ld);
    }
    const packed = storePacked(workspace, m, n, block, ld);
    return new PackedFullPivotLu("FullPivotLu", packed, { swaps, columnSwaps, scale, vanishingPivot });
  });
}
