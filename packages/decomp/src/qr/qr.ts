import { type AnyMatrix, Matrix, type OutOptions, Permutation } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { Printable, readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { factorQr, factorQrScratch } from "../householder/factor.js";
import { type OrthogonalFactor, ReflectorProduct } from "../householder/orthogonal-factor.js";
import { storeReflectors } from "../householder/stored.js";
import { zeroMatrix } from "../pad/pad.js";
import { isMatrix, matrixOperand, toleranceOption } from "../shared/checks.js";
import { leadingDimension, loadScaled, storeMatrix } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { type AnyRightHandSide, outOption, type RightHandSide, type Solution } from "../shared/right-hand-side.js";
import { threshold } from "../shared/thresholds.js";
import { factorPivotedQr, pivotedQrScratch } from "./factor-pivoted.js";
import { trySmallQr } from "./small.js";
import { type StoredQr, solveWithQr } from "./solve.js";

/**
 * A = Q R for an m×n A, with Q orthogonal and R upper triangular. Below, k is the smaller of m and n.
 * @category Orthogonal factorizations
 */
export interface Qr<M extends number = number, N extends number = number> {
  /** The m×m Q, which can be applied without being formed. */
  readonly q: OrthogonalFactor<M>;
  /** The k×n R that goes with `thinQ()`. Its diagonal may have either sign. */
  readonly r: Matrix<number, N>;
  /** Forms the first k columns of Q. */
  thinQ(): Matrix<M, number>;
  /** Forms all of Q. */
  fullQ(): Matrix<M, M>;
  /** The m×n R that goes with `fullQ()`: a copy of `r` above rows of zeros. */
  fullR(): Matrix<M, N>;
  /**
   * The x that minimizes ‖A x − b‖, and for a wide A the shortest such x. Throws `SingularMatrixError` where the rank
   * is below k to working precision; `lstsq` takes any rank.
   */
  solve<B extends AnyRightHandSide<M>>(b: B, options?: OutOptions<NoInfer<Solution<B, N>>>): Solution<B, N>;
  /** The form that `list.map(factors.solve, factors)` takes. */
  solve<B extends AnyRightHandSide<M>>(b: B): Solution<B, N>;
}

/**
 * A Pᵀ = Q R, where the permutation makes the diagonal of R fall in magnitude.
 * @category Orthogonal factorizations
 */
export interface PivotedQr<M extends number = number, N extends number = number> extends Qr<M, N> {
  /** The order of the columns: `p.permuteColumns(a)` is Q R. */
  readonly p: Permutation<N>;
  /**
   * The number of diagonal elements of R above `tolerance` times the first, by default max(m, n) ε. It is an estimate,
   * which rare matrices defeat; the function `rank` counts singular values.
   */
  rank(options?: { readonly tolerance?: number }): number;
}

export const QR_MODE_HINT = "; there is no mode to choose, as the result has both thinQ() and fullQ()";

/** A matrix that has been factored in a workspace, after a division by `scale`. */
interface Factored {
  readonly ws: Workspace;
  readonly m: number;
  readonly n: number;
  readonly a: number;
  readonly lda: number;
  readonly tau: number;
  readonly scale: number;
}

function storeQr({ ws, m, n, a, lda, tau, scale }: Factored): StoredQr {
  const reflectors = storeReflectors(ws, { offset: a, stride: lda, tau, count: Math.min(m, n), firstRow: 0 }, m);
  const extraColumns = n > m ? storeMatrix(ws, m, n - m, a + m * lda, lda) : undefined;
  return { reflectors, extraColumns, scale };
}

/** The upper part of what the factorization left. */
function unpackR({ reflectors, extraColumns, scale }: StoredQr): Matrix {
  const { data, length, count, dtype } = reflectors;
  const cols = count + (extraColumns?.cols ?? 0);
  const r = zeroMatrix(count, cols, dtype);
  const target = r.data;
  // Strips of columns keep their cache lines alive from one row to the next.
  for (let first = 0; first < count; first += 32) {
    const end = Math.min(first + 32, count);
    for (let i = 0; i < end; i++)
      for (let j = Math.max(i, first); j < end; j++) target[i * cols + j] = data[i + j * length];
  }
  if (extraColumns) r.block(0, count, count, cols - count).copyFrom(extraColumns);
  return scale === 1 ? r : r.scaleInPlace(scale);
}

class HouseholderQr<M extends number, N extends number> extends Printable implements Qr<M, N> {
  readonly q: OrthogonalFactor<M>;
  readonly r: Matrix<number, N>;
  readonly #stored: StoredQr;

  constructor(stored: StoredQr) {
    super();
    this.#stored = stored;
    this.q = new ReflectorProduct<M>(stored.reflectors.length, stored.reflectors);
    this.r = unpackR(stored) as Matrix<number, N>;
  }

  thinQ(): Matrix<M, number> {
    return this.q.leadingColumns(this.r.rows);
  }

  fullQ(): Matrix<M, M> {
    return this.q.toMatrix();
  }

  fullR(): Matrix<M, N> {
    const full = Matrix.zeros(this.q.size as M, this.r.cols as N, { dtype: this.r.dtype });
    full.data.set(this.r.data);
    return full;
  }

  solve<X>(b: AnyRightHandSide, options?: OutOptions<X>): X {
    return this.solveAs("Qr.solve", b, options) as X;
  }

  protected solveAs(operation: string, b: AnyRightHandSide, options?: OutOptions<unknown>): RightHandSide {
    return solveWithQr(operation, this.#stored, b, outOption(operation, options));
  }

  override toString(): string {
    return `Qr of a ${this.q.size}×${this.r.cols} matrix\nq: ${this.q}\nr: ${this.r}`;
  }
}

class PivotedHouseholderQr<M extends number, N extends number> extends HouseholderQr<M, N> implements PivotedQr<M, N> {
  /** The magnitudes on the diagonal of R, up to a common scale. */
  readonly #pivots: number[] = [];

  constructor(
    factored: Factored,
    readonly p: Permutation<N>,
  ) {
    super(storeQr(factored));
    const { ws, a, lda } = factored;
    for (let j = 0; j < this.r.rows; j++) this.#pivots.push(Math.abs(ws.data[a + j * (lda + 1)]));
  }

  rank(options?: { readonly tolerance?: number }): number {
    readOptions("PivotedQr.rank", options, ["tolerance"]);
    const pivots = this.#pivots;
    const fallback = Math.max(this.q.size, this.r.cols) * PRECISION[this.r.dtype].epsilon;
    const cutoff = toleranceOption("PivotedQr.rank", options?.tolerance, fallback) * pivots[0];
    let rank = 0;
    while (rank < pivots.length && pivots[rank] > cutoff) rank++;
    return rank;
  }

  override solve<X>(b: AnyRightHandSide, options?: OutOptions<X>): X {
    const x = this.solveAs("PivotedQr.solve", b, options);
    const back: Permutation = this.p.inverse();
    return (isMatrix(x) ? back.permuteRows(x, { out: x }) : back.permuteVector(x, { out: x })) as X;
  }

  override toString(): string {
    return `Pivoted${super.toString()}\np: ${this.p}`;
  }
}

function withLoaded<Result>(
  operation: string,
  source: Matrix,
  scratch: number,
  body: (loaded: Factored) => Result,
): Result {
  const { rows: m, cols: n } = source;
  const lda = leadingDimension(m);
  return withWorkspace(source.dtype, (lda + 1) * n + 16 + scratch, (ws) => {
    const a = ws.allocate((lda + 1) * n);
    return body({ ws, m, n, a, lda, tau: a + lda * n, scale: loadScaled(operation, ws, source, a, lda) });
  });
}

/**
 * The Householder QR factorization of a matrix of any shape and rank.
 *
 * @example
 * ```ts
 * import { qr } from "@orthant/decomp";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 0], [1, 1], [1, 2]]);
 * const factors = qr(a);
 * console.log(factors.thinQ().matmul(factors.r).approxEquals(a)); // true
 * console.log(factors.solve(Vector.from([1, 3, 5]))); // the line 1 + 2 t
 * ```
 * @category Orthogonal factorizations
 */
export function qr<M extends number, N extends number>(a: AnyMatrix<M, N>): Qr<M, N>;
export function qr(input: AnyMatrix, extra?: unknown): Qr {
  refuseOptions("qr", extra, QR_MODE_HINT);
  const a = matrixOperand("qr", input);
  const small = a.rows >= a.cols && a.rows * a.cols <= threshold(170, 1) ? trySmallQr(a) : undefined;
  if (small) return new HouseholderQr(small);
  return withLoaded("qr", a, factorQrScratch(a.rows, a.cols), (loaded) => {
    factorQr(loaded.ws, loaded.m, loaded.n, loaded.a, loaded.lda, loaded.tau);
    return new HouseholderQr(storeQr(loaded));
  });
}

/**
 * QR with column pivoting: each step takes the column that is farthest from the span of those before it.
 *
 * @example
 * ```ts
 * import { pivotedQr } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const a = Matrix.fromRows([[1, 2, 3], [4, 5, 6], [7, 8, 9]]);
 * const factors = pivotedQr(a);
 * console.log(factors.rank()); // 2
 * console.log(factors.thinQ().matmul(factors.r).approxEquals(factors.p.permuteColumns(a))); // true
 * ```
 * @category Orthogonal factorizations
 */
export function pivotedQr<M extends number, N extends number>(a: AnyMatrix<M, N>): PivotedQr<M, N>;
export function pivotedQr(input: AnyMatrix, extra?: unknown): PivotedQr {
  refuseOptions("pivotedQr", extra);
  const a = matrixOperand("pivotedQr", input);
  return withLoaded("pivotedQr", a, pivotedQrScratch(a.cols), (loaded) => {
    const order = factorPivotedQr(loaded.ws, loaded.m, loaded.n, loaded.a, loaded.lda, loaded.tau);
    return new PivotedHouseholderQr(loaded, Permutation.from(order));
  });
}
