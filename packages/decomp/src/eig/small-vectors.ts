// The eigenvectors of a Schur form that lies on the pad below its Z, one at a time.
import type { Matrix } from "@orthant/linalg-core";
import { pad } from "../pad/pad.js";
import { imaginaryPart } from "../schur/blocks.js";
import type { ComplexParts } from "./eig.js";

/** Cramer's rule is as stable as elimination while a determinant keeps this share of the size of its two terms. */
const LEAST_SHARE = 1 / 8;

/** Fills column j of `vectors`, and for a complex pair the next. Gives up where another eigenvalue is too near. */
export function tryStoreEigenvector(n: number, j: number, isPair: boolean, vectors: ComplexParts<Matrix>): boolean {
  const x = 2 * n * n;
  return trySubstitute(n, j, isPair, x) && tryTransform(n, j, isPair, x, vectors);
}

/** Solves (T − λ I) x = 0 from the block at j upward. Real and imaginary parts alternate in x. */
function trySubstitute(n: number, j: number, isPair: boolean, x: number): boolean {
  const data = pad();
  const ld = 2 * n;
  const block = n + j * (ld + 1);
  const real = data[block];
  const imaginary = isPair ? imaginaryPart(data, block, ld) : 0;
  const floor = Number.EPSILON * (Math.abs(real) + imaginary) + 1e-60;
  const end = x + 2 * (isPair ? j + 2 : j + 1);
  data[x + 2 * j] = 1;
  data[x + 2 * j + 1] = 0;
  if (isPair) {
    data[x + 2 * j + 2] = 0;
    data[x + 2 * j + 3] = imaginary / data[block + ld];
  }
  for (let row = j - 1; row >= 0; row--) {
    const diagonal = n + row * (ld + 1);
    const isBlock = row > 0 && data[diagonal - ld] !== 0;
    const own = x + 2 * row;
    // The equations are p u + b v = f above and c u + p v = g here, for p = gap − i imaginary.
    let fRe = 0;
    let fIm = 0;
    let gRe = 0;
    let gIm = 0;
    for (let k = own + 2, at = diagonal + ld; k < end; k += 2, at += ld) {
      gRe -= data[at] * data[k];
      gIm -= data[at] * data[k + 1];
      if (!isBlock) continue;
      fRe -= data[at - 1] * data[k];
      fIm -= data[at - 1] * data[k + 1];
    }
    const gap = data[diagonal] - real;
    const square = gap * gap + imaginary * imaginary;
    if (!isBlock) {
      if (square < floor * floor) return false;
      data[own] = (gRe * gap - gIm * imaginary) / square;
      data[own + 1] = (gIm * gap + gRe * imaginary) / square;
      continue;
    }
    const b = data[diagonal - 1];
    const c = data[diagonal - ld];
    const detRe = gap * gap - imaginary * imaginary - b * c;
    const detIm = -2 * gap * imaginary;
    if (!(Math.abs(detRe) + Math.abs(detIm) > LEAST_SHARE * (square - b * c) + floor * floor)) return false;
    const inverse = 1 / (detRe * detRe + detIm * detIm);
    const uRe = gap * fRe + imaginary * fIm - b * gRe;
    const uIm = gap * fIm - imaginary * fRe - b * gIm;
    const vRe = gap * gRe + imaginary * gIm - c * fRe;
    const vIm = gap * gIm - imaginary * gRe - c * fIm;
    data[own - 2] = (uRe * detRe + uIm * detIm) * inverse;
    data[own - 1] = (uIm * detRe - uRe * detIm) * inverse;
    data[own] = (vRe * detRe + vIm * detIm) * inverse;
    data[own + 1] = (vIm * detRe - vRe * detIm) * inverse;
    row--;
  }
  return true;
}

/** Stores Z x with length 1 and its greatest element real and positive, unless x has grown out of range. */
function tryTransform(n: number, j: number, isPair: boolean, x: number, vectors: ComplexParts<Matrix>): boolean {
  const data = pad();
  const ld = 2 * n;
  const end = x + 2 * (isPair ? j + 2 : j + 1);
  const v = x + ld;
  let squares = 0;
  let greatest = 0;
  let peak = v;
  for (let i = 0, to = v; i < n; i++, to += 2) {
    let re = 0;
    let im = 0;
    for (let k = x, at = i; k < end; k += 2, at += ld) {
      re += data[at] * data[k];
      if (isPair) im += data[at] * data[k + 1];
    }
    data[to] = re;
    data[to + 1] = im;
    const square = re * re + im * im;
    squares += square;
    if (square > greatest) {
      greatest = square;
      peak = to;
    }
  }
  if (!(squares < 1e100)) return false;
  const factor = 1 / Math.sqrt(squares * greatest);
  const c = factor * data[peak];
  const s = factor * data[peak + 1];
  const re = vectors.re.data;
  const im = vectors.im.data;
  for (let from = v, at = j; from < v + ld; from += 2, at += n) {
    const element = c * data[from] + s * data[from + 1];
    re[at] = element;
    if (!isPair) continue;
    const part = from === peak ? 0 : c * data[from + 1] - s * data[from];
    re[at + 1] = element;
    im[at] = part;
    im[at + 1] = 0 - part;
  }
  return true;
}
