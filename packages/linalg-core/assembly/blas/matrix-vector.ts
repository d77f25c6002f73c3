// Each pass takes four columns, so that the vector is loaded a quarter as often as the matrix.

import { add, addProduct, BYTES, bytes, LANES, mul, read, splat, sumOfLanes, wholeBytes, write } from "../lanes";
import { aBuffer } from "./buffers";
import { copy } from "./move";
import { asum, axpy, dot, scal } from "./vector";

/** Rows are taken in chunks that keep the vector in cache, and that fit in a buffer when it is strided. */
const CHUNK: i32 = 2048;

export function scaleOrClear(n: i32, beta: Real, y: i32, incy: i32): void {
  if (beta !== 0) {
    if (beta !== 1) scal(n, beta, y, incy);
    return;
  }
  if (incy === 1) for (; n >= LANES; n -= LANES, y += LANES) v128.store(bytes(y), splat(0));
  for (; n > 0; n--, y += incy) write(bytes(y), 0);
}

function accumulate(y: i32, term: Real): void {
  write(bytes(y), read(bytes(y)) + term);
}

/** y ← y + α A x for a contiguous y. */
function addColumns(m: i32, n: i32, alpha: Real, a: i32, lda: i32, x: i32, incx: i32, y: i32): void {
  const step = bytes(lda);
  for (; n >= 4; n -= 4, a += 4 * lda, x += 4 * incx) {
    const x0 = alpha * read(bytes(x));
    const x1 = alpha * read(bytes(x + incx));
    const x2 = alpha * read(bytes(x + 2 * incx));
    const x3 = alpha * read(bytes(x + 3 * incx));
    const w0 = splat(x0);
    const w1 = splat(x1);
    const w2 = splat(x2);
    const w3 = splat(x3);
    let p = bytes(a);
    let q = bytes(y);
    for (const end = q + wholeBytes(m, 2); q < end; p += 32, q += 32) {
      const p1 = p + step;
      const p2 = p1 + step;
      const p3 = p2 + step;
      const upper = addProduct(addProduct(v128.load(q), w0, v128.load(p)), w1, v128.load(p1));
      v128.store(q, addProduct(addProduct(upper, w2, v128.load(p2)), w3, v128.load(p3)));
      const lower = addProduct(addProduct(v128.load(q, 16), w0, v128.load(p, 16)), w1, v128.load(p1, 16));
      v128.store(q, addProduct(addProduct(lower, w2, v128.load(p2, 16)), w3, v128.load(p3, 16)), 16);
    }
    for (const end = bytes(y + m); q < end; p += BYTES, q += BYTES) {
      write(q, read(q) + x0 * read(p) + x1 * read(p + step) + x2 * read(p + 2 * step) + x3 * read(p + 3 * step));
    }
  }
  for (; n > 0; n--, a += lda, x += incx) axpy(m, alpha * read(bytes(x)), a, 1, y, 1);
}

/** Adding two terms before the running sum halves the chain of additions that wait on each other. */
// @inline
function dotOfTwo(upper: v128, lower: v128, p: usize): v128 {
  return addProduct(mul(upper, v128.load(p)), lower, v128.load(p, 16));
}

/** y ← y + α Aᵀ x for a contiguous x. */
function addDots(m: i32, n: i32, alpha: Real, a: i32, lda: i32, x: i32, y: i32, incy: i32): void {
  const step = bytes(lda);
  for (; n >= 4; n -= 4, a += 4 * lda, y += 4 * incy) {
    let s0 = splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let p = bytes(a);
    let q = bytes(x);
    for (const end = q + wholeBytes(m, 2); q < end; p += 32, q += 32) {
      const upper = v128.load(q);
      const lower = v128.load(q, 16);
      s0 = add(s0, dotOfTwo(upper, lower, p));
      s1 = add(s1, dotOfTwo(upper, lower, p + step));
      s2 = add(s2, dotOfTwo(upper, lower, p + 2 * step));
      s3 = add(s3, dotOfTwo(upper, lower, p + 3 * step));
    }
    let t0 = sumOfLanes(s0);
    let t1 = sumOfLanes(s1);
    let t2 = sumOfLanes(s2);
    let t3 = sumOfLanes(s3);
    for (const end = bytes(x + m); q < end; p += BYTES, q += BYTES) {
      const weight = read(q);
      t0 += weight * read(p);
      t1 += weight * read(p + step);
      t2 += weight * read(p + 2 * step);
      t3 += weight * read(p + 3 * step);
    }
    accumulate(y, alpha * t0);
    accumulate(y + incy, alpha * t1);
    accumulate(y + 2 * incy, alpha * t2);
    accumulate(y + 3 * incy, alpha * t3);
  }
  for (; n > 0; n--, a += lda, y += incy) accumulate(y, alpha * dot(m, a, 1, x, 1));
}

// biome-ignore format: as in the interface.
export function gemv(transposeA: bool, m: i32, n: i32, alpha: Real, a: i32, lda: i32, x: i32, incx: i32, beta: Real, y: i32, incy: i32): void {
  const buffer = (aBuffer() / BYTES) as i32;
  scaleOrClear(transposeA ? n : m, beta, y, incy);
  for (let i = 0; i < m; i += CHUNK) {
    const rows = min(CHUNK, m - i);
    const increment = transposeA ? incx : incy;
    const vector = (transposeA ? x : y) + i * increment;
    const contiguous = increment === 1 ? vector : buffer;
    if (increment !== 1) copy(rows, vector, increment, buffer, 1);
    if (transposeA) {
      addDots(rows, n, alpha, a + i, lda, contiguous, y, incy);
    } else {
      addColumns(rows, n, alpha, a + i, lda, x, incx, contiguous);
      if (increment !== 1) copy(rows, buffer, 1, vector, increment);
    }
  }
}

export function oneNorm(m: i32, n: i32, a: i32, lda: i32): Real {
  let greatest: Real = 0;
  for (; n > 0; n--, a += lda) greatest = max(greatest, asum(m, a));
  return greatest;
}

export function symv(n: i32, alpha: Real, a: i32, lda: i32, x: i32, y: i32): void {
  scaleOrClear(n, 0, y, 1);
  const step = bytes(lda);
  // The odd columns go first, so that every later group of four has whole vectors below its diagonal block.
  let j = 0;
  for (; j < (n & 3); j++) {
    const diagonal = a + j + j * lda;
    accumulate(y + j, dot(n - j, diagonal, 1, x + j, 1));
    axpy(n - j - 1, read(bytes(x + j)), diagonal + 1, 1, y + j + 1, 1);
  }
  for (; j < n; j += 4) {
    let p = bytes(a + j + j * lda);
    const xAt = bytes(x + j);
    const w0 = v128.load_splat<Real>(xAt);
    const w1 = v128.load_splat<Real>(xAt, BYTES);
    const w2 = v128.load_splat<Real>(xAt, 2 * BYTES);
    const w3 = v128.load_splat<Real>(xAt, 3 * BYTES);
    for (let col = 0; col < 4; col++) {
      const column = p + (col as usize) * step;
      const weight = read(xAt + bytes(col));
      let sum = weight * read(column + bytes(col));
      for (let row = col + 1; row < 4; row++) {
        const element = read(column + bytes(row));
        sum += element * read(xAt + bytes(row));
        accumulate(y + j + row, element * weight);
      }
      accumulate(y + j + col, sum);
    }
    let s0 = splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    const toY = bytes(y - x);
    p += bytes(4);
    for (let q = xAt + bytes(4), end = bytes(x + n); q < end; p += 16, q += 16) {
      const weight = v128.load(q);
      const a0 = v128.load(p);
      const a1 = v128.load(p + step);
      s0 = addProduct(s0, weight, a0);
      s1 = addProduct(s1, weight, a1);
      const a2 = v128.load(p + 2 * step);
      const a3 = v128.load(p + 3 * step);
      s2 = addProduct(s2, weight, a2);
      s3 = addProduct(s3, weight, a3);
      const terms = addProduct(addProduct(addProduct(mul(w0, a0), w1, a1), w2, a2), w3, a3);
      v128.store(q + toY, v128.add<Real>(v128.load(q + toY), terms));
    }
    accumulate(y + j, sumOfLanes(s0));
    accumulate(y + j + 1, sumOfLanes(s1));
    accumulate(y + j + 2, sumOfLanes(s2));
    accumulate(y + j + 3, sumOfLanes(s3));
  }
  if (alpha !== 1) scal(n, alpha, y, 1);
}

export function ger(m: i32, n: i32, alpha: Real, x: i32, y: i32, incy: i32, a: i32, lda: i32): void {
  const step = bytes(lda);
  for (; n >= 4; n -= 4, a += 4 * lda, y += 4 * incy) {
    const y0 = alpha * read(bytes(y));
    const y1 = alpha * read(bytes(y + incy));
    const y2 = alpha * read(bytes(y + 2 * incy));
    const y3 = alpha * read(bytes(y + 3 * incy));
    const w0 = splat(y0);
    const w1 = splat(y1);
    const w2 = splat(y2);
    const w3 = splat(y3);
    let p = bytes(a);
    let q = bytes(x);
    for (const end = q + wholeBytes(m, 1); q < end; p += 16, q += 16) {
      const weight = v128.load(q);
      const p1 = p + step;
      const p2 = p1 + step;
      const p3 = p2 + step;
      v128.store(p, addProduct(v128.load(p), w0, weight));
      v128.store(p1, addProduct(v128.load(p1), w1, weight));
      v128.store(p2, addProduct(v128.load(p2), w2, weight));
      v128.store(p3, addProduct(v128.load(p3), w3, weight));
    }
    for (const end = bytes(x + m); q < end; p += BYTES, q += BYTES) {
      const weight = read(q);
      write(p, read(p) + y0 * weight);
      write(p + step, read(p + step) + y1 * weight);
      write(p + 2 * step, read(p + 2 * step) + y2 * weight);
      write(p + 3 * step, read(p + 3 * step) + y3 * weight);
    }
  }
  for (; n > 0; n--, y += incy, a += lda) axpy(m, alpha * read(bytes(y)), x, 1, a, 1);
}

export function syr2(n: i32, alpha: Real, x: i32, y: i32, a: i32, lda: i32): void {
  for (; n > 0; n--, x++, y++, a += lda + 1) {
    axpy(n, alpha * read(bytes(y)), x, 1, a, 1);
    axpy(n, alpha * read(bytes(x)), y, 1, a, 1);
  }
}
