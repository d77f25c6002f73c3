import { copy3, dot } from "../convex/frame.js";
import { type Polygon, polygonsAround } from "./polygons.js";

/** Up to this many vertices, trying them all is faster than walking edges. */
const SCAN_LIMIT = 24;

/** The vertices of a convex hull, with what it takes to find the farthest one along a direction. */
export class Polytope {
  /** Where each vertex's neighbors start in `neighbors`. Empty for a hull that is scanned. */
  private readonly starts: Uint32Array;
  private readonly neighbors: Uint32Array;
  /** The farthest vertex along each octant's diagonal, from which a climb sets out. */
  private readonly camps = new Uint32Array(8);
  private readonly seen: Uint8Array;
  private readonly plateau: number[] = [];
  private readonly noise: number;
  /** Found when a manifold first needs them. */
  private around: Polygon[][] | undefined = undefined;

  constructor(
    readonly vertices: Float64Array,
    readonly faces: Uint32Array,
  ) {
    const count = vertices.length > 3 * SCAN_LIMIT ? vertices.length / 3 : -1;
    this.starts = new Uint32Array(count + 1);
    this.neighbors = new Uint32Array(count > 0 ? faces.length : 0);
    this.seen = new Uint8Array(count + 1);
    this.noise = 16 * Number.EPSILON * vertices.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (count < 0) return;
    for (const vertex of faces) this.starts[vertex]++;
    for (let i = 0; i < count; i++) this.starts[i + 1] += this.starts[i];
    for (let i = 0; i < faces.length; i++) this.neighbors[--this.starts[faces[i]]] = faces[i % 3 === 2 ? i - 2 : i + 1];
    for (let octant = 0; octant < 8; octant++) {
      this.camps[octant] = this.scan(Float64Array.of(1, 2, 4).map((bit) => (octant & bit ? -1 : 1)));
    }
  }

  support(direction: Float64Array, out: Float64Array, at: number): void {
    copy3(this.vertices, 3 * this.farthest(direction), out, at);
  }

  /** Of the sides at the farthest vertex, the one most square to a direction. A line or a point has none. */
  faceToward(direction: Float64Array): Polygon | undefined {
    this.around ??= polygonsAround(this.vertices, this.faces);
    let best: Polygon | undefined;
    for (const polygon of this.around[this.farthest(direction)]) {
      if (!best || dot(polygon.normal, 0, direction, 0) > dot(best.normal, 0, direction, 0)) best = polygon;
    }
    return best;
  }

  private farthest(direction: Float64Array): number {
    return this.starts.length === 0 ? this.scan(direction) : this.climb(direction);
  }

  private scan(direction: Float64Array): number {
    const { vertices } = this;
    const x = direction[0];
    const y = direction[1];
    const z = direction[2];
    let best = 0;
    let highest = -Infinity;
    for (let at = 0, vertex = 0; at < vertices.length; at += 3, vertex++) {
      const height = vertices[at] * x + vertices[at + 1] * y + vertices[at + 2] * z;
      if (height > highest) {
        highest = height;
        best = vertex;
      }
    }
    return best;
  }

  /** Walks uphill along edges. Rounding can hide a slope, so all that is level with the summit is explored as well. */
  private climb(direction: Float64Array): number {
    const { vertices, starts, neighbors, seen, plateau } = this;
    let best = this.camps[+(direction[0] < 0) | (+(direction[1] < 0) << 1) | (+(direction[2] < 0) << 2)];
    let highest = dot(vertices, 3 * best, direction, 0);
    for (let from = -1; from !== best; ) {
      from = best;
      plateau[0] = from;
      seen[from] = 1;
      let length = 1;
      for (let next = 0; next < length && best === from; next++) {
        const vertex = plateau[next];
        for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
          const neighbor = neighbors[i];
          const height = dot(vertices, 3 * neighbor, direction, 0);
          if (height > highest) {
            highest = height;
            best = neighbor;
          } else if (height >= highest - this.noise && seen[neighbor] === 0) {
            seen[neighbor] = 1;
            plateau[length++] = neighbor;
          }
        }
      }
      for (let i = 0; i < length; i++) seen[plateau[i]] = 0;
    }
    return best;
  }
}
