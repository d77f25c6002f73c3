import { Isometry3, type Isometry3Like, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { LimitError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { Joints, Kinematics } from "../kinematics.js";
import { checkPositive, checkRobot } from "../shared/checks.js";
import { checkPose, spanOf } from "../shared/poses.js";
import { blockingPair } from "./blocking-pair.js";
import { checkSameRobot, checkStart } from "./checks.js";
import type { CollisionScene } from "./scene.js";
import { interpolate } from "./search/space.js";

/** A step is halved this often before what is left of a joint's move counts as a jump. */
const MOST_HALVINGS = 8;
const MOST_STEPS = 100_000;

/**
 * Options of {@link planLine}.
 * @category Planning
 */
export interface PlanLineOptions {
  /** Refuses a move that collides here. Its joints and its world must be the robot's. */
  readonly scene?: CollisionScene;
  /** The most that the tool moves from one waypoint to the next. Default: the arm's length over 100. */
  readonly step?: number;
  /** The most that a joint, or the tool, turns from one waypoint to the next, in radians. Default 0.1. */
  readonly maxJointStep?: number;
  /** How far the tool may stray halfway between waypoints, in radians and as a fraction of the arm's length. Default 1e-4. */
  readonly tolerance?: number;
}

/**
 * The waypoints of a straight move, or why there is none and at what `fraction` of the way, from 0 to 1. `unreachable`:
 * no joints within the limits reach a pose on the line. `jump`: some do, but not on the branch that the arm is on.
 * A `collision` names the `pair` of links or obstacles.
 * @category Planning
 */
export type LinePlan =
  | { readonly kind: "found"; readonly path: number[][] }
  | {
      readonly kind: "unreachable" | "jump" | "collision";
      readonly fraction: number;
      readonly pair?: readonly [string, string];
    };

export function zAxisOf(pose: Isometry3): Vector3 {
  return pose.transformVector(new Vector3(0, 0, 1));
}

/**
 * Moves the tool from where `start` has it to `target` along a straight line, turning it evenly the short way. The arm
 * stays on its branch: a line that needs a flip, or a joint to unwind at its limit, is refused. Throws
 * `InvalidValueError` if the start is outside the limits or collides.
 *
 * @example
 * ```ts
 * import { OpwRobot, opwPresets } from "@orthant/kinematics";
 * import { planLine } from "@orthant/kinematics/planning";
 *
 * const robot = new OpwRobot(opwPresets.abbIrb2400_10);
 * const start = [0, 0.2, 0.1, 0, 0.9, 0];
 * const plan = planLine(robot, start, robot.forward(start).appendTranslation({ x: 0, y: 0.3, z: 0 }));
 * console.log(plan.kind === "found" ? plan.path.length : `${plan.kind} at ${plan.fraction}`);
 * ```
 * @category Planning
 */
export function planLine(
  robot: Kinematics<unknown>,
  start: Joints,
  target: Isometry3Like,
  options?: PlanLineOptions,
): LinePlan {
  const operation = "planLine";
  const {
    scene,
    step,
    maxJointStep = 0.1,
    tolerance = 1e-4,
  } = readOptions(operation, options, ["scene", "step", "maxJointStep", "tolerance"]);
  checkPositive(operation, "maxJointStep", maxJointStep);
  checkPositive(operation, "tolerance", tolerance);
  const path = [checkStart(operation, checkRobot(operation, robot), start)];
  if (scene !== undefined) {
    checkSameRobot(operation, robot, scene, path[0]);
    checkStart(operation, scene.chain, start, scene);
  }
  const length = spanOf(robot, start) || 1;
  const first = robot.forward(start);
  let last = checkPose(operation, "target", target);
  if (robot.hasFreeRoll) {
    last = new Isometry3(
      last.translation,
      UnitQuaternion.between(zAxisOf(first), zAxisOf(last)).compose(first.rotation),
    );
  }
  const stepLength = step === undefined ? length / 100 : checkPositive(operation, "step", step);
  const steps = Math.ceil(
    Math.max(
      first.translation.distanceTo(last.translation) / stepLength,
      first.rotation.angleTo(last.rotation) / maxJointStep,
      1,
    ),
  );

  const screws = robot.screwAxes(start);
  const strides = path[0].map((_, i) =>
    screws.subarray(6 * i + 3, 6 * i + 6).some(Boolean) ? maxJointStep : maxJointStep * length,
  );
  const follows = (from: number[], to: number[], halfway: Isometry3): boolean => {
    if (to.some((value, i) => Math.abs(value - from[i]) > strides[i])) return false;
    const reached = robot.forward(interpolate(from, to, 0.5));
    const turn = robot.hasFreeRoll
      ? zAxisOf(reached).distanceTo(zAxisOf(halfway))
      : reached.rotation.angleTo(halfway.rotation);
    return turn <= tolerance && reached.translation.distanceTo(halfway.translation) <= tolerance * length;
  };
  const advance = (fraction: number, end: number, halvings: number): LinePlan | undefined => {
    if (path.length > MOST_STEPS)
      throw new LimitError(operation, `expected at most ${MOST_STEPS} waypoints; give a longer step`);
    const from = path[path.length - 1];
    const middle = (fraction + end) / 2;
    const solutions = robot.inverseContinuing(end === 1 ? last : first.lerpSlerp(last, end), from);
    const next = solutions.find((joints) => follows(from, joints, first.lerpSlerp(last, middle)));
    if (next === undefined) {
      if (halvings === MOST_HALVINGS) return { kind: solutions.length === 0 ? "unreachable" : "jump", fraction };
      return advance(fraction, middle, halvings + 1) ?? advance(middle, end, halvings + 1);
    }
    if (scene && !scene.isMotionFree(from, next)) {
      if (!scene.chain.isWithinLimits(next)) return { kind: "unreachable", fraction };
      return { kind: "collision", fraction, pair: blockingPair(scene, from, next) };
    }
    path.push(next);
    return undefined;
  };
  for (let i = 0; i < steps; i++) {
    const refusal = advance(i / steps, (i + 1) / steps, 0);
    if (refusal) return refusal;
  }
  return { kind: "found", path };
}
