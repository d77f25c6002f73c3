import type { Isometry3 } from "@orthant/geometry";
import type { Kinematics } from "../kinematics.js";
import { isWithin, travelFrom } from "../shared/limits.js";
import { loadPose } from "../shared/poses.js";
import { railCountOf } from "../wrappers/wrapper.js";
import { Descent } from "./descent.js";

/** In radians, and as a fraction of the arm's size. Only beside a singularity does a descent end anywhere near it. */
const TOLERANCE = 1e-8;
/** A descent that stopped this near was held up by a limit or a singularity, and is worth a bolder try. */
const NEAR_MISS = 1e-2;
const MOST_STEPS = 60;
/** Two results closer than this in every joint are one solution. */
const SAME_SOLUTION = 1e-5;
/** Axes 4 and 6 count as in line above this cosine. */
const IN_LINE = 0.9995;
/** In eighths of a turn, how far J4 is moved to get off a singular wrist. */
const TWISTS = [1, -1, 2, -2, 3, -3, 4];

/** A guess, and then the others that are just as good if its wrist is singular. A descent cannot go between them. */
function* equivalentsOf(robot: Kinematics<unknown>, guess: number[], holdsJ6: boolean): Generator<number[]> {
  yield guess;
  const first = railCountOf(robot);
  if (guess.length < first + 6) return;
  const screws = robot.screwAxes(guess).subarray(6 * first);
  const cosine = screws[21] * screws[33] + screws[22] * screws[34] + screws[23] * screws[35];
  if (Math.abs(cosine) < IN_LINE) return;
  for (const eighths of TWISTS) {
    const twisted = [...guess];
    twisted[first + 3] += (eighths * Math.PI) / 4;
    if (!holdsJ6) twisted[first + 5] -= (Math.sign(cosine) * eighths * Math.PI) / 4;
    yield twisted;
  }
}

/**
 * The distinct exact solutions that lie near some guesses. A guess that leads to none is dropped. A rail stays put.
 * @param holdsJ6 Whether the sixth joint keeps the guess's value, which leaves the turn about the tool's z axis free.
 */
export function refine(robot: Kinematics<unknown>, pose: Isometry3, guesses: number[][], holdsJ6: boolean): number[][] {
  if (guesses.length === 0) return [];
  const operation = "inverse";
  const first = railCountOf(robot);
  const sixth = first + 5;
  const size = Math.max(robot.linkPoses(guesses[0])[0].translation.distanceTo(pose.translation), 1);
  const descent = new Descent(
    robot.jointCount,
    (joints, reached, screws) => {
      loadPose(operation, "pose", robot.forward(joints), reached);
      screws.set(robot.screwAxes(joints));
      screws.fill(0, 0, 6 * first);
      if (holdsJ6) screws.fill(0, 6 * sixth, 6 * sixth + 6);
    },
    size,
  );
  loadPose(operation, "pose", pose, descent.target);
  const descend = (start: number[], isBold: boolean): Float64Array | undefined => {
    robot.limits.forEach((limit, i) => {
      ({ min: descent.min[i], max: descent.max[i] } = travelFrom(limit, start[i]));
    });
    descent.isPeriodic.fill(Number(isBold));
    descent.mayClimb = isBold;
    const found = descent.run(start, holdsJ6 ? "axis" : "pose", TOLERANCE * size, MOST_STEPS);
    return found && descent.isWithin(TOLERANCE * size, TOLERANCE) && robot.isWithinLimits(found) ? found : undefined;
  };
  const solveNear = (guess: number[]): Float64Array | undefined => {
    for (const start of equivalentsOf(robot, guess, holdsJ6)) {
      const found =
        descend(start, false) ?? (descent.isWithin(NEAR_MISS * size, NEAR_MISS) ? descend(start, true) : undefined);
      if (found) return found;
    }
    return undefined;
  };

  const solutions: number[][] = [];
  for (const guess of guesses) {
    if (holdsJ6 && guess.length > sixth && !isWithin(robot.limits[sixth], guess[sixth])) continue;
    const found = solveNear(guess);
    if (found === undefined) continue;
    const isKnown = solutions.some((known) =>
      known.every((angle, i) => Math.abs(Math.sin((angle - found[i]) / 2)) < SAME_SOLUTION),
    );
    if (!isKnown) solutions.push(Array.from(found));
  }
  return solutions;
}
