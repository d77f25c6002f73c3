// Long contiguous runs pass through WebAssembly's memory in cache-sized chunks: a native copy and a SIMD kernel together
// beat a JavaScript loop, and cost the same whichever element types a program mixes. Each function here gives
// `undefined` where WebAssembly is unavailable, and its caller then loops over the elements where they are.
import {
  type ArithmeticKernels,
  CHUNK,
  type Chunks,
  FIRST_CHUNK,
  type Float64Kernels,
  float32Chunks,
  float64Chunks,
  type Update,
} from "../kernels/elementwise.js";
import { copyBlock } from "../kernels/transfer.js";
import type { FloatArray, StridedMatrix } from "../storage.js";
import type { Arithmetic } from "./arithmetic.js";
import { dtypeOf, isOneRun } from "./layout.js";

/** A shorter run is over before it could be copied. */
export const LEAST_STREAMED = 256;
/** As {@link LEAST_STREAMED}, where results have to be copied out again. */
export const LEAST_RETURNED = 512;
const TILE_ROWS = CHUNK / 4;

function runOf(data: FloatArray, p: number, n: number): FloatArray {
  return n === data.length ? data : data.subarray(p, p + n);
}

function add(first: number, second: number): number {
  return first + second;
}

/** Reduces each chunk of a contiguous run in float64, and joins the results pairwise. `reduce` may change its chunk. */
export function streamReduction(
  data: FloatArray,
  start: number,
  length: number,
  reduce: (kernels: Float64Kernels, n: number, x: number) => number,
  join: (first: number, second: number) => number = add,
): number | undefined {
  const chunks = float64Chunks();
  if (!chunks) return undefined;
  const part = (p: number, n: number): number => {
    if (n <= CHUNK) {
      chunks.data.set(runOf(data, p, n), FIRST_CHUNK);
      return reduce(chunks.kernels, n, FIRST_CHUNK);
    }
    const half = (n >>> 5) << 4;
    return join(part(p, half), part(p + half, n - half));
  };
  return part(start, length);
}

/** Whether a matrix is large, and its columns are runs that can be copied many at a time or are long. */
export function suitsTiles({ rows, cols, rowStride, colStride }: StridedMatrix): boolean {
  return rows * cols >= 2 * LEAST_RETURNED && cols >= 8 && rowStride === 1 && (colStride === rows || rows >= 128);
}

/** Changes the m×n tile at `x` before it is summed. Its first element is (`row`, `col`) of the matrix. */
export type TileStep = (chunks: Chunks, m: number, n: number, x: number, row: number, col: number) => void;

/** Sums the rows of a matrix that {@link suitsTiles}. The second chunk, and a column after it, are free for `step`. */
export function streamRowSums(a: StridedMatrix, sums: FloatArray, step?: TileStep): true | undefined {
  const chunks = float64Chunks();
  if (!chunks) return undefined;
  const x = FIRST_CHUNK;
  const y = x + 2 * CHUNK + 2 * TILE_ROWS;
  for (let i = 0; i < a.rows; i += TILE_ROWS) {
    const m = Math.min(TILE_ROWS, a.rows - i);
    const width = (CHUNK / m) & -4;
    const totals = chunks.data.subarray(y, y + m).fill(0);
    for (let j = 0; j < a.cols; j += width) {
      const n = Math.min(width, a.cols - j);
      copyBlock(m, n, a.data, a.offset + i + j * a.colStride, 1, a.colStride, chunks.data, x, 1, m);
      step?.(chunks, m, n, x, i, j);
      chunks.kernels.addColumns(m, n, x, y);
    }
    sums.set(totals, i);
  }
  return true;
}

function updateFor(kind: Arithmetic, kernels: ArithmeticKernels, isNumber: boolean): Update {
  if (kind === "add") return isNumber ? kernels.addNumber : kernels.addRuns;
  if (kind === "sub") return isNumber ? kernels.subNumber : kernels.subRuns;
  if (kind === "mul") return isNumber ? kernels.mulNumber : kernels.mulRuns;
  return isNumber ? kernels.divNumber : kernels.divRuns;
}

/** C ← A ∘ B, where each is one contiguous run of C's element type, or B is a number. Says whether that was so. */
export function streamArithmetic(
  kind: Arithmetic,
  a: StridedMatrix,
  b: StridedMatrix | number,
  c: StridedMatrix,
): boolean | undefined {
  const dtype = dtypeOf(c.data);
  const fits = (m: StridedMatrix): boolean => m.colStride === 1 && isOneRun(m) && dtypeOf(m.data) === dtype;
  if (!(fits(a) && fits(c) && (typeof b === "number" || fits(b)))) return false;
  const chunks = dtype === "float64" ? float64Chunks() : float32Chunks();
  if (!chunks) return undefined;
  const { data } = chunks;
  const update = updateFor(kind, chunks.kernels, typeof b === "number");
  const x = FIRST_CHUNK;
  for (let i = 0, length = c.rows * c.cols; i < length; i += CHUNK) {
    const n = Math.min(CHUNK, length - i);
    data.set(runOf(a.data, a.offset + i, n), x);
    if (typeof b !== "number") data.set(runOf(b.data, b.offset + i, n), x + CHUNK);
    update(n, x, typeof b === "number" ? b : x + CHUNK);
    c.data.set(data.subarray(x, x + n), c.offset + i);
  }
  return true;
}
