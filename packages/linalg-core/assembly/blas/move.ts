// Kernels that move elements and compute nothing.
import { BYTES, bytes, LANES, read, wholeBytes, write } from "../lanes";

export function copy(n: i32, x: i32, incx: i32, y: i32, incy: i32): void {
  let p = bytes(x);
  let q = bytes(y);
  if (incx === 1 && incy === 1) {
    for (; n >= LANES; n -= LANES, p += 16, q += 16) v128.store(q, v128.load(p));
  }
  for (; n > 0; n--, p += bytes(incx), q += bytes(incy)) write(q, read(p));
}

export function swap(n: i32, x: i32, incx: i32, y: i32, incy: i32): void {
  for (let p = bytes(x), q = bytes(y); n > 0; n--, p += bytes(incx), q += bytes(incy)) exchange(p, q);
}

function exchange(p: usize, q: usize): void {
  const held = read(p);
  write(p, read(q));
  write(q, held);
}

export function swapRows(n: i32, a: i32, lda: i32, pivots: i32, from: i32, to: i32): void {
  const step = bytes(lda);
  // A few columns at a time stay in cache through all the exchanges.
  for (let j = 0; j < n; j += 16, a += 16 * lda) {
    const span = (min(16, n - j) as usize) * step;
    for (let i = from; i < to; i++) {
      const gap = bytes((read(bytes(pivots + i)) as i32) - i);
      if (gap !== 0) for (let p = bytes(a + i), end = p + span; p !== end; p += step) exchange(p, p + gap);
    }
  }
}

// @inline
export function transposeSquare(from: usize, fromStep: usize, to: usize, toStep: usize): void {
  const first = v128.load(from);
  const second = v128.load(from + fromStep);
  if (LANES === 2) {
    v128.store(to, v128.shuffle<f64>(first, second, 0, 2));
    v128.store(to + toStep, v128.shuffle<f64>(first, second, 1, 3));
  } else {
    const third = v128.load(from + 2 * fromStep);
    const fourth = v128.load(from + 3 * fromStep);
    const topLeft = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
    const topRight = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
    const bottomLeft = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
    const bottomRight = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
    v128.store(to, v128.shuffle<f64>(topLeft, topRight, 0, 2));
    v128.store(to + toStep, v128.shuffle<f64>(topLeft, topRight, 1, 3));
    v128.store(to + 2 * toStep, v128.shuffle<f64>(bottomLeft, bottomRight, 0, 2));
    v128.store(to + 3 * toStep, v128.shuffle<f64>(bottomLeft, bottomRight, 1, 3));
  }
}

/** B ← Aᵀ, where B is m×n. It goes in bands one cache line high, so that each line of B is written at once. */
export function transpose(m: i32, n: i32, a: usize, aStep: usize, b: usize, bStep: usize): void {
  const wholeRows = m & -LANES;
  const wholeCols = n & -LANES;
  for (let i = 0; i < wholeRows; i += 4 * LANES) {
    const bandBytes = wholeBytes(min(4 * LANES, m - i), 1);
    for (let j = 0; j < wholeCols; j += LANES) {
      let from = a + bytes(j) + (i as usize) * aStep;
      let to = b + bytes(i) + (j as usize) * bStep;
      for (const end = to + bandBytes; to < end; to += 16, from += LANES * aStep)
        transposeSquare(from, aStep, to, bStep);
    }
  }
  for (let j = wholeRows === m ? wholeCols : 0; j < n; j++) {
    for (let i = j < wholeCols ? wholeRows : 0; i < m; i++) {
      write(b + bytes(i) + (j as usize) * bStep, read(a + (j as usize) * BYTES + (i as usize) * aStep));
    }
  }
}

export function copyMatrix(transposeA: bool, m: i32, n: i32, a: i32, lda: i32, b: i32, ldb: i32): void {
  if (m <= 0 || n <= 0) return;
  if (!transposeA) {
    for (let j = 0; j < n; j++) copy(m, a + j * lda, 1, b + j * ldb, 1);
    return;
  }
  // Narrow slices keep the lines of B that are being filled in cache.
  for (let j = 0; j < n; j += 32)
    transpose(m, min(32, n - j), bytes(a + j), bytes(lda), bytes(b + j * ldb), bytes(ldb));
}
