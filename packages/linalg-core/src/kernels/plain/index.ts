import type { FloatArray } from "../../storage.js";
import type { Primitives } from "../primitives.js";
import { plainPanelKernels } from "./panel.js";
import { plainProduct } from "./product.js";
import { plainVectorKernels } from "./vector.js";

/** The kernels in plain JavaScript, for small sizes and for pages that forbid WebAssembly. */
export function plainPrimitives(data: FloatArray): Primitives {
  const vectorKernels = plainVectorKernels(data);
  const { asum, axpy, copy, dot, scal, swap } = vectorKernels;

  // biome-ignore format: one operand a line.
  const gemm: Primitives["gemm"] = (transposeA, transposeB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc) =>
    plainProduct(
      m, n, k, alpha,
      data, a, transposeA ? lda : 1, transposeA ? 1 : lda,
      data, b, transposeB ? ldb : 1, transposeB ? 1 : ldb,
      beta,
      data, c, 1, ldc,
    );

  return {
    ...vectorKernels,
    ...plainPanelKernels(data, vectorKernels),
    gemm,
    gemmLower(transposeA, transposeB, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
      const rowStep = transposeA ? lda : 1;
      for (let j = 0; j < n; j += 2) {
        const row = a + j * rowStep;
        const column = b + j * (transposeB ? 1 : ldb);
        const diagonal = c + j + j * ldc;
        gemm(transposeA, transposeB, 1, 1, k, alpha, row, lda, column, ldb, beta, diagonal, ldc);
        gemm(transposeA, transposeB, n - j - 1, 2, k, alpha, row + rowStep, lda, column, ldb, beta, diagonal + 1, ldc);
      }
    },
    substitute(unitDiagonal, m, n, t, tRowStride, tColStride, x, xRowStride, xColStride) {
      for (let i = 0; i < m; i++, x += xRowStride) {
        for (let j = 0; j < n; j++) {
          const column = t + j * tColStride;
          const rest = data[x + j * xColStride] - dot(j, x, xColStride, column, tRowStride);
          data[x + j * xColStride] = unitDiagonal ? rest : rest / data[column + j * tRowStride];
        }
      }
    },
    gemv(transposeA, m, n, alpha, a, lda, x, incx, beta, y, incy) {
      if (transposeA) {
        plainProduct(n, 1, m, alpha, data, a, lda, 1, data, x, incx, 0, beta, data, y, incy, 0);
        return;
      }
      if (beta === 0) for (let i = 0; i < m; i++) data[y + i * incy] = 0;
      else scal(m, beta, y, incy);
      for (let j = 0; j < n; j++) axpy(m, alpha * data[x + j * incx], a + j * lda, 1, y, incy);
    },
    symv(n, alpha, a, lda, x, y) {
      for (let i = 0; i < n; i++) data[y + i] = 0;
      for (let j = 0; j < n; j++, a += lda) {
        const weight = alpha * data[x + j];
        let sum = data[a + j] * data[x + j];
        for (let i = j + 1; i < n; i++) {
          data[y + i] += weight * data[a + i];
          sum += data[a + i] * data[x + i];
        }
        data[y + j] += alpha * sum;
      }
    },
    ger(m, n, alpha, x, y, incy, a, lda) {
      for (let j = 0; j < n; j++) axpy(m, alpha * data[y + j * incy], x, 1, a + j * lda, 1);
    },
    syr2(n, alpha, x, y, a, lda) {
      for (let j = 0; j < n; j++, a += lda) {
        const xWeight = alpha * data[y + j];
        const yWeight = alpha * data[x + j];
        for (let i = j; i < n; i++) data[a + i] += xWeight * data[x + i] + yWeight * data[y + i];
      }
    },
    larf(m, n, v, tau, c, ldc) {
      for (let j = 0; j < n && m > 0; j++, c += ldc) {
        const weight = tau * (data[c] + dot(m - 1, v + 1, 1, c + 1, 1));
        data[c] -= weight;
        axpy(m - 1, -weight, v + 1, 1, c + 1, 1);
      }
    },
    oneNorm(m, n, a, lda) {
      let greatest = 0;
      for (let j = 0; j < n; j++) greatest = Math.max(greatest, asum(m, a + j * lda));
      return greatest;
    },
    copyMatrix(transposeA, m, n, a, lda, b, ldb) {
      for (let j = 0; j < n; j++) copy(m, a + j * (transposeA ? 1 : lda), transposeA ? lda : 1, b + j * ldb, 1);
    },
    swapRows(n, a, lda, pivots, from, to) {
      for (let i = from; i < to; i++) {
        const other = data[pivots + i] | 0;
        if (other !== i) swap(n, a + i, lda, a + other, lda);
      }
    },
  };
}
