import { buildTree, checkItemCount } from "../bvh/build.js";
import { snapTriangles, type Tree } from "../bvh/tree.js";
import { Projector } from "./projector.js";
import { RayCaster } from "./ray-caster.js";
import type { Surface } from "./surface.js";

const FACES_PER_LEAF = 4;

export function buildMeshTree(operation: string, vertices: Float64Array, faces: Uint32Array): Tree {
  checkItemCount(operation, "faces", faces.length / 3);
  return buildTree(snapTriangles(vertices, faces), FACES_PER_LEAF);
}

/** A surface with the working memory of its queries. No user code runs during one, so they can share it. */
export class IndexedMesh implements Surface {
  readonly caster: RayCaster;
  readonly projector: Projector;

  constructor(
    readonly vertices: Float64Array,
    readonly faces: Uint32Array,
    readonly tree: Tree,
  ) {
    this.caster = new RayCaster(this);
    this.projector = new Projector(this);
  }
}
