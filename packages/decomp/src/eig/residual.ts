import type { Matrix } from "@orthant/linalg-core";
import { normalize } from "../schur/factor.js";
import type { SchurProblem } from "../schur/problem.js";
import { loadFinite } from "../shared/load.js";

/** Balanced eigenvectors are kept up to this residual, in units of n × tolerance. */
export const GREATEST_RESIDUAL = 10;

/** Eigenvalues, as `scale` × (`real` + i `imaginary`). */
export interface ScaledSpectrum {
  readonly real: readonly number[];
  readonly imaginary: readonly number[];
  /** Two factors, because their product may be out of range. */
  readonly scale: readonly [number, number];
}

/**
 * The greatest ‖A v − λ v‖₁ / (‖A‖₁ ‖v‖₁) over the packed eigenvectors that stand in H. It overwrites Z, and takes
 * n columns of scratch.
 */
export function greatestResidual(problem: SchurProblem, a: Matrix, { real, imaginary, scale }: ScaledSpectrum): number {
  const { operation, ws, n, h: v, z, ld } = problem;
  const sumOf = (column: number): number => ws.asum(n, column);
  const unit = (scale[0] / normalize({ ...problem, h: z }, loadFinite(operation, ws, a, z, ld))) * scale[1];
  let norm = 0;
  for (let j = 0; j < n; j++) norm = Math.max(norm, sumOf(z + j * ld));

  const residuals = ws.allocate(n * ld);
  ws.gemm(false, false, n, n, n, 1, z, ld, v, ld, 0, residuals, ld);
  let greatest = 0;
  for (let j = 0; j < n; j++) {
    const own = j * ld;
    const partner = own + Math.sign(imaginary[j]) * ld;
    ws.axpy(n, -unit * real[j], v + own, 1, residuals + own, 1);
    ws.axpy(n, unit * imaginary[j], v + partner, 1, residuals + own, 1);
    greatest = Math.max(greatest, sumOf(residuals + own) / Math.max(sumOf(v + own), sumOf(v + partner)));
  }
  ws.release(residuals);
  return greatest / norm;
}
