// |x| = k π/2 + r with |r| ≤ π/4, by Cody and Waite's subtraction of π/2 in parts; k picks the sign, and a minimax fit
// of the sine or the cosine of r. The lanes are float64 for either element type.
// The error is at most 2.5 ulps in float64 and 1 in float32. Arguments below 2²⁰ in magnitude are covered.
import { BYTES, bytes } from "../../../linalg-core/assembly/lanes";
import { rounder } from "./exp";
import { constant, loadPair, minus, onlyWhere, plus, polynomial, signOf, storePair } from "./vectors";

/** (sin r − r) / r³ and (cos r − 1 + r²/2) / r⁴, in r². */
const SINE = memory.data<f64>([
  -0.16666666666666632, 0.008333333333322411, -0.00019841269829806238, 2.7557313691385736e-6, -2.5050758029120234e-8,
  1.589679040505874e-10,
]);
const COSINE = memory.data<f64>([
  0.0416666666666666, -0.0013888888888874114, 2.4801587289475293e-5, -2.755731435030761e-7, 2.087572299736262e-9,
  -1.1359633638729954e-11,
]);
/** The first three parts have 33 bits, so their products with a k below 2²⁰ are exact. */
const HALF_PI = memory.data<f64>([
  1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32,
]);
const NUMBERS = memory.data<f64>([2 / Math.PI, 1, -0.5, 1048576]);

/** sin(x + `quarters` π/2), for 0 or 1 of them. */
function turnedSine(n: i32, z: usize, x: usize, quarters: i64): bool {
  const turn = i64x2.splat(quarters);
  const keepsSign = i64x2.splat(quarters - 1);
  let areCovered = i32x4.splat(-1);
  for (let i: usize = 0; i < bytes(n); i += 2 * BYTES) {
    const value = loadPair(x + i);
    const size = f64x2.abs(value);
    const rounded = plus<f64>(rounder<f64>(), size, constant<f64>(NUMBERS));
    const k = f64x2.sub(rounded, rounder<f64>());
    const coarse = minus<f64>(minus<f64>(size, k, constant<f64>(HALF_PI)), k, constant<f64>(HALF_PI, 1));
    const r = minus<f64>(minus<f64>(coarse, k, constant<f64>(HALF_PI, 2)), k, constant<f64>(HALF_PI, 3));
    const squared = f64x2.mul(r, r);
    const sine = plus<f64>(r, f64x2.mul(r, squared), polynomial<f64>(SINE, 6, squared));
    const falling = plus<f64>(constant<f64>(NUMBERS, 2), squared, polynomial<f64>(COSINE, 6, squared));
    const cosine = plus<f64>(constant<f64>(NUMBERS, 1), squared, falling);

    const quadrant = i64x2.add(rounded, turn);
    const isOdd = i64x2.neg(i64x2.shr_u(i64x2.shl(quadrant, 63), 63));
    const sign = v128.xor(i64x2.shl(i64x2.shr_u(quadrant, 1), 63), v128.and(signOf<f64>(value), keepsSign));
    const isCovered = f64x2.lt(size, constant<f64>(NUMBERS, 3));
    storePair(z + i, onlyWhere(isCovered, v128.xor(v128.bitselect(cosine, sine, isOdd), sign)));
    areCovered = v128.and(areCovered, isCovered);
  }
  return !i32x4.all_true(areCovered);
}

export function sin(n: i32, z: usize, x: usize): bool {
  return turnedSine(n, z, x, 0);
}

export function cos(n: i32, z: usize, x: usize): bool {
  return turnedSine(n, z, x, 1);
}
