// The lines of a chain's joint axes at the zero position, by which the arms that have a closed form are recognized.
import { Isometry3, type Vector3 } from "@orthant/geometry";
import type { SerialChain } from "./serial-chain.js";

interface Line {
  readonly point: Vector3;
  readonly direction: Vector3;
}

export function axesOf(chain: SerialChain): Line[] {
  let link = Isometry3.identity();
  return chain.joints.map(({ origin, axis, end }) => {
    const frame = link.compose(origin);
    link = frame.compose(end);
    return { point: frame.translation, direction: frame.transformVector(axis) };
  });
}

export function across(vector: Vector3, direction: Vector3): Vector3 {
  return vector.addScaled(direction, -vector.dot(direction));
}

export function distanceTo(line: Line, point: Vector3): number {
  return across(point.sub(line.point), line.direction).norm();
}

/** The point of `a` nearest to `b`, which is not parallel to it. */
export function nearestPoint(a: Line, b: Line): Vector3 {
  const slant = across(a.direction, b.direction);
  return a.point.addScaled(a.direction, b.point.sub(a.point).dot(slant) / slant.normSquared());
}

export function signedAngle(from: Vector3, to: Vector3, about: Vector3): number {
  return Math.atan2(from.cross(to).dot(about), from.dot(to));
}

/** The sum of the distances from joint to joint, and on to the tip. */
export function lengthOf(chain: SerialChain): number {
  const points = [...axesOf(chain).map(({ point }) => point), chain.forward(chain.limits.map(() => 0)).translation];
  return points.slice(1).reduce((sum, point, i) => sum + point.distanceTo(points[i]), 0);
}

/** A measure as a message shows it. */
export function figure(value: number): number {
  return Number(value.toPrecision(3));
}

/** In words, each way in which the chain is not one of so many free revolute joints. */
export function failedJoints({ joints }: SerialChain, counts: number[], inWords: string): string[] {
  const failed = joints.flatMap(({ name, type, mimic }) => {
    if (type !== "revolute") return [`joint "${name}" is ${type}, not revolute`];
    return mimic ? [`joint "${name}" mimics another`] : [];
  });
  if (!counts.includes(joints.length)) failed.unshift(`the chain has ${joints.length} moving joints, not ${inWords}`);
  return failed;
}

/** The same for its neighboring axes: apart and parallel after each of the indices in `parallel`, else perpendicular. */
export function failedAngles(chain: SerialChain, parallel: number[], tolerance: number): string[] {
  const axes = axesOf(chain);
  const slack = tolerance * lengthOf(chain);
  return axes.slice(1).flatMap((next, i) => {
    const { direction, point } = axes[i];
    const angle = Math.atan2(direction.cross(next.direction).norm(), Math.abs(direction.dot(next.direction)));
    const wanted = parallel.includes(i) ? "parallel" : "perpendicular";
    const off = wanted === "parallel" ? angle : Math.PI / 2 - angle;
    const pair = `axes ${i + 1} and ${i + 2}`;
    if (off <= tolerance) return wanted === "parallel" && distanceTo(next, point) <= slack ? [`${pair} coincide`] : [];
    return [
      `${pair} ("${chain.joints[i].name}" and "${chain.joints[i + 1].name}") are ${figure(off)} rad from ${wanted}`,
    ];
  });
}
