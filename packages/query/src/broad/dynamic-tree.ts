// A binary tree over boxes that come, go and move. Changes wait until the next query. A moved box keeps its place in
// the tree, whose boxes are refitted; a new one goes where it lengthens the boxes least; and the tree is built anew
// once it has grown slack, which spreads that cost over many frames.
import { buildTree } from "../bvh/build.js";
import { COUNT, LINK, MAX_DEPTH, NODE_WORDS, snapBoxes } from "../bvh/tree.js";
import type { Walker } from "../bvh/walk.js";
import { doubled } from "../doubled.js";

/** In `nodeOf`: the handle is not in use, or its box is not yet in the tree. */
const FREE = -2;
const WAITING = -1;
/** The tree is rebuilt when the mean size of its branches has grown by this factor. */
const SLACK = 1.1;
/** With more than this share of the boxes changed, one pass over the whole tree is quicker than a pass for each. */
const MANY = 1 / 8;

export class DynamicTree {
  count = 0;
  /** Every handle is below it. */
  handleLimit = 0;
  /** Six numbers for each handle. After writing a box, call `moved`. */
  items = new Float64Array(6 * 16);
  /** Six numbers for each node. The root is node 0, and siblings are an odd node and the one after it. */
  boxes = new Float64Array(6 * 32);
  /** Of a branch, its first child. Of a leaf, the complement of its handle. */
  links = new Int32Array(32);
  /** The number of boxes in the tree, after `update`. */
  leafCount = 0;

  private parents = new Int32Array(32);
  private nodeOf = new Int32Array(16);
  private nodeLimit = 1;
  private readonly freeHandles: number[] = [];
  private readonly freePairs: number[] = [];
  /** Handles that were inserted or moved, perhaps more than once, as long as they are few. */
  private readonly changed: number[] = [];
  private changeCount = 0;
  private waitingCount = 0;
  private changesSinceCheck = 0;
  /** The branches, with children after their parents; empty when the structure has changed. */
  private readonly branches: number[] = [];
  private builtCost = 0.5;

  has(handle: number): boolean {
    return Number.isInteger(handle) && handle >= 0 && handle < this.handleLimit && this.nodeOf[handle] !== FREE;
  }

  /** A handle, whose box the caller writes. */
  insert(): number {
    const handle = this.freeHandles.pop() ?? this.handleLimit++;
    if (handle === this.nodeOf.length) {
      this.nodeOf = doubled(this.nodeOf);
      this.items = doubled(this.items);
    }
    this.nodeOf[handle] = WAITING;
    this.count++;
    this.waitingCount++;
    this.moved(handle);
    return handle;
  }

  moved(handle: number): void {
    if (this.changeCount++ === this.changed.length && this.changeCount <= MANY * this.count) this.changed.push(handle);
  }

  movedAll(): void {
    this.changeCount += this.count + 1;
  }

  remove(handle: number): void {
    const leaf = this.nodeOf[handle];
    this.nodeOf[handle] = FREE;
    this.freeHandles.push(handle);
    this.count--;
    if (leaf === WAITING) {
      this.waitingCount--;
      return;
    }
    this.leafCount--;
    this.changesSinceCheck++;
    this.branches.length = 0;
    if (leaf === 0) return;
    const parent = this.parents[leaf];
    const pair = this.links[parent];
    this.copyNode(2 * pair + 1 - leaf, parent);
    this.freePairs.push(pair);
    this.refitAbove(parent);
  }

  /** Brings the tree up to date with the changes. */
  update(): void {
    if (this.changeCount === 0) return;
    const { changed } = this;
    const isListed = this.changeCount === changed.length;
    let isSound = this.waitingCount <= MANY * this.leafCount;
    if (isSound && this.waitingCount > 0) {
      const handles = isListed ? changed : Array.from({ length: this.handleLimit }, (_, handle) => handle);
      isSound = handles.every((handle) => this.nodeOf[handle] !== WAITING || this.attach(handle));
    }
    this.changesSinceCheck += this.changeCount;
    if (isSound && isListed && this.changesSinceCheck < this.count) {
      for (const handle of changed) if (this.nodeOf[handle] >= 0) this.refitLeaf(handle);
    } else if (!isSound || this.refitAll() > SLACK * this.builtCost) {
      this.rebuild();
    }
    changed.length = this.changeCount = this.waitingCount = 0;
  }

  /** Visits the handles whose boxes are within the walker's limit, the more promising first. */
  walk(walker: Walker): void {
    this.update();
    const { boxes, links } = this;
    const box = new Float64Array(6);
    const boundOf = (node: number): number => {
      for (let k = 0; k < 6; k++) box[k] = boxes[6 * node + k];
      return walker.bound(box);
    };
    const enter = (node: number, bound: number): void => {
      if (bound > walker.limit || bound === Infinity) return;
      const left = links[node];
      if (left < 0) {
        walker.visit(~left);
        return;
      }
      const leftBound = boundOf(left);
      const rightBound = boundOf(left + 1);
      if (leftBound <= rightBound) enter(left, leftBound);
      enter(left + 1, rightBound);
      if (leftBound > rightBound) enter(left, leftBound);
    };
    if (this.leafCount > 0) enter(0, boundOf(0));
  }

  /** Parents come before their children. */
  listBranches(): readonly number[] {
    const { branches, links } = this;
    if (branches.length > 0 || this.leafCount < 2) return branches;
    branches.push(0);
    for (let i = 0; i < branches.length; i++) {
      const left = links[branches[i]];
      if (links[left] >= 0) branches.push(left);
      if (links[left + 1] >= 0) branches.push(left + 1);
    }
    return branches;
  }

  private reserve(nodeCount: number): void {
    while (this.links.length < nodeCount) {
      this.links = doubled(this.links);
      this.parents = doubled(this.parents);
      this.boxes = doubled(this.boxes);
    }
  }

  private link(node: number, link: number): void {
    this.links[node] = link;
    if (link < 0) this.nodeOf[~link] = node;
    else this.parents[link] = this.parents[link + 1] = node;
  }

  private copyNode(from: number, to: number): void {
    this.boxes.copyWithin(6 * to, 6 * from, 6 * from + 6);
    this.link(to, this.links[from]);
  }

  /** Puts a waiting box into a tree that is not empty. False if that would make it too deep. */
  private attach(handle: number): boolean {
    let node = 0;
    for (let depth = 1; this.links[node] >= 0; depth++) {
      if (depth >= MAX_DEPTH) return false;
      const left = this.links[node];
      node = this.growthOf(left, handle) <= this.growthOf(left + 1, handle) ? left : left + 1;
    }
    const pair = this.freePairs.pop() ?? this.nodeLimit;
    this.nodeLimit = Math.max(this.nodeLimit, pair + 2);
    this.reserve(this.nodeLimit);
    this.copyNode(node, pair);
    this.link(pair + 1, ~handle);
    this.link(node, pair);
    this.leafCount++;
    this.branches.length = 0;
    this.refitLeaf(handle);
    return true;
  }

  /** By how much a node's edges would lengthen to hold a handle's box, and a little of their length to break ties. */
  private growthOf(node: number, handle: number): number {
    const { boxes, items } = this;
    let growth = 0;
    for (let k = 0; k < 3; k++) {
      const low = boxes[6 * node + k];
      const high = boxes[6 * node + 3 + k];
      growth += Math.max(high, items[6 * handle + 3 + k]) - Math.min(low, items[6 * handle + k]) - 0.99 * (high - low);
    }
    return growth;
  }

  private refitLeaf(handle: number): void {
    const leaf = this.nodeOf[handle];
    for (let k = 0; k < 6; k++) this.boxes[6 * leaf + k] = this.items[6 * handle + k];
    this.refitAbove(leaf);
  }

  private refitAbove(from: number): void {
    for (let node = from; node !== 0; ) {
      node = this.parents[node];
      fitBranch(this.boxes, 6 * node, 6 * this.links[node]);
    }
  }

  /** Gives a mean of the branches' sizes. */
  private refitAll(): number {
    const { boxes, items, links, nodeOf } = this;
    this.changesSinceCheck = 0;
    for (let handle = 0; handle < this.handleLimit; handle++) {
      const leaf = nodeOf[handle];
      if (leaf >= 0) for (let k = 0; k < 6; k++) boxes[6 * leaf + k] = items[6 * handle + k];
    }
    const branches = this.listBranches();
    let cost = 0;
    for (let i = branches.length - 1; i >= 0; i--) {
      const at = 6 * branches[i];
      fitBranch(boxes, at, 6 * links[branches[i]]);
      const girth = boxes[at + 3] - boxes[at] + (boxes[at + 4] - boxes[at + 1]) + (boxes[at + 5] - boxes[at + 2]);
      // The square root keeps a few huge boxes, such as the ground's, from drowning out the rest.
      cost += Math.sqrt(girth);
    }
    return cost / Math.max(branches.length, 1);
  }

  private rebuild(): void {
    const { items, nodeOf, count } = this;
    const handles = new Int32Array(count);
    const packed = new Float64Array(6 * count);
    for (let handle = 0, i = 0; i < count; handle++) {
      if (nodeOf[handle] === FREE) continue;
      for (let k = 0; k < 6; k++) packed[6 * i + k] = items[6 * handle + k];
      handles[i++] = handle;
    }
    const { nodes, order } = buildTree(snapBoxes(packed), 1);
    this.nodeLimit = Math.max(nodes.length / NODE_WORDS, 1);
    this.reserve(this.nodeLimit);
    for (let at = 0; at < nodes.length; at += NODE_WORDS) {
      this.link(at / NODE_WORDS, nodes[at + COUNT] === 0 ? nodes[at + LINK] : ~handles[order[nodes[at + LINK]]]);
    }
    this.leafCount = count;
    this.freePairs.length = this.branches.length = 0;
    this.builtCost = this.refitAll();
  }
}

/** Makes the box at an offset the one around the two at another. */
function fitBranch(boxes: Float64Array, at: number, children: number): void {
  for (let k = 0; k < 3; k++) {
    // Choosing by an index needs no branch, which here would be mispredicted half the time.
    const low = children + k;
    const high = low + 3;
    boxes[at + k] = boxes[low + 6 * +(boxes[low + 6] < boxes[low])];
    boxes[at + 3 + k] = boxes[high + 6 * +(boxes[high + 6] > boxes[high])];
  }
}
