// Lists the leaves of a four-wide tree that a ray meets, nearest first, by testing a node's four boxes at once. The
// nodes are described in src/bvh/widen.ts, and the ray, which lies at the start of memory, in src/bvh/wide-tree.ts.

const ORIGIN: usize = 0;
const RECIPROCAL: usize = 12;
const START: usize = 24;
const LIMIT: usize = 28;
/** Where the ray enters each of the four boxes at hand. */
const ENTRIES: usize = 32;
/** Pairs of an entry distance and a link. Each level of the tree adds at most three. */
const STACK: usize = 48;

/** Byte offsets in a node. */
const MAXIMA: usize = 48;
const LINKS: usize = 96;

let root: usize = 0;
let stackTop: usize = 0;

/** Starts a walk of the tree at this address, and gives its first leaf. */
export function firstLeaf(tree: usize): i32 {
  root = tree;
  store<f32>(STACK, -Infinity);
  store<i32>(STACK, 0, 4);
  stackTop = STACK + 8;
  return nextLeaf();
}

/** Gives the next leaf that the ray enters within the limit, which may have shrunk since the last; 0 at the end. */
export function nextLeaf(): i32 {
  const ox = v128.load32_splat(ORIGIN);
  const oy = v128.load32_splat(ORIGIN + 4);
  const oz = v128.load32_splat(ORIGIN + 8);
  const ix = v128.load32_splat(RECIPROCAL);
  const iy = v128.load32_splat(RECIPROCAL + 4);
  const iz = v128.load32_splat(RECIPROCAL + 8);
  const start = v128.load32_splat(START);
  const limit = v128.load32_splat(LIMIT);
  // A ray that runs backward along an axis enters by the maximum. Its sign bit says so without a branch.
  const flipX = MAXIMA & <usize>(load<i32>(RECIPROCAL) >> 31);
  const flipY = MAXIMA & <usize>(load<i32>(RECIPROCAL + 4) >> 31);
  const flipZ = MAXIMA & <usize>(load<i32>(RECIPROCAL + 8) >> 31);

  let top = stackTop;
  while (top > STACK) {
    top -= 8;
    if (load<f32>(top) > load<f32>(LIMIT)) continue;
    let link = load<i32>(top, 4);
    while (link >= 0) {
      const node = root + <usize>link;
      const enterX = f32x4.mul(f32x4.sub(v128.load(node + flipX), ox), ix);
      const enterY = f32x4.mul(f32x4.sub(v128.load(node + flipY, 16), oy), iy);
      const enterZ = f32x4.mul(f32x4.sub(v128.load(node + flipZ, 32), oz), iz);
      const leaveX = f32x4.mul(f32x4.sub(v128.load(node - flipX, MAXIMA), ox), ix);
      const leaveY = f32x4.mul(f32x4.sub(v128.load(node - flipY, MAXIMA + 16), oy), iy);
      const leaveZ = f32x4.mul(f32x4.sub(v128.load(node - flipZ, MAXIMA + 32), oz), iz);
      const enter = f32x4.pmax(f32x4.pmax(enterX, enterY), f32x4.pmax(enterZ, start));
      const leave = f32x4.pmin(f32x4.pmin(leaveX, leaveY), f32x4.pmin(leaveZ, limit));
      let met = i32x4.bitmask(f32x4.le(enter, leave));
      if (met === 0) break;
      if ((met & (met - 1)) === 0) {
        link = load<i32>(node + 4 * <usize>ctz(met), LINKS);
        continue;
      }
      // An insertion sort leaves the nearest on top.
      v128.store(ENTRIES, enter);
      for (const bottom = top; met !== 0; met &= met - 1, top += 8) {
        const lane = 4 * <usize>ctz(met);
        const entry = load<f32>(lane, ENTRIES);
        let at = top;
        for (; at > bottom && load<f32>(at - 8) < entry; at -= 8) store<i64>(at, load<i64>(at - 8));
        store<f32>(at, entry);
        store<i32>(at, load<i32>(node + lane, LINKS), 4);
      }
      top -= 8;
      link = load<i32>(top, 4);
    }
    if (link < 0) {
      stackTop = top;
      return -link;
    }
  }
  return 0;
}
