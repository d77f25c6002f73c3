// The bottom of the LU and Cholesky recursions, in Crout's order: a column, and in LU a row, is brought up to date just
// before its turn, by one pass over the finished ones with the sums in registers.
import { BYTES, bytes, greatestOfLanes, LANES, read, splat, subProduct, wholeBytes, write } from "../lanes";
import { swap } from "./move";

/** y ← y − A x, for a contiguous y of length m and n ≥ 0 columns. Gives the greatest magnitude in the new y. */
function updateColumn(m: i32, n: i32, a: usize, step: usize, x: usize, xStep: usize, y: usize): Real {
  const span = (n as usize) * step;
  let greatests = splat(0);
  const end = y + bytes(m);
  for (const stop = y + wholeBytes(m, 4); y < stop; y += 64, a += 64) {
    let s0 = v128.load(y);
    let s1 = v128.load(y, 16);
    let s2 = v128.load(y, 32);
    let s3 = v128.load(y, 48);
    for (let p = a, q = x; p !== a + span; p += step, q += xStep) {
      const weight = v128.load_splat<Real>(q);
      s0 = subProduct(s0, weight, v128.load(p));
      s1 = subProduct(s1, weight, v128.load(p, 16));
      s2 = subProduct(s2, weight, v128.load(p, 32));
      s3 = subProduct(s3, weight, v128.load(p, 48));
    }
    v128.store(y, s0);
    v128.store(y, s1, 16);
    v128.store(y, s2, 32);
    v128.store(y, s3, 48);
    const upper = v128.pmax<Real>(v128.abs<Real>(s0), v128.abs<Real>(s1));
    const lower = v128.pmax<Real>(v128.abs<Real>(s2), v128.abs<Real>(s3));
    greatests = v128.pmax<Real>(greatests, v128.pmax<Real>(upper, lower));
  }
  for (; y + 16 <= end; y += 16, a += 16) {
    let sums = v128.load(y);
    for (let p = a, q = x; p !== a + span; p += step, q += xStep)
      sums = subProduct(sums, v128.load_splat<Real>(q), v128.load(p));
    v128.store(y, sums);
    greatests = v128.pmax<Real>(greatests, v128.abs<Real>(sums));
  }
  for (; y < end; y += BYTES, a += BYTES) {
    // In every lane, so that equal rows stay equal whether or not the build fuses.
    let sums = v128.load_splat<Real>(y);
    for (let p = a, q = x; p !== a + span; p += step, q += xStep)
      sums = subProduct(sums, v128.load_splat<Real>(q), v128.load_splat<Real>(p));
    v128.store_lane<Real>(y, sums, 0);
    greatests = v128.pmax<Real>(greatests, v128.abs<Real>(sums));
  }
  return greatestOfLanes(greatests);
}

// @inline
function loadPair(first: usize, second: usize): v128 {
  return v128.load_lane<Real>(second, v128.load_splat<Real>(first), 1);
}

/** In each of `count` columns from `u` on, subtracts from element n the product of the row at `l` with those above. */
function updateRow(n: i32, count: i32, l: usize, u: usize, step: usize): void {
  // Past the last column, that column stands in.
  for (; count > 0 && n > 0; count -= 4, u += 4 * step) {
    const second = (min(1, count - 1) as usize) * step;
    const third = (min(2, count - 1) as usize) * step;
    const fourth = (min(3, count - 1) as usize) * step;
    const end = u + bytes(n);
    let left = loadPair(end, end + second);
    let right = loadPair(end + third, end + fourth);
    for (let p = l, q = u; q < end; p += step, q += BYTES) {
      const weight = v128.load_splat<Real>(p);
      left = subProduct(left, weight, loadPair(q, q + second));
      right = subProduct(right, weight, loadPair(q + third, q + fourth));
    }
    v128.store_lane<Real>(end, left, 0);
    v128.store_lane<Real>(end + second, left, 1);
    v128.store_lane<Real>(end + third, right, 0);
    v128.store_lane<Real>(end + fourth, right, 1);
  }
}

/** A true division: a reciprocal overflows for a subnormal pivot, and may make x / x differ from 1. */
// @inline
function divide(n: i32, p: usize, pivot: Real): void {
  for (const pivots = splat(pivot); n >= LANES; n -= LANES, p += 16)
    v128.store(p, v128.div<Real>(v128.load(p), pivots));
  for (; n > 0; n--, p += BYTES) write(p, read(p) / pivot);
}

/** The first of n ≥ 1 elements with this magnitude, or the last where there is none. */
function indexOfMagnitude(n: i32, p: usize, magnitude: Real): i32 {
  let i = 0;
  for (const target = splat(magnitude); i + LANES < n; i += LANES, p += 16) {
    if (v128.any_true(v128.eq<Real>(v128.abs<Real>(v128.load(p)), target))) break;
  }
  for (; i + 1 < n && abs(read(p)) !== magnitude; i++) p += BYTES;
  return i;
}

export function getf2(m: i32, n: i32, a: i32, lda: i32, pivots: i32, firstRow: i32): void {
  const step = bytes(lda);
  for (let j = 0, column = bytes(a); j < n; j++, column += step) {
    const diagonal = column + bytes(j);
    const greatest = updateColumn(m - j, j, bytes(a + j), step, column, BYTES, diagonal);
    const row = j + indexOfMagnitude(m - j, diagonal, greatest);
    write(bytes(pivots + j), (firstRow + row) as Real);
    if (row !== j) swap(n, a + j, lda, a + row, lda);
    const pivot = read(diagonal);
    if (pivot !== 0) divide(m - j - 1, diagonal + BYTES, pivot);
    updateRow(j, n - j - 1, bytes(a + j), column + step, step);
  }
}

export function potf2(n: i32, a: i32, lda: i32): i32 {
  const step = bytes(lda);
  for (let j = 0, diagonal = bytes(a); j < n; j++, diagonal += step + BYTES) {
    updateColumn(n - j, j, bytes(a + j), step, bytes(a + j), step, diagonal);
    const pivot = read(diagonal);
    if (!(pivot > 0)) return j;
    write(diagonal, sqrt(pivot));
    divide(n - j - 1, diagonal + BYTES, sqrt(pivot));
  }
  return -1;
}
