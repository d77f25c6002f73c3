import type { FloatArray } from "../../storage.js";

/** C ← α A B + β C on any strides, in 2×2 tiles so that each element loaded is used twice. */
// biome-ignore format: one operand a line.
export function plainProduct(
  m: number, n: number, k: number, alpha: number,
  aData: FloatArray, a: number, aRowStride: number, aColStride: number,
  bData: FloatArray, b: number, bRowStride: number, bColStride: number,
  beta: number,
  cData: FloatArray, c: number, cRowStride: number, cColStride: number,
): void {
  for (let j = 0; j < n; j += 2) {
    // At an odd edge the tile's second half repeats its first, and is not stored.
    const hasRight = j + 1 < n;
    const right = hasRight ? bColStride : 0;
    for (let i = 0; i < m; i += 2) {
      const hasBelow = i + 1 < m;
      const below = hasBelow ? aRowStride : 0;
      let s00 = 0, s10 = 0, s01 = 0, s11 = 0;
      let p = a + i * aRowStride;
      let q = b + j * bColStride;
      for (let l = 0; l < k; l++, p += aColStride, q += bRowStride) {
        const a0 = aData[p], a1 = aData[p + below], b0 = bData[q], b1 = bData[q + right];
        s00 += a0 * b0;
        s10 += a1 * b0;
        s01 += a0 * b1;
        s11 += a1 * b1;
      }
      const corner = c + i * cRowStride + j * cColStride;
      update(cData, corner, alpha * s00, beta);
      if (hasBelow) update(cData, corner + cRowStride, alpha * s10, beta);
      if (hasRight) update(cData, corner + cColStride, alpha * s01, beta);
      if (hasBelow && hasRight) update(cData, corner + cRowStride + cColStride, alpha * s11, beta);
    }
  }
}

function update(data: FloatArray, index: number, term: number, beta: number): void {
  data[index] = beta === 0 ? term : term + beta * data[index];
}
