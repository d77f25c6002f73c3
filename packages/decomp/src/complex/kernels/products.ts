// Each complex product is four real ones. Both that read one part of A come together, while it is in cache.
import type { Workspace } from "@orthant/linalg-core/kernels";
import { cachedElements } from "../../spectral/tuning.js";
import type { ComplexWorkspace } from "./workspace.js";

// biome-ignore format: BLAS-style calls read best on one line.
export function productKernels(real: Workspace, im: number): Pick<ComplexWorkspace, "gemm" | "gemmLower" | "gemv" | "subtractOuter"> {
  return {
    gemm(adjointA, adjointB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
      const alphaA = adjointA ? -alpha : alpha;
      const signB = adjointB ? -1 : 1;
      real.gemm(adjointA, adjointB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
      real.gemm(adjointA, adjointB, m, n, k, signB * alpha, a, lda, b + im, ldb, beta, c + im, ldc);
      if (k === 0) return;
      real.gemm(adjointA, adjointB, m, n, k, alphaA, a + im, lda, b, ldb, 1, c + im, ldc);
      real.gemm(adjointA, adjointB, m, n, k, -signB * alphaA, a + im, lda, b + im, ldb, 1, c, ldc);
    },
    gemmLower(adjointA, adjointB, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
      const alphaA = adjointA ? -alpha : alpha;
      const signB = adjointB ? -1 : 1;
      real.gemmLower(adjointA, adjointB, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
      real.gemmLower(adjointA, adjointB, n, k, signB * alpha, a, lda, b + im, ldb, beta, c + im, ldc);
      real.gemmLower(adjointA, adjointB, n, k, alphaA, a + im, lda, b, ldb, 1, c + im, ldc);
      real.gemmLower(adjointA, adjointB, n, k, -signB * alphaA, a + im, lda, b + im, ldb, 1, c, ldc);
    },
    gemv(adjoint, m, n, alpha, a, lda, x, incx, beta, y, incy) {
      const alphaA = adjoint ? -alpha : alpha;
      const strip = 4 * Math.ceil(cachedElements() / (4 * m + 4));
      for (let j = 0; j === 0 || j < n; j += strip) {
        const count = Math.min(strip, n - j);
        const columns = a + j * lda;
        const from = adjoint ? x : x + j * incx;
        const to = adjoint ? y + j * incy : y;
        const kept = adjoint || j === 0 ? beta : 1;
        real.gemv(adjoint, m, count, alpha, columns, lda, from, incx, kept, to, incy);
        real.gemv(adjoint, m, count, alpha, columns, lda, from + im, incx, kept, to + im, incy);
        real.gemv(adjoint, m, count, alphaA, columns + im, lda, from, incx, 1, to + im, incy);
        real.gemv(adjoint, m, count, -alphaA, columns + im, lda, from + im, incx, 1, to, incy);
      }
    },
    subtractOuter(m, n, x, y, a, lda) {
      real.ger(m, n, -1, x, y, 1, a, lda);
      real.ger(m, n, -1, x + im, y + im, 1, a, lda);
      real.ger(m, n, -1, x + im, y, 1, a + im, lda);
      real.ger(m, n, 1, x, y + im, 1, a + im, lda);
    },
  };
}
