// Finds a small set of nodes that cuts a connected graph in two. Two kinds of candidate compete: a level of a
// breadth-first search from a far node (George and Liu, 1978), which finds the slanted cuts that suit regular grids, and
// a cut of a much coarser graph, refined on the way back (Karypis and Kumar, 1998), which suits irregular ones.
import { Random } from "@orthant/linalg-core";
import { coarsen, type WeightedGraph } from "./coarsen.js";
import { Refiner, SEPARATOR, separatorCost } from "./refine.js";

/** Coarsening stops at about this many nodes. */
const COARSEST = 100;
/** A smaller graph causes too little of the fill to repay coarsening. */
const LEAST_COARSENED = 500;
const SEARCHES = 2;
/** Coarsening is the dearer kind. Once it has lost this often in a row, it is tried on only one graph in so many. */
const PATIENCE = 3;
const RETRY_INTERVAL = 6;

interface Cut {
  readonly sides: Uint8Array;
  /** Infinity where it is no use. */
  readonly cost: number;
}

export class SeparatorFinder {
  private readonly random = new Random(1);
  private readonly refiner: Refiner;
  private readonly queue: Int32Array;
  private readonly levels: Int32Array;
  private graphsSinceCoarseWin = 0;

  constructor(size: number) {
    this.refiner = new Refiner(size);
    this.queue = new Int32Array(size);
    this.levels = new Int32Array(size);
  }

  /** The side of each node, or `undefined` where no cut leaves two fair parts. The nodes weigh 1 each. */
  find(graph: WeightedGraph): Uint8Array | undefined {
    const size = graph.nodeWeights.length;
    let best = this.cutAtLevels(graph, size);
    const since = size >= LEAST_COARSENED ? this.graphsSinceCoarseWin++ : undefined;
    if (since !== undefined && (since < PATIENCE || since % RETRY_INTERVAL === 0)) {
      const other = this.cutCoarsely(graph, size);
      if (other.cost < best.cost) [best, this.graphsSinceCoarseWin] = [other, 0];
    }
    return best.cost < Infinity ? best.sides : undefined;
  }

  private cutCoarsely(graph: WeightedGraph, totalWeight: number): Cut {
    const size = graph.nodeWeights.length;
    const coarser = size > COARSEST ? coarsen(graph, (3 * totalWeight) / COARSEST, this.random) : undefined;
    if (!coarser || coarser.graph.nodeWeights.length > 0.9 * size) return this.cutAtLevels(graph, totalWeight);
    const coarseSides = this.cutCoarsely(coarser.graph, totalWeight).sides;
    const sides = new Uint8Array(size);
    for (let node = 0; node < size; node++) sides[node] = coarseSides[coarser.coarseOf[node]];
    return { sides, cost: this.refiner.refine(graph, sides) };
  }

  private cutAtLevels(graph: WeightedGraph, totalWeight: number): Cut {
    const size = graph.nodeWeights.length;
    let best: Cut | undefined;
    for (let search = 0; search < SEARCHES; search++) {
      const farNode = this.search(graph, this.random.integer(size));
      this.search(graph, farNode);
      const level = this.bestLevel(graph, totalWeight);
      const sides = new Uint8Array(size);
      for (let node = 0; node < size; node++) {
        if (this.levels[node] >= level) sides[node] = this.levels[node] === level ? SEPARATOR : 1;
      }
      const cost = this.refiner.refine(graph, sides);
      if (!best || cost < best.cost) best = { sides, cost };
    }
    return best as Cut;
  }

  /** Fills `queue` and `levels` by a breadth-first search, and gives the last node that it reached. */
  private search({ starts, neighbors, nodeWeights }: WeightedGraph, root: number): number {
    const { queue, levels } = this;
    levels.fill(-1, 0, nodeWeights.length);
    levels[root] = 0;
    queue[0] = root;
    let length = 1;
    for (let head = 0; head < length; head++) {
      const node = queue[head];
      const level = levels[node] + 1;
      for (let k = starts[node], end = starts[node + 1]; k < end; k++) {
        const other = neighbors[k];
        if (levels[other] >= 0) continue;
        levels[other] = level;
        queue[length++] = other;
      }
    }
    return queue[length - 1];
  }

  /** The cheapest level of the last search. Failing any fair one, it is the middle one, for refinement to work on. */
  private bestLevel({ nodeWeights }: WeightedGraph, totalWeight: number): number {
    const { queue, levels } = this;
    const size = nodeWeights.length;
    let best = levels[queue[size >> 1]];
    let bestCost = Infinity;
    for (let at = 0, level = 0, before = 0; at < size; level++) {
      let weight = 0;
      while (at < size && levels[queue[at]] === level) weight += nodeWeights[queue[at++]];
      const cost = separatorCost(weight, before, totalWeight - before - weight);
      if (cost < bestCost) [best, bestCost] = [level, cost];
      before += weight;
    }
    return best;
  }
}
