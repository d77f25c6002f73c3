// Which side of a plane curve a point is on.
import { orient2d } from "../inlined.js";
import { locateClosest, walkRuns } from "./closest.js";
import type { Polyline } from "./polyline.js";

/** Positive if the point is on the right of the line from one vertex to another. Its sign is exact. */
export function rightness(points: Float64Array, from: number, to: number, x: number, y: number): number {
  return orient2d(points[2 * from], points[2 * from + 1], points[2 * to], points[2 * to + 1], x, y);
}

/** How far a computed distance from a curve to a point may be off. */
export function roundingNear({ points, lengths }: Polyline, x: number, y: number): number {
  const reach = Math.abs(points[0]) + Math.abs(points[1]) + lengths[lengths.length - 1];
  return 4 * Number.EPSILON * (reach + Math.abs(x) + Math.abs(y));
}

export function signedDistance(line: Polyline, x: number, y: number): number {
  const { points, lengths, isClosed } = line;
  const { index, fraction } = locateClosest(line, x, y, 0);
  const along = (axis: number): number => fraction * (points[2 * index + 2 + axis] - points[2 * index + axis]);
  const distance = Math.hypot(x - points[2 * index] - along(0), y - points[2 * index + 1] - along(1));
  const last = lengths.length - 1;
  const isRightOf = (segment: number): boolean => rightness(points, segment, segment + 1, x, y) >= 0;
  let isRight = isRightOf(index);
  const corner = fraction === 0 ? index : fraction === 1 ? index + 1 : -1;
  if (corner >= 0 && (isClosed || (corner > 0 && corner < last))) {
    // A corner is nearest only from the outer side of its turn. Where the segments disagree, that side is the answer.
    const [before, after] = [(corner + last - 1) % last, corner % last];
    const turnsLeft = rightness(points, before, before + 1, points[2 * after + 2], points[2 * after + 3]) <= 0;
    if (isRightOf(before) !== isRightOf(after)) isRight = turnsLeft;
  }
  return isRight ? distance : 0 - distance;
}

/** By the winding number. A run whose capsule does not hold the point winds around it just as its chord does. */
export function encloses(line: Polyline, x: number, y: number): boolean {
  const { points } = line;
  const rounding = roundingNear(line, x, y);
  let turns = 0;
  let touches = false;
  walkRuns(line, (from, to, chord, radius) => {
    const isNear = chord.distanceTo(x, y, 0) <= radius + rounding;
    if (isNear && to - from > 1) return true;
    touches ||= isNear;
    const rise = +(points[2 * to + 1] > y) - +(points[2 * from + 1] > y);
    if (rise * rightness(points, from, to, x, y) < 0) turns += rise;
    return false;
  });
  return touches || turns !== 0;
}
