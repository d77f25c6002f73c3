// What `section` and `split` share: each vertex's side of the plane, and one point for each edge that crosses it.
// Sides are decided once for a vertex, never for a face, so neighboring faces cannot disagree.
import { InvalidValueError } from "@orthant/linalg-core";
import { describeValue } from "@orthant/linalg-core/support";
import type { Plane3Like } from "../primitives/plane3.js";
import { checkMesh, checkTolerance, type MeshArrays } from "./arguments.js";
import { EdgeMap } from "./edge-map.js";
import { type CoordinateList, coordinateList } from "./growing-list.js";
import { faceCross, lengthOf, nextCorner } from "./measure.js";
import { PointTable } from "./point-table.js";

/** The default tolerance, relative to the largest coordinate: some hundreds of roundings. */
const RELATIVE_TOLERANCE = 1e-13;

/** Directed segments between the nodes of a cut, as pairs. Seen from the positive side, the solid is on their left. */
export type Segments = number[];

/** A node is a vertex of the mesh, or a point that the cut added; those are numbered after the vertices. */
export class PlaneCut {
  readonly mesh: MeshArrays;
  /** −1, 0 or 1 for each vertex. */
  readonly sides: Int8Array;
  readonly added: CoordinateList = coordinateList();
  private readonly normal: readonly number[];
  private readonly offset: number;
  private readonly tolerance: number;
  private readonly nodeOfEdge: EdgeMap;
  /** Two coordinate axes that show the plane largest, and from its positive side. */
  private readonly viewAxes: readonly number[];

  /** `normal` has unit length. */
  constructor(mesh: MeshArrays, normal: readonly number[], offset: number, tolerance: number) {
    this.mesh = mesh;
    this.normal = normal;
    this.offset = offset;
    this.tolerance = tolerance;
    const magnitudes = normal.map(Math.abs);
    const axis = magnitudes.indexOf(Math.max(...magnitudes));
    this.viewAxes = normal[axis] > 0 ? [(axis + 1) % 3, (axis + 2) % 3] : [(axis + 2) % 3, (axis + 1) % 3];
    this.sides = this.findSides(tolerance);
    this.nodeOfEdge = new EdgeMap(this.sides.length);
  }

  /**
   * A fresh cut in which the faces that reach the plane share their vertices wherever those are in one place, or
   * `undefined` if they already do. Files double their vertices along the seams of textures and normals.
   */
  weldSeams(): PlaneCut | undefined {
    const { sides } = this;
    const { vertices, faces } = this.mesh;
    const places = new PointTable();
    const firstAt: number[] = [];
    let welded: Uint32Array | undefined;
    for (let first = 0; first < faces.length; first += 3) {
      if (Math.abs(sides[faces[first]] + sides[faces[first + 1]] + sides[faces[first + 2]]) === 3) continue;
      for (const vertex of faces.subarray(first, first + 3)) {
        const place = places.add(vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]);
        firstAt[place] ??= vertex;
        if (firstAt[place] === vertex) continue;
        welded ??= new Uint32Array(sides.length).map((_, own) => own);
        welded[vertex] = firstAt[place];
      }
    }
    if (welded === undefined) return undefined;
    const mesh = { vertices, faces: faces.map((vertex) => welded[vertex]) };
    return new PlaneCut(mesh, this.normal, this.offset, this.tolerance);
  }

  get nodeCount(): number {
    return this.sides.length + this.added.length / 3;
  }

  coordinate(node: number, axis: number): number {
    const { vertices } = this.mesh;
    return 3 * node < vertices.length ? vertices[3 * node + axis] : this.added.data[3 * node - vertices.length + axis];
  }

  /** Coordinate 0 or 1 of a node within the plane. The view keeps turns and straight lines, though not lengths. */
  inPlane(node: number, axis: number): number {
    return this.coordinate(node, this.viewAxes[axis]);
  }

  edgeKey(a: number, b: number): number {
    return Math.min(a, b) * this.sides.length + Math.max(a, b);
  }

  /** The node where an edge with its ends on opposite sides crosses, or the middle of an edge in the plane. */
  nodeOn(a: number, b: number): number {
    const known = this.nodeOfEdge.get(Math.min(a, b), Math.max(a, b));
    if (known >= 0) return known;
    const node = this.nodeCount;
    if (this.sides[a] < 0) this.addPointBetween(a, b);
    else this.addPointBetween(b, a);
    this.nodeOfEdge.set(Math.min(a, b), Math.max(a, b), node);
    return node;
  }

  /** Adds the segment of a face that has corners on both sides. */
  addCrossing(face: number, segments: Segments): void {
    const { faces } = this.mesh;
    let start = 0;
    let end = 0;
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const from = this.sides[faces[h]];
      const to = this.sides[faces[nextCorner(h)]];
      if (to === 0 || from === to) continue;
      const node = from === 0 ? faces[h] : this.nodeOn(faces[h], faces[nextCorner(h)]);
      if (to < 0) start = node;
      else end = node;
    }
    if (start !== end) segments.push(start, end);
  }

  /** For a face in the plane: 1 if it faces the positive side, otherwise −1. */
  facing(face: number): number {
    const cross = new Float64Array(3);
    faceCross(this.mesh, face, cross);
    return cross[0] * this.normal[0] + cross[1] * this.normal[1] + cross[2] * this.normal[2] >= 0 ? 1 : -1;
  }

  private addPointBetween(from: number, to: number): void {
    const { vertices } = this.mesh;
    const { normal } = this;
    const t = this.sides[to] === 0 ? 0.5 : this.distance(from) / (this.distance(from) - this.distance(to));
    const x = vertices[3 * from] + t * (vertices[3 * to] - vertices[3 * from]);
    const y = vertices[3 * from + 1] + t * (vertices[3 * to + 1] - vertices[3 * from + 1]);
    const z = vertices[3 * from + 2] + t * (vertices[3 * to + 2] - vertices[3 * from + 2]);
    // Taking out the rounding puts the point exactly on a plane that is normal to an axis.
    const excess = normal[0] * x + normal[1] * y + normal[2] * z - this.offset;
    this.added.pushThree(x - excess * normal[0], y - excess * normal[1], z - excess * normal[2]);
  }

  private distance(vertex: number): number {
    const { vertices } = this.mesh;
    const { normal } = this;
    const at = 3 * vertex;
    return normal[0] * vertices[at] + normal[1] * vertices[at + 1] + normal[2] * vertices[at + 2] - this.offset;
  }

  private findSides(tolerance: number): Int8Array {
    const sides = new Int8Array(this.mesh.vertices.length / 3);
    for (let vertex = 0; vertex < sides.length; vertex++) {
      const distance = this.distance(vertex);
      sides[vertex] = distance > tolerance ? 1 : distance < -tolerance ? -1 : 0;
    }
    return sides;
  }
}

/** Checks the arguments of a public function, and sorts the vertices by side. */
export function beginCut(
  operation: string,
  mesh: MeshArrays,
  plane: Plane3Like,
  tolerance: number | undefined,
): PlaneCut {
  checkMesh(operation, mesh);
  checkTolerance(operation, tolerance);
  const normal = [plane?.normal?.x, plane?.normal?.y, plane?.normal?.z];
  const length = [...normal, plane?.offset].every(Number.isFinite) ? lengthOf(normal[0], normal[1], normal[2]) : 0;
  if (length === 0)
    throw new InvalidValueError(operation, `expected a Plane3 or { normal, offset }, got ${describeValue(plane)}`);
  const unitNormal = normal.map((component) => component / length);
  return new PlaneCut(
    mesh,
    unitNormal,
    plane.offset / length,
    tolerance ?? RELATIVE_TOLERANCE * largestMagnitude(mesh),
  );
}

/** Of the vertices that faces use: files park the others anywhere, even at the largest float. */
function largestMagnitude({ vertices, faces }: MeshArrays): number {
  let largest = 0;
  let place = 0;
  for (let i = 0; i < vertices.length; i++) {
    if (Math.abs(vertices[i]) <= largest) continue;
    largest = Math.abs(vertices[i]);
    place = i;
  }
  if (faces.includes(Math.floor(place / 3))) return largest;
  largest = 0;
  for (let i = 0; i < faces.length; i++) {
    for (let axis = 0; axis < 3; axis++) largest = Math.max(largest, Math.abs(vertices[3 * faces[i] + axis]));
  }
  return largest;
}

/** An edge of the mesh that lies in the plane, with a tally of its faces. */
export interface InPlaneEdge {
  readonly from: number;
  readonly to: number;
  /** The numbers of its faces on the negative side, in the plane, and on the positive side. */
  readonly faceCounts: [negative: number, flat: number, positive: number];
  /** How many more faces put the solid on its left than on its right. */
  balance: number;
}

/** Tallies a face for its edges in the plane. `sense` is 1 where the solid lies left of them, and −1 where right. */
export function tallyInPlaneEdges(
  cut: PlaneCut,
  edges: Map<number, InPlaneEdge>,
  face: number,
  side: number,
  sense: number,
): void {
  const { faces } = cut.mesh;
  for (let h = 3 * face; h < 3 * face + 3; h++) {
    const from = faces[h];
    const to = faces[nextCorner(h)];
    if (cut.sides[from] !== 0 || cut.sides[to] !== 0) continue;
    const key = cut.edgeKey(from, to);
    const edge = edges.get(key) ?? { from, to, faceCounts: [0, 0, 0], balance: 0 };
    edge.faceCounts[side + 1]++;
    edge.balance += edge.from === from ? sense : -sense;
    edges.set(key, edge);
  }
}

export function isRim({ faceCounts: [negative, flat, positive] }: InPlaneEdge): boolean {
  return negative + flat + positive === 1;
}

export function addInPlaneEdge({ from, to, balance }: InPlaneEdge, segments: Segments): void {
  if (balance < 0) segments.push(to, from);
  else segments.push(from, to);
}
