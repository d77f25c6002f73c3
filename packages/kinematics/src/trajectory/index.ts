/**
 * Gives paths their timing, under limits on velocity, acceleration, jerk, torque and the tool's speed.
 * @module
 */
export { type TrajectoryCsvOptions, writeTrajectoryCsv } from "./csv.js";
export type { MotionLimits } from "./limits.js";
export { type TimeMoveOptions, timeMove } from "./time-move.js";
export { type MotionChecker, type TimePathOptions, timePath } from "./time-path.js";
export { Trajectory, type TrajectoryJson, type TrajectoryPoint } from "./trajectory.js";
