// How a micro-kernel's sums reach C, two vectors at a time. Nothing is fused, so that an element has the same bits
// whichever tile it is in, and whether that tile is whole or at an edge.
import { add, mul, splat, sub } from "../lanes";

/** C ← C − sums: the update of every factorization. */
// @inline
export function subtractPair(c: usize, upper: v128, lower: v128): void {
  v128.store(c, sub(v128.load(c), upper));
  v128.store(c, sub(v128.load(c, 16), lower), 16);
}

/** C ← α sums + β C. */
// @inline
export function blendPair(alpha: Real, beta: Real, c: usize, upper: v128, lower: v128): void {
  upper = mul(upper, splat(alpha));
  lower = mul(lower, splat(alpha));
  if (beta !== 0) {
    upper = add(upper, mul(splat(beta), v128.load(c)));
    lower = add(lower, mul(splat(beta), v128.load(c, 16)));
  }
  v128.store(c, upper);
  v128.store(c, lower, 16);
}
