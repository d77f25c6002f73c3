// Poses as robot controllers show them: a position, and roll, pitch and yaw in degrees.
import { refuse } from "../support/checks.js";

/**
 * A pose as FANUC and Yaskawa controllers show it: turns about the fixed x, y and z axes, in that order and in degrees.
 * @category Rigid motions
 */
export interface Xyzwpr {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** About x. */
  readonly w: number;
  /** About y. */
  readonly p: number;
  /** About z. */
  readonly r: number;
}

/**
 * A pose as KUKA controllers show it: turns about the body's own z, y and x axes, in that order and in degrees.
 * @category Rigid motions
 */
export interface Xyzabc {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** About z. */
  readonly a: number;
  /** About y. */
  readonly b: number;
  /** About x. */
  readonly c: number;
}

/** The six numbers that `letters` name, from an object or a list, with the angles in radians. */
export function readPendant(operation: string, pose: object, letters: string): number[] {
  const isList = Array.isArray(pose) || ArrayBuffer.isView(pose);
  const values = isList
    ? Array.from(pose as number[])
    : Array.from(letters, (key) => (pose as Record<string, number>)?.[key]);
  if (values.length !== 6) refuse(operation, "six numbers", values.length);
  if (!values.every(Number.isFinite)) refuse(operation, `finite ${[...letters].join(", ")}`, ...values);
  return values.map((value, i) => (i < 3 ? value : (value / 180) * Math.PI));
}

export function toDegrees(radians: number): number {
  return (radians / Math.PI) * 180;
}
