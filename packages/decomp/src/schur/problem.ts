import type { Workspace } from "@orthant/linalg-core/kernels";

/**
 * An upper Hessenberg matrix on its way to real Schur form, with elements of at most about n in magnitude. Ranges of
 * its rows and columns, `lo` up to `hi`, are half-open.
 */
export interface SchurProblem<Space = Workspace> {
  /** The public function to name in an error. */
  readonly operation: string;
  readonly ws: Space;
  readonly n: number;
  /** The offset of H. */
  readonly h: number;
  /** The offset of the n×n Z that gathers the transformations, if `hasVectors`. */
  readonly z: number;
  /** The leading dimension of both H and Z. */
  readonly ld: number;
  /** Without vectors only the diagonal blocks of H come out right, which is enough for the eigenvalues. */
  readonly hasVectors: boolean;
  /** The relative size below which a subdiagonal element counts as zero. */
  readonly tolerance: number;
  /** The most sweeps in a row that may pass without an eigenvalue converging. */
  readonly maxIterations: number;
}

/** Two shifts: `first` and `second` where `imaginary` is 0, and otherwise `first` ± i `imaginary`. */
export interface ShiftPair {
  readonly first: number;
  readonly second: number;
  readonly imaginary: number;
}
