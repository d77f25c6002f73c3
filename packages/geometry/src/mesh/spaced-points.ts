import { type CoordinateList, coordinateList, type IndexList, indexList } from "./growing-list.js";
import { BLOCK_LENGTH, fetchAhead, hashTriple, tableSizeFor } from "./point-table.js";

// Models favor round coordinates; the shift keeps those away from the cells' walls.
const GRID_SHIFT = 0.381966;

/** A growing set of points on a hashed grid, which finds a member within a fixed distance in constant time. */
export class SpacedPoints {
  readonly points: CoordinateList;
  fetched = 0;
  private readonly hashes = new Int32Array(BLOCK_LENGTH);
  private readonly radius: number;
  private readonly cellSize: number;
  /** Chains of the members that hash alike. A link is a member's number plus one, and 0 ends the chain. */
  private readonly heads: Uint32Array;
  private readonly links: IndexList;

  /** `radiiPerCell` is above 2, so that a search meets at most two cells on each axis. */
  constructor(radius: number, radiiPerCell: number, expectedCount: number) {
    this.radius = radius;
    this.cellSize = radius * radiiPerCell;
    this.heads = new Uint32Array(tableSizeFor(expectedCount));
    this.points = coordinateList(3 * expectedCount);
    this.links = indexList(expectedCount);
  }

  /** Adds a point and gives its number. */
  add(x: number, y: number, z: number): number {
    const slot = hashTriple(this.cellOf(x), this.cellOf(y), this.cellOf(z)) & (this.heads.length - 1);
    this.links.push(this.heads[slot]);
    this.heads[slot] = this.links.length;
    this.points.pushThree(x, y, z);
    return this.links.length - 1;
  }

  /** Brings into the cache what searches will read for a block of a flat list, from point `first` on. */
  prepareFor(list: Float64Array, first: number): void {
    const { hashes, heads } = this;
    // A smaller table stays in the cache.
    if (heads.length < 2 ** 18) return;
    const count = Math.min(BLOCK_LENGTH, list.length / 3 - first);
    for (let i = 0, at = 3 * first; i < count; i++, at += 3) {
      hashes[i] = hashTriple(this.cellOf(list[at]), this.cellOf(list[at + 1]), this.cellOf(list[at + 2]));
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
  findNear(x: number, y: number, z: number): number {
    const { radius, heads } = this;
    const points = this.points.data;
    const links = this.links.data;
    const cellX = this.cellOf(x);
    const cellY = this.cellOf(y);
    const cellZ = this.cellOf(z);
    const otherX = this.otherCellOf(x, cellX);
    const otherY = this.otherCellOf(y, cellY);
    const otherZ = this.otherCellOf(z, cellZ);
    const straddled = (otherX === cellX ? 0 : 1) | (otherY === cellY ? 0 : 2) | (otherZ === cellZ ? 0 : 4);
    // Visits each subset of the straddled axes, beginning with the point's own cell.
    for (let axes = 0; ; axes = (axes - straddled) & straddled) {
      const hash = hashTriple(axes & 1 ? otherX : cellX, axes & 2 ? otherY : cellY, axes & 4 ? otherZ : cellZ);
      for (let link = heads[hash & (heads.length - 1)]; link !== 0; link = links[link - 1]) {
        const dx = (points[3 * link - 3] - x) / radius;
        const dy = (points[3 * link - 2] - y) / radius;
        const dz = (points[3 * link - 1] - z) / radius;
        if (dx * dx + dy * dy + dz * dz <= 1) return link - 1;
      }
      if (axes === straddled) return -1;
    }
  }

  /** The neighboring cell that the radius reaches into, or else `cell` itself. */
  private otherCellOf(coordinate: number, cell: number): number {
    const below = this.cellOf(coordinate - this.radius);
    return below === cell ? this.cellOf(coordinate + this.radius) : below;
  }

  private cellOf(coordinate: number): number {
    const cell = Math.floor(coordinate / this.cellSize + GRID_SHIFT);
    return Number.isFinite(cell) ? cell : coordinate;
  }
}
