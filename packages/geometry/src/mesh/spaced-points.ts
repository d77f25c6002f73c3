import type { Grid } from "./grid.js";
import { type CoordinateList, coordinateList, type IndexList, indexList } from "./growing-list.js";
import { BLOCK_LENGTH, fetchAhead, tableSizeFor } from "./point-table.js";

/** A growing set of points on a hashed grid, which finds a member within a fixed distance in constant time. */
export class SpacedPoints {
  readonly points: CoordinateList;
  fetched = 0;
  private readonly hashes = new Int32Array(BLOCK_LENGTH);
  /** Chains of the members that hash alike. A link is a member's number plus one, and 0 ends the chain. */
  private readonly heads: Uint32Array;
  private readonly links: IndexList;

  constructor(
    private readonly grid: Grid,
    expectedCount: number,
  ) {
    this.heads = new Uint32Array(tableSizeFor(expectedCount));
    this.points = coordinateList(3 * expectedCount);
    this.links = indexList(expectedCount);
  }

  /** Adds the point at an offset of a flat list, and gives its number. */
  add(list: Float64Array, at: number): number {
    const slot = this.grid.cellAt(list, at) & (this.heads.length - 1);
    this.links.push(this.heads[slot]);
    this.heads[slot] = this.links.length;
    this.points.pushThree(list[at], list[at + 1], list[at + 2]);
    return this.links.length - 1;
  }

  /** Brings into the cache what searches will read for a block of a flat list, from point `first` on. */
  prepareFor(list: Float64Array, first: number): void {
    const { hashes, heads } = this;
    // A smaller table stays in the cache.
    if (heads.length < 2 ** 18) return;
    const count = Math.min(BLOCK_LENGTH, list.length / 3 - first);
    for (let i = 0, at = 3 * first; i < count; i++, at += 3) {
      hashes[i] = this.grid.cellAt(list, at);
    }
    const mask = heads.length - 1;
    let bits = fetchAhead(heads, hashes, count, mask);
    const [points, links] = [this.points.data, this.links.data];
    for (let i = 0; i < count && this.links.length > 0; i++) {
      const member = Math.max(heads[hashes[i] & mask] - 1, 0);
      bits ^= (links[member] & 1) ^ Number(points[3 * member] > 0);
    }
    this.fetched = bits;
  }

  /** The number of some member within the radius, or −1. */
  findNear(list: Float64Array, at: number): number {
    const x = list[at];
    const y = list[at + 1];
    const z = list[at + 2];
    const { grid, heads } = this;
    const { radius } = grid;
    const points = this.points.data;
    const links = this.links.data;
    grid.begin(list, at);
    do {
      for (let link = heads[grid.cell() & (heads.length - 1)]; link !== 0; link = links[link - 1]) {
        const dx = (points[3 * link - 3] - x) / radius;
        const dy = (points[3 * link - 2] - y) / radius;
        const dz = (points[3 * link - 1] - z) / radius;
        if (dx * dx + dy * dy + dz * dz <= 1) return link - 1;
      }
    } while (grid.advance());
    return -1;
  }
}
