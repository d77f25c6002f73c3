// A triangle and a cuboid, by their thirteen separating axes (Akenine-Möller, "Fast 3D triangle-box overlap testing",
// 2001). The widest gap is their signed distance if the triangle, moved across that gap, touches the cuboid.
import { writeNormal } from "./foot.js";
import { copy3, rotate, transform, transformBack } from "./frame.js";
import type { ConvexPair } from "./pair.js";

/** Edges at a smaller squared sine are parallel, and the faces beside them give the same axes. */
const PARALLEL = 1e-26;
const SLACK_NOISE = 4;
/** Numbers in an axis: its unit vector, then how far the triangle is beyond the cuboid along it, and against it. */
export const AXIS = 5;
export const AXIS_COUNT = 13;

// No user code runs in this file, so all queries can share its memory.
const sharedCorners = /* @__PURE__ */ new Float64Array(9);
const polygons = /* @__PURE__ */ new Float64Array(2 * 3 * 16);
const sharedAxes = /* @__PURE__ */ new Float64Array(AXIS * AXIS_COUNT);

/**
 * Writes the axes for a triangle's corners, all in the cuboid's frame, and gives how many numbers that took; or −1 at
 * the first gap that exceeds the pair's limit.
 */
export function writeAxes(pair: ConvexPair, corners: Float64Array, axes: Float64Array): number {
  const { limit } = pair;
  const half = pair.second.data;
  let end = 0;
  if (writeNormal(corners, 0, 3, 6, axes, 0)) {
    const level = axes[0] * corners[0] + axes[1] * corners[1] + axes[2] * corners[2];
    const reach = Math.abs(axes[0]) * half[0] + Math.abs(axes[1]) * half[1] + Math.abs(axes[2]) * half[2];
    axes[3] = level - reach;
    axes[4] = -level - reach;
    end = AXIS;
  }
  for (let k = 0; k < 3; k++, end += AXIS) {
    axes[end] = axes[end + 1] = axes[end + 2] = 0;
    axes[end + k] = 1;
    axes[end + 3] = Math.min(corners[k], corners[3 + k], corners[6 + k]) - half[k];
    axes[end + 4] = -Math.max(corners[k], corners[3 + k], corners[6 + k]) - half[k];
    if (axes[end + 3] > limit || axes[end + 4] > limit) return -1;
  }
  for (let from = 6, to = 0; to < 9; from = to, to += 3) {
    const other = 9 - from - to;
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k, k++) {
      const along = corners[to + k] - corners[from + k];
      let u = corners[from + j] - corners[to + j];
      let v = corners[to + i] - corners[from + i];
      const squared = u * u + v * v;
      if (!(squared > PARALLEL * along * along)) continue;
      const scale = 1 / Math.sqrt(squared);
      u *= scale;
      v *= scale;
      const edge = u * corners[from + i] + v * corners[from + j];
      const apex = u * corners[other + i] + v * corners[other + j];
      const reach = Math.abs(u) * half[i] + Math.abs(v) * half[j] + 0.5 * Math.abs(edge - apex);
      const middle = 0.5 * (edge + apex);
      if (Math.abs(middle) - reach > limit) return -1;
      axes[end + k] = 0;
      axes[end + i] = u;
      axes[end + j] = v;
      axes[end + 3] = middle - reach;
      axes[end + 4] = -middle - reach;
      end += AXIS;
    }
  }
  return end;
}

/** False when no pair of points attains the widest gap. */
export function separateTriangleCuboid(pair: ConvexPair): boolean {
  const { normal, point, noise } = pair;
  const axes = sharedAxes;
  const corners = sharedCorners;
  for (let at = 0; at < 9; at += 3) transformBack(pair.frame, pair.first.data, at, corners, at);
  const end = writeAxes(pair, corners, axes);
  pair.distance = Infinity;
  if (end < 0) return true;
  let widest = -Infinity;
  let best = 0;
  for (let at = 0; at < end; at += AXIS) {
    const gap = 0.5 * (axes[at + 3] + axes[at + 4] + Math.abs(axes[at + 3] - axes[at + 4]));
    if (gap > widest + noise) {
      widest = gap;
      best = at;
    }
  }
  const sign = axes[best + 3] > axes[best + 4] ? -1 : 1;
  widest = Math.max(axes[best + 3], axes[best + 4]);
  pair.distance = widest;
  for (let k = 0; k < 3; k++) normal[k] = sign * axes[best + k];
  for (let at = 0; at < 9; at += 3) for (let k = 0; k < 3; k++) polygons[at + k] = corners[at + k] + widest * normal[k];
  if (!findTouch(pair)) return false;
  for (let k = 0; k < 3; k++) point[k] -= widest * normal[k];
  transform(pair.frame, point, 0, point, 0);
  rotate(pair.frame, normal, 0, normal, 0);
  return true;
}

/** Cuts the triangle in `polygons` down to the cuboid, and makes the middle of what is left the pair's point. */
function findTouch({ second, noise, point }: ConvexPair): boolean {
  const other = polygons.length >> 1;
  let start = 0;
  let end = 9;
  for (let side = 0; side < 6; side++) {
    const k = side >> 1;
    const sign = 2 * (side & 1) - 1;
    const wall = second.data[k] + SLACK_NOISE * noise;
    let written = other - start;
    let before = sign * polygons[end - 3 + k] - wall;
    for (let from = end - 3, to = start; to < end; from = to, to += 3) {
      const beyond = sign * polygons[to + k] - wall;
      if (before > 0 !== beyond > 0) {
        const t = before / (before - beyond);
        for (let i = 0; i < 3; i++)
          polygons[written++] = polygons[from + i] + t * (polygons[to + i] - polygons[from + i]);
      }
      if (beyond <= 0) {
        copy3(polygons, to, polygons, written);
        written += 3;
      }
      before = beyond;
    }
    start = other - start;
    end = written;
    // Rounding alone could make a cut polygon gain more than a corner at each wall.
    if (end === start || end - start > 30) return false;
  }
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    for (let at = start; at < end; at += 3) sum += polygons[at + k];
    point[k] = Math.max(-second.data[k], Math.min((3 * sum) / (end - start), second.data[k]));
  }
  return true;
}
