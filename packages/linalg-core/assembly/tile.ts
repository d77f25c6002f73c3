import { add, addProduct, BYTES, bytes, mul, splat } from "./lanes";

/**
 * The micro-kernel: C ← α A B + β C for one register tile, with k ≥ 1. A's columns are `aStep` bytes apart; B's two
 * columns and C's two columns are contiguous.
 *
 * V8 gives a loop 13 vector registers, hence eight sums, and it schedules all of a block's loads before its
 * arithmetic. The exit test after each of the four steps ends the block, so that unrolling spills nothing.
 */
// biome-ignore format: one step of the product a paragraph.
export function multiplyTile(k: i32, alpha: Real, a: usize, aStep: usize, left: usize, right: usize, beta: Real, c: usize, cStep: usize): void {
  let l0 = splat(0), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
  let a0: v128, a1: v128, a2: v128, a3: v128, l: v128, r: v128;
  const end = a + (k as usize) * aStep;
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

  // Never fused, so that an element has the same bits whether its tile is whole or at an edge.
  const scale = splat(alpha);
  const d = c + cStep;
  l0 = mul(l0, scale); l1 = mul(l1, scale); l2 = mul(l2, scale); l3 = mul(l3, scale);
  r0 = mul(r0, scale); r1 = mul(r1, scale); r2 = mul(r2, scale); r3 = mul(r3, scale);
  if (beta !== 0) {
    const kept = splat(beta);
    l0 = add(l0, mul(kept, v128.load(c))); l1 = add(l1, mul(kept, v128.load(c, 16)));
    l2 = add(l2, mul(kept, v128.load(c, 32))); l3 = add(l3, mul(kept, v128.load(c, 48)));
    r0 = add(r0, mul(kept, v128.load(d))); r1 = add(r1, mul(kept, v128.load(d, 16)));
    r2 = add(r2, mul(kept, v128.load(d, 32))); r3 = add(r3, mul(kept, v128.load(d, 48)));
  }
  v128.store(c, l0); v128.store(c, l1, 16); v128.store(c, l2, 32); v128.store(c, l3, 48);
  v128.store(d, r0); v128.store(d, r1, 16); v128.store(d, r2, 32); v128.store(d, r3, 48);
}
