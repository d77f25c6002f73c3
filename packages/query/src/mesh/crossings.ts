import { doubled } from "../doubled.js";

/** The hits of one ray after another, each ray's in order of distance. */
export class Crossings {
  /** The distance of the hit to add. It is a field because V8 boxes numbers that cross a call. */
  t = 0.5;
  distances = new Float64Array(8);
  /** Twice the face, plus which side of it the ray meets. */
  sides = new Int32Array(8);
  length = 0;
  private rayStart = 0;

  /** @param tolerance Hits closer than this are at one place. */
  constructor(private readonly tolerance: number) {}

  add(face: number, side: number): void {
    if (this.length === this.sides.length) {
      this.distances = doubled(this.distances);
      this.sides = doubled(this.sides);
    }
    const { distances, sides, t } = this;
    // The traversal meets hits nearly in order, so few of them move.
    let at = this.length++;
    for (; at > this.rayStart && (distances[at - 1] - t || sides[at - 1] - 2 * face) > 0; at--) {
      distances[at] = distances[at - 1];
      sides[at] = sides[at - 1];
    }
    distances[at] = t + 0;
    sides[at] = 2 * face + side;
  }

  /** Ends a ray. All faces around an edge or vertex report it, and one hit is kept for each side that they show. */
  endRay(): void {
    const { distances, sides } = this;
    let kept = this.rayStart;
    let place = -Infinity;
    let sidesSeen = 0;
    for (let i = kept; i < this.length; i++) {
      if (distances[i] - place > this.tolerance + 8 * Number.EPSILON * distances[i]) {
        place = distances[i];
        sidesSeen = 0;
      }
      const side = 1 << (sides[i] & 1);
      if (sidesSeen & side) continue;
      sidesSeen |= side;
      distances[kept] = distances[i];
      sides[kept++] = sides[i];
    }
    this.rayStart = this.length = kept;
  }
}
