import { type DType, type Matrix, type OutOptions, ShapeError } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { describeValue, Printable } from "@orthant/linalg-core/support";
import { leadingDimension, loadScaled, scaleBlock, setIdentity, storeMatrix } from "../shared/load.js";
import {
  type AnyRightHandSide,
  columnsOf,
  outOption,
  rightHandProblem,
  type Solution,
} from "../shared/right-hand-side.js";
import { threshold } from "../shared/thresholds.js";
import { applyReflectors, applyReflectorsScratch, formQ, formQScratch } from "./apply.js";
import type { Reflectors } from "./sequence.js";
import { formModestQ, formSmallQ } from "./small.js";
import { loadLeadingReflectors, loadReflectors, type StoredReflectors, storeReflectors } from "./stored.js";

/**
 * A square orthogonal matrix Q, held as the Householder reflectors whose product it is. With k reflectors it takes
 * `size` × k numbers, and applying it to a vector at most 4 × `size` × k operations.
 *
 * @example
 * ```ts
 * import { qr } from "@orthant/decomp";
 * import { Matrix, Vector } from "@orthant/linalg-core";
 *
 * const { q } = qr(Matrix.random(10_000, 3, { seed: 1 }));
 * const rotated = q.applyTranspose(Vector.ones(10_000)); // no 10,000 × 10,000 matrix is formed
 * console.log(rotated.norm()); // 100, up to rounding
 * ```
 * @category Orthogonal factorizations
 */
export interface OrthogonalFactor<N extends number = number> {
  /** The number of rows, and of columns. */
  readonly size: number;
  /** The element type of the matrix that was factored. */
  readonly dtype: DType;
  /** Q b, as a value of the same kind as `b`. */
  apply<B extends AnyRightHandSide<N>>(b: B, options?: OutOptions<NoInfer<Solution<B, N>>>): Solution<B, N>;
  /** The form that `list.map(q.apply, q)` takes. */
  apply<B extends AnyRightHandSide<N>>(b: B): Solution<B, N>;
  /** Qᵀ b, which undoes `apply`. */
  applyTranspose<B extends AnyRightHandSide<N>>(b: B, options?: OutOptions<NoInfer<Solution<B, N>>>): Solution<B, N>;
  /** The form that `list.map(q.applyTranspose, q)` takes. */
  applyTranspose<B extends AnyRightHandSide<N>>(b: B): Solution<B, N>;
  /** Forms Q. */
  toMatrix(): Matrix<N, N>;
  /** Forms the first `count` columns of Q. */
  leadingColumns<C extends number>(count: C): Matrix<N, C>;
}

/** Q = diag(I, H₀ H₁ …), where the identity makes up the difference between `size` and the reflectors' length. */
export class ReflectorProduct<N extends number = number> extends Printable implements OrthogonalFactor<N> {
  readonly dtype: DType;
  readonly #reflectors: StoredReflectors;

  constructor(
    readonly size: number,
    reflectors: StoredReflectors,
  ) {
    super();
    this.dtype = reflectors.dtype;
    this.#reflectors = reflectors;
  }

  apply<X>(b: AnyRightHandSide, options?: OutOptions<X>): X {
    return this.multiply("OrthogonalFactor.apply", false, b, options);
  }

  applyTranspose<X>(b: AnyRightHandSide, options?: OutOptions<X>): X {
    return this.multiply("OrthogonalFactor.applyTranspose", true, b, options);
  }

  toMatrix(): Matrix<N, N> {
    return this.leadingColumns(this.size as N);
  }

  leadingColumns<C extends number>(count: C): Matrix<N, C> {
    const { size } = this;
    const reflectors = this.#reflectors;
    if (!Number.isInteger(count) || count < 0 || count > size) {
      const problem = `expected a whole count from 0 to ${size}, got ${describeValue(count)}`;
      throw new ShapeError("OrthogonalFactor.leadingColumns", problem);
    }
    const elements = size * Math.max(count, reflectors.count);
    if (elements <= threshold(170, 1)) return formSmallQ(reflectors, size, count) as Matrix<N, C>;
    if (elements <= threshold(1024, 1)) return formModestQ(reflectors, size, count) as Matrix<N, C>;
    const { length } = reflectors;
    const shift = size - length;
    const cols = Math.max(0, count - shift);
    // Later reflectors leave these columns of the identity alone.
    const k = Math.min(reflectors.count, cols);
    const ld = leadingDimension(size);
    return withWorkspace(this.dtype, ld * count + k + 16 + formQScratch(length, cols, k), (ws) => {
      const q = ws.allocate(ld * count + k);
      const tau = q + ld * count;
      const corner = q + shift * (ld + 1);
      if (shift > 0) setIdentity(ws, size, count, q, ld);
      loadLeadingReflectors(ws, reflectors, k, corner, ld, tau);
      formQ(ws, length, cols, k, corner, ld, tau, corner, ld);
      return storeMatrix<N, C>(ws, size, count, q, ld);
    });
  }

  override toString(): string {
    return `OrthogonalFactor ${this.size}×${this.size} ${this.dtype}, of ${this.#reflectors.count} reflectors`;
  }

  private multiply<X>(operation: string, transpose: boolean, b: AnyRightHandSide, options?: OutOptions<X>): X {
    const { size } = this;
    const reflectors = this.#reflectors;
    const { length, count } = reflectors;
    const { columns, dtype, answer } = rightHandProblem(
      operation,
      b,
      size,
      size,
      this.dtype,
      outOption(operation, options),
    );
    const { cols } = columns;
    const ld = leadingDimension(size);
    const capacity = reflectors.data.length + ld * cols + 32 + applyReflectorsScratch("left", length, cols, count);
    return withWorkspace(dtype, capacity, (ws) => {
      const v = loadReflectors(ws, reflectors);
      const c = ws.allocate(ld * cols);
      const scale = loadScaled(operation, ws, columns, c, ld);
      applyReflectors(ws, "left", transpose, length, cols, count, v, length, v + length * count, c + size - length, ld);
      scaleBlock(ws, size, cols, scale, c, ld);
      ws.store(c, ld, columnsOf(answer));
      return answer as X;
    });
  }
}

/** Copies Q, of order `size`, out of the workspace. */
export function storeFactor<N extends number = number>(
  ws: Workspace,
  q: Reflectors,
  size: number,
): OrthogonalFactor<N> {
  return new ReflectorProduct<N>(size, storeReflectors(ws, q, size));
}
