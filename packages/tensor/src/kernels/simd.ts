// The kernels of `assembly/tensor-math`, and the scratch memory that elements pass through to reach them.
import type { DType, FloatArray } from "@orthant/linalg-core";
import { type KernelInstance, lazyKernels } from "@orthant/linalg-core/kernels";
import { TENSOR_MATH_MODULE } from "../generated/tensor-math.generated.js";

/**
 * Computes `n` elements at the byte address `z` from those at the other addresses, and may spoil the 16 bytes after
 * them. It gives 1 where it has left NaN for arguments that it does not cover.
 */
export type SimdLoop = (n: number, z: number, x: number, y: number, w: number) => number | undefined;

// biome-ignore format: one family a line.
type Elementwise =
  | "add" | "sub" | "mul" | "div" | "minimum" | "maximum" | "clamp"
  | "negate" | "abs" | "square" | "sqrt" | "floor" | "ceil" | "relu"
  | "exp" | "expOfDifference" | "sigmoid" | "tanh" | "log" | "pow" | "sin" | "cos"
  | "equal" | "unequal" | "less" | "lessOrEqual" | "and" | "or" | "not" | "where"
  | "chainProduct" | "chainQuotient" | "squareChain" | "reluChain" | "tanhChain" | "sigmoidChain";

export interface MathKernels extends Readonly<Record<Elementwise, SimdLoop>> {
  /** Sums the middle axis of the block at `x` into float64s at `z`, and may spoil three more. */
  sumOfEach(outer: number, length: number, inner: number, z: number, x: number): void;
  /** As `sumOfEach`, for the greatest of the elements times `sign`, or NaN where there is one. */
  greatestOfEach(outer: number, length: number, inner: number, z: number, x: number, sign: number): void;
  /** Replaces each row with its softmax. */
  softmax(rows: number, length: number, x: number): void;
}

export interface SimdMath {
  readonly kernels: MathKernels;
  /** Three views of the whole memory. */
  readonly reals: FloatArray;
  readonly doubles: Float64Array;
  readonly bytes: Uint8Array;
}

/** The kernels' tables lie below this address. */
export const SCRATCH_START = 1024;
/** Only the softmax of a long row uses more than the first few pages, and pages that are never touched cost nothing. */
export const SCRATCH_BYTES: number = 2 ** 23;
const MEMORY_BYTES = SCRATCH_START + SCRATCH_BYTES + 64;

/** Fewer elements are done before they could be copied to the kernels and back. */
const LEAST_SIMD_SIZE = 160;

function mathIn(dtype: DType): () => SimdMath | undefined {
  return lazyKernels(TENSOR_MATH_MODULE, dtype, MEMORY_BYTES, ({ kernels, buffer }: KernelInstance<MathKernels>) => ({
    kernels,
    reals: dtype === "float32" ? new Float32Array(buffer) : new Float64Array(buffer),
    doubles: new Float64Array(buffer),
    bytes: new Uint8Array(buffer),
  }));
}

const float64Math = /* @__PURE__ */ mathIn("float64");
const float32Math = /* @__PURE__ */ mathIn("float32");

/** The kernels, where they are available and `size` elements repay them. */
export function simdFor(dtype: DType, size: number): SimdMath | undefined {
  if (size < LEAST_SIMD_SIZE) return undefined;
  return dtype === "float32" ? float32Math() : float64Math();
}
