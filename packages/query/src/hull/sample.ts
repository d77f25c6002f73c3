import { type Convex, support } from "../convex/convex.js";
import { normalize } from "../convex/frame.js";
import { convexHull, type Hull } from "./hull.js";

/**
 * The hull of a shape's support points, radius included. The directions run through the corners of an evenly divided
 * octahedron, with about `segments` of them around each of its three equators.
 */
export function sampleHull(convex: Convex, segments: number): Hull {
  const steps = Math.max(Math.ceil(segments / 4), 3);
  const points = new Float64Array(3 * (4 * steps * steps + 2));
  const direction = new Float64Array(3);
  const spaced = (step: number): number => Math.sin((Math.PI * step) / (2 * steps));
  let end = 0;
  for (let i = -steps; i <= steps; i++) {
    for (let j = Math.abs(i) - steps; j <= steps - Math.abs(i); j++) {
      const rest = steps - Math.abs(i) - Math.abs(j);
      for (const k of rest === 0 ? [0] : [-rest, rest]) {
        direction.set([spaced(i), spaced(j), spaced(k)]);
        normalize(direction, 0);
        support(convex, direction, points, end);
        for (let axis = 0; axis < 3; axis++) points[end++] += convex.radius * direction[axis];
      }
    }
  }
  return convexHull(points);
}
