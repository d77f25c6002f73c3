import { type AnyMatrix, Matrix, Permutation } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { refuseOptions } from "@orthant/linalg-core/support";
import { squareOperand } from "../shared/checks.js";
import { leadingDimension } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { LongProduct } from "../systems/determinant.js";
import { loadForElimination, type Solver, singularError, systemCapacity } from "../systems/elimination.js";
import { Factorization, type SquareFactorization } from "../systems/factorization.js";
import { loadPacked, loadPivots, type Packed, storePacked, unitLowerOf, unswapRows } from "../systems/packed.js";
import { factorLdlt, type LdltSummary, panelWidth, solvePairs } from "./factor.js";

/**
 * How many eigenvalues of a symmetric matrix have each sign.
 * @category Linear systems
 */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  /** Pivots that are zero to working precision. */
  readonly zero: number;
}

/**
 * P A Pᵀ = L D Lᵀ. The factors are copies, made when first read.
 * @category Linear systems
 */
export interface Ldlt<N extends number = number> extends SquareFactorization<N> {
  /** Lower triangular with ones on its diagonal. */
  readonly l: Matrix<N, N>;
  /** Symmetric and block diagonal, with blocks of order 1 and 2. */
  readonly d: Matrix<N, N>;
  /** The order of the rows and columns: `p.permuteColumns(p.permuteRows(a))` equals L D Lᵀ. */
  readonly p: Permutation<N>;
  /** The signs of A's eigenvalues, which are those of D's. */
  inertia(): Inertia;
  /** Whether no pivot is zero to working precision. */
  isInvertible(): boolean;
}

class PackedLdlt<N extends number> extends Factorization<N, N> implements Ldlt<N> {
  private readonly packed: Packed;
  private readonly summary: LdltSummary;
  private readonly scale: number;
  private lower?: Matrix<N, N>;
  private blocks?: Matrix<N, N>;
  private rowOrder?: Permutation<N>;
  private signs?: number[];

  constructor(packed: Packed, summary: LdltSummary, scale: number) {
    super("Ldlt", packed);
    this.packed = packed;
    this.summary = summary;
    this.scale = scale;
  }

  get l(): Matrix<N, N> {
    this.lower ??= unitLowerOf(this.packed);
    return this.lower;
  }

  get d(): Matrix<N, N> {
    const { diagonal, coupling } = this.summary;
    const element = (i: number, j: number): number =>
      i === j ? diagonal[i] : Math.abs(i - j) === 1 ? coupling[Math.min(i, j)] : 0;
    this.blocks ??= Matrix.fromFunction(this.order as N, this.order as N, (i, j) => this.scale * element(i, j), {
      dtype: this.dtype,
    });
    return this.blocks;
  }

  get p(): Permutation<N> {
    this.rowOrder ??= Permutation.fromSwaps(this.order as N, this.summary.swaps);
    return this.rowOrder;
  }

  inertia(): Inertia {
    const count = (sign: number): number => this.pivotSigns().filter((each) => each === sign).length;
    return { positive: count(1), negative: count(-1), zero: count(0) };
  }

  isInvertible(): boolean {
    return !this.pivotSigns().includes(0);
  }

  enter(operation: string, workspace: Workspace): Solver {
    if (!this.isInvertible()) throw singularError(operation, this.pivotSigns().indexOf(0));
    const { order: n, summary } = this;
    const l = loadPacked(workspace, this.packed);
    const pivots = loadPivots(workspace, summary.swaps);
    const solveInPlace = (count: number, x: number, ldx: number): void => {
      workspace.swapRows(count, x, ldx, pivots, 0, n);
      workspace.trsm("left", "lower", false, true, n, count, l, leadingDimension(n), x, ldx);
      for (let k = 0; k < n; k += summary.coupling[k] === 0 ? 1 : 2) {
        if (summary.coupling[k] !== 0) solvePairs(workspace, summary, k, count, x + k, x + k + 1, ldx);
        else for (let j = 0; j < count; j++) workspace.data[x + k + j * ldx] /= summary.diagonal[k];
      }
      workspace.trsm("left", "lower", true, true, n, count, l, leadingDimension(n), x, ldx);
      unswapRows(workspace, count, x, ldx, summary.swaps);
    };
    return { scale: this.scale, solveInPlace };
  }

  protected determinant(): LongProduct {
    const { diagonal, coupling } = this.summary;
    const product = new LongProduct();
    for (let k = 0; k < this.order; k++) {
      const link = coupling[k];
      if (link !== 0) product.times(link).times((diagonal[k] / link) * (diagonal[k + 1] / link) - 1);
      else product.times(k > 0 && coupling[k - 1] !== 0 ? coupling[k - 1] : diagonal[k]);
      product.times(this.scale);
    }
    return product;
  }

  /** A 2×2 block has one eigenvalue of each sign. A 1×1 pivot vanishes, as in LU, below the error of what cancelled. */
  private pivotSigns(): number[] {
    const { diagonal, coupling } = this.summary;
    const { data, rows: n } = this.packed;
    this.signs ??= diagonal.map((pivot, k) => {
      if (coupling[k] !== 0) return 1;
      if (k > 0 && coupling[k - 1] !== 0) return -1;
      let cancelled = 0;
      for (let j = 0; j < k; j++) {
        const partner = coupling[j] === 0 ? 0 : Math.abs(2 * coupling[j] * data[k + (j + 1) * n]);
        cancelled += Math.abs(data[k + j * n]) * (Math.abs(diagonal[j] * data[k + j * n]) + partner);
      }
      return Math.abs(pivot) < PRECISION[this.dtype].epsilon * cancelled ? 0 : Math.sign(pivot);
    });
    return this.signs;
  }
}

/**
 * Factors any symmetric matrix, definite or not, with Bunch–Kaufman pivoting. Only the lower triangle is used.
 *
 * @example
 * ```ts
 * import { ldlt } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const saddle = ldlt(Matrix.fromRows([[0, 1], [1, 0]]));
 * console.log(saddle.inertia()); // { positive: 1, negative: 1, zero: 0 }
 * ```
 * @category Linear systems
 */
export function ldlt<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Ldlt<N>;
export function ldlt(input: AnyMatrix, extra?: unknown): Ldlt {
  refuseOptions("ldlt", extra);
  const a = squareOperand("ldlt", input);
  const n = a.rows;
  const panel = Math.min(panelWidth(), n) + 1;
  return withWorkspace(a.dtype, systemCapacity(n, n + panel), (workspace) => {
    const ld = leadingDimension(n);
    const block = workspace.allocate(ld * n);
    const scale = loadForElimination("ldlt", workspace, a, block, ld);
    const summary = factorLdlt(workspace, n, block, ld, workspace.allocate(ld * panel));
    return new PackedLdlt(storePacked(workspace, n, n, block, ld), summary, scale);
  });
}
