// Instantiates the SIMD kernels. Each arena is a memory of its own that never grows: growing detaches the old buffer,
// and after any detachment V8 adds a check to every typed-array access in the process.
import type { DType } from "../storage.js";
import { type Arena, createArena } from "./arena.js";
import { BINARY_PARTS } from "./binaries.generated.js";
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

export const PAGE_BYTES = 65536;
/** At least what `placeBuffers` takes. */
export const BUFFER_BYTES = 2.25 * 2 ** 20;
/** Tiles at a matrix's edge read up to a cache line past it. */
export const OVERREAD_BYTES = 64;

export function bytesOfHex(hex: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const codes = (hex.charCodeAt(2 * i) << 8) | hex.charCodeAt(2 * i + 1);
    const digits = (codes & 0x0f0f) + 9 * ((codes >> 6) & 0x0101);
    bytes[i] = (digits >> 4) | digits;
  }
  return bytes;
}

/** A module of one function, which calls `f64x2.relaxed_madd`. */
const FUSED_PROBE = "0061736d0100000001060160017b017b030201000a0d010b00200020002000fd87020b";

const modules: Partial<Record<DType, WebAssembly.Module>> = {};
let support: { readonly fma: boolean } | "unavailable" | undefined;

/** Whether the SIMD kernels run here, and which build. The first call compiles them. */
export function simdSupport(): { readonly fma: boolean } | undefined {
  if (!support) {
    try {
      const fma = WebAssembly.validate(bytesOfHex(FUSED_PROBE));
      modules.float64 = new WebAssembly.Module(bytesOfHex(binaryFor("float64", fma)));
      support = { fma };
    } catch {
      // WebAssembly is missing, lacks SIMD, or is forbidden by the page's Content Security Policy.
      support = "unavailable";
    }
  }
  return support === "unavailable" ? undefined : support;
}

/** A build in hexadecimal, by default the one for this engine. */
export function binaryFor(dtype: DType, fma: boolean = simdSupport()?.fma === true): string {
  const build = (dtype === "float64" ? 0 : 2) + +fma;
  return BINARY_PARTS.map((part) => part[build]).join("");
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): SimdKernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as SimdKernels;
}

/** Gives `undefined` where the memory cannot be had: beyond 4 GiB, or beyond what the device allows. */
export function createSimdArena(dtype: DType, room: number): Arena | undefined {
  const ArrayType = dtype === "float32" ? Float32Array : Float64Array;
  const elementBytes = ArrayType.BYTES_PER_ELEMENT;
  const reserved = STAGING_LENGTH + BUFFER_BYTES / elementBytes;
  const pages = Math.ceil(((reserved + room) * elementBytes + OVERREAD_BYTES) / PAGE_BYTES);
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
  modules[dtype] ??= new WebAssembly.Module(bytesOfHex(binaryFor(dtype)));
  const kernels = instantiate(modules[dtype], memory);
  kernels.placeBuffers(STAGING_LENGTH * elementBytes);
  return createArena(dtype, new ArrayType(memory.buffer, 0, reserved + room), reserved, kernels);
}
