// Picks the kernel for a pair of convex shapes.
import { CUBOID, HALF_SPACE, POINT, SEGMENT, support, TRIANGLE } from "./convex.js";
import { separateCuboids } from "./cuboid-cuboid.js";
import { Epa } from "./epa.js";
import { Foot } from "./foot.js";
import { dot, rotate, SHIFT } from "./frame.js";
import { BEYOND, Gjk, MEETING } from "./gjk.js";
import { ConvexPair } from "./pair.js";
import { separatePoint } from "./point-core.js";
import { refineDepth } from "./refine-depth.js";
import { separateSegments } from "./segment-segment.js";
import { preferFace, separateTriangle } from "./triangle-core.js";

/** Half-spaces whose normals are opposite to within this angle are parallel. */
const OPPOSITE = 1e-14;

/** A pair with the working memory of its kernels. */
export class Separator {
  readonly pair = new ConvexPair();
  private readonly gjk = new Gjk();
  private readonly epa = new Epa();
  private readonly foot = new Foot();
  private readonly scratch = new Float64Array(12);

  /**
   * Finds the signed distance of the pair's shapes, radii included, and tells whether it is within the pair's limit.
   * The limit and `enough` are used up.
   */
  separate(): boolean {
    const { pair } = this;
    const { first, second, point, normal, limit } = pair;
    const radii = first.radius + second.radius;
    pair.limit += radii;
    pair.enough += radii;
    if (!this.tryClosedForm() && !this.iterate()) return false;
    pair.distance -= radii;
    for (let k = 0; k < 3; k++) point[k] += first.radius * normal[k];
    return pair.distance <= limit;
  }

  private tryClosedForm(): boolean {
    const { pair, foot, scratch } = this;
    const { core } = pair.second;
    if (core === POINT) return separatePoint(pair, foot, scratch);
    if (core === HALF_SPACE) return separateHalfSpace(pair);
    if (pair.first.core === TRIANGLE) return separateTriangle(pair, scratch);
    if (core !== pair.first.core) return false;
    if (core === SEGMENT) return separateSegments(pair, foot, scratch);
    return core === CUBOID && separateCuboids(pair, scratch);
  }

  private iterate(): boolean {
    const { pair, gjk } = this;
    const outcome = gjk.run(pair);
    if (outcome === MEETING) {
      if (pair.enough >= 0) pair.distance = 0;
      else if (!this.epa.run(pair, gjk)) refineDepth(pair, gjk);
    }
    if (outcome !== BEYOND && pair.first.core === TRIANGLE) preferFace(pair, this.scratch);
    return outcome !== BEYOND;
  }
}

/** The second shape is the half-space. Two that are not parallel overlap without end. */
function separateHalfSpace(pair: ConvexPair): true {
  const { first, frame, point, normal } = pair;
  const plane = pair.second.data;
  rotate(frame, plane, 0, normal, 0);
  for (let k = 0; k < 3; k++) normal[k] = -normal[k];
  let isBounded = true;
  if (first.core === HALF_SPACE) {
    for (let k = 0; k < 3; k++) {
      point[k] = first.data[k] * first.data[3];
      isBounded &&= Math.abs(first.data[k] - normal[k]) <= OPPOSITE;
    }
  } else {
    support(first, normal, point, 0);
  }
  pair.distance = isBounded ? dot(frame, SHIFT, normal, 0) - dot(point, 0, normal, 0) - plane[3] : -Infinity;
  return true;
}
