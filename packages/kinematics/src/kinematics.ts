import type { Isometry3, Isometry3Like } from "@orthant/geometry";
import type { JsonForm } from "@orthant/linalg-core/support";

/**
 * One value per joint: radians for a revolute joint, the model's length unit for a prismatic one.
 * @category Kinematics
 */
export type Joints = ArrayLike<number>;

/**
 * The travel of one joint, ends included. With `min <= max` it is a true range that may span several turns, and
 * `±Infinity` leaves a side open. With `min > max` it wraps: the joint may take any angle on the counter-clockwise arc
 * from `min` to `max`.
 * @category Kinematics
 */
export interface JointLimit {
  readonly min: number;
  readonly max: number;
}

/**
 * A way in which an arm loses a direction of motion. An OPW or UR arm has three: axes 4 and 6 parallel (`wrist`), the arm
 * stretched or folded (`elbow`), and the wrist center in the plane of axes 1 and 2's directions (`shoulder`). A serial
 * chain reports `rank` when its Jacobian loses rank.
 * @category Kinematics
 */
export type Singularity = "wrist" | "elbow" | "shoulder" | "rank";

/**
 * Options of {@link Kinematics.singularities}.
 * @category Kinematics
 */
export interface SingularityOptions {
  /** How near counts as singular, in radians or as a fraction of the arm's size. Default 1e-4. */
  readonly tolerance?: number;
}

/**
 * Options of {@link Kinematics.inverse}.
 * @category Kinematics
 */
export interface InverseOptions {
  /** Solves with five joints and holds the sixth at this angle. The turn about the tool's z axis is left free. */
  readonly j6?: number;
}

/**
 * Options of {@link Kinematics.inverseContinuing}.
 * @category Kinematics
 */
export interface ContinuingOptions {
  /** Solves with five joints and holds the sixth at this angle, or where it is in the previous joints. */
  readonly j6?: number | "previous";
  /** Orders solutions by nearness to the previous joints (0, the default), to the limits' centers (1), or a blend. */
  readonly centerWeight?: number;
}

/**
 * The stored form of any robot. That of a wrapper holds the form of the robot inside it.
 * @category Kinematics
 */
export type RobotJson = JsonForm<
  | "OpwRobot"
  | "SerialChain"
  | "RobotWithTool"
  | "RobotWithBase"
  | "RobotWithFrame"
  | "RobotWithParallelogram"
  | "RobotWithRail"
  | "UrdfOpwRobot"
  | "UrdfUrRobot"
>;

/**
 * What every arm offers, bare or wrapped. Each solution returned reaches the pose and lies within the limits.
 *
 * @typeParam Inverse What `inverse` gives: every solution of an analytic arm, or one or `undefined` of a serial chain.
 * @category Kinematics
 */
export interface Kinematics<Inverse = number[][]> {
  /** The number of joint values that the arm takes and gives. */
  readonly jointCount: number;
  /** The travel of each joint. */
  readonly limits: readonly JointLimit[];
  /** The name of each joint, where the arm's description gives them. */
  readonly jointNames?: readonly string[];
  /** The greatest speed of each joint, where the arm's description gives any: `Infinity` for a joint without one. */
  readonly velocityLimits?: readonly number[];
  /** Whether the arm leaves the turn about the tool's z axis free when it solves, as a five-axis OPW arm does. */
  readonly hasFreeRoll: boolean;
  /** The pose of the tool. */
  forward(joints: Joints): Isometry3;
  /** The pose of each moving link, from the base outward. */
  linkPoses(joints: Joints): Isometry3[];
  /**
   * Six numbers a joint: at a unit rate of that joint, the velocity of the tool-fixed point that lies at the world's
   * origin, then the tool's angular velocity. `jacobian` is made from them.
   */
  screwAxes(joints: Joints): Float64Array;
  /** Joints that bring the tool to `pose`. */
  inverse(pose: Isometry3Like, options?: InverseOptions): Inverse;
  /**
   * Joints that bring the tool to `pose`, nearest to `previous` first, each angle in the turn nearest to it that the
   * limits allow. Without `previous`, the centers of the limits stand in.
   */
  inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][];
  /** Whether the arm may take these joint values. */
  isWithinLimits(joints: Joints): boolean;
  /** The singularities that these joints are at; empty when there is none. */
  singularities(joints: Joints, options?: SingularityOptions): Singularity[];
  /** The robot as plain data, which {@link robotFromJSON} reverses. */
  toJSON(): RobotJson;
}
