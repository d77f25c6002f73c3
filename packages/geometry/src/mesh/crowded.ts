// Most points of a mesh that is already welded have no other near them. Bloom filters tell which those are in two bytes
// a point, which stay in the cache long after a table of the points has outgrown it.
import type { Grid } from "./grid.js";
import { tableSizeFor } from "./point-table.js";

/** Where more points than this share, and a few, seem to be near an earlier one, sorting them out does not pay. */
const LARGEST_SHARE = 1 / 8;
const FEW = 64;

/** A set of hashes that may hold a few more than were added. */
class BloomFilter {
  private readonly words: Int32Array;

  constructor(expectedCount: number) {
    this.words = new Int32Array(tableSizeFor(expectedCount / 4));
  }

  add(hash: number): void {
    this.words[hash & (this.words.length - 1)] |= markOf(hash);
  }

  has(hash: number): boolean {
    return (markOf(hash) & ~this.words[hash & (this.words.length - 1)]) === 0;
  }
}

/** Three bits of a word. */
function markOf(hash: number): number {
  const mixed = Math.imul(hash, 0x2c1b3c6d);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}

/** The ascending numbers of all points within the grid's radius of another, and of a few more; `undefined` if many are. */
export function findCrowded(points: Float64Array, grid: Grid): number[] | undefined {
  const count = points.length / 3;
  const cells = new Int32Array(count);
  const occupied = new BloomFilter(count);
  /** The cells in which a later point may find an earlier one, and the cells of those later points. */
  const busy = new BloomFilter(count / 2);
  let suspects = 0;
  for (let i = 0; i < count; i++) {
    grid.begin(points, 3 * i);
    const own = grid.cell();
    for (let cell = own; ; cell = grid.cell()) {
      if (occupied.has(cell)) {
        if (++suspects > FEW + LARGEST_SHARE * i) return undefined;
        busy.add(cell);
        busy.add(own);
      }
      if (!grid.advance()) break;
    }
    cells[i] = own;
    occupied.add(own);
  }
  const crowded: number[] = [];
  for (let i = 0; i < count; i++) if (busy.has(cells[i])) crowded.push(i);
  return crowded;
}
