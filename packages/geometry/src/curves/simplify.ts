// Ramer (1972), Douglas and Peucker (1973), with a stack in place of recursion. Distances are to the chord as a
// segment, not as a line, so that a curve which doubles back keeps its turning point.
//
// On a raster path or a long spiral the farthest vertex is always near an end, which takes quadratic time. Once a
// budget of work is spent, a run is split at a corner of its middle half instead, which keeps the tolerance.
import { checkNonNegative } from "../support/checks.js";
import { Chord } from "./chord.js";
import { copyPoint, dimensionOf, type Polyline } from "./polyline.js";

/** The budget, in distances measured. It covers the worst case up to 4,000 vertices. */
const BASE_WORK = 8_000_000;
const WORK_PER_VERTEX = 64;

/** Of the vertices strictly between two, the first of the farthest from their chord; -1 if none is beyond `threshold`. */
function farthestVertex(chord: Chord, from: number, to: number, threshold: number): number {
  chord.span(from, to);
  let farthest = -1;
  let greatest = threshold;
  for (let i = from + 1; i < to; i++) {
    const distance = chord.distanceToVertex(i);
    if (distance > greatest) {
      farthest = i;
      greatest = distance;
    }
  }
  return farthest;
}

export function simplify(operation: string, line: Polyline, tolerance: number): Float64Array {
  checkNonNegative(operation, "tolerance", tolerance);
  const dimension = dimensionOf(line);
  const last = line.lengths.length - 1;
  const chord = new Chord(line);
  const endsMeet = chord.span(0, 0).distanceToVertex(last) <= line.tolerance;
  const kept = new Float64Array(line.points.length);
  let count = 0;
  copyPoint(line.points, 0, kept, count++, dimension);

  let budget = BASE_WORK + WORK_PER_VERTEX * last;
  const pendingEnds = [last];
  for (let from = 0; from < last; ) {
    const to = pendingEnds[pendingEnds.length - 1];
    // A loop keeps its farthest vertex whatever the tolerance, or nothing would be left of it.
    const farthest = farthestVertex(chord, from, to, endsMeet && to - from === last ? 0 : tolerance);
    budget -= to - from;
    if (farthest >= 0) {
      const quarter = (to - from) >> 2;
      const central = budget < 0 ? farthestVertex(chord, from + quarter, to - quarter, tolerance) : -1;
      pendingEnds.push(central >= 0 ? central : farthest);
    } else {
      copyPoint(line.points, to, kept, count++, dimension);
      from = to;
      pendingEnds.pop();
    }
  }
  return kept.subarray(0, count * dimension);
}
