import { type Isometry3, type Isometry3Like, Vector3 } from "@orthant/geometry";
import { SerialChain } from "../chain/serial-chain.js";
import type { ContinuingOptions, InverseOptions, Joints, Kinematics, RobotJson } from "../kinematics.js";
import { checkRobot } from "../shared/checks.js";
import { checkPose } from "../shared/poses.js";
import { isChain, type Untooled, Wrapper } from "./wrapper.js";

export function moveScrewsInPlace(screws: Float64Array, toWorld: Isometry3): Float64Array {
  for (let at = 0; at < screws.length; at += 6) {
    const angular = toWorld.transformVector(Vector3.fromArray(screws, at + 3));
    const linear = toWorld.transformVector(Vector3.fromArray(screws, at)).add(toWorld.translation.cross(angular));
    screws.set([...linear.toArray(), ...angular.toArray()], at);
  }
  return screws;
}

/** A robot whose poses are all moved by one transform on the world's side. */
export class Moved<Inverse> extends Wrapper<Inverse> {
  private readonly toWorld: Isometry3;
  private readonly fromWorld: Isometry3;

  constructor(inner: Kinematics<Inverse>, maker: string, toWorld: Isometry3) {
    super(inner, maker);
    this.toWorld = toWorld;
    this.fromWorld = toWorld.inverse();
  }

  override forward(joints: Joints): Isometry3 {
    return this.toWorld.compose(this.inner.forward(joints));
  }

  override linkPoses(joints: Joints): Isometry3[] {
    return this.inner.linkPoses(joints).map((pose) => this.toWorld.compose(pose));
  }

  override screwAxes(joints: Joints): Float64Array {
    return moveScrewsInPlace(this.inner.screwAxes(joints), this.toWorld);
  }

  override inverse(pose: Isometry3Like, options?: InverseOptions): Inverse {
    return this.inner.inverse(this.fromWorld.compose(checkPose("inverse", "pose", pose)), options);
  }

  override inverseContinuing(pose: Isometry3Like, previous?: Joints, options?: ContinuingOptions): number[][] {
    const local = this.fromWorld.compose(checkPose("inverseContinuing", "pose", pose));
    return this.inner.inverseContinuing(local, previous, options);
  }

  override untooled(): Untooled {
    return this.untooledBy((arm) => new Moved(arm, "withBase", this.toWorld));
  }

  override toJSON(): RobotJson {
    return this.formWith("RobotWithBase", { base: this.toWorld.toJSON() });
  }
}

/**
 * The robot mounted at `base`: its poses are then in the world in which `base` is given. A serial chain gives a
 * serial chain.
 *
 * @example
 * ```ts
 * import { Isometry3 } from "@orthant/geometry";
 * import { OpwRobot, opwPresets, withBase } from "@orthant/kinematics";
 *
 * const onPedestal = withBase(new OpwRobot(opwPresets.abbIrb2400_10), Isometry3.fromTranslation(0, 0, 0.5));
 * console.log(onPedestal.forward([0, 0, 0, 0, 0, 0]).translation.z); // 1.955
 * ```
 * @category Wrappers
 */
export function withBase(robot: SerialChain, base: Isometry3Like): SerialChain;
export function withBase<Inverse>(robot: Kinematics<Inverse>, base: Isometry3Like): Kinematics<Inverse>;
export function withBase(robot: Kinematics<unknown>, base: Isometry3Like): Kinematics<unknown> {
  const mount = checkPose("withBase", "base", base);
  if (!isChain(checkRobot("withBase", robot))) return new Moved(robot, "withBase", mount);
  const { joints, tip } = robot as SerialChain;
  if (joints.length === 0) return new SerialChain([], { tip: mount.compose(tip) });
  return new SerialChain([{ ...joints[0], origin: mount.compose(joints[0].origin) }, ...joints.slice(1)], { tip });
}
