import { Matrix } from "@orthant/linalg-core";
import { type WriteCsvOptions, writeCsv } from "@orthant/linalg-core/io";
import { readOptions } from "@orthant/linalg-core/support";
import { checkPositive, refuse } from "../shared/checks.js";
import type { Trajectory } from "./trajectory.js";

/**
 * Options of {@link writeTrajectoryCsv}.
 * @category Trajectories
 */
export interface TrajectoryCsvOptions extends Pick<WriteCsvOptions, "delimiter" | "decimal"> {
  /** The seconds from row to row. Default 0.01. */
  readonly period?: number;
}

/**
 * A table of a trajectory's samples, under the columns `time`, each joint's name, each name with `_velocity`, and each
 * with `_acceleration`. Joints without names are `joint_1`, `joint_2`, and so on.
 * @category Trajectories
 */
export function writeTrajectoryCsv(trajectory: Trajectory, options?: TrajectoryCsvOptions): string {
  const operation = "writeTrajectoryCsv";
  const { period = 0.01, ...format } = readOptions(operation, options, ["period", "delimiter", "decimal"]);
  if (typeof trajectory?.sample !== "function") refuse(operation, "a Trajectory", trajectory);
  const names = trajectory.jointNames ?? Array.from({ length: trajectory.jointCount }, (_, i) => `joint_${i + 1}`);
  const columns = ["time", ...["", "_velocity", "_acceleration"].flatMap((end) => names.map((name) => name + end))];
  const rows = trajectory
    .sample(checkPositive(operation, "period", period))
    // Fifteen digits show the third step of 0.1 as 0.3.
    .map((point) => [Number(point.time.toPrecision(15)), ...point.joints, ...point.velocities, ...point.accelerations]);
  return writeCsv(Matrix.fromRows(rows), { ...format, columns });
}
