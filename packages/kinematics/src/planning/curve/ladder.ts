// The ladder graph of De Maeyer, Moyaers and Demeester, "Cartesian Path Planning for Arc Welding Robots: Evaluation of
// the Descartes Algorithm" (2017): a rung of solutions for each station, joined to those nearby on the next.
import { LimitError, Random } from "@orthant/linalg-core";
import { TURN } from "../../shared/limits.js";
import type { CollisionScene } from "../scene.js";
import type { CurveArm } from "./arm.js";
import { rolled, type Station } from "./stations.js";

const MOST_NODES = 2_000_000;
/** Of one station and roll. Only a redundant or singular arm has more than eight. */
const MOST_SOLUTIONS = 64;
/** Squared distances in radians: of one solution found twice, of one that continues another, and of an edge. */
const SAME = 1e-10;
const CONTINUES = 0.05;
const JOINED = 1;

/** A solution, whole turns aside. */
export interface LadderNode {
  readonly joints: number[];
  readonly station: number;
  /** In steps of the roll. */
  readonly roll: number;
  readonly next: LadderNode[];
  /** The least sum of squared steps to the last rung, if nothing is in the way. */
  rest: number;
  isFree?: boolean;
}

export interface Failure {
  readonly kind: "unreachable" | "jump" | "collision";
  readonly station: number;
  /** Finding the pair is slow, and most failures are never reported. */
  readonly findPair?: () => readonly [string, string] | undefined;
}

export interface CurveProblem {
  readonly operation: string;
  readonly arm: CurveArm;
  readonly stations: readonly Station[];
  readonly rolls: number;
  readonly scene: CollisionScene | undefined;
}

/** The scene's limits may be narrower than the robot's, and to pass them is no collision. */
export function isInScene({ scene }: CurveProblem, joints: number[]): boolean {
  return scene === undefined || scene.chain.isWithinLimits(joints);
}

export function isNodeFree({ scene }: CurveProblem, node: LadderNode): boolean {
  node.isFree ??= scene === undefined || scene.isFree(node.joints);
  return node.isFree;
}

export function collisionAt({ scene }: CurveProblem, { station, joints }: LadderNode): Failure {
  return { kind: "collision", station, findPair: () => scene?.collisions(joints)[0]?.pair };
}

/** The solutions at one station and roll that lie near some joints, and for each of those the nearest. */
function solveFrom(
  { arm, stations, rolls }: CurveProblem,
  station: number,
  roll: number,
  sources: number[][],
): { nodes: LadderNode[]; nearest: (LadderNode | undefined)[] } {
  const pose = rolled(stations[station].pose, (roll * TURN) / rolls);
  const nodes: LadderNode[] = [];
  const within = (joints: number[], most: number): LadderNode | undefined =>
    nodes.find((node) => arm.squaredGap(joints, node.joints, most) <= most);
  const nodeOf = (joints: number[]): LadderNode | undefined => {
    const known = within(joints, SAME);
    if (known || nodes.length === MOST_SOLUTIONS) return known;
    return nodes[nodes.push({ joints, station, roll, next: [], rest: 0 }) - 1];
  };
  // A list is solved anew only for joints that nothing in it continues, as at a singularity, where it depends on them.
  const nearest = sources.map(
    (source) => (arm.isListed ? within(source, CONTINUES) : undefined) ?? arm.solve(pose, source).map(nodeOf)[0],
  );
  return { nodes, nearest };
}

/** By roll, the nodes of a station that those of the one before lead to. */
function nextRung(problem: CurveProblem, station: number, before: LadderNode[][]): LadderNode[][] {
  const { arm, rolls } = problem;
  const joined = Math.max(JOINED, 4 * (TURN / rolls) ** 2 * Number(rolls > 1));
  return before.map((own, roll) => {
    const beside = rolls > 1 ? [...before[(roll + 1) % rolls], ...before[(roll + rolls - 1) % rolls]] : [];
    const sources = own.length > 0 ? own : beside;
    const { nodes, nearest } = solveFrom(
      problem,
      station,
      roll,
      sources.map(({ joints }) => joints),
    );
    const neighbors = [...own, ...beside];
    return nodes.filter((node) => {
      // Beside a singularity, a joint may swing far and still not jump.
      const leading = neighbors.filter(
        (from, k) =>
          (k < own.length && nearest[k] === node) || arm.squaredGap(from.joints, node.joints, joined) <= joined,
      );
      for (const from of leading) from.next.push(node);
      return leading.length > 0;
    });
  });
}

/** The first rung of the ladder, or what is wrong with a station at which no node is left. */
export function buildLadder(problem: CurveProblem, seed: number): LadderNode[] | Failure {
  const { operation, arm, stations, rolls } = problem;
  const seeds = arm.seeds(new Random(seed));
  const rungs: LadderNode[][] = [];
  let byRoll = Array.from({ length: rolls }, (_, roll) => solveFrom(problem, 0, roll, seeds).nodes);
  let count = 0;
  for (let station = 0; station < stations.length; station++) {
    if (station > 0) byRoll = nextRung(problem, station, byRoll);
    const rung = byRoll.flat();
    if (rung.length === 0) {
      const poses = byRoll.map((_, roll) => rolled(stations[station].pose, (roll * TURN) / rolls));
      const found = poses.map((pose) => arm.robot.inverseContinuing(pose, seeds[0])[0]);
      if (station > 0 || !found.some(Boolean)) return { kind: found.some(Boolean) ? "jump" : "unreachable", station };
      // A search with all its restarts has found what the seeds did not.
      byRoll = found.map((joints, roll) => (joints ? [{ joints, station, roll, next: [], rest: 0 }] : []));
      rung.push(...byRoll.flat());
    }
    if (!rung.some((node) => isNodeFree(problem, node))) {
      const colliding = rung.find(({ joints }) => isInScene(problem, joints));
      return colliding ? collisionAt(problem, colliding) : { kind: "unreachable", station };
    }
    rungs.push(rung);
    count += rung.length;
    if (count > MOST_NODES) {
      throw new LimitError(
        operation,
        `expected at most ${MOST_NODES} solutions; give fewer rolls, or the curve in parts`,
      );
    }
  }
  for (const rung of rungs.slice(0, -1).reverse()) {
    for (const node of rung) {
      node.rest = node.next.reduce(
        (least, next) => Math.min(least, next.rest + arm.squaredGap(node.joints, next.joints)),
        Infinity,
      );
    }
  }
  return rungs[0];
}
