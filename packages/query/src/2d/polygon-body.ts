// Tells convex polygons from concave ones, and refuses outlines that are no polygon. Every decision is exact.
import { InvalidValueError } from "@orthant/linalg-core";
import type { Tree } from "../bvh/tree.js";
import { walkLeafPairs } from "../bvh/walk.js";
import { orient2d } from "../inlined.js";
import { type Body, chainBody, coreBody, distinctPoints, pickPoints } from "./body.js";

export function polygonBody(given: Float64Array): Body {
  const names = distinctPoints(given, true);
  const count = names.length;
  const points = pickPoints(given, names);
  const coordinate = (i: number, k: number): number => points[2 * ((i + count) % count) + k];
  /** 1 where the path through three corners turns left, −1 where it turns right, and 0 in line. */
  const turnOf = (a: number, b: number, c: number): number =>
    -Math.sign(
      orient2d(
        coordinate(a, 0),
        coordinate(a, 1),
        coordinate(b, 0),
        coordinate(b, 1),
        coordinate(c, 0),
        coordinate(c, 1),
      ),
    );
  const isOn = (a: number, b: number, c: number): boolean =>
    turnOf(a, b, c) === 0 &&
    [0, 1].every(
      (k) => Math.sign(coordinate(c, k) - coordinate(a, k)) * Math.sign(coordinate(c, k) - coordinate(b, k)) <= 0,
    );
  const straddles = (a: number, b: number): boolean => turnOf(a, a + 1, b) * turnOf(a, a + 1, b + 1) < 0;

  const turns = names.map((_, i) => turnOf(i - 1, i, i + 1));
  if (turns.every((turn) => turn === 0)) {
    throw new InvalidValueError("Polygon", "expected an outline with an area, got points in one line; use a Polyline");
  }
  // The lowest corner of all is convex, so its turn is that of the whole outline.
  const lowest = names.reduce(
    (best, _, i) => ((coordinate(i, 1) - coordinate(best, 1) || coordinate(i, 0) - coordinate(best, 0)) < 0 ? i : best),
    0,
  );
  const sense = turns[lowest];
  const body = chainBody(given, true, sense);
  walkLeafPairs(body.tree as Tree, undefined, (a, b) => {
    const endsOn = (edge: number, other: number): boolean =>
      [other, other + 1].some((end) => (end - edge + count) % count > 1 && isOn(edge, edge + 1, end));
    if (!(straddles(a, b) && straddles(b, a)) && !endsOn(a, b) && !endsOn(b, a)) return;
    const edges = `${Math.min(names[a], names[b])} and ${Math.max(names[a], names[b])}`;
    throw new InvalidValueError(
      "Polygon",
      `expected an outline that does not cross or touch itself, got edges ${edges} meeting`,
    );
  });
  if (turns.includes(-sense)) return body;
  const corners = names.filter((_, i) => turns[i] !== 0);
  return coreBody(pickPoints(given, sense > 0 ? corners : corners.reverse()));
}
