import { InvalidValueError } from "@orthant/linalg-core";
import type { Joints } from "../kinematics.js";
import type { Segment } from "./segments.js";
import { ORDER, Trajectory } from "./trajectory.js";

/** Collects a trajectory's polynomials, one after another. */
export class Pieces {
  /** When the pieces so far end. */
  time = 0;
  private count = 0;
  private readonly times: Float64Array;
  private readonly coefficients: Float64Array;

  /** @param most A bound on the number of pieces. */
  constructor(
    private readonly jointCount: number,
    most: number,
  ) {
    this.times = new Float64Array(most + 1);
    this.coefficients = new Float64Array(ORDER * jointCount * (most + 1));
  }

  /** Adds a motion along a segment from the distance `from`. Only on a straight one may it have a `jerk`. */
  add(segment: Segment, duration: number, from: number, speed: number, acceleration: number, jerk = 0): void {
    if (duration <= 0) return;
    const { start, direction, bend } = segment;
    const c = this.coefficients;
    for (let i = 0, k = ORDER * this.jointCount * this.count; i < this.jointCount; i++, k += ORDER) {
      const curve = bend ? bend[i] : 0;
      const slope = direction[i] + curve * from;
      c[k] = start[i] + (from * (direction[i] + slope)) / 2;
      c[k + 1] = slope * speed;
      c[k + 2] = (slope * acceleration + curve * speed * speed) / 2;
      c[k + 3] = (curve * speed * acceleration) / 2 + (slope * jerk) / 6;
      c[k + 4] = (curve * acceleration * acceleration) / 8;
    }
    this.times[this.count++] = this.time;
    const end = this.time + duration;
    // Rounded up, the clock would run this piece a little past its end, and so past a limit.
    this.time = end - this.time > duration ? Math.max(end * (1 - Number.EPSILON), this.time) : end;
  }

  finish(operation: string, end: Joints, waypointTimes: number[], names: readonly string[] | undefined): Trajectory {
    const { count, jointCount, times, coefficients } = this;
    times[count] = this.time;
    for (let i = 0; i < jointCount; i++) coefficients[ORDER * (jointCount * count + i)] = end[i];
    let flaw = 0 * this.time;
    for (let k = 0; k < coefficients.length; k++) flaw += 0 * coefficients[k];
    if (Number.isNaN(flaw)) {
      throw new InvalidValueError(operation, "expected joints and limits of a size that does not overflow");
    }
    const used = coefficients.subarray(0, ORDER * jointCount * (count + 1));
    return new Trajectory(times.subarray(0, count + 1), used, waypointTimes, names);
  }
}
