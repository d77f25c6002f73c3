import type { MeshArrays } from "./arguments.js";
import { findEdges } from "./edges.js";
import { signedVolume } from "./measure.js";

export function reverseFace(faces: Uint32Array, face: number): void {
  const second = faces[3 * face + 1];
  faces[3 * face + 1] = faces[3 * face + 2];
  faces[3 * face + 2] = second;
}

/**
 * Faces that agree across every edge of exactly two, or `undefined` for a one-sided surface. A closed part that had to
 * be mended then faces outward, and an open one follows most of its faces. Parts that already agree are left alone,
 * since one that faces inward may be the wall of a cavity.
 */
export function windConsistently(mesh: MeshArrays): Uint32Array | undefined {
  const { mates } = findEdges(mesh);
  const faces = mesh.faces.slice();
  // 1 for a face that keeps its winding, −1 for one that turns over, and 0 until it is reached.
  const sense = new Int8Array(faces.length / 3);
  for (let seed = 0; seed < sense.length; seed++) {
    if (sense[seed] !== 0 || mates[3 * seed] < 0) continue;
    sense[seed] = 1;
    const part = [seed];
    let isClosed = true;
    for (let next = 0; next < part.length; next++) {
      const face = part[next];
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        if (mates[h] === h || mates[mates[h]] !== h) {
          isClosed = false;
          continue;
        }
        const neighbor = Math.floor(mates[h] / 3);
        const wanted = mesh.faces[h] === mesh.faces[mates[h]] ? -sense[face] : sense[face];
        if (sense[neighbor] === -wanted) return undefined;
        if (sense[neighbor] === 0) part.push(neighbor);
        sense[neighbor] = wanted;
      }
    }
    const turned = part.filter((face) => sense[face] < 0);
    if (turned.length === 0) continue;
    for (const face of turned) reverseFace(faces, face);
    const partFaces = Uint32Array.from(
      { length: 3 * part.length },
      (_, h) => faces[3 * part[Math.floor(h / 3)] + (h % 3)],
    );
    const isBackward = isClosed
      ? signedVolume({ vertices: mesh.vertices, faces: partFaces }) < 0
      : 2 * turned.length > part.length;
    if (isBackward) for (const face of part) reverseFace(faces, face);
  }
  return faces;
}
