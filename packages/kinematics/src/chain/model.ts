import type { Isometry3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import type { JointLimit } from "../kinematics.js";
import { KinematicTree, type TreeLink } from "../tree/tree.js";
import type { ResolvedChainJoint } from "./joint.js";

/** Slides this many times as long as the rest of the arm say nothing of its size: files write 999999 for no limit. */
const LONG_SLIDE = 8;

/** A value that the user sets. It drives one joint, or several where there are mimics. */
export interface Variable {
  readonly name: string;
  readonly limit: JointLimit;
  /** The greatest speed at which no joint that it drives is too fast. */
  readonly velocity: number;
  /** Whether a whole turn of it leaves every link where it was. */
  readonly isPeriodic: boolean;
  readonly isLength: boolean;
}

function isBounded({ min, max }: JointLimit): boolean {
  return min > -Infinity || max < Infinity;
}

function variablesOf(operation: string, joints: readonly ResolvedChainJoint[]): Variable[] {
  const byName = new Map(joints.map((joint) => [joint.name, joint]));
  const driven = new Map<string, ResolvedChainJoint[]>();
  for (const joint of joints) {
    if (byName.get(joint.name) !== joint)
      throw new InvalidValueError(operation, `expected distinct names, got "${joint.name}" twice`);
    const name = joint.mimic?.joint ?? joint.name;
    if (byName.get(name)?.mimic) {
      throw new InvalidValueError(operation, `expected "${joint.name}" to mimic a free joint, got the mimic "${name}"`);
    }
    if (!driven.has(name) && !(joint.mimic && byName.has(name))) driven.set(name, []);
  }
  for (const joint of joints) driven.get(joint.mimic?.joint ?? joint.name)?.push(joint);
  return Array.from(driven, ([name, followers]) => {
    const leader = byName.get(name) ?? followers[0];
    const unheeded = followers.find(
      ({ limit }) => isBounded(limit) && (limit.min !== leader.limit.min || limit.max !== leader.limit.max),
    );
    if (unheeded)
      throw new InvalidValueError(
        operation,
        `expected the limit on "${name}", got one on its mimic "${unheeded.name}"`,
      );
    const isPeriodic = followers.every(
      ({ type, mimic }) => type === "revolute" && Number.isInteger(mimic?.multiplier ?? 1),
    );
    if (!isPeriodic && leader.limit.min > leader.limit.max) {
      throw new InvalidValueError(
        operation,
        `expected min ≤ max on "${name}", whose mimics do not repeat with each turn`,
      );
    }
    const velocity = Math.min(
      ...followers.map(({ velocity = Infinity, mimic }) => velocity / Math.abs(mimic?.multiplier ?? 1)),
    );
    return { name, limit: leader.limit, velocity, isPeriodic, isLength: leader.type === "prismatic" };
  });
}

/** What a chain's joints come to. Its tree has a link after each joint, and then the tip. */
export interface ChainModel {
  readonly tree: KinematicTree;
  readonly variables: readonly Variable[];
  /** The distance that counts as much as a radian. */
  readonly lengthScale: number;
  /** No position of the tip is farther than this from the first joint's origin. */
  readonly reach: number;
}

export function modelOfChain(operation: string, joints: readonly ResolvedChainJoint[], tip: Isometry3): ChainModel {
  const variables = variablesOf(operation, joints);
  const indexOf = new Map(variables.map(({ name }, i) => [name, i]));
  let fixedLength = 0;
  let travel = 0;
  const links = joints.map(({ name, type, origin, axis, end, mimic }, i): TreeLink => {
    const { joint: leader = name, multiplier = 1, offset = 0 } = mimic ?? {};
    const variable = indexOf.get(leader) as number;
    const { min, max } = variables[variable].limit;
    const slides = type === "prismatic";
    fixedLength += end.compose(joints[i + 1]?.origin ?? tip).translation.norm();
    if (slides) travel += Math.abs(offset) + (Math.abs(multiplier) * Math.max(-min, max) || 0);
    return { name, parent: i - 1, origin, end, motion: { slides, axis, variable, multiplier, offset } };
  });
  const tree = new KinematicTree([...links, { name: "tip", parent: joints.length - 1, origin: tip }]);
  const reach = fixedLength + travel;
  const counts = fixedLength > 0 ? travel <= LONG_SLIDE * fixedLength : travel < Infinity;
  return { tree, variables, reach, lengthScale: (counts ? reach : fixedLength) / 4 || 1 };
}
