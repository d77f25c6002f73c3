// The search of a k-d tree. It subtracts coordinates before it squares them, and rounding is monotonic, so a box's
// bound never exceeds the computed distance of a point within it: the result equals that of brute force.
import type { KdTree } from "./kd-tree.js";

/** Up to this many neighbors are kept in order as they come. More are piled up, and sorted now and then. */
const MOST_INSERTED = 96;
const MAX_DEPTH = 32;

function siftDown(squares: Float64Array, slots: Uint32Array, from: number, length: number): void {
  const square = squares[from];
  const slot = slots[from];
  let at = from;
  for (let child = 2 * at + 1; child < length; child = 2 * at + 1) {
    if (child + 1 < length && squares[child + 1] > squares[child]) child++;
    if (squares[child] <= square) break;
    squares[at] = squares[child];
    slots[at] = slots[child];
    at = child;
  }
  squares[at] = square;
  slots[at] = slot;
}

/** Results are fields, so that a query allocates nothing. */
export class KdSearch {
  /** How many neighbors the latest search found. */
  found = 0;
  /** Their squared distances. */
  squares: Float64Array = new Float64Array(MOST_INSERTED);
  /** Their slots in the tree. */
  slots: Uint32Array = new Uint32Array(MOST_INSERTED);
  /** Only points with a smaller squared distance are taken. */
  private reach = Infinity;
  private limit = Infinity;
  private readonly stack = new Int32Array(MAX_DEPTH);
  private readonly bounds = new Float64Array(MAX_DEPTH);

  constructor(readonly tree: KdTree) {}

  /** From now on, finds only the points whose distance, as it is reported, is at most this. */
  setMaxDistance(maxDistance: number): this {
    let reach = maxDistance * maxDistance;
    // Several squares have the same rounded root. The factor steps to the next float.
    while (reach < Infinity && Math.sqrt(reach) <= maxDistance) {
      reach = Math.max(reach / (1 - Number.EPSILON / 2), reach + Number.MIN_VALUE);
    }
    this.reach = reach;
    return this;
  }

  /** Finds up to `count` neighbors of the point at an offset of a flat array, nearest first. */
  nearest(queries: Float64Array, at: number, count: number): void {
    this.walk(queries, at, count);
    if (count > MOST_INSERTED) this.sort(count);
  }

  /** Finds all points within the greatest distance, in no order. */
  around(queries: Float64Array, at: number): void {
    this.walk(queries, at, this.tree.order.length + MOST_INSERTED + 1);
  }

  /** Puts what was found in order, by heapsort, and keeps at most `count`. */
  sort(count = this.found): void {
    const { squares, slots, found } = this;
    for (let i = (found >> 1) - 1; i >= 0; i--) siftDown(squares, slots, i, found);
    for (let last = found - 1; last > 0; last--) {
      const square = squares[last];
      const slot = slots[last];
      squares[last] = squares[0];
      slots[last] = slots[0];
      squares[0] = square;
      slots[0] = slot;
      siftDown(squares, slots, 0, last);
    }
    this.found = Math.min(found, count);
  }

  private walk(queries: Float64Array, at: number, count: number): void {
    const { stack, bounds } = this;
    const { boxes, axes, cuts, firstLeaf } = this.tree;
    const x = queries[at];
    const y = queries[at + 1];
    const z = queries[at + 2];
    this.found = 0;
    this.limit = this.reach;
    let top = 0;
    let node = 1;
    for (;;) {
      let isNear = true;
      // On the first way down nothing can be pruned yet.
      if (this.limit < Infinity) {
        const box = 6 * node;
        const ax = boxes[box] - x;
        const ay = boxes[box + 1] - y;
        const az = boxes[box + 2] - z;
        const bx = x - boxes[box + 3];
        const by = y - boxes[box + 4];
        const bz = z - boxes[box + 5];
        // |a| + a + |b| + b is twice the gap along an axis, and needs no branch.
        const gx = 0.5 * (Math.abs(ax) + ax + (Math.abs(bx) + bx));
        const gy = 0.5 * (Math.abs(ay) + ay + (Math.abs(by) + by));
        const gz = 0.5 * (Math.abs(az) + az + (Math.abs(bz) + bz));
        isNear = gx * gx + gy * gy + gz * gz < this.limit;
      }
      if (isNear && node < firstLeaf) {
        const beyond = queries[at + axes[node]] - cuts[node];
        node = 2 * node + +(beyond >= 0);
        stack[top] = node ^ 1;
        bounds[top++] = beyond * beyond;
        continue;
      }
      if (isNear && count <= MOST_INSERTED) this.insertLeaf(node - firstLeaf, queries, at, count);
      else if (isNear) this.pileLeaf(node - firstLeaf, queries, at, count);
      do {
        if (top === 0) return;
      } while (bounds[--top] >= this.limit);
      node = stack[top];
    }
  }

  private insertLeaf(leaf: number, queries: Float64Array, at: number, count: number): void {
    const { squares, slots } = this;
    const { points, leafStarts } = this.tree;
    const x = queries[at];
    const y = queries[at + 1];
    const z = queries[at + 2];
    let { found, limit } = this;
    for (let slot = leafStarts[leaf] | 0, end = leafStarts[leaf + 1] | 0; slot < end; slot++) {
      const dx = points[3 * slot] - x;
      const dy = points[3 * slot + 1] - y;
      const dz = points[3 * slot + 2] - z;
      const square = dx * dx + dy * dy + dz * dz;
      if (square >= limit) continue;
      let place = found < count ? found++ : count - 1;
      for (; place > 0 && squares[place - 1] > square; place--) {
        squares[place] = squares[place - 1];
        slots[place] = slots[place - 1];
      }
      squares[place] = square;
      slots[place] = slot;
      if (found === count) limit = squares[count - 1];
    }
    this.found = found;
    this.limit = limit;
  }

  private pileLeaf(leaf: number, queries: Float64Array, at: number, count: number): void {
    const { points, leafStarts } = this.tree;
    const end = leafStarts[leaf + 1];
    if (this.found + end - leafStarts[leaf] > this.slots.length) this.grow();
    const { squares, slots } = this;
    for (let slot = leafStarts[leaf]; slot < end; slot++) {
      const dx = points[3 * slot] - queries[at];
      const dy = points[3 * slot + 1] - queries[at + 1];
      const dz = points[3 * slot + 2] - queries[at + 2];
      squares[this.found] = dx * dx + dy * dy + dz * dz;
      slots[this.found] = slot;
      this.found += +(squares[this.found] < this.limit);
    }
    if (this.found < 2 * count) return;
    this.sort(count);
    this.limit = squares[count - 1];
  }

  private grow(): void {
    const { squares, slots } = this;
    this.squares = new Float64Array(2 * squares.length);
    this.squares.set(squares);
    this.slots = new Uint32Array(2 * slots.length);
    this.slots.set(slots);
  }
}
