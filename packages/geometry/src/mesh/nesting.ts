// Which closed shells of a mesh lie within which. Rays along +x from a shell's outermost vertices are counted against
// the faces of the others, with exact predicates and one rule for ties, so that a ray through an edge counts once.
import { orient2d } from "../inlined.js";
import type { MeshArrays } from "./arguments.js";

interface Probe {
  readonly shell: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** The offsets of the vertices with the least x, y and z, and then of those with the greatest. */
function extremesOf({ vertices, faces }: MeshArrays, shell: readonly number[]): number[] {
  const extremes = new Array<number>(6).fill(3 * faces[3 * shell[0]]);
  for (const face of shell) {
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      for (let axis = 0, at = 3 * faces[h]; axis < 3; axis++) {
        if (vertices[at + axis] < vertices[extremes[axis] + axis]) extremes[axis] = at;
        if (vertices[at + axis] > vertices[extremes[3 + axis] + axis]) extremes[3 + axis] = at;
      }
    }
  }
  return extremes;
}

function isPierced(vertices: Float64Array, a: number, b: number, c: number, { x, y, z }: Probe): boolean {
  const area = (from: number, to: number): number =>
    orient2d(vertices[from + 1], vertices[from + 2], vertices[to + 1], vertices[to + 2], y, z);
  // A probe on an edge's line counts as nudged along y, and by far less along z.
  const side = (weight: number, from: number, to: number): number =>
    Math.sign(weight || vertices[to + 2] - vertices[from + 2] || vertices[from + 1] - vertices[to + 1]);
  const [u, v, w] = [area(b, c), area(c, a), area(a, b)];
  const sense = side(u, b, c);
  if (sense !== side(v, c, a) || sense !== side(w, a, b)) return false;
  return sense * (u * (vertices[a] - x) + v * (vertices[b] - x) + w * (vertices[c] - x)) > 0;
}

/** For each shell, given by its faces, how many others are all around it. Shells that cross are not nested. */
export function nestingDepths(mesh: MeshArrays, shells: readonly (readonly number[])[]): Uint32Array {
  const { vertices, faces } = mesh;
  const depths = new Uint32Array(shells.length);
  if (shells.length < 2) return depths;
  const extremes = shells.map((shell) => extremesOf(mesh, shell));
  const boxes = extremes.map((offsets) => offsets.map((at, k) => vertices[at + (k % 3)]));
  const probes = extremes
    .flatMap((offsets, shell) =>
      offsets.map((at) => ({ shell, x: vertices[at], y: vertices[at + 1], z: vertices[at + 2] })),
    )
    .sort((a, b) => a.y - b.y);
  const firstFrom = (list: readonly Probe[], y: number): number => {
    let [low, high] = [0, list.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (list[middle].y < y) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  shells.forEach((shell, outer) => {
    const box = boxes[outer];
    const candidates = probes
      .slice(firstFrom(probes, box[1]), firstFrom(probes, box[4]))
      .filter((probe) => boxes[probe.shell].every((bound, k) => (k < 3 ? bound > box[k] : bound < box[k])));
    if (candidates.length === 0) return;
    const isInside = new Uint8Array(candidates.length);
    for (const face of shell) {
      const [a, b, c] = [3 * faces[3 * face], 3 * faces[3 * face + 1], 3 * faces[3 * face + 2]];
      const bottom = Math.min(vertices[a + 1], vertices[b + 1], vertices[c + 1]);
      const top = Math.max(vertices[a + 1], vertices[b + 1], vertices[c + 1]);
      const near = Math.min(vertices[a + 2], vertices[b + 2], vertices[c + 2]);
      const far = Math.max(vertices[a + 2], vertices[b + 2], vertices[c + 2]);
      for (let i = firstFrom(candidates, bottom); i < candidates.length && candidates[i].y <= top; i++) {
        const probe = candidates[i];
        if (probe.z >= near && probe.z <= far && isPierced(vertices, a, b, c, probe)) isInside[i] ^= 1;
      }
    }
    const counts = new Map<number, number>();
    for (const [i, probe] of candidates.entries())
      counts.set(probe.shell, (counts.get(probe.shell) ?? 0) + isInside[i]);
    for (const [inner, count] of counts) if (count === 6) depths[inner]++;
  });
  return depths;
}
