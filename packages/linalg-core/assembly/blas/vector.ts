import {
  add,
  addProduct,
  BYTES,
  bytes,
  greatestOfLanes,
  LANES,
  mul,
  read,
  splat,
  subProduct,
  sumOfLanes,
  write,
} from "../lanes";

export function dot(n: i32, x: i32, incx: i32, y: i32, incy: i32): Real {
  let p = bytes(x);
  let q = bytes(y);
  let sum: Real = 0;
  if (incx === 1 && incy === 1) {
    let even = splat(0);
    let odd = even;
    for (; n >= 2 * LANES; n -= 2 * LANES, p += 32, q += 32) {
      even = addProduct(even, v128.load(p), v128.load(q));
      odd = addProduct(odd, v128.load(p, 16), v128.load(q, 16));
    }
    sum = sumOfLanes(add(even, odd));
  }
  for (; n > 0; n--, p += bytes(incx), q += bytes(incy)) sum += read(p) * read(q);
  return sum;
}

// @inline
export function asum(n: i32, x: i32): Real {
  let p = bytes(x);
  let sums = splat(0);
  for (; n >= 4 * LANES; n -= 4 * LANES, p += 64) {
    const upper = add(v128.abs<Real>(v128.load(p)), v128.abs<Real>(v128.load(p, 16)));
    sums = add(sums, add(upper, add(v128.abs<Real>(v128.load(p, 32)), v128.abs<Real>(v128.load(p, 48)))));
  }
  let sum = sumOfLanes(sums);
  for (; n > 0; n--, p += BYTES) sum += abs(read(p));
  return sum;
}

export function nrm2(n: i32, x: i32, incx: i32): f64 {
  // A long float32 sum loses digits, and a norm's error goes straight into the orthogonality of a reflector.
  const quick = BYTES === 8 || n <= 1024 ? (dot(n, x, incx, x, incx) as f64) : 0;
  if (quick > (BYTES === 8 ? 1e-270 : 1e-25) && quick < Infinity) return sqrt(quick);
  // 2⁻⁶⁰⁰ and 2⁶⁰⁰. The squares of float32 values fit in float64 as they are.
  const scale: f64 = BYTES === 4 ? 1 : quick > 1 ? 2.409919865102884e-181 : 4.149515568880993e180;
  let sum: f64 = 0;
  for (let p = bytes(x); n > 0; n--, p += bytes(incx)) {
    const value = (read(p) as f64) * scale;
    sum += value * value;
  }
  return sqrt(sum) / scale;
}

export function maxAbs(n: i32, x: i32): Real {
  let p = bytes(x);
  let even = splat(0);
  let odd = even;
  let sum = even;
  for (; n >= 2 * LANES; n -= 2 * LANES, p += 32) {
    const first = v128.abs<Real>(v128.load(p));
    const second = v128.abs<Real>(v128.load(p, 16));
    even = v128.pmax<Real>(even, first);
    odd = v128.pmax<Real>(odd, second);
    // `pmax` passes over NaN. A sum of magnitudes is NaN only if one of them is.
    sum = add(sum, add(first, second));
  }
  if (v128.any_true(v128.ne<Real>(sum, sum))) return NaN;
  let greatest = greatestOfLanes(v128.pmax<Real>(even, odd));
  for (; n > 0; n--, p += BYTES) greatest = max(greatest, abs(read(p)));
  return greatest;
}

export function iamax(n: i32, x: i32, incx: i32): i32 {
  let index = 0;
  let greatest: Real = 0;
  let i = 0;
  let p = bytes(x);
  if (incx === 1 && n >= 32) {
    // Skip ahead to the vector that holds the answer.
    const target = splat(maxAbs(n, x));
    for (; i + LANES < n && !v128.any_true(v128.eq<Real>(v128.abs<Real>(v128.load(p)), target)); i += LANES) p += 16;
    n = min(n, i + LANES);
  }
  for (; i < n; i++, p += bytes(incx)) {
    if (abs(read(p)) > greatest) {
      greatest = abs(read(p));
      index = i;
    }
  }
  return index;
}

export function axpy(n: i32, alpha: Real, x: i32, incx: i32, y: i32, incy: i32): void {
  let p = bytes(x);
  let q = bytes(y);
  if (incx === 1 && incy === 1) {
    const weight = splat(alpha);
    for (; n >= 2 * LANES; n -= 2 * LANES, p += 32, q += 32) {
      v128.store(q, addProduct(v128.load(q), weight, v128.load(p)));
      v128.store(q, addProduct(v128.load(q, 16), weight, v128.load(p, 16)), 16);
    }
  }
  for (; n > 0; n--, p += bytes(incx), q += bytes(incy)) write(q, read(q) + alpha * read(p));
}

export function scal(n: i32, alpha: Real, x: i32, incx: i32): void {
  let p = bytes(x);
  if (incx === 1) {
    for (const weight = splat(alpha); n >= LANES; n -= LANES, p += 16) v128.store(p, mul(weight, v128.load(p)));
  }
  for (; n > 0; n--, p += bytes(incx)) write(p, alpha * read(p));
}

export function rot(n: i32, x: i32, incx: i32, y: i32, incy: i32, c: Real, s: Real): void {
  let p = bytes(x);
  let q = bytes(y);
  if (incx === 1 && incy === 1) {
    const cosine = splat(c);
    const sine = splat(s);
    for (; n >= LANES; n -= LANES, p += 16, q += 16) {
      const first = v128.load(p);
      const second = v128.load(q);
      v128.store(p, addProduct(mul(cosine, first), sine, second));
      v128.store(q, subProduct(mul(cosine, second), sine, first));
    }
  }
  for (; n > 0; n--, p += bytes(incx), q += bytes(incy)) {
    const first = read(p);
    const second = read(q);
    write(p, c * first + s * second);
    write(q, c * second - s * first);
  }
}
