import type { DType } from "../storage.js";
import type { Arena } from "./arena.js";

export function simdSupport(): { readonly fma: boolean } | undefined {
  return undefined;
}

export function createSimdArena(_dtype: DType, _capacity: number): Arena | undefined {
  return undefined;
}
