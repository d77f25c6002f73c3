/**
 * Balancing: a diagonal similarity D⁻¹ A D that evens out the norm of each row and its column, so that a matrix in
 * ill-matched units keeps the digits of its eigenvalues (Parlett and Reinsch, 1969). D holds powers of two, which
 * round nothing. The norms include the diagonal, which stops needless scaling of nearly triangular matrices (James,
 * Langou and Lowery, 2014).
 */

import type { StridedMatrix } from "@orthant/linalg-core";
import { normalize } from "../schur/factor.js";
import { type Isolation, isolateEigenvalues } from "../schur/isolate.js";
import type { SchurProblem } from "../schur/problem.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { loadFinite, scaleBlock } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";

/** A step must shrink the sum of the two norms to this share. */
export const WORTHWHILE = 0.95;
const MOST_PASSES = 100;

export interface Balance {
  /** The diagonal of D, unless it is the identity. */
  readonly factors: Float64Array | undefined;
  /** A further division of the whole matrix, which kept the norms finite. */
  readonly scale: number;
  /** The greatest magnitude afterwards. */
  readonly greatest: number;
}

/** Balances the part of H that is not isolated. `greatest` is the greatest magnitude in H. */
export function balance(
  { ws, n, h, ld }: SchurProblem<BlockWorkspace>,
  { lo, hi }: Isolation,
  greatest: number,
): Balance {
  const ceiling = PRECISION[ws.dtype].huge / (4 * n);
  const scale = greatest > ceiling ? 2 ** Math.ceil(Math.log2(4 * n)) : 1;
  scaleBlock(ws, n, n, 1 / scale, h, ld);
  // Eigenvectors are multiplied by D in the end, and must stay in range.
  const widest = ws.dtype === "float32" ? 2 ** 60 : 2 ** 500;
  let factors: Float64Array | undefined;

  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
    hasChanged = false;
    for (let i = lo; i < hi; i++) {
      const column = h + i * ld;
      const row = h + i + lo * ld;
      const columnNorm = ws.nrm2(hi - lo, column + lo, 1);
      const rowNorm = ws.nrm2(hi - lo, row, ld);
      if (columnNorm === 0 || rowNorm === 0 || (rowNorm < 2 * columnNorm && columnNorm < 2 * rowNorm)) continue;

      const soFar = factors?.[i] ?? 1;
      const ideal = 2 ** Math.round((Math.log2(rowNorm) - Math.log2(columnNorm)) / 2);
      const factor = Math.min(Math.max(ideal, 1 / (widest * soFar), 1 / widest), widest / soFar, widest);
      if (!(columnNorm * factor + rowNorm / factor < WORTHWHILE * (columnNorm + rowNorm))) continue;
      const growing = factor > 1 ? ws.maxAbs(hi, column) * factor : ws.nrm2(n - lo, row, ld) / factor;
      if (growing > ceiling) continue;

      // The diagonal element is left out, as it might underflow between the two steps.
      ws.scal(i, factor, column, 1);
      ws.scal(hi - i - 1, factor, column + i + 1, 1);
      ws.scal(i - lo, 1 / factor, row, ld);
      ws.scal(n - i - 1, 1 / factor, column + i + ld, ld);
      factors ??= new Float64Array(n).fill(1);
      factors[i] = soFar * factor;
      hasChanged = true;
    }
  }

  if (!factors) return { factors, scale, greatest: greatest / scale };
  let balancedGreatest = 0;
  for (let j = 0; j < n; j++) balancedGreatest = Math.max(balancedGreatest, ws.maxAbs(n, h + j * ld));
  return { factors, scale, greatest: balancedGreatest };
}

/** Loads, permutes, balances and normalizes a matrix. It is the product of `scale` times what then stands in H, up to a similarity. */
export function prepareForEig(
  problem: SchurProblem<BlockWorkspace>,
  a: StridedMatrix,
  shouldBalance: boolean,
): { isolation: Isolation; factors: Float64Array | undefined; scale: [number, number] } {
  const { operation, ws, n, h, ld } = problem;
  const loaded = loadFinite(operation, ws, a, h, ld);
  const isolation = isolateEigenvalues(ws, n, h, ld);
  const { factors, scale, greatest } = shouldBalance
    ? balance(problem, isolation, loaded)
    : { factors: undefined, scale: 1, greatest: loaded };
  return { isolation, factors, scale: [normalize(problem, greatest), scale] };
}
