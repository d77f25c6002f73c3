// Areas, moments and bounding circles of bodies of the plane, in their own coordinates.
import { type Enclosure, encloseBalls, enclosePoints } from "../measures/enclose.js";
import type { Body, Core } from "./body.js";
import type { Xy } from "./frame.js";

export interface Moments {
  readonly area: number;
  readonly center: Xy;
  /** The integral of the squared distance from the center. */
  readonly spread: number;
}

/** By the parallel axis theorem. Without an area, centers count equally. */
function sumMoments(parts: readonly Moments[]): Moments {
  const area = parts.reduce((sum, part) => sum + part.area, 0);
  const base = parts[0]?.center ?? { x: 0, y: 0 };
  const meanOf = (k: "x" | "y"): number =>
    base[k] +
    parts.reduce(
      (sum, part) => sum + (part.center[k] - base[k]) * (area !== 0 ? part.area / area : 1 / parts.length),
      0,
    );
  const [x, y] = [meanOf("x"), meanOf("y")];
  const spread = parts.reduce(
    (sum, part) => sum + part.spread + part.area * ((part.center.x - x) ** 2 + (part.center.y - y) ** 2),
    0,
  );
  return { area, center: { x, y }, spread };
}

/** A fan of signed triangles from the first corner. `sense` is −1 for a polygon that runs clockwise. */
function polygonMoments(points: Float64Array, sense: number): Moments {
  const [x, y] = points;
  const fan = Array.from({ length: points.length / 2 - 2 }, (_, i) => {
    const [ax, ay, bx, by] = [
      points[2 * i + 2] - x,
      points[2 * i + 3] - y,
      points[2 * i + 4] - x,
      points[2 * i + 5] - y,
    ];
    const area = (sense * (ax * by - ay * bx)) / 2;
    const sides = ax * ax + ay * ay + bx * bx + by * by + (ax - bx) ** 2 + (ay - by) ** 2;
    return { area, center: { x: (ax + bx) / 3, y: (ay + by) / 3 }, spread: (area * sides) / 36 };
  });
  const { area, center, spread } = sumMoments(fan);
  return { area, center: { x: x + center.x, y: y + center.y }, spread };
}

/** Of a circle, a capsule or a segment. */
function capsuleMoments({ points, radius }: Core): Moments {
  const [ax, ay, bx = ax, by = ay] = points;
  const half = Math.hypot(bx - ax, by - ay) / 2;
  const [box, caps] = [4 * half * radius, Math.PI * radius ** 2];
  const spread =
    (box * (half ** 2 + radius ** 2)) / 3 + caps * (radius ** 2 / 2 + half ** 2) + (8 / 3) * half * radius ** 3;
  return { area: box + caps, center: { x: (ax + bx) / 2, y: (ay + by) / 2 }, spread };
}

/** The body is bounded. */
export function momentsOf({ core, chain, parts, center }: Body): Moments {
  if (core) return core.count > 2 ? polygonMoments(core.points, 1) : capsuleMoments(core);
  if (chain) return chain.solidSide ? polygonMoments(chain.points, chain.solidSide) : { area: 0, center, spread: 0 };
  return sumMoments(
    parts.map(({ body, frame }) => {
      const moments = momentsOf(body);
      return { ...moments, center: frame.place(moments.center) };
    }),
  );
}

/** The body is bounded and not empty. */
export function circleOf({ core, chain, parts, center: middle }: Body): Enclosure {
  const points = (core ?? chain)?.points;
  if (points) {
    const origin = [middle.x, middle.y, 0];
    const lifted = new Float64Array(1.5 * points.length).map((_, i) =>
      i % 3 === 2 ? 0 : points[i - Math.floor(i / 3)] - origin[i % 3],
    );
    const { center, radius } = enclosePoints(lifted);
    return { center: center.map((value, k) => value + origin[k]), radius: radius + (core?.radius ?? 0) };
  }
  const circles = parts.map(({ body, frame }) => {
    const { center, radius } = circleOf(body);
    const { x, y } = frame.place({ x: center[0], y: center[1] });
    return { center: Float64Array.of(x, y, 0), radius };
  });
  return encloseBalls(circles, 2);
}
