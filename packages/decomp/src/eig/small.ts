/**
 * The general eigenproblem on the pad, for a matrix with nothing unusual about it. The general path takes over for one with
 * an eigenvalue that a permutation exposes, widely different units, a stalled iteration or a repeated eigenvalue.
 */
import type { Matrix } from "@orthant/linalg-core";
import { pad, tryLoad, zeroMatrix, zeroVector } from "../pad/pad.js";
import { imaginaryPart } from "../schur/blocks.js";
import type { SchurLimits } from "../schur/factor.js";
import { reduceOnPad, tryIterateToSchur } from "../schur/small.js";
import { WORTHWHILE } from "./balance.js";
import type { Eig } from "./eig.js";
import { GREATEST_RESIDUAL } from "./residual.js";
import { tryStoreEigenvector } from "./small-vectors.js";

/** Balancing that takes more steps than this for each row is left to the general path. */
const MOST_STEPS = 4;

export function trySmallEig(
  a: Matrix,
  hasVectors: boolean,
  shouldBalance: boolean,
  { tolerance, maxIterations }: SchurLimits,
): Partial<Eig> | undefined {
  const data = pad();
  const { rows: n, dtype } = a;
  const ld = 2 * n;
  const factors = ld * n;
  if (!tryLoad(a, n, ld)) return undefined;
  const steps = balance(n, factors, shouldBalance);
  if (steps < 0) return undefined;
  const top = hasVectors ? 0 : n;
  for (let j = 0; hasVectors && j < n; j++) {
    for (let i = 0; i < n; i++) data[i + j * ld] = 0;
    data[j + j * ld] = data[factors + j];
  }
  reduceOnPad(n, top);
  if (!tryIterateToSchur(n, top, tolerance, maxIterations)) return undefined;

  const values = { re: zeroVector(n, dtype), im: zeroVector(n, dtype) };
  const vectors = hasVectors ? { re: zeroMatrix(n, n, dtype), im: zeroMatrix(n, n, dtype) } : undefined;
  for (let j = 0; j < n; j++) {
    const at = n + j * (ld + 1);
    const isPair = j + 1 < n && data[at + 1] !== 0;
    values.re.data[j] = data[at];
    if (vectors && !tryStoreEigenvector(n, j, isPair, vectors)) return undefined;
    if (!isPair) continue;
    const imaginary = imaginaryPart(data, at, ld);
    values.im.data[j++] = imaginary;
    values.re.data[j] = data[at];
    values.im.data[j] = -imaginary;
  }
  if (!vectors) return { values };
  const isSound = steps === 0 || hasSmallResiduals(a, { values, vectors }, GREATEST_RESIDUAL * n * tolerance);
  return isSound ? { values, vectors } : undefined;
}

/**
 * Balances H as balance.ts does, in steps of a factor of two, and writes D to `factors`. Gives the number of steps, or −1 for
 * too many or for a row or column that is zero off the diagonal.
 */
function balance(n: number, factors: number, shouldBalance: boolean): number {
  const data = pad();
  const ld = 2 * n;
  for (let i = 0; i < n; i++) data[factors + i] = 1;
  let steps = 0;
  for (let i = 0, settled = 0; settled < n; ) {
    const column = n + i * ld;
    const diagonal = data[column + i];
    let columnSquares = 0;
    let rowSquares = 0;
    for (let k = 0, at = n + i; k < n; k++, at += ld) {
      if (k === i) continue;
      columnSquares += data[column + k] * data[column + k];
      rowSquares += data[at] * data[at];
    }
    if (columnSquares === 0 || rowSquares === 0 || steps > MOST_STEPS * n) return -1;
    columnSquares += diagonal * diagonal;
    rowSquares += diagonal * diagonal;
    // Halving one norm and doubling the other is worthwhile from this ratio of the two on.
    const ratio = (2 - WORTHWHILE) / (WORTHWHILE - 0.5);
    const factor =
      rowSquares > ratio * ratio * columnSquares ? 2 : columnSquares > ratio * ratio * rowSquares ? 0.5 : 1;
    if (factor === 1 || !shouldBalance) {
      settled++;
      i = i + 1 < n ? i + 1 : 0;
      continue;
    }
    for (let k = 0; k < n; k++) {
      data[column + k] *= factor;
      data[n + i + k * ld] /= factor;
    }
    data[factors + i] *= factor;
    steps++;
    settled = 0;
  }
  return steps;
}

/** Whether ‖A v − λ v‖₁ ≤ `limit` ‖A‖₁ ‖v‖₁ for every eigenpair, in the real and in the imaginary part. */
function hasSmallResiduals(a: Matrix, { values, vectors }: Eig, limit: number): boolean {
  const data = pad();
  const n = a.rows;
  const re = vectors.re.data;
  const im = vectors.im.data;
  tryLoad(a, 0, n);
  let norm = 0;
  for (let j = 0; j < n; j++) {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += Math.abs(data[i + j * n]);
    if (sum > norm) norm = sum;
  }
  for (let j = 0; j < n; j++) {
    const real = values.re.data[j];
    const imaginary = values.im.data[j];
    // The second of a pair stands for the imaginary part, whose equation is the real part's with the two exchanged.
    const own = imaginary < 0 ? im : re;
    const partner = imaginary < 0 ? re : im;
    let residual = 0;
    let ownSize = 0;
    let partnerSize = 0;
    for (let i = 0, at = j; i < n; i++, at += n) {
      let sum = Math.abs(imaginary) * partner[at] - real * own[at];
      for (let k = 0; k < n; k++) sum += data[i + k * n] * own[j + k * n];
      residual += Math.abs(sum);
      ownSize += Math.abs(own[at]);
      partnerSize += Math.abs(partner[at]);
    }
    if (!(residual <= limit * norm * Math.max(ownSize, partnerSize))) return false;
  }
  return true;
}
