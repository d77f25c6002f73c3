import { LimitError } from "@orthant/linalg-core";
import { type IndexList, indexList } from "../mesh/growing-list.js";
import { ringArea, triangulate } from "../mesh/triangulate.js";

/** Ear clipping takes quadratic time or worse on an outline that crosses itself. */
const MAX_CONCAVE_CORNERS = 20_000;

/** The faces of a file, which can be triangulated only when all the vertices are known. */
export class Polygons {
  readonly corners: IndexList = indexList();
  /** For each face with more than three corners, where it starts and ends in `corners`. */
  private readonly large: IndexList = indexList();
  private start = 0;

  /** Ends a face at the corners pushed so far, and gives their number. One of fewer than three is left out. */
  endFace(): number {
    const size = this.corners.length - this.start;
    if (size < 3) this.corners.length = this.start;
    if (size > 3) {
      this.large.push(this.start);
      this.large.push(this.corners.length);
    }
    this.start = this.corners.length;
    return size;
  }

  /** Triangles in the order of the faces: n − 2 for a face of n corners. */
  toTriangles(operation: string, vertices: Float64Array): Uint32Array {
    const corners = this.corners.view();
    if (this.large.length === 0) return corners;
    const large = this.large.view();
    const triangles = indexList(2 * corners.length);
    let copied = 0;
    for (let i = 0; i < large.length; i += 2) {
      while (copied < large[i]) triangles.push(corners[copied++]);
      copied = large[i + 1];
      addPolygon(operation, vertices, corners.subarray(large[i], copied), triangles);
    }
    while (copied < corners.length) triangles.push(corners[copied++]);
    return triangles.view();
  }
}

function addPolygon(operation: string, vertices: Float64Array, ring: Uint32Array, triangles: IndexList): void {
  const xy = project(vertices, ring);
  if (isFan(xy) || !(ringArea(xy, 0, ring.length) > 0)) {
    for (let i = 1; i + 1 < ring.length; i++) triangles.pushThree(ring[0], ring[i], ring[i + 1]);
    return;
  }
  if (ring.length > MAX_CONCAVE_CORNERS) {
    throw new LimitError(
      operation,
      `expected at most ${MAX_CONCAVE_CORNERS} corners in a concave face, got ${ring.length}`,
    );
  }
  for (const corner of triangulate(xy, [0, ring.length])) triangles.push(ring[corner]);
}

/** The corners relative to the first, in the coordinate plane that shows the face largest and counter-clockwise. */
function project(vertices: Float64Array, ring: Uint32Array): number[] {
  const offset = (corner: number, axis: number): number =>
    vertices[3 * ring[corner] + (axis % 3)] - vertices[3 * ring[0] + (axis % 3)];
  let normalAxis = 0;
  let largest = 0;
  for (let axis = 0; axis < 3; axis++) {
    let area = 0;
    for (let i = 1; i + 1 < ring.length; i++) {
      area += offset(i, axis + 1) * offset(i + 1, axis + 2) - offset(i, axis + 2) * offset(i + 1, axis + 1);
    }
    if (Math.abs(area) > Math.abs(largest)) {
      largest = area;
      normalAxis = axis;
    }
  }
  const xy: number[] = [];
  for (let i = 0; i < ring.length; i++)
    xy.push(offset(i, normalAxis + 1), Math.sign(largest) * offset(i, normalAxis + 2));
  return xy;
}

/** Whether every triangle of the fan from the first corner runs counter-clockwise. */
function isFan(xy: readonly number[]): boolean {
  for (let i = 2; i + 2 < xy.length; i += 2) if (!(xy[i] * xy[i + 3] > xy[i + 1] * xy[i + 2])) return false;
  return true;
}
