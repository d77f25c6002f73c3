import { buildTree, checkItemCount } from "../bvh/build.js";
import { snapTriangles, type Tree } from "../bvh/tree.js";
import { Projector } from "./projector.js";
import { RayCaster } from "./ray-caster.js";
import type { Surface } from "./surface.js";

const FACES_PER_LEAF = 6;

export function buildMeshTree(operation: string, vertices: Float64Array, faces: Uint32Array): Tree {
  checkItemCount(operation, "faces", faces.length / 3);
  return buildTree(snapTriangles(vertices, faces), FACES_PER_LEAF);
}

function cornersInOrder(faces: Uint32Array, order: Uint32Array): Int32Array {
  const corners = new Int32Array(faces.length);
  for (let i = 0; i < order.length; i++) {
    const at = 3 * order[i];
    corners[3 * i] = 3 * faces[at];
    corners[3 * i + 1] = 3 * faces[at + 1];
    corners[3 * i + 2] = 3 * faces[at + 2];
  }
  return corners;
}

/** A surface with the working memory of its queries. No user code runs during one, so they can share it. */
export class IndexedMesh implements Surface {
  readonly leafCorners: Int32Array;
  readonly caster: RayCaster;
  readonly projector: Projector;

  constructor(
    readonly vertices: Float64Array,
    readonly faces: Uint32Array,
    readonly tree: Tree,
  ) {
    this.leafCorners = cornersInOrder(faces, tree.order);
    this.caster = new RayCaster(this);
    this.projector = new Projector(this);
  }
}
