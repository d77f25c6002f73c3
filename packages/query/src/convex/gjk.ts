// The distance between convex cores (Gilbert, Johnson and Keerthi, 1988). Each step has an upper bound, the distance
// of the simplex, and a lower bound, the gap along its direction; the search ends when rounding is all that parts them.
import { Foot } from "./foot.js";
import { copy3, normalize, transform } from "./frame.js";
import { type ConvexPair, copySample, SAMPLE } from "./pair.js";
import { canPolish, Polisher } from "./polish.js";

/** The cores are farther apart than the pair's limit. */
export const BEYOND = 0;
/** The pair holds their distance. */
export const APART = 1;
/** They touch or overlap, and the simplex holds the origin. */
export const MEETING = 2;

const MAX_ITERATIONS = 256;
/** Near the end the direction may still improve while neither bound visibly does. */
const MAX_IDLE_ITERATIONS = 4;
/** Nearer than this many rounding errors, a direction is better taken from the faces that EPA finds. */
export const MEETING_NOISE = 32;

/**
 * The first polish is tried when the bounds are this close, about 1e-3 of the size, and later ones at each fraction.
 */
const POLISH_NOISE = 2e12;
const POLISH_RETRY = 0.02;

export class Gjk {
  readonly simplex = new Float64Array(4 * SAMPLE);
  size = 0;
  private readonly weights = new Float64Array(4);
  private readonly trial = new Float64Array(4);
  /** The point of the trial simplex nearest the origin, and its squared length. */
  private readonly nearest = new Float64Array(4);
  private readonly direction = new Float64Array(3);
  private readonly foot = new Foot();
  private readonly polisher = new Polisher();

  run(pair: ConvexPair): number {
    const { simplex, direction, nearest } = this;
    const { noise, normal } = pair;
    transform(pair.frame, pair.second.center, 0, direction, 0);
    for (let k = 0; k < 3; k++) direction[k] -= pair.first.center[k];
    normalize(direction, 0);
    this.size = 0;
    let upper = Infinity;
    let lower = -Infinity;
    let polishAt = canPolish(pair) ? POLISH_NOISE * noise : -Infinity;
    for (let iteration = 0, idle = 0; iteration < MAX_ITERATIONS && idle < MAX_IDLE_ITERATIONS; iteration++) {
      pair.sample(direction, simplex, this.size * SAMPLE);
      const gap = -pair.height;
      if (gap > pair.limit) return BEYOND;
      const converged = upper - gap <= noise;
      idle++;
      if (gap > lower || converged) {
        lower = gap;
        idle = 0;
        copy3(direction, 0, normal, 0);
      }
      if (converged) break;
      if (this.findNearest()) {
        if (lower > MEETING_NOISE * noise) break;
        this.size = 4;
        return MEETING;
      }
      const distance = Math.sqrt(nearest[3]);
      if (!(distance <= upper + noise)) break;
      if (distance < upper) idle = 0;
      upper = distance;
      this.keepTrial();
      if (distance <= MEETING_NOISE * noise) return MEETING;
      for (let k = 0; k < 3; k++) direction[k] = -nearest[k] / distance;
      if (distance <= pair.enough) {
        copy3(direction, 0, normal, 0);
        break;
      }
      if (upper - lower <= polishAt && lower > MEETING_NOISE * noise) {
        pair.distance = lower;
        if (this.polish(pair)) return APART;
        polishAt = POLISH_RETRY * (upper - lower);
      }
    }
    pair.distance = upper;
    this.writePoint(pair);
    return APART;
  }

  private polish(pair: ConvexPair): boolean {
    const { polisher } = this;
    polisher.begin(pair.normal);
    for (let i = 0; i < this.size; i++) polisher.add(pair, this.simplex, i * SAMPLE);
    return polisher.finish(pair);
  }

  writePoint({ point }: ConvexPair): void {
    const { simplex, weights } = this;
    // Summed as offsets from one corner, so that a coordinate that all corners share comes out exactly.
    for (let k = 0; k < 3; k++) {
      const base = simplex[3 + k];
      let offset = 0;
      for (let i = 1; i < this.size; i++) offset += weights[i] * (simplex[i * SAMPLE + 3 + k] - base);
      point[k] = base + offset;
    }
  }

  /** Drops the corners that have no weight in the trial. */
  private keepTrial(): void {
    const { simplex, weights, trial } = this;
    let kept = 0;
    for (let i = 0; i <= this.size; i++) {
      if (trial[i] === 0 && !(this.size === 2 && this.foot.interior)) continue;
      if (kept < i) copySample(simplex, i * SAMPLE, simplex, kept * SAMPLE);
      weights[kept++] = trial[i];
    }
    this.size = kept;
  }

  /** Sets `trial` and `nearest` for the simplex with its newest sample. True when that encloses the origin. */
  private findNearest(): boolean {
    const { simplex, foot } = this;
    this.nearest[3] = Infinity;
    if (this.size === 3) return this.findNearestOfTetrahedron();
    if (this.size === 2) foot.onTriangle(simplex, 0, SAMPLE, 2 * SAMPLE);
    else foot.onSegment(simplex, 0, this.size * SAMPLE);
    this.takeFoot(0, 1, 2, 3);
    return false;
  }

  private takeFoot(a: number, b: number, c: number, omitted: number): void {
    const { foot, trial, nearest } = this;
    if (foot.squared >= nearest[3]) return;
    nearest[0] = foot.x;
    nearest[1] = foot.y;
    nearest[2] = foot.z;
    nearest[3] = foot.squared;
    trial[a] = foot.u;
    trial[b] = foot.v;
    trial[c] = foot.w;
    trial[omitted] = 0;
  }

  /** Only faces opposite a corner of negative weight can be nearest. The weights come from an orthogonal basis. */
  private findNearestOfTetrahedron(): boolean {
    const { simplex: s, direction, foot } = this;
    const hx = s[3 * SAMPLE] - s[0];
    const hy = s[3 * SAMPLE + 1] - s[1];
    const hz = s[3 * SAMPLE + 2] - s[2];
    // The direction is the base's normal. Slide the origin along the new edge into the base's plane.
    const rise =
      -(s[0] * direction[0] + s[1] * direction[1] + s[2] * direction[2]) /
      (hx * direction[0] + hy * direction[1] + hz * direction[2]);
    const px = -s[0] - rise * hx;
    const py = -s[1] - rise * hy;
    const pz = -s[2] - rise * hz;
    const ex = s[SAMPLE] - s[0];
    const ey = s[SAMPLE + 1] - s[1];
    const ez = s[SAMPLE + 2] - s[2];
    const fx = s[2 * SAMPLE] - s[0];
    const fy = s[2 * SAMPLE + 1] - s[1];
    const fz = s[2 * SAMPLE + 2] - s[2];
    const gx = direction[1] * ez - direction[2] * ey;
    const gy = direction[2] * ex - direction[0] * ez;
    const gz = direction[0] * ey - direction[1] * ex;
    const w = (px * gx + py * gy + pz * gz) / (fx * gx + fy * gy + fz * gz);
    const v = ((px - w * fx) * ex + (py - w * fy) * ey + (pz - w * fz) * ez) / (ex * ex + ey * ey + ez * ez);
    const u = 1 - v - w - rise;
    if (u >= 0 && v >= 0 && w >= 0 && rise >= 0) return true;
    if (!(u >= 0)) {
      foot.onTriangle(s, SAMPLE, 2 * SAMPLE, 3 * SAMPLE);
      this.takeFoot(1, 2, 3, 0);
    }
    if (!(v >= 0)) {
      foot.onTriangle(s, 0, 2 * SAMPLE, 3 * SAMPLE);
      this.takeFoot(0, 2, 3, 1);
    }
    if (!(w >= 0)) {
      foot.onTriangle(s, 0, SAMPLE, 3 * SAMPLE);
      this.takeFoot(0, 1, 3, 2);
    }
    return false;
  }
}
