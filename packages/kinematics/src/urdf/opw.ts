import type { Isometry3 } from "@orthant/geometry";
import { OrthantError, Random } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { SerialChain } from "../chain/serial-chain.js";
import type { ContinuingOptions, InverseOptions, Joints, Kinematics } from "../kinematics.js";
import { refine } from "../numeric/refine.js";
import type { OpwParameters } from "../opw/parameters.js";
import { OpwRobot } from "../opw/robot.js";
import { checkPositive } from "../shared/checks.js";
import { centerOf, sortByNearnessInPlace } from "../shared/limits.js";
import { withBase } from "../wrappers/base.js";
import { withTool } from "../wrappers/tool.js";
import { Wrapper } from "../wrappers/wrapper.js";
import type { UrdfModel } from "./model.js";
import { failedConditions, lengthOf, measureArm } from "./opw-geometry.js";
import { chainOf, checkModel } from "./tree.js";
import type { ChainEnds } from "./types.js";

const CHECKED_POSITIONS = 32;
/** A closed form that strays from the chain by less than this is used as it is. */
const EXACT = 1e-10;
/** Each of the conditions may be off by the tolerance, and their effects add up. */
const DEVIATION_PER_TOLERANCE = 20;

/**
 * An arm does not have an ortho-parallel base and a spherical wrist. Code `NOT_OPW`.
 * @category Robot files
 */
export class NotOpwError extends OrthantError {
  /** Each condition that fails, in words. */
  readonly reasons: readonly string[];

  constructor(operation: string, reasons: readonly string[]) {
    super("NOT_OPW", operation, `expected an OPW arm, but ${reasons.join("; ")}. Its chain() solves numerically`);
    this.name = "NotOpwError";
    this.reasons = reasons;
  }
}

/**
 * Options of {@link opwFromUrdf}.
 * @category Robot files
 */
export interface OpwFromUrdfOptions extends ChainEnds {
  /**
   * How far the axes may be from parallel, perpendicular or meeting, in radians and as a fraction of the arm's length.
   * The default, 1e-4, allows for right angles written as 1.5708.
   */
  readonly tolerance?: number;
}

/**
 * A URDF's arm, solved in closed form. Its poses are `base`, then the OPW model of `parameters`, then `tool`.
 * @category Robot files
 */
export interface UrdfOpwRobot extends Kinematics {
  readonly parameters: Required<OpwParameters>;
  /** The model's base in the frame of the chain's base link. */
  readonly base: Isometry3;
  /** The tip link in the frame of the model's flange. */
  readonly tool: Isometry3;
  readonly jointNames: readonly string[];
  /**
   * The most by which the model strayed from the chain when checked, in radians or as a fraction of the arm's length.
   * Above 1e-10, poses come from the chain itself and each solution is refined against it.
   */
  readonly deviation: number;
}

type Derivation = Pick<UrdfOpwRobot, "parameters" | "base" | "tool" | "deviation">;

class DerivedRobot extends Wrapper<number[][]> implements UrdfOpwRobot {
  readonly parameters: Required<OpwParameters>;
  readonly base: Isometry3;
  readonly tool: Isometry3;
  readonly jointNames: readonly string[];
  readonly deviation: number;
  private readonly chain: SerialChain;

  constructor(model: Kinematics, chain: SerialChain, { parameters, base, tool, deviation }: Derivation) {
    super(model, "opwFromUrdf", chain.limits);
    this.parameters = parameters;
    this.base = base;
    this.tool = tool;
    this.jointNames = chain.jointNames;
    this.deviation = deviation;
    this.chain = chain;
  }

  override forward(joints: Joints): Isometry3 {
    return (this.deviation > EXACT ? this.chain : this.inner).forward(joints);
  }

  /** The URDF's own link frames, in which its meshes are given. */
  override linkPoses(joints: Joints): Isometry3[] {
    return this.chain.linkPoses(joints);
  }

  override screwAxes(joints: Joints): Float64Array {
    return this.chain.screwAxes(joints);
  }

  override inverse(pose: Isometry3, options?: InverseOptions): number[][] {
    const solutions = this.inner.inverse(pose, options);
    return this.deviation > EXACT ? this.refined(pose, solutions, options) : solutions;
  }

  override inverseContinuing(pose: Isometry3, previous?: Joints, options?: ContinuingOptions): number[][] {
    const solutions = this.inner.inverseContinuing(pose, previous, options);
    if (this.deviation <= EXACT) return solutions;
    const from = previous ?? this.limits.map(centerOf);
    return sortByNearnessInPlace(this.refined(pose, solutions, options), from, this.limits, options?.centerWeight ?? 0);
  }

  override isWithinLimits(joints: Joints): boolean {
    return this.chain.isWithinLimits(joints);
  }

  private refined(pose: Isometry3, solutions: number[][], options: ContinuingOptions | undefined): number[][] {
    return refine(this.chain, pose, solutions, this.hasFreeRoll || options?.j6 !== undefined);
  }
}

function deviationBetween(model: Kinematics, chain: SerialChain): number {
  const random = new Random(1);
  const length = lengthOf(chain);
  let worst = 0;
  for (let i = 0; i < CHECKED_POSITIONS; i++) {
    const joints = chain.limits.map(() => random.uniform(-Math.PI, Math.PI));
    const [a, b] = [model.forward(joints), chain.forward(joints)];
    worst = Math.max(worst, a.translation.distanceTo(b.translation) / length, a.rotation.angleTo(b.rotation));
  }
  return worst;
}

/**
 * The closed-form solver of a URDF's arm, with its limits. Parameters, offsets, signs, base and tool come from the
 * geometry of the joint axes, and are checked against the chain. Throws `NotOpwError`, which names each condition that
 * fails, for any other kind of arm.
 * @category Robot files
 */
export function opwFromUrdf(model: UrdfModel, options?: OpwFromUrdfOptions): UrdfOpwRobot {
  const operation = "opwFromUrdf";
  const { tip, base: baseLink, tolerance = 1e-4 } = readOptions(operation, options, ["tip", "base", "tolerance"]);
  checkPositive(operation, "tolerance", tolerance);
  const chain = chainOf(operation, checkModel(operation, model), { tip, base: baseLink });
  const reasons = failedConditions(chain, tolerance);
  if (reasons.length > 0) throw new NotOpwError(operation, reasons);

  const { parameters, base } = measureArm(chain, tolerance);
  const zeros = chain.limits.map(() => 0);
  const tool = base.compose(new OpwRobot(parameters).forward(zeros)).inverse().compose(chain.forward(zeros));
  const assemble = (arm: OpwRobot): Kinematics => withTool(withBase(arm, base), tool);
  const deviation = deviationBetween(assemble(new OpwRobot(parameters)), chain);
  if (!(deviation <= EXACT + DEVIATION_PER_TOLERANCE * tolerance)) {
    throw new NotOpwError(operation, [`the nearest OPW model strays from the chain by ${deviation}`]);
  }
  // Where the model is only close, a pose at the edge of the chain's reach or limits may lie just outside the model's.
  const slack = DEVIATION_PER_TOLERANCE * deviation;
  // Beside a singularity, joints answer a small change of pose by as much as its square root.
  const limits = chain.limits.map(({ min, max }) => ({ min: min - Math.sqrt(slack), max: max + Math.sqrt(slack) }));
  const arm = new OpwRobot(parameters, deviation > EXACT ? { limits, tolerance: slack } : { limits: chain.limits });
  return new DerivedRobot(assemble(arm), chain, { parameters, base, tool, deviation });
}
