import type { Isometry3, Isometry3Like } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import type { InverseOptions, Joints } from "../kinematics.js";
import { Descent, type Goal } from "../numeric/descent.js";
import { checkFinite, checkInteger, checkNumbers, checkPositive, refuse } from "../shared/checks.js";
import { centerOf, clamp, fitAngle, isWithin, nearestTurn, TURN, travelFrom } from "../shared/limits.js";
import { checkPose, loadPose } from "../shared/poses.js";
import { newBodyPoses, placeBodies, placeLink, writeScrewAxes } from "../tree/place.js";
import type { ChainModel } from "./model.js";

/**
 * Options of {@link SerialChain.inverse}.
 * @category Serial chains
 */
export interface ChainInverseOptions extends InverseOptions {
  /** Where the search begins. Default: the middle of each joint's range. */
  readonly start?: Joints;
  /** An integer that seeds the restarts (default 0). Joint values here, as robotics uses the word, mean `start`. */
  readonly seed?: number | Joints;
  /** Leaves the tool's rotation free. Default false. */
  readonly positionOnly?: boolean;
  /** How far a solution may miss, in the chain's length unit and in radians. Default 1e-7. */
  readonly tolerance?: number;
  /** The most steps of one descent. Default 100. */
  readonly maxIterations?: number;
  /** The most descents from random joints after the first has failed. Default 500. */
  readonly maxRestarts?: number;
}

/**
 * Options of {@link SerialChain.inverseAll}.
 * @category Serial chains
 */
export interface ChainInverseAllOptions extends ChainInverseOptions {
  /** The search ends once it has this many solutions. Default 16, the most that six joints can have. */
  readonly maxSolutions?: number;
  /** Two solutions are one unless some joint differs by more than this, whole turns aside. Default 0.01 radians. */
  readonly separation?: number;
}

/** A range this many times as wide as a turn, or as the arm, is sampled as if it were open. */
const WIDE = 16;

/** Numerical inverse kinematics of one chain: a descent from the start, then from seeded random joints. */
export class Search {
  private readonly model: ChainModel;
  private readonly descent: Descent;
  private readonly root: Isometry3 | undefined;
  private holdsJ6 = false;

  /** @param root The first joint's frame, from which the chain's reach counts. */
  constructor(model: ChainModel, root: Isometry3 | undefined) {
    const { tree, variables, lengthScale } = model;
    const bodies = newBodyPoses(tree);
    const tip = tree.bodyCount;
    this.model = model;
    this.root = root;
    this.descent = new Descent(
      variables.length,
      (joints, pose, screws) => {
        placeLink(tree, placeBodies(tree, joints, bodies), tip, pose);
        writeScrewAxes(tree, bodies, tip, screws);
        if (this.holdsJ6) screws.fill(0, 30, 36);
      },
      lengthScale,
    );
    variables.forEach(({ isLength }, i) => {
      this.descent.slides[i] = Number(isLength);
    });
  }

  /**
   * Distinct solutions, in the order found. By default the first ends the search.
   * @param staysNear Keeps the first descent from turning a joint through a whole turn to get round a limit.
   */
  solve(operation: string, pose: Isometry3Like, options: ChainInverseAllOptions, staysNear: boolean): number[][] {
    const { descent, model } = this;
    const { variables } = model;
    const { seed = 0, positionOnly = false, tolerance = 1e-7, maxIterations = 100, maxRestarts = 500, j6 } = options;
    const { maxSolutions = 1, separation = 0.01 } = options;
    const given = options.start ?? (typeof seed === "object" ? seed : undefined);
    const start =
      given === undefined
        ? variables.map(({ limit }) => centerOf(limit))
        : checkNumbers(operation, "start", given, variables.length);
    const randomSeed = typeof seed === "object" ? 0 : checkInteger(operation, "seed", seed);
    if (typeof positionOnly !== "boolean") refuse(operation, "positionOnly to be true or false", positionOnly);
    checkPositive(operation, "tolerance", tolerance);
    checkInteger(operation, "maxIterations", maxIterations, 1);
    checkInteger(operation, "maxRestarts", maxRestarts, 0);
    checkInteger(operation, "maxSolutions", maxSolutions, 1);
    checkPositive(operation, "separation", separation);
    const target = checkPose(operation, "pose", pose);
    loadPose(operation, "pose", target, descent.target);

    const { min, max, isPeriodic } = descent;
    variables.forEach((variable, i) => {
      ({ min: min[i], max: max[i] } = travelFrom(variable.limit, start[i]));
      isPeriodic[i] = variable.isPeriodic && !staysNear ? 1 : 0;
    });
    this.holdsJ6 = j6 !== undefined;
    if (j6 !== undefined) {
      if (variables.length < 6) refuse(operation, "a chain of six joints or more with j6", variables.length);
      if (!isWithin(variables[5].limit, checkFinite(operation, "j6", j6))) return [];
      min[5] = j6;
      max[5] = j6;
    }
    if (this.root && this.root.translation.distanceTo(target.translation) > model.reach + tolerance) return [];

    const goal = positionOnly ? "position" : j6 === undefined ? "pose" : "axis";
    const first = descent.run(start, goal, tolerance, maxIterations);
    const solutions = first ? [this.turnedToward(start, first, goal, tolerance)] : [];
    if (solutions.length === maxSolutions || variables.length === 0) return solutions;

    const random = new Random(randomSeed);
    const units = variables.map(({ isLength }) => (isLength ? model.lengthScale : 1));
    const ranges = units.map((unit, i) => {
      const middle = clamp(start[i], min[i], max[i]);
      const [low, high] = [min[i], max[i]].map((end) =>
        Math.abs(end - middle) <= WIDE * TURN * unit ? end : middle + Math.sign(end - middle) * Math.PI * unit,
      );
      isPeriodic[i] = variables[i].isPeriodic ? 1 : 0;
      return { low, high };
    });
    for (let restart = 0; restart < maxRestarts && solutions.length < maxSolutions; restart++) {
      const guess = ranges.map(({ low, high }) => random.uniform(low, high));
      const found = descent.run(guess, goal, tolerance, maxIterations);
      if (found === undefined) continue;
      const differs = (value: number, i: number): boolean =>
        Math.abs(isPeriodic[i] ? nearestTurn(value - found[i], 0) : value - found[i]) > separation * units[i];
      if (solutions.every((known) => known.some(differs)))
        solutions.push(this.turnedToward(start, found, goal, tolerance));
    }
    return solutions;
  }

  /** A copy of a solution, with each angle in the allowed turn nearest to the start. */
  private turnedToward(start: Joints, found: Float64Array, goal: Goal, tolerance: number): number[] {
    const { descent } = this;
    const joints = this.model.variables.map(({ isPeriodic }, i) => {
      const nearest = isPeriodic ? fitAngle(found[i], start[i], descent.min[i], descent.max[i], 0) : Number.NaN;
      return Number.isNaN(nearest) ? found[i] : nearest;
    });
    if (joints.every((value, i) => value === found[i])) return joints;
    // Adding whole turns rounds, so the result is checked once more.
    const unturned = Array.from(found);
    return descent.run(joints, goal, tolerance, 0) ? joints : unturned;
  }
}
