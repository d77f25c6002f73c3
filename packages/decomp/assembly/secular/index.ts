// The loops over the poles of a secular equation, which `src/spectral/pole-loops.ts` documents. Each waits on its
// divisions, and a vector of two takes no longer than one. An odd count spoils the element after an output.
import { add, bytes, mul, read, splat, sub, sumOfLanes, write } from "../../../linalg-core/assembly/lanes";

// @inline
function distance(nodes: v128, origin: v128, squared: bool): v128 {
  return squared ? mul(sub(nodes, origin), add(nodes, origin)) : sub(nodes, origin);
}

/** The first lane of `last` alone. */
// @inline
function firstSquare(last: v128): f64 {
  return f64x2.extract_lane(last, 0) * f64x2.extract_lane(last, 0);
}

export function measure(n: i32, nodes: i32, origin: f64, squared: bool, out: i32): void {
  const from = splat(origin);
  for (let p = bytes(nodes), q = bytes(out), end = bytes(out + n); q < end; p += 16, q += 16) {
    v128.store(q, distance(v128.load(p), from, squared));
  }
}

export function sumTerms(n: i32, step: i32, poles: i32, weights: i32, x: f64, out: i32): void {
  const at = splat(x);
  const toWeight = bytes(weights - poles);
  let sums = splat(0);
  let slopes = sums;
  // Going down, a pair begins one element lower.
  let p = bytes(step > 0 ? poles : poles - 1);
  for (let pairs = n >> 1; pairs > 0; pairs--, p += bytes(2 * step)) {
    const inverse = f64x2.div(splat(1), sub(v128.load(p), at));
    const term = mul(v128.load(p + toWeight), inverse);
    sums = add(sums, term);
    slopes = add(slopes, mul(term, inverse));
  }
  let sum = sumOfLanes(sums);
  let slope = sumOfLanes(slopes);
  if (n & 1) {
    const last = bytes(poles + (n - 1) * step);
    const inverse = 1 / (read(last) - x);
    const term = read(last + toWeight) * inverse;
    sum += term;
    slope += term * inverse;
  }
  write(bytes(out), sum);
  write(bytes(out + 1), slope);
}

export function multiplyRatios(n: i32, poles: i32, offset: f64, divisors: i32, products: i32): void {
  const shift = splat(offset);
  for (let j: usize = 0, end = bytes(n); j < end; j += 16) {
    const ratio = f64x2.div(sub(v128.load(bytes(poles) + j), shift), v128.load(bytes(divisors) + j));
    v128.store(bytes(products) + j, mul(v128.load(bytes(products) + j), ratio));
  }
}

// biome-ignore format: as in the interface.
export function divideByGaps(n: i32, z: i32, nodes: i32, origin: f64, squared: bool, offset: f64, out: i32): f64 {
  const from = splat(origin);
  const shift = splat(offset);
  let squares = splat(0);
  for (let j: usize = 0, end = bytes(n); j < end; j += 16) {
    const x = f64x2.div(v128.load(bytes(z) + j), sub(distance(v128.load(bytes(nodes) + j), from, squared), shift));
    v128.store(bytes(out) + j, x);
    if (j + 8 === end) return sumOfLanes(squares) + firstSquare(x);
    squares = add(squares, mul(x, x));
  }
  return sumOfLanes(squares);
}

export function multiply(n: i32, factors: i32, x: i32, out: i32): f64 {
  let squares = splat(0);
  for (let j: usize = 0, end = bytes(n); j < end; j += 16) {
    const product = mul(v128.load(bytes(factors) + j), v128.load(bytes(x) + j));
    v128.store(bytes(out) + j, product);
    if (j + 8 === end) return sumOfLanes(squares) + firstSquare(product);
    squares = add(squares, mul(product, product));
  }
  return sumOfLanes(squares);
}

export function scale(n: i32, factor: f64, x: i32): void {
  const by = splat(factor);
  for (let p = bytes(x), end = bytes(x + n); p < end; p += 16) v128.store(p, mul(v128.load(p), by));
}
