// The singular value decomposition on the pad: reduction to bidiagonal form, then implicit QR.
import type { Matrix } from "@orthant/linalg-core";
import { iterateBidiagonal } from "../bidiagonal/iterate.js";
import { pad, placeOf, storeColumn, tryLoad, zeroMatrix, zeroVector } from "../pad/pad.js";
import { formPadQ, makePadReflector, reflectPadLines } from "../pad/reflector.js";
import { type Band, borrowBand } from "../spectral/band.js";
import type { SvdRequest } from "./factor.js";
import type { Svd } from "./svd.js";

/** Takes a matrix that is not empty, and gives `undefined` unless its elements are moderate. */
export function trySmallSvd(a: Matrix, request: SvdRequest): (Pick<Svd, "s"> & Partial<Svd>) | undefined {
  const { leftVectors, rightVectors, convergence } = request;
  const { rows, cols, dtype } = a;
  const isWide = rows < cols;
  const m = isWide ? cols : rows;
  const n = isWide ? rows : cols;
  if (!tryLoad(isWide ? a.transpose() : a, 0, m)) return undefined;
  const longVectors = isWide ? rightVectors : leftVectors;
  const shortVectors = isWide ? leftVectors : rightVectors;
  const right = m * n;
  const tau = right + n * n;
  const short = { offset: tau + 2 * n, rows: n, stride: n };
  const long = { offset: short.offset + n * n, rows: m, stride: m };
  const band = borrowBand(n);
  reduce(m, n, right, tau, band);
  formPadQ(n, shortVectors, n - 2, 1, right + 1, n, tau + n, short.offset);
  formPadQ(m, longVectors, n, 0, 0, m, tau, long.offset);
  iterateBidiagonal(
    undefined,
    band,
    0,
    n,
    convergence,
    longVectors ? long : undefined,
    shortVectors ? short : undefined,
  );

  const s = zeroVector(n, dtype);
  const u = leftVectors > 0 ? zeroMatrix(rows, leftVectors, dtype) : undefined;
  const v = rightVectors > 0 ? zeroMatrix(cols, rightVectors, dtype) : undefined;
  for (let j = 0; j < n || j < longVectors; j++) {
    const place = j < n ? placeOf(band.diagonal, 0, 1, n, j, -1) : j;
    if (j < n) s.data[place] = band.diagonal[j];
    if (u && j < leftVectors) storeColumn((isWide ? short : long).offset + j * rows, u, place);
    if (v && j < rightVectors) storeColumn((isWide ? long : short).offset + j * cols, v, place);
  }
  if (u) return v ? { u, s, v } : { u, s };
  return v ? { s, v } : { s };
}

/** Reduces the m×n matrix at the start of the pad, which keeps U's reflectors. V's go below the diagonal of `right`. */
function reduce(m: number, n: number, right: number, tau: number, { diagonal, offDiagonal }: Band): void {
  const data = pad();
  for (let j = 0, u = 0, v = right + 1; j < n; j++, u += m + 1, v += n + 1) {
    const rest = n - j - 1;
    makePadReflector(m - j, u, tau + j);
    diagonal[j] = data[u];
    if (rest === 0) return;
    reflectPadLines(m - j, rest, u, tau + j, u + m, m, 1);
    for (let k = 0; k < rest; k++) data[v + k] = data[u + (k + 1) * m];
    makePadReflector(rest, v, tau + n + j);
    offDiagonal[j] = data[v];
    reflectPadLines(rest, m - j - 1, v, tau + n + j, u + m + 1, 1, m);
  }
}
