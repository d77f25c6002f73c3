// What the calling thread and the workers share. A job is one kernel call, whose rows or columns any thread may claim
// in pieces, so that a slow or missing worker only leaves more to the others. The pieces shrink as the job runs out, so
// that the threads finish together (Polychronopoulos and Kuck, "Guided self-scheduling", 1987).
import { instantiate } from "../kernels/loader.js";
import type { SimdKernels } from "../kernels/simd.js";
import { recursiveTrsm } from "../kernels/triangular.js";

/** The slots of `Board.counters`. The first two count the job's lines. */
export const UNCLAIMED = 0;
export const UNFINISHED = 1;
export const FAILED = 2;
/** 1 from the start to the end of a call that may share its work, and otherwise 0. */
export const IN_CALL = 3;

/** The kinds of job, by what their lines are. */
export const PRODUCT_ROWS = 0;
export const PRODUCT_COLS = 1;
/** Rows of a product whose B is one block, which each thread packs once. */
export const BLOCK_ROWS = 2;
/** Right-hand sides of a triangular system. */
export const SOLVE_LINES = 3;
export const SWAP_COLS = 4;

/** Every piece begins at a multiple of this many lines, and has at least as many. */
const LEAST_PIECE = 16;
/** About a millisecond of looking at a counter. */
const GLANCES = 50_000;

export interface Board {
  readonly counters: Int32Array;
  /** A serial number, the kind, the element type, and the kernel's operands. */
  readonly job: Float64Array;
  readonly threads: number;
}

export interface WorkerSetup {
  readonly board: Board;
  readonly memory: WebAssembly.Memory;
  /** For float64 and float32, in that order. */
  readonly modules: readonly WebAssembly.Module[];
  readonly bufferAddress: number;
}

export function instantiateAll({ memory, modules, bufferAddress }: WorkerSetup): SimdKernels[] {
  return modules.map((module) => {
    const kernels = instantiate<SimdKernels>(module, memory);
    kernels.placeBuffers(bufferAddress);
    return kernels;
  });
}

/** Whether a counter leaves `value` within a moment of a call, which spares its thread a sleep between two steps. */
export function changesSoon(counters: Int32Array, slot: number, value: number): boolean {
  for (let left = GLANCES; left > 0 && Atomics.load(counters, IN_CALL) === 1; left--) {
    if (Atomics.load(counters, slot) !== value) return true;
  }
  return false;
}

// biome-ignore format: one operand a line.
function runProduct(kernels: SimdKernels, kind: number, isFirst: boolean, first: number, count: number, operands: number[]): void {
  const [transposeA, transposeB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, diagonal] = operands;
  const [i, rows, j, cols] = kind === PRODUCT_COLS ? [0, m, first, count] : [first, count, 0, n];
  // Pieces are claimed from the bottom up, so no later one reaches further to the right.
  if (kind === BLOCK_ROWS && isFirst) kernels.packB(transposeB === 1, Math.min(n, i + rows + diagonal), k, b, ldb);
  kernels.product(
    transposeA === 1, transposeB === 1, rows, cols, k, alpha,
    a + i * (transposeA ? lda : 1), lda,
    kind === BLOCK_ROWS ? -1 : b + j * (transposeB ? 1 : ldb), ldb,
    beta, c + i + j * ldc, ldc, diagonal + i - j,
  );
}

function runSolve(kernels: SimdKernels, first: number, count: number, operands: number[]): void {
  const [onLeft, isLower, transposeA, unitDiagonal, order, a, lda, b, ldb] = operands;
  const [side, m, n, step] = onLeft ? (["left", order, count, ldb] as const) : (["right", count, order, 1] as const);
  const triangle = isLower ? "lower" : "upper";
  recursiveTrsm(kernels)(side, triangle, transposeA === 1, unitDiagonal === 1, m, n, a, lda, b + first * step, ldb);
}

/** Runs pieces until none is unclaimed. The last lines go first, since in a triangle they are the longest. */
export function work(instances: readonly SimdKernels[], { counters, job, threads }: Board): void {
  let previous = -1;
  for (let end = Atomics.load(counters, UNCLAIMED); end > 0; end = Atomics.load(counters, UNCLAIMED)) {
    const share = Math.max(LEAST_PIECE, end / (2 * threads));
    const first = Math.max(0, Math.floor((end - share) / LEAST_PIECE) * LEAST_PIECE);
    if (Atomics.compareExchange(counters, UNCLAIMED, end, first) !== end) continue;
    // The job is read only now: it cannot be replaced while this piece is unfinished.
    const [serial, kind, type, ...operands] = job;
    const kernels = instances[type];
    const count = end - first;
    if (kind === SOLVE_LINES) {
      runSolve(kernels, first, count, operands);
    } else if (kind === SWAP_COLS) {
      const [a, lda, pivots, from, to] = operands;
      kernels.swapRows(count, a + first * lda, lda, pivots, from, to);
    } else {
      runProduct(kernels, kind, serial !== previous, first, count, operands);
    }
    previous = serial;
    if (Atomics.sub(counters, UNFINISHED, count) === count) Atomics.notify(counters, UNFINISHED);
  }
}
