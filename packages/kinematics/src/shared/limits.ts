import { ShapeError } from "@orthant/linalg-core";
import { decodeNumbers, encodeNumbers, type JsonNumber } from "@orthant/linalg-core/support";
import type { JointLimit, Joints } from "../kinematics.js";
import { checkArray, checkObject, refuse } from "./checks.js";

export const TURN = 6.283185307179586;

/** The angle that equals `angle` in the half-open turn (−π, π] about `reference`. */
export function nearestTurn(angle: number, reference: number): number {
  return angle + TURN * Math.floor((reference - angle) / TURN + 0.5);
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** A checked, frozen copy of one limit. No limit means free travel. */
export function checkLimit(operation: string, name: string, limit: JointLimit | undefined): JointLimit {
  if (limit === undefined) return Object.freeze({ min: -Infinity, max: Infinity });
  const { min, max } = checkObject(operation, name, limit);
  if (typeof min !== "number" || !(min < Infinity)) refuse(operation, `${name}.min to be finite or -Infinity`, min);
  if (typeof max !== "number" || !(max > -Infinity)) refuse(operation, `${name}.max to be finite or Infinity`, max);
  return Object.freeze({ min, max });
}

/** A checked copy of the first `count` limits, of a list that holds `count` or `otherCount`. */
export function checkLimits(
  operation: string,
  limits: readonly JointLimit[] | undefined,
  count: number,
  otherCount = count,
): JointLimit[] {
  if (
    limits !== undefined &&
    checkArray(operation, "limits", limits).length !== count &&
    limits.length !== otherCount
  ) {
    throw new ShapeError(operation, `expected ${count} limits, got ${limits.length}`);
  }
  return Array.from({ length: count }, (_, i) => checkLimit(operation, `limits[${i}]`, limits?.[i]));
}

/**
 * The true range within which a joint now at `position` can travel. For a limit that wraps, that is the copy of its
 * arc nearest to the position: any other lies beyond the forbidden gap.
 */
export function travelFrom(limit: JointLimit, position: number): JointLimit {
  if (limit.min <= limit.max) return limit;
  const max = limit.max + TURN * Math.ceil((limit.min - limit.max) / TURN);
  const shift = TURN * Math.round((position - (limit.min + max) / 2) / TURN);
  return { min: limit.min + shift, max: max + shift };
}

/** The middle of a limit; for an open one, the allowed value nearest to zero. */
export function centerOf(limit: JointLimit): number {
  const { min, max } = travelFrom(limit, 0);
  return Number.isFinite(max - min) ? (min + max) / 2 : clamp(0, min, max);
}

export function isWithin(limit: JointLimit, value: number): boolean {
  const { min, max } = travelFrom(limit, value);
  // Moving an arc by whole turns rounds its ends.
  const slack = limit.min > limit.max ? 8 * Number.EPSILON * (TURN + Math.abs(value)) : 0;
  return value >= min - slack && value <= max + slack;
}

export function areWithin(limits: readonly JointLimit[], joints: Joints): boolean {
  return limits.every((limit, i) => isWithin(limit, joints[i]));
}

/** The turn of `angle` in a true range that is nearest to `reference`, or NaN. Up to `slack` outside is pulled in. */
export function fitAngle(angle: number, reference: number, min: number, max: number, slack: number): number {
  let value = nearestTurn(angle, reference);
  if (value >= min && value <= max) return value;
  if (value < min - slack) value += TURN * Math.ceil((min - slack - value) / TURN);
  else if (value > max + slack) value -= TURN * Math.ceil((value - max - slack) / TURN);
  return value >= min - slack && value <= max + slack ? clamp(value, min, max) : Number.NaN;
}

/** Sorts by the summed joint travel from `previous`, blended with that from the centers of the limits. */
export function sortByNearnessInPlace(
  solutions: number[][],
  previous: Joints,
  limits: readonly JointLimit[],
  centerWeight: number,
): number[][] {
  const costs: number[] = [];
  for (let s = 0; s < solutions.length; s++) {
    const joints = solutions[s];
    let cost = 0;
    for (let i = 0; i < joints.length; i++) {
      cost += (1 - centerWeight) * Math.abs(joints[i] - previous[i]);
      if (centerWeight > 0) cost += centerWeight * Math.abs(joints[i] - centerOf(travelFrom(limits[i], joints[i])));
    }
    let place = s;
    for (; place > 0 && costs[place - 1] > cost; place--) {
      costs[place] = costs[place - 1];
      solutions[place] = solutions[place - 1];
    }
    costs[place] = cost;
    solutions[place] = joints;
  }
  return solutions;
}

export function encodeLimit({ min, max }: JointLimit): JsonNumber[] {
  return encodeNumbers([min, max]);
}

export function decodeLimit(operation: string, json: unknown): JointLimit {
  const [min, max] = decodeNumbers(operation, json, 2);
  return { min, max };
}
