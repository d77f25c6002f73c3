// Where a plane curve meets a line, a circle or another curve. Each vertex is put on one side or on the other shape
// itself, once for both of its segments, so no crossing is lost between them. Touching counts, and a stretch that two
// shapes share is given by its vertices.
import type { Vector2Like } from "@orthant/linalg-core";
import type { Point2Like } from "../points/point2.js";
import type { Circle2 } from "../primitives/circle2.js";
import { walkRuns } from "./closest.js";
import { type Location, locateOnSegment } from "./locate.js";
import type { Polyline } from "./polyline.js";
import { rightness, roundingNear } from "./sides.js";

const snapped = (gap: number, rounding: number): number => (Math.abs(gap) <= rounding ? 0 : gap);

/** The end of a closed curve is given as its start. */
function place(line: Polyline, index: number, fraction: number): Location {
  const isEnd = line.isClosed && fraction === 1 && index + 2 === line.lengths.length;
  return isEnd ? locateOnSegment(line, 0, 0) : locateOnSegment(line, index, fraction);
}

/** `meetings` gives the fractions at which a segment meets the shape. Each place comes once, in the curve's order. */
function collect(
  line: Polyline,
  mayMeet: Parameters<typeof walkRuns>[1],
  meetings: (segment: number) => number[],
): Location[] {
  const found = new Map<number, Location>();
  walkRuns(line, (from, to, chord, radius) => {
    if (to - from > 1) return mayMeet(from, to, chord, radius);
    for (const fraction of meetings(from)) {
      const location = place(line, from, fraction);
      found.set(location.lengthAlong, location);
    }
    return false;
  });
  return [...found.values()].sort((a, b) => a.lengthAlong - b.lengthAlong);
}

/** The zeros of a linear function with these values at 0 and 1; both ends if it is zero throughout. */
function zerosBetween(start: number, end: number): number[] {
  if (start === 0 && end === 0) return [0, 1];
  return Math.sign(start) === Math.sign(end) ? [] : [Math.abs(start / (start - end))];
}

export function meetLine(line: Polyline, origin: Point2Like, direction: Vector2Like): Location[] {
  const { points } = line;
  const rounding = roundingNear(line, origin.x, origin.y);
  const gapAt = (vertex: number): number =>
    snapped(
      (points[2 * vertex] - origin.x) * direction.y - (points[2 * vertex + 1] - origin.y) * direction.x,
      rounding,
    );
  return collect(
    line,
    (from, to, _, radius) =>
      Math.min(gapAt(from), gapAt(to)) <= radius + 4 * rounding &&
      Math.max(gapAt(from), gapAt(to)) >= -radius - 4 * rounding,
    (segment) => zerosBetween(gapAt(segment), gapAt(segment + 1)),
  );
}

export function meetCircle(line: Polyline, { center, radius }: Circle2): Location[] {
  const { points } = line;
  const rounding = roundingNear(line, center.x, center.y);
  const gapAt = (vertex: number): number =>
    snapped(Math.hypot(points[2 * vertex] - center.x, points[2 * vertex + 1] - center.y) - radius, rounding);
  const meetings = (segment: number): number[] => {
    const [x, y, endX, endY] = points.subarray(2 * segment, 2 * segment + 4);
    const length = Math.hypot(endX - x, endY - y);
    const [alongX, alongY] = [(endX - x) / length, (endY - y) / length];
    const foot = ((center.x - x) * alongX + (center.y - y) * alongY) / length;
    const height = Math.abs((center.x - x) * alongY - (center.y - y) * alongX);
    const halfChord = (Math.sqrt(Math.max(radius - height, 0)) * Math.sqrt(radius + height)) / length;
    const [start, end] = [gapAt(segment), gapAt(segment + 1)];
    const dips = foot > 0 && foot < 1;
    const dip = snapped(height - radius, rounding);
    if (dips && dip === 0 && start > 0 && end > 0) return [foot];
    // The distance from the center falls to its least at the foot, and then rises.
    const least = Math.min(start, end, dips ? dip : Infinity);
    const fractions = [...(start === 0 ? [0] : []), ...(end === 0 ? [1] : [])];
    if (least < 0 && start > 0) fractions.push(Math.max(foot - halfChord, 0));
    if (least < 0 && end > 0) fractions.push(Math.min(foot + halfChord, 1));
    return fractions;
  };
  return collect(
    line,
    (from, to, chord, spread) =>
      chord.distanceTo(center.x, center.y, 0) <= radius + spread + 4 * rounding &&
      Math.max(gapAt(from), gapAt(to)) >= -spread - 4 * rounding,
    meetings,
  );
}

/** Where a point of a segment's line lies along it. */
function fractionOn(points: Float64Array, segment: number, x: number, y: number): number {
  const [startX, startY, endX, endY] = points.subarray(2 * segment, 2 * segment + 4);
  const isWide = Math.abs(endX - startX) > Math.abs(endY - startY);
  return (isWide ? (x - startX) / (endX - startX) : (y - startY) / (endY - startY)) + 0;
}

/** The fractions along both segments of each place that they share, by exact predicates. */
function meetSegments(a: Float64Array, i: number, b: Float64Array, j: number): number[][] {
  const own = [i, i + 1].map((vertex) => rightness(b, j, j + 1, a[2 * vertex], a[2 * vertex + 1]));
  const theirs = [j, j + 1].map((vertex) => rightness(a, i, i + 1, b[2 * vertex], b[2 * vertex + 1]));
  if (own[0] !== 0 || own[1] !== 0) {
    return zerosBetween(own[0], own[1]).flatMap((s) => zerosBetween(theirs[0], theirs[1]).map((t) => [s, t]));
  }
  return [0, 1]
    .flatMap((end) => [
      [end, fractionOn(b, j, a[2 * (i + end)], a[2 * (i + end) + 1])],
      [fractionOn(a, i, b[2 * (j + end)], b[2 * (j + end) + 1]), end],
    ])
    .filter((pair) => pair.every((fraction) => fraction >= 0 && fraction <= 1));
}

export function meetCurve(line: Polyline, other: Polyline): [Location, Location][] {
  const { points } = line;
  // A place is named by the vertex or the segment that holds it on either curve, which no rounding changes.
  const found = new Map<string, [Location, Location]>();
  for (let j = 0; j + 1 < other.lengths.length; j++) {
    const [x, y, endX, endY] = other.points.subarray(2 * j, 2 * j + 4);
    const length = Math.hypot(endX - x, endY - y);
    const slack = 4 * (roundingNear(line, x, y) + Number.EPSILON * length);
    const gapAt = (vertex: number): number =>
      (points[2 * vertex] - x) * ((endY - y) / length) - (points[2 * vertex + 1] - y) * ((endX - x) / length);
    walkRuns(line, (from, to, chord, radius) => {
      if (chord.distanceTo((x + endX) / 2, (y + endY) / 2, 0) > radius + length / 2 + slack) return false;
      if (Math.min(gapAt(from), gapAt(to)) > radius + slack || Math.max(gapAt(from), gapAt(to)) < -radius - slack) {
        return false;
      }
      for (const [s, t] of to - from === 1 ? meetSegments(points, from, other.points, j) : []) {
        const pair: [Location, Location] = [place(line, from, s), place(other, j, t)];
        found.set(pair.map(({ index, fraction }) => index + (fraction % 1 === 0 ? fraction : 0.5)).join(), pair);
      }
      return true;
    });
  }
  return [...found.values()].sort(([a], [b]) => a.lengthAlong - b.lengthAlong);
}
