// The exponential and what is built on it. x = k log 2 + r with |r| ≤ ½ log 2, by Cody and Waite's two-part log 2
// ("Software Manual for the Elementary Functions", 1980); then eˣ = 2ᵏ (1 + r + r² Q(r)), where Q is a minimax fit.
// Errors in ulps, at most: exp 1.5, sigmoid 3, tanh 3.5. Every argument is covered.
//
// Each step waits for the one before, and a processor cannot look far enough ahead to fill those waits. So the loops are
// pipelined: a pass reduces one vector, while it finishes an earlier one. They read up to two vectors past the end.
import { add, BYTES, bytes, greatestOfLanes, mul, read, splat, sub, write } from "../../../linalg-core/assembly/lanes";
import { sub as subtract } from "./arithmetic";
import { sumOfRun } from "./reduce";
import { at, constant, minus, ONE, plus, polynomial, put } from "./vectors";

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
/** 2⁶⁴: lifted by it, every power of two in the range is a normal number. */
const LIFT = memory.data<Real>([2.0 ** 64]);
/** As the rounder, with the exponent bits of 2⁶⁴ added. */
const LIFTING_ROUNDER = BYTES === 4 ? memory.data<f32>([12583103]) : memory.data<f64>([6755399441056831]);
const SIGN = memory.data<Real>([-0.0]);
/** The exponent at which tanh has reached 1, and the 2 of its denominator. */
const TANH = memory.data<Real>([-40, 2]);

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

// @inline
function exponentBits<T>(rounded: v128): v128 {
  return sizeof<T>() === 4 ? i32x4.shl(rounded, 23) : i64x2.shl(rounded, 52);
}

/** 2ᵏ times `unit`, a power of two, where k is in the lowest bits of `rounded`. */
// @inline
function powerOfTwo<T>(rounded: v128, unit: v128): v128 {
  return i32x4.add(exponentBits<T>(rounded), unit);
}

/** 2ᵏ x in two steps, so that it overflows and underflows as the exact product would. */
// @inline
export function timesPowerOfTwo<T>(x: v128, rounded: v128): v128 {
  const half = plus<T>(rounder<T>(), v128.sub<T>(rounded, rounder<T>()), rounding<T>(1));
  const first = v128.mul<T>(x, powerOfTwo<T>(half, rounding<T>(0)));
  return v128.mul<T>(first, powerOfTwo<T>(i32x4.sub(rounded, half), rounding<T>(0)));
}

/** `rounder` + k. */
// @inline
function roundedOf(x: v128, rounder: v128): v128 {
  return plus<Real>(rounder, x, constant<Real>(LOG2_E));
}

/** r. */
// @inline
function restOf(x: v128, rounded: v128, rounder: v128): v128 {
  const k = sub(rounded, rounder);
  return minus<Real>(minus<Real>(x, k, constant<Real>(LOG_2)), k, constant<Real>(LOG_2, 1));
}

// @inline
function expm1Of(r: v128): v128 {
  return add(r, expTail<Real>(r));
}

/** 2⁶⁴ eˣ, for an x that is not positive, and was rounded by `LIFTING_ROUNDER`. */
// @inline
function liftedExp(r: v128, rounded: v128): v128 {
  const scale = exponentBits<Real>(rounded);
  return plus<Real>(scale, scale, expm1Of(r));
}

export function exp(n: i32, z: usize, x: usize): void {
  let rounded = splat(0);
  let r = rounded;
  for (let i: usize = 0, done: usize = 0; done < bytes(n); done = i, i += 16) {
    const clamped = v128.pmin<Real>(v128.pmax<Real>(at(x, i), constant<Real>(RANGE)), constant<Real>(RANGE, 1));
    put(z, done, timesPowerOfTwo<Real>(add(constant<Real>(ONE), expm1Of(r)), rounded));
    rounded = roundedOf(clamped, rounder<Real>());
    r = restOf(clamped, rounded, rounder<Real>());
  }
}

export function expOfDifference(n: i32, z: usize, x: usize, y: usize): void {
  subtract(n, z, x, y);
  exp(n, z, z);
}

/** 1 / (1 + e⁻ˣ), or eˣ / (1 + eˣ) below 0, so that nothing overflows. */
export function sigmoid(n: i32, z: usize, x: usize): void {
  const lift = constant<Real>(LIFT);
  const lifter = constant<Real>(LIFTING_ROUNDER);
  let rounded = lifter;
  let r = splat(0);
  let decay = r;
  for (let i: usize = 0, next: usize = 0, done: usize = 0; done < bytes(n); done = next, next = i, i += 16) {
    const top = v128.pmax<Real>(decay, v128.and(lift, v128.gt<Real>(at(x, done), splat(0))));
    put(z, done, v128.div<Real>(top, add(lift, decay)));
    decay = liftedExp(r, rounded);
    const clamped = v128.pmax<Real>(v128.or(at(x, i), constant<Real>(SIGN)), constant<Real>(RANGE));
    rounded = roundedOf(clamped, lifter);
    r = restOf(clamped, rounded, lifter);
  }
}

/** −t / (t + 2) with t = expm1(−2 |x|), which does not cancel near 0. */
export function tanh(n: i32, z: usize, x: usize): void {
  const signBit = constant<Real>(SIGN);
  let rounded = rounder<Real>();
  let r = splat(0);
  let t = r;
  for (let i: usize = 0, next: usize = 0, done: usize = 0; done < bytes(n); done = next, next = i, i += 16) {
    put(z, done, v128.bitselect(at(x, done), v128.div<Real>(t, add(t, constant<Real>(TANH, 1))), signBit));
    const scale = powerOfTwo<Real>(rounded, constant<Real>(ONE));
    t = plus<Real>(sub(scale, constant<Real>(ONE)), scale, expm1Of(r));
    const negative = v128.or(at(x, i), signBit);
    const clamped = v128.pmax<Real>(add(negative, negative), constant<Real>(TANH));
    rounded = roundedOf(clamped, rounder<Real>());
    r = restOf(clamped, rounded, rounder<Real>());
  }
}

/** 2⁶⁴ exp(x − peak), in place. */
function liftedPowers(n: i32, x: usize, peak: Real): void {
  const shift = splat(peak);
  const lifter = constant<Real>(LIFTING_ROUNDER);
  let rounded = lifter;
  let r = splat(0);
  for (let i: usize = 0, done: usize = 0; done < bytes(n); done = i, i += 16) {
    const clamped = v128.pmax<Real>(sub(at(x, i), shift), constant<Real>(RANGE));
    put(x, done, liftedExp(r, rounded));
    rounded = roundedOf(clamped, lifter);
    r = restOf(clamped, rounded, lifter);
  }
}

/** The greatest element. It may pass over NaN, which the sum shows all the same. */
function peakOf(n: i32, x: usize): Real {
  const end = x + bytes(n);
  let best = splat(-Infinity);
  for (const stop = x + (bytes(n) & ~63); x < stop; x += 64) {
    const pair = v128.pmax<Real>(at(x, 0), at(x, 16));
    best = v128.pmax<Real>(best, v128.pmax<Real>(pair, v128.pmax<Real>(at(x, 32), at(x, 48))));
  }
  for (; x < end; x += BYTES) best = v128.pmax<Real>(best, v128.load_splat<Real>(x));
  return greatestOfLanes(best);
}

function softmaxOfRun(n: i32, x: usize): void {
  const end = x + bytes(n);
  const peak = peakOf(n, x);
  if (peak - peak !== 0) {
    for (let p = x; p < end; p += BYTES) write(p, read(p) < peak ? 0 : NaN);
    return;
  }
  const following = v128.load(end);
  liftedPowers(n, x, peak);
  const scale = splat((1 / sumOfRun(n, x)) as Real);
  for (let p = x; p < end; p += 16) v128.store(p, mul(v128.load(p), scale));
  v128.store(end, following);
}

/** Within 4 + d ulps, where d is an element's distance below the greatest: their difference is rounded. */
export function softmax(rows: i32, length: i32, x: usize): void {
  for (; rows > 0; rows--, x += bytes(length)) softmaxOfRun(length, x);
}
