// When a moving core can first reach a triangle, judged by a few axes: they cannot meet while any axis separates them.
// For a cuboid without clearance the axes are all that there are, and the time is exact.
import { CUBOID, HALF_SPACE, support } from "./convex.js";
import { writeNormal } from "./foot.js";
import { dot, rotate, rotateBack, SHIFT } from "./frame.js";
import type { ConvexPair } from "./pair.js";
import { AXIS, AXIS_COUNT, writeAxes } from "./triangle-cuboid.js";

/** The rounding of a speed along an axis, as a fraction of the whole speed. */
const SPEED_NOISE = 8 * Number.EPSILON;

/** Inputs and results are fields, because V8 boxes numbers that cross a call. */
export class TriangleApproach {
  clearance = 0.5;
  /** A gap this small is a touch. */
  touch = 0.5;
  /** The latest time of interest. It is used up. */
  latest = 0.5;
  /** After `mayMeet`: they do not meet sooner. */
  time = 0.5;
  private soonest = 0.5;
  /** The offset of the axis that separates them longest, or −1; and 1 or −1 for its sense. */
  private last = 0;
  private sense = 0;
  private readonly axes = new Float64Array(AXIS * AXIS_COUNT);
  /** In the frame of the axes, how fast the triangle moves past the core; then the rounding of that. */
  private readonly drift = new Float64Array(4);
  private readonly scratch = new Float64Array(6);

  /**
   * @param velocity Of the second core, in the frame of the triangle.
   * @param normal If the time is after 0, receives the axis that separates them until then.
   */
  mayMeet(pair: ConvexPair, velocity: Float64Array, normal: Float64Array): boolean {
    const { axes, drift } = this;
    const { core } = pair.second;
    this.soonest = this.time = 0;
    this.last = -1;
    if (core === HALF_SPACE) return true;
    for (let k = 0; k < 3; k++) drift[k] = -velocity[k];
    drift[3] = SPEED_NOISE * (Math.abs(drift[0]) + Math.abs(drift[1]) + Math.abs(drift[2]));
    if (!(core === CUBOID ? this.passesCuboid(pair) : this.passesCore(pair))) return false;
    if (this.last < 0) return true;
    this.time = Math.min(this.time, this.latest);
    for (let k = 0; k < 3; k++) normal[k] = -this.sense * axes[this.last + k];
    if (core === CUBOID) rotate(pair.frame, normal, 0, normal, 0);
    return true;
  }

  private passesCuboid(pair: ConvexPair): boolean {
    rotateBack(pair.frame, this.drift, 0, this.drift, 0);
    pair.limit = Infinity;
    const end = writeAxes(pair, this.axes);
    for (let at = 0; at < end; at += AXIS) if (!this.passes(at, 1) || !this.passes(at, -1)) return false;
    return true;
  }

  /** Tries the triangle's normal, and the sides of the prism that it sweeps. */
  private passesCore(pair: ConvexPair): boolean {
    const { axes, drift } = this;
    const corners = pair.first.data;
    if (!writeNormal(corners, 0, 3, 6, axes, 0)) return true;
    const facing = dot(axes, 0, drift, 0) < 0 ? -1 : 1;
    this.measure(pair, 0, -facing);
    if (!this.passes(0, -facing)) return false;
    this.measure(pair, 0, facing);
    if (!this.passes(0, facing)) return false;
    for (let from = 6, to = 0, at = AXIS; to < 9; from = to, to += 3, at += AXIS) {
      const ex = corners[to] - corners[from];
      const ey = corners[to + 1] - corners[from + 1];
      const ez = corners[to + 2] - corners[from + 2];
      const x = drift[1] * ez - drift[2] * ey;
      const y = drift[2] * ex - drift[0] * ez;
      const z = drift[0] * ey - drift[1] * ex;
      const squared = x * x + y * y + z * z;
      if (!(squared > 1e-200)) continue;
      const scale = facing / Math.sqrt(squared);
      axes[at] = x * scale;
      axes[at + 1] = y * scale;
      axes[at + 2] = z * scale;
      this.measure(pair, at, 1);
      if (!this.passes(at, 1)) return false;
    }
    return true;
  }

  /** Finds how far the triangle is beyond the core along an axis, or against it. */
  private measure({ first, second, frame }: ConvexPair, at: number, sense: number): void {
    const { axes, scratch } = this;
    const corners = first.data;
    for (let k = 0; k < 3; k++) scratch[k] = sense * axes[at + k];
    const lowest = Math.min(dot(scratch, 0, corners, 0), dot(scratch, 0, corners, 3), dot(scratch, 0, corners, 6));
    const level = dot(scratch, 0, frame, SHIFT);
    rotateBack(frame, scratch, 0, scratch, 0);
    support(second, scratch, scratch, 3);
    axes[at + (sense > 0 ? 3 : 4)] = lowest - level - dot(scratch, 0, scratch, 3) - second.radius;
  }

  /** Narrows the span of time to that in which an axis does not separate them. False when none is left. */
  private passes(at: number, sense: number): boolean {
    const { axes, drift, touch } = this;
    const gap = axes[at + (sense > 0 ? 3 : 4)] - this.clearance;
    const closing = -sense * dot(axes, at, drift, 0);
    const fastest = closing + drift[3];
    if (gap <= touch) {
      if (fastest < 0 && gap - touch > fastest * this.latest) this.latest = (gap - touch) / fastest;
    } else if (closing <= drift[3]) {
      return false;
    } else if (gap - touch > fastest * this.soonest) {
      this.soonest = (gap - touch) / fastest;
      this.time = gap / closing;
      this.last = at;
      this.sense = sense;
    }
    return this.soonest <= this.latest;
  }
}
