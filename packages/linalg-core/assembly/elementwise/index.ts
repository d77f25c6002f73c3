// Element-wise arithmetic and reductions of contiguous elements, which `src/kernels/elementwise.ts` documents. All are
// computed in float64. A step takes many vectors, because its branches cost more than the arithmetic on one.
import { add, BYTES, bytes, greatestOfLanes, mul, read, sumOfLanes } from "../lanes";

enum Operator {
  Add,
  Sub,
  Mul,
  Div,
}

enum Reduction {
  Sum,
  Squares,
  Greatest,
}

/** Each lane adds up 64 terms at most. */
const PAIRWISE_BLOCK: i32 = 1024;

/** Two elements, in float64. */
function loadPair(address: usize): v128 {
  return BYTES === 8 ? v128.load(address) : f64x2.promote_low_f32x4(v128.load64_zero(address));
}

function storePair(address: usize, pair: v128): void {
  if (BYTES === 8) v128.store(address, pair);
  else v128.store_lane<u64>(address, f32x4.demote_f64x2_zero(pair), 0);
}

/** x ← x ∘ y, or x ∘ `number` for a negative y. */
// biome-ignore format: one operation a line.
function combine(operator: Operator, n: i32, x: i32, y: i32, number: f64): void {
  const pair: usize = 2 * BYTES;
  let e = f64x2.splat(number), f = e, g = e, h = e;
  for (let p = bytes(x), q = bytes(y), end = bytes(x + n); p < end; p += 4 * pair, q += 4 * pair) {
    if (y >= 0) { e = loadPair(q); f = loadPair(q + pair); g = loadPair(q + 2 * pair); h = loadPair(q + 3 * pair); }
    let a = loadPair(p), b = loadPair(p + pair), c = loadPair(p + 2 * pair), d = loadPair(p + 3 * pair);
    if (operator === Operator.Add) { a = f64x2.add(a, e); b = f64x2.add(b, f); c = f64x2.add(c, g); d = f64x2.add(d, h); }
    else if (operator === Operator.Mul) { a = f64x2.mul(a, e); b = f64x2.mul(b, f); c = f64x2.mul(c, g); d = f64x2.mul(d, h); }
    else if (operator === Operator.Sub) { a = f64x2.sub(a, e); b = f64x2.sub(b, f); c = f64x2.sub(c, g); d = f64x2.sub(d, h); }
    else { a = f64x2.div(a, e); b = f64x2.div(b, f); c = f64x2.div(c, g); d = f64x2.div(d, h); }
    storePair(p, a); storePair(p + pair, b); storePair(p + 2 * pair, c); storePair(p + 3 * pair, d);
  }
}

export function addRuns(n: i32, x: i32, y: i32): void {
  combine(Operator.Add, n, x, y, 0);
}

export function addNumber(n: i32, x: i32, number: f64): void {
  combine(Operator.Add, n, x, -1, number);
}

export function subRuns(n: i32, x: i32, y: i32): void {
  combine(Operator.Sub, n, x, y, 0);
}

export function subNumber(n: i32, x: i32, number: f64): void {
  combine(Operator.Sub, n, x, -1, number);
}

export function mulRuns(n: i32, x: i32, y: i32): void {
  combine(Operator.Mul, n, x, y, 0);
}

export function mulNumber(n: i32, x: i32, number: f64): void {
  combine(Operator.Mul, n, x, -1, number);
}

export function divRuns(n: i32, x: i32, y: i32): void {
  combine(Operator.Div, n, x, y, 0);
}

export function divNumber(n: i32, x: i32, number: f64): void {
  combine(Operator.Div, n, x, -1, number);
}

function pmax(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

// biome-ignore format: four vectors a line.
function reduce(kind: Reduction, n: i32, x: i32): f64 {
  // Only float64 is reduced, so the float32 build leaves the body out.
  if (BYTES === 4) return 0;
  const half = (n >> 5) << 4;
  if (kind !== Reduction.Greatest && n > PAIRWISE_BLOCK) return reduce(kind, half, x) + reduce(kind, n - half, x + half);
  let p = bytes(x);
  let sums = f64x2.splat(0);
  let best = f64x2.splat(-Infinity);
  for (const end = bytes(x + (n & -16)); p < end; p += 128) {
    let a = v128.load(p), b = v128.load(p, 16), c = v128.load(p, 32), d = v128.load(p, 48);
    let e = v128.load(p, 64), f = v128.load(p, 80), g = v128.load(p, 96), h = v128.load(p, 112);
    if (kind === Reduction.Greatest) best = pmax(best, pmax(pmax(pmax(a, b), pmax(c, d)), pmax(pmax(e, f), pmax(g, h))));
    else if (kind === Reduction.Squares) {
      a = mul(a, a); b = mul(b, b); c = mul(c, c); d = mul(d, d);
      e = mul(e, e); f = mul(f, f); g = mul(g, g); h = mul(h, h);
    }
    sums = add(sums, add(add(add(a, b), add(c, d)), add(add(e, f), add(g, h))));
  }
  let result = sumOfLanes(sums);
  if (kind === Reduction.Greatest) {
    // `pmax` passes over NaN, which the sum shows. So do infinities of both signs: look at every element then.
    if (Number.isNaN(result)) p = bytes(x);
    result = greatestOfLanes(best);
  }
  for (; p < bytes(x + n); p += 8) {
    const value = read(p);
    result = kind === Reduction.Greatest ? max(result, value) : result + value * (kind === Reduction.Squares ? value : 1);
  }
  return result;
}

export function sum(n: i32, x: i32): f64 {
  return reduce(Reduction.Sum, n, x);
}

export function sumOfSquares(n: i32, x: i32): f64 {
  return reduce(Reduction.Squares, n, x);
}

export function greatest(n: i32, x: i32): f64 {
  return reduce(Reduction.Greatest, n, x);
}

export function addColumns(m: i32, n: i32, a: i32, y: i32): void {
  if (BYTES === 4) return;
  const step = bytes(m);
  const end = bytes(y + m);
  for (; n >= 4; n -= 4, a += 4 * m) {
    for (let p = bytes(a), q = bytes(y); q < end; p += 16, q += 16) {
      const first = add(v128.load(p), v128.load(p + step));
      const second = add(v128.load(p + 2 * step), v128.load(p + 3 * step));
      v128.store(q, add(v128.load(q), add(first, second)));
    }
  }
  for (; n > 0; n--, a += m) {
    for (let p = bytes(a), q = bytes(y); q < end; p += 16, q += 16) v128.store(q, add(v128.load(q), v128.load(p)));
  }
}
