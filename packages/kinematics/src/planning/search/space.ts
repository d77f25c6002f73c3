import type { SerialChain } from "../../chain/serial-chain.js";
import type { JointLimit, Joints } from "../../kinematics.js";
import { clamp, TURN } from "../../shared/limits.js";

/** A range this wide is a file's way of saying that there is no limit. A slide's may be in millimeters. */
const OPEN_TURN = 1000;
const OPEN_SLIDE = 1e6;

export function interpolate(from: Joints, to: Joints, fraction: number): number[] {
  const joints: number[] = [];
  for (let i = 0; i < from.length; i++) joints.push(from[i] + fraction * (to[i] - from[i]));
  return joints;
}

/** Where a planner draws samples and how it measures them, whatever the robot's length unit. */
export class JointSpace {
  /** The limits, but no farther than a turn beyond the ends of the path for an open one. */
  readonly box: JointLimit[] = [];
  /** How much of each joint's motion counts as a radian. */
  readonly units: number[] = [];

  /** @param ends The start and the goals. */
  constructor({ joints, jointNames, limits }: Pick<SerialChain, "joints" | "jointNames" | "limits">, ends: number[][]) {
    const slides = jointNames.map((name) => {
      const joint = joints.find((own) => own.name === name) ?? joints.find(({ mimic }) => mimic?.joint === name);
      return joint?.type === "prismatic";
    });
    const lows = limits.map((_, i) => ends.reduce((low, end) => Math.min(low, end[i]), Infinity));
    const highs = limits.map((_, i) => ends.reduce((high, end) => Math.max(high, end[i]), -Infinity));
    const longestMove = Math.max(0, ...slides.map((isSlide, i) => (isSlide ? highs[i] - lows[i] : 0)));
    limits.forEach(({ min, max }, i) => {
      const isOpen = max - min >= (slides[i] ? OPEN_SLIDE : OPEN_TURN);
      const unit = (slides[i] && (isOpen ? longestMove : (max - min) / TURN)) || 1;
      const beyond = isOpen ? TURN * unit : Infinity;
      this.units.push(unit);
      this.box.push({ min: Math.max(min, lows[i] - beyond), max: Math.min(max, highs[i] + beyond) });
    });
  }

  distance(a: number[], b: number[]): number {
    let sum = 0;
    for (let i = 0; i < a.length; i++) {
      const difference = (a[i] - b[i]) / this.units[i];
      sum += difference * difference;
    }
    return Math.sqrt(sum);
  }

  lengthOf(path: readonly number[][]): number {
    let sum = 0;
    for (let i = 1; i < path.length; i++) sum += this.distance(path[i - 1], path[i]);
    return sum;
  }

  clampInPlace(joints: number[]): number[] {
    for (let i = 0; i < joints.length; i++) joints[i] = clamp(joints[i], this.box[i].min, this.box[i].max);
    return joints;
  }

  /** As `interpolate`, but rounding carries no joint past its limit. */
  between(from: number[], to: number[], fraction: number): number[] {
    return this.clampInPlace(interpolate(from, to, fraction));
  }
}
