// What a body that is not convex offers to the searches: a hierarchy whose leaves hold runs of slots, and the piece in
// each slot.
import type { Hierarchy } from "../bvh/tree.js";
import type { Frame } from "../convex/frame.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import type { Body } from "./body.js";

export interface Part {
  /** Its place among the compound's parts, which may include empty ones that are left out here. */
  readonly index: number;
  readonly body: Body;
  /** Places the part's own origin in the compound's own coordinates. */
  readonly frame: Frame;
  /** Places the part's center relative to the compound's center. */
  readonly centered: Frame;
}

export interface PieceTaker {
  /** Receives the corners of a face before `takeFace`. */
  readonly corners: Float64Array;
  /** Each tells whether to go on. */
  takeFace(slot: number): boolean;
  takePart(part: Part): boolean;
}

export interface Composite {
  /** In the shape's own coordinates. */
  readonly hierarchy: Hierarchy;
  /**
   * Writes up to `most` nodes under which lies all that a box can meet, and gives their number. The box is measured
   * from the body's center.
   */
  seed(box: Float64Array, nodes: Int32Array, most: number): number;
  /** Hands over the pieces in a leaf's slots. It may leave out those that such a box does not meet. */
  supply(first: number, count: number, box: Float64Array, taker: PieceTaker): void;
}

export class Parts implements Composite {
  constructor(
    readonly hierarchy: Hierarchy,
    private readonly parts: readonly Part[],
  ) {}

  seed(_box: Float64Array, nodes: Int32Array): number {
    nodes[0] = 0;
    return 1;
  }

  supply(first: number, count: number, _box: Float64Array, taker: PieceTaker): void {
    for (let slot = first; slot < first + count; slot++) if (!taker.takePart(this.parts[slot])) return;
  }
}

/** A surface of triangles. */
export abstract class Faces implements Composite {
  /** The body's center, from which corners are measured. */
  center: Float64Array = new Float64Array(3);

  constructor(readonly hierarchy: Hierarchy) {}

  seed(_box: Float64Array, nodes: Int32Array, _most: number): number {
    nodes[0] = 0;
    return 1;
  }

  abstract supply(first: number, count: number, box: Float64Array, taker: PieceTaker): void;

  /** Writes the nine coordinates of a face's corners, by default from the center. False for an empty slot. */
  abstract load(slot: number, corners: Float64Array, center?: Float64Array): boolean;
  /** The number by which users know the face. */
  abstract faceAt(slot: number): number;
  /** A number for a corner that the faces around it share. */
  abstract vertexAt(slot: number, corner: number): number;
  /** The same faces, ready for batches of rays and points. */
  abstract indexed(): IndexedMesh;
}

export class MeshFaces extends Faces {
  constructor(private readonly mesh: IndexedMesh) {
    super({ grid: mesh.tree.grid, nodes: mesh.tree.nodes });
  }

  supply(first: number, count: number, box: Float64Array, taker: PieceTaker): void {
    const { vertices, leafCorners } = this.mesh;
    const { center } = this;
    for (let slot = first; slot < first + count; slot++) {
      let outside = 0;
      for (let k = 0; k < 3; k++) {
        const a = vertices[leafCorners[3 * slot] + k] - center[k];
        const b = vertices[leafCorners[3 * slot + 1] + k] - center[k];
        const c = vertices[leafCorners[3 * slot + 2] + k] - center[k];
        const low = box[k];
        const high = box[3 + k];
        outside |= (+(a < low) & +(b < low) & +(c < low)) | (+(a > high) & +(b > high) & +(c > high));
        taker.corners[k] = a;
        taker.corners[3 + k] = b;
        taker.corners[6 + k] = c;
      }
      if (outside === 0 && !taker.takeFace(slot)) return;
    }
  }

  load(slot: number, corners: Float64Array, center = this.center): boolean {
    const { vertices, leafCorners } = this.mesh;
    const x = center[0];
    const y = center[1];
    const z = center[2];
    for (let corner = 0; corner < 3; corner++) {
      const at = leafCorners[3 * slot + corner];
      corners[3 * corner] = vertices[at] - x;
      corners[3 * corner + 1] = vertices[at + 1] - y;
      corners[3 * corner + 2] = vertices[at + 2] - z;
    }
    return true;
  }

  faceAt(slot: number): number {
    return this.mesh.tree.order[slot];
  }

  vertexAt(slot: number, corner: number): number {
    return this.mesh.leafCorners[3 * slot + corner];
  }

  indexed(): IndexedMesh {
    return this.mesh;
  }
}
