// The cotangent Laplacian of a disk (Pinkall and Polthier, 1993), and its Dirichlet problem.
import { type SparseCholesky, SparseMatrix, sparseCholesky } from "@orthant/decomp/sparse";
import { Vector } from "@orthant/linalg-core";
import type { MeshArrays } from "./arguments.js";
import type { Disk } from "./disk.js";
import { cornerDot, edgeLength, faceCross, longestEdge, nextCorner, previousCorner } from "./measure.js";

/**
 * A flatter face is given this ratio of height to length. Its weights then tie its corners together, with an error
 * that balances the rounding of weights so large.
 */
const LEAST_ASPECT = 1e-8;

export class Laplacian {
  /** For each vertex, the sum of its faces' angles. */
  readonly angleSums: Float64Array;
  private readonly faces: Uint32Array;
  private readonly disk: Disk;
  /** Each edge's weight, at the lower of its half-edges. */
  private readonly weights: Float64Array;
  /** Those half-edges that have an end on the boundary. */
  private readonly nearBoundary: number[] = [];
  private readonly interior: SparseCholesky;

  constructor(mesh: MeshArrays, disk: Disk) {
    this.faces = mesh.faces;
    this.disk = disk;
    this.angleSums = new Float64Array(mesh.vertices.length / 3);
    this.weights = new Float64Array(mesh.faces.length);
    const cross = new Float64Array(3);
    for (let face = 0; 3 * face < mesh.faces.length; face++) {
      if (disk.edges.mates[3 * face] >= 0) this.addFace(mesh, face, faceCross(mesh, face, cross));
    }
    this.interior = sparseCholesky(this.interiorBlock());
  }

  /** Overwrites the interior of `field` so that its Laplacian there is `source`, or zero. */
  solveInterior(field: Float64Array, source?: Float64Array): void {
    const { faces, weights } = this;
    const { interiorNumbers, interiorCount } = this.disk;
    const right = new Float64Array(interiorCount);
    for (let vertex = 0; source && vertex < field.length; vertex++) {
      if (interiorNumbers[vertex] >= 0) right[interiorNumbers[vertex]] = source[vertex];
    }
    for (const h of this.nearBoundary) {
      const from = faces[h];
      const to = faces[nextCorner(h)];
      if (interiorNumbers[from] >= 0) right[interiorNumbers[from]] += weights[h] * field[to];
      if (interiorNumbers[to] >= 0) right[interiorNumbers[to]] += weights[h] * field[from];
    }
    const { data } = this.interior.solve(Vector.fromArray(right));
    for (let vertex = 0; vertex < field.length; vertex++) {
      if (interiorNumbers[vertex] >= 0) field[vertex] = data[interiorNumbers[vertex]];
    }
  }

  /** The flux of `field` out through each boundary vertex, in the boundary's order. */
  boundaryFlux(field: Float64Array): Float64Array {
    const flux = new Float64Array(field.length);
    for (const h of this.nearBoundary) {
      const from = this.faces[h];
      const to = this.faces[nextCorner(h)];
      const flow = this.weights[h] * (field[from] - field[to]);
      flux[from] += flow;
      flux[to] -= flow;
    }
    return Float64Array.from(this.disk.boundary, (vertex) => flux[vertex]);
  }

  private addFace(mesh: MeshArrays, face: number, doubleArea: number): void {
    const { faces, angleSums } = this;
    const first = longestEdge(mesh, face);
    const second = nextCorner(first);
    const apex = previousCorner(first);
    const square = edgeLength(mesh, first) ** 2;
    const firstDot = cornerDot(mesh, first);
    const secondDot = cornerDot(mesh, second);
    // The two angles on the longest edge are at most right, and the third makes up π even for a face without area.
    const firstAngle = Math.atan2(doubleArea, Math.abs(firstDot));
    const secondAngle = Math.atan2(doubleArea, Math.abs(secondDot));
    angleSums[faces[first]] += firstAngle;
    angleSums[faces[second]] += secondAngle;
    angleSums[faces[apex]] += Math.PI - firstAngle - secondAngle;

    const aspect = square > 0 ? Math.max(doubleArea / square, LEAST_ASPECT) : LEAST_ASPECT;
    const foot = square > 0 ? firstDot / square : 0.5;
    this.addWeight(second, foot / aspect / 2);
    this.addWeight(apex, (1 - foot) / aspect / 2);
    this.addWeight(first, square > 0 ? (aspect - (foot * (1 - foot)) / aspect) / 2 : 0.25 / aspect);
  }

  private addWeight(halfEdge: number, weight: number): void {
    this.weights[Math.min(halfEdge, this.disk.edges.mates[halfEdge])] += weight;
  }

  /** The lower triangle of the rows and columns of the interior vertices. */
  private interiorBlock(): SparseMatrix {
    const { faces, weights } = this;
    const { interiorNumbers, interiorCount, edges } = this.disk;
    const rowIndices = new Int32Array(interiorCount + edges.count);
    const colIndices = new Int32Array(rowIndices.length);
    const values = new Float64Array(rowIndices.length);
    for (let i = 0; i < interiorCount; i++) rowIndices[i] = colIndices[i] = i;
    let length = interiorCount;
    for (let h = 0; h < faces.length; h++) {
      if (edges.mates[h] < h) continue;
      const from = interiorNumbers[faces[h]];
      const to = interiorNumbers[faces[nextCorner(h)]];
      if (from >= 0) values[from] += weights[h];
      if (to >= 0) values[to] += weights[h];
      if (from < 0 || to < 0) {
        this.nearBoundary.push(h);
        continue;
      }
      rowIndices[length] = Math.max(from, to);
      colIndices[length] = Math.min(from, to);
      values[length++] = -weights[h];
    }
    return SparseMatrix.fromTriplets({
      rows: interiorCount,
      cols: interiorCount,
      rowIndices: rowIndices.subarray(0, length),
      colIndices: colIndices.subarray(0, length),
      values: values.subarray(0, length),
    });
  }
}
