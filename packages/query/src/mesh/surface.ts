import type { Tree } from "../bvh/tree.js";
import { writeNormal } from "../convex/foot.js";

/** A mesh and its hierarchy, as the kernels read them. */
export interface Surface {
  readonly vertices: Float64Array;
  readonly faces: Uint32Array;
  readonly tree: Tree;
  /** The offsets in `vertices` of each face's corners, in the tree's order. It spares a leaf one scattered read. */
  readonly leafCorners: Int32Array;
}

const COINCIDENT = 1e-12;

/** The longest side of the surface's box. */
export function surfaceExtent({ tree: { nodes, grid } }: Surface): number {
  if (nodes.length === 0) return 0;
  return Math.max(nodes[3] - nodes[0], nodes[4] - nodes[1], nodes[5] - nodes[2]) / grid[3];
}

/** Places on the surface that are closer than this are one place. */
export function surfaceTolerance(surface: Surface): number {
  const { grid } = surface.tree;
  const offset = Math.max(Math.abs(grid[0]), Math.abs(grid[1]), Math.abs(grid[2]));
  return COINCIDENT * surfaceExtent(surface) + 4 * Number.EPSILON * offset;
}

/** Writes a face's unit normal. One without area gets zeros, and false. */
export function writeFaceNormal(
  { vertices, faces }: Pick<Surface, "vertices" | "faces">,
  face: number,
  out: Float64Array,
  at: number,
): boolean {
  return writeNormal(vertices, 3 * faces[3 * face], 3 * faces[3 * face + 1], 3 * faces[3 * face + 2], out, at);
}
