/**
 * The QR iteration from Hessenberg to real Schur form: Francis's double shifts for small matrices, and many shifts
 * with aggressive early deflation for large ones.
 */
import { threshold } from "../shared/thresholds.js";
import { standardizeBlock } from "./blocks.js";
import { deflateEarly, earlyDeflationScratch } from "./early-deflation.js";
import type { SchurProblem, ShiftPair } from "./problem.js";
import { exceptionalShifts, francisShifts } from "./shifts.js";
import { requireSweepsLeft, splitOffBlock } from "./split.js";
import { sweep, sweepScratch } from "./sweep.js";

/** Up to this order, double shifts are the faster. */
const largestForDoubleShifts = (): number => threshold(100, 8);
/** A block up to this order, inside a large matrix, is finished in one window. */
const largestWholeWindow = (): number => threshold(48, 6);
/** Where early deflation finds this share of its window converged, it runs again at once, without a sweep. */
const RICH_YIELD = 0.2;

function windowOrder(n: number): number {
  return threshold(Math.min(192, 8 * Math.round(Math.sqrt(n) / 3.5)), 5);
}

/** The scratch that {@link iterateToSchur} takes. */
export function iterationScratch(n: number): number {
  if (n <= largestForDoubleShifts()) return sweepScratch(n, 1);
  const order = Math.max(windowOrder(n), largestWholeWindow());
  return Math.max(sweepScratch(n, order), earlyDeflationScratch(n, order) + iterationScratch(order));
}

/** Brings H to real Schur form. Throws `ConvergenceError` at the problem's cap. */
export function iterateToSchur(problem: SchurProblem): void {
  if (problem.n <= largestForDoubleShifts()) iterateWithDoubleShifts(problem);
  else iterateWithManyShifts(problem);
}

function iterateWithDoubleShifts(problem: SchurProblem): void {
  let idleSweeps = 0;
  for (let lo = 0, hi = problem.n; hi > 0; ) {
    lo = splitOffBlock(problem, lo, hi, idleSweeps);
    if (hi - lo <= 2) {
      if (hi - lo === 2) standardizeBlock(problem, lo);
      hi = lo;
      lo = 0;
      idleSweeps = 0;
      continue;
    }
    requireSweepsLeft(problem, idleSweeps++);
    const shifts =
      idleSweeps % 10 === 0 ? exceptionalShifts(problem, hi - 1, idleSweeps / 10) : francisShifts(problem, hi);
    sweep(problem, lo, hi, [shifts]);
  }
}

function iterateWithManyShifts(problem: SchurProblem): void {
  const usualOrder = windowOrder(problem.n);
  let idleSweeps = 0;
  for (let hi = problem.n; hi > 0; ) {
    const lo = splitOffBlock(problem, 0, hi, idleSweeps);
    if (hi - lo <= 2) {
      if (hi - lo === 2) standardizeBlock(problem, lo);
      hi = lo;
      idleSweeps = 0;
      continue;
    }
    const order = hi - lo <= Math.max(usualOrder, largestWholeWindow()) ? hi - lo : usualOrder;
    const { converged, shifts } = deflateEarly(problem, lo, hi, order, iterateToSchur);
    hi -= converged;
    if (converged > 0) idleSweeps = 0;
    if (converged > RICH_YIELD * order || (converged > 0 && hi - lo <= largestWholeWindow())) continue;

    requireSweepsLeft(problem, idleSweeps++);
    const chosen: ShiftPair[] = shifts.slice(0, Math.ceil(order * 0.34));
    const isStuck = idleSweeps % 6 === 0;
    sweep(
      problem,
      lo,
      hi,
      isStuck ? chosen.map((_, b) => exceptionalShifts(problem, hi - 1 - 2 * b, idleSweeps / 6)) : chosen,
    );
  }
}
