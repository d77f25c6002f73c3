// Element-wise loops over gapless arrays. Engines compile a function for the array types and callees that it has met,
// so one shared loop would be several times slower: each operation has a loop of its own, and a cheap operation has
// one per dtype. The cheapest are unrolled, since each pass checks its arrays again, at more cost than the arithmetic.
// The output `z` may be one of the inputs.
import type { FloatArray } from "@orthant/linalg-core";

export type UnaryLoop = (n: number, z: FloatArray, x: FloatArray) => void;
export type BinaryLoop = (n: number, z: FloatArray, x: FloatArray, y: FloatArray) => void;
export type NumberLoop = (n: number, z: FloatArray, x: FloatArray, y: number) => void;
export type TestLoop = (n: number, z: Uint8Array, x: FloatArray, y: FloatArray) => void;

export interface Loops<Loop> {
  readonly float64: Loop;
  /** Left out where the arithmetic costs far more than the array access; `float64` then serves both. */
  readonly float32?: Loop;
}

export function loopFor<Loop>(loops: Loops<Loop>, dtype: string): Loop {
  return (dtype === "float32" && loops.float32) || loops.float64;
}
