/**
 * From the eigenvectors of T to those of A. They are "packed" in one real matrix: the two columns of a complex pair
 * hold the real and the imaginary part of the first of its two vectors.
 */
import { Matrix } from "@orthant/linalg-core";
import type { Workspace } from "@orthant/linalg-core/kernels";
import type { SchurProblem } from "../schur/problem.js";
import { leadingDimension, storeMatrix } from "../shared/load.js";
import { threshold } from "../shared/thresholds.js";
import { backSubstitute } from "./back-substitute.js";

/** The scratch that {@link formEigenvectors} takes. */
export function eigenvectorScratch(n: number): number {
  return n * leadingDimension(n) + 16;
}

/** Overwrites T with the packed eigenvectors Z X, of arbitrary lengths. */
export function formEigenvectors(form: SchurProblem): void {
  const { ws, n, h, z, ld } = form;
  const x = ws.allocate(n * ld);
  backSubstitute(form, x);
  const width = threshold(64, 3);
  for (let j = 0; j < n; j += width) {
    const end = Math.min(j + width, n);
    ws.gemm(false, false, n, end - j, end, 1, z, ld, x + j * ld, ld, 0, h + j * ld, ld);
  }
  ws.release(x);
}

/** Multiplies row i by `factors[i]`. */
export function scaleRows({ data }: Workspace, factors: Float64Array, v: number, ldv: number): void {
  const n = factors.length;
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) data[v + i + j * ldv] *= factors[i];
}

/** Gives each vector length 1, and makes its element of greatest magnitude real and positive. */
export function normalizeEigenvectors(ws: Workspace, imaginary: readonly number[], v: number, ldv: number): void {
  const data = ws.data;
  const n = imaginary.length;
  for (let j = 0; j < n; j++) {
    const re = v + j * ldv;
    const norm = ws.nrm2(n, re, 1);
    if (imaginary[j] === 0) {
      ws.scal(n, (data[re + ws.iamax(n, re, 1)] < 0 ? -1 : 1) / norm, re, 1);
      continue;
    }
    j++;
    const im = re + ldv;
    const otherNorm = ws.nrm2(n, im, 1);
    const rough = 1 / Math.max(norm, otherNorm);
    const shrink = rough / Math.sqrt((rough * norm) ** 2 + (rough * otherNorm) ** 2);
    let peak = 0;
    let greatest = 0;
    for (let i = 0; i < n; i++) {
      const square = (shrink * data[re + i]) ** 2 + (shrink * data[im + i]) ** 2;
      if (square > greatest) {
        greatest = square;
        peak = i;
      }
    }
    const factor = shrink / Math.sqrt(greatest);
    ws.rot(n, re, 1, im, 1, shrink * data[re + peak] * factor, shrink * data[im + peak] * factor);
    data[im + peak] = 0;
  }
}

/** Copies packed vectors out as the real and imaginary parts of all n. */
export function unpackEigenvectors(
  ws: Workspace,
  imaginary: readonly number[],
  v: number,
  ldv: number,
): { re: Matrix; im: Matrix } {
  const n = imaginary.length;
  const re = storeMatrix(ws, n, n, v, ldv);
  const im = Matrix.zeros(n, n, { dtype: ws.dtype });
  const pairs: number[] = [];
  for (let j = 0; j < n; j++) if (imaginary[j] > 0) pairs.push(j);
  const reData = re.data;
  const imData = im.data;
  for (let row = 0; row < n * n; row += n) {
    for (let pair = 0; pair < pairs.length; pair++) {
      const at = row + pairs[pair];
      imData[at] = reData[at + 1];
      imData[at + 1] = 0 - reData[at + 1];
      reData[at + 1] = reData[at];
    }
  }
  return { re, im };
}
