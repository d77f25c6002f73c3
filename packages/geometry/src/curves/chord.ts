import { dimensionOf, type Polyline, totalLength } from "./polyline.js";

/** Measures from points to the straight segment between two vertices of a curve. */
export class Chord {
  /** Where on the segment, from 0 to 1, the latest point measured came nearest. */
  fraction = 0;
  readonly #points: Float64Array;
  readonly #dimension: number;
  /** Lengths are squared in units of about the curve's length, so that they stay in range. */
  readonly #unit: number;
  /** The first vertex, then the scaled vector to the second, then its squared length. */
  readonly #segment = new Float64Array(7);

  constructor(line: Polyline) {
    this.#points = line.points;
    this.#dimension = dimensionOf(line);
    this.#unit = 2 ** Math.max(-1000, Math.floor(Math.log2(totalLength(line))));
  }

  span(from: number, to: number): this {
    const segment = this.#segment;
    const dimension = this.#dimension;
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      segment[axis] = this.#points[from * dimension + axis];
      segment[3 + axis] = (this.#points[to * dimension + axis] - segment[axis]) / this.#unit;
      squared += segment[3 + axis] * segment[3 + axis];
    }
    segment[6] = squared;
    return this;
  }

  distanceTo(x: number, y: number, z: number): number {
    const segment = this.#segment;
    const scale = 1 / this.#unit;
    const px = (x - segment[0]) * scale;
    const py = (y - segment[1]) * scale;
    const pz = (z - segment[2]) * scale;
    const along = px * segment[3] + py * segment[4] + pz * segment[5];
    const t = along > 0 ? (along < segment[6] ? along / segment[6] : 1) : 0;
    this.fraction = t;
    const dx = px - t * segment[3];
    const dy = py - t * segment[4];
    const dz = pz - t * segment[5];
    return Math.sqrt(dx * dx + dy * dy + dz * dz) * this.#unit;
  }

  distanceToVertex(index: number): number {
    const points = this.#points;
    const at = index * this.#dimension;
    return this.distanceTo(points[at], points[at + 1], this.#dimension === 3 ? points[at + 2] : 0);
  }
}
