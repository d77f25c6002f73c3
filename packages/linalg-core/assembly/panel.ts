// The bottom of the LU and Cholesky recursions. Both look left: a column is brought up to date just before its turn,
// by one pass over the columns before it.
import { BYTES, bytes, LANES, read, splat, write } from "./lanes";
import { addColumns } from "./matrix-vector";
import { swap } from "./move";
import { iamax } from "./vector";

/** A true division: a reciprocal overflows for a subnormal pivot, and may make x / x differ from 1. */
function divide(n: i32, p: usize, pivot: Real): void {
  for (const pivots = splat(pivot); n >= LANES; n -= LANES, p += 16)
    v128.store(p, v128.div<Real>(v128.load(p), pivots));
  for (; n > 0; n--, p += BYTES) write(p, read(p) / pivot);
}

export function getf2(m: i32, n: i32, a: i32, lda: i32, pivots: i32, firstRow: i32): void {
  for (let j = 0, column = a; j < n; j++, column += lda) {
    const top = bytes(column);
    for (let k = 0, earlier = bytes(a); k + 1 < j; k++, earlier += bytes(lda)) {
      const weight = read(top + bytes(k));
      for (let i = bytes(k + 1); i < bytes(j); i += BYTES) write(top + i, read(top + i) - weight * read(earlier + i));
    }
    addColumns(m - j, j, -1, a + j, lda, column, 1, column + j);
    const row = j + iamax(m - j, column + j, 1);
    write(bytes(pivots + j), (firstRow + row) as Real);
    if (row !== j) swap(n, a + j, lda, a + row, lda);
    const pivot = read(top + bytes(j));
    if (pivot !== 0) divide(m - j - 1, top + bytes(j + 1), pivot);
  }
}

export function potf2(n: i32, a: i32, lda: i32): i32 {
  for (let j = 0, diagonal = a; j < n; j++, diagonal += lda + 1) {
    addColumns(n - j, j, -1, a + j, lda, a + j, lda, diagonal);
    const pivot = read(bytes(diagonal));
    if (!(pivot > 0)) return j;
    write(bytes(diagonal), sqrt(pivot));
    divide(n - j - 1, bytes(diagonal + 1), sqrt(pivot));
  }
  return -1;
}
