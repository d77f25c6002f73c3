import { type Isometry3, type Isometry3Like, Vector3 } from "@orthant/geometry";
import { SerialChain } from "../chain/serial-chain.js";
import type { ContinuingOptions, InverseOptions, Joints, Kinematics, RobotJson } from "../kinematics.js";
import { offAxisGuesses, type SolveFlange } from "../numeric/off-axis.js";
import { refine } from "../numeric/refine.js";
import { checkRobot, refuse } from "../shared/checks.js";
import { centerOf, fitAngle, sortByNearnessInPlace, travelFrom } from "../shared/limits.js";
import { checkPose } from "../shared/poses.js";
import { isChain, listSolutions, mapSolutions, type Untooled, untooled, Wrapper } from "./wrapper.js";

/** A tool whose z axis strays from the flange's by less than this, in length or angle, lies on it. */
const ON_AXIS = 1e-10;

class Tooled<Inverse> extends Wrapper<Inverse> {
  private readonly tool: Isometry3;
  private readonly toFlange: Isometry3;
  private readonly isOnAxis: boolean;
  private parts: Untooled | undefined;

  constructor(inner: Kinematics<Inverse>, tool: Isometry3) {
    super(inner, "withTool");
    this.tool = tool;
    this.toFlange = tool.inverse();
    const axis = tool.transformVector(new Vector3(0, 0, 1));
    this.isOnAxis = Math.hypot(axis.x, axis.y, tool.translation.x, tool.translation.y) <= ON_AXIS;
  }

  override forward(joints: Joints): Isometry3 {
    return this.inner.forward(joints).compose(this.tool);
  }

  override inverse(pose: Isometry3Like, options?: InverseOptions): Inverse {
    const target = checkPose("inverse", "pose", pose);
    if ((options as { positionOnly?: boolean } | undefined)?.positionOnly && this.tool.translation.norm() > 0) {
      refuse("inverse", "the tool inside any frame or parallelogram, to solve with positionOnly", this.tool);
    }
    const result = this.inner.inverse(target.compose(this.toFlange), options);
    if (this.isExact(options)) return result;
    return mapSolutions(result, () =>
      this.solveOffAxis(
        target,
        this.limits.map(() => 0),
        (arm, flange) => listSolutions(arm.inverse(flange, options)),
      ),
    );
  }

  override inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    const target = checkPose("inverseContinuing", "pose", pose);
    const solve: SolveFlange = (arm, flange) => arm.inverseContinuing(flange, previous, options);
    if (this.isExact(options)) return solve(this.inner, target.compose(this.toFlange));
    const from = previous ?? this.limits.map(centerOf);
    const solutions = this.solveOffAxis(target, from, solve);
    return sortByNearnessInPlace(solutions, from, this.limits, options?.centerWeight ?? 0);
  }

  override untooled(): Untooled {
    const inside = untooled(this.inner);
    return { ...inside, tool: inside.tool.compose(this.tool) };
  }

  override toJSON(): RobotJson {
    return this.formWith("RobotWithTool", { tool: this.tool.toJSON() });
  }

  /** A free turn of the flange leaves the tool's point and axis in place only if they lie on the flange's axis. */
  private isExact(options: ContinuingOptions | undefined): boolean {
    return this.isOnAxis || !(this.hasFreeRoll || options?.j6 !== undefined);
  }

  private solveOffAxis(target: Isometry3, near: Joints, solve: SolveFlange): number[][] {
    this.parts ??= this.untooled();
    const solutions = refine(this, target, offAxisGuesses(this.parts, target, solve), true);
    return solutions.map((joints) => this.turnedToward(joints, near));
  }

  /** A descent may end in any turn of an angle. This takes the allowed one nearest to `near`, where that is the same pose. */
  private turnedToward(solution: number[], near: Joints): number[] {
    const pose = this.forward(solution);
    let joints = solution;
    for (let i = this.railCount; i < this.railCount + 5; i++) {
      const { min, max } = travelFrom(this.limits[i], near[i]);
      const angle = fitAngle(joints[i], near[i], min, max, 0);
      if (!(Math.abs(angle - joints[i]) > Math.PI)) continue;
      const turned = joints.map((value, k) => (k === i ? angle : value));
      if (this.isWithinLimits(turned) && this.forward(turned).approxEquals(pose)) joints = turned;
    }
    return joints;
  }
}

/**
 * The robot with a tool, given in the frame of its flange or last tool: its poses are then those of the tool center
 * point. A serial chain gives a serial chain.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { OpwRobot, opwPresets, withTool } from "@orthant/kinematics";
 *
 * const welder = withTool(new OpwRobot(opwPresets.abbIrb2400_10), Isometry3.fromTranslation(0, 0, 0.3));
 * console.log(welder.forward([0, 0, 0, 0, 0, 0]).translation.x); // 1.24
 * ```
 * @category Wrappers
 */
export function withTool(robot: SerialChain, tool: Isometry3Like): SerialChain;
export function withTool<Inverse>(robot: Kinematics<Inverse>, tool: Isometry3Like): Kinematics<Inverse>;
export function withTool(robot: Kinematics<unknown>, tool: Isometry3Like): Kinematics<unknown> {
  const mounted = checkPose("withTool", "tool", tool);
  if (!isChain(checkRobot("withTool", robot))) return new Tooled(robot, mounted);
  const { joints, tip } = robot as SerialChain;
  return new SerialChain(joints, { tip: tip.compose(mounted) });
}
