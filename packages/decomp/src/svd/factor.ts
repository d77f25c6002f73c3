/**
 * The singular value decomposition inside a workspace. A wide matrix is transposed, and a much taller than wide one is
 * first replaced by the R of its QR factorization (Chan, 1982). The rest is reduction to bidiagonal form, then implicit
 * QR for a small matrix or for values alone, and divide and conquer otherwise.
 */
import { LimitError, type Matrix } from "@orthant/linalg-core";
import { type Workspace, withWorkspace } from "@orthant/linalg-core/kernels";
import { divideBidiagonal, divideBidiagonalScratch } from "../bidiagonal/divide.js";
import { iterateBidiagonal } from "../bidiagonal/iterate.js";
import { loadTall } from "../bidiagonal/load.js";
import { type BidiagonalReduction, reduceToBidiagonal, reduceToBidiagonalScratch } from "../bidiagonal/reduce.js";
import { applyReflectors, applyReflectorsScratch } from "../householder/apply.js";
import { factorQr } from "../householder/factor.js";
import { applyLeading, applyTrailing, formFactor } from "../householder/sequence.js";
import {
  allocateBasis,
  allocateIdentity,
  type Basis,
  basisScratch,
  diagonalBlock,
  sortSpectrum,
} from "../shared/basis.js";
import type { Convergence } from "../spectral/convergence.js";
import { largestIterated } from "../spectral/tuning.js";

/** From this ratio of the sides on, a QR factorization first saves arithmetic. */
export const QR_FIRST_ASPECT = 1.6;

/** A square factor of this order takes 3.2 GB in float64. */
const GREATEST_FULL_ORDER = 20_000;

/** Refuses a square factor that would dwarf a matrix whose shorter side is `side`. */
export function limitSquareFactor(operation: string, order: number, side: number): void {
  if (order <= Math.max(side, GREATEST_FULL_ORDER)) return;
  throw new LimitError(
    operation,
    `expected a square factor of order ${GREATEST_FULL_ORDER} at most, got ${order}×${order}; a thin svd forms none`,
  );
}

/** What to compute. A side's count of vectors is 0, min(m, n), or all that it has. */
export interface SvdRequest {
  readonly leftVectors: number;
  readonly rightVectors: number;
  readonly convergence: Convergence;
  /** Capacity that the caller's own work needs. */
  readonly scratch?: number;
}

/** A = scale × U diag(values) Vᵀ. A side of which no vectors were requested holds nothing of use. */
export interface SvdFactors {
  /** Descending, and far from overflow. Only the first min(m, n) count. */
  readonly values: Float64Array;
  readonly scale: number;
  readonly u: Basis;
  readonly v: Basis;
}

type TallFactors = Omit<SvdFactors, "scale">;

/** Decomposes `a` and hands the factors, which live in the workspace, to `body`. */
export function withSvd<Result>(
  a: Matrix,
  request: SvdRequest,
  body: (ws: Workspace, factors: SvdFactors) => Result,
): Result {
  const { leftVectors, rightVectors, convergence, scratch = 0 } = request;
  const isWide = a.rows < a.cols;
  const m = Math.max(a.rows, a.cols);
  const n = Math.min(a.rows, a.cols);
  const longVectors = isWide ? rightVectors : leftVectors;
  const wantsShort = (isWide ? leftVectors : rightVectors) > 0;
  limitSquareFactor(convergence.operation, longVectors, n);
  const isQrFirst = n > 0 && m >= QR_FIRST_ASPECT * n;
  const capacity = basisScratch(m, n) + (isQrFirst ? qrFirstScratch : directScratch)(m, n, longVectors, wantsShort);
  return withWorkspace(a.dtype, capacity + scratch, (ws) => {
    const { tall, scale } = loadTall(convergence.operation, ws, a);
    const { values, u, v } = (isQrFirst ? factorQrFirst : factorDirect)(
      ws,
      tall,
      n,
      longVectors,
      wantsShort,
      convergence,
    );
    return body(ws, { values, scale, u: isWide ? v : u, v: isWide ? u : v });
  });
}

function qrFirstScratch(m: number, n: number, uCols: number, wantsV: boolean): number {
  const inner = basisScratch(n, n) + directScratch(n, n, Math.min(uCols, n), wantsV);
  return n + 15 + inner + basisScratch(m, uCols) + applyReflectorsScratch("left", m, Math.max(n, uCols), n);
}

// biome-ignore format: BLAS-style signatures read best on one line.
function factorQrFirst(ws: Workspace, a: Basis, n: number, uCols: number, wantsV: boolean, convergence: Convergence): TallFactors {
  const { offset, rows: m, stride } = a;
  const tau = ws.allocate(n);
  factorQr(ws, m, n, offset, stride, tau);
  const r = allocateIdentity(ws, n, n);
  for (let j = 0; j < n; j++) ws.copy(j + 1, offset + j * stride, 1, r.offset + j * r.stride, 1);
  const inner = factorDirect(ws, r, n, Math.min(uCols, n), wantsV, convergence);
  if (uCols === 0) return inner;
  const u = allocateIdentity(ws, m, uCols);
  ws.copyMatrix(false, n, n, inner.u.offset, inner.u.stride, u.offset, u.stride);
  applyReflectors(ws, "left", false, m, uCols, n, offset, stride, tau, u.offset, u.stride);
  return { values: inner.values, u, v: inner.v };
}

function directScratch(m: number, n: number, uCols: number, wantsV: boolean): number {
  const reduction = reduceToBidiagonalScratch(m, n);
  if (uCols === 0 && !wantsV) return reduction;
  const cols = Math.max(n, uCols);
  const divide = n > largestIterated() ? basisScratch(n, n) + divideBidiagonalScratch(n) : 0;
  return reduction + basisScratch(m, cols) + divide + applyReflectorsScratch("left", m, cols, n);
}

// biome-ignore format: BLAS-style signatures read best on one line.
function factorDirect(ws: Workspace, a: Basis, n: number, uCols: number, wantsV: boolean, convergence: Convergence): TallFactors {
  const reduction = reduceToBidiagonal(ws, a, n);
  const divides = n > largestIterated() && (uCols > 0 || wantsV);
  return (divides ? finishByDividing : finishByIterating)(ws, reduction, uCols, wantsV, convergence);
}

// biome-ignore format: BLAS-style signatures read best on one line.
function finishByIterating(ws: Workspace, reduction: BidiagonalReduction, uCols: number, wantsV: boolean, convergence: Convergence): TallFactors {
  const { band, left, right } = reduction;
  const n = right.rows;
  const u = uCols === 0 ? undefined : uCols === n ? left : allocateBasis(ws, left.rows, uCols);
  const v = wantsV ? right : undefined;
  if (u) formFactor(ws, reduction.u, u, uCols);
  if (v) formFactor(ws, reduction.v, v, n);
  iterateBidiagonal(ws, band, 0, n, convergence, u, v);
  sortSpectrum(ws, "descending", n, band.diagonal, u, v);
  return { values: band.diagonal, u: u ?? left, v: right };
}

// biome-ignore format: BLAS-style signatures read best on one line.
function finishByDividing(ws: Workspace, reduction: BidiagonalReduction, uCols: number, wantsV: boolean, convergence: Convergence): TallFactors {
  const { band, left, right } = reduction;
  const n = right.rows;
  const u = allocateIdentity(ws, left.rows, Math.max(n, uCols));
  const v = allocateIdentity(ws, n, n);
  const uOfBand = diagonalBlock(u, 0, n);
  let uPending = n;
  let vPending = 0;
  divideBidiagonal(ws, band, convergence, uOfBand, v, (corner) => {
    // Where U has more rows than B, its reflectors reach beyond the block.
    if (uCols > 0 && u.rows === n) {
      applyTrailing(ws, reduction.u, corner, u);
      uPending = corner;
    }
    if (wantsV) {
      applyTrailing(ws, reduction.v, corner, v);
      vPending = corner;
    }
  });
  sortSpectrum(ws, "descending", n, band.diagonal, uOfBand, v);
  applyLeading(ws, reduction.u, uPending, u, uCols);
  applyLeading(ws, reduction.v, vPending, v, n);
  return { values: band.diagonal, u, v };
}
