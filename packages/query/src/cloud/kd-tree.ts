// A balanced k-d tree (Friedman, Bentley and Finkel, 1977) in flat arrays. Node 1 is the root, and node n has the
// children 2n and 2n + 1. Each halves its points across their widest axis, so duplicates cannot unbalance it. Each also
// keeps the tight box of its points, which prunes far better than the cutting planes do where points lie on a surface.

const POINTS_PER_LEAF = 16;
/** Fewer queries share too little to pay for sorting them. */
const FEWEST_SORTED = 256;

export interface KdTree {
  /** The points, leaf by leaf. A position in this list is a "slot". */
  readonly points: Float64Array;
  /** The caller's number of the point in each slot. */
  readonly order: Uint32Array;
  /** Leaves are the nodes from this number on. */
  readonly firstLeaf: number;
  /** The first slot of each leaf, and then the number of points. */
  readonly leafStarts: Uint32Array;
  /** The least x, y, z and the greatest x, y, z of each node. */
  readonly boxes: Float64Array;
  readonly axes: Uint8Array;
  /** No point of the first child is above this along the axis, and none of the second below. */
  readonly cuts: Float64Array;
}

function measureBox({ points, boxes }: KdTree, node: number, from: number, to: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = 3 * from + axis; at < 3 * to; at += 3) {
      if (points[at] < least) least = points[at];
      if (points[at] > greatest) greatest = points[at];
    }
    boxes[6 * node + axis] = least;
    boxes[6 * node + 3 + axis] = greatest;
  }
}

/** Hoare's selection, with pivots from a fixed pseudo-random sequence so that no scan pattern makes it quadratic. */
function partition({ points, order }: KdTree, axis: number, from: number, to: number, middle: number): void {
  let low = from;
  let high = to - 1;
  let state = middle;
  while (low < high) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const a = points[3 * (low + ((state >>> 2) % (high - low + 1))) + axis];
    const b = points[3 * middle + axis];
    const c = points[3 * (high - ((state >>> 9) % (high - low + 1))) + axis];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    let i = low;
    let j = high;
    while (i <= j) {
      while (points[3 * i + axis] < pivot) i++;
      while (points[3 * j + axis] > pivot) j--;
      if (i > j) break;
      for (let k = 0; k < 3; k++) {
        const coordinate = points[3 * i + k];
        points[3 * i + k] = points[3 * j + k];
        points[3 * j + k] = coordinate;
      }
      const index = order[i];
      order[i++] = order[j];
      order[j--] = index;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

function split(tree: KdTree, node: number, from: number, to: number): void {
  const { boxes, firstLeaf } = tree;
  measureBox(tree, node, from, to);
  if (node >= firstLeaf) {
    tree.leafStarts[node - firstLeaf + 1] = to;
    return;
  }
  const x = boxes[6 * node + 3] - boxes[6 * node];
  const y = boxes[6 * node + 4] - boxes[6 * node + 1];
  const z = boxes[6 * node + 5] - boxes[6 * node + 2];
  const axis = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
  const middle = (from + to) >>> 1;
  partition(tree, axis, from, to, middle);
  tree.axes[node] = axis;
  tree.cuts[node] = tree.points[3 * middle + axis];
  split(tree, 2 * node, from, middle);
  split(tree, 2 * node + 1, middle, to);
}

export function buildKdTree(points: Float64Array): KdTree {
  const count = points.length / 3;
  let firstLeaf = 1;
  while (firstLeaf * POINTS_PER_LEAF < count) firstLeaf *= 2;
  const tree: KdTree = {
    points: points.slice(),
    order: new Uint32Array(count),
    firstLeaf,
    leafStarts: new Uint32Array(firstLeaf + 1),
    boxes: new Float64Array(12 * firstLeaf),
    axes: new Uint8Array(firstLeaf),
    cuts: new Float64Array(firstLeaf),
  };
  for (let i = 0; i < count; i++) tree.order[i] = i;
  split(tree, 1, 0, count);
  return tree;
}

/** The numbers of the queries, sorted by where they fall in the tree, so that each finds its leaves in the cache. */
export function cacheOrder({ firstLeaf, axes, cuts }: KdTree, queries: Float64Array): Uint32Array {
  const order = new Uint32Array(queries.length / 3);
  if (order.length < FEWEST_SORTED) return order.map((_, i) => i);
  const cells = Math.min(Math.max(firstLeaf >> 2, 1), 1 << (29 - Math.clz32(order.length)));
  const keys = new Uint32Array(order.length);
  const starts = new Uint32Array(cells + 1);
  for (let i = 0; i < keys.length; i++) {
    let node = 1;
    while (node < cells) node = 2 * node + +(queries[3 * i + axes[node]] >= cuts[node]);
    keys[i] = node - cells;
    starts[node - cells + 1]++;
  }
  for (let key = 1; key < cells; key++) starts[key] += starts[key - 1];
  for (let i = 0; i < keys.length; i++) order[starts[keys[i]]++] = i;
  return order;
}
