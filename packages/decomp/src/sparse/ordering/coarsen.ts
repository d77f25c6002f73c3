// Halves a graph by joining each node to the free neighbor along its heaviest edge (Karypis and Kumar, 1998).
import type { Random } from "@orthant/linalg-core";
import type { Graph } from "./graph.js";

/** A graph whose nodes and edges each stand for so many of a finer one. */
export interface WeightedGraph extends Graph {
  readonly nodeWeights: Int32Array;
  readonly edgeWeights: Int32Array;
}

export interface Coarsening {
  readonly graph: WeightedGraph;
  readonly coarseOf: Int32Array;
}

/** Nodes are shuffled only within runs of this length, which keeps their neighbors in the cache. */
const SHUFFLED_RUN = 256;

function matchHeavyEdges(graph: WeightedGraph, heaviestNode: number, random: Random): Int32Array {
  const { starts, neighbors, nodeWeights, edgeWeights } = graph;
  const size = nodeWeights.length;
  const mate = new Int32Array(size).fill(-1);
  for (let base = 0; base < size; base += SHUFFLED_RUN) {
    // An odd stride visits each place of the run once.
    const stride = 2 * random.integer(SHUFFLED_RUN / 2) + 1;
    for (let turn = 0; turn < SHUFFLED_RUN; turn++) {
      const node = base + ((turn * stride) & (SHUFFLED_RUN - 1));
      if (node >= size || mate[node] >= 0) continue;
      let best = node;
      for (let k = starts[node], heaviest = 0; k < starts[node + 1]; k++) {
        const other = neighbors[k];
        if (edgeWeights[k] <= heaviest || mate[other] >= 0) continue;
        if (nodeWeights[node] + nodeWeights[other] > heaviestNode) continue;
        best = other;
        heaviest = edgeWeights[k];
      }
      mate[node] = best;
      mate[best] = node;
    }
  }
  return mate;
}

export function coarsen(fine: WeightedGraph, heaviestNode: number, random: Random): Coarsening {
  const mate = matchHeavyEdges(fine, heaviestNode, random);
  const coarseOf = new Int32Array(mate.length);
  let size = 0;
  for (let node = 0; node < mate.length; node++) if (mate[node] >= node) coarseOf[node] = coarseOf[mate[node]] = size++;

  const starts = new Int32Array(size + 1);
  const neighbors = new Int32Array(fine.starts[mate.length]);
  const edgeWeights = new Int32Array(neighbors.length);
  const nodeWeights = new Int32Array(size);
  const placeOf = new Int32Array(size).fill(-1);
  for (let node = 0, length = 0; node < mate.length; node++) {
    if (mate[node] < node) continue;
    const coarse = coarseOf[node];
    const first = length;
    for (let member = node; ; member = mate[node]) {
      nodeWeights[coarse] += fine.nodeWeights[member];
      for (let k = fine.starts[member], end = fine.starts[member + 1]; k < end; k++) {
        const other = coarseOf[fine.neighbors[k]];
        if (other === coarse) continue;
        if (placeOf[other] < first) {
          placeOf[other] = length;
          neighbors[length++] = other;
        }
        edgeWeights[placeOf[other]] += fine.edgeWeights[k];
      }
      if (member === mate[node]) break;
    }
    starts[coarse + 1] = length;
  }
  return { graph: { starts, neighbors, nodeWeights, edgeWeights }, coarseOf };
}
