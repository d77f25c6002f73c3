import { type Isometry3, type Isometry3Like, Vector3 } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { ChainJoint } from "../chain/joint.js";
import { SerialChain } from "../chain/serial-chain.js";
import type {
  ContinuingOptions,
  InverseOptions,
  Joints,
  Kinematics,
  RobotJson,
  Singularity,
  SingularityOptions,
} from "../kinematics.js";
import { checkFinite, checkNumbers, checkObject, checkRobot } from "../shared/checks.js";
import { centerOf, clamp, isWithin } from "../shared/limits.js";
import { checkPose, checkXyz, spanOf } from "../shared/poses.js";
import { moveScrewsInPlace } from "./base.js";
import { isChain, isSolutionList, listSolutions, railCountOf, type Untooled, Wrapper } from "./wrapper.js";

/** How many positions are tried on the part of the rail from which a pose may be within reach. */
const POSITIONS = 64;

/**
 * Where the carriage of a robot from {@link withRail} stands while the arm solves.
 * @category Wrappers
 */
export interface RailOptions {
  /** Holds it at this position. Default: the solver chooses. */
  readonly rail?: number;
}

/**
 * An arm on a rail. The carriage's position is the first joint, and `j6` still means the arm's sixth.
 * @category Wrappers
 */
export interface RailKinematics<Inverse = number[][]> extends Kinematics<Inverse> {
  /** The arm's solutions at one position of the carriage: the nearest to abreast of the pose from which there are any. */
  inverse(pose: Isometry3Like, options?: InverseOptions & RailOptions): Inverse;
  /** The same, where the carriage travels as far along the rail as the tool does, or as nearly so as it can. */
  inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions & RailOptions): number[][];
}

class Railed<Inverse> extends Wrapper<Inverse> implements RailKinematics<Inverse> {
  override readonly jointCount: number;
  override readonly jointNames: readonly string[] | undefined;
  override readonly velocityLimits: readonly number[];
  override readonly railCount: number;
  private readonly rail: SerialChain;
  private readonly direction: Vector3;
  /** A point of the arm's first link at the rail's zero, and how far from it the tool can be. */
  private readonly anchor: Vector3;
  private readonly reach: number;

  constructor(inner: Kinematics<Inverse>, rail: SerialChain) {
    super(inner, "withRail", Object.freeze([...rail.limits, ...inner.limits]));
    const rest = inner.limits.map(centerOf);
    this.jointCount = inner.jointCount + 1;
    this.jointNames = inner.jointNames && Object.freeze([...rail.jointNames, ...inner.jointNames]);
    this.velocityLimits = Object.freeze([
      ...rail.velocityLimits,
      ...(inner.velocityLimits ?? rest.map(() => Infinity)),
    ]);
    this.railCount = 1 + railCountOf(inner);
    this.rail = rail;
    this.direction = Vector3.fromArray(rail.screwAxes([0]));
    this.anchor = rail.forward([0]).compose(inner.linkPoses(rest)[0] ?? inner.forward(rest)).translation;
    this.reach = spanOf(inner, rest);
  }

  override forward(joints: Joints): Isometry3 {
    const [position, ...arm] = this.check("forward", joints);
    return this.rail.forward([position]).compose(this.inner.forward(arm));
  }

  override linkPoses(joints: Joints): Isometry3[] {
    const [position, ...arm] = this.check("linkPoses", joints);
    const mount = this.rail.forward([position]);
    return [...this.rail.linkPoses([position]), ...this.inner.linkPoses(arm).map((pose) => mount.compose(pose))];
  }

  override screwAxes(joints: Joints): Float64Array {
    const [position, ...arm] = this.check("screwAxes", joints);
    const screws = moveScrewsInPlace(this.inner.screwAxes(arm), this.rail.forward([position]));
    return Float64Array.of(...this.rail.screwAxes([position]), ...screws);
  }

  override inverse(pose: Isometry3Like, options?: InverseOptions & RailOptions): Inverse {
    const operation = "inverse";
    const { rail, ...rest } = readOptions(operation, options, ["j6", "rail"]);
    const target = checkPose(operation, "pose", pose);
    let isList = false;
    const solutions = this.solve(operation, target, rail, this.abreastOf(target), (local) => {
      const result = this.inner.inverse(local, rest);
      isList = isSolutionList(result);
      return listSolutions(result);
    });
    return (isList ? solutions : solutions[0]) as Inverse;
  }

  override inverseContinuing(
    pose: Isometry3Like,
    previous?: Joints,
    options?: ContinuingOptions & RailOptions,
  ): number[][] {
    const operation = "inverseContinuing";
    const { rail, ...rest } = readOptions(operation, options, ["j6", "centerWeight", "rail"]);
    const target = checkPose(operation, "pose", pose);
    const from = previous === undefined ? undefined : this.check(operation, previous);
    const wanted = this.abreastOf(target) + (from ? from[0] - this.abreastOf(this.forward(from)) : 0);
    return this.solve(operation, target, rail, wanted, (local) =>
      this.inner.inverseContinuing(local, from?.slice(1), rest),
    );
  }

  override isWithinLimits(joints: Joints): boolean {
    const [position, ...arm] = this.check("isWithinLimits", joints);
    return isWithin(this.limits[0], position) && this.inner.isWithinLimits(arm);
  }

  /** The arm's own, which the rail may make up for. */
  override singularities(joints: Joints, options?: SingularityOptions): Singularity[] {
    return this.inner.singularities(this.check("singularities", joints).slice(1), options);
  }

  override untooled(): Untooled {
    return this.untooledBy((arm) => new Railed(arm, this.rail));
  }

  override toJSON(): RobotJson {
    return this.formWith("RobotWithRail", { rail: this.rail.toJSON() });
  }

  private check(operation: string, joints: Joints): number[] {
    return Array.from(checkNumbers(operation, "joints", joints, this.jointCount));
  }

  private abreastOf({ translation }: Isometry3): number {
    return translation.sub(this.anchor).dot(this.direction);
  }

  private solve(
    operation: string,
    target: Isometry3,
    held: number | undefined,
    wanted: number,
    solveArm: (local: Isometry3) => number[][],
  ): number[][] {
    const solveAt = (position: number): number[][] =>
      solveArm(this.rail.forward([position]).inverseCompose(target)).map((joints) => [position, ...joints]);
    const { min, max } = this.limits[0];
    if (held !== undefined)
      return solveAt(checkFinite(operation, "rail", held)).filter(() => held >= min && held <= max);
    let solutions = solveAt(clamp(wanted, min, max));
    if (solutions.length > 0) return solutions;

    const [first, last] = [-1, 1].map((side) => clamp(this.abreastOf(target) + side * this.reach, min, max));
    const positions = Array.from({ length: first < last ? POSITIONS + 1 : 0 }, (_, i) =>
      Math.min(first + (i * (last - first)) / POSITIONS, last),
    );
    for (const position of positions.sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))) {
      solutions = solveAt(position);
      if (solutions.length > 0) break;
    }
    return solutions;
  }
}

/**
 * The robot on a linear axis, which becomes its first joint. A closed form stays one: it is solved at one position of
 * the carriage. A serial chain gives a serial chain.
 *
 * @param rail A joint, by default prismatic and named `rail`, or a chain of one, such as a URDF's up to the arm's base.
 * @example
 * ```ts
 * import { OpwRobot, opwPresets, withRail } from "@orthant/kinematics";
 *
 * const track = { axis: { x: 0, y: 1, z: 0 }, limit: { min: 0, max: 8 } };
 * const robot = withRail(new OpwRobot(opwPresets.abbIrb2400_10), track);
 * const pose = robot.forward([5, 0, 0.2, 0.1, 0, 0.9, 0]);
 * console.log(robot.inverse(pose)[0][0], robot.inverse(pose, { rail: 5.2 }).length); // 5 8
 * ```
 * @category Wrappers
 */
export function withRail(robot: SerialChain, rail: ChainJoint | SerialChain): SerialChain;
export function withRail<Inverse>(robot: Kinematics<Inverse>, rail: ChainJoint | SerialChain): RailKinematics<Inverse>;
export function withRail(robot: Kinematics<unknown>, rail: ChainJoint | SerialChain): Kinematics<unknown> {
  const operation = "withRail";
  checkRobot(operation, robot);
  const track = isChain(checkObject(operation, "rail", rail) as SerialChain)
    ? (rail as SerialChain)
    : new SerialChain([{ name: "rail", type: "prismatic", ...(rail as ChainJoint) }]);
  const [slide] = track.joints;
  if (track.joints.length !== 1 || slide.type !== "prismatic" || slide.mimic) {
    const got = track.joints.map(({ type, mimic }) => (mimic ? "mimic" : type)).join(", ") || "none";
    throw new InvalidValueError(operation, `expected a rail of one prismatic joint, got ${got}`);
  }
  // A joint's default, z, is the one direction that a rail seldom has.
  if (track !== rail) checkXyz(operation, "rail.axis", (rail as ChainJoint).axis as Vector3);
  if (!isChain(robot)) return new Railed(robot, track);
  return new SerialChain([{ ...slide, end: slide.end.compose(track.tip) }, ...robot.joints], { tip: robot.tip });
}
