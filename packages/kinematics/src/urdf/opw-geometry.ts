// Recognizes an OPW arm by the lines of its joint axes at the zero position, and measures it.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import type { SerialChain } from "../chain/serial-chain.js";
import type { OpwParameters } from "../opw/parameters.js";
import { nearestTurn } from "../shared/limits.js";

/** Differences below this are the rounding of a file's digits, not geometry. */
const ROUNDING = 1e-10;

interface Line {
  readonly point: Vector3;
  readonly direction: Vector3;
}

function axesOf(chain: SerialChain): Line[] {
  let link = Isometry3.identity();
  return chain.joints.map(({ origin, axis, end }) => {
    const frame = link.compose(origin);
    link = frame.compose(end);
    return { point: frame.translation, direction: frame.transformVector(axis) };
  });
}

function across(vector: Vector3, direction: Vector3): Vector3 {
  return vector.addScaled(direction, -vector.dot(direction));
}

function distanceTo(line: Line, point: Vector3): number {
  return across(point.sub(line.point), line.direction).norm();
}

/** The point of `a` nearest to `b`, which is not parallel to it. */
function nearestPoint(a: Line, b: Line): Vector3 {
  const slant = across(a.direction, b.direction);
  return a.point.addScaled(a.direction, b.point.sub(a.point).dot(slant) / slant.normSquared());
}

function signedAngle(from: Vector3, to: Vector3, about: Vector3): number {
  return Math.atan2(from.cross(to).dot(about), from.dot(to));
}

/** 1 or −1, by the first of the measures that is clearly not zero. */
function signOf(threshold: number, ...measures: number[]): number {
  return Math.sign(measures.find((measure) => Math.abs(measure) > threshold) ?? 1);
}

/** The sum of the distances from joint to joint, and on to the tip. */
export function lengthOf(chain: SerialChain): number {
  const points = [...axesOf(chain).map(({ point }) => point), chain.forward(chain.limits.map(() => 0)).translation];
  return points.slice(1).reduce((sum, point, i) => sum + point.distanceTo(points[i]), 0);
}

/** Each condition of an OPW arm that the chain does not meet, in words. */
export function failedConditions(chain: SerialChain, tolerance: number): string[] {
  const count = chain.joints.length;
  const failed = chain.joints.flatMap(({ name, type, mimic }) => {
    if (type !== "revolute") return [`joint "${name}" is ${type}, not revolute`];
    return mimic ? [`joint "${name}" mimics another`] : [];
  });
  if (count !== 5 && count !== 6) failed.unshift(`the chain has ${count} moving joints, not five or six`);
  if (failed.length > 0) return failed;

  const axes = axesOf(chain);
  const slack = tolerance * lengthOf(chain);
  const figure = (value: number): number => Number(value.toPrecision(3));
  const sineAfter = (i: number): number => axes[i].direction.cross(axes[i + 1].direction).norm();
  for (let i = 0; i + 1 < count; i++) {
    const angle = Math.atan2(sineAfter(i), Math.abs(axes[i].direction.dot(axes[i + 1].direction)));
    const off = i === 1 ? angle : Math.PI / 2 - angle;
    if (off <= tolerance) continue;
    const names = `"${chain.joints[i].name}" and "${chain.joints[i + 1].name}"`;
    failed.push(
      `axes ${i + 1} and ${i + 2} (${names}) are ${figure(off)} rad from ${i === 1 ? "parallel" : "perpendicular"}`,
    );
  }
  if (distanceTo(axes[2], axes[1].point) <= slack && sineAfter(1) <= tolerance) failed.push("axes 2 and 3 coincide");
  if (sineAfter(3) > tolerance) {
    const center = nearestPoint(axes[3], axes[4]);
    const miss = Math.max(...axes.slice(4).map((axis) => distanceTo(axis, center)));
    const wrist = count === 6 ? "4, 5 and 6" : "4 and 5";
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
