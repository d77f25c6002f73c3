// A factor this small is formed sooner than its reflectors could be copied into a workspace and the result out again.
import { Matrix } from "@orthant/linalg-core";
import type { StoredReflectors } from "./stored.js";

/** The first `cols` columns of the Q of order `size`, whose reflectors act on its last `length` rows. */
export function formSmallQ({ dtype, data: v, length, count }: StoredReflectors, size: number, cols: number): Matrix {
  const result = Matrix.zeros(size, cols, dtype === "float64" ? undefined : { dtype });
  const q = result.data;
  const shift = size - length;
  for (let col = 0; col < cols; col++) {
    q[col * cols + col] = 1;
    // Later reflectors leave this column of the identity alone.
    for (let j = Math.min(count - 1, col - shift); j >= 0; j--) {
      const head = (shift + j) * cols + col;
      let sum = q[head];
      for (let i = j + 1, at = head + cols; i < length; i++, at += cols) sum += v[i + j * length] * q[at];
      sum *= v[length * count + j];
      q[head] -= sum;
      for (let i = j + 1, at = head + cols; i < length; i++, at += cols) q[at] -= sum * v[i + j * length];
    }
  }
  return result;
}
