// In a dense scan that already fits, most points lie just over a face that a neighbor was matched with, and need no
// search. Such a face is taken if the point is nearer to it than to any of its edges, and within the noise of it. Another
// could then be closer only across a wall that is thinner than the noise.
import type { Surface } from "../mesh/surface.js";

const POINTS_PER_CELL = 10;
const CELL_BITS = 15;
const FACES_PER_CELL = 2;

export class FaceCache {
  /** The latest faces of each hashed cell of a grid, plus one. */
  private readonly faces = new Uint32Array(FACES_PER_CELL << CELL_BITS);
  private readonly cellsPerUnit: number;
  private cell = 0;

  constructor(
    private readonly surface: Surface,
    areaPerPoint: number,
    private readonly maxHeight: number,
  ) {
    this.cellsPerUnit = 1 / Math.sqrt(POINTS_PER_CELL * areaPerPoint);
  }

  /** Writes the distance and direction of point i, if a face of its cell will do. */
  tryMatch(points: Float64Array, i: number, distances: Float64Array, normals: Float64Array): boolean {
    const { cellsPerUnit, faces } = this;
    let hash = 0;
    for (let at = 3 * i; at < 3 * i + 3; at++)
      hash = Math.imul(hash ^ Math.floor(points[at] * cellsPerUnit), 0x9e3779b1);
    this.cell = FACES_PER_CELL * (hash >>> (32 - CELL_BITS));
    for (let at = this.cell; at < this.cell + FACES_PER_CELL && faces[at] > 0; at++) {
      if (this.tryFace(faces[at] - 1, points, i, distances, normals)) return true;
    }
    return false;
  }

  /** Notes the face that a search found for the point last tried. */
  remember(face: number): void {
    const { faces, cell } = this;
    if (faces[cell] === face + 1) return;
    faces[cell + 1] = faces[cell];
    faces[cell] = face + 1;
  }

  private tryFace(
    face: number,
    points: Float64Array,
    i: number,
    distances: Float64Array,
    normals: Float64Array,
  ): boolean {
    const { vertices, faces } = this.surface;
    const a = 3 * faces[3 * face];
    const b = 3 * faces[3 * face + 1];
    const c = 3 * faces[3 * face + 2];
    const ux = vertices[b] - vertices[a];
    const uy = vertices[b + 1] - vertices[a + 1];
    const uz = vertices[b + 2] - vertices[a + 2];
    const vx = vertices[c] - vertices[a];
    const vy = vertices[c + 1] - vertices[a + 1];
    const vz = vertices[c + 2] - vertices[a + 2];
    const px = points[3 * i] - vertices[a];
    const py = points[3 * i + 1] - vertices[a + 1];
    const pz = points[3 * i + 2] - vertices[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const doubleArea = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const height = (px * nx + py * ny + pz * nz) / doubleArea;
    // Each is an edge's length times the distance of the point's foot inside that edge.
    const insideU = (nx * (uy * pz - uz * py) + ny * (uz * px - ux * pz) + nz * (ux * py - uy * px)) / doubleArea;
    const insideV = (nx * (py * vz - pz * vy) + ny * (pz * vx - px * vz) + nz * (px * vy - py * vx)) / doubleArea;
    const insideW = doubleArea - insideU - insideV;
    const square = height * height;
    const isOver =
      Math.abs(height) <= this.maxHeight &&
      insideU * Math.abs(insideU) > square * (ux * ux + uy * uy + uz * uz) &&
      insideV * Math.abs(insideV) > square * (vx * vx + vy * vy + vz * vz) &&
      insideW * Math.abs(insideW) > square * ((ux - vx) ** 2 + (uy - vy) ** 2 + (uz - vz) ** 2);
    if (!isOver) return false;
    const scale = (height < 0 ? -1 : 1) / doubleArea;
    distances[i] = Math.abs(height);
    normals[3 * i] = nx * scale;
    normals[3 * i + 1] = ny * scale;
    normals[3 * i + 2] = nz * scale;
    return true;
  }
}
