import { readOptions } from "@orthant/linalg-core/support";
import { checkNonNegative, refuse } from "../support/checks.js";
import { locateLength, readLength, writePointAt } from "./locate.js";
import { dimensionOf, type Polyline, totalLength } from "./polyline.js";

/** The points from one length to another, past the seam of a closed curve if `to` is the smaller. */
export function cutBetween(operation: string, line: Polyline, from: number, to: number): Float64Array {
  const start = locateLength(operation, line, from);
  const end = locateLength(operation, line, to);
  const wraps = line.isClosed && end.lengthAlong < start.lengthAlong;
  if (!(end.lengthAlong + (wraps ? totalLength(line) : 0) - start.lengthAlong > line.tolerance)) {
    const expected = line.isClosed ? "two different places" : "a second length beyond the first, on an open curve";
    refuse(operation, expected, from, to);
  }
  const dimension = dimensionOf(line);
  const afterStart = (start.index + 1) * dimension;
  const afterEnd = (end.index + 1) * dimension;
  const head = line.points.subarray(afterStart, wraps ? undefined : afterEnd);
  const tail = line.points.subarray(dimension, wraps ? afterEnd : dimension);
  const points = new Float64Array(head.length + tail.length + 2 * dimension);
  writePointAt(line, start, points, 0);
  points.set(head, dimension);
  points.set(tail, dimension + head.length);
  writePointAt(line, end, points, points.length / dimension - 1);
  return points;
}

export function cutThrough(operation: string, line: Polyline, a: number, b: number, control: number): Float64Array {
  const [first, second, inside] = [a, b, control].map((length) => readLength(operation, line, length));
  const low = Math.min(first, second);
  const high = Math.max(first, second);
  if (inside >= low && inside <= high) return cutBetween(operation, line, low, high);
  if (!line.isClosed) refuse(operation, `a control length from ${low} to ${high}, on an open curve`, control);
  return cutBetween(operation, line, high, low);
}

export function trim(operation: string, line: Polyline, lengths: { start?: number; end?: number }): Float64Array {
  const { start = 0, end = 0 } = readOptions(operation, lengths ?? null, ["start", "end"]);
  checkNonNegative(operation, "start length", start);
  checkNonNegative(operation, "length at the end", end);
  const total = totalLength(line);
  if (!(total - end - start > line.tolerance)) refuse(operation, `lengths that sum to less than ${total}`, start, end);
  return cutBetween(operation, line, start, total - end);
}
