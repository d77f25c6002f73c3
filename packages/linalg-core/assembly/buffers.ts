// The part of the memory that belongs to one instance of the kernels. Each thread has its own.
import { LANES } from "./lanes";

/** The register tile is four vectors high and two columns wide. */
export const TILE_ROWS: i32 = 4 * LANES;
/** Two columns of B of this depth stay in the first-level cache. */
export const BLOCK_DEPTH: i32 = 256;
/** A block of A of this height stays in the second-level cache. */
export const BLOCK_ROWS: i32 = 48 * LANES;
/** How many columns of a transposed B are turned at once. */
export const BLOCK_COLS: i32 = 256 * LANES;

const TILE_BYTES: usize = 128;
const A_BYTES: usize = BLOCK_ROWS * BLOCK_DEPTH * sizeof<Real>();
const B_BYTES: usize = BLOCK_COLS * (BLOCK_DEPTH + 8) * sizeof<Real>();

let base: usize = 0;

/** Places the buffers at a byte address, and gives the address after them. */
export function placeBuffers(address: usize): usize {
  base = address;
  return address + TILE_BYTES + A_BYTES + B_BYTES;
}

export function tileBuffer(): usize {
  return base;
}

export function aBuffer(): usize {
  return base + TILE_BYTES;
}

export function bBuffer(): usize {
  return base + TILE_BYTES + A_BYTES;
}
