// The symmetric eigenproblem on the pad: the steps of the general path, with the matrix held whole.
import type { Matrix } from "@orthant/linalg-core";
import { isModerate, limitOf, pad, placeOf, storeColumn, zeroMatrix, zeroVector } from "../pad/pad.js";
import { formPadQ, makePadReflector } from "../pad/reflector.js";
import type { Convergence } from "../spectral/convergence.js";
import { tryIterateOnPad } from "../tridiagonal/small.js";
import type { Eigh } from "./eigh.js";

/** Takes a matrix that is not empty. Gives `undefined` for one that needs the general path. */
export function trySmallEigh(a: Matrix, wantsVectors: boolean, convergence: Convergence): Partial<Eigh> | undefined {
  if (!tryLoadMirrored(a)) return undefined;
  const { rows: n, dtype } = a;
  const tau = n * n;
  const band = tau + 2 * n;
  const q = band + 2 * n;
  reduce(n, tau, band);
  if (wantsVectors) formPadQ(n, n, n - 2, 1, 1, n, tau, q);
  if (!tryIterateOnPad(n, band, q, wantsVectors ? n : 0, convergence)) return undefined;

  const values = zeroVector(n, dtype);
  const vectors = wantsVectors ? zeroMatrix(n, n, dtype) : undefined;
  for (let j = 0; j < n; j++) {
    const place = placeOf(pad(), band, 2, n, j, 1);
    values.data[place] = pad()[band + 2 * j];
    if (vectors) storeColumn(q + j * n, vectors, place);
  }
  return vectors ? { values, vectors } : { values };
}

/** Copies the lower triangle to both sides of the matrix at the start of the pad. */
function tryLoadMirrored({ data: source, dtype, offset, rows: n, rowStride, colStride }: Matrix): boolean {
  const data = pad();
  const limit = limitOf(dtype);
  for (let i = 0; i < n; i++) {
    let below = offset + i * rowStride;
    let above = offset + i * colStride;
    for (let j = 0; j <= i; j++, below += colStride, above += rowStride) {
      const element = source[below];
      if (!(isModerate(element, limit) && Math.abs(source[above]) < Infinity)) return false;
      data[i + j * n] = element;
      data[j + i * n] = element;
    }
  }
  return true;
}

/** Reduces that matrix to the band, and leaves n − 2 reflectors below its diagonal. */
function reduce(n: number, tau: number, band: number): void {
  const data = pad();
  for (let j = 0, v = 1; j < n; j++, v += n + 1) {
    const rest = n - j - 1;
    if (rest > 1) makePadReflector(rest, v, tau + j);
    data[band + 2 * j] = data[v - 1];
    data[band + 2 * j + 1] = data[v];
    if (rest > 1) reflectBothSides(rest, v, tau + j, n, tau + n);
  }
}

/** A ← H A H = A − v wᵀ − w vᵀ, for the symmetric A of order m that stands to the right of v. */
function reflectBothSides(m: number, v: number, tau: number, lda: number, w: number): void {
  const data = pad();
  const weight = data[tau];
  data[v] = 1;
  let overlap = 0;
  for (let k = 0, column = v + lda; k < m; k++, column += lda) {
    let sum = data[column];
    for (let i = 1; i < m; i++) sum += data[column + i] * data[v + i];
    sum *= weight;
    data[w + k] = sum;
    overlap += sum * data[v + k];
  }
  overlap *= 0.5 * weight;
  for (let k = 0, column = v + lda; k < m; k++, column += lda) {
    const vk = data[v + k];
    const wk = data[w + k] - overlap * vk;
    data[w + k] = wk;
    for (let i = 0, mirror = v + lda + k; i <= k; i++, mirror += lda) {
      const element = data[column + i] - (vk * data[w + i] + wk * data[v + i]);
      data[column + i] = element;
      data[mirror] = element;
    }
  }
}
