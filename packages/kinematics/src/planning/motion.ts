import { type Isometry3Like, Vector3, type Vector3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { SerialChain } from "../chain/serial-chain.js";
import type { Joints } from "../kinematics.js";
import { checkNonNegative, checkPositive, refuse } from "../shared/checks.js";
import { checkPose, checkXyz } from "../shared/poses.js";
import { checkScene, checkStart } from "./checks.js";
import { goalsAt, readGoals } from "./goals.js";
import { PATH_OPTIONS, type PlanPathOptions, readSettings } from "./path.js";
import type { CollisionScene } from "./scene.js";
import { plan } from "./search/plan.js";
import { JointSpace } from "./search/space.js";
import { type Tilt, tiltAt, UprightValidator } from "./search/upright.js";
import { validatorOf } from "./search/validator.js";

/**
 * How a tool is kept upright. It may still turn about its axis.
 * @category Planning
 */
export interface UprightOptions {
  /** The axis to keep, in the frame of the scene's tip. Default: the one that lies along `direction` at the start. */
  readonly axis?: Vector3Like;
  /** Where it is to point, in the world. Default (0, 0, 1). */
  readonly direction?: Vector3Like;
  /** The most that it may tilt, in radians. Default 0.1. */
  readonly tolerance?: number;
}

/**
 * Options of {@link planMotion}.
 * @category Planning
 */
export interface PlanMotionOptions extends PlanPathOptions {
  /** Keeps the tool from tilting all the way, as for a full cup. `true` takes the defaults. */
  readonly upright?: boolean | UprightOptions;
  /** Ends the search, or the shortening, after this time. `maxIterations` then has no default limit. */
  readonly maxMilliseconds?: number;
}

/**
 * A path, or why there is none. The `reason` of `noFreeGoal` is that of the goal that came closest to being valid:
 * no joints within the limits are at the goal, the tool is tilted there, or it collides. `pairs` lists what collides,
 * beginning with the nearest goal. The `reason` of `gaveUp` is the option that ran out.
 * @category Planning
 */
export type MotionPlan =
  | { readonly kind: "found"; readonly path: number[][] }
  | {
      readonly kind: "noFreeGoal";
      readonly reason: "unreachable" | "tilted" | "collision";
      readonly pairs: (readonly [string, string])[];
    }
  | { readonly kind: "gaveUp"; readonly reason: "maxIterations" | "maxMilliseconds"; readonly iterations: number };

function checkDirection(operation: string, name: string, value: Vector3Like): Vector3 {
  const vector = checkXyz(operation, name, value);
  if (vector.norm() === 0) refuse(operation, `${name} to have a length`, value);
  return vector.scale(1 / vector.norm());
}

function readTilt(operation: string, upright: true | UprightOptions, chain: SerialChain, start: number[]): Tilt {
  const options = readOptions(operation, upright === true ? undefined : upright, ["axis", "direction", "tolerance"]);
  const direction = checkDirection(operation, "upright.direction", options.direction ?? new Vector3(0, 0, 1));
  const axis = checkDirection(
    operation,
    "upright.axis",
    options.axis ?? chain.forward(start).inverseTransformVector(direction),
  );
  const tilt = { axis, direction, tolerance: checkPositive(operation, "upright.tolerance", options.tolerance ?? 0.1) };
  const angle = tiltAt(chain, tilt, start);
  if (angle > tilt.tolerance) {
    throw new InvalidValueError(
      operation,
      `expected a start that tilts the tool by at most ${tilt.tolerance}, got ${angle}`,
    );
  }
  return tilt;
}

function isPose(goal: unknown): goal is Isometry3Like {
  return typeof goal === "object" && goal !== null && "translation" in goal;
}

function explain(
  scene: CollisionScene,
  start: number[],
  goals: number[][],
  isUpright: (joints: number[]) => boolean,
): MotionPlan {
  const reachable = goals.filter((joints) => scene.chain.isWithinLimits(joints));
  const colliding = reachable.filter(isUpright);
  const space = new JointSpace(scene.chain, [start, ...colliding]);
  colliding.sort((a, b) => space.distance(start, a) - space.distance(start, b));
  const pairs = colliding.flatMap((joints) => scene.collisions(joints).map(({ pair }) => pair));
  return {
    kind: "noFreeGoal",
    reason: colliding.length > 0 ? "collision" : reachable.length > 0 ? "tilted" : "unreachable",
    pairs: [...new Map(pairs.map((pair) => [JSON.stringify(pair), pair])).values()],
  };
}

/**
 * A path from `start` that is proved free along its whole length, or the reason why there is none. `goal` is a set of
 * joints, a list of them, or a pose of the scene's tip in the world; near goals are preferred. Throws
 * `InvalidValueError` if the start is not free.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { CollisionScene, planMotion } from "@orthant/kinematics/planning";
 * import { readUrdf } from "@orthant/kinematics/urdf";
 * import { Ball } from "@orthant/query";
 *
 * const slide = (axis: string, parent: string, child: string) => `<joint name="${child}_slide" type="prismatic">
 *   <parent link="${parent}"/> <child link="${child}"/> <axis xyz="${axis}"/> <limit lower="-1" upper="1"/>
 * </joint>`;
 * const plotter = readUrdf(`<robot name="plotter">
 *   <link name="bed"/> <link name="beam"/>
 *   <link name="pen"><collision><geometry><sphere radius="0.02"/></geometry></collision></link>
 *   ${slide("1 0 0", "bed", "beam")} ${slide("0 1 0", "beam", "pen")}
 * </robot>`);
 * const scene = new CollisionScene(plotter, { obstacles: { cup: { shape: new Ball(0.3) } } });
 * console.log(planMotion(scene, [-0.8, 0], Isometry3.fromTranslation(0.8, 0, 0)).kind); // found
 * console.log(planMotion(scene, [-0.8, 0], [0.1, 0])); // no free goal: the pen and the cup collide
 * ```
 * @category Planning
 */
export function planMotion(
  scene: CollisionScene,
  start: Joints,
  goal: Joints | readonly Joints[] | Isometry3Like,
  options?: PlanMotionOptions,
): MotionPlan {
  const operation = "planMotion";
  const { chain } = checkScene(operation, scene);
  const given = readOptions(operation, options, [...PATH_OPTIONS, "upright", "maxMilliseconds"]);
  const { upright = false, maxMilliseconds } = given;
  const deadline =
    maxMilliseconds === undefined
      ? undefined
      : performance.now() + checkNonNegative(operation, "maxMilliseconds", maxMilliseconds);
  const settings = readSettings(operation, given, deadline);
  const from = checkStart(operation, chain, start, scene);
  const tilt = upright === false ? undefined : readTilt(operation, upright, chain, from);
  const isUpright = (joints: number[]): boolean => !tilt || tiltAt(chain, tilt, joints) <= tilt.tolerance;
  const isValid = (joints: number[]): boolean => isUpright(joints) && scene.isFree(joints);

  const { goals: candidates, isComplete } = isPose(goal)
    ? goalsAt(chain, checkPose(operation, "goal", goal), from, settings, isValid)
    : { goals: readGoals(operation, chain, goal), isComplete: true };
  const goals = candidates.filter(isValid);
  if (goals.length === 0) {
    return isComplete
      ? explain(scene, from, candidates, isUpright)
      : { kind: "gaveUp", reason: "maxMilliseconds", iterations: 0 };
  }
  const space = new JointSpace(chain, [from, ...goals]);
  const validator = validatorOf(scene);
  return plan(space, tilt ? new UprightValidator(validator, chain, space, tilt) : validator, from, goals, settings);
}
