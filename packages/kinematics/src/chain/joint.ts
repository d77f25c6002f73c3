import { Isometry3, type Isometry3Like, Vector3, type Vector3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { JointLimit } from "../kinematics.js";
import { checkFinite, checkObject, checkPositive, refuse } from "../shared/checks.js";
import { checkLimit } from "../shared/limits.js";
import { checkPose, checkXyz } from "../shared/poses.js";

/**
 * Ties a joint to another: its value is `multiplier × other + offset`.
 * @category Serial chains
 */
export interface Mimic {
  /** The name of the joint that it follows. */
  readonly joint: string;
  /** Default 1. */
  readonly multiplier?: number;
  /** Default 0. */
  readonly offset?: number;
}

/**
 * One moving joint of a {@link SerialChain}. Its link's frame is the previous link's, then `origin`, then the joint's
 * motion, then `end`.
 * @category Serial chains
 */
export interface ChainJoint {
  /** Default `joint_1`, `joint_2`, and so on. */
  readonly name?: string;
  /** Default `revolute`. */
  readonly type?: "revolute" | "prismatic";
  /** The joint's frame in the previous link's. Default identity. */
  readonly origin?: Isometry3Like;
  /** The direction of the motion in the joint's frame, of any length. Default z. */
  readonly axis?: Vector3Like;
  /** The link's frame in the moved joint's. Default identity. */
  readonly end?: Isometry3Like;
  /** Default none. On a mimic of a joint outside the chain it bounds that joint; on another it can only repeat the leader's. */
  readonly limit?: JointLimit;
  /** The greatest speed, in radians or lengths a second. Default none. */
  readonly velocity?: number;
  /** Makes this joint follow another. One outside the chain becomes a variable of the chain under its own name. */
  readonly mimic?: Mimic;
}

/**
 * A {@link ChainJoint} with its defaults filled in.
 * @category Serial chains
 */
export interface ResolvedChainJoint extends Required<Omit<ChainJoint, "mimic" | "velocity">> {
  readonly origin: Isometry3;
  readonly axis: Vector3;
  readonly end: Isometry3;
  readonly velocity?: number;
  readonly mimic?: Required<Mimic>;
}

export function resolveJoint(operation: string, joint: ChainJoint, index: number): ResolvedChainJoint {
  const place = `joints[${index}]`;
  checkObject(operation, place, joint);
  readOptions(operation, joint, ["name", "type", "origin", "axis", "end", "limit", "velocity", "mimic"]);
  const { name = `joint_${index + 1}`, type = "revolute", origin, axis, end, velocity = Infinity, mimic } = joint;
  if (typeof name !== "string") refuse(operation, `${place}.name to be a string`, name);
  if (type !== "revolute" && type !== "prismatic")
    refuse(operation, `${place}.type to be "revolute" or "prismatic"`, type);
  const direction =
    axis === undefined ? new Vector3(0, 0, 1) : checkXyz(operation, `${place}.axis`, axis).tryNormalize();
  if (direction === undefined)
    throw new InvalidValueError(operation, `expected ${place}.axis to have a length, got zero`);
  const limit = checkLimit(operation, `${place}.limit`, joint.limit);
  if (type === "prismatic" && limit.min > limit.max) {
    throw new InvalidValueError(
      operation,
      `expected min ≤ max on the prismatic ${place}, got ${limit.min} and ${limit.max}`,
    );
  }
  return {
    name,
    type,
    origin: origin === undefined ? Isometry3.identity() : checkPose(operation, `${place}.origin`, origin),
    axis: direction,
    end: end === undefined ? Isometry3.identity() : checkPose(operation, `${place}.end`, end),
    limit,
    ...(velocity === Infinity ? {} : { velocity: checkPositive(operation, `${place}.velocity`, velocity) }),
    ...(mimic === undefined ? {} : { mimic: resolveMimic(operation, `${place}.mimic`, mimic) }),
  };
}

function resolveMimic(operation: string, place: string, mimic: Mimic): Required<Mimic> {
  checkObject(operation, place, mimic);
  const { joint, multiplier = 1, offset = 0 } = readOptions(operation, mimic, ["joint", "multiplier", "offset"]);
  if (typeof joint !== "string") refuse(operation, `${place}.joint to be a joint's name`, joint);
  return {
    joint,
    multiplier: checkFinite(operation, `${place}.multiplier`, multiplier),
    offset: checkFinite(operation, `${place}.offset`, offset),
  };
}
