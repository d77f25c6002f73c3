import { InvalidValueError } from "../errors.js";
import type { DType } from "../storage.js";
import { describeValue } from "../support/describe.js";
import type { Arena } from "./arena.js";

/**
 * An implementation of the kernels.
 * @category Kernels
 */
export type KernelBackend = "wasm-simd" | "js";

/** How `/threads` plugs in without the kernels importing it. */
export interface ThreadPool {
  readonly count: number;
  /** Lends the arena whose products are shared out, unless it is in use or too small. */
  borrow(dtype: DType, capacity: number): Arena | undefined;
  giveBack(): void;
}

export const settings: { forcedBackend: KernelBackend | undefined; threadPool: ThreadPool | undefined } = {
  forcedBackend: undefined,
  threadPool: undefined,
};

/**
 * Runs a synchronous function with one implementation of the kernels, those of every package, to compare the two.
 * `"wasm-simd"` still falls back to `"js"` where WebAssembly is unavailable.
 * @category Kernels
 */
export function withBackend<Result>(backend: KernelBackend, body: () => Result): Result {
  if (backend !== "js" && backend !== "wasm-simd") {
    throw new InvalidValueError("withBackend", `expected "wasm-simd" or "js", got ${describeValue(backend)}`);
  }
  const previous = settings.forcedBackend;
  settings.forcedBackend = backend;
  try {
    return body();
  } finally {
    settings.forcedBackend = previous;
  }
}
