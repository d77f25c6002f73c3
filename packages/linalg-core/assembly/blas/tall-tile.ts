import { addProduct, BYTES, bytes, LANES, splat } from "../lanes";
import { blendPair, subtractPair } from "./tile-store";

export const TALL_ROWS: i32 = 4 * LANES;
export const TALL_COLS: i32 = 2;

/**
 * The micro-kernel that reads B where it lies: C ← α A B + β C for `tiles` ≥ 1 register tiles, one below the other, with
 * k ≥ 1. A's tiles are `tileStep` bytes apart and its columns `aStep`; B's two columns are contiguous.
 *
 * V8 gives a loop 15 vector registers, hence eight sums, and it schedules all of a block's loads before its
 * arithmetic. The exit test after each step ends the block, so that unrolling spills nothing.
 */
// biome-ignore format: one step of the product a paragraph.
export function multiplyTall(tiles: i32, k: i32, alpha: Real, panel: usize, tileStep: usize, aStep: usize, firstColumn: usize, secondColumn: usize, beta: Real, c: usize, cStep: usize): void {
  const span = (k as usize) * aStep;
  const subtracts = alpha === -1 && beta === 1;
  for (; tiles > 0; tiles--, panel += tileStep, c += 64) {
    let l0 = splat(0), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
    let a0: v128, a1: v128, a2: v128, a3: v128, l: v128, r: v128;
    let a = panel, left = firstColumn, right = secondColumn;
    const end = a + span;
    do {
      l = v128.load_splat<Real>(left); r = v128.load_splat<Real>(right);
      a0 = v128.load(a); a1 = v128.load(a, 16); a2 = v128.load(a, 32); a3 = v128.load(a, 48);
      l0 = addProduct(l0, a0, l); l1 = addProduct(l1, a1, l); l2 = addProduct(l2, a2, l); l3 = addProduct(l3, a3, l);
      r0 = addProduct(r0, a0, r); r1 = addProduct(r1, a1, r); r2 = addProduct(r2, a2, r); r3 = addProduct(r3, a3, r);
      a += aStep;
      if (a === end) break;

      l = v128.load_splat<Real>(left, BYTES); r = v128.load_splat<Real>(right, BYTES);
      a0 = v128.load(a); a1 = v128.load(a, 16); a2 = v128.load(a, 32); a3 = v128.load(a, 48);
      l0 = addProduct(l0, a0, l); l1 = addProduct(l1, a1, l); l2 = addProduct(l2, a2, l); l3 = addProduct(l3, a3, l);
      r0 = addProduct(r0, a0, r); r1 = addProduct(r1, a1, r); r2 = addProduct(r2, a2, r); r3 = addProduct(r3, a3, r);
      a += aStep;
      if (a === end) break;

      l = v128.load_splat<Real>(left, 2 * BYTES); r = v128.load_splat<Real>(right, 2 * BYTES);
      a0 = v128.load(a); a1 = v128.load(a, 16); a2 = v128.load(a, 32); a3 = v128.load(a, 48);
      l0 = addProduct(l0, a0, l); l1 = addProduct(l1, a1, l); l2 = addProduct(l2, a2, l); l3 = addProduct(l3, a3, l);
      r0 = addProduct(r0, a0, r); r1 = addProduct(r1, a1, r); r2 = addProduct(r2, a2, r); r3 = addProduct(r3, a3, r);
      a += aStep;
      if (a === end) break;

      l = v128.load_splat<Real>(left, 3 * BYTES); r = v128.load_splat<Real>(right, 3 * BYTES);
      a0 = v128.load(a); a1 = v128.load(a, 16); a2 = v128.load(a, 32); a3 = v128.load(a, 48);
      l0 = addProduct(l0, a0, l); l1 = addProduct(l1, a1, l); l2 = addProduct(l2, a2, l); l3 = addProduct(l3, a3, l);
      r0 = addProduct(r0, a0, r); r1 = addProduct(r1, a1, r); r2 = addProduct(r2, a2, r); r3 = addProduct(r3, a3, r);
      a += aStep;
      left += bytes(4);
      right += bytes(4);
    } while (a !== end);

    const d = c + cStep;
    if (subtracts) {
      subtractPair(c, l0, l1); subtractPair(c + 32, l2, l3); subtractPair(d, r0, r1); subtractPair(d + 32, r2, r3);
    } else {
      blendPair(alpha, beta, c, l0, l1); blendPair(alpha, beta, c + 32, l2, l3);
      blendPair(alpha, beta, d, r0, r1); blendPair(alpha, beta, d + 32, r2, r3);
    }
  }
}
