// Shortcuts for a triangle against another core, which is most of the work on a mesh. The triangle's plane rules out
// most pairs, and settles those whose lowest point is well over the triangle.
import { CUBOID, support } from "./convex.js";
import { writeNormal } from "./foot.js";
import { copy3, dot, rotateBack, transform } from "./frame.js";
import type { ConvexPair } from "./pair.js";
import { separateTriangleCuboid } from "./triangle-cuboid.js";

const NEARLY_SQUARE = 1 - 1e-8;
const AS_GOOD_NOISE = 256;

/** False when the pair is left to GJK. A distance beyond the limit is only a lower bound. */
export function separateTriangle(pair: ConvexPair, scratch: Float64Array): boolean {
  const { frame, normal, point, second } = pair;
  const corners = pair.first.data;
  if (!writeNormal(corners, 0, 3, 6, normal, 0)) return false;
  const level = dot(normal, 0, corners, 0);
  // The lowest point of the other core goes to 3, and its highest to 6.
  transform(frame, second.center, 0, scratch, 6);
  const side = dot(normal, 0, scratch, 6) < level ? -1 : 1;
  for (let k = 0; k < 3; k++) scratch[k] = -side * normal[k];
  rotateBack(frame, scratch, 0, scratch, 0);
  support(second, scratch, scratch, 3);
  transform(frame, scratch, 3, scratch, 3);
  const gap = side * (dot(normal, 0, scratch, 3) - level);
  pair.distance = gap;
  if (gap > pair.limit) return true;
  if (isWithinEdges(pair, scratch, 3, 0) && (gap >= 0 || isPierced(pair, side, scratch))) {
    for (let k = 0; k < 3; k++) {
      normal[k] *= side;
      point[k] = scratch[3 + k] - gap * normal[k];
    }
    return true;
  }
  return second.core === CUBOID && separateTriangleCuboid(pair);
}

/** Gives a result the triangle's own normal if that is as good. Near an edge, iteration finds it only roughly. */
export function preferFace(pair: ConvexPair, scratch: Float64Array): void {
  if (!writeNormal(pair.first.data, 0, 3, 6, scratch, 0)) return;
  const cosine = dot(scratch, 0, pair.normal, 0);
  if (Math.abs(cosine) < NEARLY_SQUARE) return;
  if (cosine < 0) for (let k = 0; k < 3; k++) scratch[k] = -scratch[k];
  pair.sample(scratch, scratch, 3);
  if (-pair.height >= pair.distance - AS_GOOD_NOISE * pair.noise) copy3(scratch, 0, pair.normal, 0);
}

/** Whether a point is over the triangle, at least `inset` from its edges. */
function isWithinEdges({ first, normal }: ConvexPair, points: Float64Array, at: number, inset: number): boolean {
  const corners = first.data;
  for (let from = 6, to = 0; to < 9; from = to, to += 3) {
    const ex = corners[to] - corners[from];
    const ey = corners[to + 1] - corners[from + 1];
    const ez = corners[to + 2] - corners[from + 2];
    const within =
      (points[at] - corners[from]) * (normal[1] * ez - normal[2] * ey) +
      (points[at + 1] - corners[from + 1]) * (normal[2] * ex - normal[0] * ez) +
      (points[at + 2] - corners[from + 2]) * (normal[0] * ey - normal[1] * ex);
    if (within < 0 || within * within < inset * inset * (ex * ex + ey * ey + ez * ez)) return false;
  }
  return true;
}

/**
 * Whether no way out is shorter than that along the normal. The core holds the segment from its lowest point to its
 * highest, so it is enough that this segment would have to move as far to leave the triangle by an edge.
 */
function isPierced(pair: ConvexPair, side: number, scratch: Float64Array): boolean {
  const depth = -pair.distance;
  for (let k = 0; k < 3; k++) scratch[k] = -scratch[k];
  support(pair.second, scratch, scratch, 6);
  transform(pair.frame, scratch, 6, scratch, 6);
  for (let k = 6; k < 9; k++) scratch[k] -= scratch[k - 3];
  const rise = side * dot(pair.normal, 0, scratch, 6);
  if (rise < 2 * depth) return false;
  for (let k = 0; k < 3; k++) scratch[k] = scratch[3 + k] + (depth / rise) * scratch[6 + k];
  return isWithinEdges(pair, scratch, 0, (depth * Math.sqrt(dot(scratch, 6, scratch, 6))) / rise);
}
