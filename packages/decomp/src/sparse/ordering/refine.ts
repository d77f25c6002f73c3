// Thins a separator by the method of Fiduccia and Mattheyses, as Ashcraft and Liu (1994) put it for nodes. A pass pushes
// the separator toward one side, best move first and uphill too, and then goes back to the best state that it met.
import type { WeightedGraph } from "./coarsen.js";
import { NodeHeap } from "./heap.js";

/** The two parts are the sides 0 and 1. */
export const SEPARATOR = 2;

const MOST_PASSES = 10;
/** The least share of the nodes that either part may hold. */
const LEAST_SHARE = 0.15;

/** The separator's weight for each pair of nodes that it parts, so that a thin one may make up for unequal parts. */
export function separatorCost(separator: number, first: number, second: number): number {
  return Math.min(first, second) > LEAST_SHARE * (first + second) ? separator / (first * second) : Infinity;
}

/** Holds the scratch memory for graphs of up to `size` nodes. */
export class Refiner {
  private readonly heap = new NodeHeap();
  private pushes = 0;
  private readonly gains: Int32Array;
  /** The separator's nodes, and after them those that a pass pulls into it. */
  private readonly members: Int32Array;
  private memberCount = 0;
  private readonly moved: Int32Array;
  private readonly weights = new Int32Array(3);

  constructor(size: number) {
    this.gains = new Int32Array(size);
    this.members = new Int32Array(size);
    this.moved = new Int32Array(size);
  }

  /** Improves `sides` in place, and gives its cost. */
  refine(graph: WeightedGraph, sides: Uint8Array): number {
    const { weights } = this;
    weights.fill(0);
    this.memberCount = 0;
    for (let node = 0; node < sides.length; node++) {
      weights[sides[node]] += graph.nodeWeights[node];
      if (sides[node] === SEPARATOR) this.members[this.memberCount++] = node;
    }
    const lighter = weights[0] < weights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++) {
      failures = this.grow(graph, sides, (lighter + pass) & 1) ? 0 : failures + 1;
    }
    return separatorCost(weights[SEPARATOR], weights[0], weights[1]);
  }

  /** Among equal gains the newest comes first, which keeps a pass at work in one place. */
  private enqueue(node: number): void {
    this.heap.push(node, this.gains[node] + ++this.pushes * 1e-9);
  }

  /** One pass, which moves nodes of the separator to the side `to`. Gives whether it gained anything. */
  private grow({ starts, neighbors, nodeWeights }: WeightedGraph, sides: Uint8Array, to: number): boolean {
    const { heap, gains, members, moved, weights } = this;
    const from = 1 - to;
    let count = this.memberCount;
    heap.length = this.pushes = 0;
    for (let m = 0; m < count; m++) {
      const node = members[m];
      let gain = nodeWeights[node];
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        if (sides[neighbors[k]] === from) gain -= nodeWeights[neighbors[k]];
      }
      gains[node] = gain;
      this.enqueue(node);
    }

    const patience = Math.min(count + 8, 300);
    let [separator, grown, shrunk] = [weights[SEPARATOR], weights[to], weights[from]];
    let bestCost = separatorCost(separator, grown, shrunk);
    let bestMoves = 0;
    let bestCount = count;
    let moves = 0;
    while (heap.length > 0 && moves - bestMoves < patience) {
      // Gains only rise during a pass, so a node's newest entry comes first, and the others find it gone.
      const node = heap.pop();
      if (sides[node] !== SEPARATOR) continue;
      sides[node] = to;
      moved[moves++] = node;
      grown += nodeWeights[node];
      separator -= nodeWeights[node];
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const pulled = neighbors[k];
        if (sides[pulled] !== from) continue;
        const weight = nodeWeights[pulled];
        sides[pulled] = SEPARATOR;
        members[count++] = pulled;
        shrunk -= weight;
        separator += weight;
        let gain = weight;
        for (let q = starts[pulled]; q < starts[pulled + 1]; q++) {
          const other = neighbors[q];
          if (sides[other] === from) gain -= nodeWeights[other];
          else if (sides[other] === SEPARATOR) {
            gains[other] += weight;
            this.enqueue(other);
          }
        }
        gains[pulled] = gain;
        this.enqueue(pulled);
      }
      const cost = separatorCost(separator, grown, shrunk);
      if (cost >= bestCost) continue;
      bestCost = cost;
      bestMoves = moves;
      bestCount = count;
      weights[SEPARATOR] = separator;
      weights[to] = grown;
      weights[from] = shrunk;
    }

    while (moves > bestMoves) sides[moved[--moves]] = SEPARATOR;
    while (count > bestCount) sides[members[--count]] = from;
    this.memberCount = 0;
    for (let m = 0; m < count; m++) if (sides[members[m]] === SEPARATOR) members[this.memberCount++] = members[m];
    return bestMoves > 0;
  }
}
