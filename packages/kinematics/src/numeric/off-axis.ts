// First guesses for a five-joint solve whose tool is off the flange's axis. Each turn of the tool about its own z axis
// gives a pose of the flange, which the bare arm meets but for a twist. The solutions lie where that twist is zero.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { Kinematics } from "../kinematics.js";
import { nearestTurn, TURN } from "../shared/limits.js";
import { railCountOf } from "../wrappers/wrapper.js";

const ROLLS = 72;
/** How often a step is halved in which a branch ends, at a limit or the edge of reach: the twist changes fastest there. */
const HALVINGS = 6;
/** Solutions at neighboring rolls whose joints differ by more than this in sum are on different branches. */
const SAME_BRANCH = 1;
/** The least cosine between axis 4 and the flange's at which the wrist counts as nearly singular. */
const NEARLY_IN_LINE = 0.99;

interface Guess {
  readonly joints: number[];
  /** The turn about its z axis that the flange lacks. */
  readonly twist: number;
  readonly axis: Vector3;
}

function gapBetween(a: Guess, b: Guess): number {
  return a.joints.reduce((sum, angle, i) => sum + Math.abs(nearestTurn(angle - b.joints[i], 0)), 0);
}

/** Whether the twist may vanish within about a step of this guess, going by its branch at a neighboring roll. */
function isNearRoot(guess: Guess, neighbors: Guess[]): boolean {
  const gaps = neighbors.map((other) => gapBetween(guess, other));
  const least = Math.min(...gaps);
  if (least > SAME_BRANCH) return true;
  return Math.abs(guess.twist) <= Math.abs(nearestTurn(neighbors[gaps.indexOf(least)].twist - guess.twist, 0));
}

/** Beside a singular wrist, the flange's axis says little about joint 4, which can then give the twist as joint 6 would. */
function untwisted(arm: Kinematics<unknown>, { joints, twist, axis }: Guess): number[][] {
  const fourth = railCountOf(arm) + 3;
  const cosine = fourth < joints.length ? Vector3.fromArray(arm.screwAxes(joints), 6 * fourth + 3).dot(axis) : 0;
  if (Math.abs(cosine) < NEARLY_IN_LINE) return [];
  return [joints.map((angle, i) => (i === fourth ? angle + Math.sign(cosine) * twist : angle))];
}

/** @param solve Gives the joints at which `arm` has a flange's position and z axis. */
export function offAxisGuesses(
  arm: Kinematics<unknown>,
  target: Isometry3,
  toFlange: Isometry3,
  solve: (flange: Isometry3) => number[][],
): number[][] {
  const guessesAt = (step: number): Guess[] => {
    const roll = Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(Vector3.unitZ(), (step * TURN) / ROLLS));
    const flange = target.compose(roll).compose(toFlange);
    const axis = flange.transformVector(Vector3.unitZ());
    return solve(flange).map((joints) => {
      const twist = arm.forward(joints).rotation.rotationTo(flange.rotation).toScaledAxis().dot(axis);
      return { joints, twist, axis };
    });
  };
  const between = (from: number, before: Guess[], after: Guess[], depth: number): Guess[][] => {
    if (before.length === after.length || depth > HALVINGS) return [];
    const step = from + 2 ** -depth;
    const middle = guessesAt(step);
    return [...between(from, before, middle, depth + 1), middle, ...between(step, middle, after, depth + 1)];
  };
  const even = Array.from({ length: ROLLS }, (_, step) => guessesAt(step));
  const ring = even.flatMap((guesses, step) => [guesses, ...between(step, guesses, even[(step + 1) % ROLLS], 1)]);
  return ring.flatMap((guesses, k) => {
    const sides = [ring.at(k - 1) as Guess[], ring[(k + 1) % ring.length]];
    return guesses.flatMap((guess) => [
      ...(sides.some((side) => isNearRoot(guess, side)) ? [guess.joints] : []),
      ...untwisted(arm, guess),
    ]);
  });
}
