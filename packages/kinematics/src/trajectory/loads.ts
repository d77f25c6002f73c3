// Limits on quantities that are no polynomials along a path: the joints' torques and the tool's speed. On a short
// stretch each is taken for the parabola through its ends and its middle, which lies within its Bézier control points.
// A margin covers the difference, and the finished motion is checked where that difference is greatest.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { toolVelocity } from "../differential/jacobian.js";
import { gravityTorques, inverseDynamics } from "../dynamics/dynamics.js";
import { checkTree } from "../dynamics/load.js";
import type { RigidBodyTree } from "../dynamics/rigid-body-tree.js";
import type { Joints, Kinematics } from "../kinematics.js";
import { checkPositive, refuse } from "../shared/checks.js";
import type { Interval } from "./interval.js";
import { limitsOf } from "./limits.js";
import type { Segment } from "./segments.js";

/** The fraction of a limit that is kept in hand. */
const MARGIN = 1e-4;
/** Where a cubic strays farthest from the parabola through its ends and its middle. */
const PROBES = [0.2113, 0.7887];

export class Loads {
  /** Whether each joint turns. Only turning changes these quantities quickly. */
  readonly turns: boolean[];
  private readonly torques: number[] = [];
  /** The terms at the start of the latest stretch, where the one before it ends. */
  private kept: { segment: Segment; distance: number; terms: number[] } | undefined;

  constructor(
    private readonly operation: string,
    start: readonly number[],
    private readonly tree: RigidBodyTree | undefined,
    torques: number | Joints | undefined,
    private readonly robot: Kinematics<unknown> | undefined,
    private readonly toolSpeed: number | undefined,
  ) {
    this.turns = start.map(() => false);
    if (tree !== undefined || torques !== undefined) {
      if (tree === undefined) refuse(operation, "the tree option, to know the torques", tree);
      if (checkTree(operation, tree).isFloating) refuse(operation, "a tree with a fixed base", tree);
      if (tree.jointCount !== start.length) {
        throw new ShapeError(
          operation,
          `expected a tree of the path's ${start.length} joints, got ${tree.jointCount}; choose them with its jointNames option`,
        );
      }
      const known = tree.effortLimits.every(Number.isFinite) ? tree.effortLimits : undefined;
      this.torques = limitsOf(operation, "torques", torques === undefined ? known : torques, start.length, true);
      const { variables, slides } = tree.state.tree;
      for (let body = 0; body < slides.length; body++) this.turns[variables[body]] ||= !slides[body];
    }
    if (toolSpeed !== undefined) {
      checkPositive(operation, "toolSpeed", toolSpeed);
      if (robot === undefined) refuse(operation, "the robot option, to know the tool's speed", robot);
      const screws = robot.screwAxes(start);
      for (let i = 0; i < start.length; i++) this.turns[i] ||= screws.subarray(6 * i + 3, 6 * i + 6).some(Boolean);
    }
  }

  /** Three numbers a, b, c for each quantity: over its limit, it is `a × acceleration + b × speed² + c`. */
  private termsAt({ start, direction, bend }: Segment, distance: number): number[] {
    const { tree, robot, toolSpeed } = this;
    const still = start.map(() => 0);
    const curve = bend ?? still;
    const slope = direction.map((value, i) => value + curve[i] * distance);
    const joints = start.map((value, i) => value + (distance * (direction[i] + slope[i])) / 2);
    const terms: number[] = [];
    if (tree) {
      const weight = gravityTorques(tree, joints);
      const pushed = inverseDynamics(tree, joints, still, slope);
      const swung = inverseDynamics(tree, joints, slope, curve);
      this.torques.forEach((limit, i) => {
        terms.push((pushed[i] - weight[i]) / limit, (swung[i] - weight[i]) / limit, weight[i] / limit);
      });
    }
    if (robot && toolSpeed) terms.push(0, toolVelocity(robot, joints, slope).linear.normSquared() / toolSpeed ** 2, 0);
    return terms;
  }

  /** Adds the limits on a stretch. Quickest from the path's end backward. */
  addTo(interval: Interval, segment: Segment, from: number, to: number): void {
    const { kept } = this;
    const last = kept?.segment === segment && kept.distance === to ? kept.terms : this.termsAt(segment, to);
    const middle = this.termsAt(segment, (from + to) / 2);
    const first = this.termsAt(segment, from);
    this.kept = { segment, distance: from, terms: first };
    const rate = 0.5 / (to - from);
    for (let k = 0; k < first.length; k += 3) {
      const control = (j: number): number => 2 * middle[j] - (first[j] + last[j]) / 2;
      const add = (a: number, onStart: number, onEnd: number, weight: number, ratio?: number): void => {
        if (Math.abs(weight) >= 1 - MARGIN) this.refuseWeight(k / 3, weight, segment.waypoint);
        interval.add(onStart - a * rate, onEnd + a * rate, 1 - MARGIN - weight, ratio);
        interval.add(a * rate - onStart, -onEnd - a * rate, 1 - MARGIN + weight, ratio);
      };
      add(first[k], first[k + 1], 0, first[k + 2]);
      add(last[k], 0, last[k + 1], last[k + 2]);
      const ratio = first[k + 1] / last[k + 1] || 1;
      add(control(k), middle[k + 1] - first[k + 1] / 2, middle[k + 1] - last[k + 1] / 2, control(k + 2), ratio);
    }
  }

  /** Whether half of the margin is left inside a stretch that is taken between these squared speeds. */
  holdOn(segment: Segment, from: number, to: number, start: number, end: number): boolean {
    const acceleration = (end - start) / (2 * (to - from));
    return PROBES.every((fraction) => {
      const terms = this.termsAt(segment, from + fraction * (to - from));
      const squared = start + fraction * (end - start);
      for (let k = 0; k < terms.length; k += 3) {
        if (Math.abs(terms[k] * acceleration + terms[k + 1] * squared + terms[k + 2]) > 1 - MARGIN / 2) return false;
      }
      return true;
    });
  }

  private refuseWeight(joint: number, share: number, waypoint: number): never {
    const [weight, limit] = [Math.abs(share), 1].map((part) => Number((part * this.torques[joint]).toPrecision(4)));
    throw new InvalidValueError(
      this.operation,
      `expected joint "${this.tree?.jointNames[joint]}" to bear the arm's weight, got a torque of ${weight} beside its limit of ${limit}, on the way to waypoint ${waypoint}`,
    );
  }
}
