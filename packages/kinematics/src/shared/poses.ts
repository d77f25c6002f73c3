// Poses as seven plain numbers (x, y, z, then the quaternion's x, y, z, w), and their crossing to and from Isometry3.
import { Isometry3, type Isometry3Like, UnitQuaternion, Vector3, type Vector3Like } from "@orthant/geometry";
import { InvalidValueError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import type { Joints, Kinematics } from "../kinematics.js";
import { checkFinite, checkNumbers, refuse } from "./checks.js";

export const POSE_SIZE = 7;

/** Scales the quaternion to unit length. False where the pose is not finite or its quaternion is zero. */
export function tryNormalizePose(pose: Float64Array): boolean {
  const length = Math.sqrt(pose[3] * pose[3] + pose[4] * pose[4] + pose[5] * pose[5] + pose[6] * pose[6]);
  if (!(length > 1e-100 && length < Infinity && pose[0] * 0 + pose[1] * 0 + pose[2] * 0 === 0)) return false;
  const scale = 1 / length;
  for (let i = 3; i < POSE_SIZE; i++) pose[i] *= scale;
  return true;
}

export function loadPose(operation: string, name: string, pose: Isometry3Like, out: Float64Array): Float64Array {
  const { translation, rotation } = checkPose(operation, name, pose);
  out[0] = translation.x;
  out[1] = translation.y;
  out[2] = translation.z;
  out[3] = rotation.x;
  out[4] = rotation.y;
  out[5] = rotation.z;
  out[6] = rotation.w;
  if (!tryNormalizePose(out)) {
    throw new InvalidValueError(operation, `expected ${name} to be finite and rigid, got ${out.join(", ")}`);
  }
  return out;
}

export function toIsometry(poses: Float64Array, at = 0): Isometry3 {
  return new Isometry3(
    new Vector3(poses[at], poses[at + 1], poses[at + 2]),
    UnitQuaternion.fromXyzw(poses[at + 3], poses[at + 4], poses[at + 5], poses[at + 6]),
  );
}

/** The pose as an `Isometry3`. Any other object of that form is copied, as its owner may change it later. */
export function checkPose(operation: string, name: string, pose: Isometry3Like): Isometry3 {
  if (pose?.constructor === Isometry3) return pose as Isometry3;
  if (!pose?.translation || !pose.rotation) refuse(operation, `${name} to be an Isometry3`, pose);
  try {
    return Isometry3.from(pose);
  } catch (cause) {
    throw new InvalidValueError(operation, `expected ${name} to be finite and rigid (${(cause as Error).message})`);
  }
}

export function checkXyz(operation: string, name: string, value: Vector3Like): Vector3 {
  if (typeof value?.x !== "number") refuse(operation, `${name} to have x, y and z`, value);
  return new Vector3(
    checkFinite(operation, `${name}.x`, value.x),
    checkFinite(operation, `${name}.y`, value.y),
    checkFinite(operation, `${name}.z`, value.z),
  );
}

/** Writes `a[i…]` composed with `b[j…]` (which applies first) to `out[k…]`. The places may coincide. */
export function composePoses(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  out: Float64Array,
  k: number,
): void {
  const x = a[i + 3];
  const y = a[i + 4];
  const z = a[i + 5];
  const w = a[i + 6];
  const px = b[j];
  const py = b[j + 1];
  const pz = b[j + 2];
  const bx = b[j + 3];
  const by = b[j + 4];
  const bz = b[j + 5];
  const bw = b[j + 6];
  const tx = 2 * (y * pz - z * py);
  const ty = 2 * (z * px - x * pz);
  const tz = 2 * (x * py - y * px);
  out[k] = a[i] + px + w * tx + y * tz - z * ty;
  out[k + 1] = a[i + 1] + py + w * ty + z * tx - x * tz;
  out[k + 2] = a[i + 2] + pz + w * tz + x * ty - y * tx;
  out[k + 3] = w * bx + x * bw + y * bz - z * by;
  out[k + 4] = w * by + y * bw + z * bx - x * bz;
  out[k + 5] = w * bz + z * bw + x * by - y * bx;
  out[k + 6] = w * bw - x * bx - y * by - z * bz;
}

/** A twist or a wrench, given as six numbers or as vectors under the two names in `parts`. */
export function sixNumbersOf(operation: string, name: string, value: object, parts: string[]): number[] {
  if (typeof value === "object" && value !== null && "length" in value)
    return Array.from(checkNumbers(operation, name, value as Joints, 6));
  const record = readOptions(operation, value as Record<string, Vector3Like | undefined>, parts);
  if (parts.every((part) => record[part] === undefined))
    refuse(operation, `${name} to be { ${parts.join(", ")} } or six numbers`, value);
  return parts.flatMap((part) => checkXyz(operation, `${name}.${part}`, record[part] ?? Vector3.zero()).toArray());
}

/** The distance along the links to the tool. */
export function spanOf(robot: Kinematics<unknown>, joints: Joints): number {
  const points = [...robot.linkPoses(joints), robot.forward(joints)].map(({ translation }) => translation);
  return points.slice(1).reduce((sum, point, i) => sum + point.distanceTo(points[i]), 0);
}
