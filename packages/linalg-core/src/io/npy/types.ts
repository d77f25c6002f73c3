import type { Axis } from "../../dense/types.js";

/**
 * An array of any number of dimensions, as a .npy file holds it. Booleans are bytes of 0 and 1.
 * @category NumPy
 */
export type NpyArray = {
  /** The size of each dimension. Empty for a single value. */
  readonly shape: readonly number[];
  /** `"row"` where the last index varies fastest (C order), `"column"` where the first does (Fortran order). */
  readonly order: Axis;
} & (
  | { readonly dtype: "float64"; readonly data: Float64Array }
  | { readonly dtype: "float32"; readonly data: Float32Array }
  | { readonly dtype: "int32"; readonly data: Int32Array }
  | { readonly dtype: "bool"; readonly data: Uint8Array }
);

export const MAGIC = "\x93NUMPY";
/** NumPy's own limit. */
export const MAX_DIMENSIONS = 64;

export function isLittleEndianHost(): boolean {
  return new Uint8Array(new Uint16Array([1]).buffer)[0] === 1;
}

/** Reverses the bytes of each `width`-byte element. */
export function swapBytes(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let i = start, j = start + width - 1; i < j; i++, j--) {
      const kept = bytes[i];
      bytes[i] = bytes[j];
      bytes[j] = kept;
    }
  }
}
