// Every pair of boxes that overlap in a dynamic tree. Each pair has one lowest common branch, so it is found once, by
// descending that branch's two children together.
import { doubled } from "../doubled.js";
import type { DynamicTree } from "./dynamic-tree.js";

/** 1 or 0. */
function meet(boxes: Float64Array, a: number, b: number): number {
  const i = 6 * a;
  const j = 6 * b;
  return (
    +(boxes[i] <= boxes[j + 3]) &
    +(boxes[j] <= boxes[i + 3]) &
    +(boxes[i + 1] <= boxes[j + 4]) &
    +(boxes[j + 1] <= boxes[i + 4]) &
    +(boxes[i + 2] <= boxes[j + 5]) &
    +(boxes[j + 2] <= boxes[i + 5])
  );
}

export class PairFinder {
  private stack = new Int32Array(256);
  private found = new Int32Array(256);

  /** Flat, the lower handle first. */
  find(tree: DynamicTree): Uint32Array {
    tree.update();
    const { boxes, links } = tree;
    const branches = tree.listBranches();
    while (this.stack.length < 2 * branches.length + 8) this.stack = doubled(this.stack);
    let { stack, found } = this;
    let top = 0;
    let end = 0;
    // A pair of nodes is written before it is tested, and the test moves the top of the stack or does not.
    for (let i = 0; i < branches.length; i++) {
      const left = links[branches[i]];
      stack[top] = left;
      stack[top + 1] = left + 1;
      top += 2 * meet(boxes, left, left + 1);
    }
    while (top > 0) {
      top -= 2;
      if (top + 8 > stack.length) stack = this.stack = doubled(stack);
      const a = stack[top];
      const b = stack[top + 1];
      const linkA = links[a];
      const linkB = links[b];
      if ((linkA & linkB) < 0) {
        if (end === found.length) found = this.found = doubled(found);
        found[end++] = ~Math.max(linkA, linkB);
        found[end++] = ~Math.min(linkA, linkB);
        continue;
      }
      const left = linkA < 0 ? linkB : linkA;
      const first = linkA < 0 ? a : linkB < 0 ? b : linkB;
      const last = (linkA | linkB) < 0 ? first : first + 1;
      for (let other = first; other <= last; other++) {
        stack[top] = left;
        stack[top + 1] = other;
        top += 2 * meet(boxes, left, other);
        stack[top] = left + 1;
        stack[top + 1] = other;
        top += 2 * meet(boxes, left + 1, other);
      }
    }
    return new Uint32Array(found.buffer.slice(0, 4 * end));
  }
}
