import { addProduct, BYTES, bytes, mul, read, sub, subProduct, wholeBytes, write } from "../lanes";

/**
 * One reflector at a time goes across all n lines. Carrying a few lines in registers along the whole chain loads less,
 * but is slower, as each reflector then waits on the one before.
 */
export function reflect3Chain(n: i32, count: i32, x: i32, incx: i32, step: i32, reflectors: i32): void {
  const stride = bytes(incx);
  const next = bytes(step);
  const whole = incx === 1 ? wholeBytes(n, 1) : 0;
  const all = bytes(n * incx);
  for (let first = bytes(x), at = bytes(reflectors); count > 0; count--, first += next, at += 3 * BYTES) {
    let p = first;
    if (whole > 0) {
      const v1 = v128.load_splat<Real>(at);
      const v2 = v128.load_splat<Real>(at, BYTES);
      const tau = v128.load_splat<Real>(at, 2 * BYTES);
      for (const end = first + whole; p < end; p += 16) {
        const a = v128.load(p);
        const b = v128.load(p + next);
        const c = v128.load(p + 2 * next);
        const s = mul(tau, addProduct(addProduct(a, v2, c), v1, b));
        v128.store(p, sub(a, s));
        v128.store(p + next, subProduct(b, s, v1));
        v128.store(p + 2 * next, subProduct(c, s, v2));
      }
    }
    const v1 = read(at);
    const v2 = read(at + BYTES);
    const tau = read(at + 2 * BYTES);
    for (const end = first + all; p !== end; p += stride) {
      const a = read(p);
      const b = read(p + next);
      const c = read(p + 2 * next);
      const s = tau * (a + v2 * c + v1 * b);
      write(p, a - s);
      write(p + next, b - s * v1);
      write(p + 2 * next, c - s * v2);
    }
  }
}
