// Steps of the chain rule: a change `g` times a slope, where a factor of zero wins over an infinite or undefined one.
import { add, bytes, mul, splat, sub } from "../../../linalg-core/assembly/lanes";
import { at, constant, ONE, put } from "./vectors";

// @inline
function isZero(x: v128): v128 {
  return v128.eq<Real>(x, splat(0));
}

// @inline
function zeroForNaN(result: v128, hasZeroFactor: v128): v128 {
  return v128.andnot(result, v128.and(hasZeroFactor, v128.ne<Real>(result, result)));
}

// @inline
function times(g: v128, slope: v128): v128 {
  return zeroForNaN(mul(g, slope), v128.or(isZero(g), isZero(slope)));
}

// @inline
function over(g: v128, x: v128): v128 {
  return zeroForNaN(v128.div<Real>(g, x), v128.or(isZero(g), v128.eq<Real>(v128.abs<Real>(x), splat(Infinity))));
}

export function chainProduct(n: i32, z: usize, g: usize, slope: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, times(at(g, i), at(slope, i)));
}

export function chainQuotient(n: i32, z: usize, g: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, over(at(g, i), at(x, i)));
}

export function squareChain(n: i32, z: usize, g: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, times(add(at(g, i), at(g, i)), at(x, i)));
}

export function reluChain(n: i32, z: usize, g: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.and(at(g, i), v128.gt<Real>(at(y, i), splat(0))));
}

export function tanhChain(n: i32, z: usize, g: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16)
    put(z, i, times(at(g, i), sub(constant<Real>(ONE), mul(at(y, i), at(y, i)))));
}

export function sigmoidChain(n: i32, z: usize, g: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16)
    put(z, i, times(at(g, i), mul(at(y, i), sub(constant<Real>(ONE), at(y, i)))));
}
