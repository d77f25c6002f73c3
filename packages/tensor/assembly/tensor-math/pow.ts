// xʸ = 2^(y log₂ x), in float64 lanes for either element type. The exponent can be a thousand, so the logarithm is kept
// as a head and a tail; heads are cut short, which makes their products exact (Dekker, 1971). The error is at most
// 1.5 ulps, and under 1 unless y is in the hundreds, so a power that a float can hold is exact.
// Covered are a normal base, or 0 to a positive power, where |y| < 2⁶⁴.
import { BYTES, bytes } from "../../../linalg-core/assembly/lanes";
import { expTail, rounder, timesPowerOfTwo } from "./exp";
import { exponentOf, significandOf } from "./log";
import { constant, loadPair, onlyWhere, plus, polynomial, signOf, storePair } from "./vectors";

/** A minimax fit of (3 artanh s − 3 s − s³) / s⁵, in s². */
const SERIES = memory.data<f64>([
  0.5999999999999996, 0.4285714285716764, 0.33333333326311115, 0.2727272830468855, 0.23076835360300552,
  0.2000447402830393, 0.17512271144009361, 0.17983152203310904,
]);
/** Each as a head, a tail and whole: 2 / (3 log 2), and log 2. */
const TO_BASE_2 = memory.data<f64>([0.9617966860532761, 7.872699542894897e-9, 0.9617966939259756]);
const FROM_BASE_2 = memory.data<f64>([0.6931471675634384, 1.2996506893889889e-8, Math.LN2]);
/** Masks that keep 26 and 17 significant bits. */
const HEADS = memory.data<u32>([0xf8000000, 0xffffffff, 0, 0xfffffff0]);
const ONE = memory.data<f64>([1]);
const THREE = memory.data<f64>([3]);
const HALF = memory.data<f64>([0.5]);
/** Beyond these powers of two, the result is 0 and infinite. */
const RANGE = memory.data<f64>([-1100, 1100]);
const COVERED = memory.data<f64>([f64.MIN_NORMAL_VALUE, Infinity, 2.0 ** 64]);

// @inline
function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

// @inline
function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

// @inline
function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

// @inline
function headOf(x: v128): v128 {
  return v128.and(x, constant<f64>(HEADS));
}

/** 2 to the power of head + tail. */
// @inline
function exp2Of(unbounded: v128, givenTail: v128): v128 {
  const one = constant<f64>(ONE);
  const head = f64x2.pmin(f64x2.pmax(unbounded, constant<f64>(RANGE)), constant<f64>(RANGE, 1));
  const tail = v128.and(givenTail, f64x2.eq(head, unbounded));
  const rounded = add(add(head, tail), rounder<f64>());
  const fraction = sub(head, sub(rounded, rounder<f64>()));
  const fHead = headOf(add(fraction, tail));
  const rHead = mul(fHead, constant<f64>(FROM_BASE_2));
  const fTail = add(sub(fraction, fHead), tail);
  const rTail = plus<f64>(mul(fHead, constant<f64>(FROM_BASE_2, 1)), fTail, constant<f64>(FROM_BASE_2, 2));
  const sum = add(one, rHead);
  const rest = add(add(add(sub(one, sum), rHead), rTail), expTail<f64>(add(rHead, rTail)));
  return timesPowerOfTwo<f64>(add(sum, rest), rounded);
}

// @inline
function powerOfPositive(x: v128, y: v128): v128 {
  const one = constant<f64>(ONE);
  const m = significandOf<f64>(x);
  // s = (m − 1) / (m + 1), with a head so short that its cube is exact.
  const top = sub(m, one);
  const bottom = add(m, one);
  const inverse = f64x2.div(one, bottom);
  const bottomHead = headOf(bottom);
  const sHead = v128.and(mul(top, inverse), constant<f64>(HEADS, 1));
  const sTail = mul(sub(sub(top, mul(sHead, bottomHead)), mul(sHead, sub(m, sub(bottomHead, one)))), inverse);
  const s = add(sHead, sTail);
  const squared = mul(s, s);

  // 3 artanh s, which is 3/2 log m.
  const linear = mul(sHead, constant<f64>(THREE));
  const cube = mul(mul(sHead, sHead), sHead);
  const leading = add(linear, cube);
  const byTail = mul(sTail, add(constant<f64>(THREE), plus<f64>(squared, sHead, add(s, sHead))));
  const higher = plus<f64>(byTail, mul(mul(squared, squared), s), polynomial<f64>(SERIES, 8, squared));
  const trailing = add(add(sub(linear, leading), cube), higher);
  const aHead = headOf(add(leading, trailing));
  const aTail = add(sub(leading, aHead), trailing);

  const k = exponentOf<f64>(x);
  const large = mul(aHead, constant<f64>(TO_BASE_2));
  const small = plus<f64>(mul(aHead, constant<f64>(TO_BASE_2, 1)), aTail, constant<f64>(TO_BASE_2, 2));
  const logHead = headOf(add(k, add(large, small)));
  const logTail = add(add(sub(k, logHead), large), small);
  const yHead = headOf(y);
  return exp2Of(mul(yHead, logHead), plus<f64>(mul(sub(y, yHead), logHead), y, logTail));
}

// @inline
function isWhole(x: v128): v128 {
  return f64x2.eq(f64x2.trunc(x), x);
}

export function pow(n: i32, z: usize, x: usize, y: usize): bool {
  let areCovered = i32x4.splat(-1);
  for (let i: usize = 0; i < bytes(n); i += 2 * BYTES) {
    const base = loadPair(x + i);
    const exponent = loadPair(y + i);
    const size = f64x2.abs(base);
    const zero = f64x2.splat(0);
    const vanishes = v128.and(f64x2.eq(base, zero), f64x2.gt(exponent, zero));
    const isNormal = v128.and(f64x2.ge(size, constant<f64>(COVERED)), f64x2.lt(size, constant<f64>(COVERED, 1)));
    const isReal = v128.or(f64x2.ge(base, zero), isWhole(exponent));
    const isModest = f64x2.lt(f64x2.abs(exponent), constant<f64>(COVERED, 2));
    const isCovered = v128.and(v128.or(isNormal, vanishes), v128.and(isReal, isModest));
    const isOdd = v128.andnot(isWhole(exponent), isWhole(mul(exponent, constant<f64>(HALF))));
    const power = v128.andnot(powerOfPositive(size, exponent), vanishes);
    storePair(z + i, onlyWhere(isCovered, v128.or(power, v128.and(signOf<f64>(base), isOdd))));
    areCovered = v128.and(areCovered, isCovered);
  }
  return !i32x4.all_true(areCovered);
}
