import type { Workspace } from "@orthant/linalg-core/kernels";

/** The m×n matrix of a least-squares problem, scaled and factored with column pivoting in a float64 workspace. */
export interface FactoredSystem {
  readonly ws: Workspace;
  readonly m: number;
  readonly n: number;
  /** R, and the reflectors of Q below it. */
  readonly a: number;
  readonly lda: number;
  readonly tau: number;
  /** The column of the matrix that each column of R stands for. */
  readonly order: readonly number[];
  /** Column j of the matrix was divided by 2^`exponents[j]`, or is zero and has −∞. */
  readonly exponents: readonly number[];
}
