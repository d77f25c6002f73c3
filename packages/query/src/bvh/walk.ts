// General traversals, driven by callbacks. Rays and closest points on meshes have loops of their own.
import { COUNT, type Hierarchy, LINK, NODE_WORDS, nodeGirth, readNodeBox, type Tree } from "./tree.js";

/** A branch-and-bound search for the item of least cost. */
export interface Walker {
  /** Nodes whose bound exceeds it are skipped. `visit` may lower it. */
  limit: number;
  /** A cost that nothing in the box undercuts, or Infinity to skip the box whatever the limit. */
  bound(box: Float64Array): number;
  visit(item: number): void;
}

/**
 * Visits the items of every leaf within the walker's limit, the more promising child first. Without an `order`, an item
 * is known by its slot.
 */
export function walkTree(tree: Hierarchy & Partial<Pick<Tree, "order">>, walker: Walker): void {
  const { nodes, order } = tree;
  const box = new Float64Array(6);
  const boundOf = (node: number): number => {
    readNodeBox(tree, node, box);
    return walker.bound(box);
  };
  const enter = (node: number, bound: number): void => {
    if (bound > walker.limit || bound === Infinity) return;
    const link = nodes[node + LINK];
    const count = nodes[node + COUNT];
    if (count > 0) {
      for (let i = link; i < link + count; i++) walker.visit(order ? order[i] : i);
      return;
    }
    const left = link * NODE_WORDS;
    const leftBound = boundOf(left);
    const rightBound = boundOf(left + NODE_WORDS);
    if (leftBound <= rightBound) enter(left, leftBound);
    enter(left + NODE_WORDS, rightBound);
    if (leftBound > rightBound) enter(left, leftBound);
  };
  if (nodes.length > 0) enter(0, boundOf(0));
}

/** Whether the boxes at these offsets overlap or touch. */
export function boxesMeet(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): boolean {
  return (
    a[i] <= b[j + 3] &&
    b[j] <= a[i + 3] &&
    a[i + 1] <= b[j + 4] &&
    b[j + 1] <= a[i + 4] &&
    a[i + 2] <= b[j + 5] &&
    b[j + 2] <= a[i + 5]
  );
}

/** The distance from a point to the box at an offset; zero inside. */
export function distanceToBox(boxes: Float64Array, at: number, x: number, y: number, z: number): number {
  const dx = Math.max(boxes[at] - x, x - boxes[at + 3], 0);
  const dy = Math.max(boxes[at + 1] - y, y - boxes[at + 4], 0);
  const dz = Math.max(boxes[at + 2] - z, z - boxes[at + 5], 0);
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** Where a ray (origin, then direction) enters the box at an offset, grown by `slack`; Infinity on a miss. */
export function entryIntoBox(boxes: Float64Array, at: number, ray: Float64Array, slack: number): number {
  let entry = 0;
  let exit = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    const low = boxes[at + axis] - slack - ray[axis];
    const high = boxes[at + axis + 3] + slack - ray[axis];
    const speed = ray[axis + 3];
    if (speed === 0) {
      if (low > 0 || high < 0) return Infinity;
    } else {
      entry = Math.max(entry, (speed > 0 ? low : high) / speed);
      exit = Math.min(exit, (speed > 0 ? high : low) / speed);
    }
  }
  return entry <= exit * (1 + 4 * Number.EPSILON) ? entry : Infinity;
}

/** Visits each pair of items whose leaves meet. Without a second tree: each pair within the first, once. */
export function walkLeafPairs(first: Tree, other: Tree | undefined, visit: (a: number, b: number) => void): void {
  const second = other ?? first;
  const box1 = new Float64Array(6);
  const box2 = new Float64Array(6);
  const meet = (a: number, b: number): boolean => {
    if (!other) return boxesMeet(first.nodes, a, first.nodes, b);
    readNodeBox(first, a, box1);
    readNodeBox(second, b, box2);
    return boxesMeet(box1, 0, box2, 0);
  };
  const enter = (a: number, b: number): void => {
    if (!meet(a, b)) return;
    const same = !other && a === b;
    const link1 = first.nodes[a + LINK];
    const link2 = second.nodes[b + LINK];
    const count1 = first.nodes[a + COUNT];
    const count2 = second.nodes[b + COUNT];
    if (count1 > 0 && count2 > 0) {
      for (let i = link1; i < link1 + count1; i++) {
        for (let j = same ? i + 1 : link2; j < link2 + count2; j++) visit(first.order[i], second.order[j]);
      }
    } else if (same) {
      const left = link1 * NODE_WORDS;
      enter(left, left);
      enter(left, left + NODE_WORDS);
      enter(left + NODE_WORDS, left + NODE_WORDS);
    } else if (opensFirst(first, a, second, b)) {
      enter(link1 * NODE_WORDS, b);
      enter((link1 + 1) * NODE_WORDS, b);
    } else {
      enter(a, link2 * NODE_WORDS);
      enter(a, (link2 + 1) * NODE_WORDS);
    }
  };
  if (first.nodes.length > 0 && second.nodes.length > 0) enter(0, 0);
}

/** Which of two nodes, not both leaves, a paired descent opens. */
export function opensFirst(first: Hierarchy, a: number, second: Hierarchy, b: number): boolean {
  if (first.nodes[a + COUNT] > 0) return false;
  if (second.nodes[b + COUNT] > 0) return true;
  return nodeGirth(first.nodes, a) * second.grid[3] >= nodeGirth(second.nodes, b) * first.grid[3];
}
