// Conservative advancement for pieces that turn (after Mirtich, "Impulse-based dynamic simulation of rigid body
// systems", 1996). Along a fixed axis the gap is the least of many smooth functions of time, one for each pair of
// points, whose second derivatives are bounded. So between two times it stays above a known parabola, and steps can go
// as the square root of the gap, where a bound on the speed alone would let them go only as the gap.
import { LimitError } from "@orthant/linalg-core";

/** Turning pieces touch when their gap is within this fraction of the radii at which they turn. */
export const TURNING_TOUCH = 1e-9;
/** A resting contact may deepen by this fraction of those radii before it is an impact. */
export const RESTING_SLOP = 1e-6;
/** In radians. The worst case takes about 10,000 steps for each. */
const MAX_TURN = 1000;
const MAX_STEPS = 1e8;
const MAX_AXES = 1e5;

/** Two convex pieces in motion, and an axis between them. */
export interface Approach {
  /** Makes the normal at a time the axis, and gives the signed distance. */
  separateAt(time: number): number;
  /** The gap along the axis. */
  gapAt(time: number): number;
  /** No point's acceleration along the axis is greater. */
  bend(): number;
}

export function checkTurn(operation: string, rate: number, maxTime: number): void {
  if (!(rate * maxTime > MAX_TURN)) return;
  const got = maxTime === Infinity ? "no maxTime" : `${rate * maxTime}`;
  throw new LimitError(
    operation,
    `expected a maxTime within which a shape turns at most ${MAX_TURN} radians, got ${got}`,
  );
}

/**
 * The first time from `start` at which the gap along the axis is down to `floor`, or Infinity if that is after `end`.
 */
export function followAxis(approach: Approach, start: number, end: number, floor: number, tolerance: number): number {
  const bend = approach.bend();
  let time = start;
  let height = approach.gapAt(time) - floor;
  for (let step = 0, span = end - start; step < MAX_STEPS && height > tolerance; step++) {
    if (time >= end) return Infinity;
    const next = Math.min(time + span, end);
    if (next === time) break;
    span = next - time;
    const ahead = approach.gapAt(next) - floor;
    const slope = (ahead - height) / span - 0.5 * bend * span;
    const discriminant = slope * slope - 2 * bend * height;
    const safe = slope >= 0 || discriminant < 0 ? Infinity : (2 * height) / (Math.sqrt(discriminant) - slope);
    if (safe >= span) {
      time = next;
      height = ahead;
      span *= 2;
    } else {
      time += safe;
      height = approach.gapAt(time) - floor;
      span = Math.sqrt(safe * span);
    }
  }
  return time;
}

/**
 * The first time from `start` at which the pieces are `clearance` apart, or Infinity if that is after `end`. The last
 * call of `separateAt` is then for that time.
 */
export function findImpact(
  approach: Approach,
  start: number,
  end: number,
  clearance: number,
  tolerance: number,
): number {
  let time = start;
  for (let axes = 1; approach.separateAt(time) > clearance + tolerance && axes < MAX_AXES; axes++) {
    const next = followAxis(approach, time, end, clearance, tolerance / 16);
    if (next === Infinity || next === time) return next;
    time = next;
  }
  return time;
}
