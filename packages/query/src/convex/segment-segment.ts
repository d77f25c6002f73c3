// The closed form for two segments, which are the cores of capsules. Their difference is a parallelogram.
import type { Foot } from "./foot.js";
import { dot, transform } from "./frame.js";
import { MEETING_NOISE } from "./gjk.js";
import type { ConvexPair } from "./pair.js";

/** False when the segments cross or are all but parallel, which leaves the normal to be found. */
export function separateSegments(pair: ConvexPair, foot: Foot, corners: Float64Array): boolean {
  const { point, normal } = pair;
  const ends = pair.first.data;
  transform(pair.frame, pair.second.data, 0, corners, 0);
  transform(pair.frame, pair.second.data, 3, corners, 6);
  for (let k = 0; k < 3; k++) {
    corners[3 + k] = ends[3 + k] - corners[k];
    corners[9 + k] = ends[3 + k] - corners[6 + k];
    corners[k] = ends[k] - corners[k];
    corners[6 + k] = ends[k] - corners[6 + k];
  }
  let least = Infinity;
  let along = 0;
  for (let half = 0; half < 2; half++) {
    foot.onTriangle(corners, 3, 6, 9 * half);
    if (!foot.interior && foot.squared >= least) continue;
    least = foot.squared;
    along = foot.u + half * foot.w;
    normal[0] = -foot.x;
    normal[1] = -foot.y;
    normal[2] = -foot.z;
    if (foot.interior) break;
  }
  pair.distance = Math.sqrt(least);
  if (pair.distance <= MEETING_NOISE * pair.noise) return false;
  for (let k = 0; k < 3; k++) {
    point[k] = ends[k] + along * (ends[3 + k] - ends[k]);
    normal[k] /= pair.distance;
  }
  // Between nearly parallel segments rounding can favor the wrong end, and the gap along the normal shows it.
  for (let at = 0; at < 12; at += 3) if (dot(corners, at, normal, 0) + pair.distance > 4 * pair.noise) return false;
  return true;
}
