// Finishes a penetration depth that EPA could not. That happens where a whole circle or sphere of directions is about
// equally good, as between coaxial cylinders: a polytope would need thousands of faces to rule each one out. The depth
// is the least height of the difference over unit directions, so here that height is minimized directly.
import { CONE, type Convex, CYLINDER } from "./convex.js";
import { copy3, dot, type Frame, normalize, rotate, SHIFT } from "./frame.js";
import { APART, type Gjk } from "./gjk.js";
import { type ConvexPair, SAMPLE } from "./pair.js";

const MAX_ROUNDS = 40;
const CIRCLE_SAMPLES = 96;
const GOLDEN_STEPS = 48;
const GOLDEN = 0.6180339887498949;
/** How far clear of each other the cores are put for a projection, in rounding errors: about 1e-3 of their size. */
const CLEARANCE_NOISE = 5e11;

/** Writes the direction at a parameter. */
type Path = (angle: number, direction: Float64Array) => void;

class DepthSearch {
  depth: number;
  readonly normal: Float64Array;
  private readonly direction = new Float64Array(3);
  private readonly sample = new Float64Array(SAMPLE);

  constructor(readonly pair: ConvexPair) {
    this.normal = pair.normal.slice();
    normalize(this.normal, 0);
    pair.sample(this.normal, this.sample, 0);
    this.depth = pair.height;
  }

  /** The height at a place on a path. The lowest so far is kept. */
  visit(path: Path, angle: number): number {
    path(angle, this.direction);
    this.pair.sample(this.direction, this.sample, 0);
    if (this.pair.height < this.depth) {
      this.depth = this.pair.height;
      copy3(this.direction, 0, this.normal, 0);
    }
    return this.pair.height;
  }

  /** Golden-section search between two angles. */
  descend(path: Path, from: number, to: number): void {
    let outer = from;
    let other = to;
    let inner = from + GOLDEN * (to - from);
    let least = this.visit(path, inner);
    for (let step = 0; step < GOLDEN_STEPS; step++) {
      const probe = outer + GOLDEN * (inner - outer);
      const height = this.visit(path, probe);
      if (height < least) [other, inner, least] = [inner, probe, height];
      else [outer, other] = [other, probe];
    }
  }

  /** Searches all normals of the curved side of a cylinder or cone. */
  circleSide({ core, data }: Convex, frame: Frame | undefined): void {
    if (core !== CYLINDER && core !== CONE) return;
    const slope = core === CONE ? Math.atan2(data[1], 2 * data[0]) : 0;
    const path: Path = (angle, direction) => {
      direction[0] = Math.cos(slope) * Math.cos(angle);
      direction[1] = frame ? -Math.sin(slope) : Math.sin(slope);
      direction[2] = Math.cos(slope) * Math.sin(angle);
      if (frame) rotate(frame, direction, 0, direction, 0);
    };
    const step = (2 * Math.PI) / CIRCLE_SAMPLES;
    const heights = Array.from({ length: CIRCLE_SAMPLES }, (_, i) => this.visit(path, i * step));
    heights.forEach((height, i) => {
      const before = heights[(i + CIRCLE_SAMPLES - 1) % CIRCLE_SAMPLES];
      const after = heights[(i + 1) % CIRCLE_SAMPLES];
      const isDip = height <= Math.min(before, after) && Math.max(before, after) - height > this.pair.noise;
      if (isDip) this.descend(path, (i - 1) * step, (i + 1) * step);
    });
  }

  /** Moves the second core clear along the normal. The direction of the gap that opens is never a worse normal. */
  project(gjk: Gjk): void {
    const { pair, normal } = this;
    const { frame } = pair;
    const clear = this.depth + CLEARANCE_NOISE * pair.noise;
    pair.frame = frame.map((value, i) => (i < SHIFT ? value : value + clear * normal[i - SHIFT]));
    const isApart = gjk.run(pair) === APART;
    pair.frame = frame;
    if (isApart) copy3(pair.normal, 0, normal, 0);
    pair.sample(normal, this.sample, 0);
    this.depth = pair.height;
  }

  /** Searches on along the great circle from an earlier normal through the present one. */
  extrapolate(earlier: Float64Array): void {
    const start = this.normal.slice();
    const tangent = start.map((value, k) => value - earlier[k]);
    const along = dot(tangent, 0, start, 0);
    for (let k = 0; k < 3; k++) tangent[k] -= along * start[k];
    normalize(tangent, 0);
    const path: Path = (angle, direction) => {
      for (let k = 0; k < 3; k++) direction[k] = Math.cos(angle) * start[k] + Math.sin(angle) * tangent[k];
      normalize(direction, 0);
    };
    this.descend(path, 0, 1);
  }
}

/** Improves the pair's normal until it is locally the best, and sets its point and distance. */
export function refineDepth(pair: ConvexPair, gjk: Gjk): void {
  pair.limit = Infinity;
  const search = new DepthSearch(pair);
  search.circleSide(pair.first, undefined);
  search.circleSide(pair.second, pair.frame);
  // Extrapolating across two rounds cuts through the zigzag of steepest descent (the method of parallel tangents).
  let twoRoundsAgo: Float64Array | undefined;
  for (let round = 1; ; round++) {
    const earlier = search.normal.slice();
    const depth = search.depth;
    search.project(gjk);
    if (round === MAX_ROUNDS || search.depth > depth - pair.noise) break;
    search.extrapolate(earlier);
    if (twoRoundsAgo) search.extrapolate(twoRoundsAgo);
    twoRoundsAgo = earlier;
  }
  pair.distance = -search.depth;
  copy3(search.normal, 0, pair.normal, 0);
}
