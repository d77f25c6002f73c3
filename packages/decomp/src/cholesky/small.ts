// A matrix this small is factored sooner than it could be copied into a workspace and out again.
import type { FloatArray, StridedMatrix } from "@orthant/linalg-core";

/** Between these, no product of the factor's elements overflows, and none that matters underflows, even in float32. */
const LEAST_PIVOT = 1e-25;
const GREATEST_ELEMENT = 1e25;

/**
 * Writes the row-major L into zeroed storage. Gives up, with `false`, on whatever needs scaling or an error message.
 */
export function trySmallCholesky(
  { data, offset, rows: n, rowStride, colStride }: StridedMatrix,
  l: FloatArray,
): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = data[offset + i * rowStride + j * colStride];
      const mirrored = data[offset + j * rowStride + i * colStride];
      if (!(Math.abs(rest) + Math.abs(mirrored) < GREATEST_ELEMENT)) return false;
      for (let k = 0; k < j; k++) rest -= l[i * n + k] * l[j * n + k];
      if (j < i) l[i * n + j] = rest / l[j * n + j];
      else if (rest > LEAST_PIVOT) l[i * n + i] = Math.sqrt(rest);
      else return false;
    }
  }
  return true;
}
