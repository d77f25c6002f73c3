import type { Isometry3 } from "@orthant/geometry";
import type { Random } from "@orthant/linalg-core";
import type { ChainInverseOptions } from "../../chain/search.js";
import type { Kinematics } from "../../kinematics.js";
import { nearestTurn, TURN, travelFrom } from "../../shared/limits.js";
import { spanOf } from "../../shared/poses.js";
import { isSolutionList, listSolutions, railCountOf } from "../../wrappers/wrapper.js";
import { zAxisOf } from "../line.js";
import { interpolate } from "../search/space.js";

/** A step is halved this often before what is left of a joint's move counts as a jump. */
const MOST_HALVINGS = 10;
/** How many random starts a numerical or a redundant arm gets, beside its own joints. */
const SEEDS = 11;
const SAME_POSE = 1e-9;

/** What following a curve needs of any robot: its solutions near given joints, and how far apart they are. */
export class CurveArm {
  readonly length: number;
  /** Whether a pose has just the solutions that one call gives. */
  readonly isListed: boolean;
  /** Whether a whole turn of each joint leaves the tool where it was. */
  readonly isPeriodic: boolean[];
  /** How much of each joint's motion counts as a radian. */
  private readonly units: number[];
  private readonly isSearched: boolean;

  constructor(
    readonly robot: Kinematics<unknown>,
    private readonly start: number[],
    private readonly maxJointStep: number,
    private readonly tolerance: number,
  ) {
    const pose = robot.forward(start);
    const screws = robot.screwAxes(start);
    const turns = start.map((_, i) => screws.subarray(6 * i + 3, 6 * i + 6).some(Boolean));
    this.length = spanOf(robot, start) || 1;
    this.units = turns.map((isTurn) => (isTurn ? 1 : this.length));
    this.isPeriodic = turns.map((isTurn, i) => {
      const turned = robot.forward(start.map((value, k) => (k === i ? value + TURN : value)));
      return isTurn && this.missOf(turned, pose) <= SAME_POSE;
    });
    const hasRail = railCountOf(robot) > 0;
    this.isSearched = !hasRail && !isSolutionList(robot.inverse(pose));
    this.isListed = !hasRail && !this.isSearched;
  }

  /** Solutions, nearest first. A search makes no restarts: they are slow to fail, and lead to other branches. */
  solve(pose: Isometry3, near: number[]): number[][] {
    if (!this.isSearched) return this.robot.inverseContinuing(pose, near);
    const options: ChainInverseOptions = { start: near, maxRestarts: 0 };
    return listSolutions(this.robot.inverse(pose, options));
  }

  /** The joints from which the first pose is solved. */
  seeds(random: Random): number[][] {
    const { start, units, robot } = this;
    const draw = (value: number, i: number): number => {
      const { min, max } = travelFrom(robot.limits[i], value);
      return random.uniform(Math.max(min, value - TURN * units[i]), Math.min(max, value + TURN * units[i]));
    };
    return [start, ...Array.from({ length: this.isListed ? 0 : SEEDS }, () => start.map(draw))];
  }

  /** The squared distance in radians, whole turns aside; `Infinity` as soon as it exceeds `most`. */
  squaredGap(a: number[], b: number[], most = Infinity): number {
    let sum = 0;
    for (let i = 0; i < a.length; i++) {
      const change = b[i] - a[i];
      sum += (this.isPeriodic[i] ? nearestTurn(change, 0) : change / this.units[i]) ** 2;
      if (sum > most) return Infinity;
    }
    return sum;
  }

  distance(a: number[], b: number[]): number {
    return Math.hypot(...a.map((value, i) => (b[i] - value) / this.units[i]));
  }

  /** The same joints, each in its turn nearest to `near`, whatever the limits. */
  turnedTo(joints: number[], near: number[]): number[] {
    return joints.map((value, i) => (this.isPeriodic[i] ? nearestTurn(value, near[i]) : value));
  }

  /** The joints that a limit keeps from making a short move. */
  stoppedJoints(from: number[], to: number[]): number[] {
    return this.robot.limits.flatMap((limit, i) => {
      const { min, max } = travelFrom(limit, from[i]);
      return to[i] < min || to[i] > max ? [i] : [];
    });
  }

  /**
   * The waypoints after `from`, up to `to`, that keep the tool on `poseAt` from 0 to 1; `undefined` where the two are on
   * different branches, or a limit lies between them.
   */
  follow(from: number[], to: number[], poseAt: (t: number) => Isometry3): number[][] | undefined {
    const path: number[][] = [];
    const advance = (first: number[], last: number[], t: number, halvings: number): boolean => {
      const half = 2 ** -(halvings + 1);
      const [pose, guess] = [poseAt(t + half), interpolate(first, last, 0.5)];
      const isShort = last.every((value, i) => Math.abs(value - first[i]) <= this.maxJointStep * this.units[i]);
      if (isShort && this.missOf(this.robot.forward(guess), pose) <= this.tolerance) {
        path.push(last);
        return this.robot.isWithinLimits(last);
      }
      const [middle] = halvings < MOST_HALVINGS ? this.solve(pose, guess) : [];
      return (
        middle !== undefined && advance(first, middle, t, halvings + 1) && advance(middle, last, t + half, halvings + 1)
      );
    };
    return advance(from, to, 0, 0) ? path : undefined;
  }

  /** In radians, or as a fraction of the arm's length. */
  private missOf(a: Isometry3, b: Isometry3): number {
    const turn = this.robot.hasFreeRoll ? zAxisOf(a).distanceTo(zAxisOf(b)) : a.rotation.angleTo(b.rotation);
    return Math.max(turn, a.translation.distanceTo(b.translation) / this.length);
  }
}
