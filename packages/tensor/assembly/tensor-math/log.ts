// x = 2ᵏ (1 + f) with 1 + f from √½ to √2. With s = f / (2 + f), log(1 + f) = 2 artanh s = f − f²/2 + s (f²/2 + R),
// where R = s² P(s²) and P is a minimax fit: the arrangement of Sun's fdlibm, which keeps the leading term exact.
// The error is at most 1 ulp. All but the positive subnormals and +∞ are covered.
import { add, BYTES, bytes, mul, splat, sub } from "../../../linalg-core/assembly/lanes";
import { LOG_2 } from "./exp";
import { at, constant, ONE, onlyWhere, plus, polynomial, put } from "./vectors";

const SERIES =
  BYTES === 4
    ? memory.data<f32>([0.666667764226474, 0.3997753634047219, 0.29871874682676597])
    : memory.data<f64>([
        0.6666666666666734, 0.39999999999414654, 0.2857142874239807, 0.2222219857107648, 0.18183564491957407,
        0.15314044946157943, 0.1479601843426263,
      ]);
/** The bits of: 1 less those of √½; a full fraction; √½; the power of two whose ulp is 1; that plus the bias. */
const BITS_32 = memory.data<u32>([0x004afb0d, 0x007fffff, 0x3f3504f3, 0x4b000000, 0x4b00007f]);
const BITS_64 = memory.data<u32>([
  0, 0x00095f62, 0xffffffff, 0x000fffff, 0, 0x3fe6a09e, 0, 0x43300000, 0x3ff, 0x43300000,
]);
const NUMBERS = memory.data<Real>([2, 0.5, Infinity, -Infinity]);
const LEAST_NORMAL = BYTES === 4 ? memory.data<f32>([f32.MIN_NORMAL_VALUE]) : memory.data<f64>([f64.MIN_NORMAL_VALUE]);

// @inline
function bits<T>(index: i32): v128 {
  return constant<T>(sizeof<T>() === 4 ? BITS_32 : BITS_64, index);
}

/** The k of a positive normal number. */
// @inline
export function exponentOf<T>(x: v128): v128 {
  const carried = i32x4.add(x, bits<T>(0));
  const biased = sizeof<T>() === 4 ? i32x4.shr_u(carried, 23) : i64x2.shr_u(carried, 52);
  return v128.sub<T>(v128.or(biased, bits<T>(3)), bits<T>(4));
}

/** The 1 + f of a positive normal number. */
// @inline
export function significandOf<T>(x: v128): v128 {
  return i32x4.add(v128.and(i32x4.add(x, bits<T>(0)), bits<T>(1)), bits<T>(2));
}

export function log(n: i32, z: usize, x: usize): bool {
  let areLeft = i32x4.splat(0);
  for (let i: usize = 0; i < bytes(n); i += 16) {
    const value = at(x, i);
    const k = exponentOf<Real>(value);
    const f = sub(significandOf<Real>(value), constant<Real>(ONE));
    const s = v128.div<Real>(f, add(f, constant<Real>(NUMBERS)));
    const squared = mul(s, s);
    const halfSquare = mul(mul(f, f), constant<Real>(NUMBERS, 1));
    const series = plus<Real>(halfSquare, squared, polynomial<Real>(SERIES, BYTES === 4 ? 3 : 7, squared));
    const small = plus<Real>(mul(k, constant<Real>(LOG_2, 1)), s, series);
    const result = plus<Real>(sub(f, sub(halfSquare, small)), k, constant<Real>(LOG_2));

    const isZero = v128.eq<Real>(value, splat(0));
    const isLarge = v128.ge<Real>(value, constant<Real>(LEAST_NORMAL));
    const hasValue = v128.or(isZero, v128.and(isLarge, v128.lt<Real>(value, constant<Real>(NUMBERS, 2))));
    put(z, i, onlyWhere(hasValue, v128.bitselect(constant<Real>(NUMBERS, 3), result, isZero)));
    areLeft = v128.or(areLeft, v128.andnot(v128.gt<Real>(value, splat(0)), hasValue));
  }
  return v128.any_true(areLeft);
}
