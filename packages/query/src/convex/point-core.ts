// Closed forms for a core against a point, which is what a ball's core is.
import { CONE, CUBOID, CYLINDER, POINT, TRIANGLE } from "./convex.js";
import { type Foot, writeNormal } from "./foot.js";
import { SHIFT } from "./frame.js";
import { MEETING_NOISE } from "./gjk.js";
import type { ConvexPair } from "./pair.js";

/** False when the first core has no closed form, or the point lies on a core too thin to give it a normal. */
export function separatePoint(pair: ConvexPair, foot: Foot, scratch: Float64Array): boolean {
  const { core } = pair.first;
  if (core >= TRIANGLE) return simplexPoint(pair, foot, scratch);
  if (core === CUBOID) cuboidPoint(pair);
  else if (core === CYLINDER || core === CONE) revolvedPoint(pair);
  else return false;
  return true;
}

function simplexPoint(pair: ConvexPair, foot: Foot, corners: Float64Array): boolean {
  const { frame, point, normal } = pair;
  const { core, data } = pair.first;
  for (let at = 0; at < data.length; at += 3) {
    for (let k = 0; k < 3; k++) corners[at + k] = data[at + k] - frame[SHIFT + k];
  }
  if (core === TRIANGLE) foot.onTriangle(corners, 0, 3, 6);
  else foot.onSegment(corners, 0, data.length - 3);
  const distance = Math.sqrt(foot.squared);
  pair.distance = distance;
  for (let k = 0; k < 3; k++) {
    point[k] = data[k];
    if (core !== POINT) point[k] += foot.v * (data[3 + k] - data[k]);
    if (core === TRIANGLE) point[k] += foot.w * (data[6 + k] - data[k]);
  }
  if (distance <= MEETING_NOISE * pair.noise) return core === TRIANGLE && writeNormal(data, 0, 3, 6, normal, 0);
  normal[0] = -foot.x / distance;
  normal[1] = -foot.y / distance;
  normal[2] = -foot.z / distance;
  return true;
}

function cuboidPoint(pair: ConvexPair): void {
  const { frame, point, normal } = pair;
  const half = pair.first.data;
  let squared = 0;
  let nearestAxis = 0;
  let leastDepth = Infinity;
  for (let k = 0; k < 3; k++) {
    const value = frame[SHIFT + k];
    const depth = half[k] - Math.abs(value);
    point[k] = depth >= 0 ? value : value < 0 ? -half[k] : half[k];
    normal[k] = value - point[k];
    squared += normal[k] * normal[k];
    if (depth < leastDepth) {
      leastDepth = depth;
      nearestAxis = k;
    }
  }
  if (squared > 0) {
    pair.distance = Math.sqrt(squared);
    for (let k = 0; k < 3; k++) normal[k] /= pair.distance;
    return;
  }
  normal[nearestAxis] = point[nearestAxis] < 0 ? -1 : 1;
  point[nearestAxis] = normal[nearestAxis] * half[nearestAxis];
  pair.distance = -leastDepth;
}

/** Works in the half-plane through the axis and the point, where a cylinder is a rectangle and a cone a triangle. */
function revolvedPoint(pair: ConvexPair): void {
  const { frame, point, normal } = pair;
  const { core, data } = pair.first;
  const halfHeight = data[0];
  const radius = data[1];
  const r = Math.sqrt(frame[SHIFT] * frame[SHIFT] + frame[SHIFT + 2] * frame[SHIFT + 2]);
  // A cylinder's upper half is its lower half mirrored, so both shapes are a base and a side that rises from its rim.
  const mirror = core === CYLINDER && frame[SHIFT + 1] > 0 ? -1 : 1;
  const y = mirror * frame[SHIFT + 1] + halfHeight;
  const sideLength = core === CONE ? Math.sqrt(radius * radius + 4 * halfHeight * halfHeight) : 2 * halfHeight;
  const isSloped = core === CONE && sideLength > 0;
  const sideR = isSloped ? (2 * halfHeight) / sideLength : 1;
  const sideY = isSloped ? radius / sideLength : 0;
  const aboveSide = (r - radius) * sideR + y * sideY;
  const alongSide = y * sideR - (r - radius) * sideY;
  let footR = r;
  let footY = 0;
  let normalR = 0;
  let normalY = -1;
  if (r <= radius && (y <= 0 || -y >= aboveSide)) {
    pair.distance = -y;
  } else if (alongSide >= 0 && alongSide <= sideLength) {
    pair.distance = aboveSide;
    footR = radius - alongSide * sideY;
    footY = alongSide * sideR;
    normalR = sideR;
    normalY = sideY;
  } else {
    footR = alongSide < 0 ? radius : 0;
    footY = alongSide < 0 ? 0 : 2 * halfHeight;
    const distance = Math.sqrt((r - footR) * (r - footR) + (y - footY) * (y - footY));
    pair.distance = distance;
    normalR = distance > 0 ? (r - footR) / distance : sideR;
    normalY = distance > 0 ? (y - footY) / distance : sideY;
  }
  const x = r > 0 ? frame[SHIFT] / r : 1;
  const z = r > 0 ? frame[SHIFT + 2] / r : 0;
  point[0] = footR * x;
  point[1] = mirror * (footY - halfHeight);
  point[2] = footR * z;
  normal[0] = normalR * x;
  normal[1] = mirror * normalY;
  normal[2] = normalR * z;
}
