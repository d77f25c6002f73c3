// The surfaces of shapes as meshes.
import { Mesh } from "@orthant/geometry";
import { LimitError } from "@orthant/linalg-core";
import { readOptions } from "@orthant/linalg-core/support";
import { refuse } from "../check.js";
import type { ToMeshOptions } from "../types.js";

/** A ball then has about a million faces. */
const MOST_SEGMENTS = 1024;

export function readSegments(options: ToMeshOptions | undefined): number {
  const { segments = 32 } = readOptions("toMesh", options, ["segments"]);
  if (!Number.isInteger(segments) || segments < 3)
    refuse("toMesh", "segments to be a whole number from 3 up", segments);
  if (segments > MOST_SEGMENTS)
    throw new LimitError("toMesh", `expected at most ${MOST_SEGMENTS} segments, got ${segments}`);
  return segments;
}

/** Turns a profile about the y axis. Its points are [radius, y], from the pole at the bottom to that at the top. */
export function revolve(profile: readonly (readonly [number, number])[], segments: number): Mesh {
  const rings = profile.length - 2;
  const vertices = [0, profile[0][1], 0, 0, profile[rings + 1][1], 0];
  const faces: number[] = [];
  const vertexAt = (ring: number, i: number): number => 2 + ring * segments + (i % segments);
  for (let ring = 0; ring < rings; ring++) {
    const [radius, y] = profile[ring + 1];
    for (let i = 0; i < segments; i++) {
      const angle = (2 * Math.PI * i) / segments;
      vertices.push(radius * Math.cos(angle), y, radius * Math.sin(angle));
      const [here, next] = [vertexAt(ring, i), vertexAt(ring, i + 1)];
      if (ring === 0) faces.push(0, here, next);
      if (ring === rings - 1) faces.push(1, next, here);
      else faces.push(here, here + segments, next, next, here + segments, next + segments);
    }
  }
  return new Mesh(vertices, faces);
}

/** The profile of a capsule along y, which without a height is a ball. */
export function capsuleProfile(halfHeight: number, radius: number, segments: number): [number, number][] {
  const steps = Math.ceil(segments / 4);
  const upper = Array.from({ length: steps + 1 }, (_, i): [number, number] => {
    const angle = (Math.PI * i) / (2 * steps);
    return [radius * Math.cos(angle), halfHeight + radius * Math.sin(angle)];
  });
  const lower = upper.slice(halfHeight > 0 ? 0 : 1).map(([across, y]): [number, number] => [across, -y]);
  return [...lower.reverse(), ...upper];
}

export function joinMeshes(meshes: readonly Mesh[]): Mesh {
  const vertices = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.vertices.length, 0));
  const faces = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.faces.length, 0));
  let [vertexEnd, faceEnd] = [0, 0];
  for (const mesh of meshes) {
    vertices.set(mesh.vertices, vertexEnd);
    for (const vertex of mesh.faces) faces[faceEnd++] = vertex + vertexEnd / 3;
    vertexEnd += mesh.vertices.length;
  }
  return new Mesh(vertices, faces, { copy: false });
}
