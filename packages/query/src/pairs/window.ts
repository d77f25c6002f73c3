// The box, aligned with a composite, outside which nothing can matter to a query. It is looser than a `BoxPair`, and
// far quicker to test.
import type { Body } from "../bodies/body.js";
import type { Composite } from "../bodies/composite.js";
import { COUNT, type Hierarchy, LINK, MAX_DEPTH, NODE_WORDS } from "../bvh/tree.js";
import { SHIFT } from "../convex/frame.js";
import type { BoxPair } from "./box-pair.js";
import type { Visitor } from "./visitor.js";

/** A window that meets more leaves is left to the ordered descent, whose tighter bounds then pay. */
const FEW_LEAVES = 24;

export class Window {
  /** After `gather`: the leaves, and the earliest time at which each can be met, ascending. */
  readonly leaves = new Int32Array(FEW_LEAVES + 1);
  readonly entries = new Float64Array(FEW_LEAVES + 1);
  /** The visitor's limit when the window was fitted. */
  limit = 0.5;
  /** Measured from the composite's center. */
  readonly box = new Float64Array(6);
  /** In the cells of its hierarchy. */
  private readonly cells = new Float64Array(6);
  /** In cells: the second body's middle and half extents at time 0, and the time that it takes to cross one. */
  private readonly mover = new Float64Array(9);
  private readonly stack = new Int32Array(MAX_DEPTH + 2 * FEW_LEAVES);

  /** Around all that the second body reaches within the visitor's limit. */
  fit(first: Body, { grid }: Hierarchy, second: Body, { frame, velocity }: BoxPair, visitor: Visitor): void {
    const { box, cells, mover } = this;
    const { half } = second;
    const { limit, isMoving } = visitor;
    const margin = second.radius + visitor.margin + (isMoving ? 0 : Math.max(limit, 0));
    this.limit = limit;
    for (let k = 0; k < 3; k++) {
      const reach =
        Math.abs(frame[3 * k]) * half[0] + Math.abs(frame[3 * k + 1]) * half[1] + Math.abs(frame[3 * k + 2]) * half[2];
      const travel = isMoving && velocity[k] !== 0 ? velocity[k] * limit : 0;
      box[k] = frame[SHIFT + k] - reach - margin + Math.min(travel, 0);
      box[3 + k] = frame[SHIFT + k] + reach + margin + Math.max(travel, 0);
      cells[k] = (box[k] + (first.center[k] - grid[k])) * grid[3];
      cells[3 + k] = (box[3 + k] + (first.center[k] - grid[k])) * grid[3];
      if (!isMoving) continue;
      mover[k] = (frame[SHIFT + k] + (first.center[k] - grid[k])) * grid[3];
      mover[3 + k] = (reach + margin) * grid[3];
      mover[6 + k] = 1 / (Math.abs(velocity[k]) * grid[3] + 1e-300);
      if (velocity[k] < 0) mover[6 + k] = -mover[6 + k];
    }
  }

  /** Lists the leaves that the window meets, and gives their number; or −1 if they are not few. */
  gather(composite: Composite, isMoving: boolean): number {
    const { stack, leaves, entries } = this;
    const { nodes } = composite.hierarchy;
    let count = 0;
    let top = 0;
    for (let i = 0, end = composite.seed(this.box, stack, 2 * FEW_LEAVES); i < end; i++) {
      stack[top] = stack[i];
      top += this.meetsNode(nodes, stack[i]);
    }
    while (top > 0) {
      const node = stack[--top];
      if (nodes[node + COUNT] === 0) {
        const left = nodes[node + LINK] * NODE_WORDS;
        stack[top] = left;
        top += this.meetsNode(nodes, left);
        stack[top] = left + NODE_WORDS;
        top += this.meetsNode(nodes, left + NODE_WORDS);
        continue;
      }
      entries[count] = -Infinity;
      if (isMoving && !this.writeEntry(nodes, node, count)) continue;
      if (count === FEW_LEAVES) return -1;
      const entry = entries[count];
      let at = count++;
      for (; at > 0 && entries[at - 1] > entry; at--) {
        entries[at] = entries[at - 1];
        leaves[at] = leaves[at - 1];
      }
      entries[at] = entry;
      leaves[at] = node;
    }
    return count;
  }

  /** False if the moving box passes the node by. */
  private writeEntry(nodes: Int32Array, node: number, at: number): boolean {
    const { mover } = this;
    let entry = 0;
    let exit = Infinity;
    for (let k = 0; k < 3; k++) {
      const slowness = mover[6 + k];
      // A window that does not move along an axis has settled that axis already.
      if (Math.abs(slowness) > 1e200) continue;
      const middle = (0.5 * (nodes[node + k] + nodes[node + 3 + k]) - mover[k]) * slowness;
      const reach = (0.5 * (nodes[node + 3 + k] - nodes[node + k]) + mover[3 + k]) * Math.abs(slowness);
      if (middle - reach > entry) entry = middle - reach;
      if (middle + reach < exit) exit = middle + reach;
    }
    this.entries[at] = entry;
    return entry <= exit * (1 + 8 * Number.EPSILON);
  }

  /** Makes the window all of space. */
  open(): void {
    this.box.fill(-Infinity, 0, 3).fill(Infinity, 3);
    this.cells.set(this.box);
  }

  /** 1 or 0. */
  meetsNode(nodes: Int32Array, node: number): number {
    const { cells } = this;
    return (
      +(nodes[node] <= cells[3]) &
      +(nodes[node + 1] <= cells[4]) &
      +(nodes[node + 2] <= cells[5]) &
      +(nodes[node + 3] >= cells[0]) &
      +(nodes[node + 4] >= cells[1]) &
      +(nodes[node + 5] >= cells[2])
    );
  }
}
