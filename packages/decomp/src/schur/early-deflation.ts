/**
 * Aggressive early deflation (Braman, Byers and Mathias, 2002, part II). Bringing a trailing window of H to Schur form
 * turns the subdiagonal element beside it into a spike. An eigenvalue whose part of the spike is negligible has
 * converged, long before any subdiagonal element shows it. The others are the shifts for the next sweep.
 */

import { clearBelowSubdiagonal, hessenbergScratch, reduceToHessenberg } from "../hessenberg/reduce.js";
import { applyReflectors, applyReflectorsScratch } from "../householder/apply.js";
import { makeReflector, reflectLeft, reflectRight } from "../householder/reflector.js";
import type { BlockWorkspace } from "../shared/kernels.js";
import { leadingDimension, setIdentity } from "../shared/load.js";
import { imaginaryPart, orderOfBlockBefore } from "./blocks.js";
import type { SchurProblem, ShiftPair } from "./problem.js";
import { shiftsOfSchurForm } from "./shifts.js";
import { underflowFloor } from "./split.js";
import { BlockSwapper } from "./swap.js";

export interface EarlyDeflation {
  /** The number of eigenvalues that now stand converged at the end of the block. */
  readonly converged: number;
  /** The window's other eigenvalues, roughly with the nearest to convergence first. */
  readonly shifts: ShiftPair[];
}

/** The scratch that {@link deflateEarly} takes, apart from what its `solve` does. */
export function earlyDeflationScratch(n: number, order: number): number {
  const restoring =
    2 * order + Math.max(hessenbergScratch(order), applyReflectorsScratch("right", order, order, order));
  return 2 * order * leadingDimension(order) + Math.max(restoring, n * order) + 64;
}

/** Examines the last `order` rows of the unreduced block `lo` up to `hi`. `solve` brings a window to Schur form. */
// biome-ignore format: BLAS-style signatures read best on one line.
export function deflateEarly(problem: SchurProblem, lo: number, hi: number, order: number, solve: (window: SchurProblem) => void): EarlyDeflation {
  const { ws, h, ld } = problem;
  const top = hi - order;
  const corner = h + top + top * ld;
  const coupling = top > lo ? ws.data[corner - ld] : 0;
  const ldw = leadingDimension(order);
  const t = ws.allocate(2 * order * ldw);
  const window: SchurProblem = { ...problem, n: order, h: t, z: t + order * ldw, ld: ldw, hasVectors: true };
  ws.copyMatrix(false, order, order, corner, ld, t, ldw);
  setIdentity(ws, order, order, window.z, ldw);
  solve(window);

  const remaining = sortOutConverged(window, coupling);
  const shifts = shiftsOfSchurForm(window, remaining);
  if (remaining < order) {
    if (remaining > 1) restoreHessenberg(window, remaining);
    if (top > lo) ws.data[corner - ld] = remaining > 0 ? coupling * ws.data[window.z] : 0;
    ws.copyMatrix(false, order, order, t, ldw, corner, ld);
    transformOutsideWindow(problem, lo, hi, window);
  }
  ws.release(t);
  return { converged: order - remaining, shifts };
}

/** Moves the eigenvalues that have not converged to the top of the window, and gives their number. */
function sortOutConverged(window: SchurProblem, coupling: number): number {
  const { ws, h, z, ld, tolerance } = window;
  const data = ws.data;
  const swapper = new BlockSwapper(window);
  const floor = underflowFloor(window);
  let kept = 0;
  let end = window.n;
  while (kept < end) {
    const order = orderOfBlockBefore(window, end);
    let j = end - order;
    const at = h + j + j * ld;
    const magnitude = Math.abs(data[at]) + (order === 2 ? imaginaryPart(data, at, ld) : 0) || Math.abs(coupling);
    const spike = Math.abs(coupling) * Math.max(Math.abs(data[z + j * ld]), Math.abs(data[z + (end - 1) * ld]));
    if (spike <= Math.max(floor, tolerance * magnitude)) {
      end = j;
      continue;
    }
    while (j > kept) {
      const above = orderOfBlockBefore(window, j);
      if (!swapper.swap(j - above, above, order)) break;
      j -= above;
    }
    // After a refused swap, all that lies above the block is kept unexamined.
    kept = j + order;
  }
  return end;
}

/** Folds the first `count` elements of the spike into one, and returns that part of the window to Hessenberg form. */
function restoreHessenberg(window: SchurProblem, count: number): void {
  const { ws, n, h, z, ld } = window;
  const v = ws.allocate(2 * n);
  const work = v + n;
  ws.copy(count, z, ld, v, 1);
  const tau = makeReflector(ws, count, v, v + 1, 1);
  reflectLeft(ws, count, n, v, tau, h, ld);
  reflectRight(ws, count, count, v, tau, h, ld, work);
  reflectRight(ws, n, count, v, tau, z, ld, work);
  reduceToHessenberg(ws, n, 0, count, h, ld, work);
  applyReflectors(ws, "right", false, n, count - 1, count - 2, h + 1, ld, work, z + ld, ld);
  clearBelowSubdiagonal(ws, count, h, ld);
  ws.release(v);
}

/** Applies the Z of the window that ends at `hi` to the rest of H and Z. */
export function transformOutsideWindow(
  problem: SchurProblem<BlockWorkspace>,
  lo: number,
  hi: number,
  window: SchurProblem<BlockWorkspace>,
): void {
  const { ws, n, h, z, ld, hasVectors } = problem;
  const order = window.n;
  const top = hi - order;
  const product = ws.allocate(n * order);
  const transformRows = (rows: number, a: number): void => {
    ws.gemm(false, false, rows, order, order, 1, a, ld, window.z, window.ld, 0, product, rows);
    ws.copyMatrix(false, rows, order, product, rows, a, ld);
  };
  const firstRow = hasVectors ? 0 : lo;
  transformRows(top - firstRow, h + firstRow + top * ld);
  if (hasVectors) {
    transformRows(n, z + top * ld);
    const right = h + top + hi * ld;
    ws.gemm(true, false, order, n - hi, order, 1, window.z, window.ld, right, ld, 0, product, order);
    ws.copyMatrix(false, order, n - hi, product, order, right, ld);
  }
  ws.release(product);
}
