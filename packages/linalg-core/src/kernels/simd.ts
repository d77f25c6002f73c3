// The SIMD kernels of linear algebra. Each arena is a memory of its own.

import { BLAS_MODULE } from "../generated/blas.generated.js";
import type { DType } from "../storage.js";
import { type Arena, createArena } from "./arena.js";
import { startKernels } from "./loader.js";
import type { Primitives } from "./primitives.js";
import { STAGING_LENGTH } from "./transfer.js";

export interface SimdKernels extends Primitives {
  /** Places an instance's private buffers at a byte address, and gives the address after them. */
  placeBuffers(address: number): number;
  /** `gemm` by the blocked path whatever the shape, in the elements with i + `diagonal` ≥ j. */
  product(...operands: [...Parameters<Primitives["gemm"]>, diagonal: number]): void;
  /** Packs one block of op(B), for the calls of `product` that follow with −1 as their `b`. */
  packB(transposeB: boolean, n: number, k: number, b: number, ldb: number): void;
}

/** At least what `placeBuffers` takes. */
export const BUFFER_BYTES = 2.25 * 2 ** 20;
/** Tiles at a matrix's edge read up to a cache line past it. */
export const OVERREAD_BYTES = 64;

/** Gives `undefined` where the memory cannot be had: beyond 4 GiB, or beyond what the device allows. */
export function createSimdArena(dtype: DType, room: number): Arena | undefined {
  const ArrayType = dtype === "float32" ? Float32Array : Float64Array;
  const elementBytes = ArrayType.BYTES_PER_ELEMENT;
  const reserved = STAGING_LENGTH + BUFFER_BYTES / elementBytes;
  const instance = startKernels<SimdKernels>(BLAS_MODULE, dtype, (reserved + room) * elementBytes + OVERREAD_BYTES);
  if (!instance) return undefined;
  instance.kernels.placeBuffers(STAGING_LENGTH * elementBytes);
  return createArena(dtype, new ArrayType(instance.buffer, 0, reserved + room), reserved, instance.kernels);
}
