// What `schur` and `eig` share: their options, and the way from a dense matrix in a workspace to its Schur form.

import type { DType, Matrix } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { clearBelowSubdiagonal, hessenbergScratch, reduceToHessenberg } from "../hessenberg/reduce.js";
import { formFactor } from "../householder/sequence.js";
import { iterationsOption, toleranceOption } from "../shared/checks.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { leadingDimension, scaleBlock, setIdentity } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import type { Isolation } from "./isolate.js";
import { iterateToSchur, iterationScratch } from "./iterate.js";
import type { SchurProblem } from "./problem.js";

/**
 * Controls the QR iteration.
 * @category Eigenvalues
 */
export interface SchurOptions {
  /**
   * A subdiagonal element counts as zero at this size relative to its neighbors. The default, and the least that takes
   * effect, is the ε of the matrix's dtype.
   */
  readonly tolerance?: number;
  /** The most QR sweeps in a row without an eigenvalue converging, before a `ConvergenceError`. 300 by default. */
  readonly maxIterations?: number;
}

export type SchurLimits = Required<SchurOptions>;

/** Checks the values of a caller's options and fills in the defaults. */
export function schurLimits(operation: string, dtype: DType, options: SchurOptions | undefined): SchurLimits {
  const { epsilon } = PRECISION[dtype];
  return {
    tolerance: Math.max(epsilon, toleranceOption(operation, options?.tolerance, epsilon)),
    maxIterations: iterationsOption(operation, options?.maxIterations, 300),
  };
}

/** Lends `body` a problem with room for H, for Z if `hasVectors`, and for `scratch` more. */
export function withSchurProblem<Result>(
  operation: string,
  a: Matrix,
  { tolerance, maxIterations }: SchurLimits,
  hasVectors: boolean,
  scratch: number,
  body: (problem: SchurProblem) => Result,
): Result {
  const n = a.rows;
  const ld = leadingDimension(n);
  const size = (hasVectors ? 2 : 1) * ld * n;
  const capacity = size + 16 + Math.max(n + 16 + hessenbergScratch(n), iterationScratch(n), scratch);
  return withWorkspace(a.dtype, capacity, (ws) => {
    const h = ws.allocate(size);
    return body({ operation, ws, n, h, z: h + ld * n, ld, hasVectors, tolerance, maxIterations });
  });
}

/**
 * Divides H, whose greatest magnitude is given, by a power of two that brings that near 1, and gives the power. The
 * iteration and the back substitution rely on it in all their guards against overflow and underflow.
 */
export function normalize({ ws, n, h, ld }: SchurProblem<BlockWorkspace>, greatest: number): number {
  if (greatest === 0 || (greatest >= 0.25 && greatest <= 16)) return 1;
  const { tiny } = PRECISION[ws.dtype];
  const scale = 2 ** Math.round(Math.log2(Math.min(Math.max(greatest, tiny), 1 / tiny)));
  scaleBlock(ws, n, n, 1 / scale, h, ld);
  return scale;
}

/** Overwrites a dense, normalized H with its real Schur form, and Z, if there is one, with the Schur vectors. */
export function factorSchur(problem: SchurProblem, { lo, hi }: Isolation): void {
  const { ws, n, h, z, ld } = problem;
  const tau = ws.allocate(n);
  const q = reduceToHessenberg(ws, n, lo, hi, h, ld, tau);
  if (problem.hasVectors) {
    if (hi - lo < n) setIdentity(ws, n, n, z, ld);
    formFactor(ws, q, { offset: z + lo * (ld + 1), rows: hi - lo, stride: ld }, hi - lo);
  }
  ws.release(tau);
  clearBelowSubdiagonal(ws, n, h, ld);
  iterateToSchur(problem);
}
