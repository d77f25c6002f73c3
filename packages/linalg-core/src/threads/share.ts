// Decides which kernel calls are worth sharing, and how to cut them.
import type { Primitives } from "../kernels/primitives.js";
import type { SimdKernels } from "../kernels/simd.js";
import { PRODUCT, SUBSTITUTE, SWAP_ROWS } from "./tasks.js";

/** Runs a job of about `flops` operations, whose m×n result is cut into tasks of the given size, to its end. */
export type RunJob = (
  kind: number,
  flops: number,
  m: number,
  n: number,
  taskRows: number,
  taskCols: number,
  operands: number[],
) => void;

/** About a tenth of a millisecond: less is over before a sleeping worker wakes. */
const SHARED_FLOPS = 2e6;
/** What exchanging two elements costs, in operations of a product. */
const SWAP_FLOPS = 30;
/** Larger tasks leave a thread idle for longer at a job's end, and smaller ones repeat more packing. */
const TASK_ROWS = 192;
const TASK_COLS = 256;
const NO_DIAGONAL = 1 << 29;

export function sharedPrimitives(kernels: SimdKernels, threads: number, run: RunJob): Primitives {
  /** The size, a multiple of 16, of pieces no longer than `most` whose number is a multiple of the threads. */
  const pieceSize = (size: number, most: number): number =>
    Math.ceil(size / (Math.ceil(size / (most * threads)) * threads) / 16) * 16;

  const product: SimdKernels["product"] = (transposeA, transposeB, m, n, k, ...operands) => {
    const cutsRows = m >= 64 * threads || m >= n;
    const taskRows = cutsRows ? pieceSize(m, TASK_ROWS) : m;
    const taskCols = cutsRows ? TASK_COLS : pieceSize(n, TASK_COLS);
    run(PRODUCT, 2 * m * n * k, m, n, taskRows, taskCols, [+transposeA, +transposeB, k, ...operands]);
  };

  return {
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
    substitute(unitDiagonal, m, n, ...operands) {
      if (m * n * n < SHARED_FLOPS / 2) return kernels.substitute(unitDiagonal, m, n, ...operands);
      let taskRows = pieceSize(m, 128);
      // For the same reason, no task may be a single row.
      while (m % taskRows === 1) taskRows += 16;
      run(SUBSTITUTE, m * n * n, m, n, taskRows, n, [+unitDiagonal, ...operands]);
    },
    swapRows(n, a, lda, pivots, from, to) {
      const flops = SWAP_FLOPS * n * (to - from);
      if (flops < SHARED_FLOPS) kernels.swapRows(n, a, lda, pivots, from, to);
      else run(SWAP_ROWS, flops, to - from, n, to - from, pieceSize(n, 128), [a, lda, pivots, from]);
    },
  };
}
