// The convex hull of points that span space (Barber, Dobkin and Huhdanpaa, "The Quickhull algorithm for convex hulls",
// 1996). Every decision is an exact predicate, so coplanar and repeated points need no tolerance and no face merging.
import { orient3d } from "../inlined.js";

interface Face {
  /** Offsets of points, counter-clockwise from outside. */
  readonly corners: readonly [number, number, number];
  /** The face across the edge that each corner starts. */
  readonly across: Face[];
  /** The points that this face is to swallow. */
  outside: number[];
  farthest: number;
  height: number;
  removed: boolean;
}

/** Positive when the point at offset `d` is above the triangle. Its sign is exact. */
export function heightAbove(p: Float64Array, a: number, b: number, c: number, d: number): number {
  // biome-ignore format: one point after another
  return -orient3d(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2]);
}

function heightOver(points: Float64Array, { corners }: Face, point: number): number {
  return heightAbove(points, corners[0], corners[1], corners[2], point);
}

function newFace(a: number, b: number, c: number): Face {
  return { corners: [a, b, c], across: [], outside: [], farthest: -1, height: 0, removed: false };
}

/** Gives each point to the first face that it is above. The others are inside for good. */
function distribute(points: Float64Array, candidates: readonly number[], faces: readonly Face[]): void {
  for (const point of candidates) {
    for (const face of faces) {
      const height = heightOver(points, face, point);
      if (height <= 0) continue;
      face.outside.push(point);
      if (height > face.height) {
        face.height = height;
        face.farthest = point;
      }
      break;
    }
  }
}

/** Replaces the faces that see the farthest point of `start` by a fan around that point, which it returns. */
function addFarthest(points: Float64Array, start: Face): Face[] {
  const eye = start.farthest;
  const visible = [start];
  const fanByStart = new Map<number, Face>();
  start.removed = true;
  for (const face of visible) {
    face.across.forEach((neighbor, edge) => {
      if (neighbor.removed) return;
      if (heightOver(points, neighbor, eye) > 0) {
        neighbor.removed = true;
        visible.push(neighbor);
        return;
      }
      const blade = newFace(face.corners[edge], face.corners[(edge + 1) % 3], eye);
      blade.across.push(neighbor, blade, blade);
      neighbor.across[neighbor.corners.indexOf(blade.corners[1])] = blade;
      fanByStart.set(blade.corners[0], blade);
    });
  }
  const fan = [...fanByStart.values()];
  for (const blade of fan) {
    const next = fanByStart.get(blade.corners[1]) as Face;
    blade.across[1] = next;
    next.across[2] = blade;
  }
  for (const face of visible) {
    distribute(points, face.outside, fan);
    face.outside = [];
  }
  return fan;
}

/**
 * Triangles of point offsets, and the points that are true corners. A vertex that is none was added before the flat
 * side or straight edge around it was complete.
 * @param tetrahedron Four candidates, the last below the triangle of the others.
 */
export function quickhull(
  points: Float64Array,
  candidates: readonly number[],
  [a, b, c, d]: readonly number[],
): { triangles: number[]; corners: number[] } {
  const faces = [newFace(a, b, c), newFace(b, a, d), newFace(c, b, d), newFace(a, c, d)];
  faces[0].across.push(faces[1], faces[2], faces[3]);
  faces[1].across.push(faces[0], faces[3], faces[2]);
  faces[2].across.push(faces[0], faces[1], faces[3]);
  faces[3].across.push(faces[0], faces[2], faces[1]);
  distribute(points, candidates, faces);
  for (const face of faces) {
    if (face.outside.length > 0) for (const blade of addFarthest(points, face)) faces.push(blade);
  }
  const triangles: number[] = [];
  const creases = new Uint32Array(points.length / 3);
  for (const face of faces) {
    if (face.removed) continue;
    face.corners.forEach((corner, edge) => {
      const beyond = face.across[edge].corners;
      triangles.push(corner);
      if (heightOver(points, face, beyond[(beyond.indexOf(corner) + 1) % 3]) !== 0) creases[corner / 3]++;
    });
  }
  return { triangles, corners: candidates.filter((point) => creases[point / 3] >= 3) };
}
