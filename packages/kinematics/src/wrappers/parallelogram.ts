import type { Isometry3, Isometry3Like } from "@orthant/geometry";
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
import { checkFinite, checkInteger, checkNumbers, checkRobot, refuse } from "../shared/checks.js";
import {
  centerOf,
  checkLimit,
  encodeLimit,
  fitAngle,
  isWithin,
  sortByNearnessInPlace,
  travelFrom,
} from "../shared/limits.js";
import { mapSolutions, type Untooled, Wrapper } from "./wrapper.js";

/** Rounding may put a sum of two angles this far outside a limit. */
const LIMIT_SLACK = 1e-11;
const SAME_POSE = 1e-10;

/**
 * Options of {@link withParallelogram}.
 * @category Wrappers
 */
export interface ParallelogramOptions {
  /** The index of the joint whose motion the linkage passes on. Default 1, which is J2. */
  readonly driving?: number;
  /** The index of the joint that receives it. Default 2, which is J3. */
  readonly coupled?: number;
  /** How much of the driving joint's motion is passed on. Default 1. */
  readonly ratio?: number;
  /** A limit on the coupled joint's own value. The inner robot's limit still bounds the angle between the links. */
  readonly limit?: JointLimit;
}

class Parallelogram<Inverse> extends Wrapper<Inverse> {
  private readonly driving: number;
  private readonly coupled: number;
  private readonly ratio: number;

  constructor(inner: Kinematics<Inverse>, { driving, coupled, ratio, limit }: Required<ParallelogramOptions>) {
    super(
      inner,
      "withParallelogram",
      Object.freeze(inner.limits.map((own, i) => (i === coupled ? Object.freeze(limit) : own))),
    );
    this.driving = driving;
    this.coupled = coupled;
    this.ratio = ratio;
  }

  override forward(joints: Joints): Isometry3 {
    return this.inner.forward(this.toInner("forward", joints));
  }

  override linkPoses(joints: Joints): Isometry3[] {
    return this.inner.linkPoses(this.toInner("linkPoses", joints));
  }

  override screwAxes(joints: Joints): Float64Array {
    const screws = this.inner.screwAxes(this.toInner("screwAxes", joints));
    for (let k = 0; k < 6; k++) screws[6 * this.driving + k] -= this.ratio * screws[6 * this.coupled + k];
    return screws;
  }

  override inverse(pose: Isometry3Like, options?: InverseOptions): Inverse {
    this.checkHeldJoint("inverse", options);
    return mapSolutions(this.inner.inverse(pose, options), (solutions) => this.toOuter(solutions, 0));
  }

  override inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    this.checkHeldJoint("inverseContinuing", options);
    const from = previous ?? this.limits.map(centerOf);
    const solutions = this.inner.inverseContinuing(pose, this.toInner("inverseContinuing", from), options);
    return sortByNearnessInPlace(
      this.toOuter(solutions, from[this.coupled]),
      from,
      this.limits,
      options?.centerWeight ?? 0,
    );
  }

  override isWithinLimits(joints: Joints): boolean {
    const inner = this.toInner("isWithinLimits", joints);
    // The subtraction rounds, and must not put a solution at the inner limit outside it.
    const { min, max } = travelFrom(this.inner.limits[this.coupled], inner[this.coupled]);
    if (Math.abs(inner[this.coupled] - min) <= LIMIT_SLACK) inner[this.coupled] = min;
    if (Math.abs(inner[this.coupled] - max) <= LIMIT_SLACK) inner[this.coupled] = max;
    return this.inner.isWithinLimits(inner) && isWithin(this.limits[this.coupled], joints[this.coupled]);
  }

  override singularities(joints: Joints, options?: SingularityOptions): Singularity[] {
    return this.inner.singularities(this.toInner("singularities", joints), options);
  }

  override untooled(): Untooled {
    const { driving, coupled, ratio, limits } = this;
    return this.untooledBy((arm) => new Parallelogram(arm, { driving, coupled, ratio, limit: limits[coupled] }));
  }

  override toJSON(): RobotJson {
    const { driving, coupled, ratio } = this;
    return this.formWith("RobotWithParallelogram", {
      driving,
      coupled,
      ratio,
      limit: encodeLimit(this.limits[coupled]),
    });
  }

  private checkHeldJoint(operation: string, options: ContinuingOptions | undefined): void {
    if (this.coupled === 5 && options?.j6 !== undefined)
      refuse(operation, "no j6, as a parallelogram couples that joint", options.j6);
  }

  private toInner(operation: string, joints: Joints): number[] {
    const inner = Array.from(
      checkNumbers(operation, "joints", joints, this.jointCount, this.hasFreeRoll ? 6 : undefined),
    );
    inner[this.coupled] -= this.ratio * inner[this.driving];
    return inner;
  }

  /** Takes the coupled joint in its turn nearest to `reference`, or else in the inner robot's, where both limits allow. */
  private toOuter(solutions: number[][], reference: number): number[][] {
    const { min, max } = travelFrom(this.limits[this.coupled], reference);
    return solutions.filter((joints) => {
      const value = joints[this.coupled] + this.ratio * joints[this.driving];
      const solved = [...joints];
      return [reference, value].some((near) => {
        const fitted = fitAngle(value, near, min, max, LIMIT_SLACK);
        joints[this.coupled] = fitted;
        if (Number.isNaN(fitted) || !this.isWithinLimits(joints)) return false;
        return Math.abs(fitted - value) < Math.PI || this.keepsPose(solved, joints);
      });
    });
  }

  /** A whole turn of the coupled joint moves the tool if that joint slides, or drives another by a fraction. */
  private keepsPose(inner: Joints, outer: Joints): boolean {
    const before = this.inner.forward(inner);
    const after = this.forward(outer);
    const shift = before.translation.distanceTo(after.translation) / Math.max(before.translation.norm(), 1);
    return Math.max(shift, before.rotation.angleTo(after.rotation)) <= SAME_POSE;
  }
}

/** Every value that the coupled joint can take while the inner robot keeps its limits. */
function reachOfCoupled(driving: JointLimit, coupled: JointLimit, ratio: number): JointLimit {
  const passed = travelFrom(driving, 0);
  const own = travelFrom(coupled, 0);
  const ends = ratio === 0 ? [0] : [ratio * passed.min, ratio * passed.max];
  return { min: own.min + Math.min(...ends), max: own.max + Math.max(...ends) };
}

/**
 * The robot with a parallelogram linkage, by which one revolute joint's angle is counted from the ground rather than
 * from the link before it. The inner robot gets `joints[coupled] − ratio × joints[driving]`.
 *
 * @example
 * ```ts
 * import { OpwRobot, opwPresets, withParallelogram } from "@orthant/kinematics";
 *
 * const robot = withParallelogram(new OpwRobot(opwPresets.abbIrb2400_10));
 * const leaning = robot.forward([0, 0.5, 0, 0, 0, 0]);
 * console.log(leaning.rotation.angleTo(robot.forward([0, 0, 0, 0, 0, 0]).rotation)); // 0: the forearm stays level
 * ```
 * @category Wrappers
 */
export function withParallelogram<Inverse>(
  robot: Kinematics<Inverse>,
  options?: ParallelogramOptions,
): Kinematics<Inverse> {
  const operation = "withParallelogram";
  const { jointCount, limits } = checkRobot(operation, robot);
  const {
    driving = 1,
    coupled = 2,
    ratio = 1,
    limit,
  } = readOptions(operation, options, ["driving", "coupled", "ratio", "limit"]);
  for (const [name, index] of Object.entries({ driving, coupled })) {
    if (checkInteger(operation, name, index, 0) >= jointCount)
      refuse(operation, `${name} to be below ${jointCount}`, index);
  }
  if (driving === coupled) refuse(operation, "driving and coupled to be different joints", coupled);
  checkFinite(operation, "ratio", ratio);
  const ownLimit =
    limit === undefined
      ? reachOfCoupled(limits[driving], limits[coupled], ratio)
      : checkLimit(operation, "limit", limit);
  return new Parallelogram(robot, { driving, coupled, ratio, limit: ownLimit });
}
