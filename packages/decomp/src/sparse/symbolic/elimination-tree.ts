// The elimination tree (Liu, 1990) and the factor's column counts (Gilbert, Ng and Peyton, 1994), both in nearly
// linear time in the size of the matrix rather than of its factor.
import { type Graph, invert } from "../ordering/graph.js";

export interface EliminationTree {
  /** The node that is eliminated at each step. The steps are a postorder of the tree. */
  readonly order: Int32Array;
  /** The step at which each node is eliminated. */
  readonly stepOf: Int32Array;
  /** By step, the parent's step, or −1 at a root. */
  readonly parent: Int32Array;
  /** By step, the entries in that column of the factor, with the diagonal. */
  readonly columnCounts: Int32Array;
}

function findParents({ starts, neighbors }: Graph, order: Int32Array): Int32Array {
  const stepOf = invert(order);
  const parent = new Int32Array(order.length).fill(-1);
  const shortcut = new Int32Array(order.length).fill(-1);
  for (let step = 0; step < order.length; step++) {
    for (let k = starts[order[step]]; k < starts[order[step] + 1]; k++) {
      for (let node = stepOf[neighbors[k]]; node >= 0 && node < step; ) {
        const above = shortcut[node];
        shortcut[node] = step;
        if (above < 0) parent[node] = step;
        node = above;
      }
    }
  }
  return parent;
}

/** Each node's place in a postorder. Parents come after their children, so two sweeps do without a stack. */
function postorderPlaces(parent: Int32Array): Int32Array {
  const size = parent.length;
  const subtreeSize = new Int32Array(size).fill(1);
  for (let node = 0; node < size; node++) if (parent[node] >= 0) subtreeSize[parent[node]] += subtreeSize[node];
  const place = new Int32Array(size);
  // Index `size` stands for a root above all the trees.
  const freeEnd = new Int32Array(size + 1);
  freeEnd[size] = size;
  for (let node = size - 1; node >= 0; node--) {
    const above = parent[node] < 0 ? size : parent[node];
    place[node] = freeEnd[node] = freeEnd[above] - 1;
    freeEnd[above] -= subtreeSize[node];
  }
  return place;
}

/**
 * Row i of the factor is a subtree with root i. It puts +1 on each of its leaves, and −1 on the common ancestor of
 * consecutive leaves and on the parent of i. The sum over all below a node is then that column's count.
 */
function countColumns(
  { starts, neighbors }: Graph,
  order: Int32Array,
  stepOf: Int32Array,
  parent: Int32Array,
): Int32Array {
  const size = order.length;
  const counts = new Int32Array(size);
  const lastNode = new Int32Array(size).fill(-1);
  const ancestor = new Int32Array(size);
  for (let step = 0; step < size; step++) ancestor[step] = step;
  for (let step = 0; step < size; step++) {
    if (lastNode[step] < 0) counts[step]++;
    for (let k = starts[order[step]]; k < starts[order[step] + 1]; k++) {
      const row = stepOf[neighbors[k]];
      if (row < step) continue;
      // Where `step` is no leaf, it is itself the common ancestor, and the two marks cancel.
      counts[step]++;
      let common = lastNode[row];
      lastNode[row] = step;
      if (common < 0) continue;
      for (; ancestor[common] !== common; common = ancestor[common]) ancestor[common] = ancestor[ancestor[common]];
      counts[common]--;
    }
    if (parent[step] < 0) continue;
    counts[parent[step]]--;
    ancestor[step] = parent[step];
  }
  for (let step = 0; step < size; step++) if (parent[step] >= 0) counts[parent[step]] += counts[step];
  return counts;
}

/** The tree for an order of elimination, which is rearranged in a way that leaves the fill as it is. */
export function buildEliminationTree(graph: Graph, givenOrder: Int32Array): EliminationTree {
  const givenParent = findParents(graph, givenOrder);
  const place = postorderPlaces(givenParent);
  const order = new Int32Array(place.length);
  const parent = new Int32Array(place.length);
  for (let step = 0; step < place.length; step++) {
    order[place[step]] = givenOrder[step];
    parent[place[step]] = givenParent[step] < 0 ? -1 : place[givenParent[step]];
  }
  const stepOf = invert(order);
  return { order, stepOf, parent, columnCounts: countColumns(graph, order, stepOf, parent) };
}
