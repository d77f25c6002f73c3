import { Mesh } from "@orthant/geometry";
import { ShapeError } from "@orthant/linalg-core";
import { refuseOptions } from "@orthant/linalg-core/support";
import { meshBody } from "../bodies/body.js";
import { CONTENT, copyTree, packTree, readContent, type ToBytesOptions, unpackTree } from "../bvh/format.js";
import { fitTree, snapTriangles, type Tree } from "../bvh/tree.js";
import { checkFlat, refuse, typedArrayName } from "../check.js";
import {
  type BatchOptions,
  castRays,
  castRaysAll,
  intersectsRays,
  type PointProjections,
  projectPoints,
  type RayHitLists,
  type RayHits,
} from "../mesh/batches.js";
import { Crossings } from "../mesh/crossings.js";
import { buildMeshTree, IndexedMesh } from "../mesh/indexed-mesh.js";
import { PlacedRay } from "../single/placed-ray.js";
import { meshHit, runCaster } from "../single/ray.js";
import type { PoseOptions, ProgressCallback, Ray3Like, RayHit, RayRange, ToMeshOptions } from "../types.js";
import { indexedMeshOf, setBody } from "./body-of.js";
import { readForm, type ShapeJson } from "./json.js";
import { readSegments } from "./meshing.js";
import { Shape } from "./shape.js";

/** Hierarchies that are ready for meshes on their way into the constructor. */
const readyTrees = /* @__PURE__ */ new WeakMap<Mesh, Tree>();

function withTree(mesh: Mesh, tree: Tree): TriMesh {
  readyTrees.set(mesh, tree);
  try {
    return new TriMesh(mesh);
  } finally {
    readyTrees.delete(mesh);
  }
}

/**
 * A `Mesh` with a bounding volume hierarchy. To rays and to other shapes it is a surface, with two sides and no
 * inside: a ball within a closed mesh does not intersect it. Batches work in the mesh's own coordinates.
 *
 * @example
 * ```ts
 * import { Mesh } from "@orthant/geometry";
 * import { TriMesh } from "@orthant/query";
 *
 * const floor = new TriMesh(new Mesh([0, 0, 0, 4, 0, 0, 0, 4, 0], [0, 1, 2]));
 * const { distances } = floor.castRays([1, 1, 2, 5, 5, 2], [0, 0, -1, 0, 0, -1]);
 * console.log(distances[0], distances[1]); // 2 Infinity
 * ```
 * @category Meshes
 */
export class TriMesh extends Shape {
  readonly kind = "triMesh";
  /** The given mesh, not a copy. If you change its vertices, {@link TriMesh.refit} before the next query. */
  readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    super();
    refuseOptions("TriMesh", arguments[1]);
    if (typedArrayName(mesh?.vertices) !== "Float64Array" || typedArrayName(mesh.faces) !== "Uint32Array") {
      refuse("TriMesh", "a Mesh", mesh);
    }
    // A mesh's arrays are open to change, so they are checked again.
    const { vertices, faces } = new Mesh(checkFlat("TriMesh", "vertices", mesh.vertices), mesh.faces, { copy: false });
    this.mesh = mesh;
    const tree = readyTrees.get(mesh) ?? buildMeshTree("TriMesh", vertices, faces);
    setBody(this, meshBody(new IndexedMesh(vertices, faces, tree)));
  }

  /**
   * Opens what {@link TriMesh.toBytes} wrote, without rebuilding. The result is a view of the bytes if they start at a
   * multiple of 8, and never writes to them. Throws `ParseError` for damaged data.
   */
  static fromBytes(bytes: Uint8Array | ArrayBufferLike): TriMesh {
    const { tree, numbers, faces } = unpackTree("TriMesh.fromBytes", bytes, CONTENT.mesh);
    return readContent("TriMesh.fromBytes", tree, () => withTree(new Mesh(numbers, faces, { copy: false }), tree));
  }

  /** Reverses `toJSON`, and builds the hierarchy anew. */
  static fromJSON(json: unknown): TriMesh {
    return readForm(json, "TriMesh", ({ form }) => new TriMesh(Mesh.fromJSON(form.mesh)));
  }

  /** Every hit of a ray, nearest first. Passing through an edge or a vertex is one hit. */
  castRayAll(ray: Ray3Like, options?: PoseOptions & RayRange): RayHit[] {
    const operation = "TriMesh.castRayAll";
    const mesh = indexedMeshOf(operation, "this", this);
    const placed = PlacedRay.take(operation, ray, options, false);
    const crossings = new Crossings(mesh.projector.tolerance);
    runCaster(mesh, placed.local, placed, crossings);
    crossings.endRay();
    placed.giveBack();
    const { distances, sides, length } = crossings;
    return Array.from({ length }, (_, i) =>
      placed.toHit(meshHit(mesh, placed.local, distances[i], sides[i] >> 1, placed.normal)),
    );
  }

  /** The first hit of each ray. Both lists are flat x, y, z, and the directions' lengths do not matter. */
  castRays(
    origins: ArrayLike<number>,
    directions: ArrayLike<number>,
    options?: RayRange & BatchOptions<RayHits>,
  ): RayHits {
    return castRays(indexedMeshOf("TriMesh.castRays", "this", this), origins, directions, options);
  }

  /** For each ray, 1 if it hits at all and otherwise 0. */
  intersectsRays(
    origins: ArrayLike<number>,
    directions: ArrayLike<number>,
    options?: RayRange & BatchOptions<Uint8Array>,
  ): Uint8Array {
    return intersectsRays(indexedMeshOf("TriMesh.intersectsRays", "this", this), origins, directions, options);
  }

  /** Every hit of each ray, as {@link TriMesh.castRayAll} finds them. */
  castRaysAll(
    origins: ArrayLike<number>,
    directions: ArrayLike<number>,
    options?: RayRange & { readonly onProgress?: ProgressCallback },
  ): RayHitLists {
    return castRaysAll(indexedMeshOf("TriMesh.castRaysAll", "this", this), origins, directions, options);
  }

  /** The closest point of the surface to each of a flat list of points. A `maxDistance` speeds up distant ones. */
  projectPoints(
    points: ArrayLike<number>,
    options?: BatchOptions<PointProjections> & { readonly maxDistance?: number },
  ): PointProjections {
    return projectPoints(indexedMeshOf("TriMesh.projectPoints", "this", this), points, options);
  }

  /**
   * A new `TriMesh` with a copy of these vertices and the same faces. It keeps the grouping of faces, which is quicker
   * than building; queries stay right, but slow down as neighbors drift apart.
   */
  refit(vertices: ArrayLike<number>): TriMesh {
    const operation = "TriMesh.refit";
    const before = indexedMeshOf(operation, "this", this);
    const moved = checkFlat(operation, "vertices", vertices);
    if (moved.length !== before.vertices.length) {
      throw new ShapeError(operation, `expected ${before.vertices.length / 3} vertices, got ${moved.length / 3}`);
    }
    const tree = copyTree(before.tree);
    fitTree(tree, snapTriangles(moved, before.faces));
    return withTree(new Mesh(moved === vertices ? moved.slice() : moved, before.faces, { copy: false }), tree);
  }

  /** A copy of the mesh and its hierarchy in one buffer, to store, or to transfer to or share with workers. */
  toBytes(options?: ToBytesOptions): Uint8Array {
    const { tree, vertices, faces } = indexedMeshOf("TriMesh.toBytes", "this", this);
    return packTree("TriMesh.toBytes", tree, vertices, faces, options);
  }

  override toMesh(options?: ToMeshOptions): Mesh {
    readSegments(options);
    return this.mesh.clone();
  }

  toJSON(): ShapeJson {
    return { type: "TriMesh", version: 1, mesh: this.mesh.toJSON() };
  }

  override toString(): string {
    return `Tri${this.mesh}`;
  }
}
