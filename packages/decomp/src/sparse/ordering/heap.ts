/** A binary heap of nodes, greatest key first. A node may be in it several times. */
export class NodeHeap {
  /** It starts with a fraction, so that the engine stores all keys unboxed from the first. */
  private readonly keys: number[] = [0.5];
  private readonly nodes: number[] = [0];
  /** Setting it to 0 empties the heap. */
  length = 0;

  push(node: number, key: number): void {
    const { keys, nodes } = this;
    let place = this.length++;
    for (let above = (place - 1) >> 1; place > 0 && keys[above] < key; place = above, above = (place - 1) >> 1) {
      keys[place] = keys[above];
      nodes[place] = nodes[above];
    }
    keys[place] = key;
    nodes[place] = node;
  }

  pop(): number {
    const { keys, nodes } = this;
    const top = nodes[0];
    const last = --this.length;
    let place = 0;
    for (let below = 1; below < last; place = below, below = 2 * place + 1) {
      if (below + 1 < last && keys[below + 1] > keys[below]) below++;
      if (keys[below] <= keys[last]) break;
      keys[place] = keys[below];
      nodes[place] = nodes[below];
    }
    keys[place] = keys[last];
    nodes[place] = nodes[last];
    return top;
  }
}
