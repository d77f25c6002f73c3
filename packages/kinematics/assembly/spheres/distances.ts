// Distances from the center of a node, in four configurations at once.
import { addScaled } from "./frames";

/** See src/planning/collision/solids.ts. */
const TO_SOLID: usize = 32;
const BOX: f32 = -1;
const HALF_SPACE: f32 = -3;
export const TRIANGLE: f32 = -4;

/** One coordinate of a node's center, from that row of its body's frame. */
// @inline
function coordinate(row: usize, node: usize): v128 {
  const partial = addScaled(v128.load(row, 48), v128.load(row), node);
  return addScaled(addScaled(partial, v128.load(row, 16), node + 4), v128.load(row, 32), node + 8);
}

// @inline
function inSolid(x: v128, y: v128, z: v128, row: usize): v128 {
  return addScaled(addScaled(addScaled(v128.load32_splat(row, 12), x, row), y, row + 4), z, row + 8);
}

// @inline
function squared(lanes: v128): v128 {
  return f32x4.mul(lanes, lanes);
}

// @inline
export function distanceToNode(frameA: usize, a: usize, frameB: usize, b: usize): v128 {
  const x = f32x4.sub(coordinate(frameA, a), coordinate(frameB, b));
  const y = f32x4.sub(coordinate(frameA + 64, a), coordinate(frameB + 64, b));
  const z = f32x4.sub(coordinate(frameA + 128, a), coordinate(frameB + 128, b));
  return f32x4.sqrt(f32x4.add(f32x4.add(squared(x), squared(y)), squared(z)));
}

/** Squared, in a plane, to the edge from the origin to (x, y). */
// @inline
function toEdge(u: v128, v: v128, x: f32, y: f32): v128 {
  const xs = f32x4.splat(x);
  const ys = f32x4.splat(y);
  const along = f32x4.div(f32x4.add(f32x4.mul(u, xs), f32x4.mul(v, ys)), f32x4.splat(x * x + y * y + 1e-37));
  const share = f32x4.pmin(f32x4.pmax(along, f32x4.splat(0)), f32x4.splat(1));
  return f32x4.add(squared(f32x4.sub(u, f32x4.mul(share, xs))), squared(f32x4.sub(v, f32x4.mul(share, ys))));
}

function distanceToTriangle(u: v128, v: v128, w: v128, solid: usize): v128 {
  const length = load<f32>(solid);
  const foot = load<f32>(solid, 4);
  const height = load<f32>(solid, 8);
  const back = f32x4.sub(f32x4.splat(length), u);
  const sides = f32x4.pmin(toEdge(u, v, foot, height), toEdge(back, v, length - foot, height));
  const left = f32x4.gt(f32x4.mul(u, f32x4.splat(height)), f32x4.mul(v, f32x4.splat(foot)));
  const right = f32x4.gt(f32x4.mul(back, f32x4.splat(height)), f32x4.mul(v, f32x4.splat(length - foot)));
  const isOver = v128.and(v128.and(left, right), f32x4.gt(v, f32x4.splat(0)));
  return f32x4.sqrt(f32x4.add(squared(w), v128.andnot(f32x4.pmin(sides, toEdge(u, v, length, 0)), isOver)));
}

/** Negative inside. */
// @inline
export function distanceToSolid(frame: usize, node: usize, solid: usize, kind: f32): v128 {
  const x = coordinate(frame, node);
  const y = coordinate(frame + 64, node);
  const z = coordinate(frame + 128, node);
  const u = inSolid(x, y, z, solid + TO_SOLID);
  const v = inSolid(x, y, z, solid + TO_SOLID + 16);
  const w = inSolid(x, y, z, solid + TO_SOLID + 32);
  if (kind <= HALF_SPACE) return kind === TRIANGLE ? distanceToTriangle(u, v, w, solid) : v;
  const zero = f32x4.splat(0);
  const across = kind === BOX ? f32x4.abs(u) : f32x4.sqrt(f32x4.add(squared(u), squared(w)));
  const first = f32x4.sub(across, v128.load32_splat(solid));
  const second = f32x4.sub(f32x4.abs(v), v128.load32_splat(solid, 4));
  let deepest = f32x4.pmax(first, second);
  let sum = f32x4.add(squared(f32x4.pmax(first, zero)), squared(f32x4.pmax(second, zero)));
  if (kind === BOX) {
    const third = f32x4.sub(f32x4.abs(w), v128.load32_splat(solid, 8));
    deepest = f32x4.pmax(deepest, third);
    sum = f32x4.add(sum, squared(f32x4.pmax(third, zero)));
  }
  return f32x4.add(f32x4.sqrt(sum), f32x4.pmin(deepest, zero));
}
