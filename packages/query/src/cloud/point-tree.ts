import { LimitError } from "@orthant/linalg-core";
import { Printable, readOptions, refuseOptions } from "@orthant/linalg-core/support";
import { apartFrom, checkCount, checkFlat, checkOut, checkReach } from "../check.js";
import { type BatchOptions, inChunks } from "../mesh/batches.js";
import type { ProgressCallback } from "../types.js";
import { KdSearch } from "./kd-search.js";
import { buildKdTree, cacheOrder, type KdTree } from "./kd-tree.js";

/**
 * The neighbors of each query, nearest first. With `count` for each, those of query `i` start at `i * count`.
 * @category Point clouds
 */
export interface Neighbors {
  /** The numbers of the tree's points; −1 where there are too few. */
  readonly indices: Int32Array;
  /** Infinity where there are too few. */
  readonly distances: Float64Array;
}

/**
 * Any number of neighbors for each query. Those of query `i` are from `offsets[i]` up to `offsets[i + 1]`.
 * @category Point clouds
 */
export interface NeighborLists extends Neighbors {
  readonly offsets: Uint32Array;
}

/**
 * Options of {@link PointTree.nearest}.
 * @category Point clouds
 */
export interface NearestOptions extends BatchOptions<Neighbors> {
  /** How many neighbors to find for each query. Default 1. */
  readonly count?: number;
  /** Farther points are not neighbors. Default Infinity. */
  readonly maxDistance?: number;
}

/** At 12 bytes each, 3 GB. */
const MOST_NEIGHBORS = 250_000_000;

function checkTotal(operation: string, total: number): void {
  if (total <= MOST_NEIGHBORS) return;
  const problem = `expected at most ${MOST_NEIGHBORS} neighbors in all, got ${total} or more`;
  throw new LimitError(operation, `${problem}; pass fewer queries at a time`);
}

/**
 * An index of points in space, for exact searches of their neighbors. A query that is one of the points finds itself.
 *
 * @example
 * ```ts
 * import { PointTree } from "@orthant/query/cloud";
 *
 * const tree = new PointTree([0, 0, 0, 5, 0, 0, 0, 3, 0]);
 * const { indices, distances } = tree.nearest([4, 0, 0], { count: 2 });
 * console.log(indices.join(), distances.join()); // 1,0 1,4
 * ```
 * @category Point clouds
 */
export class PointTree extends Printable {
  readonly #tree: KdTree;

  /** Copies a flat list of points. */
  constructor(points: ArrayLike<number>) {
    super();
    refuseOptions("PointTree", arguments[1]);
    this.#tree = buildKdTree(checkFlat("PointTree", "points", points));
  }

  /** How many points it holds. */
  get pointCount(): number {
    return this.#tree.order.length;
  }

  /** The nearest points to each of a flat list of queries. Of equally near ones, it takes the same on every run. */
  nearest(queries: ArrayLike<number>, options?: NearestOptions): Neighbors {
    const operation = "PointTree.nearest";
    const given = readOptions(operation, options, ["count", "maxDistance", "out", "onProgress"]);
    const count = checkCount(operation, "count", given.count, 1);
    const search = new KdSearch(this.#tree);
    search.setMaxDistance(checkReach(operation, "maxDistance", given.maxDistance, Infinity));
    const checked = checkFlat(operation, "queries", queries);
    const total = (checked.length / 3) * count;
    checkTotal(operation, total);
    const out = readOptions(operation, given.out, ["indices", "distances"]);
    const indices = checkOut<Int32Array>(operation, "out.indices", out.indices, Int32Array, total);
    const distances = checkOut<Float64Array>(operation, "out.distances", out.distances, Float64Array, total);
    const source = apartFrom(checked, indices, distances);
    const turns = cacheOrder(this.#tree, source);
    inChunks(operation, turns.length, given.onProgress, (from, to) => {
      for (let turn = from; turn < to; turn++) {
        const start = turns[turn] * count;
        search.nearest(source, 3 * turns[turn], count);
        copyFound(search, indices, distances, start);
        for (let at = start + search.found; at < start + count; at++) {
          indices[at] = -1;
          distances[at] = Infinity;
        }
      }
    });
    return { indices, distances };
  }

  /** All points at most `radius` from each of a flat list of queries, nearest first. */
  within(
    queries: ArrayLike<number>,
    radius: number,
    options?: { readonly onProgress?: ProgressCallback },
  ): NeighborLists {
    const operation = "PointTree.within";
    const { onProgress } = readOptions(operation, options, ["onProgress"]);
    const search = new KdSearch(this.#tree).setMaxDistance(checkReach(operation, "radius", radius));
    const source = checkFlat(operation, "queries", queries);
    const turns = cacheOrder(this.#tree, source);
    // Counting first costs a second search, and spares growing the lists and then putting them in the queries' order.
    const offsets = new Uint32Array(turns.length + 1);
    let total = 0;
    for (const i of turns) {
      search.around(source, 3 * i);
      offsets[i + 1] = search.found;
      total += search.found;
      checkTotal(operation, total);
    }
    for (let i = 0; i < turns.length; i++) offsets[i + 1] += offsets[i];
    const indices = new Int32Array(total);
    const distances = new Float64Array(total);
    inChunks(operation, turns.length, onProgress, (from, to) => {
      for (let turn = from; turn < to; turn++) {
        search.around(source, 3 * turns[turn]);
        search.sort();
        copyFound(search, indices, distances, offsets[turns[turn]]);
      }
    });
    return { offsets, indices, distances };
  }

  override toString(): string {
    return `PointTree(${this.pointCount} point${this.pointCount === 1 ? "" : "s"})`;
  }
}

function copyFound(search: KdSearch, indices: Int32Array, distances: Float64Array, start: number): void {
  const { found, slots, squares, tree } = search;
  for (let k = 0; k < found; k++) {
    indices[start + k] = tree.order[slots[k]];
    distances[start + k] = Math.sqrt(squares[k]);
  }
}
