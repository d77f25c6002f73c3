import { Isometry3, type Isometry3Like } from "@orthant/geometry";
import { openJsonForm, Printable, readOptions } from "@orthant/linalg-core/support";
import type {
  ContinuingOptions,
  JointLimit,
  Joints,
  Kinematics,
  Singularity,
  SingularityOptions,
} from "../kinematics.js";
import { checkArray, checkCenterWeight, checkNonNegative, checkNumbers, refuse } from "../shared/checks.js";
import { areWithin, centerOf, travelFrom } from "../shared/limits.js";
import { checkPose, POSE_SIZE, toIsometry } from "../shared/poses.js";
import { parseStored } from "../shared/stored.js";
import { newBodyPoses, placeBodies, placeLink, writeScrewAxes } from "../tree/place.js";
import { type DhOptions, type DhRow, jointsFromDh } from "./denavit-hartenberg.js";
import { type ChainJoint, type ResolvedChainJoint, resolveJoint } from "./joint.js";
import { decodeJoint, encodeJoint, type SerialChainJson } from "./json.js";
import { type ChainModel, modelOfChain } from "./model.js";
import { losesRank } from "./rank.js";
import { type ChainInverseAllOptions, type ChainInverseOptions, Search } from "./search.js";

const SEARCH_OPTIONS = ["start", "seed", "positionOnly", "j6", "tolerance", "maxIterations", "maxRestarts"] as const;

/**
 * Options of {@link SerialChain}.
 * @category Serial chains
 */
export interface SerialChainOptions {
  /** The tool's frame in the last link's. Default identity. */
  readonly tip?: Isometry3Like;
}

/**
 * Any arm whose joints follow one another, solved numerically.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { SerialChain } from "@orthant/kinematics";
 *
 * const arm = SerialChain.fromDh([{ a: 0.4 }, { a: 0.3, limit: { min: 0, max: 2.5 } }]);
 * console.log(arm.inverse(Isometry3.fromTranslation(0.4, 0.3, 0), { positionOnly: true })); // about [0, π/2]
 * ```
 * @category Serial chains
 */
export class SerialChain extends Printable implements Kinematics<number[] | undefined> {
  /** Every moving joint from the base outward, mimics included. */
  readonly joints: readonly ResolvedChainJoint[];
  /** The tool's frame in the last link's. */
  readonly tip: Isometry3;
  /** The name of each value that the chain takes. A mimic takes none of its own. */
  readonly jointNames: readonly string[];
  readonly jointCount: number;
  readonly limits: readonly JointLimit[];
  /** The greatest speed of each joint, and `Infinity` where none is known. */
  readonly velocityLimits: readonly number[];
  readonly hasFreeRoll: boolean;
  readonly #model: ChainModel;
  readonly #bodies: Float64Array;
  readonly #search: Search;
  readonly #pose = new Float64Array(POSE_SIZE);

  constructor(joints: readonly ChainJoint[], options?: SerialChainOptions) {
    super();
    const operation = "SerialChain";
    const { tip = Isometry3.identity() } = readOptions(operation, options, ["tip"]);
    this.joints = Object.freeze(
      Array.from(checkArray(operation, "joints", joints), (joint, i) =>
        Object.freeze(resolveJoint(operation, joint, i)),
      ),
    );
    this.tip = checkPose(operation, "tip", tip);
    this.#model = modelOfChain(operation, this.joints, this.tip);
    this.#bodies = newBodyPoses(this.#model.tree);
    this.#search = new Search(this.#model, this.joints[0]?.origin);
    this.jointNames = this.#model.variables.map(({ name }) => name);
    this.jointCount = this.jointNames.length;
    this.limits = Object.freeze(this.#model.variables.map(({ limit }) => Object.freeze(limit)));
    this.velocityLimits = Object.freeze(this.#model.variables.map(({ velocity }) => velocity));
    this.hasFreeRoll = false;
  }

  /** The chain of a Denavit–Hartenberg table. Its link poses are the table's frames. */
  static fromDh(rows: readonly DhRow[], options?: DhOptions): SerialChain {
    const operation = "SerialChain.fromDh";
    const settings = readOptions(operation, options, ["convention", "base", "tip"]);
    return new SerialChain(jointsFromDh(operation, rows, settings), { tip: settings.tip });
  }

  /** Reverses {@link SerialChain.toJSON}. */
  static fromJSON(json: unknown): SerialChain {
    const operation = "SerialChain.fromJSON";
    const form = openJsonForm(json, "SerialChain") as unknown as SerialChainJson;
    return parseStored(operation, () => {
      const joints = checkArray(operation, "joints", form.joints).map((joint) => decodeJoint(operation, joint));
      return new SerialChain(joints, { tip: Isometry3.fromJSON(form.tip) });
    });
  }

  forward(joints: Joints): Isometry3 {
    this.#evaluate("SerialChain.forward", joints);
    return toIsometry(this.#pose);
  }

  /** The frame of the link after each of {@link SerialChain.joints}. */
  linkPoses(joints: Joints): Isometry3[] {
    this.#evaluate("SerialChain.linkPoses", joints);
    return this.joints.map((_, i) => toIsometry(placeLink(this.#model.tree, this.#bodies, i, this.#pose)));
  }

  screwAxes(joints: Joints): Float64Array {
    const screws = new Float64Array(6 * this.jointCount);
    this.#evaluate("SerialChain.screwAxes", joints, screws);
    return screws;
  }

  /**
   * Joints within the limits that reach `pose`, by damped least squares with seeded restarts, or `undefined` where
   * none are found. The same call always gives the same answer.
   */
  inverse(pose: Isometry3Like, options?: ChainInverseOptions): number[] | undefined {
    const operation = "SerialChain.inverse";
    return this.#search.solve(operation, pose, readOptions(operation, options, SEARCH_OPTIONS), false)[0];
  }

  /**
   * The distinct solutions that the same search finds when it goes on through all its restarts: the arm's branches, or
   * samples of a redundant arm's many. One that few starts lead to may be missed.
   */
  inverseAll(pose: Isometry3Like, options?: ChainInverseAllOptions): number[][] {
    const operation = "SerialChain.inverseAll";
    const settings = readOptions(operation, options, [...SEARCH_OPTIONS, "maxSolutions", "separation"]);
    const { maxSolutions = 16 } = settings;
    return this.#search.solve(operation, pose, { ...settings, maxSolutions }, false);
  }

  /**
   * One solution or none, searched for from `previous`, moved toward the limits' centers by `centerWeight`. It is the
   * one beside `previous` where the descent from there succeeds, and any other where only a restart does.
   */
  inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    const operation = "SerialChain.inverseContinuing";
    const { j6, centerWeight } = readOptions(operation, options, ["j6", "centerWeight"]);
    const weight = checkCenterWeight(operation, centerWeight);
    const from =
      previous === undefined
        ? this.limits.map(centerOf)
        : checkNumbers(operation, "previous", previous, this.jointCount);
    if (j6 !== undefined && this.jointCount < 6)
      refuse(operation, "a chain of six joints or more with j6", this.jointCount);
    const start = this.limits.map((limit, i) => from[i] + weight * (centerOf(travelFrom(limit, from[i])) - from[i]));
    return this.#search.solve(operation, pose, { start, j6: j6 === "previous" ? from[5] : j6 }, true);
  }

  isWithinLimits(joints: Joints): boolean {
    return areWithin(this.limits, checkNumbers("SerialChain.isWithinLimits", "joints", joints, this.jointCount));
  }

  /** `["rank"]` where the Jacobian's rank is below six, or below the number of joints if that is less. */
  singularities(joints: Joints, options?: SingularityOptions): Singularity[] {
    const operation = "SerialChain.singularities";
    const { tolerance = 1e-4 } = readOptions(operation, options, ["tolerance"]);
    checkNonNegative(operation, "tolerance", tolerance);
    const screws = new Float64Array(6 * this.jointCount);
    this.#evaluate(operation, joints, screws);
    return losesRank(screws, this.#pose, this.#model.lengthScale, tolerance) ? ["rank"] : [];
  }

  /** The joints and the tip as plain data. */
  toJSON(): SerialChainJson {
    return { type: "SerialChain", version: 1, joints: this.joints.map(encodeJoint), tip: this.tip.toJSON() };
  }

  /** The names of the joints. */
  override toString(): string {
    return `SerialChain(${this.jointNames.join(", ")})`;
  }

  #evaluate(operation: string, joints: Joints, screws?: Float64Array): void {
    const { tree } = this.#model;
    placeBodies(tree, checkNumbers(operation, "joints", joints, this.jointCount), this.#bodies);
    placeLink(tree, this.#bodies, tree.bodyCount, this.#pose);
    if (screws) writeScrewAxes(tree, this.#bodies, tree.bodyCount, screws);
  }
}
