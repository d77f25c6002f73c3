import type { AnyMatrix, Matrix, Vector } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { choiceOption, matrixOperand } from "../shared/checks.js";
import { storeMatrix } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { toVector } from "../spectral/band.js";
import { convergenceOf } from "../spectral/convergence.js";
import { type SvdRequest, withSvd } from "./factor.js";
import { trySmallSvd } from "./small.js";

/**
 * Options of {@link svd}.
 * @category Singular values
 */
export interface SvdOptions {
  /**
   * `"thin"`, the default, gives min(m, n) columns of U and of V, and `"full"` makes both square. `"left"` gives only the
   * thin U, `"right"` only the thin V, and `"none"` neither.
   */
  readonly vectors?: "thin" | "full" | "left" | "right" | "none";
  /** The relative size at which an off-diagonal element counts as zero. Default: the ε of the dtype. */
  readonly tolerance?: number;
  /** The most QR sweeps for each singular value, on average. Default 30. */
  readonly maxIterations?: number;
}

/**
 * A = U diag(s) Vᵀ for an m×n A, with k = min(m, n).
 * @category Singular values
 */
export interface Svd<R extends number = number, C extends number = number> {
  /** The left singular vectors, as orthonormal columns: m×k, or m×m if full. */
  readonly u: Matrix<R, number>;
  /** The k singular values, descending. */
  readonly s: Vector;
  /** The right singular vectors, as orthonormal columns: n×k, or n×n if full. It is V, not its transpose. */
  readonly v: Matrix<C, number>;
}

/**
 * An {@link Svd} whose U and V are square.
 * @category Singular values
 */
export interface FullSvd<R extends number = number, C extends number = number> extends Svd<R, C> {
  readonly u: Matrix<R, R>;
  readonly v: Matrix<C, C>;
}

const VECTOR_CHOICES = ["thin", "full", "left", "right", "none"] as const;

/** Checks a caller's options for a matrix of this shape and element type. */
export function svdRequest(
  { rows, cols, dtype }: Matrix,
  options?: SvdOptions,
): SvdRequest & { hasU: boolean; hasV: boolean } {
  readOptions("svd", options, ["vectors", "tolerance", "maxIterations"]);
  const vectors = choiceOption("svd", "vectors", options?.vectors, VECTOR_CHOICES);
  const k = Math.min(rows, cols);
  const hasU = vectors !== "none" && vectors !== "right";
  const hasV = vectors !== "none" && vectors !== "left";
  const leftVectors = vectors === "full" ? rows : hasU ? k : 0;
  const rightVectors = vectors === "full" ? cols : hasV ? k : 0;
  return { hasU, hasV, leftVectors, rightVectors, convergence: convergenceOf("svd", dtype, options) };
}

/**
 * The singular value decomposition of a matrix of any shape and rank.
 *
 * @example
 * ```ts
 * import { svd } from "@orthant/decomp";
 * import { Matrix } from "@orthant/linalg-core";
 *
 * const { u, s, v } = svd(Matrix.fromRows([[0, 2], [3, 0], [4, 0]]));
 * console.log(s.toArray()); // [5, 2]
 * console.log(u.rows, u.cols, v.rows, v.cols); // 3 2 2 2
 * ```
 * @throws `InvalidValueError` for NaN or Infinity, `ConvergenceError` at the cap.
 * @category Singular values
 */
export function svd<R extends number, C extends number>(
  a: AnyMatrix<R, C>,
  options: SvdOptions & { readonly vectors: "full" },
): FullSvd<R, C>;
/** The thin decomposition, which is the default. */
export function svd<R extends number, C extends number>(
  a: AnyMatrix<R, C>,
  options?: SvdOptions & { readonly vectors?: "thin" | "full" },
): Svd<R, C>;
/** The values and the thin U. */
export function svd<R extends number>(
  a: AnyMatrix<R, number>,
  options: SvdOptions & { readonly vectors: "left" },
): Pick<Svd<R>, "u" | "s">;
/** The values and the thin V. */
export function svd<C extends number>(
  a: AnyMatrix<number, C>,
  options: SvdOptions & { readonly vectors: "right" },
): Pick<Svd<number, C>, "s" | "v">;
/** The values alone. */
export function svd(a: AnyMatrix, options: SvdOptions & { readonly vectors: "none" }): Pick<Svd, "s">;
/** With a choice of vectors that is known only at run time. */
export function svd<R extends number, C extends number>(
  a: AnyMatrix<R, C>,
  options?: SvdOptions,
): Pick<Svd, "s"> & Partial<Svd<R, C>>;
export function svd(input: AnyMatrix, options?: SvdOptions): Partial<Svd> {
  const a = matrixOperand("svd", input);
  const { rows, cols, dtype } = a;
  const request = svdRequest(a, options);
  const { hasU, hasV, leftVectors, rightVectors } = request;
  const k = Math.min(rows, cols);
  const isSmall = k > 0 && Math.max(rows, cols) <= 24 && rows * cols <= threshold(200, 0);
  const small = isSmall ? trySmallSvd(a, request) : undefined;
  if (small) return small;
  return withSvd(a, request, (ws, factors) => {
    const s = toVector(factors.values, k, factors.scale, dtype);
    const u = hasU ? storeMatrix(ws, rows, leftVectors, factors.u.offset, factors.u.stride) : undefined;
    const v = hasV ? storeMatrix(ws, cols, rightVectors, factors.v.offset, factors.v.stride) : undefined;
    if (u) return v ? { u, s, v } : { u, s };
    return v ? { s, v } : { s };
  });
}
