// Collapses a binary tree into one with four children a node, whose boxes SIMD tests at once (Dammertz, Hanika and
// Keller, "Shallow bounding volume hierarchies for fast SIMD ray tracing of incoherent rays", 2008).
//
// A node is 32 words: its children's four min x as float32, then min y, min z, max x, max y and max z, then four links.
// A link is a node's offset in bytes, or a leaf negated. Boxes are in the tree's unit cube.
import { COUNT, LINK, NODE_WORDS, nodeGirth } from "./tree.js";

/** A leaf is its first place in the tree's order, followed by this many bits of its count. */
export const LEAF_BITS = 3;

const WIDE_WORDS = 32;
const LINKS = 24;
/** Is added around every box. In float32, the slab test misplaces a side by less than half of this. */
const MARGIN = 2 ** -20;
/** A ray meets every leaf that is near it within the margin, so there must be few leaves as small as that. */
const MOST_SPECKS = 64;

/** The cube about the root's box, in grid cells. In its own coordinates, its center is 0 and its side is 1. */
export class UnitCube {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly perCell: number;

  constructor(nodes: Int32Array) {
    this.x = (nodes[0] + nodes[3]) / 2;
    this.y = (nodes[1] + nodes[4]) / 2;
    this.z = (nodes[2] + nodes[5]) / 2;
    this.perCell = 1 / Math.max(nodes[3] - nodes[0], nodes[4] - nodes[1], nodes[5] - nodes[2], 1);
  }
}

class Widener {
  readonly words: Int32Array;
  length = 0;
  specks = 0;
  largestLeaf = 0;
  private readonly floats: Float32Array;

  constructor(
    private readonly nodes: Int32Array,
    private readonly cube: UnitCube,
  ) {
    // At worst, every branch becomes a node. Pages that are never written take no memory.
    this.words = new Int32Array(WIDE_WORDS * Math.floor(nodes.length / NODE_WORDS / 2));
    this.floats = new Float32Array(this.words.buffer);
  }

  /** Adds the node for a branch, then those below it. Gives its link. */
  add(branch: number): number {
    const { nodes, words, floats } = this;
    const at = this.length;
    this.length += WIDE_WORDS;
    const childCount = this.gather(branch, at + LINKS);
    for (let slot = at; slot < at + childCount; slot++) {
      const child = words[slot + LINKS];
      this.writeBox(child, slot);
      words[slot + LINKS] = nodes[child + COUNT] === 0 ? this.add(child) : this.linkToLeaf(child);
    }
    // No ray meets a box that is inside out.
    for (let slot = at + childCount; slot < at + 4; slot++) {
      for (let side = 0; side < 6; side++) floats[slot + 4 * side] = side < 3 ? 2 : -2;
    }
    return 4 * at;
  }

  /** Lists up to four descendants of a branch from `first` on, by opening the largest each time. Gives their number. */
  private gather(branch: number, first: number): number {
    const { nodes, words } = this;
    words[first] = branch;
    let end = first + 1;
    while (end < first + 4) {
      let largest = -1;
      let girth = -1;
      for (let i = first; i < end; i++) {
        if (nodes[words[i] + COUNT] !== 0 || (largest >= 0 && nodeGirth(nodes, words[i]) <= girth)) continue;
        largest = i;
        girth = nodeGirth(nodes, words[i]);
      }
      if (largest < 0) break;
      words[largest] = nodes[words[largest] + LINK] * NODE_WORDS;
      words[end++] = words[largest] + NODE_WORDS;
    }
    return end - first;
  }

  private writeBox(node: number, slot: number): void {
    const { nodes, floats } = this;
    const { x, y, z, perCell } = this.cube;
    floats[slot] = (nodes[node] - x) * perCell - MARGIN;
    floats[slot + 4] = (nodes[node + 1] - y) * perCell - MARGIN;
    floats[slot + 8] = (nodes[node + 2] - z) * perCell - MARGIN;
    floats[slot + 12] = (nodes[node + 3] - x) * perCell + MARGIN;
    floats[slot + 16] = (nodes[node + 4] - y) * perCell + MARGIN;
    floats[slot + 20] = (nodes[node + 5] - z) * perCell + MARGIN;
  }

  private linkToLeaf(leaf: number): number {
    const { nodes } = this;
    this.specks += +(nodeGirth(nodes, leaf) * this.cube.perCell < 4 * MARGIN);
    this.largestLeaf = Math.max(this.largestLeaf, nodes[leaf + COUNT]);
    return -((nodes[leaf + LINK] << LEAF_BITS) | nodes[leaf + COUNT]);
  }
}

/** The wide nodes of a tree whose root is a branch, or `undefined` where they would not serve. */
export function widen(nodes: Int32Array, cube: UnitCube): Int32Array | undefined {
  const widener = new Widener(nodes, cube);
  widener.add(0);
  const serves = widener.specks <= MOST_SPECKS && widener.largestLeaf < 1 << LEAF_BITS;
  return serves ? widener.words.subarray(0, widener.length) : undefined;
}
