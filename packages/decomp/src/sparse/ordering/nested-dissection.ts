// Nested dissection (George, 1973): cut the graph by a small separator, order the separator last, and do the same with
// each part. The cuts only assign stages; minimum degree then orders the nodes within each stage (Liu, 1989).
import { threshold } from "../../shared/thresholds.js";
import { denseDegree, type Graph, identityOrder } from "./graph.js";
import { minimumDegreeOrder } from "./minimum-degree.js";
import { SEPARATOR } from "./refine.js";
import { SeparatorFinder } from "./separator.js";

/** A connected part of the whole graph. */
interface Part extends Graph {
  /** The name of each node in the whole graph. */
  readonly names: Int32Array;
}

/** The connected parts of more than `smallest` nodes that remain without the separator. */
function partsBetween({ starts, neighbors, names }: Part, sides: Uint8Array, smallest: number): Part[] {
  const parts: Part[] = [];
  const placeOf = new Int32Array(names.length).fill(-1);
  const queue = new Int32Array(names.length);
  const partStarts = new Int32Array(names.length + 1);
  const partNeighbors = new Int32Array(neighbors.length);
  for (let root = 0; root < names.length; root++) {
    if (placeOf[root] >= 0 || sides[root] === SEPARATOR) continue;
    placeOf[root] = 0;
    queue[0] = root;
    let size = 1;
    let length = 0;
    for (let head = 0; head < size; head++) {
      const node = queue[head];
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const other = neighbors[k];
        if (sides[other] === SEPARATOR) continue;
        if (placeOf[other] < 0) {
          placeOf[other] = size;
          queue[size++] = other;
        }
        partNeighbors[length++] = placeOf[other];
      }
      partStarts[head + 1] = length;
      queue[head] = names[node];
    }
    if (size <= smallest) continue;
    parts.push({
      starts: partStarts.slice(0, size + 1),
      neighbors: partNeighbors.slice(0, length),
      names: queue.slice(0, size),
    });
  }
  return parts;
}

/** The nodes in an order of elimination that causes little fill, above all in three-dimensional meshes. */
export function nestedDissectionOrder(graph: Graph): Int32Array {
  const { starts, neighbors } = graph;
  const size = starts.length - 1;
  const smallest = threshold(100, 3);
  const finder = new SeparatorFinder(size);
  const ones = new Int32Array(Math.max(size, neighbors.length)).fill(1);
  const isDense = (node: number): boolean => starts[node + 1] - starts[node] > denseDegree(size);
  const denseRows = new Uint8Array(size).map((_, node) => (isDense(node) ? SEPARATOR : 0));

  /** The round in which a node joined a separator, from 1. */
  const rounds = new Int32Array(size);
  let round = 1;
  for (
    let parts = partsBetween({ ...graph, names: identityOrder(size) }, denseRows, smallest);
    parts.length > 0;
    round++
  ) {
    parts = parts.flatMap((part) => {
      const { starts, neighbors, names } = part;
      const sides = finder.find({ starts, neighbors, nodeWeights: ones.subarray(0, names.length), edgeWeights: ones });
      if (!sides) return [];
      for (let node = 0; node < names.length; node++) if (sides[node] === SEPARATOR) rounds[names[node]] = round;
      return partsBetween(part, sides, smallest);
    });
  }
  return minimumDegreeOrder(
    graph,
    rounds.map((joined) => (joined === 0 ? 0 : round - joined)),
  );
}
