import { readOptions } from "@orthant/linalg-core/support";
import type { Joints } from "../kinematics.js";
import { checkInteger, checkPositive, refuse } from "../shared/checks.js";
import { checkScene, checkStart } from "./checks.js";
import { readGoals } from "./goals.js";
import type { CollisionScene } from "./scene.js";
import { plan, type SearchSettings } from "./search/plan.js";
import { JointSpace } from "./search/space.js";
import { validatorOf } from "./search/validator.js";

const MOST_ITERATIONS = 50_000;
export const PATH_OPTIONS = ["seed", "maxIterations", "step", "shortcuts", "onProgress"] as const;

/**
 * Options of {@link planPath}.
 * @category Planning
 */
export interface PlanPathOptions {
  /** An integer. The same seed gives the same path. Default 0. */
  readonly seed?: number;
  /** The most random positions to grow toward before giving up. Default 50,000. */
  readonly maxIterations?: number;
  /** The longest edge of the search, in radians over all joints. A slide's whole travel counts as one turn. Default 2. */
  readonly step?: number;
  /** How many random shortcuts are tried on the path that is found. Default 100. */
  readonly shortcuts?: number;
  /** Called before each iteration, with `maxIterations` as the total. Throw from it to cancel. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The options that both planners have, checked. Without a `deadline`, the iterations have a default limit. */
export function readSettings(operation: string, options: PlanPathOptions, deadline?: number): SearchSettings {
  const { seed = 0, maxIterations, step = 2, shortcuts = 100, onProgress } = options;
  if (maxIterations !== undefined) checkInteger(operation, "maxIterations", maxIterations, 0);
  if (onProgress !== undefined && typeof onProgress !== "function") {
    refuse(operation, "onProgress to be a function", onProgress);
  }
  return {
    seed: checkInteger(operation, "seed", seed),
    maxIterations: maxIterations ?? (deadline === undefined ? MOST_ITERATIONS : Infinity),
    step: checkPositive(operation, "step", step),
    shortcuts: checkInteger(operation, "shortcuts", shortcuts, 0),
    onProgress,
    isLate: () => deadline !== undefined && performance.now() >= deadline,
  };
}

/**
 * A collision-free path from `start` to `goal`, as joint values to be joined by straight lines in joint space, or
 * `undefined` if none is found. `goal` may be a list, such as the solutions of `inverse`; the path ends at any one that
 * is free. Throws `InvalidValueError` if the start is not free. {@link planMotion} also says why it failed.
 *
 * @example
 * ```ts
 * import { CollisionScene, planPath } from "@orthant/kinematics/planning";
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
 * console.log(planPath(scene, [-0.8, 0], [0.8, 0])); // a way around the cup
 * ```
 * @category Planning
 */
export function planPath(
  scene: CollisionScene,
  start: Joints,
  goal: Joints | readonly Joints[],
  options?: PlanPathOptions,
): number[][] | undefined {
  const operation = "planPath";
  const { chain } = checkScene(operation, scene);
  const settings = readSettings(operation, readOptions(operation, options, PATH_OPTIONS));
  const from = checkStart(operation, chain, start, scene);
  const goals = readGoals(operation, chain, goal).filter((joints) => scene.isFree(joints));
  if (goals.length === 0) return undefined;
  const outcome = plan(new JointSpace(chain, [from, ...goals]), validatorOf(scene), from, goals, settings);
  return outcome.kind === "found" ? outcome.path : undefined;
}
