import { InvalidValueError } from "@orthant/linalg-core";
import type { MeshArrays } from "./arguments.js";
import { findBoundaryLoops } from "./boundary.js";
import { type Edges, findEdges } from "./edges.js";
import { nextCorner } from "./measure.js";
import { findPatches } from "./patches.js";

/** A mesh that is known to be a topological disk. */
export interface Disk {
  readonly edges: Edges;
  /** The boundary's vertices, with the surface on their left. */
  readonly boundary: Uint32Array;
  /** For each vertex, its number among the interior ones, or −1. */
  readonly interiorNumbers: Int32Array;
  readonly interiorCount: number;
}

/** Throws an `InvalidValueError` that names the first way in which the mesh is no disk. */
export function requireDisk(operation: string, mesh: MeshArrays): Disk {
  const { faces } = mesh;
  const refuse = (expected: string, got: string): never => {
    throw new InvalidValueError(operation, `expected ${expected}, got ${got}`);
  };
  const edges = findEdges(mesh);
  const { mates } = edges;
  if (edges.count === 0) refuse("a mesh with faces", "none");
  if (edges.nonManifoldCount > 0) {
    const h = mates.findIndex((mate, own) => mate >= 0 && mates[mate] !== own);
    const example = `such as the one from vertex ${faces[h]} to ${faces[nextCorner(h)]}`;
    refuse("no non-manifold edges", `${edges.nonManifoldCount} with more than two faces, ${example}`);
  }
  const patches = findPatches(edges);
  if (patches.length > 1) {
    refuse("a single patch", `${patches.length} patches; flatten each of mesh.patches(), or merge duplicate vertices`);
  }
  if (edges.boundaryCount === 0) refuse("a surface with a boundary", "a closed one; cut it open first, as with split");
  const loops = findBoundaryLoops(mesh, edges);
  if (loops.length > 1) {
    refuse(
      "one boundary loop",
      `${loops.length}: the surface has ${loops.length === 2 ? "a hole" : `${loops.length - 1} holes`}`,
    );
  }
  if (!edges.isConsistent) refuse("consistent winding", "neighbors that disagree; mesh.windConsistently() mends that");

  const isInterior = new Uint8Array(mesh.vertices.length / 3);
  for (let h = 0; h < faces.length; h++) if (mates[h] >= 0) isInterior[faces[h]] = 1;
  for (const vertex of loops[0]) isInterior[vertex] = 0;
  const interiorNumbers = new Int32Array(isInterior.length);
  let interiorCount = 0;
  for (let vertex = 0; vertex < isInterior.length; vertex++)
    interiorNumbers[vertex] = isInterior[vertex] ? interiorCount++ : -1;
  const euler = interiorCount + loops[0].length - edges.count + patches[0].length;
  if (euler !== 1) refuse("a disk", `a surface with a handle or a pinched vertex (Euler characteristic ${euler})`);
  return { edges, boundary: loops[0], interiorNumbers, interiorCount };
}
