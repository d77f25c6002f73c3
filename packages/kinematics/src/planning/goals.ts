// What a planner is asked to reach, as lists of joints.
import type { Isometry3Like } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import type { SerialChain } from "../chain/serial-chain.js";
import type { Joints } from "../kinematics.js";
import { checkNumberList, checkNumbers } from "../shared/checks.js";
import { fitAngle, TURN } from "../shared/limits.js";
import type { SearchSettings } from "./search/plan.js";
import { JointSpace } from "./search/space.js";

/** Descents toward a pose end after so many, or sooner once enough have given different valid goals. */
const MOST_DESCENTS = 300;
const FEWEST_DESCENTS = 30;
const ENOUGH_GOALS = 4;
/** Solutions nearer than this, in radians, count as one. */
const SAME_GOAL = 0.01;

/** Copies of one set of joints, or of each of a list. */
export function readGoals(operation: string, chain: SerialChain, goal: Joints | readonly Joints[]): number[][] {
  const isSingle = typeof checkNumberList(operation, "goal", goal as Joints)[0] === "number";
  return Array.from((isSingle ? [goal] : goal) as readonly Joints[], (joints) =>
    Array.from(checkNumbers(operation, "goal", joints, chain.jointCount)),
  );
}

/** Whether a whole turn of each variable leaves the chain as it was. */
function periodicOf({ joints, jointNames }: SerialChain): boolean[] {
  return jointNames.map((variable) =>
    joints
      .filter(({ name, mimic }) => (mimic?.joint ?? name) === variable)
      .every(({ type, mimic }) => type === "revolute" && Number.isInteger(mimic?.multiplier ?? 1)),
  );
}

/**
 * Different joints that reach a pose, valid or not, by descents from the start and from ever farther around it. The
 * list is incomplete if the time ran out.
 */
export function goalsAt(
  chain: SerialChain,
  pose: Isometry3Like,
  start: number[],
  { seed, isLate }: SearchSettings,
  isValid: (joints: number[]) => boolean,
): { goals: number[][]; isComplete: boolean } {
  const space = new JointSpace(chain, [start]);
  const periodic = periodicOf(chain);
  const random = new Random(seed);
  const goals: number[][] = [];
  let valid = 0;
  for (let descent = 0; descent < (valid < ENOUGH_GOALS ? MOST_DESCENTS : FEWEST_DESCENTS); descent++) {
    if (descent > 0 && isLate()) return { goals, isComplete: false };
    const spread = TURN * Math.min(descent / FEWEST_DESCENTS, 1);
    const guess = space.box.map(({ min, max }, i) =>
      random.uniform(
        Math.max(min, start[i] - spread * space.units[i]),
        Math.min(max, start[i] + spread * space.units[i]),
      ),
    );
    const goal = chain
      .inverse(pose, { start: guess, maxRestarts: 0 })
      ?.map((value, i) =>
        periodic[i] ? fitAngle(value, start[i], chain.limits[i].min, chain.limits[i].max, 1e-9) : value,
      );
    if (!goal || goals.some((known) => space.distance(known, goal) < SAME_GOAL)) continue;
    goals.push(goal);
    if (isValid(goal)) valid++;
  }
  return { goals, isComplete: true };
}
