import { type FloatArray, Matrix, NotPositiveDefiniteError, type StridedMatrix } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { requireSquare } from "../shared/checks.js";
import { leadingDimension, scaleBlock } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { LongProduct } from "../systems/determinant.js";
import { loadForElimination, type Solver, systemCapacity, unless } from "../systems/elimination.js";
import { Factorization, type SquareFactorization } from "../systems/factorization.js";
import { estimateOneNorm } from "../systems/norm-estimate.js";
import { factorStorage, loadPacked, type Packed } from "../systems/packed.js";
import { factorCholesky } from "./factor.js";
import { trySmallCholesky } from "./small.js";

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

/** X ← (Uᵀ U)⁻¹ X. The row-major L enters the workspace, without a transposition, as the column-major U = Lᵀ. */
function solveWithUpper(workspace: Workspace, n: number, u: number, count: number, x: number, ldx: number): void {
  workspace.trsm("left", "upper", true, false, n, count, u, leadingDimension(n), x, ldx);
  workspace.trsm("left", "upper", false, false, n, count, u, leadingDimension(n), x, ldx);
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

  conditionEstimate(): number {
    const n = this.order;
    if (n === 0) return 1;
    return withWorkspace(this.dtype, systemCapacity(n, n), (workspace) => {
      const u = this.loadUpper(workspace);
      const image = workspace.allocate(n);
      const norm = estimateOneNorm(workspace, n, (x) => {
        workspace.gemv(false, n, n, 1, u, leadingDimension(n), x, 1, 0, image, 1);
        workspace.gemv(true, n, n, 1, u, leadingDimension(n), image, 1, 0, x, 1);
      });
      return norm * estimateOneNorm(workspace, n, (x) => solveWithUpper(workspace, n, u, 1, x, n));
    });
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

  private loadUpper(workspace: Workspace): number {
    const u = loadPacked(workspace, { ...this.packed, rowStride: 1, colStride: this.order });
    scaleBlock(workspace, this.order, this.order, 1 / Math.sqrt(this.scale), u, leadingDimension(this.order));
    return u;
  }
}

/** Rows of the row-major L, transposed, as far as the diagonal: the zeros to their right are in place already. */
function bandOf(data: FloatArray, n: number, top: number, height: number): StridedMatrix {
  const end = Math.min(top + height, n);
  return { data, offset: top * n, rows: end, cols: end - top, rowStride: 1, colStride: n };
}

/** Writes L into zeroed row-major storage, and gives the scale by which A was divided on the way. */
function factorInWorkspace(a: StridedMatrix, { data, rows: n, dtype }: Packed): number {
  const height = Math.min(n, threshold(n <= 128 ? 128 : 32, 5));
  return withWorkspace(dtype, systemCapacity(n, n + height), (workspace) => {
    const ld = leadingDimension(n);
    const l = workspace.allocate(ld * n);
    const scale = loadForElimination("cholesky", workspace, a, l, ld);
    for (let top = 0; top < n; top += height) workspace.willStore(bandOf(data, n, top, height));
    const failure = factorCholesky(workspace, n, l, ld);
    if (failure >= 0) {
      const problem = `its leading ${failure + 1}×${failure + 1} block is not; ldlt accepts any symmetric matrix`;
      throw new NotPositiveDefiniteError("cholesky", `expected a positive definite matrix, but ${problem}`);
    }
    scaleBlock(workspace, n, n, Math.sqrt(scale), l, ld);
    const band = workspace.allocate(n * height);
    for (let top = 0; top < n; top += height) {
      const target = bandOf(data, n, top, height);
      const { rows: end, cols: count } = target;
      workspace.copyMatrix(true, end, count, l + top, ld, band, end);
      // A product of depth zero clears what lay above the diagonal.
      workspace.gemmLower(false, false, count - 1, 0, 0, l, ld, l, ld, 0, band + top + 1, end);
      workspace.store(band, end, target);
    }
    return scale;
  });
}

/**
 * Factors a symmetric positive definite matrix, in half the work of {@link lu}. Only the lower triangle is used.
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
export function cholesky<N extends number>(a: Matrix<N, NoInfer<N>>): Cholesky<N> {
  requireSquare("cholesky", a);
  const { rows: n, dtype } = a;
  const data = factorStorage(dtype, n * n);
  const packed = { data, offset: 0, rows: n, cols: n, rowStride: n, colStride: 1, dtype };
  const isDone = n <= threshold(8, 1) && trySmallCholesky(a, data);
  return new LowerFactor<N>(packed, isDone ? 1 : factorInWorkspace(a, packed));
}

/**
 * As {@link cholesky}, with `undefined` for a matrix that is not positive definite.
 * @category Linear systems
 */
export function tryCholesky<N extends number>(a: Matrix<N, NoInfer<N>>): Cholesky<N> | undefined {
  return unless("NOT_POSITIVE_DEFINITE", () => cholesky(a));
}
