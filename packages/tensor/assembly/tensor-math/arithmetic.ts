// The operations that are one or two instructions. All are correctly rounded.
import { bytes } from "../../../linalg-core/assembly/lanes";
import { at, put } from "./vectors";

export function add(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.add<Real>(at(x, i), at(y, i)));
}

export function sub(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.sub<Real>(at(x, i), at(y, i)));
}

export function mul(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.mul<Real>(at(x, i), at(y, i)));
}

export function div(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.div<Real>(at(x, i), at(y, i)));
}

export function minimum(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.min<Real>(at(x, i), at(y, i)));
}

export function maximum(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.max<Real>(at(x, i), at(y, i)));
}

export function clamp(n: i32, z: usize, x: usize, low: usize, high: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16)
    put(z, i, v128.min<Real>(v128.max<Real>(at(x, i), at(low, i)), at(high, i)));
}

export function negate(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.neg<Real>(at(x, i)));
}

export function abs(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.abs<Real>(at(x, i)));
}

export function sqrt(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.sqrt<Real>(at(x, i)));
}

export function floor(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.floor<Real>(at(x, i)));
}

export function ceil(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.ceil<Real>(at(x, i)));
}

export function square(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.mul<Real>(at(x, i), at(x, i)));
}

/** NaN stays, and −0 becomes 0, as with `Math.max`. */
export function relu(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16)
    put(z, i, v128.andnot(at(x, i), v128.le<Real>(at(x, i), v128.splat<Real>(0))));
}
