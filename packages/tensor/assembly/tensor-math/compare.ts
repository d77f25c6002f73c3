// Comparisons, logic and choice. A boolean is a byte that is 0 or 1.
import { BYTES, bytes, LANES } from "../../../linalg-core/assembly/lanes";
import { at, put } from "./vectors";

// @inline
function putBooleans(z: usize, offset: usize, mask: v128): void {
  const address = z + offset / BYTES;
  const ones = i8x16.neg(mask);
  if (BYTES === 4)
    v128.store_lane<u32>(address, i8x16.shuffle(ones, ones, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0);
  else v128.store_lane<u16>(address, i8x16.shuffle(ones, ones, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0);
}

/** A mask of the lanes whose boolean is false. */
// @inline
function areFalse(booleans: usize, offset: usize): v128 {
  const words = i32x4.extend_low_i16x8_u(v128.load8x8_u(booleans + offset / BYTES));
  const mask = i32x4.eq(words, i32x4.splat(0));
  return LANES === 4 ? mask : i64x2.extend_low_i32x4_s(mask);
}

export function equal(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) putBooleans(z, i, v128.eq<Real>(at(x, i), at(y, i)));
}

export function unequal(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) putBooleans(z, i, v128.ne<Real>(at(x, i), at(y, i)));
}

export function less(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) putBooleans(z, i, v128.lt<Real>(at(x, i), at(y, i)));
}

export function lessOrEqual(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) putBooleans(z, i, v128.le<Real>(at(x, i), at(y, i)));
}

export function and(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < (n as usize); i += 16) put(z, i, v128.and(at(x, i), at(y, i)));
}

export function or(n: i32, z: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < (n as usize); i += 16) put(z, i, v128.or(at(x, i), at(y, i)));
}

export function not(n: i32, z: usize, x: usize): void {
  for (let i: usize = 0; i < (n as usize); i += 16) put(z, i, v128.xor(at(x, i), i8x16.splat(1)));
}

export function where(n: i32, z: usize, condition: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < bytes(n); i += 16) put(z, i, v128.bitselect(at(y, i), at(x, i), areFalse(condition, i)));
}
