// Proves that a straight move in joint space is free, by the adaptive bisection of Schwarzer, Saha and Latombe, "Exact
// Collision Checking of Robot Paths" (2002): two parts cannot meet on a stretch if their gaps at its ends add up to more
// than they can move on it.
import type { Isometry3 } from "@orthant/geometry";
import type { Joints } from "../kinematics.js";
import { distanceWithin, type Part } from "./parts.js";
import type { Rig } from "./rig.js";

/** A move that needs more gaps measured than this only scrapes past, and counts as blocked. */
const MOST_MEASUREMENTS = 50_000;

/** Two parts that must stay more than `margin` apart. */
export interface Pair {
  readonly a: Part;
  readonly b: Part;
  readonly margin: number;
  /** For each joint, a bound on how fast it changes their distance. */
  readonly rates: Float64Array;
}

/** A pair that is not yet proved apart on a stretch. */
interface Doubt {
  readonly pair: Pair;
  /** A bound on how far the parts move on the stretch. */
  readonly travel: number;
  readonly gapBefore: number;
  readonly gapAfter: number;
}

export type Placement = (part: Part) => Isometry3;

/** Gives each part's pose at these joints. */
export function placementAt(rig: Rig, joints: Joints): Placement {
  const links = rig.posesAt(joints);
  const placed = new Map<Part, Isometry3>();
  return (part) => {
    if (!placed.has(part)) placed.set(part, (links.get(part.link) as Isometry3).compose(part.pose));
    return placed.get(part) as Isometry3;
  };
}

/** The distance beyond the margin, or Infinity where that is more than `enough`. */
export function gapOf({ a, b, margin }: Pair, place: Placement, enough: number): number {
  return distanceWithin(a, place(a), b, place(b), margin + enough) - margin;
}

export function interpolate(from: Joints, to: Joints, fraction: number): number[] {
  return Array.from(from, (value, i) => value + fraction * (to[i] - value));
}

/** Whether every pair keeps its margin all the way. No part may begin inside a mesh, as only surfaces are watched. */
export function staysApart(rig: Rig, pairs: readonly Pair[], from: Joints, to: Joints): boolean {
  const [atStart, atEnd] = [placementAt(rig, from), placementAt(rig, to)];
  const all: Doubt[] = [];
  for (const pair of pairs) {
    const travel = pair.rates.reduce((sum, rate, i) => sum + rate * Math.abs(to[i] - from[i]), 0);
    const gapAfter = gapOf(pair, atEnd, travel);
    if (gapAfter <= 0) return false;
    if (gapAfter > travel) continue;
    const gapBefore = gapOf(pair, atStart, travel);
    if (gapBefore <= 0) return false;
    if (gapBefore + gapAfter <= travel) all.push({ pair, travel, gapBefore, gapAfter });
  }

  // Breadth first, since the long stretches are the likeliest to hold a collision.
  const stretches = [{ start: 0, end: 1, doubts: all }];
  let measurements = 0;
  for (const { start, end, doubts } of stretches) {
    measurements += doubts.length;
    if (measurements > MOST_MEASUREMENTS) return false;
    const middle = (start + end) / 2;
    const place = placementAt(rig, interpolate(from, to, middle));
    const before: Doubt[] = [];
    const after: Doubt[] = [];
    for (const doubt of doubts) {
      const travel = doubt.travel / 2;
      const gap = gapOf(doubt.pair, place, travel);
      if (gap <= 0) return false;
      if (doubt.gapBefore + gap <= travel) before.push({ ...doubt, travel, gapAfter: gap });
      if (gap + doubt.gapAfter <= travel) after.push({ ...doubt, travel, gapBefore: gap });
    }
    if (before.length > 0) stretches.push({ start, end: middle, doubts: before });
    if (after.length > 0) stretches.push({ start: middle, end, doubts: after });
  }
  return true;
}
