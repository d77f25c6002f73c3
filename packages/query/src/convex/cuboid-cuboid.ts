// The closed form for two cuboids, by their fifteen separating axes. The widest gap along those is the answer when a
// point of each cuboid attains it: always in an overlap, and otherwise unless a corner is nearest an edge or corner.
import { copy3, dot, rotateBack, SHIFT, transform, transformBack } from "./frame.js";
import type { ConvexPair } from "./pair.js";

/** Edges at a smaller squared sine are parallel, and the faces beside them give the same axes. */
const PARALLEL = 1e-26;
/** A face this nearly square to the normal touches as a whole, and its middle stands for it. */
const SQUARE = 1e-15;

/** False when no pair of points was found to attain the gap. A distance beyond the limit is only a lower bound. */
export function separateCuboids(pair: ConvexPair, scratch: Float64Array): boolean {
  const axis = findWidestGap(pair, scratch);
  if (pair.distance > pair.limit) return true;
  const { frame, point, normal } = pair;
  const half1 = pair.first.data;
  const half2 = pair.second.data;
  // The corner of each cuboid that faces the other: the first in `point`, the second at 0 and, placed, at 3.
  rotateBack(frame, normal, 0, scratch, 0);
  for (let k = 0; k < 3; k++) {
    point[k] = Math.abs(normal[k]) < SQUARE ? 0 : Math.sign(normal[k]) * half1[k];
    scratch[k] = Math.abs(scratch[k]) < SQUARE ? 0 : -Math.sign(scratch[k]) * half2[k];
  }
  transform(frame, scratch, 0, scratch, 3);
  if (axis < 3) {
    for (let k = 0; k < 3; k++) if (k !== axis) point[k] = Math.max(-half1[k], Math.min(scratch[3 + k], half1[k]));
  } else if (axis >= 6) {
    // Slide along the first edge to the plane that holds the second edge and the normal.
    const i = ((axis - 6) / 3) | 0;
    const j = axis % 3;
    scratch[0] = frame[3 + j] * normal[2] - frame[6 + j] * normal[1];
    scratch[1] = frame[6 + j] * normal[0] - frame[j] * normal[2];
    scratch[2] = frame[j] * normal[1] - frame[3 + j] * normal[0];
    point[i] += (dot(scratch, 0, scratch, 3) - dot(scratch, 0, point, 0)) / scratch[i];
    if (!(Math.abs(point[i]) <= half1[i])) return false;
  }
  for (let k = 0; k < 3; k++) scratch[k] = point[k] + pair.distance * normal[k];
  transformBack(frame, scratch, 0, scratch, 0);
  for (let k = 0; k < 3; k++) if (Math.abs(scratch[k]) > half2[k] + pair.noise) return false;
  return true;
}

/** Sets the pair's normal and distance. Axes 0 to 2 are faces of the first, 3 to 5 of the second, the rest edges. */
function findWidestGap(pair: ConvexPair, axis: Float64Array): number {
  const { frame: f, normal } = pair;
  const half1 = pair.first.data;
  const half2 = pair.second.data;
  let widest = -Infinity;
  let best = 0;
  for (let index = 0; index < 15 && widest <= pair.limit; index++) {
    const j = index % 3;
    let length = 1;
    if (index < 6) {
      for (let k = 0; k < 3; k++) axis[k] = index < 3 ? +(k === j) : f[3 * k + j];
    } else {
      const i = ((index - 6) / 3) | 0;
      const next = (i + 1) % 3;
      const last = (i + 2) % 3;
      axis[i] = 0;
      axis[next] = -f[3 * last + j];
      axis[last] = f[3 * next + j];
      const squared = dot(axis, 0, axis, 0);
      if (squared < PARALLEL) continue;
      length = Math.sqrt(squared);
    }
    const x = axis[0];
    const y = axis[1];
    const z = axis[2];
    const reach1 = Math.abs(x) * half1[0] + Math.abs(y) * half1[1] + Math.abs(z) * half1[2];
    const reach2 =
      Math.abs(x * f[0] + y * f[3] + z * f[6]) * half2[0] +
      Math.abs(x * f[1] + y * f[4] + z * f[7]) * half2[1] +
      Math.abs(x * f[2] + y * f[5] + z * f[8]) * half2[2];
    const between = dot(axis, 0, f, SHIFT);
    const gap = (Math.abs(between) - reach1 - reach2) / length;
    if (gap > widest + pair.noise) {
      widest = gap;
      best = index;
      for (let k = 0; k < 3; k++) axis[k] /= between < 0 ? -length : length;
      copy3(axis, 0, normal, 0);
    }
  }
  pair.distance = widest;
  return best;
}
