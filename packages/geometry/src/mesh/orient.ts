import { InvalidValueError } from "@orthant/linalg-core";
import type { MeshArrays } from "./arguments.js";
import { findEdges } from "./edges.js";
import { signedVolume } from "./measure.js";
import { nestingDepths } from "./nesting.js";

/** Faces that edges of exactly two connect. */
interface Part {
  readonly members: number[];
  readonly isClosed: boolean;
  /** Those that disagree with the first. */
  readonly turned: number[];
}

export function reverseFace(faces: Uint32Array, face: number): void {
  const second = faces[3 * face + 1];
  faces[3 * face + 1] = faces[3 * face + 2];
  faces[3 * face + 2] = second;
}

function findParts(operation: string, mesh: MeshArrays): Part[] {
  const { mates } = findEdges(mesh);
  const parts: Part[] = [];
  // 1 for a face that keeps its winding, −1 for one that turns over, and 0 until it is reached.
  const sense = new Int8Array(mates.length / 3);
  for (let seed = 0; seed < sense.length; seed++) {
    if (sense[seed] !== 0 || mates[3 * seed] < 0) continue;
    sense[seed] = 1;
    const members = [seed];
    let isClosed = true;
    for (let next = 0; next < members.length; next++) {
      const face = members[next];
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        if (mates[h] === h || mates[mates[h]] !== h) {
          isClosed = false;
          continue;
        }
        const neighbor = Math.floor(mates[h] / 3);
        const wanted = mesh.faces[h] === mesh.faces[mates[h]] ? -sense[face] : sense[face];
        if (sense[neighbor] === -wanted) {
          throw new InvalidValueError(operation, "expected a surface with two sides, got one like a Möbius strip");
        }
        if (sense[neighbor] === 0) members.push(neighbor);
        sense[neighbor] = wanted;
      }
    }
    parts.push({ members, isClosed, turned: members.filter((face) => sense[face] < 0) });
  }
  return parts;
}

/**
 * Faces that agree across every edge of exactly two. An open part follows most of its faces. A closed one faces out of
 * the material, which is inward if an odd number of others are around it. Those that already agree are turned only
 * with `turnsAll`.
 */
export function windConsistently(operation: string, mesh: MeshArrays, turnsAll: boolean): Uint32Array {
  const faces = mesh.faces.slice();
  const parts = findParts(operation, mesh);
  for (const { members, isClosed, turned } of parts) {
    for (const face of turned) reverseFace(faces, face);
    if (!isClosed && 2 * turned.length > members.length) for (const face of members) reverseFace(faces, face);
  }
  const shells = parts.filter(({ isClosed }) => isClosed);
  if (!turnsAll && shells.every(({ turned }) => turned.length === 0)) return faces;
  const depths = nestingDepths(
    mesh,
    shells.map(({ members }) => members),
  );
  shells.forEach(({ members, turned }, i) => {
    if (!turnsAll && turned.length === 0) return;
    const own = new Uint32Array(3 * members.length).map((_, h) => faces[3 * members[Math.floor(h / 3)] + (h % 3)]);
    const isInward = signedVolume({ vertices: mesh.vertices, faces: own }) < 0;
    if (isInward !== (depths[i] % 2 === 1)) for (const face of members) reverseFace(faces, face);
  });
  return faces;
}
