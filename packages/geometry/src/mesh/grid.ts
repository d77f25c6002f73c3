import { hashTriple } from "./point-table.js";

// Models favor round coordinates; the shift keeps those away from the cells' walls.
const GRID_SHIFT = 0.381966;

/**
 * Cubic cells, known by their hashes, for finding the points within a radius of each other. A point is given by its
 * offset in a flat list, because V8 boxes numbers that cross a call.
 */
export class Grid {
  /** The point's own cell along each axis, then the other that its radius reaches into. */
  private readonly reached = new Float64Array(6);
  /** A bit for each axis along which there is such another, and for each along which the cell at hand is that. */
  private straddled = 0;
  private axes = 0;
  private readonly cellSize: number;

  /** `radiiPerCell` is above 2, so that a search meets at most two cells on each axis. */
  constructor(
    readonly radius: number,
    radiiPerCell: number,
  ) {
    this.cellSize = radius * radiiPerCell;
  }

  cellAt(list: Float64Array, at: number): number {
    return hashTriple(this.cellOf(list[at]), this.cellOf(list[at + 1]), this.cellOf(list[at + 2]));
  }

  /** Starts on the cells within the radius of a point, at its own. */
  begin(list: Float64Array, at: number): void {
    const { reached } = this;
    let straddled = 0;
    for (let axis = 0; axis < 3; axis++) {
      const own = this.cellOf(list[at + axis]);
      const other = this.otherCellOf(list[at + axis], own);
      reached[axis] = own;
      reached[axis + 3] = other;
      straddled |= +(other !== own) << axis;
    }
    this.straddled = straddled;
    this.axes = 0;
  }

  /** Moves to the next of them, by visiting each subset of the straddled axes. False after the last. */
  advance(): boolean {
    if (this.axes === this.straddled) return false;
    this.axes = (this.axes - this.straddled) & this.straddled;
    return true;
  }

  /** The cell at hand. */
  cell(): number {
    const { reached, axes } = this;
    return hashTriple(reached[axes & 1 ? 3 : 0], reached[axes & 2 ? 4 : 1], reached[axes & 4 ? 5 : 2]);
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
