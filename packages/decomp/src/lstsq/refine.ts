/**
 * Solves a factored least-squares problem, and refines the answer. With full column rank, the solution y and the
 * residual r are corrected together, as the unknowns of r + A y = b and Aᵀ r = 0 (Björck, 1967). Correcting y alone
 * would gain nothing where the residual is large. Below full rank, r stays 0 and only y is corrected.
 */
import { applyReflectors, applyReflectorsScratch } from "../householder/apply.js";
import { doubledResidual, doubledResidualScratch } from "./doubled-residual.js";
import { MinimumNormSolver, minimumNormScratch } from "./minimum-norm.js";
import type { NumericalRank } from "./rank.js";
import type { FactoredSystem } from "./system.js";

/** The scaled problem as it was before the factorization, and room for its answer. All are dense. */
export interface Operands {
  /** The matrix, row-major. */
  readonly rows: number;
  /** The m×`cols` right-hand sides. */
  readonly b: number;
  readonly cols: number;
  /** The n×`cols` solutions, in the original order of the unknowns. */
  readonly y: number;
}

/** The scratch that {@link solveAndRefine} takes. */
export function refinementScratch(m: number, n: number, cols: number): number {
  const k = Math.min(m, n);
  const own = 2 * (m + n) * cols + n + doubledResidualScratch(n) + 16;
  return own + minimumNormScratch(k, n, cols) + applyReflectorsScratch("left", m, cols, k);
}

/** Writes Y after at most `maxSteps` steps of refinement, and gives the norm of each residual. The rank is above 0. */
export function solveAndRefine(
  system: FactoredSystem,
  numerical: NumericalRank,
  operands: Operands,
  maxSteps: number,
): number[] {
  const { ws, m, n, a, lda, tau, order } = system;
  const { rows, b, cols, y } = operands;
  const data = ws.data;
  const k = Math.min(m, n);
  const r = ws.allocate(2 * (m + n) * cols + n + doubledResidualScratch(n));
  const f = r + m * cols;
  const g = f + m * cols;
  const step = g + n * cols;
  const gradient = step + n * cols;
  const work = gradient + n;
  const shortest = numerical.rank < n ? new MinimumNormSolver(system, numerical) : undefined;
  const contraction = Math.min(1, Math.max(m, n) * Number.EPSILON * numerical.condition ** 2);

  /** From the residuals f and g to the step in y, in pivoted order, and with full rank the step in r, left in f. */
  function solveForStep(): void {
    applyReflectors(ws, "left", true, m, cols, k, a, lda, tau, f, m);
    if (shortest) {
      shortest.solve(cols, f, m, step);
      return;
    }
    ws.trsm("left", "upper", true, false, n, cols, a, lda, g, n);
    ws.copyMatrix(false, n, cols, f, m, step, n);
    ws.axpy(n * cols, -1, g, 1, step, 1);
    ws.trsm("left", "upper", false, false, n, cols, a, lda, step, n);
    ws.copyMatrix(false, n, cols, g, n, f, m);
    applyReflectors(ws, "left", false, m, cols, k, a, lda, tau, f, m);
  }

  function takeStep(col: number): void {
    for (let j = 0; j < n; j++) data[y + order[j] + col * n] += data[step + j + col * n];
    if (!shortest) ws.axpy(m, 1, f + col * m, 1, r + col * m, 1);
  }

  function computeResiduals(col: number): void {
    doubledResidual(data, m, n, rows, y + col * n, b + col * m, r + col * m, f + col * m, gradient, work);
    for (let j = 0; j < n; j++) data[g + j + col * n] = data[gradient + order[j]];
  }

  /** Whether a step of this size was rounding, or the next one would be even in the smallest unknown. */
  function isSettled(col: number, size: number): boolean {
    let least = Infinity;
    for (let j = 0; j < n; j++) least = Math.min(least, Math.abs(data[y + j + col * n]));
    return size <= Number.EPSILON * ws.maxAbs(n, y + col * n) || contraction * size <= Number.EPSILON * least;
  }

  data.fill(0, y, y + n * cols);
  data.fill(0, r, f);
  data.fill(0, g, step);
  ws.copy(m * cols, b, 1, f, 1);
  solveForStep();
  const lastSizes: number[] = [];
  let unsettled: number[] = [];
  for (let col = 0; col < cols; col++) {
    takeStep(col);
    lastSizes.push(Infinity);
    unsettled.push(col);
  }

  for (let count = 0; count < maxSteps && unsettled.length > 0; count++) {
    data.fill(0, f, step);
    for (const col of unsettled) computeResiduals(col);
    solveForStep();
    unsettled = unsettled.filter((col) => {
      const size = ws.maxAbs(n, step + col * n);
      if (!(size < lastSizes[col])) return false;
      takeStep(col);
      // The first step may be small by chance while r is still far off, so the second is not held to it.
      if (count > 0) lastSizes[col] = size;
      return !isSettled(col, size);
    });
  }

  if (shortest) {
    ws.copy(m * cols, b, 1, r, 1);
    ws.gemm(true, false, m, cols, n, -1, rows, n, y, n, 1, r, m);
  }
  const norms = lastSizes.map((_, col) => ws.nrm2(m, r + col * m, 1));
  ws.release(r);
  return norms;
}
