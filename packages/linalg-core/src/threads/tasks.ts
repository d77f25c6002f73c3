// What the calling thread and the workers share. A job is one kernel call cut into tasks, which any thread may claim,
// so that a slow or missing worker only leaves more to the others.
import type { SimdKernels } from "../kernels/simd.js";

/** The slots of `Board.counters`. */
export const UNCLAIMED = 0;
export const UNFINISHED = 1;
export const FAILED = 2;

/** The kinds of job. */
export const PRODUCT = 0;
export const SUBSTITUTE = 1;
export const SWAP_ROWS = 2;

export interface Board {
  readonly counters: Int32Array;
  /** The kind, the element type, the rows and columns of the job and of a task, and the kernel's other operands. */
  readonly job: Float64Array;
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
    const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as SimdKernels;
    kernels.placeBuffers(bufferAddress);
    return kernels;
  });
}

function runTask(instances: readonly SimdKernels[], job: Float64Array, task: number): void {
  const [kind, type, m, n, taskRows, taskCols, ...operands] = job;
  const kernels = instances[type];
  const across = Math.ceil(n / taskCols);
  const i = Math.floor(task / across) * taskRows;
  const j = (task % across) * taskCols;
  const rows = Math.min(taskRows, m - i);
  const cols = Math.min(taskCols, n - j);
  if (kind === PRODUCT) {
    const [transposeA, transposeB, k, alpha, a, lda, b, ldb, beta, c, ldc, diagonal] = operands;
    // biome-ignore format: one operand a line.
    kernels.product(
      transposeA === 1, transposeB === 1, rows, cols, k, alpha,
      a + i * (transposeA ? lda : 1), lda,
      b + j * (transposeB ? 1 : ldb), ldb,
      beta, c + i + j * ldc, ldc, diagonal + i - j,
    );
  } else if (kind === SUBSTITUTE) {
    const [unit, t, tRowStride, tColStride, x, xRowStride, xColStride] = operands;
    kernels.substitute(unit === 1, rows, n, t, tRowStride, tColStride, x + i * xRowStride, xRowStride, xColStride);
  } else {
    const [a, lda, pivots, from] = operands;
    kernels.swapRows(cols, a + j * lda, lda, pivots, from, from + m);
  }
}

/** Runs tasks until none is unclaimed. The last go first, since in a triangle they are the longest. */
export function work(instances: readonly SimdKernels[], { counters, job }: Board): void {
  for (let left = Atomics.load(counters, UNCLAIMED); left > 0; left = Atomics.load(counters, UNCLAIMED)) {
    if (Atomics.compareExchange(counters, UNCLAIMED, left, left - 1) !== left) continue;
    // The job is read only now: it cannot be replaced while this task is unfinished.
    runTask(instances, job, left - 1);
    if (Atomics.sub(counters, UNFINISHED, 1) === 1) Atomics.notify(counters, UNFINISHED);
  }
}
