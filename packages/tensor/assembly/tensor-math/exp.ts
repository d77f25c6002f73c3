// The exponential and what is built on it. x = k log 2 + r with |r| ≤ ½ log 2, by Cody and Waite's two-part log 2
// ("Software Manual for the Elementary Functions", 1980); then eˣ = 2ᵏ (1 + r + r² Q(r)), where Q is a minimax fit.
// Errors in ulps, at most: exp 1.5, sigmoid 3, tanh 3.5. Every argument is covered.
import { add, BYTES, bytes, mul, read, splat, sub, write } from "../../../linalg-core/assembly/lanes";
import { sub as subtract } from "./arithmetic";
import { greatestOfRun, sumOfRun } from "./reduce";
import { at, constant, minus, ONE, plus, polynomial, put, signOf } from "./vectors";

const SERIES_32 = memory.data<f32>([
  0.5000000061977778, 0.16666542851549418, 0.04166628187689721, 0.008366602433883041, 0.0013946461544578903,
]);
const SERIES_64 = memory.data<f64>([
  0.5000000000000012, 0.1666666666666669, 0.04166666666651549, 0.0083333333333127, 0.0013888888946979351,
  0.00019841269906343629, 2.4801489984614415e-5, 2.7557225574656777e-6, 2.763126600312435e-7, 2.5115072712393573e-8,
]);
/** One, a half, and the number whose addition rounds to an integer and leaves that in the lowest bits. */
const ROUNDING_32 = memory.data<f32>([1, 0.5, 12582912]);
const ROUNDING_64 = memory.data<f64>([1, 0.5, 6755399441055744]);
const LOG2_E = memory.data<Real>([Math.LOG2E as Real]);
/** log 2, as a short head whose products with an exponent are exact, and the rest. */
export const LOG_2 =
  BYTES === 4
    ? memory.data<f32>([0.693145751953125, 1.4286068203094173e-6])
    : memory.data<f64>([0.6931471675634384, 1.2996506893889889e-8]);
/** Beyond these, eˣ is 0 and infinite. */
const RANGE = BYTES === 4 ? memory.data<f32>([-104, 89]) : memory.data<f64>([-746, 710]);
/** 2⁶⁴ and its inverse: lifted by the first, every power of two in the range is a normal number. */
const LIFT = memory.data<Real>([2.0 ** 64, 0.5 ** 64]);
/** The factor of tanh's argument, where tanh has reached 1, and the 2 of its denominator. */
const TANH = memory.data<Real>([-2, -40, 2]);

// @inline
function rounding<T>(index: i32): v128 {
  return constant<T>(sizeof<T>() === 4 ? ROUNDING_32 : ROUNDING_64, index);
}

// @inline
export function rounder<T>(): v128 {
  return rounding<T>(2);
}

/** r² Q(r), which is eʳ − 1 − r. */
// @inline
export function expTail<T>(r: v128): v128 {
  const series = sizeof<T>() === 4 ? polynomial<T>(SERIES_32, 5, r) : polynomial<T>(SERIES_64, 10, r);
  return v128.mul<T>(v128.mul<T>(r, r), series);
}

/** 2ᵏ times `unit`, a power of two, where k is in the lowest bits of `rounded`. */
// @inline
function powerOfTwo<T>(rounded: v128, unit: v128): v128 {
  return i32x4.add(sizeof<T>() === 4 ? i32x4.shl(rounded, 23) : i64x2.shl(rounded, 52), unit);
}

/** 2ᵏ x in two steps, so that it overflows and underflows as the exact product would. */
// @inline
export function timesPowerOfTwo<T>(x: v128, rounded: v128): v128 {
  const half = plus<T>(rounder<T>(), v128.sub<T>(rounded, rounder<T>()), rounding<T>(1));
  const first = v128.mul<T>(x, powerOfTwo<T>(half, rounding<T>(0)));
  return v128.mul<T>(first, powerOfTwo<T>(i32x4.sub(rounded, half), rounding<T>(0)));
}

// @inline
function roundedExponent(x: v128): v128 {
  return plus<Real>(rounder<Real>(), x, constant<Real>(LOG2_E));
}

/** eʳ − 1. */
// @inline
function expm1OfRest(x: v128, rounded: v128): v128 {
  const k = sub(rounded, rounder<Real>());
  const r = minus<Real>(minus<Real>(x, k, constant<Real>(LOG_2)), k, constant<Real>(LOG_2, 1));
  return add(r, expTail<Real>(r));
}

// @inline
function expOf(argument: v128): v128 {
  const x = v128.pmin<Real>(v128.pmax<Real>(argument, constant<Real>(RANGE)), constant<Real>(RANGE, 1));
  const rounded = roundedExponent(x);
  return timesPowerOfTwo<Real>(add(constant<Real>(ONE), expm1OfRest(x, rounded)), rounded);
}

/** As `expOf` in fewer steps, for an argument that is not positive. */
// @inline
function decayOf(argument: v128): v128 {
  const x = v128.pmax<Real>(argument, constant<Real>(RANGE));
  const rounded = roundedExponent(x);
  const scale = powerOfTwo<Real>(rounded, constant<Real>(LIFT));
  return mul(plus<Real>(scale, scale, expm1OfRest(x, rounded)), constant<Real>(LIFT, 1));
}

export function exp(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, expOf(at(x, i)));
}

export function expOfDifference(n: i32, z: usize, x: usize, y: usize): void {
  subtract(n, z, x, y);
  exp(n, z, z);
}

/** 1 / (1 + e⁻ˣ), or eˣ / (1 + eˣ) below 0, so that nothing overflows. */
export function sigmoid(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) {
    const value = at(x, i);
    const decay = decayOf(v128.neg<Real>(v128.abs<Real>(value)));
    const top = v128.pmax<Real>(decay, v128.and(constant<Real>(ONE), v128.gt<Real>(value, splat(0))));
    put(z, i, v128.div<Real>(top, add(constant<Real>(ONE), decay)));
  }
}

/** −t / (t + 2) with t = expm1(−2 |x|), which does not cancel near 0. */
export function tanh(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) {
    const value = at(x, i);
    const y = v128.pmax<Real>(mul(v128.abs<Real>(value), constant<Real>(TANH)), constant<Real>(TANH, 1));
    const rounded = roundedExponent(y);
    const scale = powerOfTwo<Real>(rounded, constant<Real>(ONE));
    const t = plus<Real>(sub(scale, constant<Real>(ONE)), scale, expm1OfRest(y, rounded));
    put(z, i, v128.or(v128.abs<Real>(v128.div<Real>(t, add(t, constant<Real>(TANH, 2)))), signOf<Real>(value)));
  }
}

function softmaxOfRun(n: i32, x: usize): void {
  const end = x + bytes(n);
  const peak = greatestOfRun(n, x, 1);
  if (peak - peak !== 0) {
    for (let p = x; p < end; p += BYTES) write(p, read(p) < peak ? 0 : NaN);
    return;
  }
  const following = v128.load(end);
  const shift = splat(peak);
  for (let p = x; p < end; p += 16) v128.store(p, decayOf(sub(v128.load(p), shift)));
  const scale = splat((1 / sumOfRun(n, x)) as Real);
  for (let p = x; p < end; p += 16) v128.store(p, mul(v128.load(p), scale));
  v128.store(end, following);
}

/** Within 4 + d ulps, where d is an element's distance below the greatest: their difference is rounded. */
export function softmax(rows: i32, length: i32, x: usize): void {
  for (; rows > 0; rows--, x += bytes(length)) softmaxOfRun(length, x);
}
