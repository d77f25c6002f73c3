/** What a parser found in a file. The arrays may be views of larger buffers. */
export interface Contents {
  readonly vertices: Float64Array;
  readonly faces: Uint32Array;
  /** x, y, z for each vertex. */
  readonly normals?: Float64Array;
  /** Red, green and blue for each vertex, from 0 to 255. */
  readonly colors?: Uint8Array;
  readonly scalars?: Record<string, Float64Array>;
}

/** What a caller wants of a parser. */
export interface Wishes {
  /** Whether a PLY file's vertices may be NaN or infinite; its faces are then passed over. Absent if users cannot choose. */
  readonly allowsNonFinite?: boolean;
  /** Whether faces of fewer than three corners are passed over. */
  readonly dropDegenerate?: boolean;
  readonly keepsScalars?: boolean;
}

export const FEW_CORNERS_ADVICE = "the file is cut short, or has a stray face that dropDegenerate would leave out";

/** Ends the error for a point that is not finite, where the caller has that option. */
export const NON_FINITE_ADVICE = 'if that marks a missing point, pass nonFinite: "drop" or "keep"';

/** Rounds color channels whose full intensity is `full` to bytes. */
export function toColorBytes(channels: Float64Array, full: number): Uint8Array {
  const bytes = new Uint8Array(channels.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = Math.max(0, Math.min(255, Math.round((255 * channels[i]) / full)));
  return bytes;
}

/** For formats that do not say whether color channels run to 1 or to 255. */
export function guessFullIntensity(channels: Float64Array): number {
  return channels.some((channel) => channel > 1) ? 255 : 1;
}
