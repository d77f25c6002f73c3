// Recognizes a UR arm by the lines of its joint axes at the zero position, and measures it. This imports no reader, so
// that the main entry point can restore a stored one.
import { Isometry3, UnitQuaternion } from "@orthant/geometry";
import { Matrix3, OrthantError } from "@orthant/linalg-core";
import {
  across,
  axesOf,
  distanceTo,
  failedAngles,
  failedJoints,
  figure,
  lengthOf,
  nearestPoint,
  signedAngle,
} from "../chain/axes.js";
import type { SerialChain } from "../chain/serial-chain.js";
import type { Joints, Kinematics, RobotJson } from "../kinematics.js";
import { DEVIATION_PER_TOLERANCE, DerivedRobot, deviationOf, looseLimits } from "../urdf/derived.js";
import { withBase } from "../wrappers/base.js";
import { withTool } from "../wrappers/tool.js";
import { UrArm } from "./arm.js";
import { chainOfUr, type UrParameters } from "./model.js";

/** A closed form that strays by less than this is used as it is. The maker's files give right angles to nine decimals. */
const CLOSE = 5e-9;

/**
 * An arm does not have three parallel axes between a base joint and a wrist whose last two axes meet. Code `NOT_UR`.
 * @category Robot files
 */
export class NotUrError extends OrthantError {
  /** Each condition that fails, in words. */
  readonly reasons: readonly string[];

  constructor(operation: string, reasons: readonly string[]) {
    super("NOT_UR", operation, `expected a UR arm, but ${reasons.join("; ")}. Its chain() solves numerically`);
    this.name = "NotUrError";
    this.reasons = reasons;
  }
}

/**
 * A URDF's arm with three parallel axes, solved in closed form. Its poses are those of the file's chain.
 * @category Robot files
 */
export interface UrdfUrRobot extends Kinematics {
  readonly jointNames: readonly string[];
  readonly velocityLimits: readonly number[];
  /**
   * The most by which the closed form strayed from the chain when checked, in radians or as a fraction of the arm's
   * length. Above 5e-9, each solution is refined against the chain.
   */
  readonly deviation: number;
}

class DerivedUr extends DerivedRobot implements UrdfUrRobot {
  constructor(
    model: Kinematics,
    chain: SerialChain,
    deviation: number,
    private readonly tolerance: number,
  ) {
    super(model, "urFromUrdf", chain, deviation, deviation <= CLOSE);
  }

  override forward(joints: Joints): Isometry3 {
    return this.chain.forward(joints);
  }

  override toJSON(): RobotJson {
    const parts = { chain: this.chain.toJSON(), tolerance: this.tolerance };
    return { type: "UrdfUrRobot", version: 1, ...parts };
  }
}

function failedConditions(chain: SerialChain, tolerance: number): string[] {
  const failed = failedJoints(chain, [6], "six");
  if (failed.length > 0) return failed;
  const axes = axesOf(chain);
  const slack = tolerance * lengthOf(chain);
  failed.push(...failedAngles(chain, [1, 2], tolerance));
  if (axes[4].direction.cross(axes[5].direction).norm() > tolerance) {
    const miss = distanceTo(axes[5], nearestPoint(axes[4], axes[5]));
    if (miss > slack) failed.push(`axes 5 and 6 miss each other by ${figure(miss)}`);
  }
  return failed;
}

function measureArm(chain: SerialChain): { parameters: UrParameters; base: Isometry3 } {
  const [first, second, third, fourth, fifth, sixth] = axesOf(chain);
  const z = first.direction;
  const y = across(second.direction, z).normalize();
  const x = y.cross(z);
  const wrist = nearestPoint(fifth, sixth);
  const shoulder = second.point.sub(first.point);
  const upperArm = across(third.point.sub(second.point), y);
  const forearm = across(fourth.point.sub(third.point), y);
  const hand = across(fifth.direction, y).normalize();
  const toWrist = wrist.sub(fourth.point);
  const angles = [
    0,
    signedAngle(z, upperArm, y),
    signedAngle(upperArm, forearm, y),
    signedAngle(forearm, hand, y),
    signedAngle(y, sixth.direction, hand),
    0,
  ];
  const parameters = {
    a1: shoulder.dot(x),
    a2: toWrist.dot(y.cross(hand)),
    b: wrist.sub(first.point).dot(y),
    c1: shoulder.dot(z),
    c2: upperArm.norm(),
    c3: forearm.norm(),
    c4: toWrist.dot(hand),
    offsets: angles.map((angle) => -angle),
    signs: [1, 1, Math.sign(third.direction.dot(y)), Math.sign(fourth.direction.dot(y)), 1, 1],
  };
  return { parameters, base: new Isometry3(first.point, UnitQuaternion.fromMatrix(Matrix3.fromColumns(x, y, z))) };
}

export function urFromChain(operation: string, chain: SerialChain, tolerance: number): UrdfUrRobot {
  const reasons = failedConditions(chain, tolerance);
  if (reasons.length > 0) throw new NotUrError(operation, reasons);
  const { parameters, base } = measureArm(chain);
  const zeros = chain.limits.map(() => 0);
  const bare = withBase(chainOfUr(parameters), base);
  const tool = bare.forward(zeros).inverseCompose(chain.forward(zeros));
  const deviation = deviationOf(chain, withTool(bare, tool));
  if (!(deviation <= CLOSE + DEVIATION_PER_TOLERANCE * tolerance)) {
    throw new NotUrError(operation, [`the nearest UR model strays from the chain by ${deviation}`]);
  }
  const arm =
    deviation <= CLOSE
      ? new UrArm(parameters, chain.limits, Math.max(1e-9, 8 * deviation), 2 * deviation)
      : new UrArm(parameters, looseLimits(chain, deviation), DEVIATION_PER_TOLERANCE * deviation, 0);
  return new DerivedUr(withTool(withBase(arm, base), tool), chain, deviation, tolerance);
}
