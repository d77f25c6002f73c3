// Decides which kernel calls are worth sharing, and which way to cut them.
import type { Kernels } from "../kernels/interface.js";
import type { Primitives } from "../kernels/primitives.js";
import type { SimdKernels } from "../kernels/simd.js";
import { recursiveTrsm } from "../kernels/triangular.js";
import { BLOCK_ROWS, PRODUCT_COLS, PRODUCT_ROWS, SOLVE_LINES, SWAP_COLS } from "./tasks.js";

/** Runs a job of so many lines, and of about `flops` operations, to its end. */
export type RunJob = (kind: number, lines: number, flops: number, operands: number[]) => void;

/** Some tens of microseconds: less is over before another thread has fetched the operands. */
const SHARED_FLOPS = 1e6;
/** What exchanging two elements costs, in operations of a product. */
const SWAP_FLOPS = 30;
/** The greatest block of B that the kernels pack, as in `assembly/buffers.ts`. */
const BLOCK_DEPTH = 256;
const BLOCK_COLS = 1024;
/** A thread with fewer rows than this does not repay its own packing of B. */
const ROWS_TO_PACK = 96;
/** With this many right-hand sides for each, threads solve their own from start to end, and never wait in between. */
const SIDES_TO_SOLVE = 32;
const NO_DIAGONAL = 1 << 29;

export function sharedKernels(kernels: SimdKernels, threads: number, run: RunJob): Primitives & Kernels {
  // biome-ignore format: one operand a line.
  const product: SimdKernels["product"] = (transposeA, transposeB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, diagonal) => {
    const flags = [+transposeA, +transposeB];
    const cutsRows = m >= n || m >= 2 * ROWS_TO_PACK * threads;
    if (!cutsRows || !(transposeB || m >= ROWS_TO_PACK * threads)) {
      const operands = [...flags, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, diagonal];
      run(cutsRows ? PRODUCT_ROWS : PRODUCT_COLS, cutsRows ? m : n, 2 * m * n * k, operands);
      return;
    }
    // One thread's blocks have these depths, and they decide how the sums round.
    const blockDepth = Math.ceil(k / Math.ceil(k / BLOCK_DEPTH));
    for (let j = 0; j < n; j += BLOCK_COLS) {
      const cols = Math.min(BLOCK_COLS, n - j);
      const i = Math.max(0, j - diagonal);
      for (let l = 0; l < k; l += blockDepth) {
        const depth = Math.min(blockDepth, k - l);
        run(BLOCK_ROWS, m - i, 2 * m * cols * depth, [
          ...flags, m - i, cols, depth, alpha,
          transposeA ? a + l + i * lda : a + i + l * lda, lda,
          transposeB ? b + j + l * ldb : b + l + j * ldb, ldb,
          l === 0 ? beta : 1, c + i + j * ldc, ldc, diagonal + i - j,
        ]);
      }
    }
  };

  const primitives: Primitives = {
    ...kernels,
    gemm(transposeA, transposeB, m, n, k, ...operands) {
      // One thread treats a single row or column as a vector, which rounds differently.
      if (m === 1 || n === 1 || 2 * m * n * k < SHARED_FLOPS)
        kernels.gemm(transposeA, transposeB, m, n, k, ...operands);
      else product(transposeA, transposeB, m, n, k, ...operands, NO_DIAGONAL);
    },
    gemmLower(transposeA, transposeB, n, k, ...operands) {
      if (n * n * k < SHARED_FLOPS) kernels.gemmLower(transposeA, transposeB, n, k, ...operands);
      else product(transposeA, transposeB, n, n, k, ...operands, 0);
    },
    swapRows(n, a, lda, pivots, from, to) {
      const flops = SWAP_FLOPS * n * (to - from);
      if (flops < SHARED_FLOPS) kernels.swapRows(n, a, lda, pivots, from, to);
      else run(SWAP_COLS, n, flops, [a, lda, pivots, from, to]);
    },
  };

  const solveBySharedProducts = recursiveTrsm(primitives);
  return {
    ...primitives,
    trsm(side, triangle, transposeA, unitDiagonal, m, n, ...operands) {
      const [order, count] = side === "left" ? [m, n] : [n, m];
      const flops = count * order * order;
      if (flops < SHARED_FLOPS / 2 || count < SIDES_TO_SOLVE * threads) {
        solveBySharedProducts(side, triangle, transposeA, unitDiagonal, m, n, ...operands);
        return;
      }
      const flags = [+(side === "left"), +(triangle === "lower"), +transposeA, +unitDiagonal];
      run(SOLVE_LINES, count, flops, [...flags, order, ...operands]);
    },
  };
}
