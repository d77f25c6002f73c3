/**
 * Householder reduction of a tall matrix to upper bidiagonal form, A = U B Vᵀ (Golub and Kahan, 1965). Each step is
 * A ← A − u yᵀ − x vᵀ, for reflectors u on the left and v on the right. A panel of steps is collected as A − L Rᵀ, with
 * L = [u₀ x₀ u₁ x₁ …] and R = [y₀ v₀ y₁ v₁ …], and applied as one product (Dongarra, Hammarling and Sorensen, 1989).
 */
import type { Workspace } from "@orthant/linalg-core/kernels";
import { makeReflector, reflectLeft, reflectRight } from "../householder/reflector.js";
import type { Reflectors } from "../householder/sequence.js";
import { allocateBasis, type Basis, basisScratch } from "../shared/basis.js";
import { PRECISION } from "../shared/precision.js";
import { type Band, borrowBand } from "../spectral/band.js";
import { cachedElements, panelWidth, unblockedTail } from "../spectral/tuning.js";

/** B, with U and V as reflectors. */
export interface BidiagonalReduction {
  readonly band: Band;
  readonly u: Reflectors;
  readonly v: Reflectors;
  /** The m×n matrix that was reduced. It holds the reflectors of U, which can be formed in their place. */
  readonly left: Basis;
  /** An n×n matrix that is the same to V. */
  readonly right: Basis;
}

/** The capacity that {@link reduceToBidiagonal} takes. */
export function reduceToBidiagonalScratch(m: number, n: number): number {
  const isBlocked = n >= panelWidth() + unblockedTail();
  const work = isBlocked ? basisScratch(m, 2 * panelWidth()) + basisScratch(n, 2 * panelWidth() + 1) : m + 15;
  return basisScratch(n, n) + 2 * n + 15 + work;
}

/** Reduces the n columns of `a`, which has at least as many rows. The result's `right` and τ stay allocated. */
export function reduceToBidiagonal(ws: Workspace, a: Basis, n: number): BidiagonalReduction {
  const { offset, rows: m, stride } = a;
  const right = allocateBasis(ws, n, n);
  const tau = ws.allocate(2 * n);
  const reduction: BidiagonalReduction = {
    band: borrowBand(n),
    u: { offset, stride, tau, count: n, firstRow: 0 },
    v: {
      offset: right.offset + right.stride + 1,
      stride: right.stride,
      tau: tau + n,
      count: Math.max(n - 1, 0),
      firstRow: 1,
    },
    left: a,
    right,
  };
  const width = panelWidth();
  let done = 0;
  for (; n - done >= width + unblockedTail(); done += width) reducePanel(ws, reduction, done, width);

  const work = ws.allocate(m);
  for (let j = done; j < n; j++) {
    const u = offset + j * (stride + 1);
    const rest = n - j - 1;
    reflectLeft(ws, m - j, rest, u, makeLeftReflector(ws, reduction, j), u + stride, stride);
    if (rest === 0) break;
    const v = right.offset + (j + 1) * (right.stride + 1);
    ws.copy(rest, u + stride, stride, v, 1);
    reflectRight(ws, m - j - 1, rest, v, makeRightReflector(ws, reduction, j), u + stride + 1, stride, work);
  }
  ws.release(work);
  return reduction;
}

/** Turns column j, from the diagonal down, into a reflector with its leading 1 written out, and returns τ. */
function makeLeftReflector(ws: Workspace, { band, left, u: { tau } }: BidiagonalReduction, j: number): number {
  const data = ws.data;
  const u = left.offset + j * (left.stride + 1);
  data[tau + j] = makeReflector(ws, left.rows - j, u, u + 1, 1);
  band.diagonal[j] = data[u];
  data[u] = 1;
  return data[tau + j];
}

/** The same for row j beyond the diagonal, which has been copied to its place in `right`. */
function makeRightReflector(ws: Workspace, { band, right, v: { tau } }: BidiagonalReduction, j: number): number {
  const data = ws.data;
  const v = right.offset + (j + 1) * (right.stride + 1);
  data[tau + j] = makeReflector(ws, right.rows - j - 1, v, v + 1, 1);
  band.offDiagonal[j] = data[v];
  data[v] = 1;
  return data[tau + j];
}

function reducePanel(ws: Workspace, reduction: BidiagonalReduction, first: number, width: number): void {
  const { offset: a, rows: m, stride: lda } = reduction.left;
  const { offset: reflectors, rows: n, stride: ldv } = reduction.right;
  const { offset: left, stride: ldl } = allocateBasis(ws, m, 2 * width);
  const { offset: right, stride: ldr } = allocateBasis(ws, n, 2 * width + 1);
  const projection = right + 2 * width * ldr;
  for (let j = first, pending = 0; j < first + width; j++, pending += 2) {
    const height = m - j;
    const rest = n - j - 1;
    const u = a + j * (lda + 1);
    const v = reflectors + (j + 1) * (ldv + 1);
    const rightRest = right + j + 1;
    const y = rightRest + pending * ldr;
    const x = left + j + 1 + (pending + 1) * ldl;

    ws.gemv(false, height, pending, -1, left + j, ldl, right + j, ldr, 1, u, 1);
    const leftWeight = makeLeftReflector(ws, reduction, j);
    ws.copy(height, u, 1, left + j + pending * ldl, 1);
    ws.gemv(true, height, pending, 1, left + j, ldl, u, 1, 0, projection, 1);
    ws.gemv(false, rest, pending, -leftWeight, rightRest, ldr, projection, 1, 0, y, 1);
    ws.copy(rest, u + lda, lda, v, 1);
    ws.gemv(false, rest, pending, -1, rightRest, ldr, left + j, ldl, 1, v, 1);
    const rightWeight = multiplyBothWays(ws, reduction, j, leftWeight, y, x);
    ws.copy(rest, v, 1, y + ldr, 1);
    ws.gemv(true, rest, pending + 1, 1, rightRest, ldr, v, 1, 0, projection, 1);
    ws.gemv(false, height - 1, pending + 1, -rightWeight, left + j + 1, ldl, projection, 1, 1, x, 1);
  }
  const next = first + width;
  const trailing = a + next * (lda + 1);
  ws.gemm(false, true, m - next, n - next, 2 * width, -1, left + next, ldl, right + next, ldr, 1, trailing, lda);
  ws.release(left);
}

/**
 * Step j's two products with the trailing matrix, y ← y + τ Aᵀ u and x ← τ′ A v, and the reflector v between them, whose
 * τ′ it returns. Before it is normalized, each element of v needs only its own column of A. So both products take a
 * strip of columns while it is in cache, and x is normalized afterwards (Howell, Demmel and others, 2008).
 */
// biome-ignore format: BLAS-style signatures read best on one line.
function multiplyBothWays(ws: Workspace, reduction: BidiagonalReduction, j: number, leftWeight: number, y: number, x: number): number {
  const { band, left, right } = reduction;
  const { stride: lda } = left;
  const height = left.rows - j;
  const rest = right.rows - j - 1;
  const u = left.offset + j * (lda + 1);
  const v = right.offset + (j + 1) * (right.stride + 1);
  const below = u + lda + 1;
  const strip = 4 * Math.ceil(cachedElements() / (4 * height));
  for (let k = 0; k < rest; k += strip) {
    const count = Math.min(strip, rest - k);
    ws.gemv(true, height, count, leftWeight, u + (k + 1) * lda, lda, u, 1, 1, y + k, 1);
    ws.axpy(count, -1, y + k, 1, v + k, 1);
    ws.gemv(false, height - 1, count, 1, below + k * lda, lda, v + k, 1, k === 0 ? 0 : 1, x, 1);
  }
  const head = ws.data[v];
  const weight = makeRightReflector(ws, reduction, j);
  const beta = band.offDiagonal[j];
  if (weight > 0 && Math.abs(beta) > PRECISION[ws.dtype].safeLow ** 2) {
    // v is the row less β in its first element, over head − β.
    ws.axpy(height - 1, -beta, below, 1, x, 1);
    ws.scal(height - 1, weight / (head - beta), x, 1);
  } else {
    // The products with so small a row may have underflowed.
    ws.gemv(false, height - 1, rest, weight, below, lda, v, 1, 0, x, 1);
  }
  return weight;
}
