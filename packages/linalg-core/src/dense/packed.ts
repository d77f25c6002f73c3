// Loops for the commonest layout, in which the elements are the first ones of their storage, row by row. One index
// then serves every operand. They take four elements a step, because V8 checks each array again in every step.
import type { FloatArray } from "../storage.js";
import type { Arithmetic } from "./arithmetic.js";

/** c ← a ∘ b for the first `n` elements. */
// biome-ignore format: one operation a line.
export function packedPair(kind: Arithmetic, n: number, a: FloatArray, b: FloatArray, c: FloatArray): void {
  let i = 0;
  if (kind === "add") {
    for (; i < n - 3; i += 4) { c[i] = a[i] + b[i]; c[i + 1] = a[i + 1] + b[i + 1]; c[i + 2] = a[i + 2] + b[i + 2]; c[i + 3] = a[i + 3] + b[i + 3]; }
    for (; i < n; i++) c[i] = a[i] + b[i];
  } else if (kind === "sub") {
    for (; i < n - 3; i += 4) { c[i] = a[i] - b[i]; c[i + 1] = a[i + 1] - b[i + 1]; c[i + 2] = a[i + 2] - b[i + 2]; c[i + 3] = a[i + 3] - b[i + 3]; }
    for (; i < n; i++) c[i] = a[i] - b[i];
  } else if (kind === "mul") {
    for (; i < n - 3; i += 4) { c[i] = a[i] * b[i]; c[i + 1] = a[i + 1] * b[i + 1]; c[i + 2] = a[i + 2] * b[i + 2]; c[i + 3] = a[i + 3] * b[i + 3]; }
    for (; i < n; i++) c[i] = a[i] * b[i];
  } else for (; i < n; i++) c[i] = a[i] / b[i];
}

/** c ← a ∘ b for the first `n` elements and a number b. */
// biome-ignore format: one operation a line.
export function packedScalar(kind: Arithmetic, n: number, a: FloatArray, b: number, c: FloatArray): void {
  let i = 0;
  if (kind === "div") for (; i < n; i++) c[i] = a[i] / b;
  else if (kind === "mul") {
    for (; i < n - 3; i += 4) { c[i] = a[i] * b; c[i + 1] = a[i + 1] * b; c[i + 2] = a[i + 2] * b; c[i + 3] = a[i + 3] * b; }
    for (; i < n; i++) c[i] = a[i] * b;
  } else {
    const term = kind === "add" ? b : -b;
    for (; i < n - 3; i += 4) { c[i] = a[i] + term; c[i + 1] = a[i + 1] + term; c[i + 2] = a[i + 2] + term; c[i + 3] = a[i + 3] + term; }
    for (; i < n; i++) c[i] = a[i] + term;
  }
}

/** C ← A B for an m×4 A and a 4×4 B, which stays in registers. Sums start at 0, as in the kernels, to keep −0 out. */
// biome-ignore format: B as a table.
export function packedTimes4x4(m: number, a: FloatArray, b: FloatArray, c: FloatArray): void {
  const b00 = b[0], b01 = b[1], b02 = b[2], b03 = b[3];
  const b10 = b[4], b11 = b[5], b12 = b[6], b13 = b[7];
  const b20 = b[8], b21 = b[9], b22 = b[10], b23 = b[11];
  const b30 = b[12], b31 = b[13], b32 = b[14], b33 = b[15];
  for (let i = 0; i < 4 * m; i += 4) {
    const x = a[i], y = a[i + 1], z = a[i + 2], w = a[i + 3];
    c[i] = 0 + x * b00 + y * b10 + z * b20 + w * b30;
    c[i + 1] = 0 + x * b01 + y * b11 + z * b21 + w * b31;
    c[i + 2] = 0 + x * b02 + y * b12 + z * b22 + w * b32;
    c[i + 3] = 0 + x * b03 + y * b13 + z * b23 + w * b33;
  }
}
