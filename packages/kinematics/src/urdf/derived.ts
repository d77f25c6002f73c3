// What the robots of `opwFromUrdf` and `urFromUrdf` share.
import type { Isometry3, Isometry3Like } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { lengthOf } from "../chain/axes.js";
import type { SerialChain } from "../chain/serial-chain.js";
import type { ContinuingOptions, InverseOptions, JointLimit, Joints, Kinematics } from "../kinematics.js";
import { refine } from "../numeric/refine.js";
import { centerOf, sortByNearnessInPlace } from "../shared/limits.js";
import { checkPose } from "../shared/poses.js";
import { type Untooled, untooled, Wrapper } from "../wrappers/wrapper.js";

const CHECKED_POSITIONS = 32;
/** Each of the conditions may be off by the tolerance, and their effects add up. */
export const DEVIATION_PER_TOLERANCE = 20;

/** A chain that is solved through a model with a closed form, which strays from it by `deviation`. */
export abstract class DerivedRobot extends Wrapper<number[][]> {
  override readonly jointNames: readonly string[];
  override readonly velocityLimits: readonly number[];
  readonly deviation: number;
  protected readonly chain: SerialChain;
  /** Whether the model's solutions need no refining. */
  private readonly isExact: boolean;

  constructor(model: Kinematics, maker: string, chain: SerialChain, deviation: number, isExact: boolean) {
    super(model, maker, chain.limits);
    this.jointNames = chain.jointNames;
    this.velocityLimits = chain.velocityLimits;
    this.deviation = deviation;
    this.chain = chain;
    this.isExact = isExact;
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
    return this.isExact ? solutions : this.refined(pose, solutions, options);
  }

  override inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    const solutions = this.inner.inverseContinuing(pose, previous, options);
    if (this.isExact) return solutions;
    const from = previous ?? this.limits.map(centerOf);
    return sortByNearnessInPlace(this.refined(pose, solutions, options), from, this.limits, options?.centerWeight ?? 0);
  }

  override isWithinLimits(joints: Joints): boolean {
    return this.chain.isWithinLimits(joints);
  }

  /** The model's, which is good enough for first guesses. */
  override untooled(): Untooled {
    return untooled(this.inner);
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

/** The limits of a model that is only close: a pose at the edge of the chain's may lie just outside the model's. */
export function looseLimits(chain: SerialChain, deviation: number): JointLimit[] {
  // Beside a singularity, joints answer a small change of pose by as much as its square root.
  const slack = Math.sqrt(DEVIATION_PER_TOLERANCE * deviation);
  return chain.limits.map(({ min, max }) => ({ min: min - slack, max: max + slack }));
}

/** The most by which the model's pose strays from the chain's, in radians or as a fraction of the arm's length. */
export function deviationOf(chain: SerialChain, model: Kinematics<unknown>): number {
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
