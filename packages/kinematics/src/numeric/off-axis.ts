// First guesses for a five-joint solve whose tool is off the flange's axis. Each roll of the tool about its own z axis
// gives a pose of the flange, which the bare arm meets but for a twist, and the solutions lie where that twist is zero.
// It leaps beside a singular wrist. What it would do to the cosine between axes 4 and 5 is smooth even there, so the
// roots of that are sought, along each branch of the first three joints.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { Kinematics } from "../kinematics.js";
import { nearestTurn, TURN } from "../shared/limits.js";
import { railCountOf, type Untooled } from "../wrappers/wrapper.js";

const ROLLS = 48;
/** For a numerical search, whose answers follow no branch and are slow. */
const SEARCHED_ROLLS = 12;
/** A step in which a branch ends, or its first three joints move by more than this in sum, is halved, so often at most. */
const LONGEST_MOVE = 0.1;
const STEP_HALVINGS = 10;
const MOST_HALVINGS = 1000;
/** Twice the most, as a fraction of the arm's size, that the wrist is taken to lie from the tool's axis. */
const WRIST_LEVER = 0.5;
const ROOT_HALVINGS = 16;
/** Solutions at neighboring rolls whose first three joints differ by more than this in sum are on different branches. */
const SAME_BRANCH = 1;
/** The least cosine between axis 4 and the flange's at which joint 4 can give the twist, as joint 6 would. */
const IN_LINE = 0.999;

/** Gives the joints at which an arm has a flange's position and z axis. */
export type SolveFlange = (arm: Kinematics<unknown>, flange: Isometry3) => number[][];

/** One position of the first three joints at one roll. */
interface Sample {
  readonly roll: number;
  readonly joints: number[];
  readonly value: number;
  /** Those of its wrists from which a descent is worth trying. */
  readonly guesses: number[][];
}

class RollSearch {
  private readonly fourth: number;

  constructor(
    private readonly arm: Kinematics<unknown>,
    private readonly flangeAt: (roll: number) => Isometry3,
    private readonly solve: SolveFlange,
  ) {
    this.fourth = railCountOf(arm) + 3;
  }

  private gapBetween(a: number[], b: number[]): number {
    let sum = 0;
    for (let i = this.fourth - 3; i < this.fourth; i++) sum += Math.abs(nearestTurn(a[i] - b[i], 0));
    return sum;
  }

  /** @param near Leaves out the other branches. */
  samplesAt(roll: number, near?: Sample): Sample[] {
    const { arm, fourth } = this;
    const flange = this.flangeAt(roll);
    const axis = flange.transformVector(Vector3.unitZ());
    const samples: Sample[] = [];
    for (const joints of this.solve(arm, flange)) {
      if (near && this.gapBetween(joints, near.joints) > SAME_BRANCH) continue;
      const turn = arm.forward(joints).rotation.rotationTo(flange.rotation);
      const twist = turn.toScaledAxis().dot(axis);
      const screws = arm.screwAxes(joints);
      const [forearm, pivot] = [fourth, fourth + 1].map((i) => Vector3.fromArray(screws, 6 * i + 3));
      const cosine = forearm.dot(axis);
      const guesses = Math.abs(twist) < Math.PI / 2 ? [joints] : [];
      if (Math.abs(cosine) > IN_LINE)
        guesses[0] = joints.map((x, i) => (i === fourth ? x + Math.sign(cosine) * twist : x));
      const twin = samples.find((sample) => this.gapBetween(sample.joints, joints) === 0);
      if (twin) twin.guesses.push(...guesses);
      else samples.push({ roll, joints, value: forearm.dot(turn.transformVector(pivot).sub(pivot)), guesses });
    }
    return samples;
  }

  continuing(sample: Sample, others: Sample[], most = SAME_BRANCH): Sample | undefined {
    const gaps = others.map(({ joints }) => this.gapBetween(joints, sample.joints));
    return others[gaps.indexOf(Math.min(most, ...gaps))];
  }

  private halfway(a: Sample, b: Sample): Sample | undefined {
    return this.continuing(a, this.samplesAt((a.roll + nearestTurn(b.roll, a.roll)) / 2, a));
  }

  /** The samples beside the root between two whose values differ in sign. */
  root(first: Sample, second: Sample): Sample[] {
    let [a, b] = [first, second];
    for (let halving = 0; halving < ROOT_HALVINGS; halving++) {
      const middle = this.halfway(a, b);
      if (middle === undefined) return [a, b];
      if (middle.value * a.value > 0) a = middle;
      else b = middle;
    }
    return [a];
  }

  /** Those beside the two close roots, or the double one, that may lie in a dip between samples of one sign. */
  dip(before: Sample, least: Sample, after: Sample): Sample[] {
    let [a, b, c] = [before, least, after];
    for (let halving = 0; halving < ROOT_HALVINGS; halving++) {
      if (Math.abs(b.value) > Math.abs(a.value + c.value - 2 * b.value)) return [];
      const [left, right] = [this.halfway(b, a), this.halfway(b, c)];
      if (left === undefined || right === undefined) break;
      const across = [left, right].find(({ value }) => value * b.value <= 0);
      if (across) return [...this.root(a, across), ...this.root(c, across)];
      if (Math.abs(left.value) < Math.abs(b.value)) [b, c] = [left, b];
      else if (Math.abs(right.value) < Math.abs(b.value)) [a, b] = [b, right];
      else [a, c] = [left, right];
    }
    return [b];
  }
}

export function offAxisGuesses({ arm, tool, isSearched }: Untooled, target: Isometry3, solve: SolveFlange): number[][] {
  const toFlange = tool.inverse();
  const flangeAt = (roll: number): Isometry3 =>
    target.compose(Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(Vector3.unitZ(), roll))).compose(toFlange);
  if (isSearched) {
    return Array.from({ length: SEARCHED_ROLLS }, (_, k) => solve(arm, flangeAt((k * TURN) / SEARCHED_ROLLS))).flat();
  }
  const search = new RollSearch(arm, flangeAt, solve);
  const step = TURN / ROLLS;
  let budget = MOST_HALVINGS;
  const between = (from: number, before: Sample[], after: Sample[], depth: number): Sample[][] => {
    const isShort =
      before.length === after.length && before.every((one) => search.continuing(one, after, LONGEST_MOVE));
    // Where the wrist passes close to axis 1, the two shoulders trade places within a step, and it looks short.
    const tolerance = (WRIST_LEVER * step) / 2 ** depth;
    const mayTrade = before.length > 0 && arm.singularities(before[0].joints, { tolerance }).includes("shoulder");
    if ((isShort && !mayTrade) || depth > STEP_HALVINGS || budget-- <= 0) return [];
    const roll = from + step / 2 ** depth;
    const middle = search.samplesAt(roll);
    return [...between(from, before, middle, depth + 1), middle, ...between(roll, middle, after, depth + 1)];
  };
  const even = Array.from({ length: ROLLS }, (_, k) => search.samplesAt(k * step));
  const ring = even.flatMap((samples, k) => [samples, ...between(k * step, samples, even[(k + 1) % ROLLS], 1)]);
  const found = ring.flatMap((samples, k) =>
    samples.flatMap((sample) => {
      const [before, after] = [ring.length - 1, 1].map((by) => search.continuing(sample, ring[(k + by) % ring.length]));
      const roots = after && after.value * sample.value <= 0 ? search.root(sample, after) : [];
      if (before === undefined || after === undefined) return [sample, ...roots];
      const isDip = [before, after].every(({ value }) => value / sample.value >= 1);
      return isDip ? search.dip(before, sample, after) : roots;
    }),
  );
  return found.flatMap(({ guesses }) => guesses);
}
