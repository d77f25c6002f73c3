// Reductions of the middle axis of a gapless outer × length × inner block, into float64 results. A sum is accumulated
// in float64, and no accumulator takes more than about a hundred terms.
import { BYTES, bytes, greatestOfLanes, LANES, mul, read, splat } from "../../../linalg-core/assembly/lanes";
import { loadPair } from "./vectors";

const PAIR: usize = 2 * BYTES;
const LEAF_LENGTH: i32 = 512;
const LEAF_ROWS: i32 = 64;

export function sumOfRun(n: i32, x: usize): f64 {
  if (n > LEAF_LENGTH) {
    const half = (n >> 4) << 3;
    return sumOfRun(half, x) + sumOfRun(n - half, x + bytes(half));
  }
  const end = x + bytes(n);
  let first = f64x2.splat(0);
  let second = first;
  for (const stop = x + bytes(n & -8); x < stop; x += 4 * PAIR) {
    first = f64x2.add(first, f64x2.add(loadPair(x), loadPair(x + PAIR)));
    second = f64x2.add(second, f64x2.add(loadPair(x + 2 * PAIR), loadPair(x + 3 * PAIR)));
  }
  first = f64x2.add(first, second);
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  for (; x < end; x += BYTES) sum += read(x);
  return sum;
}

/** The greatest of the elements times `sign`, or NaN where there is one. */
function greatestOfRun(n: i32, x: usize, sign: Real): Real {
  const end = x + bytes(n);
  const signs = splat(sign);
  let best = splat(-Infinity);
  let areNaN = splat(0);
  for (const stop = x + bytes(n & -(2 * LANES)); x < stop; x += 32) {
    const a = mul(v128.load(x), signs);
    const b = mul(v128.load(x, 16), signs);
    best = v128.pmax<Real>(best, v128.pmax<Real>(a, b));
    areNaN = v128.or(areNaN, v128.or(v128.ne<Real>(a, a), v128.ne<Real>(b, b)));
  }
  let greatest: Real = v128.any_true(areNaN) ? NaN : greatestOfLanes(best);
  for (; x < end; x += BYTES) greatest = max(greatest, read(x) * sign);
  return greatest;
}

/** Four columns at a time, so it writes up to three results too many. */
function sumOfColumns(rows: i32, width: i32, x: usize, z: usize): void {
  const step = bytes(width);
  for (const end = x + step; x < end; x += 2 * PAIR, z += 32) {
    let left = f64x2.splat(0);
    let right = left;
    for (let p = x, remaining = rows; remaining > 0; remaining -= LEAF_ROWS) {
      let leafLeft = f64x2.splat(0);
      let leafRight = leafLeft;
      for (const stop = p + step * min(remaining, LEAF_ROWS); p < stop; p += step) {
        leafLeft = f64x2.add(leafLeft, loadPair(p));
        leafRight = f64x2.add(leafRight, loadPair(p + PAIR));
      }
      left = f64x2.add(left, leafLeft);
      right = f64x2.add(right, leafRight);
    }
    v128.store(z, left);
    v128.store(z, right, 16);
  }
}

/** A vector of columns at a time, so it writes up to three results too many. */
function greatestOfColumns(rows: i32, width: i32, x: usize, z: usize, sign: Real): void {
  const step = bytes(width);
  const signs = splat(sign);
  for (const end = x + step; x < end; x += 16, z += 8 * LANES) {
    let best = splat(-Infinity);
    let areNaN = splat(0);
    for (let p = x, stop = x + step * rows; p < stop; p += step) {
      const value = mul(v128.load(p), signs);
      best = v128.pmax<Real>(best, value);
      areNaN = v128.or(areNaN, v128.ne<Real>(value, value));
    }
    best = v128.or(best, areNaN);
    v128.store(z, BYTES === 8 ? best : f64x2.promote_low_f32x4(best));
    if (BYTES === 4) v128.store(z, f64x2.promote_low_f32x4(v128.shuffle<f64>(best, best, 1, 0)), 16);
  }
}

export function sumOfEach(outer: i32, length: i32, inner: i32, z: usize, x: usize): void {
  for (; outer > 0; outer--, x += bytes(length * inner), z += 8 * inner) {
    if (inner === 1) store<f64>(z, sumOfRun(length, x));
    else sumOfColumns(length, inner, x, z);
  }
}

export function greatestOfEach(outer: i32, length: i32, inner: i32, z: usize, x: usize, sign: Real): void {
  for (; outer > 0; outer--, x += bytes(length * inner), z += 8 * inner) {
    if (inner === 1) store<f64>(z, greatestOfRun(length, x, sign));
    else greatestOfColumns(length, inner, x, z, sign);
  }
}
