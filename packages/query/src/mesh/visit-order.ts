// An order for a batch of points in which each lies near the last, so that it finds its part of the mesh in the cache.
// It is a counting sort along a Morton curve through the tree's grid.
import { GRID_CELLS, type Tree } from "../bvh/tree.js";

/** Cells along each axis. */
const SIDE = 16;
/** Fewer points share too little to pay for the sort. */
const FEWEST_SORTED = 256;

/** Puts two zeros after each of four bits. */
const spread = (bits: number): number => (bits & 1) | ((bits & 2) << 2) | ((bits & 4) << 4) | ((bits & 8) << 6);

/** The numbers of the points from `from` up to `to`, each once. */
export function visitOrder({ grid }: Tree, points: Float64Array, from: number, to: number): Uint32Array {
  const order = new Uint32Array(to - from);
  if (order.length < FEWEST_SORTED) return order.map((_, i) => from + i);
  const keys = new Uint16Array(order.length);
  const starts = new Uint32Array(SIDE ** 3 + 1);
  const scale = (grid[3] * SIDE) / GRID_CELLS;
  for (let i = from; i < to; i++) {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      const cell = (points[3 * i + axis] - grid[axis]) * scale;
      key |= spread(cell < 0 ? 0 : cell < SIDE ? cell | 0 : SIDE - 1) << axis;
    }
    keys[i - from] = key;
    starts[key + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  for (let i = from; i < to; i++) order[starts[keys[i - from]]++] = i;
  return order;
}
