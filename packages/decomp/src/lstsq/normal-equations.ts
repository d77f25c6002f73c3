/**
 * The short way for a matrix that is far from rank-deficient. The normal equations AᵀA y = Aᵀb square its condition, but
 * refinement on residuals in doubled precision wins every lost digit back, and ends at the same answer as it does after a
 * QR factorization (Björck, Numerical Methods for Least Squares Problems, section 2.9). The inverse of the Cholesky
 * factor bounds the condition from above, which proves both the rank and the rate of convergence. The columns need no
 * scaling, as powers of two would change no digit here: only sizes are measured as if they had length 1.
 */
import type { FloatArray, Matrix, StridedMatrix } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import { factorCholesky } from "../cholesky/factor.js";
import { setIdentity } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { doubledResidual, doubledResidualScratch } from "./doubled-residual.js";

/** Between this length and its reciprocal, columns and right-hand sides keep every product far inside the range. */
const SHORTEST = 1e-30;
/** A step of refinement must be sure to leave no more than this share of the error. */
const SLOWEST_CONTRACTION = 1e-4;
/** Enough at that rate to go from the first solution to rounding, and to see that. */
export const NORMAL_STEPS = 5;

/** Up to this many elements, loops on the spot are done before the kernels would be. */
const isTiny = (elements: number): boolean => elements <= threshold(40, 0);

/** An m×n A in a float64 workspace, with AᵀA = L Lᵀ. */
export interface NormalEquations {
  readonly ws: Workspace;
  readonly m: number;
  readonly n: number;
  /** A, dense and row-major. */
  readonly rows: number;
  /** L⁻¹, dense and with its zeros. */
  readonly inverse: number;
  /** The lengths of A's columns. */
  readonly lengths: number;
  /** The most that a step of refinement leaves of the error. */
  readonly contraction: number;
  /** Whether the condition is too small for its square to matter. */
  readonly isNearlyOrthogonal: boolean;
}

/** The scratch that {@link tryNormalEquations} keeps and {@link trySolveNormal} takes. */
export function normalEquationsScratch(m: number, n: number): number {
  return (m + 2 * n + 4) * n + 3 * m + doubledResidualScratch(n) + 32;
}

/** Gives `undefined` unless A is finite, in range, well-conditioned, and of full column rank at `tolerance`. */
export function tryNormalEquations(ws: Workspace, a: Matrix, tolerance: number): NormalEquations | undefined {
  const { rows: m, cols: n } = a;
  const data = ws.data;
  const rows = ws.allocate((m + 2 * n + 1) * n);
  const inverse = rows + m * n;
  const gram = inverse + n * n;
  const lengths = gram + n * n;
  ws.load(a.transpose(), rows, n);
  if (isTiny(m * n)) formTinyGram(data, m, n, rows, gram);
  else ws.gemmLower(false, true, n, m, 1, rows, n, rows, n, 0, gram, n);
  for (let j = 0; j < n; j++) {
    const length = Math.sqrt(data[gram + j * (n + 1)]);
    if (!(length > SHORTEST && length * SHORTEST < 1)) return undefined;
    data[lengths + j] = length;
  }

  if (isTiny(n * n)) invertTinyFactor(data, n, gram, inverse);
  else {
    if (factorCholesky(ws, n, gram, n) >= 0) return undefined;
    setIdentity(ws, n, n, inverse, n);
    ws.trsm("left", "lower", false, false, n, n, gram, n, inverse, n);
  }
  // With columns of length 1, this is ‖A‖² ‖A⁺‖² in the Frobenius norm.
  let squaredCondition = 0;
  for (let j = 0; j < n; j++) {
    let sum = 0;
    for (let at = inverse + j * (n + 1), end = at + n - j; at < end; at++) sum += data[at] * data[at];
    squaredCondition += n * sum * data[lengths + j] * data[lengths + j];
  }
  const contraction = (m + n) * Number.EPSILON * squaredCondition;
  // Scaling by powers of two, which defines the rank, may leave twice the condition.
  const isSafe = contraction < SLOWEST_CONTRACTION && 16 * tolerance * tolerance * squaredCondition < 1;
  const isNearlyOrthogonal = squaredCondition < 10 * n * n;
  return isSafe ? { ws, m, n, rows, inverse, lengths, contraction, isNearlyOrthogonal } : undefined;
}

/** The lower triangle of AᵀA. */
function formTinyGram(data: FloatArray, m: number, n: number, rows: number, gram: number): void {
  const end = rows + m * n;
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      let sum = 0;
      for (let row = rows; row < end; row += n) sum += data[row + i] * data[row + j];
      data[gram + i + j * n] = sum;
    }
  }
}

/** Writes L⁻¹ by eliminating in AᵀA and the identity side by side. A pivot that is not positive leaves it not finite. */
function invertTinyFactor(data: FloatArray, n: number, gram: number, inverse: number): void {
  for (let at = inverse, end = at + n * n; at < end; at++) data[at] = 0;
  for (let k = 0; k < n; k++) {
    const column = gram + k * n;
    const reciprocal = 1 / data[column + k];
    data[inverse + k + k * n] = 1;
    for (let i = k + 1; i < n; i++) {
      const multiple = data[column + i] * reciprocal;
      for (let j = 0; j <= k; j++) data[inverse + i + j * n] -= multiple * data[inverse + k + j * n];
      for (let j = k + 1; j <= i; j++) data[gram + i + j * n] -= multiple * data[column + j];
    }
    const root = Math.sqrt(reciprocal);
    for (let j = 0; j <= k; j++) data[inverse + k + j * n] *= root;
  }
}

/** y ← α op(A) x + β y for a dense m×n A, with β either 0 or ±1. */
// biome-ignore format: BLAS-style signatures read best on one line.
function multiply(ws: Workspace, transpose: boolean, m: number, n: number, alpha: number, a: number, x: number, beta: number, y: number): void {
  if (!isTiny(m * n)) {
    ws.gemv(transpose, m, n, alpha, a, m, x, 1, beta, y, 1);
    return;
  }
  const data = ws.data;
  const xEnd = x + (transpose ? m : n);
  const step = transpose ? 1 : m;
  for (const yEnd = y + (transpose ? n : m); y < yEnd; y++, a += transpose ? m : 1) {
    let sum = 0;
    for (let p = x, q = a; p < xEnd; p++, q += step) sum += data[p] * data[q];
    data[y] = beta === 0 ? alpha * sum : alpha * sum + beta * data[y];
  }
}

/**
 * Solves for column `col` of `columns`, into that of the row-major `x`, and gives the norm of the residual. Gives NaN
 * where the column is not finite or out of range, or where QR would be more accurate.
 */
export function trySolveNormal(system: NormalEquations, columns: StridedMatrix, col: number, x: FloatArray): number {
  const { ws, m, n, rows, inverse, lengths, contraction, isNearlyOrthogonal } = system;
  const data = ws.data;
  const b = ws.allocate(3 * (m + n) + doubledResidualScratch(n));
  const r = b + m;
  const f = r + m;
  const y = f + m;
  const step = y + n;
  const half = step + n;
  const source = columns.data;
  let greatest = 0;
  for (let i = 0, at = columns.offset + col * columns.colStride; i < m; i++, at += columns.rowStride) {
    data[b + i] = source[at];
    data[r + i] = m > n ? source[at] : 0;
    greatest = Math.max(greatest, Math.abs(source[at]));
  }
  if (greatest !== 0 && !(greatest > SHORTEST && greatest * SHORTEST < 1)) return Number.NaN;

  multiply(ws, false, n, m, 1, rows, b, 0, step);
  multiply(ws, false, n, n, 1, inverse, step, 0, half);
  multiply(ws, true, n, n, 1, inverse, half, 0, y);
  // The residual of a square system is known to be zero.
  if (m > n) multiply(ws, true, n, m, -1, rows, y, 1, r);
  for (let count = 0; count < NORMAL_STEPS; count++) {
    doubledResidual(data, m, n, rows, y, b, r, f, step, half + n);
    multiply(ws, false, n, m, 1, rows, f, -1, step);
    multiply(ws, false, n, n, 1, inverse, step, 0, half);
    multiply(ws, true, n, n, 1, inverse, half, 0, step);
    if (m > n) {
      multiply(ws, true, n, m, -1, rows, step, 1, f);
      for (let i = 0; i < m; i++) data[r + i] += data[f + i];
    }
    let size = 0;
    let least = Infinity;
    let total = 0;
    for (let j = 0; j < n; j++) {
      data[y + j] += data[step + j];
      const magnitude = Math.abs(data[y + j]) * data[lengths + j];
      size += Math.abs(data[step + j]) * data[lengths + j];
      total += magnitude;
      if (magnitude < least) least = magnitude;
    }
    // It is done when the next step would be rounding even in the smallest unknown. Steps that are rounding in the others
    // never shrink, and leak into that one by the square of the condition, where QR would leak by the condition alone.
    if (!(contraction * size <= Number.EPSILON * least)) {
      if (size > Number.EPSILON * total) continue;
      if (!isNearlyOrthogonal) break;
    }
    for (let j = 0; j < n; j++) x[j * columns.cols + col] = data[y + j];
    const norm = m > n ? ws.nrm2(m, r, 1) : 0;
    ws.release(b);
    return norm;
  }
  return Number.NaN;
}
