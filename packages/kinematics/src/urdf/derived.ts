// The robot that `opwFromUrdf` gives. It imports no reader, so that the main entry point can restore a stored one.
import type { Isometry3, Isometry3Like } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import type { SerialChain } from "../chain/serial-chain.js";
import type { ContinuingOptions, InverseOptions, Joints, Kinematics, RobotJson } from "../kinematics.js";
import { refine } from "../numeric/refine.js";
import { checkParameters, type OpwParameters } from "../opw/parameters.js";
import { OpwRobot } from "../opw/robot.js";
import { centerOf, sortByNearnessInPlace } from "../shared/limits.js";
import { checkPose } from "../shared/poses.js";
import { withBase } from "../wrappers/base.js";
import { withTool } from "../wrappers/tool.js";
import { Wrapper } from "../wrappers/wrapper.js";
import { lengthOf } from "./opw-geometry.js";

const CHECKED_POSITIONS = 32;
/** A closed form that strays from the chain by less than this is used as it is. */
export const EXACT = 1e-10;
/** Each of the conditions may be off by the tolerance, and their effects add up. */
export const DEVIATION_PER_TOLERANCE = 20;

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

type Derivation = Pick<UrdfOpwRobot, "parameters" | "base" | "tool">;

/** A chain that is solved through an OPW model, which strays from it by `deviation`. */
export class DerivedRobot extends Wrapper<number[][]> implements UrdfOpwRobot {
  readonly parameters: Required<OpwParameters>;
  readonly base: Isometry3;
  readonly tool: Isometry3;
  override readonly jointNames: readonly string[];
  override readonly velocityLimits: readonly number[];
  readonly deviation: number;
  private readonly chain: SerialChain;

  constructor(chain: SerialChain, { parameters, base, tool }: Derivation, deviation: number) {
    // Where the model is only close, a pose at the edge of the chain's reach or limits may lie just outside the model's.
    const slack = DEVIATION_PER_TOLERANCE * deviation;
    // Beside a singularity, joints answer a small change of pose by as much as its square root.
    const limits = chain.limits.map(({ min, max }) => ({ min: min - Math.sqrt(slack), max: max + Math.sqrt(slack) }));
    const arm = new OpwRobot(parameters, deviation > EXACT ? { limits, tolerance: slack } : { limits: chain.limits });
    super(withTool(withBase(arm, base), tool), "opwFromUrdf", chain.limits);
    this.parameters = arm.parameters;
    this.base = base;
    this.tool = tool;
    this.jointNames = chain.jointNames;
    this.velocityLimits = chain.velocityLimits;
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

  override inverse(pose: Isometry3Like, options?: InverseOptions): number[][] {
    const solutions = this.inner.inverse(pose, options);
    return this.deviation > EXACT ? this.refined(pose, solutions, options) : solutions;
  }

  override inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    const solutions = this.inner.inverseContinuing(pose, previous, options);
    if (this.deviation <= EXACT) return solutions;
    const from = previous ?? this.limits.map(centerOf);
    return sortByNearnessInPlace(this.refined(pose, solutions, options), from, this.limits, options?.centerWeight ?? 0);
  }

  override isWithinLimits(joints: Joints): boolean {
    return this.chain.isWithinLimits(joints);
  }

  override toJSON(): RobotJson {
    const parts = {
      chain: this.chain.toJSON(),
      parameters: checkParameters("toJSON", this.parameters),
      base: this.base.toJSON(),
      tool: this.tool.toJSON(),
    };
    return { type: "UrdfOpwRobot", version: 1, ...parts };
  }

  private refined(pose: Isometry3Like, solutions: number[][], options: ContinuingOptions | undefined): number[][] {
    return refine(
      this.chain,
      checkPose("inverse", "pose", pose),
      solutions,
      this.hasFreeRoll || options?.j6 !== undefined,
    );
  }
}

/** The most by which the model's pose strays from the chain's, in radians or as a fraction of the arm's length. */
export function deviationOf(chain: SerialChain, { parameters, base, tool }: Derivation): number {
  const model = withTool(withBase(new OpwRobot(parameters), base), tool);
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
