import type { Isometry3Like } from "@orthant/geometry";
import { readOptions } from "@orthant/linalg-core/support";
import type {
  ContinuingOptions,
  InverseOptions,
  JointLimit,
  Joints,
  Kinematics,
  RobotJson,
  Singularity,
  SingularityOptions,
} from "../kinematics.js";
import { checkCenterWeight, checkFinite, checkNonNegative, checkNumbers } from "../shared/checks.js";
import { centerOf, isWithin, sortByNearnessInPlace } from "../shared/limits.js";
import { loadPose } from "../shared/poses.js";
import { Wrapper } from "../wrappers/wrapper.js";
import { chainOfUr, sizeOfUr, type UrParameters } from "./model.js";
import { UrSolver } from "./solver.js";

/** The bare model: its chain, with the closed form in place of the search. */
export class UrArm extends Wrapper<number[][]> {
  private readonly parameters: UrParameters;
  private readonly solver: UrSolver;

  constructor(parameters: UrParameters, limits: readonly JointLimit[], tolerance: number, noise: number) {
    super(chainOfUr(parameters, limits) as Kinematics<unknown> as Kinematics, "urFromUrdf");
    this.parameters = parameters;
    this.solver = new UrSolver(parameters, [...this.limits], tolerance, noise);
  }

  override inverse(pose: Isometry3Like, options?: InverseOptions): number[][] {
    const operation = "inverse";
    return this.solve(operation, pose, undefined, readOptions(operation, options, ["j6"]).j6);
  }

  override inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    const operation = "inverseContinuing";
    const { j6, centerWeight } = readOptions(operation, options, ["j6", "centerWeight"]);
    const weight = checkCenterWeight(operation, centerWeight);
    const from = previous === undefined ? this.limits.map(centerOf) : checkNumbers(operation, "previous", previous, 6);
    const solutions = this.solve(operation, pose, from, j6 === "previous" ? from[5] : j6);
    return sortByNearnessInPlace(solutions, from, this.limits, weight);
  }

  /** The Jacobian's determinant is the product of the three quantities tested here, times a constant. */
  override singularities(joints: Joints, options?: SingularityOptions): Singularity[] {
    const operation = "singularities";
    const { tolerance = 1e-4 } = readOptions(operation, options, ["tolerance"]);
    checkNonNegative(operation, "tolerance", tolerance);
    const { x, y } = this.forward(joints).translation;
    const { signs, offsets } = this.parameters;
    const [base, , elbow, , bend] = signs.map((sign, i) => joints[i] * sign - offsets[i]);
    const radial = (x * Math.cos(base) + y * Math.sin(base)) / sizeOfUr(this.parameters);
    const measures = [Math.sin(bend), Math.sin(elbow), radial];
    return (["wrist", "elbow", "shoulder"] as const).filter((_, i) => Math.abs(measures[i]) <= tolerance);
  }

  override toJSON(): RobotJson {
    return this.inner.toJSON();
  }

  private solve(operation: string, pose: Isometry3Like, from: Joints | undefined, j6: number | undefined): number[][] {
    loadPose(operation, "pose", pose, this.solver.target);
    if (j6 !== undefined && !isWithin(this.limits[5], checkFinite(operation, "j6", j6))) return [];
    return this.solver.solve(from, j6);
  }
}
