// The cheapest way up a ladder, by A*. An edge is followed and checked for collisions only once it is the best left, as
// in Cohen, Phillips and Likhachev, "Planning Single-Arm Manipulations with n-Arm Robots" (2014). The ladder knows no
// whole turns: the search carries them, and so finds out where a joint must begin in order not to meet its limit.
import { fitAngle, nearestTurn, TURN, travelFrom } from "../../shared/limits.js";
import { blockingPair } from "../blocking-pair.js";
import { type CurveProblem, collisionAt, type Failure, isInScene, isNodeFree, type LadderNode } from "./ladder.js";
import { Queue } from "./queue.js";
import { rolled } from "./stations.js";

/** A joint with a wider range than this never needs to unwind, so all its turns are alike. */
const ENDLESS = 100;

export interface Step {
  readonly node: LadderNode;
  /** The node's joints, in the turns that the way here has given them. */
  readonly joints: number[];
  readonly before: Step | undefined;
  readonly cost: number;
  readonly priority: number;
  /** Those after the step before, up to `joints`. */
  waypoints: number[][];
}

/** A node's joints in the allowed turns nearest to the start, and with each `wound` joint a turn to either side. */
function turnsOf({ arm }: CurveProblem, node: LadderNode, start: number[], wound: Set<number>): number[][] {
  let variants: number[][] = [[]];
  node.joints.forEach((value, i) => {
    const { min, max } = travelFrom(arm.robot.limits[i], start[i]);
    const nearest = arm.isPeriodic[i] ? fitAngle(value, start[i], min, max, 0) : value;
    const values = (wound.has(i) ? [0, -TURN, TURN] : [0]).map((turn) => nearest + turn);
    const allowed = values.filter((turned) => turned >= min && turned <= max);
    variants = variants.flatMap((joints) => allowed.map((turned) => [...joints, turned]));
  });
  return variants.filter((joints) => arm.robot.isWithinLimits(joints));
}

/** Fills a step's waypoints, or tells why it cannot be taken. */
function take(problem: CurveProblem, step: Step): Failure | undefined {
  const { arm, stations, rolls, scene } = problem;
  const { node, before } = step;
  const { station } = node;
  if (!isInScene(problem, node.joints) || !isInScene(problem, step.joints)) return { kind: "jump", station };
  if (!isNodeFree(problem, node)) return collisionAt(problem, node);
  if (before === undefined) return undefined;
  const roll = (before.node.roll * TURN) / rolls;
  const change = nearestTurn((node.roll * TURN) / rolls - roll, 0);
  const [first, last] = [stations[station - 1].pose, stations[station].pose];
  const waypoints = arm.follow(before.joints, step.joints, (t) => rolled(first.lerpSlerp(last, t), roll + t * change));
  if (!waypoints?.every((joints) => isInScene(problem, joints))) return { kind: "jump", station };
  step.waypoints = waypoints;
  for (const [k, to] of waypoints.entries()) {
    const from = waypoints[k - 1] ?? before.joints;
    if (scene && !scene.isMotionFree(from, to)) {
      return { kind: "collision", station, findPair: () => blockingPair(scene, from, to) };
    }
  }
  return undefined;
}

/** @param stopped Gains each joint that met a limit. */
function climbFrom(problem: CurveProblem, firsts: Step[], stopped: Set<number>): Step | Failure {
  const { arm, stations } = problem;
  const counted = arm.robot.limits.map(({ min, max }, i) => arm.isPeriodic[i] && min <= max && max - min < ENDLESS);
  const queue = new Queue<Step>();
  for (const step of firsts) queue.push(step);
  const reached = new Map<LadderNode, string[]>();
  let farthest: Failure = { kind: "jump", station: 0 };
  const note = (failure: Failure): void => {
    const isClearer = failure.station === farthest.station && farthest.kind === "jump";
    if (failure.station > farthest.station || isClearer) farthest = failure;
  };
  for (let step = queue.pop(); step; step = queue.pop()) {
    const { node, joints } = step;
    const turns = joints.map((value, i) => (counted[i] ? Math.round((value - node.joints[i]) / TURN) : 0)).join();
    if (reached.get(node)?.includes(turns)) continue;
    const failure = take(problem, step);
    if (failure) {
      note(failure);
      continue;
    }
    if (node.station === stations.length - 1) return step;
    if (!reached.get(node)?.push(turns)) reached.set(node, [turns]);
    note({ kind: "jump", station: node.station + 1 });
    for (const next of node.next) {
      const turned = arm.turnedTo(next.joints, joints);
      const stops = arm.stoppedJoints(joints, turned);
      for (const i of stops) if (counted[i]) stopped.add(i);
      if (stops.length > 0) continue;
      const cost = step.cost + arm.squaredGap(joints, turned);
      queue.push({ node: next, joints: turned, before: step, cost, priority: cost + next.rest, waypoints: [] });
    }
  }
  return farthest;
}

/**
 * The steps of the way that costs least: the distance from the start to its first joints, and then the squares of its
 * steps. Or else what stopped the way that came farthest.
 * @param barred First joints that are not to be tried again.
 */
export function climb(
  problem: CurveProblem,
  rung: LadderNode[],
  start: number[],
  barred: number[][],
): Step[] | Failure {
  const { arm } = problem;
  const wound = new Set<number>();
  for (;;) {
    const known = wound.size;
    const firsts = rung.flatMap((node) =>
      turnsOf(problem, node, start, wound)
        .filter((joints) => barred.every((other) => arm.distance(joints, other) > 0))
        .map((joints): Step => {
          const cost = arm.distance(start, joints);
          return { node, joints, before: undefined, cost, priority: cost + node.rest, waypoints: [] };
        }),
    );
    const outcome = climbFrom(problem, firsts, wound);
    if ("node" in outcome) {
      const steps: Step[] = [];
      for (let step: Step | undefined = outcome; step; step = step.before) steps.push(step);
      return steps.reverse();
    }
    if (wound.size === known) return outcome;
  }
}
