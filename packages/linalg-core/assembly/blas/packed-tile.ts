import { addProduct, BYTES, LANES, splat } from "../lanes";
import { blendPair, subtractPair } from "./tile-store";

export const PACKED_ROWS: i32 = 2 * LANES;
export const PACKED_COLS: i32 = 4;

/**
 * The micro-kernel for a packed A and a packed B, otherwise as `multiplyTall` and with the same bits. It draws half as
 * much of A from the second-level cache, and as every operand lies at a constant offset, a step moves no pointer.
 */
// biome-ignore format: one step of the product a paragraph.
export function multiplyPacked(tiles: i32, k: i32, alpha: Real, panel: usize, columns: usize, beta: Real, c: usize, cStep: usize): void {
  const subtracts = alpha === -1 && beta === 1;
  for (; tiles > 0; tiles--, panel += (k as usize) * 32, c += 32) {
    let u0 = splat(0), u1 = u0, u2 = u0, u3 = u0, l0 = u0, l1 = u0, l2 = u0, l3 = u0;
    let u: v128, l: v128, w0: v128, w1: v128, w2: v128, w3: v128;
    let a = panel, b = columns, left = k;
    do {
      u = v128.load(a); l = v128.load(a, 16);
      w0 = v128.load_splat<Real>(b); w1 = v128.load_splat<Real>(b, BYTES); w2 = v128.load_splat<Real>(b, 2 * BYTES); w3 = v128.load_splat<Real>(b, 3 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      if (left === 1) break;

      u = v128.load(a, 32); l = v128.load(a, 48);
      w0 = v128.load_splat<Real>(b, 4 * BYTES); w1 = v128.load_splat<Real>(b, 5 * BYTES); w2 = v128.load_splat<Real>(b, 6 * BYTES); w3 = v128.load_splat<Real>(b, 7 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      if (left === 2) break;

      u = v128.load(a, 64); l = v128.load(a, 80);
      w0 = v128.load_splat<Real>(b, 8 * BYTES); w1 = v128.load_splat<Real>(b, 9 * BYTES); w2 = v128.load_splat<Real>(b, 10 * BYTES); w3 = v128.load_splat<Real>(b, 11 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      if (left === 3) break;

      u = v128.load(a, 96); l = v128.load(a, 112);
      w0 = v128.load_splat<Real>(b, 12 * BYTES); w1 = v128.load_splat<Real>(b, 13 * BYTES); w2 = v128.load_splat<Real>(b, 14 * BYTES); w3 = v128.load_splat<Real>(b, 15 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      if (left === 4) break;

      u = v128.load(a, 128); l = v128.load(a, 144);
      w0 = v128.load_splat<Real>(b, 16 * BYTES); w1 = v128.load_splat<Real>(b, 17 * BYTES); w2 = v128.load_splat<Real>(b, 18 * BYTES); w3 = v128.load_splat<Real>(b, 19 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      if (left === 5) break;

      u = v128.load(a, 160); l = v128.load(a, 176);
      w0 = v128.load_splat<Real>(b, 20 * BYTES); w1 = v128.load_splat<Real>(b, 21 * BYTES); w2 = v128.load_splat<Real>(b, 22 * BYTES); w3 = v128.load_splat<Real>(b, 23 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      if (left === 6) break;

      u = v128.load(a, 192); l = v128.load(a, 208);
      w0 = v128.load_splat<Real>(b, 24 * BYTES); w1 = v128.load_splat<Real>(b, 25 * BYTES); w2 = v128.load_splat<Real>(b, 26 * BYTES); w3 = v128.load_splat<Real>(b, 27 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      if (left === 7) break;

      u = v128.load(a, 224); l = v128.load(a, 240);
      w0 = v128.load_splat<Real>(b, 28 * BYTES); w1 = v128.load_splat<Real>(b, 29 * BYTES); w2 = v128.load_splat<Real>(b, 30 * BYTES); w3 = v128.load_splat<Real>(b, 31 * BYTES);
      u0 = addProduct(u0, u, w0); l0 = addProduct(l0, l, w0); u1 = addProduct(u1, u, w1); l1 = addProduct(l1, l, w1);
      u2 = addProduct(u2, u, w2); l2 = addProduct(l2, l, w2); u3 = addProduct(u3, u, w3); l3 = addProduct(l3, l, w3);
      a += 256; b += 32 * BYTES; left -= 8;
    } while (left > 0);

    const c1 = c + cStep, c2 = c1 + cStep, c3 = c2 + cStep;
    if (subtracts) {
      subtractPair(c, u0, l0); subtractPair(c1, u1, l1); subtractPair(c2, u2, l2); subtractPair(c3, u3, l3);
    } else {
      blendPair(alpha, beta, c, u0, l0); blendPair(alpha, beta, c1, u1, l1);
      blendPair(alpha, beta, c2, u2, l2); blendPair(alpha, beta, c3, u3, l3);
    }
  }
}
