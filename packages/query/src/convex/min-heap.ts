/** A binary heap of whole numbers, ordered by the entry that each has in an array of keys. */
export class MinHeap {
  size = 0;
  private readonly items: number[] = [];

  push(item: number, keys: Float64Array): void {
    const { items } = this;
    let at = this.size++;
    while (at > 0 && keys[items[(at - 1) >> 1]] > keys[item]) {
      items[at] = items[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    items[at] = item;
  }

  pop(keys: Float64Array): number {
    const { items } = this;
    const least = items[0];
    const size = --this.size;
    const item = items[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size) child += +(keys[items[child + 1]] < keys[items[child]]);
      if (keys[items[child]] >= keys[item]) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
    return least;
  }
}
