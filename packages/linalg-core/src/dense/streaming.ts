// Long contiguous runs pass through the workspace in cache-sized chunks: a native copy and a SIMD kernel together beat
// a JavaScript loop, and cost the same whichever element types a program mixes. Each function here gives `undefined`
// where WebAssembly is unavailable, and its caller then loops over the elements where they are.
import type { Workspace } from "../kernels/interface.js";
import { withWorkspace } from "../kernels/workspace.js";
import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import type { Arithmetic } from "./arithmetic.js";
import { dtypeOf, isOneRun, layout } from "./layout.js";

/** A workspace with the kernels of `assembly/elementwise.ts`. All but `combine` are for float64 alone. */
export interface SimdWorkspace extends Workspace {
  /** x ← x ∘ y, or x ∘ `number` for a negative y. It goes on to the next multiple of 8 elements. */
  combine(operator: number, n: number, x: number, y: number, number: number): void;
  /** The pairwise sum of the elements or of their squares; or the greatest, whose sign is arbitrary if it is zero. */
  reduce(kind: Reduction, n: number, x: number): number;
  /** Adds the columns of a gapless m×n A to y. An odd m also spoils the element after y. */
  addColumns(m: number, n: number, a: number, y: number): void;
}

/** The operations, by the numbers that the kernels know them by. */
export const OPERATORS = { add: 0, mul: 1, sub: 2, div: 3 };
export const SUM = 0;
export const SQUARES = 1;
export const GREATEST = 2;
type Reduction = typeof SUM | typeof SQUARES | typeof GREATEST;

/** A shorter run is over before a workspace could be borrowed. */
export const LEAST_STREAMED = 256;
/** As {@link LEAST_STREAMED}, where results have to be copied out again. */
export const LEAST_RETURNED = 512;
export const CHUNK = 8192;
const TILE_ROWS = CHUNK / 4;

/** Lends room for two chunks from `x` on, and for three columns of a tile after them. */
function withChunks<Result>(dtype: DType, body: (workspace: SimdWorkspace, x: number) => Result): Result | undefined {
  return withWorkspace(dtype, 3 * CHUNK, (workspace) => {
    const x = workspace.allocate(3 * CHUNK);
    return (workspace as SimdWorkspace).reduce && body(workspace as SimdWorkspace, x);
  });
}

function runOf(data: FloatArray, p: number, n: number): FloatArray {
  return n === data.length ? data : data.subarray(p, p + n);
}

/** Reduces each chunk of a contiguous run in float64, once `step` has changed it, and joins the results pairwise. */
export function streamReduction(
  kind: Reduction,
  data: FloatArray,
  start: number,
  length: number,
  step?: (workspace: SimdWorkspace, n: number, x: number) => void,
): number | undefined {
  return withChunks("float64", (workspace, x) => {
    const part = (p: number, n: number): number => {
      if (n <= CHUNK) {
        workspace.data.set(runOf(data, p, n), x);
        step?.(workspace, n, x);
        return workspace.reduce(kind, n, x);
      }
      const half = (n >>> 5) << 4;
      const first = part(p, half);
      const second = part(p + half, n - half);
      return kind === GREATEST ? Math.max(first, second) : first + second;
    };
    return part(start, length);
  });
}

/** Whether a matrix is large, and its columns are runs that can be copied many at a time or are long. */
export function suitsTiles({ rows, cols, rowStride, colStride }: StridedMatrix): boolean {
  return rows * cols >= 2 * LEAST_RETURNED && cols >= 8 && rowStride === 1 && (colStride === rows || rows >= 128);
}

/** Changes the m×n tile at `x` before it is summed. Its first element is (`row`, `col`) of the matrix. */
export type TileStep = (workspace: SimdWorkspace, m: number, n: number, x: number, row: number, col: number) => void;

/** Sums the rows of a matrix that {@link suitsTiles}. The second chunk, and a column after it, are free for `step`. */
export function streamRowSums(a: StridedMatrix, sums: FloatArray, step?: TileStep): true | undefined {
  return withChunks("float64", (workspace, x) => {
    const y = x + 2 * CHUNK + 2 * TILE_ROWS;
    for (let i = 0; i < a.rows; i += TILE_ROWS) {
      const m = Math.min(TILE_ROWS, a.rows - i);
      const width = (CHUNK / m) & -4;
      const totals = workspace.data.subarray(y, y + m).fill(0);
      for (let j = 0; j < a.cols; j += width) {
        const n = Math.min(width, a.cols - j);
        workspace.load(layout(a.data, a.offset + i + j * a.colStride, m, n, 1, a.colStride), x, m);
        step?.(workspace, m, n, x, i, j);
        workspace.addColumns(m, n, x, y);
      }
      sums.set(totals, i);
    }
    return true;
  });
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
  return withChunks(dtype, ({ data, combine }, x) => {
    for (let i = 0, length = c.rows * c.cols; i < length; i += CHUNK) {
      const n = Math.min(CHUNK, length - i);
      data.set(runOf(a.data, a.offset + i, n), x);
      if (typeof b === "number") combine(OPERATORS[kind], n, x, -1, b);
      else {
        data.set(runOf(b.data, b.offset + i, n), x + CHUNK);
        combine(OPERATORS[kind], n, x, x + CHUNK, 0);
      }
      c.data.set(data.subarray(x, x + n), c.offset + i);
    }
    return true;
  });
}
