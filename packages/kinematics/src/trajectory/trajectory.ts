import { LimitError, ShapeError } from "@orthant/linalg-core";
import { decodeNumbers, type JsonForm, openJsonForm, Printable } from "@orthant/linalg-core/support";
import { checkArray, checkInteger, checkNumbers, checkPositive, refuse } from "../shared/checks.js";
import { clamp } from "../shared/limits.js";
import { parseStored } from "../shared/stored.js";

/** A joint's motion on one piece is a polynomial with this many coefficients. */
export const ORDER = 5;
const MOST_SAMPLES = 5_000_000;

/**
 * Where the joints are at one instant, and how they move.
 * @category Trajectories
 */
export interface TrajectoryPoint {
  /** In seconds from the start. */
  readonly time: number;
  readonly joints: number[];
  readonly velocities: number[];
  readonly accelerations: number[];
}

/**
 * The stored form of a {@link Trajectory}.
 * @category Trajectories
 */
export interface TrajectoryJson extends JsonForm<"Trajectory"> {
  readonly jointCount: number;
  readonly jointNames?: readonly string[];
  /** When each piece begins, from zero. The last piece is the rest at the end. */
  readonly times: readonly number[];
  /** For each piece and joint, five coefficients of the powers of the time since the piece began, the constant first. */
  readonly coefficients: readonly number[];
  readonly waypointTimes: readonly number[];
}

/**
 * A motion from rest to rest, as `timePath` and `timeMove` give it. Joints and velocities are continuous.
 * @category Trajectories
 */
export class Trajectory extends Printable {
  /** In seconds. */
  readonly duration: number;
  readonly jointCount: number;
  /** Those of the robot, scene or tree for which it was timed, if one was given. */
  readonly jointNames: readonly string[] | undefined;
  /** When each waypoint is reached, or, at a blended corner, passed. */
  readonly waypointTimes: readonly number[];
  readonly #times: Float64Array;
  readonly #coefficients: Float64Array;

  /** @internal */
  constructor(
    times: Float64Array,
    coefficients: Float64Array,
    waypointTimes: readonly number[],
    jointNames: readonly string[] | undefined,
  ) {
    super();
    this.duration = times[times.length - 1];
    this.jointCount = coefficients.length / times.length / ORDER;
    this.jointNames = jointNames && Object.freeze([...jointNames]);
    this.waypointTimes = Object.freeze(waypointTimes);
    this.#times = times;
    this.#coefficients = coefficients;
  }

  /** Reverses {@link Trajectory.toJSON}. */
  static fromJSON(json: unknown): Trajectory {
    const operation = "Trajectory.fromJSON";
    const form = openJsonForm(json, "Trajectory") as unknown as TrajectoryJson;
    const read = (name: "times" | "coefficients" | "waypointTimes", count?: number): number[] => {
      const numbers = decodeNumbers(operation, form[name], count);
      return checkNumbers(operation, name, numbers, numbers.length) as number[];
    };
    return parseStored(operation, () => {
      const count = checkInteger(operation, "jointCount", form.jointCount, 0);
      const times = read("times");
      if (times[0] !== 0 || times.some((time, i) => time < times[i - 1]))
        refuse(operation, "times to rise from zero", form.times);
      const { jointNames: names } = form;
      if (names !== undefined && checkArray(operation, "jointNames", names).length !== count)
        throw new ShapeError(operation, `expected ${count} joint names, got ${names.length}`);
      for (const name of names ?? []) if (typeof name !== "string") refuse(operation, "a joint's name", name);
      const coefficients = Float64Array.from(read("coefficients", ORDER * count * times.length));
      return new Trajectory(Float64Array.from(times), coefficients, read("waypointTimes"), names);
    });
  }

  /** The state at a time in seconds. Before zero the arm rests at the start, and from `duration` on at the end. */
  at(time: number): TrajectoryPoint {
    if (typeof time !== "number" || Number.isNaN(time)) refuse("Trajectory.at", "time to be a number", time);
    const times = this.#times;
    const c = this.#coefficients;
    let piece = 0;
    for (let after = times.length; after - piece > 1; ) {
      const middle = (piece + after) >> 1;
      if (times[middle] <= time) piece = middle;
      else after = middle;
    }
    const t = clamp(time, 0, this.duration) - times[piece];
    const point: TrajectoryPoint = { time, joints: [], velocities: [], accelerations: [] };
    for (let i = 0, k = ORDER * this.jointCount * piece; i < this.jointCount; i++, k += ORDER) {
      // Adding zero turns −0 into 0.
      point.joints.push(c[k] + t * (c[k + 1] + t * (c[k + 2] + t * (c[k + 3] + t * c[k + 4]))) + 0);
      point.velocities.push(c[k + 1] + t * (2 * c[k + 2] + t * (3 * c[k + 3] + t * 4 * c[k + 4])) + 0);
      point.accelerations.push(time < 0 ? 0 : 2 * c[k + 2] + t * (6 * c[k + 3] + t * 12 * c[k + 4]) + 0);
    }
    return point;
  }

  /** The states at every multiple of `period` seconds, up to the first at which the motion has ended. */
  sample(period: number): TrajectoryPoint[] {
    const operation = "Trajectory.sample";
    let last = Math.ceil(this.duration / checkPositive(operation, "period", period));
    if (last * period < this.duration) last++;
    if (last >= MOST_SAMPLES) {
      throw new LimitError(
        operation,
        `expected at most ${MOST_SAMPLES} samples, got ${last + 1}; give a longer period`,
      );
    }
    return Array.from({ length: last + 1 }, (_, i) => this.at(i * period));
  }

  /** The exact motion as plain data. */
  toJSON(): TrajectoryJson {
    const { jointCount, jointNames } = this;
    return {
      type: "Trajectory",
      version: 1,
      jointCount,
      ...(jointNames && { jointNames: [...jointNames] }),
      times: Array.from(this.#times),
      coefficients: Array.from(this.#coefficients, (value) => value + 0),
      waypointTimes: [...this.waypointTimes],
    };
  }

  /** The number of joints, and the duration. */
  override toString(): string {
    return `Trajectory(${this.jointCount} joints, ${this.duration} s)`;
  }
}
