// Solves L Lᵀ x = b with a supernodal factor. Each supernode's part of x is gathered once, so the inner loops are dense.
import type { FloatArray } from "@orthant/linalg-core";
import type { Supernodes } from "./supernodes.js";

/** Overwrites `x`, which holds b in the order of elimination. */
export function substitute(supernodes: Supernodes, values: FloatArray, x: Float64Array): void {
  const part = new Float64Array(supernodes.greatestHeight);
  substituteForward(supernodes, values, x, part);
  substituteBackward(supernodes, values, x, part);
}

function substituteForward(supernodes: Supernodes, values: FloatArray, x: Float64Array, part: Float64Array): void {
  const { count, firstColumns, rowStarts, rows } = supernodes;
  for (let s = 0, at = 0; s < count; s++) {
    const start = rowStarts[s];
    const height = rowStarts[s + 1] - start;
    for (let i = 0; i < height; i++) part[i] = x[rows[start + i]];
    for (let j = 0, width = firstColumns[s + 1] - firstColumns[s]; j < width; j++) {
      const solved = part[j] / values[at++];
      part[j] = solved;
      for (let i = j + 1; i < height; i++) part[i] -= solved * values[at++];
    }
    for (let i = 0; i < height; i++) x[rows[start + i]] = part[i];
  }
}

function substituteBackward(supernodes: Supernodes, values: FloatArray, x: Float64Array, part: Float64Array): void {
  const { count, firstColumns, rowStarts, rows } = supernodes;
  for (let s = count - 1, at = values.length; s >= 0; s--) {
    const start = rowStarts[s];
    const height = rowStarts[s + 1] - start;
    for (let i = 0; i < height; i++) part[i] = x[rows[start + i]];
    for (let j = firstColumns[s + 1] - firstColumns[s] - 1; j >= 0; j--) {
      let sum = part[j];
      for (let i = height - 1; i > j; i--) sum -= part[i] * values[--at];
      part[j] = x[firstColumns[s] + j] = sum / values[--at];
    }
  }
}
