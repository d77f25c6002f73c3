// The element-wise kernels. They have no plain twin: without WebAssembly, callers loop over the elements where they are.
import { ELEMENTWISE_MODULE } from "../generated/elementwise.generated.js";
import type { FloatArray } from "../storage.js";
import { type KernelInstance, lazyKernels } from "./loader.js";

/** x ← x ∘ operand, for the n elements at offset x. It goes on to the next multiple of 8 elements. */
export type Update = (n: number, x: number, operand: number) => void;

/** The operand is the offset of a second run, or a number. */
export interface ArithmeticKernels {
  readonly addRuns: Update;
  readonly subRuns: Update;
  readonly mulRuns: Update;
  readonly divRuns: Update;
  readonly addNumber: Update;
  readonly subNumber: Update;
  readonly mulNumber: Update;
  readonly divNumber: Update;
}

export interface Float64Kernels extends ArithmeticKernels {
  /** Pairwise, as is `sumOfSquares`. */
  sum(n: number, x: number): number;
  sumOfSquares(n: number, x: number): number;
  /** NaN where there is one. The sign of a zero is arbitrary. */
  greatest(n: number, x: number): number;
  /** Adds the columns of a gapless m×n A to y. An odd m also spoils the element after y. */
  addColumns(m: number, n: number, a: number, y: number): void;
}

/** Kernels, and room for three chunks from {@link FIRST_CHUNK} on. */
export interface Chunks<Kernels = Float64Kernels> {
  readonly kernels: Kernels;
  readonly data: FloatArray;
}

export const CHUNK = 8192;
/** Well inside a page, for the reason that `transfer.ts` gives. */
export const FIRST_CHUNK = 128;
const BYTES = 4 * 8 * 8192;

export const float64Chunks: () => Chunks | undefined = /* @__PURE__ */ lazyKernels(
  ELEMENTWISE_MODULE,
  "float64",
  BYTES,
  ({ kernels, buffer }: KernelInstance<Float64Kernels>) => ({ kernels, data: new Float64Array(buffer) }),
);

export const float32Chunks: () => Chunks<ArithmeticKernels> | undefined = /* @__PURE__ */ lazyKernels(
  ELEMENTWISE_MODULE,
  "float32",
  BYTES,
  ({ kernels, buffer }: KernelInstance<ArithmeticKernels>) => ({ kernels, data: new Float32Array(buffer) }),
);
