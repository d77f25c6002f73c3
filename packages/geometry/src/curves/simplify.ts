// Ramer (1972), Douglas and Peucker (1973), with a stack in place of recursion. Distances are to the chord as a
// segment, not as a line, so that a curve which doubles back keeps its turning point.
import { checkNonNegative } from "../support/checks.js";
import { Chord } from "./chord.js";
import { copyPoint, dimensionOf, type Polyline } from "./polyline.js";

export function simplify(operation: string, line: Polyline, tolerance: number): Float64Array {
  checkNonNegative(operation, "tolerance", tolerance);
  const dimension = dimensionOf(line);
  const last = line.lengths.length - 1;
  const chord = new Chord(line);
  const endsMeet = chord.span(0, 0).distanceToVertex(last) <= line.tolerance;
  const kept = new Float64Array(line.points.length);
  let count = 0;
  copyPoint(line.points, 0, kept, count++, dimension);
  const pendingEnds = [last];
  for (let from = 0; from < last; ) {
    const to = pendingEnds[pendingEnds.length - 1];
    const middle = (from + to) / 2;
    chord.span(from, to);
    let farthest = from;
    // A loop keeps its farthest vertex whatever the tolerance, or nothing would be left of it.
    let greatest = endsMeet && to - from === last ? 0 : tolerance;
    for (let i = from + 1; i < to; i++) {
      const distance = chord.distanceToVertex(i);
      // Ties go to the middle, which keeps a regular zigzag from taking quadratic time.
      if (distance > greatest || (distance === greatest && farthest !== from && i <= middle)) {
        farthest = i;
        greatest = distance;
      }
    }
    if (farthest !== from) pendingEnds.push(farthest);
    else {
      copyPoint(line.points, to, kept, count++, dimension);
      from = to;
      pendingEnds.pop();
    }
  }
  return kept.subarray(0, count * dimension);
}
