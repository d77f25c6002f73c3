/**
 * Residuals as if computed in twice the precision and then rounded (Ogita, Rump and Oishi, 2005). Each product is made
 * exact by splitting its factors into halves of 26 bits (Dekker, 1971), each sum by Knuth's two-sum, and the errors
 * are added up on the side.
 */
import type { FloatArray } from "@orthant/linalg-core";

const SPLITTER = 134217729;

/** The scratch that {@link doubledResidual} takes. */
export function doubledResidualScratch(n: number): number {
  return 4 * n;
}

/**
 * f ← b − r − A y and g ← −Aᵀ r, in one pass over the dense row-major m×n A. All are offsets of contiguous vectors, and
 * no element may exceed about 1e300.
 */
// biome-ignore format: BLAS-style signatures read best on one line.
export function doubledResidual(data: FloatArray, m: number, n: number, a: number, y: number, b: number, r: number, f: number, g: number, work: number): void {
  // For each unknown, side by side: the two halves of −y, and the sum and the error of g.
  const end = work + 4 * n;
  for (let j = 0, at = work; j < n; j++, at += 4) {
    const value = -data[y + j];
    const spread = SPLITTER * value;
    data[at] = spread - (spread - value);
    data[at + 1] = value - data[at];
    data[at + 2] = 0;
    data[at + 3] = 0;
  }

  for (let i = 0; i < m; i++) {
    const weight = -data[r + i];
    const weightSpread = SPLITTER * weight;
    const weightHigh = weightSpread - (weightSpread - weight);
    const weightLow = weight - weightHigh;
    let sum = data[b + i] + weight;
    const absorbed = sum - data[b + i];
    let error = data[b + i] - (sum - absorbed) + (weight - absorbed);

    for (let at = work; at < end; at += 4, a++) {
      const element = data[a];
      const spread = SPLITTER * element;
      const high = spread - (spread - element);
      const low = element - high;

      const yHigh = data[at];
      const yLow = data[at + 1];
      const product = element * (yHigh + yLow);
      const next = sum + product;
      const taken = next - sum;
      error += sum - (next - taken) + (product - taken) + (high * yHigh - product + high * yLow + low * yHigh + low * yLow);
      sum = next;

      const term = element * weight;
      const before = data[at + 2];
      const after = before + term;
      const added = after - before;
      const termError = high * weightHigh - term + high * weightLow + low * weightHigh + low * weightLow;
      data[at + 2] = after;
      data[at + 3] += before - (after - added) + (term - added) + termError;
    }
    data[f + i] = sum + error;
  }
  for (let j = 0, at = work; j < n; j++, at += 4) data[g + j] = data[at + 2] + data[at + 3];
}
