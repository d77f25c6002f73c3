import type { Isometry3 } from "@orthant/geometry";
import type {
  ContinuingOptions,
  InverseOptions,
  JointLimit,
  Joints,
  Kinematics,
  Singularity,
  SingularityOptions,
} from "../kinematics.js";

/** Passes every call on to the robot inside. A subclass overrides what it changes. */
export class Wrapper<Inverse> implements Kinematics<Inverse> {
  readonly jointCount: number;
  readonly limits: readonly JointLimit[];
  readonly hasFreeRoll: boolean;
  protected readonly inner: Kinematics<Inverse>;

  constructor(inner: Kinematics<Inverse>, limits = inner.limits) {
    this.jointCount = inner.jointCount;
    this.limits = limits;
    this.hasFreeRoll = inner.hasFreeRoll;
    this.inner = inner;
  }

  forward(joints: Joints): Isometry3 {
    return this.inner.forward(joints);
  }

  linkPoses(joints: Joints): Isometry3[] {
    return this.inner.linkPoses(joints);
  }

  screwAxes(joints: Joints): Float64Array {
    return this.inner.screwAxes(joints);
  }

  inverse(pose: Isometry3, options?: InverseOptions): Inverse {
    return this.inner.inverse(pose, options);
  }

  inverseContinuing(pose: Isometry3, previous?: Joints, options?: ContinuingOptions): number[][] {
    return this.inner.inverseContinuing(pose, previous, options);
  }

  isWithinLimits(joints: Joints): boolean {
    return this.inner.isWithinLimits(joints);
  }

  singularities(joints: Joints, options?: SingularityOptions): Singularity[] {
    return this.inner.singularities(joints, options);
  }
}

/** Changes the solutions in what an `inverse` gave, keeping its form: a list of them, or one or `undefined`. */
export function mapSolutions<Inverse>(result: Inverse, change: (solutions: number[][]) => number[][]): Inverse {
  const isList = Array.isArray(result) && typeof result[0] !== "number";
  if (isList) return change(result) as Inverse;
  return change(result === undefined ? [] : [result as number[]])[0] as Inverse;
}

/** The solutions in what an `inverse` gave. */
export function listSolutions(result: unknown): number[][] {
  if (!Array.isArray(result)) return [];
  return typeof result[0] === "number" ? [result] : result;
}
