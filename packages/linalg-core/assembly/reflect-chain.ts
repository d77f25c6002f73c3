import { aBuffer } from "./buffers";
import { addProduct, BYTES, bytes, LANES, mul, read, sub, subProduct, write } from "./lanes";
import { transpose } from "./move";

/** Each reflector waits on the one before, so three vectors of lines go abreast to fill the pipeline. */
const ABREAST: i32 = 3 * LANES;
/** The longest chain whose lines fit in the buffer. */
const LONGEST_CHAIN: i32 = 4096;

/** Runs the chain along `ABREAST` adjacent lines. The two elements that the next reflector needs stay in registers. */
// biome-ignore format: one vector of lines a line.
function chainAbreast(count: i32, p: usize, step: usize, reflector: usize): void {
  let a0 = v128.load(p), a1 = v128.load(p, 16), a2 = v128.load(p, 32);
  let b0 = v128.load(p + step), b1 = v128.load(p + step, 16), b2 = v128.load(p + step, 32);
  for (; count > 0; count--, p += step, reflector += 3 * BYTES) {
    const v1 = v128.load_splat<Real>(reflector);
    const v2 = v128.load_splat<Real>(reflector, BYTES);
    const tau = v128.load_splat<Real>(reflector, 2 * BYTES);
    const q = p + 2 * step;
    let c = v128.load(q), s = mul(tau, addProduct(addProduct(a0, v1, b0), v2, c));
    v128.store(p, sub(a0, s)); a0 = subProduct(b0, s, v1); b0 = subProduct(c, s, v2);
    c = v128.load(q, 16); s = mul(tau, addProduct(addProduct(a1, v1, b1), v2, c));
    v128.store(p, sub(a1, s), 16); a1 = subProduct(b1, s, v1); b1 = subProduct(c, s, v2);
    c = v128.load(q, 32); s = mul(tau, addProduct(addProduct(a2, v1, b2), v2, c));
    v128.store(p, sub(a2, s), 32); a2 = subProduct(b2, s, v1); b2 = subProduct(c, s, v2);
  }
  v128.store(p, a0); v128.store(p, a1, 16); v128.store(p, a2, 32);
  v128.store(p + step, b0); v128.store(p + step, b1, 16); v128.store(p + step, b2, 32);
}

export function reflect3Chain(n: i32, count: i32, x: i32, incx: i32, step: i32, reflectors: i32): void {
  if (count <= 0) return;
  if (incx === 1) {
    for (; n >= ABREAST; n -= ABREAST, x += ABREAST) chainAbreast(count, bytes(x), bytes(step), bytes(reflectors));
  } else if (step === 1 && count >= 6 && count <= LONGEST_CHAIN) {
    for (; n >= ABREAST; n -= ABREAST, x += ABREAST * incx) {
      transpose(ABREAST, count + 2, bytes(x), bytes(incx), aBuffer(), 48);
      chainAbreast(count, aBuffer(), 48, bytes(reflectors));
      transpose(count + 2, ABREAST, aBuffer(), 48, bytes(x), bytes(incx));
    }
  }
  for (let reflector = bytes(reflectors); count > 0; count--, x += step, reflector += 3 * BYTES) {
    const v1 = read(reflector);
    const v2 = read(reflector + BYTES);
    const tau = read(reflector + 2 * BYTES);
    for (let i = 0, p = bytes(x); i < n; i++, p += bytes(incx)) {
      const a = read(p);
      const b = read(p + bytes(step));
      const c = read(p + bytes(2 * step));
      const s = tau * (a + v1 * b + v2 * c);
      write(p, a - s);
      write(p + bytes(step), b - s * v1);
      write(p + bytes(2 * step), c - s * v2);
    }
  }
}
