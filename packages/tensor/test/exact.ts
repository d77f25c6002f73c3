// The elementary functions by their power series, in fixed point wide enough for every float64, and errors in ulps.
import { Random } from "@orthant/linalg-core";
import { withBackend } from "@orthant/linalg-core/kernels";
import { Tensor } from "@orthant/tensor";
import { expect } from "vitest";

const BITS = 1280n;
const ONE = 1n << BITS;
const magnitude = (a) => (a < 0n ? -a : a);
const times = (a, b) => (a * b) / ONE;
const over = (a, b) => (a << BITS) / b;
const bitLength = (a) => {
  const hex = magnitude(a).toString(16);
  return 4 * hex.length - 4 + Number.parseInt(hex[0], 16).toString(2).length;
};

export function fixed(x) {
  const bits = new BigUint64Array(new Float64Array([Math.abs(x)]).buffer)[0];
  const exponent = bits >> 52n;
  const significand = BigInt.asUintN(52, bits) | (exponent ? 1n << 52n : 0n);
  return BigInt(Math.sign(x)) * (significand << (BITS + (exponent || 1n) - 1075n));
}

/** The sum of `first` and the terms that follow from it, to so many significant bits. */
function series(first, next, bits = 100n) {
  let sum = first;
  for (let term = first, k = 1n; magnitude(term) > magnitude(sum) >> bits; k++) {
    term = next(term, k);
    sum += term;
  }
  return sum;
}

/** artanh s, or arctan s for a sign of −1. */
function inverseTangent(s, sign, bits?) {
  const ratio = sign * times(s, s);
  return series(s, (term, k) => (times(term, ratio) * (2n * k - 1n)) / (2n * k + 1n), bits);
}

const LOG_2 = 2n * inverseTangent(ONE / 3n, 1n, BITS);
const HALF_PI = 8n * inverseTangent(ONE / 5n, -1n, BITS) - 2n * inverseTangent(ONE / 239n, -1n, BITS);

function exp(x) {
  const k = x / LOG_2;
  if (magnitude(k) > 1200n) return k > 0n ? ONE << 1200n : 0n;
  const r = x - k * LOG_2;
  return (ONE + series(r, (term, n) => times(term, r) / (n + 1n))) << k;
}

function log(x) {
  const k = BigInt(bitLength((x * 7n) / 5n) - 1) - BITS;
  return k * LOG_2 + 2n * inverseTangent(over((x >> k) - ONE, (x >> k) + ONE), 1n);
}

function sin(x) {
  const k = (magnitude(x) + HALF_PI) / (2n * HALF_PI);
  const r = magnitude(x) - 2n * k * HALF_PI;
  const ratio = -times(r, r);
  return (
    (k % 2n ? -1n : 1n) * (x < 0n ? -1n : 1n) * series(r, (term, n) => times(term, ratio) / (2n * n * (2n * n + 1n)))
  );
}

export const EXACT = {
  exp,
  log,
  sin,
  cos: (x) => sin(x + HALF_PI),
  tanh: (x) => ONE - over(2n * ONE, exp(2n * x) + ONE),
  sigmoid: (x) => over(ONE, ONE + exp(-x)),
  pow: (x, y) => (x < 0n && (y / ONE) % 2n ? -1n : 1n) * exp(times(y, log(magnitude(x)))),
  softmax(row) {
    const peak = row.find((x) => row.every((other) => other <= x));
    const powers = row.map((x) => exp(x - peak));
    const total = powers.reduce((a, b) => a + b);
    return powers.map((power) => over(power, total));
  },
};

const FORMATS = { float64: [53, -1074, 1024], float32: [24, -149, 128] };

export function ulpsOff(got, exact, dtype) {
  const [digits, least, overflow] = FORMATS[dtype];
  if (Number.isNaN(got)) return Infinity;
  const limit = ONE << BigInt(overflow);
  const bounded = exact > limit ? limit : exact < -limit ? -limit : exact;
  const value = Number.isFinite(got) ? fixed(got) : BigInt(Math.sign(got)) * limit;
  const ulp = BigInt(Math.max(bitLength(bounded) - digits, least + Number(BITS)));
  return Number((magnitude(value - bounded) << 10n) >> ulp) / 1024;
}

export const FLOATS = ["float64", "float32"];

/** Zeros, subnormals, the least normals, the greatest numbers and the infinities of both types, and NaN. */
const EDGES = [
  0,
  5e-324,
  1e-310,
  2 ** -1022,
  2 ** -149,
  1e-40,
  2 ** -126,
  0.5,
  1,
  2,
  3,
  1e22,
  3.4028234e38,
  Number.MAX_VALUE,
];
export const SPECIAL = [...EDGES, Infinity].flatMap((x) => [x, -x]).concat(Number.NaN);

/** Seeded numbers: uniform in each range, and of every magnitude. */
export function samples(dtype, ranges, count = 150) {
  const random = new Random(1);
  const [, least, overflow] = FORMATS[dtype];
  const draws = ranges.map(
    ([low, high]) =>
      () =>
        random.uniform(low, high),
  );
  draws.push(() => (random.integer(2) ? -1 : 1) * 2 ** random.uniform(least, overflow - 1));
  return draws.flatMap((draw) => Array.from({ length: count }, draw));
}

/**
 * Checks a method, on the SIMD kernels and without them: within `bound` ulps where it has a finite, nonzero value
 * at finite, nonzero arguments, and else the very result of `plain`, with its sign.
 */
export function expectUlps(name, dtype, bound, plain, ...lists) {
  const operands = lists.map((list) => Tensor.from({ i: list.length }, list, { dtype }));
  const [first, ...rest] = operands;
  const results = ["wasm-simd", "js"].map((backend) => withBackend(backend, () => first[name](...rest).data));
  let worst = { ulps: 0, given: [] };
  for (let i = 0; i < first.size; i++) {
    const given = operands.map(({ data }) => data[i]);
    const expected = plain(...given);
    const isOrdinary = !Number.isNaN(expected) && given.every((x) => x !== 0 && Number.isFinite(x));
    const exact = isOrdinary ? EXACT[name](...given.map(fixed)) : undefined;
    for (const { [i]: got } of results) {
      if (!isOrdinary) expect([given, got]).toEqual([given, expected]);
      else if (got === 0 && expected === 0) expect([given, got]).toEqual([given, expected]);
      const ulps = isOrdinary ? ulpsOff(got, exact, dtype) : 0;
      if (ulps > worst.ulps) worst = { ulps, given };
    }
  }
  expect(worst.ulps, `${name}(${worst.given})`).toBeLessThanOrEqual(bound);
  return worst.ulps;
}

/** Checks that a method gives, for every pair of special values, exactly what a function of numbers does. */
export function expectExact(name, dtype, plain) {
  const round = dtype === "float32" ? Math.fround : (x) => x;
  const values = Tensor.from({ i: SPECIAL.length }, SPECIAL, { dtype });
  const [a, b] = [values.broadcast({ j: SPECIAL.length }), values.rename({ i: "j" })];
  const expected = values.toArray().flatMap((x) => values.toArray().map((y) => plain(x, y)));
  for (const backend of ["wasm-simd", "js"]) {
    const result = withBackend(backend, () => (typeof name === "function" ? name(a, b) : a[name](b)));
    expect(result.reorder("i", "j").toArray()).toEqual(result.dtype === "bool" ? expected : expected.map(round));
  }
}
