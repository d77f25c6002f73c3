// The seven-phase profile of bounded jerk, known as the double S, along a straight line in joint space.
import { readOptions } from "@orthant/linalg-core/support";
import type { Joints } from "../kinematics.js";
import { checkNumberList, checkNumbers } from "../shared/checks.js";
import { limitsOf, type MotionLimits, readMotionLimits } from "./limits.js";
import { Pieces } from "./pieces.js";
import { rateAlong, segmentsOf } from "./segments.js";
import type { Trajectory } from "./trajectory.js";

/**
 * Options of {@link timeMove}.
 * @category Trajectories
 */
export interface TimeMoveOptions extends MotionLimits {
  /** The greatest rates of change of the accelerations. */
  readonly jerks: number | Joints;
}

/** How long each phase of changing acceleration, each of constant acceleration, and the cruise last. */
function phasesOf(length: number, speed: number, acceleration: number, jerk: number): number[] {
  const fullRamp = acceleration / jerk;
  // The top speed of a move that never cruises, with and without reaching the greatest acceleration.
  const uncapped =
    length > 2 * acceleration * fullRamp ** 2
      ? (2 * length) / (fullRamp + Math.sqrt(fullRamp ** 2 + (4 * length) / acceleration))
      : jerk * Math.cbrt(length / (2 * jerk)) ** 2;
  const top = Math.min(speed, uncapped);
  const ramp = Math.min(fullRamp, Math.sqrt(top / jerk));
  const push = ramp < fullRamp ? 0 : Math.max(top / acceleration - ramp, 0);
  return [ramp, push, top < uncapped ? Math.max(length / top - 2 * ramp - push, 0) : 0];
}

/**
 * The quickest move from rest to rest along the straight line between two sets of joints, with continuous
 * accelerations. All joints start and stop together.
 *
 * @example
 * ```ts
 * import { timeMove } from "@orthant/kinematics/trajectory";
 *
 * const move = timeMove([0, 0], [2, -1], { velocities: 1, accelerations: 2, jerks: 10 });
 * console.log(move.duration, move.at(1).velocities); // 2.7 [1, -0.5]
 * ```
 * @category Trajectories
 */
export function timeMove(from: Joints, to: Joints, options: TimeMoveOptions): Trajectory {
  const operation = "timeMove";
  const settings = readOptions(operation, options, ["velocities", "accelerations", "jerks", "robot"]);
  const { length: count } = checkNumberList(operation, "from", from);
  const ends = Object.entries({ from, to }).map(([name, end]) => Array.from(checkNumbers(operation, name, end, count)));
  const { velocities, accelerations } = readMotionLimits(operation, settings, ends);
  const jerks = limitsOf(operation, "jerks", settings.jerks, count);

  const pieces = new Pieces(count, 7);
  for (const line of segmentsOf(ends, 0)) {
    const [most, mostChange, jerk] = [velocities, accelerations, jerks].map((all) => rateAlong(line.direction, all));
    const [ramp, push, cruise] = phasesOf(line.length, most, mostChange, jerk);
    const durations = [ramp, push, ramp, cruise, ramp, push, ramp];
    let [distance, speed, acceleration] = [0, 0, 0];
    [jerk, 0, -jerk, 0, -jerk, 0, jerk].forEach((change, phase) => {
      const t = durations[phase];
      pieces.add(line, t, distance, speed, acceleration, change);
      distance += t * (speed + t * (acceleration / 2 + (t * change) / 6));
      speed += t * (acceleration + (t * change) / 2);
      acceleration += t * change;
    });
  }
  return pieces.finish(operation, to, [0, pieces.time], settings.robot?.jointNames);
}
