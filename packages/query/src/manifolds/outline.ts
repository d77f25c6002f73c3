// A feature as it is seen along a contact's normal.
import type { Convex } from "../convex/convex.js";
import type { Feature } from "../convex/features.js";
import { dot, SHIFT } from "../convex/frame.js";
import { doubled } from "../doubled.js";
import { mixIds } from "../ids.js";

export class Outline {
  count = 0;
  /** For each corner: two coordinates across the normal, and the height of the surface along it. */
  points = new Float64Array(3 * 16);
  /** Of a face: how its height changes with the other two coordinates. */
  slopeX = 0.5;
  slopeY = 0.5;
  /** The squared length of a diagonal. */
  span = 0.5;
  private ids: Int32Array = new Int32Array(0);

  /**
   * @param basis The tangents and the normal in the feature's frame. For the second piece, its place follows.
   * @param sense 1 for the first piece, which faces along the normal, and −1 for the second.
   */
  project({ points: corners, count, normal, ids }: Feature, basis: Float64Array, convex: Convex, sense: number): void {
    while (this.points.length < 3 * count) this.points = doubled(this.points);
    const { points } = this;
    const x = sense < 0 ? basis[SHIFT] : 0;
    const y = sense < 0 ? basis[SHIFT + 1] : 0;
    const height = (sense < 0 ? basis[SHIFT + 2] : 0) + sense * convex.radius;
    for (let at = 0; at < 3 * count; at += 3) {
      points[at] = dot(basis, 0, corners, at) + x;
      points[at + 1] = dot(basis, 3, corners, at) + y;
      points[at + 2] = dot(basis, 6, corners, at) + height;
    }
    this.count = count;
    this.ids = ids;
    const opposite = 3 * (count >> 1);
    this.span = count === 0 ? Infinity : (points[opposite] - points[0]) ** 2 + (points[opposite + 1] - points[1]) ** 2;
    if (count < 3) return;
    const perRise = -1 / dot(basis, 6, normal, 0);
    this.slopeX = dot(basis, 0, normal, 0) * perRise;
    this.slopeY = dot(basis, 3, normal, 0) * perRise;
  }

  /** The id of the nearest corner to the spot at an offset, or −1 if its squared distance exceeds `near[0]`. */
  cornerAt(spots: Float64Array, at: number, near: Float64Array): number {
    const { points, count } = this;
    const x = spots[at];
    const y = spots[at + 1];
    let best = -1;
    let least = count === 1 ? Infinity : near[0];
    for (let i = 0; i < count; i++) {
      const dx = points[3 * i] - x;
      const dy = points[3 * i + 1] - y;
      const squared = dx * dx + dy * dy;
      if (squared <= least) {
        least = squared;
        best = this.ids[i];
      }
    }
    return best;
  }

  /** An id for the edge whose line is nearest to the spot at an offset. */
  edgeAt(spots: Float64Array, at: number): number {
    const { points, count, ids } = this;
    let start = 0;
    let end = 0;
    let least = Infinity;
    for (let from = count - 1, to = 0; to < count; from = to++) {
      const ex = points[3 * to] - points[3 * from];
      const ey = points[3 * to + 1] - points[3 * from + 1];
      const area = ex * (spots[at + 1] - points[3 * to + 1]) - ey * (spots[at] - points[3 * to]);
      const squared = (area * area) / (ex * ex + ey * ey);
      if (squared < least) {
        least = squared;
        start = ids[from];
        end = ids[to];
      }
    }
    return mixIds(Math.min(start, end), Math.max(start, end));
  }
}
