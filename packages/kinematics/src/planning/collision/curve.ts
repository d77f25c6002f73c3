import type { Joints } from "../../kinematics.js";

/** A motion in joint space, from the fraction 0 to 1: a line or, with the control point `via`, a parabola. */
export interface Curve {
  readonly from: Joints;
  readonly to: Joints;
  readonly via: Joints | undefined;
}

/** A joint's value at the fraction t is `from + t × (slope + t × bend)`. */
export function slopeOf({ from, to, via }: Curve, joint: number): number {
  return via ? 2 * (via[joint] - from[joint]) : to[joint] - from[joint];
}

export function bendOf({ from, to, via }: Curve, joint: number): number {
  return via ? to[joint] - via[joint] - (via[joint] - from[joint]) : 0;
}

/** The greatest, which is at one of the ends. */
export function speedOf(curve: Curve, joint: number): number {
  const slope = slopeOf(curve, joint);
  return Math.max(Math.abs(slope), Math.abs(slope + 2 * bendOf(curve, joint)));
}

export function isStill(curve: Curve): boolean {
  return Array.from(curve.from).every((_, joint) => speedOf(curve, joint) === 0);
}

function valueAt(curve: Curve, joint: number, fraction: number): number {
  return curve.from[joint] + fraction * (slopeOf(curve, joint) + fraction * bendOf(curve, joint));
}

export function jointsAt(curve: Curve, fraction: number): number[] {
  const joints: number[] = [];
  for (let joint = 0; joint < curve.from.length; joint++) joints.push(valueAt(curve, joint, fraction));
  return joints;
}

/** Each joint's value where it turns back, or at the start if it does not. */
export function turningValues(curve: Curve): number[] {
  return Array.from(curve.from, (start, joint) => {
    const fraction = -slopeOf(curve, joint) / (2 * bendOf(curve, joint));
    return fraction > 0 && fraction < 1 ? valueAt(curve, joint, fraction) : start;
  });
}
