// Where an iteration keeps its vectors. For a large problem that is a WebAssembly memory of its own, with a copy of the
// matrix beside them, so that a whole step runs in the kernels.
import { LimitError } from "@orthant/linalg-core";
import { startKernels } from "@orthant/linalg-core/kernels";
import { SPARSE_MODULE } from "../../generated/sparse.generated.js";
import { threshold } from "../../shared/thresholds.js";
import { multiply, multiplyTransposed } from "../storage/arithmetic.js";
import { type Compressed, MAX_ENTRIES } from "../storage/compressed.js";
import { dot } from "../storage/dense.js";
import type { SparseKernels } from "../storage/kernels.js";

/** y ← A x. */
export type Product = (x: Float64Array, y: Float64Array) => void;

/** Its operations take only its own vectors. */
export interface Space {
  /** A new one, of zeros. */
  vector(length: number): Float64Array;
  dot(x: Float64Array, y: Float64Array): number;
  /** y ← α x + β y, and gives yᵀ y. x may be y. */
  combine(alpha: number, x: Float64Array, beta: number, y: Float64Array): number;
  /** The products with a matrix and with its transpose. It may be asked for once. */
  products(a: Compressed): [Product, Product];
}

function combine(alpha: number, x: Float64Array, beta: number, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++) {
    const value = alpha * x[i] + beta * y[i];
    y[i] = value;
    sum += value * value;
  }
  return sum;
}

function plainSpace(): Space {
  return {
    vector: (length) => new Float64Array(length),
    dot,
    combine,
    products: (a) => [(x, y) => multiply(a, x, y), (x, y) => multiplyTransposed(a, x, y)],
  };
}

const padded = (bytes: number): number => 64 * Math.ceil(bytes / 64);

/** Room for `count` vectors of up to `length` elements, and for a matrix of no greater side with so many entries. */
export function openSpace(operation: string, count: number, length: number, entryCount: number): Space {
  if (count * length > MAX_ENTRIES) {
    throw new LimitError(
      operation,
      `expected vectors of at most ${MAX_ENTRIES} elements in all, got ${count} of ${length}`,
    );
  }
  const bytes = (count + 1) * padded(8 * length + 4) + 12 * entryCount + 128;
  // Addresses cross into the kernels as signed 32-bit integers.
  const isFitting = length + entryCount >= threshold(10_000, 0) && bytes < 2 ** 31;
  const instance = isFitting ? startKernels<SparseKernels>(SPARSE_MODULE, "float64", bytes) : undefined;
  if (!instance) return plainSpace();
  const { kernels, buffer } = instance;
  let top = 0;
  const reserve = (size: number): number => {
    top += padded(size);
    return top - padded(size);
  };
  return {
    vector: (size) => new Float64Array(buffer, reserve(8 * size), size),
    dot: (x, y) => kernels.dot(y.length, x.byteOffset, y.byteOffset),
    combine: (alpha, x, beta, y) => kernels.combine(y.length, alpha, x.byteOffset, beta, y.byteOffset),
    products({ cols, colStarts, rowIndices, values }) {
      const [starts, rows, entries] = [4 * (cols + 1), 4 * values.length, 8 * values.length].map(reserve);
      new Int32Array(buffer, starts).set(colStarts);
      new Int32Array(buffer, rows).set(rowIndices);
      new Float64Array(buffer, entries).set(values);
      return [
        (x, y) => kernels.scatter(cols, starts, rows, entries, x.byteOffset, y.fill(0).byteOffset),
        (x, y) => kernels.gather(cols, starts, rows, entries, x.byteOffset, y.byteOffset),
      ];
    },
  };
}
