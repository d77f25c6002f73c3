// Recognizes an OPW arm by the lines of its joint axes at the zero position, and measures it.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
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
import type { OpwParameters } from "../opw/parameters.js";
import { nearestTurn } from "../shared/limits.js";

/** Differences below this are the rounding of a file's digits, not geometry. */
const ROUNDING = 1e-10;

/** 1 or −1, by the first of the measures that is clearly not zero. */
function signOf(threshold: number, ...measures: number[]): number {
  return Math.sign(measures.find((measure) => Math.abs(measure) > threshold) ?? 1);
}

/** Each condition of an OPW arm that the chain does not meet, in words. */
export function failedConditions(chain: SerialChain, tolerance: number): string[] {
  const failed = failedJoints(chain, [5, 6], "five or six");
  if (failed.length > 0) return failed;

  const axes = axesOf(chain);
  const slack = tolerance * lengthOf(chain);
  failed.push(...failedAngles(chain, [1], tolerance));
  if (axes[3].direction.cross(axes[4].direction).norm() > tolerance) {
    const center = nearestPoint(axes[3], axes[4]);
    const miss = Math.max(...axes.slice(4).map((axis) => distanceTo(axis, center)));
    const wrist = axes.length === 6 ? "4, 5 and 6" : "4 and 5";
    if (miss > slack) failed.push(`the wrist is not spherical: axes ${wrist} miss a common point by ${figure(miss)}`);
    else if (distanceTo(axes[2], center) <= slack) failed.push("the wrist center lies on axis 3");
  }
  return failed;
}

function tidyLength(length: number): number {
  return Number(length.toFixed(12)) + 0;
}

function offsetFor(angleAtZero: number): number {
  const quarters = Math.round(-angleAtZero / (Math.PI / 2));
  const isQuarter = Math.abs(angleAtZero + (quarters * Math.PI) / 2) < ROUNDING;
  return isQuarter ? ([0, 1, 2, -1][quarters & 3] * Math.PI) / 2 : nearestTurn(-angleAtZero, 0);
}

/**
 * The parameters and base of a chain that meets the conditions. Many sets describe one arm. This takes the one that
 * data sheets give: z up, x forward, c2, c3 and c4 positive, and no base or tool where offsets can do their work.
 */
export function measureArm(
  chain: SerialChain,
  tolerance: number,
): { parameters: Required<OpwParameters>; base: Isometry3 } {
  const axes = axesOf(chain);
  const [first, second, third, fourth, fifth] = axes;
  const slack = tolerance * lengthOf(chain);
  const tip = chain.forward(axes.map(() => 0));
  const center = nearestPoint(fourth, fifth);

  const origin = across(first.point, first.direction);
  const shoulder = second.point.sub(origin);
  const z = first.direction.scale(signOf(slack, shoulder.dot(first.direction), first.direction.z));
  const base = new Isometry3(origin, UnitQuaternion.between(new Vector3(0, 0, 1), z));
  const baseX = base.transformVector(new Vector3(1, 0, 0));
  const side = across(second.direction, z).normalize();
  const ahead = side.cross(z);
  const facing = signOf(slack, shoulder.dot(ahead), ahead.dot(baseX), center.sub(origin).dot(ahead));
  const x = ahead.scale(facing);
  const y = side.scale(facing);

  const upperArm = across(third.point.sub(second.point), y);
  const toCenter = center.sub(third.point);
  const fourthSign = signOf(slack, toCenter.dot(fourth.direction));
  const forearm = across(fourth.direction, y).normalize().scale(fourthSign);
  const fifthSign = signOf(tolerance, fifth.direction.dot(y));
  const pivot = across(fifth.direction, forearm).normalize().scale(fifthSign);

  const toTip = tip.translation.sub(center);
  const tipZ = tip.transformVector(new Vector3(0, 0, 1));
  const candidates = axes[5] ? [axes[5].direction] : [toTip, tipZ];
  const roll = (
    candidates.map((line) => across(line, pivot)).find((line) => line.norm() > Math.min(slack, 0.5)) ?? forearm
  ).normalize();
  const sixthSign = signOf(slack, toTip.dot(roll), tipZ.dot(roll), forearm.dot(roll));
  const flangeZ = roll.scale(sixthSign);
  const isFlangeLike = tipZ.distanceTo(flangeZ) <= tolerance;

  const lean = signedAngle(z, upperArm, y);
  const angles = [
    signedAngle(baseX, x, z),
    lean,
    signedAngle(z, forearm, y) - lean,
    signedAngle(y, pivot, forearm),
    signedAngle(forearm, flangeZ, pivot),
    isFlangeLike ? signedAngle(pivot, tip.transformVector(new Vector3(0, 1, 0)), flangeZ) : 0,
  ];
  const parameters = {
    a1: tidyLength(shoulder.dot(x)),
    a2: tidyLength(toCenter.dot(y.cross(forearm))),
    b: tidyLength(center.sub(origin).dot(y)),
    c1: tidyLength(shoulder.dot(z)),
    c2: tidyLength(upperArm.norm()),
    c3: tidyLength(toCenter.dot(forearm)),
    c4: tidyLength(toTip.dot(flangeZ)),
    offsets: angles.map(offsetFor),
    signs: [
      Math.sign(first.direction.dot(z)),
      facing,
      Math.sign(third.direction.dot(y)),
      fourthSign,
      fifthSign,
      axes[5] ? sixthSign : 0,
    ],
    dof: axes.length as 5 | 6,
  };
  return { parameters, base };
}
