// Taubin's λ|μ smoothing ("A signal processing approach to fair surface design", 1995). Each step toward the mean of a
// vertex's neighbors is followed by a slightly longer one away from it, which undoes the shrinking.
import type { MeshArrays } from "./arguments.js";
import { findEdges } from "./edges.js";
import { faceNormals, nextCorner } from "./measure.js";

/**
 * Options of {@link Mesh.smooth}.
 * @category Meshes
 */
export interface SmoothOptions {
  /** Default 10, and at most 1000. */
  readonly iterations?: number;
  /** The ends of an edge stay where they are if its faces' normals are more than this angle apart. Default π. */
  readonly creaseAngle?: number;
}

const STEPS = [0.5, -0.52];
/** The filter swells the longest waves by a 2,600th in each iteration, which adds up. */
export const MOST_SMOOTHING_ITERATIONS = 1000;

/** The new vertices. Those on a boundary, a non-manifold edge or a crease stay. */
export function smoothVertices(mesh: MeshArrays, iterations: number, creaseAngle: number): Float64Array {
  const { faces } = mesh;
  const { mates } = findEdges(mesh);
  const normals = faceNormals(mesh);
  const leastCosine = creaseAngle < Math.PI ? Math.cos(creaseAngle) : -Infinity;
  const degrees = new Float64Array(mesh.vertices.length / 3);
  const ends: number[] = [];
  for (let h = 0; h < faces.length; h++) {
    if (mates[h] < 0) continue;
    const [from, to] = [faces[h], faces[nextCorner(h)]];
    let cosine = 0;
    for (let k = 0; k < 3; k++) cosine += normals[h - (h % 3) + k] * normals[mates[h] - (mates[h] % 3) + k];
    // An infinite degree makes a vertex's step zero.
    if (mates[h] === h || mates[mates[h]] !== h || cosine < leastCosine) degrees[from] = degrees[to] = Infinity;
    else if (h < mates[h]) {
      degrees[from]++;
      degrees[to]++;
      ends.push(3 * from, 3 * to);
    }
  }
  const vertices = mesh.vertices.slice();
  const pulls = new Float64Array(vertices.length);
  for (let pass = 0; pass < 2 * iterations; pass++) {
    pulls.fill(0);
    for (let i = 0; i < ends.length; i += 2) {
      for (let k = 0; k < 3; k++) {
        const offset = vertices[ends[i + 1] + k] - vertices[ends[i] + k];
        pulls[ends[i] + k] += offset;
        pulls[ends[i + 1] + k] -= offset;
      }
    }
    for (let vertex = 0; vertex < degrees.length; vertex++) {
      const step = STEPS[pass % 2] / (degrees[vertex] || 1);
      for (let at = 3 * vertex; at < 3 * vertex + 3; at++) vertices[at] += step * pulls[at];
    }
  }
  return vertices;
}
