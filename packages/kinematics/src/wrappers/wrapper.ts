import { Isometry3, type Isometry3Like } from "@orthant/geometry";
import { Printable } from "@orthant/linalg-core/support";
import type { SerialChain } from "../chain/serial-chain.js";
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
import { refuse } from "../shared/checks.js";

/** A robot taken apart: its poses are those of `arm`, then `tool`. */
export interface Untooled {
  readonly arm: Kinematics<unknown>;
  readonly tool: Isometry3;
  /** Whether a numerical search solves it. */
  readonly isSearched: boolean;
}

/** Passes every call on to the robot inside. A subclass overrides what it changes. */
export abstract class Wrapper<Inverse> extends Printable implements Kinematics<Inverse> {
  readonly jointCount: number;
  readonly limits: readonly JointLimit[];
  readonly jointNames?: readonly string[];
  readonly velocityLimits?: readonly number[];
  readonly hasFreeRoll: boolean;
  /** How many joints come before the arm's own. */
  readonly railCount: number;
  protected readonly inner: Kinematics<Inverse>;

  private readonly maker: string;

  /** @param maker The name of the function that made this wrapper. */
  constructor(inner: Kinematics<Inverse>, maker: string, limits = inner.limits) {
    super();
    this.maker = maker;
    this.jointCount = inner.jointCount;
    this.limits = limits;
    this.jointNames = inner.jointNames;
    this.velocityLimits = inner.velocityLimits;
    this.hasFreeRoll = inner.hasFreeRoll;
    this.railCount = railCountOf(inner);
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

  inverse(pose: Isometry3Like, options?: InverseOptions): Inverse {
    return this.inner.inverse(pose, options);
  }

  inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    return this.inner.inverseContinuing(pose, previous, options);
  }

  isWithinLimits(joints: Joints): boolean {
    return this.inner.isWithinLimits(joints);
  }

  singularities(joints: Joints, options?: SingularityOptions): Singularity[] {
    return this.inner.singularities(joints, options);
  }

  /** The same robot, with every tool inside it taken to the outside. */
  untooled(): Untooled {
    return { arm: this, tool: Isometry3.identity(), isSearched: false };
  }

  /** That for a wrapper which acts on the base's side or on the joints, and which `wrap` makes anew. */
  protected untooledBy(wrap: (arm: Kinematics<unknown>) => Kinematics<unknown>): Untooled {
    const inside = untooled(this.inner);
    return { ...inside, arm: wrap(inside.arm) };
  }

  abstract toJSON(): RobotJson;

  /** The stored form of this wrapper: the robot inside, and the `parts` that it adds. */
  protected formWith(type: RobotJson["type"], parts: object): RobotJson {
    if (typeof this.inner.toJSON !== "function") refuse("toJSON", "the robot inside to have a toJSON", this.inner);
    const contents = { robot: this.inner.toJSON(), ...parts };
    return { type, version: 1, ...contents };
  }

  override toString(): string {
    return `${this.maker}(${this.inner})`;
  }
}

export function untooled(robot: Kinematics<unknown>): Untooled {
  return (
    (robot as Wrapper<unknown>).untooled?.() ?? { arm: robot, tool: Isometry3.identity(), isSearched: isChain(robot) }
  );
}

export function railCountOf(robot: Kinematics<unknown>): number {
  return (robot as Wrapper<unknown>).railCount ?? 0;
}

/** Whether this is what a closed form's `inverse` gives, rather than one solution or `undefined`. */
export function isSolutionList(result: unknown): result is number[][] {
  return Array.isArray(result) && typeof result[0] !== "number";
}

/** Tells a serial chain by its fields, as it may come from another copy of this package. */
export function isChain(robot: Kinematics<unknown>): robot is SerialChain {
  return "joints" in robot && "tip" in robot;
}

/** Changes the solutions in what an `inverse` gave, keeping its form: a list of them, or one or `undefined`. */
export function mapSolutions<Inverse>(result: Inverse, change: (solutions: number[][]) => number[][]): Inverse {
  if (isSolutionList(result)) return change(result) as Inverse;
  return change(result === undefined ? [] : [result as number[]])[0] as Inverse;
}

/** The solutions in what an `inverse` gave. */
export function listSolutions(result: unknown): number[][] {
  if (!Array.isArray(result)) return [];
  return typeof result[0] === "number" ? [result] : result;
}
