import { svd } from "@orthant/decomp";
import { Vector3, type Vector3Like } from "@orthant/geometry";
import { Matrix } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { Joints, Kinematics } from "../kinematics.js";
import { checkNonNegative, checkNumbers, checkRobot } from "../shared/checks.js";
import { sixNumbersOf } from "../shared/poses.js";

/**
 * The velocity of the tool center point and the tool's angular velocity, in world axes. A missing part is zero.
 * @category Velocities and forces
 */
export interface Twist {
  readonly linear?: Vector3Like;
  readonly angular?: Vector3Like;
}

/**
 * A force through the tool center point and a torque, in world axes. A missing part is zero.
 * @category Velocities and forces
 */
export interface Wrench {
  readonly force?: Vector3Like;
  readonly torque?: Vector3Like;
}

/**
 * Options of {@link jointVelocities}.
 * @category Velocities and forces
 */
export interface JointVelocityOptions {
  /**
   * Singular values of the Jacobian below this are damped, so that the joint velocities' norm never exceeds the
   * twist's divided by it. Default 0.01, which suits arms measured in meters; 0 gives the pseudoinverse.
   */
  readonly damping?: number;
}

/** The Jacobian's columns, one after another. */
function columnsOf(operation: string, robot: Kinematics<unknown>, joints: Joints): Float64Array {
  const columns = checkRobot(operation, robot).screwAxes(joints);
  const { x, y, z } = robot.forward(joints).translation;
  for (let at = 0; at < columns.length; at += 6) {
    columns[at] += columns[at + 4] * z - columns[at + 5] * y;
    columns[at + 1] += columns[at + 5] * x - columns[at + 3] * z;
    columns[at + 2] += columns[at + 3] * y - columns[at + 4] * x;
  }
  return columns;
}

function toMatrix(columns: Float64Array): Matrix {
  const count = columns.length / 6;
  return Matrix.fromArray(
    columns.map((_, at) => columns[6 * (at % count) + Math.floor(at / count)]),
    6 as number,
    count,
  );
}

/**
 * The geometric Jacobian, from the joint axes: six rows (the tool center point's velocity, then the angular velocity,
 * in world axes) and a column for each joint.
 *
 * @example
 * ```ts
 * import { jacobian, OpwRobot, opwPresets } from "@orthant/kinematics";
 *
 * const robot = new OpwRobot(opwPresets.abbIrb2400_10);
 * console.log(jacobian(robot, [0, 0, 0, 0, 0.5, 0]).toRows());
 * ```
 * @category Velocities and forces
 */
export function jacobian(robot: Kinematics<unknown>, joints: Joints): Matrix {
  return toMatrix(columnsOf("jacobian", robot, joints));
}

/**
 * How the tool moves when the joints move at `velocities`.
 * @category Velocities and forces
 */
export function toolVelocity(
  robot: Kinematics<unknown>,
  joints: Joints,
  velocities: Joints,
): { linear: Vector3; angular: Vector3 } {
  const operation = "toolVelocity";
  const columns = columnsOf(operation, robot, joints);
  checkNumbers(operation, "velocities", velocities, robot.jointCount);
  const twist = new Float64Array(6);
  columns.forEach((entry, at) => {
    twist[at % 6] += entry * velocities[Math.floor(at / 6)];
  });
  return { linear: Vector3.fromArray(twist), angular: Vector3.fromArray(twist, 3) };
}

/**
 * The joint velocities that move the tool at `twist`: exact away from singularities, damped near them, the smallest
 * for a redundant arm, and the best fit for one with too few joints.
 *
 * @example
 * ```ts
 * import { jointVelocities, OpwRobot, opwPresets } from "@orthant/kinematics";
 *
 * const robot = new OpwRobot(opwPresets.abbIrb2400_10);
 * console.log(jointVelocities(robot, [0, 0, 0, 0, 0.5, 0], { linear: { x: 0, y: 0.25, z: 0 } }));
 * ```
 * @category Velocities and forces
 */
export function jointVelocities(
  robot: Kinematics<unknown>,
  joints: Joints,
  twist: Twist | ArrayLike<number>,
  options?: JointVelocityOptions,
): number[] {
  const operation = "jointVelocities";
  const { damping = 0.01 } = readOptions(operation, options, ["damping"]);
  checkNonNegative(operation, "damping", damping);
  const wanted = sixNumbersOf(operation, "twist", twist, ["linear", "angular"]);
  const { u, s, v } = svd(toMatrix(columnsOf(operation, robot, joints)));
  const velocities = new Array<number>(robot.jointCount).fill(0);
  for (let k = 0; k < s.length; k++) {
    const value = s.get(k);
    if (value <= 6 * Number.EPSILON * s.get(0)) break;
    // Below the threshold this is σ / (σ² + λ²) with λ² = damping² − σ², which joins 1 / σ without a step.
    const gain = value / Math.max(value, damping) ** 2;
    const amount = gain * wanted.reduce((sum, component, i) => sum + component * u.get(i, k), 0);
    for (let i = 0; i < velocities.length; i++) velocities[i] += amount * v.get(i, k);
  }
  return velocities;
}

/**
 * The torque (or, on a prismatic joint, force) that each joint must give for the tool to exert `wrench` at rest. The
 * arm's own weight is not counted.
 * @category Velocities and forces
 */
export function jointTorques(robot: Kinematics<unknown>, joints: Joints, wrench: Wrench | ArrayLike<number>): number[] {
  const operation = "jointTorques";
  const load = sixNumbersOf(operation, "wrench", wrench, ["force", "torque"]);
  const columns = columnsOf(operation, robot, joints);
  return robot.limits.map((_, i) => load.reduce((sum, component, k) => sum + component * columns[6 * i + k], 0));
}

/**
 * Yoshikawa's measure: the product of the Jacobian's singular values. It is zero at a singularity.
 * @category Velocities and forces
 */
export function manipulability(robot: Kinematics<unknown>, joints: Joints): number {
  const { s } = svd(toMatrix(columnsOf("manipulability", robot, joints)), { vectors: "none" });
  return s.toArray().reduce((product, value) => product * value, 1);
}
