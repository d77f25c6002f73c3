// The flat sides of a convex hull, each joined from its triangles.
import { writeNormal } from "../convex/foot.js";
import { dot, writeTangents } from "../convex/frame.js";

/** Triangles within about 1e-6 radians make one side, which allows for corners that were stored as float32. */
const COPLANAR = 1 - 5e-13;

export interface Polygon {
  /** Vertex numbers, counter-clockwise from outside. */
  readonly corners: readonly number[];
  readonly normal: Float64Array;
}

function inOrder(vertices: Float64Array, corners: readonly number[], normal: Float64Array): number[] {
  const tangents = new Float64Array(6);
  writeTangents(normal, tangents, 0);
  const [xs, ys] = [0, 3].map((at) => {
    const along = corners.map((corner) => dot(vertices, 3 * corner, tangents, at));
    const mean = along.reduce((sum, value) => sum + value) / along.length;
    return along.map((value) => value - mean);
  });
  return corners
    .map((corner, i) => ({ corner, angle: Math.atan2(ys[i], xs[i]) }))
    .sort((a, b) => a.angle - b.angle)
    .map(({ corner }) => corner);
}

/** For each vertex, the sides that meet there. */
export function polygonsAround(vertices: Float64Array, faces: Uint32Array): Polygon[][] {
  const vertexCount = vertices.length / 3;
  const next = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
  const normals = new Float64Array(faces.length);
  const faceOfEdge = new Map<number, number>();
  faces.forEach((vertex, i) => {
    faceOfEdge.set(vertex * vertexCount + faces[next(i)], i - (i % 3));
    if (i % 3 === 0) writeNormal(vertices, 3 * vertex, 3 * faces[i + 1], 3 * faces[i + 2], normals, i);
  });
  const around = Array.from({ length: vertexCount }, (): Polygon[] => []);
  const isTaken = new Uint8Array(faces.length);
  for (let seed = 0; seed < faces.length; seed += 3) {
    if (isTaken[seed] === 1 || dot(normals, seed, normals, seed) === 0) continue;
    const members = new Set([seed]);
    const corners = new Set<number>();
    for (const face of members) {
      isTaken[face] = 1;
      for (let i = face; i < face + 3; i++) {
        corners.add(faces[i]);
        const across = faceOfEdge.get(faces[next(i)] * vertexCount + faces[i]) as number;
        if (isTaken[across] === 0 && dot(normals, across, normals, seed) > COPLANAR) members.add(across);
      }
    }
    const normal = normals.subarray(seed, seed + 3);
    const polygon = { corners: inOrder(vertices, [...corners], normal), normal };
    for (const corner of corners) around[corner].push(polygon);
  }
  return around;
}
