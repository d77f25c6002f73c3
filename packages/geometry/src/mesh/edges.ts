import type { MeshArrays } from "./arguments.js";
import { nextCorner } from "./measure.js";

/** The undirected edges of a mesh. Faces that name a vertex twice take no part. */
export interface Edges {
  readonly count: number;
  /** For each half-edge, the next one on the same edge, in a cycle: itself on a boundary, and −1 in a collapsed face. */
  readonly mates: Int32Array;
  readonly boundaryCount: number;
  readonly nonManifoldCount: number;
  /** Whether no two faces run along an edge in the same direction. */
  readonly isConsistent: boolean;
}

export function isCollapsed(faces: ArrayLike<number>, face: number): boolean {
  const a = faces[3 * face];
  const b = faces[3 * face + 1];
  const c = faces[3 * face + 2];
  return a === b || b === c || c === a;
}

/** Matches half-edges in linear time, by a counting sort on their lower vertex. */
export function findEdges({ vertices, faces }: MeshArrays): Edges {
  const vertexCount = vertices.length / 3;
  const mates = new Int32Array(faces.length);
  const ends = new Uint32Array(vertexCount + 1);
  for (let face = 0; 3 * face < faces.length; face++) {
    if (isCollapsed(faces, face)) mates.fill(-1, 3 * face, 3 * face + 3);
    else for (let h = 3 * face; h < 3 * face + 3; h++) ends[Math.min(faces[h], faces[nextCorner(h)]) + 1]++;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) ends[vertex + 1] += ends[vertex];
  const sorted = new Uint32Array(ends[vertexCount]);
  for (let h = 0; h < faces.length; h++) {
    if (mates[h] === 0) sorted[ends[Math.min(faces[h], faces[nextCorner(h)])]++] = h;
  }

  // For each upper vertex, where in `sorted` its edge to the present lower vertex first came.
  const firstPlace = new Int32Array(vertexCount).fill(-1);
  let count = 0;
  let sharedCount = 0;
  let nonManifoldCount = 0;
  let isConsistent = true;
  for (let lower = 0, start = 0; lower < vertexCount; start = ends[lower++]) {
    for (let place = start; place < ends[lower]; place++) {
      const h = sorted[place];
      const upper = Math.max(faces[h], faces[nextCorner(h)]);
      if (firstPlace[upper] < start) {
        firstPlace[upper] = place;
        mates[h] = h;
        count++;
        continue;
      }
      const first = sorted[firstPlace[upper]];
      if (mates[first] === first) sharedCount++;
      else if (mates[mates[first]] === first) nonManifoldCount++;
      if (faces[first] === faces[h]) isConsistent = false;
      mates[h] = mates[first];
      mates[first] = h;
    }
  }
  isConsistent &&= nonManifoldCount === 0;
  return { count, mates, boundaryCount: count - sharedCount, nonManifoldCount, isConsistent };
}
