// Euler angles of any sequence, straight from the quaternion (Bernardes and Viollet, 2022). The outer angles come from
// their half sum and half difference, so they rebuild the rotation however near it is to gimbal lock.
import { checkChoice, refuse } from "../support/checks.js";
import type { EulerConvention, QuaternionLike } from "./types.js";

/** A half sum or half difference whose sine and cosine weigh less than this is rounding noise. */
const GIMBAL_LOCK = 2e-15;

export const ROLL_PITCH_YAW: EulerConvention = { sequence: "xyz", frame: "extrinsic" };

/** The axes, as 0, 1 or 2, of the equivalent turns about fixed axes. */
function fixedAxes(operation: string, convention: EulerConvention): number[] {
  const sequence = convention?.sequence;
  if (typeof sequence !== "string" || !/^([xyz])(?!\1)([xyz])(?!\2)[xyz]$/.test(sequence)) {
    refuse(operation, 'a sequence of three lower-case axes such as "zyx" or "zxz"', sequence);
  }
  checkChoice(operation, "frame", convention.frame, ["intrinsic", "extrinsic"]);
  const axes = Array.from(sequence, (letter) => "xyz".indexOf(letter));
  return convention.frame === "intrinsic" ? axes.reverse() : axes;
}

export function eulerToQuaternion(
  operation: string,
  angles: ArrayLike<number>,
  convention: EulerConvention,
): QuaternionLike {
  if (angles?.length !== 3) refuse(operation, "three angles", angles);
  const turns = Array.from(angles);
  if (!turns.every(Number.isFinite)) refuse(operation, "finite angles", ...turns);
  const axes = fixedAxes(operation, convention);
  if (convention.frame === "intrinsic") turns.reverse();
  const q = [0, 0, 0, 1];
  axes.forEach((i, step) => {
    const cos = Math.cos(turns[step] / 2);
    const sin = Math.sin(turns[step] / 2);
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    [q[i], q[3]] = [cos * q[i] + sin * q[3], cos * q[3] - sin * q[i]];
    [q[j], q[k]] = [cos * q[j] - sin * q[k], cos * q[k] + sin * q[j]];
  });
  return { x: q[0], y: q[1], z: q[2], w: q[3] };
}

export function quaternionToEuler(
  operation: string,
  { x, y, z, w }: QuaternionLike,
  convention: EulerConvention,
): [number, number, number] {
  const [i, j, last] = fixedAxes(operation, convention);
  const isProper = i === last;
  const parity = j === (i + 1) % 3 ? 1 : -1;
  const q = [x, y, z];
  const qk = q[3 - i - j] * parity;
  // a + ib has the half sum of the outer angles as its argument, and c + id their half difference.
  const [a, b, c, d] = isProper ? [w, q[i], q[j], qk] : [w - q[j], q[i] + qk, w + q[j], qk - q[i]];
  const sumWeight = Math.sqrt(a * a + b * b);
  const differenceWeight = Math.sqrt(c * c + d * d);
  const middle = isProper
    ? 2 * Math.atan2(differenceWeight, sumWeight)
    : Math.atan2(2 * (w * q[j] - q[i] * qk) + 0, sumWeight * differenceWeight);
  const sign = isProper ? 1 : parity;
  let first = 0;
  let third: number;
  if (differenceWeight < GIMBAL_LOCK) third = Math.atan2(sign * 2 * a * b + 0, a * a - b * b);
  else if (sumWeight < GIMBAL_LOCK) third = Math.atan2(sign * 2 * c * d + 0, c * c - d * d);
  else {
    first = Math.atan2(b * c - a * d + 0, a * c + b * d);
    third = Math.atan2(sign * (b * c + a * d) + 0, a * c - b * d);
  }
  return convention.frame === "intrinsic" ? [third, middle, first] : [first, middle, third];
}
