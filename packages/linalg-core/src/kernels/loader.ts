// Starts the WebAssembly modules of every package. No memory is ever grown: growing detaches the old buffer, and after
// any detachment V8 adds a check to every typed-array access in the process.
import type { DType } from "../storage.js";
import { type KernelBackend, settings } from "./backend.js";

/**
 * The compiled kernels of one subject, as Orthant's build writes them.
 * @category Kernels
 */
export interface KernelModule {
  /** The element type of each build, followed by ` fused` for one that needs fused multiply-add. */
  readonly builds: readonly string[];
  /** Build i, in hexadecimal, is the i-th strings of all the parts. */
  readonly parts: readonly (readonly string[])[];
}

/**
 * Kernels, with the memory that they work on.
 * @category Kernels
 */
export interface KernelInstance<Exports> {
  readonly kernels: Exports;
  /** It neither moves nor grows, so views on it may be kept. */
  readonly buffer: ArrayBuffer;
}

export const PAGE_BYTES = 65536;

/** Modules of one function, which calls `f64x2.add` and `f64x2.relaxed_madd`. */
const SIMD_PROBE = "0061736d0100000001060160017b017b030201000a0b01090020002000fdf0010b";
const FUSED_PROBE = "0061736d0100000001060160017b017b030201000a0d010b00200020002000fd87020b";

function bytesOfHex(hex: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const codes = (hex.charCodeAt(2 * i) << 8) | hex.charCodeAt(2 * i + 1);
    const digits = (codes & 0x0f0f) + 9 * ((codes >> 6) & 0x0101);
    bytes[i] = (digits >> 4) | digits;
  }
  return bytes;
}

let support: { readonly fma: boolean } | "unavailable" | undefined;

/** Whether SIMD kernels run here, and which builds. */
export function simdSupport(): { readonly fma: boolean } | undefined {
  if (!support) {
    try {
      // A Content Security Policy lets a module be validated, but not compiled.
      new WebAssembly.Module(bytesOfHex(SIMD_PROBE));
      support = { fma: WebAssembly.validate(bytesOfHex(FUSED_PROBE)) };
    } catch {
      support = "unavailable";
    }
  }
  return support === "unavailable" ? undefined : support;
}

/**
 * The `backend` of `kernelInfo`, cheap enough to ask before each call of a kernel. It is `"js"` where WebAssembly is
 * missing, lacks SIMD or is forbidden by the page, and inside `withBackend("js", …)`.
 * @category Kernels
 */
export function activeBackend(): KernelBackend {
  return settings.forcedBackend !== "js" && simdSupport() ? "wasm-simd" : "js";
}

/** One build of a module, by default the best for this engine. */
export function binaryOf(
  { builds, parts }: KernelModule,
  dtype: DType,
  fma: boolean = simdSupport()?.fma === true,
): Uint8Array<ArrayBuffer> {
  const build = builds.indexOf(fma && builds.includes(`${dtype} fused`) ? `${dtype} fused` : dtype);
  return bytesOfHex(parts.map((part) => part[build]).join(""));
}

export function instantiate<Exports>(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}

const compiled = /* @__PURE__ */ new WeakMap<KernelModule, Partial<Record<DType, WebAssembly.Module>>>();

/**
 * Starts a module on a new, zeroed memory of at least `bytes`. The first call compiles it. Gives `undefined` where the
 * {@link activeBackend} is `"js"` or the memory cannot be had, and the caller then does the work in plain JavaScript.
 *
 * Engines allow about a hundred memories at a time, so share one where you can: see {@link lazyKernels}.
 * @category Kernels
 */
export function startKernels<Exports>(
  module: KernelModule,
  dtype: DType,
  bytes: number,
): KernelInstance<Exports> | undefined {
  if (activeBackend() === "js") return undefined;
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
  const builds = compiled.get(module) ?? {};
  builds[dtype] ??= new WebAssembly.Module(binaryOf(module, dtype));
  compiled.set(module, builds);
  return { kernels: instantiate(builds[dtype], memory), buffer: memory.buffer };
}

/**
 * A function that gives the one shared instance of a module, as `prepare` has wrapped it, and starts it on first use.
 * Whenever the {@link activeBackend} is `"js"`, it gives `undefined`.
 * @category Kernels
 */
export function lazyKernels<Exports, Prepared>(
  module: KernelModule,
  dtype: DType,
  bytes: number,
  prepare: (instance: KernelInstance<Exports>) => Prepared,
): () => Prepared | undefined {
  let isStarted = false;
  let prepared: Prepared | undefined;
  return () => {
    if (activeBackend() === "js") return undefined;
    if (!isStarted) {
      const instance = startKernels<Exports>(module, dtype, bytes);
      prepared = instance && prepare(instance);
      isStarted = true;
    }
    return prepared;
  };
}
