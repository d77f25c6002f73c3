// Kuffner and LaValle, "RRT-Connect: An Efficient Approach to Single-Query Path Planning" (2000), followed by random
// shortcuts. Every edge is proved free by the scene.

import { Random } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { Joints } from "../kinematics.js";
import { checkInteger, checkNumberList, checkNumbers, checkPositive, refuse } from "../shared/checks.js";
import { clamp } from "../shared/limits.js";
import { checkScene, checkStart } from "./checks.js";
import type { CollisionScene } from "./scene.js";
import { JointSpace } from "./space.js";
import { interpolate } from "./sweep.js";

/** One attempt to join the trees takes no more steps than this, however short they are. */
const MOST_CONNECTING_STEPS = 200;

/**
 * Options of {@link planPath}.
 * @category Planning
 */
export interface PlanPathOptions {
  /** An integer. The same seed gives the same path. Default 0. */
  readonly seed?: number;
  /** The most random positions to grow toward before giving up. Default 5,000. */
  readonly maxIterations?: number;
  /** The longest edge of the search, in radians over all joints. A slide's whole travel counts as one turn. Default 0.5. */
  readonly step?: number;
  /** How many random shortcuts are tried on the path that is found. Default 100. */
  readonly shortcuts?: number;
  /** Called before each iteration, with `maxIterations` as the total. Throw from it to cancel. */
  readonly onProgress?: (done: number, total: number) => void;
}

interface Node {
  readonly joints: number[];
  readonly parent?: Node;
}

function nearestIn(space: JointSpace, tree: Node[], target: number[]): Node {
  let [nearest, least] = [tree[0], Infinity];
  for (const node of tree) {
    const distance = space.distance(node.joints, target);
    if (distance < least) [nearest, least] = [node, distance];
  }
  return nearest;
}

function wayToRoot(node: Node): number[][] {
  const way: number[][] = [];
  for (let at: Node | undefined = node; at; at = at.parent) way.push(at.joints);
  return way;
}

class Planner {
  private readonly scene: CollisionScene;
  private readonly space: JointSpace;
  private readonly random: Random;
  private readonly step: number;

  constructor(scene: CollisionScene, space: JointSpace, random: Random, step: number) {
    this.scene = scene;
    this.space = space;
    this.random = random;
    this.step = step;
  }

  search(
    start: number[],
    goals: number[][],
    iterations: number,
    onProgress: PlanPathOptions["onProgress"],
  ): number[][] | undefined {
    const trees: Node[][] = [[{ joints: start }], goals.map((joints) => ({ joints }))];
    for (let iteration = 0; iteration < iterations; iteration++) {
      onProgress?.(iteration, iterations);
      const turn = iteration % 2;
      const sample = this.space.box.map(({ min, max }) => this.random.uniform(min, max));
      const grown = this.extend(trees[turn], nearestIn(this.space, trees[turn], sample), sample);
      const met = grown && this.connect(trees[1 - turn], grown.joints);
      if (!met) continue;
      const [fromStart, fromGoal] = turn === 0 ? [grown, met] : [met, grown];
      return [...wayToRoot(fromStart).reverse(), ...wayToRoot(fromGoal).slice(1)];
    }
    return undefined;
  }

  shorten(found: number[][], attempts: number): number[][] {
    if (attempts === 0) return found;
    let path = this.skipCorners(found);
    for (let attempt = 0; attempt < attempts && path.length > 2; attempt++) {
      const edges = [this.random.integer(path.length - 1), this.random.integer(path.length - 1)];
      const [first, last] = [Math.min(...edges), Math.max(...edges)];
      if (first === last) continue;
      const leave = this.between(path[first], path[first + 1], this.random.uniform());
      const rejoin = this.between(path[last], path[last + 1], this.random.uniform());
      const skipped = [leave, ...path.slice(first + 1, last + 1), rejoin];
      const length = skipped.slice(1).reduce((sum, joints, i) => sum + this.space.distance(skipped[i], joints), 0);
      // A slight gain is not worth the two corners that it adds.
      if (this.space.distance(leave, rejoin) > 0.97 * length || !this.scene.isMotionFree(leave, rejoin)) continue;
      path = [...path.slice(0, first + 1), leave, rejoin, ...path.slice(last + 1)];
    }
    return this.skipCorners(path);
  }

  private skipCorners(path: number[][]): number[][] {
    const kept = [path[0]];
    for (let at = 0; at < path.length - 1; ) {
      let next = path.length - 1;
      while (next > at + 1 && !this.scene.isMotionFree(path[at], path[next])) next--;
      kept.push(path[next]);
      at = next;
    }
    return kept;
  }

  /** Rounding must not carry a joint past its limit. */
  private between(from: number[], to: number[], fraction: number): number[] {
    const { limits } = this.scene.chain;
    return interpolate(from, to, fraction).map((value, i) => clamp(value, limits[i].min, limits[i].max));
  }

  private extend(tree: Node[], parent: Node, target: number[]): Node | undefined {
    const distance = this.space.distance(parent.joints, target);
    const joints = distance <= this.step ? target : this.between(parent.joints, target, this.step / distance);
    if (!this.scene.isMotionFree(parent.joints, joints)) return undefined;
    const node = { joints, parent };
    tree.push(node);
    return node;
  }

  private connect(tree: Node[], target: number[]): Node | undefined {
    let node: Node | undefined = nearestIn(this.space, tree, target);
    for (let steps = 0; node && steps < MOST_CONNECTING_STEPS; steps++) {
      node = this.extend(tree, node, target);
      if (node?.joints === target) return node;
    }
    return undefined;
  }
}

/**
 * A collision-free path from `start` to `goal`, as joint values to be joined by straight lines in joint space, or
 * `undefined` if none is found. `goal` may be a list, such as the solutions of `inverse`; the path ends at any one that
 * is free. Throws `InvalidValueError` if the start is not free.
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
  const {
    seed = 0,
    maxIterations = 5000,
    step = 0.5,
    shortcuts = 100,
    onProgress,
  } = readOptions(operation, options, ["seed", "maxIterations", "step", "shortcuts", "onProgress"]);
  checkInteger(operation, "maxIterations", maxIterations, 0);
  checkInteger(operation, "shortcuts", shortcuts, 0);
  if (onProgress !== undefined && typeof onProgress !== "function")
    refuse(operation, "onProgress to be a function", onProgress);
  checkInteger(operation, "seed", seed);
  checkPositive(operation, "step", step);
  const from = checkStart(operation, chain, start, scene);
  const isSingle = typeof checkNumberList(operation, "goal", goal as Joints)[0] === "number";
  const goals = Array.from((isSingle ? [goal] : goal) as readonly Joints[], (joints) =>
    Array.from(checkNumbers(operation, "goal", joints, chain.jointCount)),
  ).filter((joints) => scene.isFree(joints));
  if (goals.length === 0) return undefined;
  const space = new JointSpace(chain, [from, ...goals]);
  goals.sort((a, b) => space.distance(from, a) - space.distance(from, b));

  if (scene.isMotionFree(from, goals[0])) return [from, goals[0]];
  const planner = new Planner(scene, space, new Random(seed), step);
  const found = planner.search(from, goals, maxIterations, onProgress);
  return found && planner.shorten(found, shortcuts);
}
