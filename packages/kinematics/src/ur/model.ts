// An arm whose axes 2, 3 and 4 are parallel, as Universal Robots' are. At zero angles it points straight up along z,
// with axes 1 and 5 along z and the others along y. The wrist point is where axes 5 and 6 meet.
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { SerialChain } from "../chain/serial-chain.js";
import type { JointLimit } from "../kinematics.js";

/** The model's angle for a joint is `joint × sign − offset`. */
export interface UrParameters {
  /** Along x, from axis 1 to axis 2, and from axis 4 to axis 5. */
  readonly a1: number;
  readonly a2: number;
  /** Along y, from axis 1 to the wrist point. */
  readonly b: number;
  /** Along z, from the base to axis 2, on to axis 3, to axis 4 and to the wrist point. */
  readonly c1: number;
  readonly c2: number;
  readonly c3: number;
  readonly c4: number;
  readonly offsets: readonly number[];
  readonly signs: readonly number[];
}

export function sizeOfUr({ a1, a2, b, c2, c3, c4 }: UrParameters): number {
  return Math.abs(a1) + Math.abs(b) + c2 + c3 + Math.hypot(a2, c4);
}

/** The model as a chain. Its flange lies at the wrist point, with z along axis 6. */
export function chainOfUr(parameters: UrParameters, limits?: readonly JointLimit[]): SerialChain {
  const { a1, a2, b, c1, c2, c3, c4, offsets, signs } = parameters;
  const shifts = [0, 0, 0, a1, 0, c1, 0, 0, c2, 0, 0, c3, a2, b, c4, 0, 0, 0];
  const joints = signs.map((sign, i) => {
    const axis = i % 4 === 0 ? Vector3.unitZ() : Vector3.unitY();
    const origin = new Isometry3(Vector3.fromArray(shifts, 3 * i), UnitQuaternion.fromAxisAngle(axis, -offsets[i]));
    return { origin, axis: axis.scale(sign), limit: limits?.[i] };
  });
  const tip = Isometry3.fromRotation(UnitQuaternion.fromAxisAngle(Vector3.unitX(), -Math.PI / 2));
  return new SerialChain(joints, { tip });
}
