// Chooses at most four points of a patch: the deepest, the farthest from it, and two that add the most area. Of points
// that are as good but for rounding the first is taken, so that the choice does not flicker.
import { writeTangents } from "../convex/frame.js";

/** Numbers in a point: x, y, z and its signed distance. */
export const POINT_WORDS = 4;
/** A later point must be better by this factor. */
const BETTER = 1 + 1e-9;
/** A point adds no area if it is within this fraction of the patch's length of the others' outline. */
const IN_LINE = 1e-7;

interface Points {
  readonly points: Float64Array;
  readonly tolerance: number;
}

// The candidates as seen along the normal. No user code runs in this file, so all queries can share it.
let flat = /* @__PURE__ */ new Float64Array(64);
const tangents = /* @__PURE__ */ new Float64Array(6);

function flatten({ points }: Points, candidates: readonly number[], normal: Float64Array): void {
  if (flat.length < 2 * candidates.length) flat = new Float64Array(4 * candidates.length);
  writeTangents(normal, tangents, 0);
  const base = candidates[0] * POINT_WORDS;
  for (let i = 0; i < candidates.length; i++) {
    const at = candidates[i] * POINT_WORDS;
    const x = points[at] - points[base];
    const y = points[at + 1] - points[base + 1];
    const z = points[at + 2] - points[base + 2];
    flat[2 * i] = tangents[0] * x + tangents[1] * y + tangents[2] * z;
    flat[2 * i + 1] = tangents[3] * x + tangents[4] * y + tangents[5] * z;
  }
}

function squaredSpan(a: number, b: number): number {
  return (flat[2 * a] - flat[2 * b]) ** 2 + (flat[2 * a + 1] - flat[2 * b + 1]) ** 2;
}

/** Twice the signed area of a triangle. */
function area(a: number, b: number, c: number): number {
  const x = flat[2 * a];
  const y = flat[2 * a + 1];
  return (flat[2 * b] - x) * (flat[2 * c + 1] - y) - (flat[2 * b + 1] - y) * (flat[2 * c] - x);
}

/** Of equally deep points, the farthest from the first is taken, as that one is sure to be on their outline. */
function findDeepest({ points, tolerance }: Points, candidates: readonly number[]): number {
  let least = Infinity;
  for (let i = 0; i < candidates.length; i++) least = Math.min(least, points[candidates[i] * POINT_WORDS + 3]);
  let best = 0;
  let most = -1;
  for (let i = 0; i < candidates.length; i++) {
    if (points[candidates[i] * POINT_WORDS + 3] > least + tolerance) continue;
    const squared = squaredSpan(0, i);
    if (squared > BETTER * most) {
      best = i;
      most = squared;
    }
  }
  return best;
}

function findFarthest(from: number, count: number): number {
  let best = from;
  let most = 0;
  for (let i = 0; i < count; i++) {
    const squared = squaredSpan(from, i);
    if (squared > BETTER * most) {
      best = i;
      most = squared;
    }
  }
  return best;
}

/** @param candidates Numbers of points, at least one. */
export function spread(set: Points, candidates: number[], normal: Float64Array): number[] {
  const count = candidates.length;
  if (count === 1) return candidates;
  flatten(set, candidates, normal);
  const a = findDeepest(set, candidates);
  const b = findFarthest(a, count);
  const length = Math.sqrt(squaredSpan(a, b));
  if (length <= set.tolerance) return [candidates[a]];
  const nothing = (IN_LINE * length + set.tolerance) * length;
  let c = -1;
  for (let i = 0, most = nothing; i < count; i++) {
    const size = Math.abs(area(a, b, i));
    if (size > BETTER * most) {
      c = i;
      most = size;
    }
  }
  if (c < 0) {
    // The points are in line, and the deepest may not be at an end.
    const end = findFarthest(b, count);
    if (squaredSpan(b, end) <= length * length + nothing) return [candidates[a], candidates[b]];
    const depthOf = (i: number): number => set.points[candidates[i] * POINT_WORDS + 3];
    const isNeeded = depthOf(a) < Math.min(depthOf(b), depthOf(end)) - set.tolerance;
    const ends = (depthOf(b) <= depthOf(end) ? [b, end] : [end, b]).map((i) => candidates[i]);
    return isNeeded ? [candidates[a], ...ends] : ends;
  }
  const outward = area(a, b, c) > 0 ? -1 : 1;
  let d = -1;
  for (let i = 0, most = nothing; i < count; i++) {
    if (i === a || i === b || i === c) continue;
    const gain = Math.max(outward * area(a, b, i), outward * area(b, c, i), outward * area(c, a, i));
    if (gain > BETTER * most) {
      d = i;
      most = gain;
    }
  }
  if (d < 0) return [candidates[a], candidates[b], candidates[c]];
  return [candidates[a], candidates[b], candidates[c], candidates[d]];
}
