// Long runs go to linalg-core's `Vector`, which streams them through SIMD kernels.
import { type FloatArray, Vector } from "@orthant/linalg-core";

/** From this many elements on, the kernels repay the views and the copies that they need. */
export const LONG_RUN = 2048;

export function runOf(data: FloatArray, offset: number, length: number): Vector {
  return Vector.fromStrided({ data, offset, length, stride: 1 });
}
