// Connected parts and subsets.
import type { MeshArrays } from "./arguments.js";
import type { Edges } from "./edges.js";

/** The faces of each part that shared edges connect, ascending, with the parts in order of their first face. */
export function findPatches({ mates }: Edges): Uint32Array[] {
  const faceCount = mates.length / 3;
  // A patch's number plus one, and 0 until the face is reached.
  const labels = new Uint32Array(faceCount);
  const queue = new Uint32Array(faceCount);
  const starts = [0];
  let end = 0;
  for (let seed = 0; seed < faceCount; seed++) {
    if (labels[seed] !== 0 || mates[3 * seed] < 0) continue;
    labels[seed] = starts.length;
    queue[end] = seed;
    for (let next = end++; next < end; next++) {
      for (let corner = 0; corner < 3; corner++) {
        const neighbor = Math.floor(mates[3 * queue[next] + corner] / 3);
        if (labels[neighbor] !== 0) continue;
        labels[neighbor] = starts.length;
        queue[end++] = neighbor;
      }
    }
    starts.push(end);
  }
  const patches = starts.slice(1).map((patchEnd, patch) => queue.subarray(starts[patch], patchEnd));
  for (let face = 0; face < faceCount; face++) if (labels[face] !== 0) queue[starts[labels[face] - 1]++] = face;
  return patches;
}

/**
 * The given faces with the vertices that they use, which keep their order. `scratch` holds a zero for each vertex,
 * before and after, so that many small subsets of one mesh cost no more than one large one.
 */
export function extractFaces(
  mesh: MeshArrays,
  selected: ArrayLike<number>,
  scratch: Uint32Array = new Uint32Array(mesh.vertices.length / 3),
): MeshArrays {
  const faces = new Uint32Array(3 * selected.length);
  for (let i = 0; i < selected.length; i++) {
    for (let corner = 0; corner < 3; corner++) faces[3 * i + corner] = mesh.faces[3 * selected[i] + corner];
  }
  return dropUnusedVertices({ vertices: mesh.vertices, faces }, scratch);
}

/** Renumbers `mesh.faces` in place. */
export function dropUnusedVertices(
  mesh: MeshArrays,
  scratch: Uint32Array = new Uint32Array(mesh.vertices.length / 3),
): MeshArrays {
  const { faces } = mesh;
  const used = new Uint32Array(Math.min(faces.length, scratch.length));
  let count = 0;
  for (let i = 0; i < faces.length; i++) {
    if (scratch[faces[i]] === 0) used[count++] = faces[i];
    scratch[faces[i]] = 1;
  }
  // Unless few vertices are in use, a sweep orders them faster than a sort.
  if (32 * count < scratch.length) used.subarray(0, count).sort();
  else for (let vertex = 0, i = 0; i < count; vertex++) if (scratch[vertex] === 1) used[i++] = vertex;
  const vertices = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    scratch[used[i]] = i;
    for (let axis = 0; axis < 3; axis++) vertices[3 * i + axis] = mesh.vertices[3 * used[i] + axis];
  }
  for (let i = 0; i < faces.length; i++) faces[i] = scratch[faces[i]];
  for (let i = 0; i < count; i++) scratch[used[i]] = 0;
  return { vertices, faces };
}
