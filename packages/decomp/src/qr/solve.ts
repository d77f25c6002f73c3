// Solves with a stored QR factorization of full rank.

import { type Matrix, SingularMatrixError } from "@orthant/linalg-core";
import { withWorkspace } from "@orthant/linalg-core/kernels";
import { applyReflectors, applyReflectorsScratch } from "../householder/apply.js";
import { factorQr, factorQrScratch } from "../householder/factor.js";
import { loadReflectors, type StoredReflectors } from "../householder/stored.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { leadingDimension, loadScaled, scaleBlock } from "../shared/load.js";
import { PRECISION } from "../shared/precision.js";
import { type AnyRightHandSide, columnsOf, type RightHandSide, rightHandProblem } from "../shared/right-hand-side.js";

export interface StoredQr {
  /** Above the reflectors stands the square part of R / `scale`. */
  readonly reflectors: StoredReflectors;
  /** The rest of R / `scale`, if A is wide. */
  readonly extraColumns: Matrix | undefined;
  readonly scale: number;
}

/**
 * Refuses a triangle with a diagonal element that is only rounding: beside `reference`, or without one beside its own
 * column, so that the units of the unknowns do not matter.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function requireFullRank(operation: string, ws: BlockWorkspace, n: number, r: number, ldr: number, noise: number, reference?: number): void {
  for (let j = 0; j < n; j++) {
    if (Math.abs(ws.data[r + j + j * ldr]) > noise * (reference ?? ws.nrm2(j + 1, r + j * ldr, 1))) continue;
    const problem = "expected a matrix of full rank, got one that is rank-deficient to working precision";
    throw new SingularMatrixError(operation, `${problem}; lstsq takes any rank`);
  }
}

/** The least-squares solution for a tall or square A, and the solution of least norm for a wide one. */
export function solveWithQr(
  operation: string,
  { reflectors, extraColumns, scale }: StoredQr,
  b: AnyRightHandSide,
  out: unknown,
): RightHandSide {
  const { length: m, count: k } = reflectors;
  const n = k + (extraColumns?.cols ?? 0);
  const { columns, dtype, answer } = rightHandProblem(operation, b, m, n, reflectors.dtype, out);
  const { cols } = columns;
  const height = Math.max(m, n);
  const ld = leadingDimension(height);
  const noise = 2 * Math.sqrt(height) * PRECISION[reflectors.dtype].epsilon;
  const wideScratch = extraColumns ? (ld + 1) * m + 16 + factorQrScratch(n, m) : 0;
  const capacity =
    reflectors.data.length + ld * cols + 32 + wideScratch + applyReflectorsScratch("left", height, cols, k);

  return withWorkspace(dtype, capacity, (ws) => {
    const packed = loadReflectors(ws, reflectors);
    const x = ws.allocate(ld * cols);
    const rightScale = loadScaled(operation, ws, columns, x, ld);
    applyReflectors(ws, "left", true, m, cols, k, packed, m, packed + m * k, x, ld);
    if (extraColumns) {
      // With Rᵀ = Z U, the shortest solution of R x = c is Z U⁻ᵀ c.
      const u = ws.allocate((ld + 1) * m);
      const tau = u + ld * m;
      ws.copyMatrix(true, m, m, packed, m, u, ld);
      ws.load(extraColumns.transpose(), u + m, ld);
      let longest = 0;
      for (let j = 0; j < m; j++) {
        ws.data.fill(0, u + j * ld, u + j * ld + j);
        longest = Math.max(longest, ws.nrm2(n, u + j * ld, 1));
      }
      factorQr(ws, n, m, u, ld, tau);
      requireFullRank(operation, ws, m, u, ld, noise, longest);
      ws.trsm("left", "upper", true, false, m, cols, u, ld, x, ld);
      for (let j = 0; j < cols; j++) ws.data.fill(0, x + m + j * ld, x + n + j * ld);
      applyReflectors(ws, "left", false, n, cols, m, u, ld, tau, x, ld);
    } else {
      requireFullRank(operation, ws, n, packed, m, noise);
      ws.trsm("left", "upper", false, false, n, cols, packed, m, x, ld);
    }
    // The quotient of the scales may be out of range where the solution is not; its square root never is.
    const root = Math.sqrt(rightScale) / Math.sqrt(scale);
    scaleBlock(ws, n, cols, root, x, ld);
    scaleBlock(ws, n, cols, root, x, ld);
    ws.store(x, ld, columnsOf(answer));
    return answer;
  });
}
