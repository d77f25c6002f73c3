import { Matrix } from "@orthant/linalg-core";
import { type WriteCsvOptions, writeCsv } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { inverseDynamics } from "../dynamics/dynamics.js";
import type { RigidBodyTree } from "../dynamics/rigid-body-tree.js";
import { checkPositive, refuse } from "../shared/checks.js";
import { namesOf } from "./limits.js";
import type { Trajectory } from "./trajectory.js";

/**
 * Options of {@link writeTrajectoryCsv}.
 * @category Trajectories
 */
export interface TrajectoryCsvOptions extends Pick<WriteCsvOptions, "delimiter" | "decimal"> {
  /** The seconds from row to row. Default 0.01. */
  readonly period?: number;
  /** The arm's masses, with the trajectory's joints. Adds a column of each name with `_torque`. */
  readonly tree?: RigidBodyTree;
}

/**
 * A table of a trajectory's samples, under the columns `time`, each joint's name, each name with `_velocity`, and each
 * with `_acceleration`. Joints without names are `joint_1`, `joint_2`, and so on.
 * @category Trajectories
 */
export function writeTrajectoryCsv(trajectory: Trajectory, options?: TrajectoryCsvOptions): string {
  const operation = "writeTrajectoryCsv";
  const {
    period = 0.01,
    tree,
    ...format
  } = readOptions(operation, options, ["period", "tree", "delimiter", "decimal"]);
  if (typeof trajectory?.sample !== "function") refuse(operation, "a Trajectory", trajectory);
  const names =
    namesOf(operation, [trajectory.jointNames, tree?.jointNames]) ??
    Array.from({ length: trajectory.jointCount }, (_, i) => `joint_${i + 1}`);
  const endings = ["", "_velocity", "_acceleration", ...(tree === undefined ? [] : ["_torque"])];
  const columns = ["time", ...endings.flatMap((ending) => names.map((name) => name + ending))];
  const points = trajectory.sample(checkPositive(operation, "period", period));
  const rows = points.map(({ time, joints, velocities, accelerations }) => [
    // Fifteen digits show the third step of 0.1 as 0.3.
    Number(time.toPrecision(15)),
    ...joints,
    ...velocities,
    ...accelerations,
    ...(tree === undefined ? [] : inverseDynamics(tree, joints, velocities, accelerations)),
  ]);
  return writeCsv(Matrix.fromRows(rows), { ...format, columns });
}
