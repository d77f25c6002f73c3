// The vocabulary of the kernels. `Real` is the element type of the build, and `T` that of a vector's lanes.
// Constants are read from memory, because V8 builds a vector literal anew in several instructions at each use.
import { BYTES } from "../../../linalg-core/assembly/lanes";

export const ONE = memory.data<Real>([1]);

// @inline
export function constant<T>(table: usize, index: i32 = 0): v128 {
  return v128.load_splat<T>(table + index * sizeof<T>());
}

/** The vector at a byte offset from an address. */
// @inline
export function at(address: usize, offset: usize): v128 {
  return v128.load(address + offset);
}

// @inline
export function put(address: usize, offset: usize, value: v128): void {
  v128.store(address + offset, value);
}

/** Two elements, in float64. */
// @inline
export function loadPair(address: usize): v128 {
  return BYTES === 8 ? v128.load(address) : f64x2.promote_low_f32x4(v128.load64_zero(address));
}

// @inline
export function storePair(address: usize, pair: v128): void {
  if (BYTES === 8) v128.store(address, pair);
  else v128.store_lane<u64>(address, f32x4.demote_f64x2_zero(pair), 0);
}

/** sum + a × b, in one rounding where the build allows. */
// @inline
export function plus<T>(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? v128.relaxed_madd<T>(a, b, sum) : v128.add<T>(sum, v128.mul<T>(a, b));
}

/** sum − a × b, in one rounding where the build allows. */
// @inline
export function minus<T>(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? v128.relaxed_nmadd<T>(a, b, sum) : v128.sub<T>(sum, v128.mul<T>(a, b));
}

// @inline
function linear<T>(table: usize, index: i32, x: v128): v128 {
  return plus<T>(constant<T>(table, index), constant<T>(table, index + 1), x);
}

/** Σ table[i] xⁱ for a constant count from 3 to 10, by Horner's rule in x², which halves the wait for each result. */
// @inline
export function polynomial<T>(table: usize, count: i32, x: v128): v128 {
  const squared = v128.mul<T>(x, x);
  let sum = count & 1 ? constant<T>(table, count - 1) : linear<T>(table, count - 2, x);
  if (count > 8) sum = plus<T>(linear<T>(table, 6, x), sum, squared);
  if (count > 6) sum = plus<T>(linear<T>(table, 4, x), sum, squared);
  if (count > 4) sum = plus<T>(linear<T>(table, 2, x), sum, squared);
  return plus<T>(linear<T>(table, 0, x), sum, squared);
}

/** The sign bits alone. */
// @inline
export function signOf<T>(x: v128): v128 {
  return v128.xor(x, v128.abs<T>(x));
}

/** NaN in the lanes that a kernel does not cover, and so leaves to the plain loop. */
// @inline
export function onlyWhere(isCovered: v128, value: v128): v128 {
  return v128.or(value, v128.not(isCovered));
}
