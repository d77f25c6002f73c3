import { svd } from "@orthant/decomp";
import { Isometry3, type Isometry3Like, Point3, Vector3 } from "@orthant/geometry";
import { InvalidValueError, Matrix, ShapeError, Vector } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { checkArray, checkPositive } from "../shared/checks.js";
import { checkPose } from "../shared/poses.js";

/**
 * Options of {@link calibrateTool}.
 * @category Calibration
 */
export interface CalibrationOptions {
  /**
   * Poses are refused unless they tilt every direction of the flange by this much, as a root mean square in radians.
   * The answer's error is about that of a measurement divided by the tilt. Default 0.02.
   */
  readonly minTilt?: number;
}

/**
 * The result of {@link calibrateTool}.
 * @category Calibration
 */
export interface ToolCalibration {
  /** The tool center point in the flange's frame, without a rotation, as `withTool` takes it. */
  readonly tool: Isometry3;
  /** The point that it touched, in the robot's frame. */
  readonly point: Point3;
  /** For each pose, how far from that point it puts the tool center point. */
  readonly residuals: number[];
  readonly rms: number;
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

export function checkPoses(operation: string, name: string, poses: readonly Isometry3Like[]): Isometry3[] {
  if (checkArray(operation, name, poses).length < 3) {
    throw new ShapeError(operation, `expected at least 3 ${name}, got ${poses.length}`);
  }
  return Array.from(poses, (pose, i) => checkPose(operation, `${name}[${i}]`, pose));
}

/** The point of the moving frame that the poses move least, by linear least squares, and its mean place. */
export function fitPivot(
  operation: string,
  poses: readonly Isometry3[],
  minTilt: number,
): { local: Vector3; world: Vector3 } {
  const rows = poses.map(({ rotation, translation }) => [...rotation.toMatrix().toArray(), ...translation.toArray()]);
  const mean = Matrix.fromRows(rows).mean({ per: "column" }).toArray();
  const centered = rows.map((row) => row.map((value, k) => value - mean[k]));
  const { u, s, v } = svd(
    Matrix.fromArray(
      centered.flatMap((row) => row.slice(0, 9)),
      3 * poses.length,
      3,
    ),
  );
  const tilt = s.get(2) / Math.sqrt(poses.length);
  if (!(tilt >= minTilt)) {
    const axis = v
      .column(2)
      .toArray()
      .map((value) => Number(value.toFixed(2)) + 0);
    throw new InvalidValueError(
      operation,
      `expected poses that turn about two axes or more, got ones that tilt the flange's direction (${axis.join(", ")}) by only ${tilt.toPrecision(2)} rad`,
    );
  }
  const shifts = u.transpose().matmul(Vector.from(centered.flatMap((row) => row.slice(9))));
  const local = Vector3.fromArray(v.matmul(shifts.div(s)).toArray()).negate();
  const [x, y, z] = [0, 1, 2].map((k) => Vector3.fromArray(mean, 3 * k).dot(local) + mean[9 + k]);
  return { local, world: new Vector3(x, y, z) };
}

/**
 * Finds a tool center point from three or more poses of the flange in which it touches one fixed point. Throws
 * `InvalidValueError` for poses that all turn about one axis, which leave the tool's length along it unknown.
 *
 * @example
 * ```ts
 * import { Isometry3, Point3, UnitQuaternion } from "@orthant/geometry";
 * import { calibrateTool } from "@orthant/kinematics";
 *
 * const tilts = [[0, 0], [0.5, 0], [0, 0.5], [-0.4, -0.3]];
 * const touches = tilts.map(([roll, pitch]) => new Isometry3(new Point3(1, 0, 0), UnitQuaternion.fromEuler(roll, pitch, 0)));
 * const flanges = touches.map((touch) => touch.compose(Isometry3.fromTranslation(-0.02, 0, -0.15)));
 * console.log(calibrateTool(flanges).tool.translation.toArray()); // [0.02, 0, 0.15]
 * ```
 * @category Calibration
 */
export function calibrateTool(flangePoses: readonly Isometry3Like[], options?: CalibrationOptions): ToolCalibration {
  const operation = "calibrateTool";
  const { minTilt = 0.02 } = readOptions(operation, options, ["minTilt"]);
  const poses = checkPoses(operation, "flangePoses", flangePoses);
  const { local, world } = fitPivot(operation, poses, checkPositive(operation, "minTilt", minTilt));
  const point = Point3.from(world);
  const residuals = poses.map((pose) => pose.transformPoint(local).distanceTo(point));
  return { tool: Isometry3.fromTranslation(...local.toArray()), point, residuals, rms: rootMeanSquare(residuals) };
}
