// When a moving core can first reach a triangle, judged by a few axes: they cannot meet while any axis separates them.
// For a cuboid without clearance the axes are all that there are, and the time is exact.
import { type Convex, CUBOID, HALF_SPACE, support } from "./convex.js";
import { writeNormal } from "./foot.js";
import { copy3, dot, magnitude, rotate, rotateBack, transformBack } from "./frame.js";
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
  /** All is in the core's frame: the triangle; and the core's velocity, followed by its rounding. */
  private readonly corners = new Float64Array(9);
  private readonly drift = new Float64Array(4);
  private readonly scratch = new Float64Array(6);

  /**
   * @param velocity Of the second core, in the frame of the triangle.
   * @param normal If the time is after 0, receives the axis that separates them until then.
   */
  mayMeet(pair: ConvexPair, velocity: Float64Array, normal: Float64Array): boolean {
    const { axes, drift, corners } = this;
    const { second, frame } = pair;
    this.soonest = this.time = 0;
    this.last = -1;
    if (second.core === HALF_SPACE) return true;
    rotateBack(frame, velocity, 0, drift, 0);
    drift[3] = SPEED_NOISE * magnitude(drift, 0);
    for (let at = 0; at < 9; at += 3) transformBack(frame, pair.first.data, at, corners, at);
    if (!this.passesPrism(second)) return false;
    if (this.last >= 0) copy3(axes, this.last, normal, 0);
    if (second.core === CUBOID) {
      pair.limit = Infinity;
      const hasAxis = this.last >= 0;
      this.last = -1;
      for (let at = 0, end = writeAxes(pair, corners, axes); at < end; at += AXIS) {
        if (!this.passes(at, 1) || !this.passes(at, -1)) return false;
      }
      if (this.last >= 0) copy3(axes, this.last, normal, 0);
      else if (!hasAxis) return true;
    } else if (this.last < 0) {
      return true;
    }
    this.time = Math.min(this.time, this.latest);
    for (let k = 0; k < 3; k++) normal[k] *= -this.sense;
    rotate(frame, normal, 0, normal, 0);
    return true;
  }

  /** Tries the triangle's normal, and the sides of the prism that it sweeps. */
  private passesPrism(convex: Convex): boolean {
    const { axes, drift, corners } = this;
    if (!writeNormal(corners, 0, 3, 6, axes, 0)) return true;
    const facing = dot(axes, 0, drift, 0) < 0 ? -1 : 1;
    if (!this.passesCore(convex, 0, facing)) return false;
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
      if (!this.passesCore(convex, at, 1)) return false;
    }
    return this.passesCore(convex, 0, -facing);
  }

  /** Finds how far the triangle is beyond the core along an axis, or against it, and tries that axis. */
  private passesCore(convex: Convex, at: number, sense: number): boolean {
    const { axes, scratch, corners } = this;
    const x = sense * axes[at];
    const y = sense * axes[at + 1];
    const z = sense * axes[at + 2];
    const a = x * corners[0] + y * corners[1] + z * corners[2];
    const b = x * corners[3] + y * corners[4] + z * corners[5];
    const c = x * corners[6] + y * corners[7] + z * corners[8];
    scratch[0] = x;
    scratch[1] = y;
    scratch[2] = z;
    support(convex, scratch, scratch, 3);
    axes[at + (sense > 0 ? 3 : 4)] =
      Math.min(a, b, c) - (x * scratch[3] + y * scratch[4] + z * scratch[5]) - convex.radius;
    return this.passes(at, sense);
  }

  /** Narrows the span of time to that in which an axis does not separate them. False when none is left. */
  private passes(at: number, sense: number): boolean {
    const { axes, drift, touch } = this;
    const gap = axes[at + (sense > 0 ? 3 : 4)] - this.clearance;
    const closing = sense * dot(axes, at, drift, 0);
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
