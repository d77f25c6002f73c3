// The smallest ball around points, by pivoting (Gärtner, "Fast and robust smallest enclosing balls", 1999): the ball of
// at most four points takes in the farthest of all, until none is outside. The plane uses it too, with z = 0.
import { dot } from "../convex/frame.js";

const MAX_PIVOTS = 200;
/** A point counts as inside up to this factor on the squared radius. */
const INSIDE = 1 + 1e-12;

export interface Enclosure {
  readonly center: Float64Array;
  readonly radius: number;
}

function squaredDistance(points: Float64Array, at: number, center: Float64Array): number {
  return (points[at] - center[0]) ** 2 + (points[at + 1] - center[1]) ** 2 + (points[at + 2] - center[2]) ** 2;
}

/** The center of the smallest ball with these points on its surface. It is not finite where there is none. */
function circumcenter(points: Float64Array, [first, ...rest]: readonly number[]): Float64Array {
  const center = points.slice(first, first + 3);
  const edges: Float64Array[] = [];
  for (const at of rest) {
    // Moving square to the earlier edges keeps the center as far from each of the earlier points as from the first.
    const edge = center.map((_, k) => points[at + k] - points[first + k]);
    for (const earlier of edges) {
      const share = dot(edge, 0, earlier, 0) / dot(earlier, 0, earlier, 0);
      for (let k = 0; k < 3; k++) edge[k] -= share * earlier[k];
    }
    const excess = squaredDistance(points, at, center) - squaredDistance(points, first, center);
    for (let k = 0; k < 3; k++) center[k] += (edge[k] * excess) / (2 * dot(edge, 0, edge, 0));
    edges.push(edge);
  }
  return center;
}

/** Of at least one point. The radius is measured last, so it holds them all whatever rounding did to the center. */
export function enclosePoints(points: Float64Array): Enclosure {
  let held = [0];
  let center: Float64Array = points.slice(0, 3);
  for (let pivots = 0, squared = 0; ; pivots++) {
    let [pivot, most] = [0, 0];
    for (let at = 0; at < points.length; at += 3) {
      const next = squaredDistance(points, at, center);
      if (next > most) pivot = at;
      if (next > most) most = next;
    }
    if (most <= INSIDE * squared || pivots === MAX_PIVOTS) return { center, radius: Math.sqrt(most) };
    const earlier = held;
    squared = Infinity;
    for (let subset = 1; subset < 2 ** earlier.length; subset++) {
      const chosen = [pivot, ...earlier.filter((_, i) => (subset >> i) & 1)];
      if (chosen.length > 4) continue;
      const trial = circumcenter(points, chosen);
      const reach = Math.max(...[pivot, ...earlier].map((at) => squaredDistance(points, at, trial)));
      if (reach * INSIDE < squared) [held, center, squared] = [chosen, trial, reach];
    }
  }
}

/** A ball around balls. It is centered as the smallest around their extremes along the axes. */
export function encloseBalls(balls: readonly Enclosure[], dimensions: number): Enclosure {
  const extremes = new Float64Array(6 * dimensions * balls.length).map((_, i) => {
    const { center, radius } = balls[Math.floor(i / (6 * dimensions))];
    const side = Math.floor(i / 3) % (2 * dimensions);
    return center[i % 3] + (side >> 1 === i % 3 ? (side & 1 ? radius : -radius) : 0);
  });
  const { center } = enclosePoints(extremes);
  const reachOf = (ball: Enclosure): number => Math.sqrt(squaredDistance(ball.center, 0, center)) + ball.radius;
  return { center, radius: balls.reduce((most, ball) => Math.max(most, reachOf(ball)), 0) };
}
