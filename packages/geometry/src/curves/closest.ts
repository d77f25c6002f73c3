// Nearest points by branch and bound over an implicit strip tree (Ballard, 1981). A run of vertices is halved until
// one segment is left, and each run is bounded by a capsule around its chord. On a smooth curve a capsule's radius
// falls with the square of its length, so a few runs survive on each level; boxes would leave about √n in all.
import { Chord } from "./chord.js";
import { type Location, locateOnSegment } from "./locate.js";
import type { Polyline } from "./polyline.js";

interface StripTree {
  readonly chord: Chord;
  /** The capsule radius of each run of two or more segments, stored at the vertex that halves it. */
  readonly radii: Float64Array;
}

const trees = /* @__PURE__ */ new WeakMap<Polyline, StripTree>();

function buildTree(line: Polyline): StripTree {
  const chord = new Chord(line);
  const radii = new Float64Array(line.lengths.length);
  const measure = (from: number, to: number): void => {
    if (to - from < 2) return;
    const middle = (from + to) >>> 1;
    chord.span(from, to);
    for (let i = from + 1; i < to; i++) radii[middle] = Math.max(radii[middle], chord.distanceToVertex(i));
    measure(from, middle);
    measure(middle, to);
  };
  measure(0, radii.length - 1);
  const tree = { chord, radii };
  trees.set(line, tree);
  return tree;
}

/**
 * Goes down the tree in the curve's order, into each run for which `enters` is true. It is told the run's ends, with
 * the chord spanning them, and the radius of its capsule.
 */
export function walkRuns(
  line: Polyline,
  enters: (from: number, to: number, chord: Chord, radius: number) => boolean,
): void {
  const { chord, radii } = trees.get(line) ?? buildTree(line);
  const visit = (from: number, to: number): void => {
    const middle = (from + to) >>> 1;
    if (!enters(from, to, chord.span(from, to), to - from > 1 ? radii[middle] : 0) || to - from === 1) return;
    visit(from, middle);
    visit(middle, to);
  };
  visit(0, radii.length - 1);
}

export function locateClosest(line: Polyline, x: number, y: number, z: number): Location {
  const { chord, radii } = trees.get(line) ?? buildTree(line);
  const { lengths } = line;
  let least = Infinity;
  let index = 0;
  const lowerBound = (from: number, to: number): number =>
    chord.span(from, to).distanceTo(x, y, z) - (to - from > 1 ? radii[(from + to) >>> 1] : 0);
  const search = (from: number, to: number, bound: number): void => {
    if (!(bound < least)) return;
    if (to - from === 1) {
      least = bound;
      index = from;
      return;
    }
    const middle = (from + to) >>> 1;
    const before = lowerBound(from, middle);
    const after = lowerBound(middle, to);
    if (before <= after) search(from, middle, before);
    search(middle, to, after);
    if (before > after) search(from, middle, before);
  };
  search(0, lengths.length - 1, 0);

  chord.span(index, index + 1).distanceTo(x, y, z);
  return locateOnSegment(line, index, chord.fraction);
}
