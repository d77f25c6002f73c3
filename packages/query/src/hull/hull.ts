// The convex hull of any points: a solid, a polygon, a segment or a single point.
import { orient2d } from "../inlined.js";
import { heightAbove, quickhull } from "./quickhull.js";

export interface Hull {
  readonly vertices: Float64Array;
  readonly faces: Uint32Array;
}

/** Twice the signed area of a triangle seen along an axis. Its sign is exact. */
function areaAlong(p: Float64Array, axis: number, a: number, b: number, c: number): number {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  return orient2d(p[a + u], p[a + v], p[b + u], p[b + v], p[c + u], p[c + v]);
}

function greatest(candidates: readonly number[], measure: (candidate: number) => number): [number, number] {
  let best = candidates[0];
  let most = -Infinity;
  for (const candidate of candidates) {
    const value = measure(candidate);
    if (value > most) [best, most] = [candidate, value];
  }
  return [best, most];
}

/** Andrew's monotone chain, seen along an axis that the polygon's plane does not contain. */
function polygonOf(points: Float64Array, candidates: readonly number[], axis: number): number[] {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const sorted = [...candidates].sort((a, b) => points[a + u] - points[b + u] || points[a + v] - points[b + v]);
  const chainOf = (sequence: readonly number[]): number[] => {
    const chain: number[] = [];
    for (const point of sequence) {
      while (
        chain.length > 1 &&
        areaAlong(points, axis, chain[chain.length - 2], chain[chain.length - 1], point) <= 0
      ) {
        chain.pop();
      }
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  return [...chainOf(sorted), ...chainOf(sorted.reverse())];
}

/** Both sides of a polygon, fanned from different corners so that no edge has four faces. */
function twoSidedFan(polygon: readonly number[]): number[] {
  const triangles: number[] = [];
  for (let i = 2; i < polygon.length; i++) {
    triangles.push(polygon[0], polygon[i - 1], polygon[i], polygon[1], polygon[(i + 1) % polygon.length], polygon[i]);
  }
  return triangles;
}

function assemble(points: Float64Array, corners: readonly number[], triangles: readonly number[]): Hull {
  const vertices = new Float64Array(3 * corners.length);
  const indexOf = new Uint32Array(points.length / 3);
  [...corners]
    .sort((a, b) => a - b)
    .forEach((corner, index) => {
      for (let k = 0; k < 3; k++) vertices[3 * index + k] = points[corner + k];
      indexOf[corner / 3] = index;
    });
  return { vertices, faces: Uint32Array.from(triangles, (corner) => indexOf[corner / 3]) };
}

function hullOf(points: Float64Array, candidates: readonly number[]): Hull {
  const precedes = (p: number, q: number): boolean =>
    (points[p] - points[q] || points[p + 1] - points[q + 1] || points[p + 2] - points[q + 2]) < 0;
  const a = candidates.reduce((first, point) => (precedes(point, first) ? point : first));
  const b = candidates.reduce((last, point) => (precedes(last, point) ? point : last));
  if (!precedes(a, b)) return assemble(points, [a], []);
  const areaOf = (axis: number, point: number): number => Math.abs(areaAlong(points, axis, a, b, point));
  const [c, area] = greatest(candidates, (point) => areaOf(0, point) + areaOf(1, point) + areaOf(2, point));
  if (area === 0) return assemble(points, [a, b], []);
  const [d, volume] = greatest(candidates, (point) => Math.abs(heightAbove(points, a, b, c, point)));
  if (volume === 0) {
    const polygon = polygonOf(points, candidates, greatest([0, 1, 2], (axis) => areaOf(axis, c))[0]);
    return assemble(points, polygon, twoSidedFan(polygon));
  }
  const tetrahedron = heightAbove(points, a, b, c, d) < 0 ? [a, b, c, d] : [a, c, b, d];
  const { triangles, corners } = quickhull(points, candidates, tetrahedron);
  // By Euler's formula a closed surface of F triangles has F / 2 + 2 vertices.
  const hasOnlyCorners = corners.length === triangles.length / 6 + 2;
  return hasOnlyCorners ? assemble(points, corners, triangles) : hullOf(points, corners);
}

/** Of at least one point. Vertices keep the order of the points, and are all true corners. */
export function convexHull(points: Float64Array): Hull {
  return hullOf(
    points,
    Array.from({ length: points.length / 3 }, (_, i) => 3 * i),
  );
}
