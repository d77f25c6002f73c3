// Solves with a supernodal triangle. Each supernode's part of x is gathered once, so the inner loops are dense, and they
// take four columns at a time, which spares three of every four passes over that part.
import type { FloatArray } from "@orthant/linalg-core";
import type { SupernodeShapes } from "./supernodes.js";

/** A lower triangular factor: its columns one after another, each from its diagonal through its supernode's last row. */
export interface Triangle {
  readonly shapes: SupernodeShapes;
  readonly values: FloatArray;
}

/** x ← L⁻¹ x, in the order of elimination. `part` is scratch as long as the greatest height. */
export function substituteForward({ shapes, values }: Triangle, x: Float64Array, part: Float64Array): void {
  const { count, firstColumns, rowStarts, rows } = shapes;
  for (let s = 0, at = 0; s < count; s++) {
    const start = rowStarts[s];
    const height = rowStarts[s + 1] - start;
    const width = firstColumns[s + 1] - firstColumns[s];
    if (width === 1) {
      const solved = x[rows[start]] / values[at];
      x[rows[start]] = solved;
      for (let i = 1; i < height; i++) x[rows[start + i]] -= solved * values[at + i];
      at += height;
      continue;
    }
    for (let i = 0; i < height; i++) part[i] = x[rows[start + i]];
    let j = 0;
    for (; j + 4 <= width; j += 4) {
      // Row i of each of the four columns is at its offset plus i.
      const a = at - j;
      const b = a + height - j - 1;
      const c = b + height - j - 2;
      const d = c + height - j - 3;
      const p = part[j] / values[a + j];
      const q = (part[j + 1] - p * values[a + j + 1]) / values[b + j + 1];
      const r = (part[j + 2] - p * values[a + j + 2] - q * values[b + j + 2]) / values[c + j + 2];
      const t =
        (part[j + 3] - p * values[a + j + 3] - q * values[b + j + 3] - r * values[c + j + 3]) / values[d + j + 3];
      part[j] = p;
      part[j + 1] = q;
      part[j + 2] = r;
      part[j + 3] = t;
      for (let i = j + 4; i < height; i++) {
        part[i] -=
          p * values[(a + i) | 0] + q * values[(b + i) | 0] + (r * values[(c + i) | 0] + t * values[(d + i) | 0]);
      }
      at = d + height;
    }
    for (; j < width; j++) {
      const solved = part[j] / values[at++];
      part[j] = solved;
      for (let i = j + 1; i < height; i++) part[i] -= solved * values[at++];
    }
    for (let i = 0; i < height; i++) x[rows[start + i]] = part[i];
  }
}

/** x ← L⁻ᵀ x. */
export function substituteBackward({ shapes, values }: Triangle, x: Float64Array, part: Float64Array): void {
  const { count, firstColumns, rowStarts, rows } = shapes;
  for (let s = count - 1, at = shapes.valueCount | 0; s >= 0; s--) {
    const start = rowStarts[s];
    const height = rowStarts[s + 1] - start;
    const first = firstColumns[s];
    const width = firstColumns[s + 1] - first;
    if (width === 1) {
      at -= height;
      let sum = x[first];
      for (let i = 1; i < height; i++) sum -= x[rows[start + i]] * values[at + i];
      x[first] = sum / values[at];
      continue;
    }
    for (let i = 0; i < height; i++) part[i] = x[rows[start + i]];
    let j = width - 4;
    for (; j >= 0; j -= 4) {
      const d = at - height;
      const c = d - height + j + 3;
      const b = c - height + j + 2;
      const a = b - height + j + 1;
      let p = part[j];
      let q = part[j + 1];
      let r = part[j + 2];
      let t = part[j + 3];
      for (let i = j + 4; i < height; i++) {
        const known = part[i];
        p -= known * values[(a + i) | 0];
        q -= known * values[(b + i) | 0];
        r -= known * values[(c + i) | 0];
        t -= known * values[(d + i) | 0];
      }
      t /= values[d + j + 3];
      r = (r - t * values[c + j + 3]) / values[c + j + 2];
      q = (q - t * values[b + j + 3] - r * values[b + j + 2]) / values[b + j + 1];
      p = (p - t * values[a + j + 3] - r * values[a + j + 2] - q * values[a + j + 1]) / values[a + j];
      part[j] = p;
      part[j + 1] = q;
      part[j + 2] = r;
      part[j + 3] = t;
      at = a + j;
    }
    for (j += 3; j >= 0; j--) {
      let sum = part[j];
      for (let i = height - 1; i > j; i--) sum -= part[i] * values[--at];
      part[j] = sum / values[--at];
    }
    for (let i = 0; i < width; i++) x[first + i] = part[i];
  }
}
