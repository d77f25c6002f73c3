import type { MeshArrays } from "./arguments.js";
import { findBoundaryLoops } from "./boundary.js";
import { findEdges } from "./edges.js";
import { findPatches } from "./patches.js";

/**
 * How the faces of a mesh hang together. Collapsed faces take no part in the other counts.
 * @category Meshes
 */
export interface MeshTopology {
  readonly edgeCount: number;
  /** Edges of exactly one face. */
  readonly boundaryEdgeCount: number;
  readonly boundaryLoopCount: number;
  /** Edges of more than two faces. */
  readonly nonManifoldEdgeCount: number;
  /** Parts that shared edges connect. */
  readonly patchCount: number;
  /** Faces that name a vertex twice. */
  readonly collapsedFaceCount: number;
  readonly unusedVertexCount: number;
  /** Used vertices − edges + faces: 2 for a sphere, 1 for a disk, 0 for a torus. */
  readonly eulerCharacteristic: number;
  /** Whether no two faces run along an edge in the same direction. */
  readonly isConsistentlyWound: boolean;
}

export function describeTopology(mesh: MeshArrays): MeshTopology {
  const edges = findEdges(mesh);
  const isUsed = new Uint8Array(mesh.vertices.length / 3);
  let usedCount = 0;
  let collapsedCorners = 0;
  for (let h = 0; h < mesh.faces.length; h++) {
    if (edges.mates[h] < 0) collapsedCorners++;
    else if (!isUsed[mesh.faces[h]]) {
      isUsed[mesh.faces[h]] = 1;
      usedCount++;
    }
  }
  return {
    edgeCount: edges.count,
    boundaryEdgeCount: edges.boundaryCount,
    boundaryLoopCount: findBoundaryLoops(mesh, edges).length,
    nonManifoldEdgeCount: edges.nonManifoldCount,
    patchCount: findPatches(edges).length,
    collapsedFaceCount: collapsedCorners / 3,
    unusedVertexCount: isUsed.length - usedCount,
    eulerCharacteristic: usedCount - edges.count + (mesh.faces.length - collapsedCorners) / 3,
    isConsistentlyWound: edges.isConsistent,
  };
}
