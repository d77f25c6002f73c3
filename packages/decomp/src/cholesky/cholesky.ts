import { type AnyMatrix, LimitError, Matrix, type StridedMatrix } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { callbackOptions, isUpperOption, squareOperand } from "../shared/checks.js";
import { leadingDimension, scaleBlock } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { threshold } from "../shared/thresholds.js";
import { LongProduct } from "../systems/determinant.js";
import { loadForElimination, type Solver, systemCapacity, unless } from "../systems/elimination.js";
import { Factorization, type SquareFactorization } from "../systems/factorization.js";
import { factorStorage, loadPacked, type Packed } from "../systems/packed.js";
import { estimateCholeskyCondition, factorOrRefuse, solveWithUpper } from "./factor.js";
import { trySmallCholesky } from "./small.js";
import { bandHeight, bandOf, storeLower } from "./store.js";

/**
 * A = L Lᵀ.
 * @category Linear systems
 */
export interface Cholesky<N extends number = number> extends SquareFactorization<N> {
  /** Lower triangular with a positive diagonal. It may be a view of what the methods use: clone it before editing. */
  readonly l: Matrix<N, N>;
  /** An O(n²) estimate of ‖A‖₁ ‖A⁻¹‖₁ from below, seldom off by more than a factor of 3. */
  conditionEstimate(): number;
}

/**
 * Options of {@link cholesky}.
 * @category Linear systems
 */
export interface CholeskyOptions {
  /** The triangle of A that is read, `"lower"` by default. The factor is the lower one either way. */
  readonly triangle?: "lower" | "upper";
}

export function readsUpper(operation: string, options: CholeskyOptions | undefined): boolean {
  return options !== undefined && isUpperOption(operation, callbackOptions(operation, options, ["triangle"]).triangle);
}

class LowerFactor<N extends number> extends Factorization<N, N> implements Cholesky<N> {
  /** Row-major. */
  private readonly packed: Packed;
  private readonly scale: number;
  private lower?: Matrix<N, N>;

  constructor(packed: Packed, scale: number) {
    super("Cholesky", packed);
    this.packed = packed;
    this.scale = scale;
  }

  get l(): Matrix<N, N> {
    const { data } = this.packed;
    const ownsBuffer = data.byteLength === data.buffer.byteLength;
    this.lower ??= Matrix.fromArray(ownsBuffer ? data : data.slice(), this.order as N, this.order as N);
    return this.lower;
  }

  conditionEstimate(extra?: unknown): number {
    this.squareOperation("conditionEstimate", extra);
    const n = this.order;
    return withWorkspace(this.dtype, systemCapacity(n, n), (ws) =>
      estimateCholeskyCondition(ws, n, this.loadUpper(ws)),
    );
  }

  enter(_operation: string, workspace: Workspace): Solver {
    const u = this.loadUpper(workspace);
    return {
      scale: this.scale,
      solveInPlace: (count, x, ldx) => solveWithUpper(workspace, this.order, u, count, x, ldx),
    };
  }

  protected determinant(): LongProduct {
    const product = new LongProduct();
    const { data } = this.packed;
    for (let i = 0; i < data.length; i += this.order + 1) product.times(data[i]).times(data[i]);
    return product;
  }

  /** The row-major L enters the workspace, without a transposition, as the column-major U = Lᵀ. */
  private loadUpper(workspace: Workspace): number {
    const u = loadPacked(workspace, { ...this.packed, rowStride: 1, colStride: this.order });
    scaleBlock(workspace, this.order, this.order, 1 / Math.sqrt(this.scale), u, leadingDimension(this.order));
    return u;
  }
}

/** The factorization whose L is a new, contiguous matrix. Throws `LimitError` where that has overflowed. */
export function choleskyOfFactor(l: Matrix): Cholesky {
  const greatest = l.norm(Infinity);
  const { safeLow, tiny } = PRECISION[l.dtype];
  if (!(greatest < Infinity))
    throw new LimitError("cholesky", `expected a factor within the range of ${l.dtype}, but it overflows`);
  const isTiny = greatest > 0 && greatest * greatest < safeLow;
  return new LowerFactor(l, isTiny ? Math.max(4 ** Math.round(Math.log2(greatest)), tiny) : 1);
}

/** Writes L into zeroed row-major storage, and gives the scale by which A was divided on the way. */
function factorInWorkspace(a: StridedMatrix, { data, rows: n, dtype }: Packed): number {
  const height = bandHeight(n);
  return withWorkspace(dtype, systemCapacity(n, n + height), (workspace) => {
    const ld = leadingDimension(n);
    const l = workspace.allocate(ld * n);
    const scale = loadForElimination("cholesky", workspace, a, l, ld);
    for (let top = 0; top < n; top += height) workspace.willStore(bandOf(data, n, top));
    factorOrRefuse("cholesky", "matrix", workspace, n, l, ld);
    scaleBlock(workspace, n, n, Math.sqrt(scale), l, ld);
    storeLower(workspace, n, l, ld, data);
    return scale;
  });
}

/**
 * Factors a symmetric positive definite matrix, in half the work of {@link lu}. Only one triangle is used.
 * Throws `NotPositiveDefiniteError` where no factor exists; {@link ldlt} takes any symmetric matrix.
 *
 * @example
 * ```ts
 * import { cholesky } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * console.log(cholesky(Matrix.fromRows([[4, 2], [2, 10]])).l.toRows()); // [[2, 0], [1, 3]]
 * ```
 * @category Linear systems
 */
export function cholesky<N extends number>(a: AnyMatrix<N, NoInfer<N>>, options?: CholeskyOptions): Cholesky<N>;
/** The form that `list.map(cholesky)` takes. */
export function cholesky<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Cholesky<N>;
export function cholesky(input: AnyMatrix, options?: CholeskyOptions): Cholesky {
  const given = squareOperand("cholesky", input);
  const a = readsUpper("cholesky", options) ? given.transpose() : given;
  const { rows: n, dtype } = a;
  const data = factorStorage(dtype, n * n);
  const packed = { data, offset: 0, rows: n, cols: n, rowStride: n, colStride: 1, dtype };
  const isDone = n <= threshold(8, 1) && trySmallCholesky(a, data);
  return new LowerFactor(packed, isDone ? 1 : factorInWorkspace(a, packed));
}

/**
 * As {@link cholesky}, with `undefined` for a matrix that is not positive definite.
 * @category Linear systems
 */
export function tryCholesky<N extends number>(
  a: AnyMatrix<N, NoInfer<N>>,
  options?: CholeskyOptions,
): Cholesky<N> | undefined;
/** The form that `list.map(tryCholesky)` takes. */
export function tryCholesky<N extends number>(a: AnyMatrix<N, NoInfer<N>>): Cholesky<N> | undefined;
export function tryCholesky(a: AnyMatrix, options?: CholeskyOptions): Cholesky | undefined {
  return unless("NOT_POSITIVE_DEFINITE", () => cholesky(a, options));
}
