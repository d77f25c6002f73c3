/**
 * The scratch memory of the paths for small matrices, where a workspace, scaling and kernel calls would cost more than the
 * arithmetic. Those paths work in float64 on column-major blocks, and leave to the general ones whatever needs scaling or
 * an error message. Nothing on the pad outlives a call, and no caller's code runs while it is in use.
 */
import { type DType, Matrix, type StridedMatrix, Vector } from "@orthant/linalg-core";

function constant<Value>(value: Value): () => Value {
  return () => value;
}

/** Through a closure the engine takes the array's address and length as constants, which saves a third of a short loop. */
export const pad = /* @__PURE__ */ constant(/* @__PURE__ */ new Float64Array(2048));

/** Whether an element is 0, or so near 1 that nothing made from such elements leaves the range of the result's dtype. */
export function isModerate(element: number, limit: number): boolean {
  const size = Math.abs(element);
  return size < limit && (size * limit > 1 || size === 0);
}

/** The limit for {@link isModerate}. */
export function limitOf(dtype: DType): number {
  return dtype === "float64" ? 1e25 : 1e8;
}

/** Copies a matrix to the block at `a`, unless one of its elements is not moderate. */
export function tryLoad(source: Matrix, a: number, lda: number): boolean {
  const data = pad();
  const { data: elements, offset, rows, cols, rowStride, colStride } = source;
  const limit = limitOf(source.dtype);
  for (let j = 0; j < cols; j++, a += lda) {
    for (let i = 0, at = offset + j * colStride; i < rows; i++, at += rowStride) {
      const element = elements[at];
      if (!isModerate(element, limit)) return false;
      data[a + i] = element;
    }
  }
  return true;
}

/** Fills the dense m×n block at `a` with the identity, for n ≤ m. */
export function writeIdentity(m: number, n: number, a: number): void {
  const data = pad();
  const end = a + m * n;
  // Up to three elements past the block are cleared too.
  for (let at = a; at < end; at += 4) data[at] = data[at + 1] = data[at + 2] = data[at + 3] = 0;
  for (let at = a; at < end; at += m + 1) data[at] = 1;
}

/** (x, y) ← (c x + s y, c y − s x) for n pairs that lie `step` apart. */
export function rotateLines(n: number, x: number, y: number, step: number, c: number, s: number): void {
  const data = pad();
  for (; n > 0; n--, x += step, y += step) {
    const first = data[x];
    const second = data[y];
    data[x] = c * first + s * second;
    data[y] = c * second - s * first;
  }
}

/** `Matrix.zeros`, with no options to read in the usual case. */
export function zeroMatrix(rows: number, cols: number, dtype: DType): Matrix {
  return Matrix.zeros(rows, cols, dtype === "float64" ? undefined : { dtype });
}

/** `Vector.zeros`, with no options to read in the usual case. */
export function zeroVector(length: number, dtype: DType): Vector {
  return Vector.zeros(length, dtype === "float64" ? undefined : { dtype });
}

/** The place of value j among the first n when they are sorted, upward for a `sign` of 1 and downward for −1. */
export function placeOf(values: Float64Array, first: number, step: number, n: number, j: number, sign: number): number {
  const key = sign * values[first + j * step];
  let place = 0;
  for (let k = 0; k < n; k++) {
    const other = sign * values[first + k * step];
    if (other < key || (other === key && k < j)) place++;
  }
  return place;
}

/** Copies the contiguous vector at `x` into column j of a new row-major matrix. */
export function storeColumn(x: number, { data: target, rows, cols }: StridedMatrix, j: number): void {
  const data = pad();
  for (const end = x + rows; x < end; x++, j += cols) target[j] = data[x];
}
