// The part of the memory that belongs to one instance of the kernels. Each thread has its own.
import { LANES } from "../lanes";

/** A tile's columns of B, at this depth, stay in the first-level cache. */
export const BLOCK_DEPTH: i32 = 256;
/** A block of A with this many elements stays in the second-level cache. */
export const BLOCK_AREA: i32 = 48 * LANES * BLOCK_DEPTH;
/** How many columns of B are packed at once. */
export const BLOCK_COLS: i32 = 512 * LANES;

const TILE_BYTES: usize = 128;
/** Packing writes whole squares of elements, and so a little past its end. */
const OVERRUN_BYTES: usize = 256;
const A_BYTES: usize = BLOCK_AREA * sizeof<Real>() + OVERRUN_BYTES;
const B_BYTES: usize = BLOCK_COLS * BLOCK_DEPTH * sizeof<Real>() + OVERRUN_BYTES;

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
