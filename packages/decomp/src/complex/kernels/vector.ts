import type { Workspace } from "@orthant/linalg-core/kernels";
import { modulus } from "../scalar.js";
import type { ComplexWorkspace } from "./workspace.js";

type Measures = "asum" | "oneNorm" | "nrm2" | "iamax" | "maxAbs";
type Moves = "axpy" | "scal" | "copy" | "swap" | "rot" | "turn" | "copyMatrix" | "swapRows";

export function vectorKernels(real: Workspace, im: number): Pick<ComplexWorkspace, Measures | Moves> {
  const { data } = real;
  function asum(n: number, x: number): number {
    let sum = 0;
    for (let at = x; at < x + n; at++) sum += modulus(data[at], data[at + im]);
    return sum;
  }
  return {
    asum,
    oneNorm(m, n, a, lda) {
      let greatest = 0;
      for (let j = 0; j < n; j++) greatest = Math.max(greatest, asum(m, a + j * lda));
      return greatest;
    },
    nrm2: (n, x, incx) => modulus(real.nrm2(n, x, incx), real.nrm2(n, x + im, incx)),
    iamax(n, x, incx) {
      let index = 0;
      let greatest = 0;
      for (let i = 0; i < n; i++, x += incx) {
        // The sum of the parts bounds the modulus, and rules out most elements without a root.
        if (Math.abs(data[x]) + Math.abs(data[x + im]) <= greatest) continue;
        const size = modulus(data[x], data[x + im]);
        if (size > greatest) {
          greatest = size;
          index = i;
        }
      }
      return index;
    },
    maxAbs: (n, x) => Math.max(real.maxAbs(n, x), real.maxAbs(n, x + im)),
    axpy(n, alpha, x, incx, y, incy) {
      real.axpy(n, alpha, x, incx, y, incy);
      real.axpy(n, alpha, x + im, incx, y + im, incy);
    },
    scal(n, alpha, x, incx) {
      real.scal(n, alpha, x, incx);
      real.scal(n, alpha, x + im, incx);
    },
    copy(n, x, incx, y, incy) {
      real.copy(n, x, incx, y, incy);
      real.copy(n, x + im, incx, y + im, incy);
    },
    swap(n, x, incx, y, incy) {
      real.swap(n, x, incx, y, incy);
      real.swap(n, x + im, incx, y + im, incy);
    },
    rot(n, x, incx, y, incy, c, s) {
      real.rot(n, x, incx, y, incy, c, s);
      real.rot(n, x + im, incx, y + im, incy, c, s);
    },
    turn: (n, p, q, x, incx) => real.rot(n, x, incx, x + im, incx, p, -q),
    copyMatrix(adjoint, m, n, a, lda, b, ldb) {
      real.copyMatrix(adjoint, m, n, a, lda, b, ldb);
      real.copyMatrix(adjoint, m, n, a + im, lda, b + im, ldb);
      if (!adjoint) return;
      if (m > 8) for (let j = 0; j < n; j++) real.scal(m, -1, b + im + j * ldb, 1);
      else for (let i = 0; i < m; i++) real.scal(n, -1, b + im + i, ldb);
    },
    swapRows(n, a, lda, pivots, from, to) {
      real.swapRows(n, a, lda, pivots, from, to);
      real.swapRows(n, a + im, lda, pivots, from, to);
    },
  };
}
