import type { Kernels } from "./interface.js";

/** What a backend supplies. The blocked triangular solve is built on it once, for both. */
export interface Primitives extends Omit<Kernels, "trsm"> {
  /**
   * X ← X T⁻¹ for an upper triangular T of order n ≤ {@link SUBSTITUTION_ORDER} and an m×n X. Both take a row and a
   * column stride of either sign, which turns every variant of `trsm` into this one. X's row stride is 1, or else its
   * column stride is 1 or −1.
   */
  // biome-ignore format: one signature a line, as in Kernels.
  substitute(unitDiagonal: boolean, m: number, n: number, t: number, tRowStride: number, tColStride: number, x: number, xRowStride: number, xColStride: number): void;
}

export const SUBSTITUTION_ORDER = 64;
