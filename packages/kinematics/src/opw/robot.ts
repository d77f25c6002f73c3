import type { Isometry3, Isometry3Like } from "@orthant/geometry";
import { type JsonForm, type JsonNumber, openJsonForm, Printable, readOptions } from "@orthant/linalg-core/support";
import type {
  ContinuingOptions,
  InverseOptions,
  JointLimit,
  Joints,
  Kinematics,
  Singularity,
  SingularityOptions,
} from "../kinematics.js";
import {
  checkArray,
  checkCenterWeight,
  checkFinite,
  checkNonNegative,
  checkNumbers,
  checkPositive,
  refuse,
} from "../shared/checks.js";
import {
  areWithin,
  centerOf,
  checkLimits,
  decodeLimit,
  encodeLimit,
  isWithin,
  sortByNearnessInPlace,
} from "../shared/limits.js";
import { loadPose, POSE_SIZE, toIsometry } from "../shared/poses.js";
import { parseStored } from "../shared/stored.js";
import { type BatchSolutions, forwardBatch, inverseBatch } from "./batch.js";
import { flangePose, linkFrames, loadAngles, screwAxesOf, singularitiesOf } from "./forward.js";
import { checkParameters, type OpwParameters } from "./parameters.js";
import { OpwSolver } from "./solver.js";

const LEAST_TOLERANCE = 1e-13;

/**
 * Options of {@link OpwRobot}.
 * @category OPW robots
 */
export interface OpwRobotOptions {
  /** One limit a joint. Default: the `limits` beside the parameters, as `readOpwYaml` gives them, or else none. */
  readonly limits?: readonly JointLimit[];
  /** How far a solution may miss its pose, in radians and as a fraction of the arm's size. Default 1e-9. */
  readonly tolerance?: number;
}

/**
 * The stored form of an {@link OpwRobot}.
 * @category OPW robots
 */
export interface OpwRobotJson extends JsonForm<"OpwRobot"> {
  readonly parameters: Required<OpwParameters>;
  /** `[min, max]` for each joint. */
  readonly limits: readonly (readonly JsonNumber[])[];
  readonly tolerance: number;
}

/**
 * An industrial arm with an ortho-parallel base and a spherical wrist, solved in closed form.
 *
 * @example
 * ```ts
 * import { OpwRobot, opwPresets } from "@orthant/kinematics";
 *
 * const robot = new OpwRobot(opwPresets.abbIrb2400_10);
 * const pose = robot.forward([0.4, 0.2, -0.3, 0.5, 0.9, -1]);
 * console.log(robot.inverse(pose).length);
 * console.log(robot.inverseContinuing(pose, [0.4, 0.2, -0.3, 0.4, 0.8, -1])[0]);
 * ```
 * @category OPW robots
 */
export class OpwRobot extends Printable implements Kinematics {
  /** The dimensions, with six offsets and six signs. Frozen, as are the limits. */
  readonly parameters: Required<OpwParameters>;
  readonly jointCount: number;
  readonly limits: readonly JointLimit[];
  readonly hasFreeRoll: boolean;
  /** How far a solution may miss its pose, in radians and as a fraction of the arm's size. */
  readonly tolerance: number;
  /** The parameters again, as frozen arrays are slower to read. */
  readonly #model: Required<OpwParameters>;
  readonly #solver: OpwSolver;
  readonly #angles = new Float64Array(6);
  readonly #pose = new Float64Array(POSE_SIZE);

  constructor(parameters: OpwParameters & Pick<OpwRobotOptions, "limits">, options?: OpwRobotOptions) {
    super();
    const operation = "OpwRobot";
    const model = checkParameters(operation, parameters);
    this.#model = model;
    // A change here would not reach the solver, whose answers would then miss their poses.
    const [offsets, signs] = [model.offsets, model.signs].map((list) => Object.freeze([...list]));
    this.parameters = Object.freeze({ ...model, offsets, signs });
    const { limits = parameters.limits, tolerance = 1e-9 } = readOptions(operation, options, ["limits", "tolerance"]);
    if (checkPositive(operation, "tolerance", tolerance) < LEAST_TOLERANCE) {
      refuse(operation, `tolerance to be at least ${LEAST_TOLERANCE}`, tolerance);
    }
    this.jointCount = this.parameters.dof;
    this.hasFreeRoll = this.jointCount === 5;
    this.limits = Object.freeze(checkLimits(operation, limits, this.jointCount, 6));
    this.tolerance = tolerance;
    this.#solver = new OpwSolver(model, [...this.limits], tolerance);
  }

  /** Reverses {@link OpwRobot.toJSON}. */
  static fromJSON(json: unknown): OpwRobot {
    const operation = "OpwRobot.fromJSON";
    const form = openJsonForm(json, "OpwRobot") as unknown as OpwRobotJson;
    return parseStored(operation, () => {
      const limits = checkArray(operation, "limits", form.limits).map((limit) => decodeLimit(operation, limit));
      return new OpwRobot(form.parameters, { limits, tolerance: form.tolerance });
    });
  }

  /** The pose of the flange. A five-axis arm may be given a sixth value: the angle at which its tool is mounted. */
  forward(joints: Joints): Isometry3 {
    flangePose(this.#model, this.#anglesOf("OpwRobot.forward", joints), this.#pose, 0);
    return toIsometry(this.#pose);
  }

  /** Six frames, one on each joint's axis. The last is the flange. */
  linkPoses(joints: Joints): Isometry3[] {
    return linkFrames(this.#model, this.#anglesOf("OpwRobot.linkPoses", joints));
  }

  screwAxes(joints: Joints): Float64Array {
    return screwAxesOf(this.#model, this.#anglesOf("OpwRobot.screwAxes", joints));
  }

  /**
   * Up to eight solutions, each angle in the turn nearest to zero that its limit allows; none for a pose out of reach.
   * At the wrist singularity J4 stays at zero where the limits allow that.
   */
  inverse(pose: Isometry3Like, options?: InverseOptions): number[][] {
    const operation = "OpwRobot.inverse";
    const { j6 } = readOptions(operation, options, ["j6"]);
    this.#solver.prefer(undefined);
    return this.#solve(operation, pose, j6);
  }

  /**
   * Up to eight solutions, nearest to `previous` first, each angle in the turn nearest to it that the limits allow. At
   * the wrist singularity J4 and J6 move by equal amounts. Without `previous`, the centers of the limits stand in.
   */
  inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    const operation = "OpwRobot.inverseContinuing";
    const { j6, centerWeight } = readOptions(operation, options, ["j6", "centerWeight"]);
    const weight = checkCenterWeight(operation, centerWeight);
    const from =
      previous === undefined
        ? this.limits.map(centerOf)
        : checkNumbers(operation, "previous", previous, this.jointCount, 6);
    this.#solver.prefer(from);
    const solutions = this.#solve(operation, pose, j6 === "previous" ? from[5] : j6);
    return sortByNearnessInPlace(solutions, from, this.limits, weight);
  }

  /** The flange's poses (`x, y, z, qx, qy, qz, qw` each) for a flat array of `jointCount` values a position. */
  forwardBatch(joints: ArrayLike<number>, out?: Float64Array): Float64Array {
    return forwardBatch(this.#model, joints, out);
  }

  /** {@link OpwRobot.inverse} for a flat array of poses, `x, y, z, qx, qy, qz, qw` each. */
  inverseBatch(poses: ArrayLike<number>, out?: BatchSolutions): BatchSolutions {
    return inverseBatch(this.#solver, this.jointCount, poses, out);
  }

  isWithinLimits(joints: Joints): boolean {
    return areWithin(this.limits, checkNumbers("OpwRobot.isWithinLimits", "joints", joints, this.jointCount, 6));
  }

  singularities(joints: Joints, options?: SingularityOptions): Singularity[] {
    const operation = "OpwRobot.singularities";
    const { tolerance = 1e-4 } = readOptions(operation, options, ["tolerance"]);
    checkNonNegative(operation, "tolerance", tolerance);
    return singularitiesOf(this.#model, this.#anglesOf(operation, joints), tolerance);
  }

  /** The parameters, limits and tolerance as plain data. */
  toJSON(): OpwRobotJson {
    const { limits, tolerance } = this;
    const parameters = checkParameters("OpwRobot.toJSON", this.parameters);
    return { type: "OpwRobot", version: 1, parameters, limits: limits.map(encodeLimit), tolerance };
  }

  /** The seven dimensions and the number of joints. */
  override toString(): string {
    const { a1, a2, b, c1, c2, c3, c4, dof } = this.parameters;
    return `OpwRobot(a1 ${a1}, a2 ${a2}, b ${b}, c1 ${c1}, c2 ${c2}, c3 ${c3}, c4 ${c4}, ${dof} joints)`;
  }

  #anglesOf(operation: string, joints: Joints): Float64Array {
    const { length } = checkNumbers(operation, "joints", joints, this.jointCount, 6);
    return loadAngles(this.#model, joints, 0, length, this.#angles);
  }

  #solve(operation: string, pose: Isometry3Like, j6: number | undefined): number[][] {
    const solver = this.#solver;
    const found = solver.solutions;
    const isFiveAxis = this.jointCount === 5;
    loadPose(operation, "pose", pose, solver.target);
    if (j6 !== undefined) {
      checkFinite(operation, "j6", j6);
      if (!isFiveAxis && !isWithin(this.limits[5], j6)) return [];
    }
    const solutions: number[][] = [];
    for (let at = 0, end = 6 * solver.solve(isFiveAxis ? 0 : j6); at < end; at += 6) {
      const joints = [found[at], found[at + 1], found[at + 2], found[at + 3], found[at + 4], found[at + 5]];
      if (isFiveAxis) joints.pop();
      solutions.push(joints);
    }
    return solutions;
  }
}
