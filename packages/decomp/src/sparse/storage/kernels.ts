// The product with a vector in WebAssembly. Since a matrix's values may be written to at any time, it passes through the
// kernels' memory on each call, in chunks that stay in the cache. Even so it is far faster than a loop in JavaScript.
import { type KernelInstance, lazyKernels } from "@orthant/linalg-core/kernels";
import { SPARSE_MODULE } from "../../generated/sparse.generated.js";
import { threshold } from "../../shared/thresholds.js";
import { multiply } from "./arithmetic.js";
import type { Compressed } from "./compressed.js";

type ProductKernel = (count: number, starts: number, rows: number, values: number, x: number, y: number) => void;

/** See assembly/sparse. */
export interface SparseKernels {
  readonly scatter: ProductKernel;
  readonly gather: ProductKernel;
  dot(length: number, x: number, y: number): number;
  combine(length: number, alpha: number, x: number, beta: number, y: number): number;
}

const CHUNK = 16_384;
/** The whole result stays in the memory, whose pages cost nothing until they are used. */
const MOST_ROWS = 4_194_304;
/** Well inside a page: some processors copy slowly to just after the source's place in its page. */
const START = 1024;
const BYTES = 34_000_000;

function layOut({ kernels, buffer }: KernelInstance<SparseKernels>) {
  return {
    scatter: kernels.scatter,
    starts: new Int32Array(buffer, START, CHUNK),
    rows: new Int32Array(buffer, START + 4 * CHUNK, CHUNK),
    values: new Float64Array(buffer, START + 8 * CHUNK, CHUNK),
    x: new Float64Array(buffer, START + 16 * CHUNK, CHUNK),
    y: new Float64Array(buffer, START + 24 * CHUNK, MOST_ROWS),
  };
}

const chunks = /* @__PURE__ */ lazyKernels(SPARSE_MODULE, "float64", BYTES, layOut);

/** The end of the longest run of columns from `first` that fits a chunk. It is `first` where that column alone is too long. */
function chunkEnd({ cols, colStarts }: Compressed, first: number, room: number): number {
  let [low, high] = [first, Math.min(cols, first + room - 1)];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (colStarts[middle] - colStarts[first] <= room) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** As `multiply`, to the bit. */
export function multiplyQuickly(a: Compressed, x: Float64Array, y: Float64Array): void {
  const memory = a.values.length >= threshold(2000, 0) && a.rows <= MOST_ROWS ? chunks() : undefined;
  if (!memory) {
    multiply(a, x, y);
    return;
  }
  const { colStarts, rowIndices } = a;
  const { starts, rows, values } = memory;
  const sums = memory.y.subarray(0, a.rows).fill(0);
  for (let first = 0; first < a.cols; ) {
    const end = chunkEnd(a, first, threshold(CHUNK, 4));
    if (end === first) {
      for (let k = colStarts[first]; k < colStarts[first + 1]; k++) sums[rowIndices[k]] += a.values[k] * x[first];
      first++;
      continue;
    }
    starts.set(colStarts.subarray(first, end + 1));
    rows.set(rowIndices.subarray(colStarts[first], colStarts[end]));
    values.set(a.values.subarray(colStarts[first], colStarts[end]));
    memory.x.set(x.subarray(first, end));
    memory.scatter(
      end - first,
      starts.byteOffset,
      rows.byteOffset,
      values.byteOffset,
      memory.x.byteOffset,
      sums.byteOffset,
    );
    first = end;
  }
  y.set(sums);
}
