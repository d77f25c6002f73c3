import type { Isometry3Like } from "@orthant/geometry";
import { readOptions } from "@orthant/linalg-core/support";
import type { Joints, Kinematics } from "../../kinematics.js";
import { checkArray, checkInteger, checkPositive, checkRobot, refuse } from "../../shared/checks.js";
import { travelFrom } from "../../shared/limits.js";
import { checkPose } from "../../shared/poses.js";
import { blockingPair } from "../blocking-pair.js";
import { checkSameRobot, checkStart } from "../checks.js";
import type { PlanLineOptions } from "../line.js";
import { readSettings } from "../path.js";
import { plan } from "../search/plan.js";
import { JointSpace } from "../search/space.js";
import { validatorOf } from "../search/validator.js";
import { CurveArm } from "./arm.js";
import { climb } from "./climb.js";
import { buildLadder, type CurveProblem, type Failure } from "./ladder.js";
import { stationsOf, untwisted } from "./stations.js";

/** How many ways along the curve are tried whose beginning turns out to be cut off from the start. */
const MOST_APPROACHES = 4;
const MOST_ROLLS = 360;
/** A start this near to the first joints, in radians, is already there. */
const AT_START = 1e-7;

/**
 * Options of {@link planCurve}.
 * @category Planning
 */
export interface PlanCurveOptions extends Omit<PlanLineOptions, "step"> {
  /** Lets the tool turn about its own z axis, as a torch may. The poses' rolls then play no part. Default false. */
  readonly freeRoll?: boolean;
  /** How many rolls of a whole turn are tried. The roll changes by at most one of them a step. Default 24. */
  readonly rolls?: number;
  /** The longest step between the poses at which solutions are chosen. Default: the arm's length over 20. */
  readonly step?: number;
  /** Seeds the starts of a numerical or redundant arm, and the search for a way to the first pose. Default 0. */
  readonly seed?: number;
}

/**
 * The waypoints along a curve, or why there are none. `path` begins at the start, and `path[indices[i]]` is at pose i. A
 * failure is that of {@link planLine}, at the pose `index` or on the way to it.
 * @category Planning
 */
export type CurvePlan =
  | { readonly kind: "found"; readonly path: number[][]; readonly indices: number[] }
  | {
      readonly kind: "unreachable" | "jump" | "collision";
      readonly index: number;
      /** How far along the curve that is, from 0 to 1. */
      readonly fraction: number;
      readonly pair?: readonly [string, string];
    };

/**
 * Takes the tool through many poses, along straight lines between them. The arm's branch, its joints' turns and a free
 * roll are chosen for the whole curve at once, so that the arm need not flip or unwind on the way. The path begins with a
 * joint move from `start` to the first pose, around any obstacles, unless the arm is there and can do the curve as it is.
 *
 * @example
 * ```ts
 * import { OpwRobot, opwPresets } from "@orthant/kinematics";
 * import { planCurve } from "@orthant/kinematics/planning";
 *
 * const robot = new OpwRobot(opwPresets.abbIrb2400_10);
 * const start = [0, 0.2, 0.1, 0, 0.9, 0];
 * const seam = [0, 1, 2, 3].map((i) => robot.forward(start).appendTranslation({ x: 0, y: 0.01 * i, z: 0 }));
 * const plan = planCurve(robot, start, seam, { freeRoll: true });
 * console.log(plan.kind === "found" ? plan.indices : `${plan.kind} at pose ${plan.index}`); // [0, 1, 2, 3]
 * ```
 * @category Planning
 */
export function planCurve(
  robot: Kinematics<unknown>,
  start: Joints,
  poses: readonly Isometry3Like[],
  options?: PlanCurveOptions,
): CurvePlan {
  const operation = "planCurve";
  const settings = readOptions(operation, options, [
    "scene",
    "freeRoll",
    "rolls",
    "step",
    "maxJointStep",
    "tolerance",
    "seed",
  ]);
  const { scene, freeRoll = false, rolls = 24, maxJointStep = 0.1, tolerance = 1e-4, seed = 0 } = settings;
  if (typeof freeRoll !== "boolean") refuse(operation, "freeRoll to be true or false", freeRoll);
  if (checkInteger(operation, "rolls", rolls, 4) > MOST_ROLLS) refuse(operation, `at most ${MOST_ROLLS} rolls`, rolls);
  if (settings.rolls !== undefined && !freeRoll) refuse(operation, "freeRoll with rolls", settings.freeRoll);
  checkPositive(operation, "maxJointStep", maxJointStep);
  checkPositive(operation, "tolerance", tolerance);
  checkInteger(operation, "seed", seed);
  if (checkArray(operation, "poses", poses).length === 0) refuse(operation, "one pose or more", poses);
  const given = Array.from(poses, (pose, i) => checkPose(operation, `poses[${i}]`, pose));
  const from = checkStart(operation, checkRobot(operation, robot), start);
  if (scene !== undefined) {
    checkSameRobot(operation, robot, scene, from);
    checkStart(operation, scene.chain, from, scene);
  }

  const arm = new CurveArm(robot, from, maxJointStep, tolerance);
  const { step = arm.length / 20 } = settings;
  const targets = freeRoll || robot.hasFreeRoll ? untwisted(given, robot.forward(from)) : given;
  const stations = stationsOf(operation, targets, checkPositive(operation, "step", step));
  const problem = { operation, arm, stations, rolls: freeRoll && !robot.hasFreeRoll ? rolls : 1, scene };
  const report = ({ kind, station, findPair }: Failure): CurvePlan => ({
    kind,
    index: stations[station].index,
    fraction: station / Math.max(stations.length - 1, 1),
    ...(findPair && { pair: findPair() }),
  });
  const rung = buildLadder(problem, seed);
  if (!Array.isArray(rung)) return report(rung);

  const barred: number[][] = [];
  while (barred.length < MOST_APPROACHES) {
    const steps = climb(problem, rung, from, barred);
    if (!Array.isArray(steps)) {
      if (barred.length === 0) return report(steps);
      break;
    }
    const { joints } = steps[0];
    const path = arm.distance(from, joints) <= AT_START ? [from] : approach(problem, from, joints, seed);
    if (path) {
      const ends = steps.map(({ waypoints }) => path.push(...waypoints) - 1);
      return { kind: "found", path, indices: ends.filter((_, k) => stations[k].isGiven) };
    }
    barred.push(joints);
  }
  return report({ kind: "collision", station: 0, findPair: () => scene && blockingPair(scene, from, barred[0]) });
}

/** A joint move within the limits of both the robot and the scene, of which either may be the narrower. */
function approach(
  { operation, arm, scene }: CurveProblem,
  from: number[],
  to: number[],
  seed: number,
): number[][] | undefined {
  if (scene === undefined || scene.isMotionFree(from, to)) return [from, to];
  const { joints, jointNames } = scene.chain;
  const limits = scene.chain.limits.map(({ min, max }, i) => {
    const own = travelFrom(arm.robot.limits[i], from[i]);
    return { min: Math.max(min, own.min), max: Math.min(max, own.max) };
  });
  const space = new JointSpace({ joints, jointNames, limits }, [from, to]);
  const outcome = plan(space, validatorOf(scene), from, [to], readSettings(operation, { seed }));
  return outcome.kind === "found" ? outcome.path : undefined;
}
