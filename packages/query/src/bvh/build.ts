// Top-down construction by the binned surface area heuristic (Wald, "On fast construction of SAH-based bounding
// volume hierarchies", 2007). A large node bins an even sample of its items, and node boxes are fitted afterwards, so
// the only work that touches every item on every level is the partition.
import { LimitError } from "@orthant/linalg-core";
import { allocateTree } from "./format.js";
import {
  COUNT,
  fitTree,
  type GridBoxes,
  greater,
  LINK,
  lesser,
  MAX_DEPTH,
  MAX_ITEMS,
  NODE_WORDS,
  type Tree,
} from "./tree.js";

const MOST_BINS = 16;
const BIN_WORDS = 8;
const FEWEST_SAMPLES = 16;
/** Smaller nodes try only the axis along which their centers spread most. */
const ALL_AXES_FROM = 200;
/** Smaller nodes are cut in the middle of that axis, which halves the build and costs queries a few percent. */
const BINNED_FROM = 24;
/** Deeper nodes are halved by count, which reaches a leaf within {@link MAX_DEPTH}. */
const HALVE_FROM_DEPTH = MAX_DEPTH - 28;
const FAR = 2 ** 30 - 1;

/** Finds splitting planes. Centers are doubled (min + max), which keeps them whole. */
class Splitter {
  axis = 0;
  /** Items whose center is below it go left. */
  plane = 0;
  cost = 0.5;
  readonly spread = new Int32Array(6);
  readonly bins = new Int32Array(MOST_BINS * BIN_WORDS);
  readonly rightCosts = new Float64Array(MOST_BINS);

  constructor(
    readonly cells: Int32Array,
    readonly order: Uint32Array,
  ) {}

  /** Looks at every `stride`-th item. False when their centers coincide. */
  choose(start: number, end: number, stride: number): boolean {
    const { spread } = this;
    this.measureSpread(start, end, stride);
    const x = spread[3] - spread[0];
    const y = spread[4] - spread[1];
    const z = spread[5] - spread[2];
    const widest = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    const count = end - start;
    if (count < BINNED_FROM) {
      this.axis = widest;
      this.plane = (spread[widest] + spread[widest + 3] + 1) >>> 1;
      return spread[widest + 3] > spread[widest];
    }
    const binCount = count > 256 ? MOST_BINS : 8;
    this.cost = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      if (spread[axis + 3] === spread[axis] || (axis !== widest && count < ALL_AXES_FROM)) continue;
      const width = (((spread[axis + 3] - spread[axis]) / binCount) | 0) + 1;
      this.fillBins(start, end, stride, axis, width, binCount);
      this.sweepBins(axis, width, binCount);
    }
    return this.cost < Infinity;
  }

  measureSpread(start: number, end: number, stride: number): void {
    const { cells, order, spread } = this;
    let x0 = FAR;
    let y0 = FAR;
    let z0 = FAR;
    let x1 = 0;
    let y1 = 0;
    let z1 = 0;
    for (let i = start; i < end; i += stride) {
      const at = 6 * order[i];
      const x = (cells[at] + cells[at + 3]) | 0;
      const y = (cells[at + 1] + cells[at + 4]) | 0;
      const z = (cells[at + 2] + cells[at + 5]) | 0;
      x0 = lesser(x0, x);
      y0 = lesser(y0, y);
      z0 = lesser(z0, z);
      x1 = greater(x1, x);
      y1 = greater(y1, y);
      z1 = greater(z1, z);
    }
    spread[0] = x0;
    spread[1] = y0;
    spread[2] = z0;
    spread[3] = x1;
    spread[4] = y1;
    spread[5] = z1;
  }

  fillBins(start: number, end: number, stride: number, axis: number, width: number, binCount: number): void {
    const { cells, order, bins } = this;
    for (let bin = 0; bin < binCount * BIN_WORDS; bin += BIN_WORDS) {
      bins[bin] = bins[bin + 1] = bins[bin + 2] = FAR;
      bins[bin + 3] = bins[bin + 4] = bins[bin + 5] = bins[bin + 6] = 0;
    }
    // The half keeps a center on a bin's edge in the bin where the partition will put it.
    const low = this.spread[axis] - 0.5;
    const perWidth = 1 / width;
    for (let i = start; i < end; i += stride) {
      const at = 6 * order[i];
      const bin = ((cells[at + axis] + cells[at + axis + 3] - low) * perWidth) << 3;
      bins[bin] = lesser(bins[bin], cells[at]);
      bins[bin + 1] = lesser(bins[bin + 1], cells[at + 1]);
      bins[bin + 2] = lesser(bins[bin + 2], cells[at + 2]);
      bins[bin + 3] = greater(bins[bin + 3], cells[at + 3]);
      bins[bin + 4] = greater(bins[bin + 4], cells[at + 4]);
      bins[bin + 5] = greater(bins[bin + 5], cells[at + 5]);
      bins[bin + 6]++;
    }
  }

  /** Sweeps from the right to price each suffix of bins, then from the left to price each plane. */
  sweepBins(axis: number, width: number, binCount: number): void {
    const { bins, rightCosts } = this;
    for (let step = -1; step <= 1; step += 2) {
      let x0 = FAR;
      let y0 = FAR;
      let z0 = FAR;
      let x1 = 0;
      let y1 = 0;
      let z1 = 0;
      let count = 0;
      for (let k = 1, index = step < 0 ? binCount - 1 : 0; k < binCount; k++, index += step) {
        const bin = index * BIN_WORDS;
        x0 = lesser(x0, bins[bin]);
        y0 = lesser(y0, bins[bin + 1]);
        z0 = lesser(z0, bins[bin + 2]);
        x1 = greater(x1, bins[bin + 3]);
        y1 = greater(y1, bins[bin + 4]);
        z1 = greater(z1, bins[bin + 5]);
        count += bins[bin + 6];
        // The half keeps V8 from trying these products as integers, which overflow.
        const x = x1 - x0 + 0.5;
        const y = y1 - y0 + 0.5;
        const cost = count === 0 ? Infinity : count * (x * y + (x + y) * (z1 - z0));
        if (step < 0) {
          rightCosts[index] = cost;
        } else if (cost + rightCosts[k] < this.cost) {
          this.cost = cost + rightCosts[k];
          this.axis = axis;
          this.plane = this.spread[axis] + k * width;
        }
      }
    }
  }

  /** Reorders the items about the chosen plane, without a branch, and returns where the right side starts. */
  partition(start: number, end: number): number {
    const { cells, order, axis, plane } = this;
    let middle = start;
    for (let i = start; i < end; i++) {
      const item = order[i];
      order[i] = order[middle];
      order[middle] = item;
      middle += (cells[6 * item + axis] + cells[6 * item + axis + 3] - plane) >>> 31;
    }
    return middle;
  }

  split(start: number, end: number): number {
    const count = end - start;
    // An odd stride does not fall in step with meshes that list two triangles to a quad.
    const stride = (count / (FEWEST_SAMPLES + Math.sqrt(count))) | 1;
    const found = this.choose(start, end, stride) || (stride > 1 && this.choose(start, end, 1));
    return found ? this.partition(start, end) : (start + end) >>> 1;
  }
}

export function checkItemCount(operation: string, name: string, count: number): void {
  if (count > MAX_ITEMS) throw new LimitError(operation, `expected at most ${MAX_ITEMS} ${name}, got ${count}`);
}

export function buildTree(boxes: GridBoxes, leafSize: number): Tree {
  const itemCount = boxes.cells.length / 6;
  const order = new Uint32Array(itemCount);
  for (let i = 0; i < itemCount; i++) order[i] = i;
  const splitter = new Splitter(boxes.cells, order);
  // The link and count of each node. Every node starts as a leaf, and is split when it comes off the stack.
  const links = new Int32Array(4 * itemCount + 2);
  const stack = new Int32Array(2 * MAX_DEPTH + 2);
  links[1] = itemCount;
  let nodeCount = Math.min(itemCount, 1);
  for (let top = 2 * nodeCount; top > 0; ) {
    const depth = stack[--top];
    const node = stack[--top];
    const start = links[2 * node];
    const end = start + links[2 * node + 1];
    if (end - start <= leafSize) continue;
    const middle = depth < HALVE_FROM_DEPTH ? splitter.split(start, end) : (start + end) >>> 1;
    links[2 * node] = nodeCount;
    links[2 * node + 1] = 0;
    links[2 * nodeCount] = start;
    links[2 * nodeCount + 1] = middle - start;
    links[2 * nodeCount + 2] = middle;
    links[2 * nodeCount + 3] = end - middle;
    stack[top++] = nodeCount + 1;
    stack[top++] = depth + 1;
    stack[top++] = nodeCount;
    stack[top++] = depth + 1;
    nodeCount += 2;
  }
  const tree = allocateTree(itemCount, nodeCount);
  const { nodes } = tree;
  tree.order.set(order);
  for (let node = 0; node < nodeCount; node++) {
    nodes[node * NODE_WORDS + LINK] = links[2 * node];
    nodes[node * NODE_WORDS + COUNT] = links[2 * node + 1];
  }
  fitTree(tree, boxes);
  return tree;
}
