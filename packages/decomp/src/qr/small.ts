// Householder QR on the pad.
import type { Matrix } from "@orthant/linalg-core";
import { pad, tryLoad } from "../pad/pad.js";
import { makePadReflector, reflectPadLines } from "../pad/reflector.js";
import type { StoredQr } from "./solve.js";

/** Takes a matrix with no more columns than rows, and gives `undefined` unless its elements are moderate. */
export function trySmallQr(a: Matrix): StoredQr | undefined {
  const { rows: m, cols: n, dtype } = a;
  if (!tryLoad(a, 0, m)) return undefined;
  const tau = m * n;
  for (let j = 0, v = 0; j < n; j++, v += m + 1) {
    makePadReflector(m - j, v, tau + j);
    reflectPadLines(m - j, n - j - 1, v, tau + j, v + m, m, 1);
  }
  const factored = pad();
  const data = new Array<number>(tau + n);
  for (let at = 0; at < tau + n; at++) data[at] = factored[at];
  return { reflectors: { dtype, data, length: m, count: n }, extraColumns: undefined, scale: 1 };
}
