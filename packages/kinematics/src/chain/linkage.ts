import type { Isometry3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import type { JointLimit, Joints } from "../kinematics.js";
import { composePoses, loadPose, POSE_SIZE } from "../shared/poses.js";
import type { ResolvedChainJoint } from "./joint.js";

/** A value that the user sets. It drives one joint, or several where there are mimics. */
export interface Variable {
  readonly name: string;
  readonly limit: JointLimit;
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
    return { name, limit: leader.limit, isPeriodic, isLength: leader.type === "prismatic" };
  });
}

/** A chain's geometry in flat arrays, for evaluation without allocation. */
export class Linkage {
  readonly variables: readonly Variable[];
  /** After `evaluate`: each joint's moved frame, before its `end`. */
  readonly frames: Float64Array;
  /** The distance that counts as much as a radian. */
  readonly lengthScale: number;
  /** No position of the tip is farther than this from the first joint's origin. */
  readonly reach: number;

  /** From each moved frame to the next joint's frame, and from the last to the tip. */
  private readonly steps: Float64Array;
  private readonly axes: Float64Array;
  private readonly slides: Uint8Array;
  private readonly drivers: Int32Array;
  private readonly multipliers: Float64Array;
  private readonly offsets: Float64Array;
  private readonly motion = new Float64Array(POSE_SIZE);

  constructor(operation: string, joints: readonly ResolvedChainJoint[], tip: Isometry3) {
    const variables = variablesOf(operation, joints);
    const indexOf = new Map(variables.map(({ name }, i) => [name, i]));
    this.variables = variables;
    this.frames = new Float64Array(POSE_SIZE * joints.length);
    this.axes = Float64Array.from(joints.flatMap(({ axis }) => axis.toArray()));
    this.slides = Uint8Array.from(joints, ({ type }) => (type === "prismatic" ? 1 : 0));
    this.drivers = Int32Array.from(joints, ({ name, mimic }) => indexOf.get(mimic?.joint ?? name) as number);
    this.multipliers = Float64Array.from(joints, ({ mimic }) => mimic?.multiplier ?? 1);
    this.offsets = Float64Array.from(joints, ({ mimic }) => mimic?.offset ?? 0);
    this.steps = new Float64Array(POSE_SIZE * (joints.length + 1));

    let fixedLength = 0;
    let travel = 0;
    for (let i = 0; i <= joints.length; i++) {
      const next = joints[i]?.origin ?? tip;
      const step = i === 0 ? next : joints[i - 1].end.compose(next);
      loadPose(operation, "origin", step, this.steps.subarray(POSE_SIZE * i, POSE_SIZE * (i + 1)));
      if (i > 0) fixedLength += step.translation.norm();
      if (!this.slides[i]) continue;
      const { min, max } = variables[this.drivers[i]].limit;
      travel += Math.abs(this.offsets[i]) + (Math.abs(this.multipliers[i]) * Math.max(-min, max) || 0);
    }
    this.reach = fixedLength + travel;
    this.lengthScale = (Number.isFinite(travel) ? this.reach : fixedLength) / 4 || 1;
  }

  /** Writes the tip's pose and, where asked, each variable's screw axis. */
  evaluate(values: Joints, pose: Float64Array, screws?: Float64Array): void {
    const { steps, axes, motion, frames, slides, drivers, multipliers } = this;
    for (let k = 0; k < POSE_SIZE; k++) pose[k] = steps[k];
    if (screws) for (let k = 0; k < screws.length; k++) screws[k] = 0;
    for (let i = 0; i < slides.length; i++) {
      const value = multipliers[i] * values[drivers[i]] + this.offsets[i];
      const shift = slides[i] ? value : 0;
      const sine = slides[i] ? 0 : Math.sin(value / 2);
      for (let k = 0; k < 3; k++) {
        motion[k] = shift * axes[3 * i + k];
        motion[k + 3] = sine * axes[3 * i + k];
      }
      motion[6] = slides[i] ? 1 : Math.cos(value / 2);
      if (screws) this.addScrew(i, pose, screws);
      composePoses(pose, 0, motion, 0, frames, POSE_SIZE * i);
      composePoses(frames, POSE_SIZE * i, steps, POSE_SIZE * (i + 1), pose, 0);
    }
  }

  private addScrew(joint: number, frame: Float64Array, screws: Float64Array): void {
    const rate = this.multipliers[joint];
    const ax = rate * this.axes[3 * joint];
    const ay = rate * this.axes[3 * joint + 1];
    const az = rate * this.axes[3 * joint + 2];
    const tx = 2 * (frame[4] * az - frame[5] * ay);
    const ty = 2 * (frame[5] * ax - frame[3] * az);
    const tz = 2 * (frame[3] * ay - frame[4] * ax);
    const x = ax + frame[6] * tx + frame[4] * tz - frame[5] * ty;
    const y = ay + frame[6] * ty + frame[5] * tx - frame[3] * tz;
    const z = az + frame[6] * tz + frame[3] * ty - frame[4] * tx;
    let at = 6 * this.drivers[joint];
    if (!this.slides[joint]) {
      screws[at++] += frame[1] * z - frame[2] * y;
      screws[at++] += frame[2] * x - frame[0] * z;
      screws[at++] += frame[0] * y - frame[1] * x;
    }
    screws[at++] += x;
    screws[at++] += y;
    screws[at] += z;
  }
}
