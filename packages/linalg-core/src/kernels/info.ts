import { type KernelBackend, settings } from "./backend.js";
import { simdSupport } from "./loader.js";

/**
 * What large operations run on.
 * @category Kernels
 */
export interface KernelInfo {
  /** `"js"` where WebAssembly or its SIMD instructions are missing or forbidden. */
  readonly backend: KernelBackend;
  /** Whether the build with relaxed-SIMD fused multiply-add is in use. */
  readonly fma: boolean;
  /** How many threads share a large product, the calling one included. */
  readonly threads: number;
}

/**
 * Tells what large operations run on here.
 *
 * @example
 * ```ts
 * import { kernelInfo } from "@orthant/linalg-core";
 *
 * console.log(kernelInfo().backend); // wasm-simd
 * ```
 * @category Kernels
 */
export function kernelInfo(): KernelInfo {
  const support = settings.forcedBackend === "js" ? undefined : simdSupport();
  if (!support) return { backend: "js", fma: false, threads: 1 };
  return { backend: "wasm-simd", fma: support.fma, threads: settings.threadPool?.count ?? 1 };
}
