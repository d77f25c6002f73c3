import type { Isometry3 } from "@orthant/geometry";
import type { Kinematics } from "../kinematics.js";
import { travelFrom } from "../shared/limits.js";
import { loadPose } from "../shared/poses.js";
import { Descent, type Goal } from "./descent.js";

const RELATIVE_TOLERANCE = 1e-10;
const MOST_STEPS = 60;
/** Two results closer than this in every joint are one solution. */
const SAME_SOLUTION = 1e-5;

/** How `refine` may move. */
export interface Refinement {
  readonly goal: Goal;
  /** Whether the sixth joint keeps the value that each guess has for it. */
  readonly holdsJ6: boolean;
}

/** The distinct exact solutions that lie near some guesses. A guess that leads to none is dropped. */
export function refine(robot: Kinematics<unknown>, pose: Isometry3, guesses: number[][], how: Refinement): number[][] {
  if (guesses.length === 0) return [];
  const operation = "inverse";
  const first = robot.linkPoses(guesses[0])[0].translation;
  const size = Math.max(pose.translation.distanceTo(first), 1);
  const descent = new Descent(
    robot.jointCount,
    (joints, reached, screws) => {
      loadPose(operation, "pose", robot.forward(joints), reached);
      screws.set(robot.screwAxes(joints));
      if (how.holdsJ6) screws.fill(0, 30, 36);
    },
    size,
  );
  loadPose(operation, "pose", pose, descent.target);
  const solutions: number[][] = [];
  for (const guess of guesses) {
    robot.limits.forEach((limit, i) => {
      ({ min: descent.min[i], max: descent.max[i] } = travelFrom(limit, guess[i]));
    });
    const found = descent.run(guess, how.goal, RELATIVE_TOLERANCE * size, MOST_STEPS);
    if (found === undefined || !robot.isWithinLimits(found)) continue;
    const isKnown = solutions.some((known) =>
      known.every((angle, i) => Math.abs(Math.sin((angle - found[i]) / 2)) < SAME_SOLUTION),
    );
    if (!isKnown) solutions.push(Array.from(found));
  }
  return solutions;
}
