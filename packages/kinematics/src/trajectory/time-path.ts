import { ConvergenceError, InvalidValueError, LimitError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { RigidBodyTree } from "../dynamics/rigid-body-tree.js";
import type { Joints, Kinematics } from "../kinematics.js";
import { checkArray, checkNonNegative, checkNumberList, checkNumbers, refuse } from "../shared/checks.js";
import { type MotionLimits, namesOf, readMotionLimits } from "./limits.js";
import { Loads } from "./loads.js";
import { timeSegments } from "./reachability.js";
import { type BlendCheck, type Segment, segmentsOf } from "./segments.js";
import type { Trajectory } from "./trajectory.js";

const MOST_WAYPOINTS = 1_000_000;
/** How much finer than the first the grid is on each try. */
const FINENESS = [1, 3, 9];

/**
 * What {@link timePath} uses of a `CollisionScene`.
 * @category Trajectories
 */
export interface MotionChecker {
  readonly chain: Kinematics<unknown>;
  isMotionFree(from: Joints, to: Joints, options?: { readonly via?: Joints }): boolean;
}

/**
 * Options of {@link timePath}.
 * @category Trajectories
 */
export interface TimePathOptions extends MotionLimits {
  /** How far from a corner the motion may pass, as a distance in joint space. Default 0: it stops at each corner. */
  readonly blend?: number;
  /** A `CollisionScene`. A blend that collides there is made smaller, and a path that does is refused. */
  readonly scene?: MotionChecker;
  /** The arm's masses, with the path's joints. The torques are then limited too. */
  readonly tree?: RigidBodyTree;
  /** The greatest torques or forces. Default: the `effortLimits` of `tree`. */
  readonly torques?: number | Joints;
  /** The greatest speed of the tool center point of `robot`. */
  readonly toolSpeed?: number;
}

function checkPath(operation: string, path: readonly Joints[]): number[][] {
  if (checkArray(operation, "path", path).length === 0) refuse(operation, "a path of one waypoint or more", path);
  if (path.length > MOST_WAYPOINTS) {
    throw new LimitError(operation, `expected at most ${MOST_WAYPOINTS} waypoints, got ${path.length}`);
  }
  const { length } = checkNumberList(operation, "path[0]", path[0]);
  return Array.from(path, (joints, i) => Array.from(checkNumbers(operation, `path[${i}]`, joints, length)));
}

function blendCheckOf(operation: string, scene: MotionChecker, path: number[][]): BlendCheck {
  if (typeof scene?.isMotionFree !== "function") refuse(operation, "scene to be a CollisionScene", scene);
  const blocked = path.findIndex((joints, i) => !scene.isMotionFree(path[Math.max(i - 1, 0)], joints));
  if (blocked >= 0) {
    throw new InvalidValueError(operation, `expected a free path, got one blocked on the way to waypoint ${blocked}`);
  }
  return (from, via, to) => scene.isMotionFree(from, to, { via });
}

/** A waypoint that repeats the one before it shares its time. */
function waypointTimesOf(count: number, segments: readonly Segment[], times: number[]): number[] {
  const found = new Array<number>(count).fill(0);
  segments.forEach(({ waypoint, meets }, k) => {
    if (meets) found[waypoint] = times[k];
  });
  for (let i = 1; i < count; i++) found[i] ||= found[i - 1];
  return found;
}

/**
 * The quickest motion along a path of joint waypoints, from rest to rest, that keeps the limits at every instant. The
 * acceleration jumps: see {@link timeMove} for a limit on the jerk.
 *
 * @example
 * ```ts
 * import { timePath } from "@orthant/kinematics/trajectory";
 *
 * const path = [[0, 0], [1, 0], [1, 1]];
 * console.log(timePath(path, { velocities: 1, accelerations: 2 }).duration); // 3
 * const blended = timePath(path, { velocities: 1, accelerations: 2, blend: 0.1 });
 * console.log(blended.duration, blended.at(1).joints);
 * ```
 * @category Trajectories
 */
export function timePath(path: readonly Joints[], options: TimePathOptions): Trajectory {
  const operation = "timePath";
  const settings = readOptions(operation, options, [
    "velocities",
    "accelerations",
    "blend",
    "robot",
    "scene",
    "tree",
    "torques",
    "toolSpeed",
  ]);
  const { blend = 0, robot, scene, tree, torques, toolSpeed } = settings;
  const waypoints = checkPath(operation, path);
  const limits = readMotionLimits(operation, settings, waypoints);
  checkNonNegative(operation, "blend", blend);
  const isLoaded = [tree, torques, toolSpeed].some((option) => option !== undefined);
  const loads = isLoaded ? new Loads(operation, waypoints[0], tree, torques, robot, toolSpeed) : undefined;
  const isAllowed = scene === undefined ? undefined : blendCheckOf(operation, scene, waypoints);
  const names = namesOf(operation, [robot?.jointNames, scene?.chain.jointNames, tree?.jointNames]);

  const segments = segmentsOf(waypoints, blend, isAllowed);
  for (const fineness of FINENESS) {
    const timed = timeSegments({ operation, segments, ...limits, loads }, fineness);
    if (timed === undefined) continue;
    const times = waypointTimesOf(waypoints.length, segments, timed.times);
    return timed.pieces.finish(operation, waypoints[waypoints.length - 1], times, names);
  }
  throw new ConvergenceError(operation, "expected the torques and the tool's speed to vary smoothly along the path");
}
