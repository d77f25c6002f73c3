// Where an OPW arm's flange, links and axes are. The flange's rotation is Rz(θ1) Ry(θ2 + θ3) Rz(θ4) Ry(θ5) Rz(θ6).
import { type Isometry3, Vector3 } from "@orthant/geometry";
import type { Joints, Singularity } from "../kinematics.js";
import { composePoses, POSE_SIZE, toIsometry } from "../shared/poses.js";
import { type OpwParameters, sizeOf } from "./parameters.js";

type Parameters = Required<OpwParameters>;

const TURNS_ABOUT_Y = [false, true, true, false, true, false];

/** The model's angles of `count` joint values. A missing sixth is zero. */
export function loadAngles(
  parameters: Parameters,
  joints: Joints,
  at: number,
  count: number,
  out: Float64Array,
): Float64Array {
  const { signs, offsets } = parameters;
  for (let i = 0; i < 6; i++) out[i] = (i < count ? joints[at + i] * signs[i] : 0) - offsets[i];
  return out;
}

export function flangePose(
  { a1, a2, b, c1, c2, c3, c4 }: Parameters,
  angles: Float64Array,
  out: Float64Array,
  at: number,
): void {
  const sinBase = Math.sin(angles[0] / 2);
  const cosBase = Math.cos(angles[0] / 2);
  const sinArm = Math.sin((angles[1] + angles[2]) / 2);
  const cosArm = Math.cos((angles[1] + angles[2]) / 2);
  const sinBend = Math.sin(angles[4] / 2);
  const cosBend = Math.cos(angles[4] / 2);
  const halfSum = (angles[3] + angles[5]) / 2;
  const halfDifference = (angles[3] - angles[5]) / 2;

  const wristX = -sinBend * Math.sin(halfDifference);
  const wristY = sinBend * Math.cos(halfDifference);
  const wristZ = cosBend * Math.sin(halfSum);
  const wristW = cosBend * Math.cos(halfSum);
  const tiltedX = cosArm * wristX + sinArm * wristZ;
  const tiltedY = cosArm * wristY + sinArm * wristW;
  const tiltedZ = cosArm * wristZ - sinArm * wristX;
  const tiltedW = cosArm * wristW - sinArm * wristY;
  const x = cosBase * tiltedX - sinBase * tiltedY;
  const y = cosBase * tiltedY + sinBase * tiltedX;
  const z = cosBase * tiltedZ + sinBase * tiltedW;
  const w = cosBase * tiltedW - sinBase * tiltedZ;

  const sin1 = 2 * sinBase * cosBase;
  const cos1 = cosBase * cosBase - sinBase * sinBase;
  const sin23 = 2 * sinArm * cosArm;
  const cos23 = cosArm * cosArm - sinArm * sinArm;
  const radial = a1 + c2 * Math.sin(angles[1]) + c3 * sin23 + a2 * cos23;
  const height = c1 + c2 * Math.cos(angles[1]) + c3 * cos23 - a2 * sin23;
  out[at] = radial * cos1 - b * sin1 + 2 * c4 * (x * z + w * y);
  out[at + 1] = radial * sin1 + b * cos1 + 2 * c4 * (y * z - w * x);
  out[at + 2] = height + c4 * (1 - 2 * (x * x + y * y));
  out[at + 3] = x;
  out[at + 4] = y;
  out[at + 5] = z;
  out[at + 6] = w;
}

/** Six frames, each with its origin on its joint's axis and all parallel to the base when the angles are zero. */
export function linkFrames({ a1, a2, b, c1, c2, c3, c4 }: Parameters, angles: Float64Array): Isometry3[] {
  const origins = [
    [0, 0, c1],
    [a1, b, 0],
    [0, 0, c2],
    [a2, 0, 0],
    [0, 0, c3],
    [0, 0, c4],
  ];
  const frame = Float64Array.of(0, 0, 0, 0, 0, 0, 1);
  const step = new Float64Array(POSE_SIZE);
  return origins.map((origin, i) => {
    step.fill(0).set(origin);
    step[TURNS_ABOUT_Y[i] ? 4 : 5] = Math.sin(angles[i] / 2);
    step[6] = Math.cos(angles[i] / 2);
    composePoses(frame, 0, step, 0, frame, 0);
    return toIsometry(frame);
  });
}

export function screwAxesOf(parameters: Parameters, angles: Float64Array): Float64Array {
  const frames = linkFrames(parameters, angles);
  const screws = new Float64Array(6 * parameters.dof);
  for (let i = 0; i < parameters.dof; i++) {
    const sign = parameters.signs[i];
    const axis = frames[i].transformVector(TURNS_ABOUT_Y[i] ? new Vector3(0, sign, 0) : new Vector3(0, 0, sign));
    const moment = frames[i].translation.cross(axis);
    screws.set([moment.x, moment.y, moment.z, axis.x, axis.y, axis.z], 6 * i);
  }
  return screws;
}

/** The Jacobian's determinant is the product of the three quantities tested here, times a constant. */
export function singularitiesOf(parameters: Parameters, angles: Float64Array, tolerance: number): Singularity[] {
  const { a1, a2, c2, c3 } = parameters;
  const forearm = angles[1] + angles[2];
  const radial = a1 + c2 * Math.sin(angles[1]) + c3 * Math.sin(forearm) + a2 * Math.cos(forearm);
  const found: Singularity[] = [];
  if (Math.abs(Math.sin(angles[4])) <= tolerance) found.push("wrist");
  if (Math.abs(Math.sin(angles[2] + Math.atan2(a2, c3))) <= tolerance) found.push("elbow");
  if (Math.abs(radial) <= tolerance * sizeOf(parameters)) found.push("shoulder");
  return found;
}
