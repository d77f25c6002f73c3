// AssemblyScript: multiplications and additions that touch no memory, the ceiling for any 128-bit SIMD product.

function step(sum: v128, x: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(sum, x, x) : f64x2.add(f64x2.mul(sum, x), x);
}

/** Does 88 floating-point operations a round, in eleven independent chains: as many as V8 keeps in registers. */
// biome-ignore format: one group of chains a line.
export function spin(rounds: i32, value: f64): f64 {
  const x = f64x2.splat(value);
  let a = step(x, x), b = step(a, x), c = step(b, x), d = step(c, x), e = step(d, x), f = step(e, x);
  let g = step(f, x), h = step(g, x), i = step(h, x), j = step(i, x), k = step(j, x);
  for (let left = 2 * rounds; left > 0; left--) {
    a = step(a, x); b = step(b, x); c = step(c, x); d = step(d, x); e = step(e, x); f = step(f, x);
    g = step(g, x); h = step(h, x); i = step(i, x); j = step(j, x); k = step(k, x);
  }
  return f64x2.extract_lane(step(step(step(step(a, b), step(c, d)), step(step(e, f), step(g, h))), step(step(i, j), k)), 0);
}
