import { addProduct, BYTES, bytes, read, splat, subProduct, sumOfLanes, wholeBytes, write } from "../lanes";

/**
 * Four columns at a time give their dot products with v, and are updated while still in the first-level cache. Past the
 * last column, that column stands in: as all four are read before any is written, it is changed once.
 */
// biome-ignore format: one group of four columns a line.
export function larf(m: i32, n: i32, v: i32, tau: Real, c: i32, ldc: i32): void {
  if (m <= 0) return;
  const from = bytes(v + 1), wholeEnd = from + wholeBytes(m - 1, 1), end = bytes(v + m);
  for (; n > 0; n -= 4, c += 4 * ldc) {
    // How far each column lies from v.
    const c0 = bytes(c - v), c1 = c0 + bytes(min(1, n - 1) * ldc);
    const c2 = c0 + bytes(min(2, n - 1) * ldc), c3 = c0 + bytes(min(3, n - 1) * ldc);
    let s0 = splat(0), s1 = s0, s2 = s0, s3 = s0;
    let q = from;
    for (; q < wholeEnd; q += 16) {
      const weight = v128.load(q);
      s0 = addProduct(s0, weight, v128.load(q + c0)); s1 = addProduct(s1, weight, v128.load(q + c1));
      s2 = addProduct(s2, weight, v128.load(q + c2)); s3 = addProduct(s3, weight, v128.load(q + c3));
    }
    const head = bytes(v);
    const h0 = read(head + c0), h1 = read(head + c1), h2 = read(head + c2), h3 = read(head + c3);
    let t0 = h0 + sumOfLanes(s0), t1 = h1 + sumOfLanes(s1), t2 = h2 + sumOfLanes(s2), t3 = h3 + sumOfLanes(s3);
    for (; q < end; q += BYTES) {
      const weight = read(q);
      t0 += weight * read(q + c0); t1 += weight * read(q + c1); t2 += weight * read(q + c2); t3 += weight * read(q + c3);
    }
    t0 *= tau; t1 *= tau; t2 *= tau; t3 *= tau;
    write(head + c0, h0 - t0); write(head + c1, h1 - t1); write(head + c2, h2 - t2); write(head + c3, h3 - t3);
    s0 = splat(t0); s1 = splat(t1); s2 = splat(t2); s3 = splat(t3);
    for (q = from; q < wholeEnd; q += 16) {
      const weight = v128.load(q);
      const x0 = v128.load(q + c0), x1 = v128.load(q + c1), x2 = v128.load(q + c2), x3 = v128.load(q + c3);
      v128.store(q + c0, subProduct(x0, s0, weight)); v128.store(q + c1, subProduct(x1, s1, weight));
      v128.store(q + c2, subProduct(x2, s2, weight)); v128.store(q + c3, subProduct(x3, s3, weight));
    }
    for (; q < end; q += BYTES) {
      const weight = read(q);
      const x0 = read(q + c0), x1 = read(q + c1), x2 = read(q + c2), x3 = read(q + c3);
      write(q + c0, x0 - t0 * weight); write(q + c1, x1 - t1 * weight);
      write(q + c2, x2 - t2 * weight); write(q + c3, x3 - t3 * weight);
    }
  }
}
