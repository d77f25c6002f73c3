import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import type { Joints, Kinematics } from "../kinematics.js";
import { checkNumberList, checkRobot, refuse } from "../shared/checks.js";
import { travelFrom } from "../shared/limits.js";

/** Limits are narrowed by this factor, so that rounding cannot pass them. */
const INSIDE = 1 - 1e-12;

/**
 * The limits that every trajectory keeps. Each is one number for all joints, or one a joint.
 * @category Trajectories
 */
export interface MotionLimits {
  /** The greatest speeds, and `Infinity` for a joint without one. Default: the `velocityLimits` of `robot`. */
  readonly velocities?: number | Joints;
  /** The greatest accelerations. */
  readonly accelerations: number | Joints;
  /** The arm that moves. It gives the trajectory its joint names, and refuses a path that leaves its limits. */
  readonly robot?: Kinematics<unknown>;
}

/** One positive limit a joint. */
export function limitsOf(
  operation: string,
  name: string,
  given: number | Joints | undefined,
  count: number,
  mayBeInfinite = false,
): number[] {
  if (given === undefined) refuse(operation, `the ${name} option: one limit for all joints, or one a joint`, given);
  const limits =
    typeof given === "number" ? new Array<number>(count).fill(given) : checkNumberList(operation, name, given);
  if (limits.length !== count) {
    throw new ShapeError(operation, `expected ${name} to have ${count} values, got ${limits.length}`);
  }
  return Array.from(limits, (limit, i) => {
    if (typeof limit !== "number" || !(limit > 0 && (mayBeInfinite || limit < Infinity))) {
      refuse(operation, `${name}[${i}] to be positive${mayBeInfinite ? "" : " and finite"}`, limit);
    }
    return limit * INSIDE;
  });
}

export function readMotionLimits(
  operation: string,
  { velocities, accelerations, robot }: Partial<MotionLimits>,
  path: readonly number[][],
): { velocities: number[]; accelerations: number[] } {
  const count = path[0].length;
  if (robot !== undefined) {
    if (checkRobot(operation, robot).jointCount !== count) {
      throw new ShapeError(operation, `expected waypoints of the robot's ${robot.jointCount} joints, got ${count}`);
    }
    const outside = path.findIndex((joints) => !robot.isWithinLimits(joints));
    if (outside >= 0) {
      throw new InvalidValueError(operation, `expected waypoint ${outside} within the limits, got ${path[outside]}`);
    }
    // A limit that wraps allows an arc in every turn, with a gap between each two.
    robot.limits.forEach((limit, joint) => {
      const { min } = travelFrom(limit, path[0][joint]);
      const beyond = path.findIndex((joints) => travelFrom(limit, joints[joint]).min !== min);
      if (beyond < 0) return;
      throw new InvalidValueError(
        operation,
        `expected a path within the limits, got one that takes joint ${joint + 1} through its forbidden arc on the way to waypoint ${beyond}`,
      );
    });
  }
  // A joint of unknown speed is not one of any speed.
  const known = robot?.velocityLimits?.every(Number.isFinite) ? robot.velocityLimits : undefined;
  return {
    velocities: limitsOf(operation, "velocities", velocities === undefined ? known : velocities, count, true),
    accelerations: limitsOf(operation, "accelerations", accelerations, count),
  };
}

/** The first of the lists that there is. The same joints in another order would be taken for each other. */
export function namesOf(operation: string, lists: (readonly string[] | undefined)[]): readonly string[] | undefined {
  const [names, ...others] = lists.filter((list) => list !== undefined);
  const reordered = others.find((list) => list.some((name, i) => name !== names[i] && names.includes(name)));
  if (reordered)
    throw new InvalidValueError(operation, `expected the joints in one order, got ${names} and ${reordered}`);
  return names;
}
