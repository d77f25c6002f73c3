/**
 * The complex singular value decomposition inside a workspace, in the steps of the real one: the adjoint of a wide
 * matrix, the R of a much taller one, and a reduction to a real bidiagonal matrix, which the real solvers take.
 */
import type { ComplexMatrix } from "@orthant/linalg-core/complex";
import { divideBidiagonal, divideBidiagonalScratch } from "../bidiagonal/divide.js";
import { iterateBidiagonal } from "../bidiagonal/iterate.js";
import { allocateBasis, type Basis, basisScratch, diagonalBlock, sortSpectrum } from "../shared/basis.js";
import { loadScaled } from "../shared/load.js";
import { type Band, borrowBand } from "../spectral/band.js";
import type { Convergence } from "../spectral/convergence.js";
import { largestIterated } from "../spectral/tuning.js";
import { limitSquareFactor, QR_FIRST_ASPECT, type SvdFactors, type SvdRequest } from "../svd/factor.js";
import { applyComplexReflectors, factorComplexQr, reflectorScratch } from "./householder/apply.js";
import { bandScratch, reduceComplexToBidiagonal } from "./householder/bands.js";
import { type ComplexWorkspace, clearBelow, setComplexIdentity, withComplexWorkspace } from "./kernels/workspace.js";
import { planesOf, requireFinite } from "./operands.js";

/** Decomposes `a` and hands the factors, which live in the workspace, to `body`. */
export function withComplexSvd<Result>(
  a: ComplexMatrix,
  { leftVectors, rightVectors, convergence, scratch = 0 }: SvdRequest,
  body: (ws: ComplexWorkspace, factors: SvdFactors) => Result,
): Result {
  const { operation } = convergence;
  const isWide = a.rows < a.cols;
  const [m, n] = isWide ? [a.cols, a.rows] : [a.rows, a.cols];
  const [uCols, vCols] = isWide ? [rightVectors, leftVectors] : [leftVectors, rightVectors];
  limitSquareFactor(operation, uCols, n);
  // Checked here, an element is named by its own row and column.
  if (isWide) requireFinite(operation, a);
  const isQrFirst = m >= QR_FIRST_ASPECT * n;
  const width = uCols + vCols > 0 ? Math.max(n, uCols) : 0;
  const kept = basisScratch(m, n + width) + 3 * basisScratch(n, n) + bandScratch(isQrFirst ? n : m, n) + n + 48;
  const capacity =
    kept + Math.max(reflectorScratch(m, Math.max(n, width)), width && divideBidiagonalScratch(n), scratch);
  return withComplexWorkspace(a.dtype, capacity, (ws) => {
    const tall = allocateBasis(ws, m, n);
    const u = allocateIdentity(ws, m, width);
    const v = allocateIdentity(ws, n, Math.min(n, width));
    const scale = loadScaled(operation, ws, planesOf(isWide ? a.adjoint() : a), tall.offset, tall.stride);
    const q = isQrFirst ? factorComplexQr(ws, m, n, tall.offset, tall.stride, ws.allocate(n)) : undefined;
    const reduced = q ? allocateBasis(ws, n, n) : tall;
    if (q) {
      ws.copyMatrix(false, n, n, tall.offset, tall.stride, reduced.offset, reduced.stride);
      clearBelow(ws, n, n, reduced.offset, reduced.stride);
    }
    const band = borrowBand(n);
    const reflectors = reduceComplexToBidiagonal(ws, reduced, n, band);
    solveBand(ws, band, n, convergence, width ? [diagonalBlock(u, 0, n), v] : []);
    applyComplexReflectors(
      ws,
      "left",
      false,
      reflectors.u,
      reduced.rows,
      Math.min(uCols, reduced.rows),
      u.offset,
      u.stride,
    );
    if (q) applyComplexReflectors(ws, "left", false, q, m, uCols, u.offset, u.stride);
    applyComplexReflectors(ws, "left", false, reflectors.v, n, vCols, v.offset, v.stride);
    return body(ws, { values: band.diagonal, scale, u: isWide ? v : u, v: isWide ? u : v });
  });
}

function allocateIdentity(ws: ComplexWorkspace, rows: number, cols: number): Basis {
  const basis = allocateBasis(ws, rows, cols);
  setComplexIdentity(ws, rows, cols, basis.offset, basis.stride);
  return basis;
}

/** Sorts the singular values onto the band's diagonal, and turns the bases, if any, from the identity into their vectors. */
function solveBand({ real }: ComplexWorkspace, band: Band, n: number, convergence: Convergence, [u, v]: Basis[]): void {
  if (u && n > largestIterated()) divideBidiagonal(real, band, convergence, u, v, () => {});
  else iterateBidiagonal(real, band, 0, n, convergence, u, v);
  sortSpectrum(real, "descending", n, band.diagonal, u, v);
}
