/**
 * The eigenvectors of a complex Schur form. Those of T are found together, a band of rows at a time from the bottom up,
 * so that nearly all of the work is gemm. A divisor that vanishes, as at a repeated eigenvalue, is raised to the
 * eigenvalue's own rounding error, and a vector that grows large on the way is scaled down.
 */
import { clearBlock } from "../../shared/load.js";
import { PRECISION } from "../../shared/precision.js";
import { threshold } from "../../shared/thresholds.js";
import { type ComplexWorkspace, setElement } from "../kernels/workspace.js";
import { modulus } from "../scalar.js";
import type { ComplexSchurProblem } from "./rotation.js";

/** Overwrites T with the eigenvectors Z X, of arbitrary lengths. It takes n columns of scratch. */
export function formComplexEigenvectors(form: ComplexSchurProblem): void {
  const { ws, n, h, z, ld } = form;
  const x = ws.allocate(n * ld);
  clearBlock(ws, n, n, x, ld);
  for (let end = n; end > 0; ) {
    const start = Math.max(0, end - threshold(16, 3));
    for (let j = start; j < n; j++) solveBand(form, j, x + j * ld, start, end);
    const band = start * ld;
    ws.gemm(false, false, start, n - start, end - start, -1, h + band, ld, x + start + band, ld, 1, x + band, ld);
    end = start;
  }
  for (let j = 0, width = threshold(64, 3); j < n; j += width) {
    const end = Math.min(j + width, n);
    ws.gemm(false, false, n, end - j, end, 1, z, ld, x + j * ld, ld, 0, h + j * ld, ld);
  }
  ws.release(x);
}

/** Finishes rows `start` up to `end` of the vector at `x`, which belongs to eigenvalue j. */
function solveBand({ ws, h, ld }: ComplexSchurProblem, j: number, x: number, start: number, end: number): void {
  const { data, im } = ws;
  const isSingle = ws.dtype === "float32";
  const own = h + j * (ld + 1);
  const floor = Math.max(
    PRECISION[ws.dtype].epsilon * modulus(data[own], data[own + im]),
    isSingle ? 2 ** -120 : 2 ** -800,
  );
  for (let row = Math.min(j, end - 1); row >= start; row--) {
    const column = h + row * ld;
    let re = 1;
    let imaginary = 0;
    if (row < j) {
      const gapRe = data[column + row] - data[own];
      const gapIm = data[column + row + im] - data[own + im];
      const size = Math.max(modulus(gapRe, gapIm), floor);
      const p = size > floor ? gapRe / size : 1;
      const q = size > floor ? gapIm / size : 0;
      re = (p * data[x + row] + q * data[x + row + im]) / size;
      imaginary = (p * data[x + row + im] - q * data[x + row]) / size;
    }
    const magnitude = Math.abs(re) + Math.abs(imaginary);
    if (magnitude > (isSingle ? 2 ** 30 : 2 ** 100)) {
      ws.scal(j + 1, 1 / magnitude, x, 1);
      re /= magnitude;
      imaginary /= magnitude;
    }
    setElement(ws, x + row, re, imaginary);
    for (let i = start; i < row; i++) {
      data[x + i] -= re * data[column + i] - imaginary * data[column + i + im];
      data[x + i + im] -= re * data[column + i + im] + imaginary * data[column + i];
    }
  }
}

/** Gives each of n vectors length 1, and makes its element of greatest magnitude real and positive. */
export function normalizeComplexVectors(ws: ComplexWorkspace, n: number, v: number, ldv: number): void {
  for (let j = 0; j < n; j++, v += ldv) {
    const peak = v + ws.iamax(n, v, 1);
    const size = ws.asum(1, peak);
    const norm = ws.nrm2(n, v, 1);
    ws.turn(n, ws.data[peak] / size / norm, -ws.data[peak + ws.im] / size / norm, v, 1);
    ws.data[peak + ws.im] = 0;
  }
}
