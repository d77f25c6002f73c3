/** A binary heap, which gives the entry of least `priority` first. */
export class Queue<Entry extends { readonly priority: number }> {
  private readonly entries: Entry[] = [];

  push(entry: Entry): void {
    const { entries } = this;
    let place = entries.length;
    for (; place > 0 && entries[(place - 1) >> 1].priority > entry.priority; place = (place - 1) >> 1) {
      entries[place] = entries[(place - 1) >> 1];
    }
    entries[place] = entry;
  }

  pop(): Entry | undefined {
    const { entries } = this;
    const [least, last] = [entries[0], entries.pop()];
    if (last === undefined || entries.length === 0) return last;
    let place = 0;
    for (let child = 1; child < entries.length; place = child, child = 2 * child + 1) {
      if (child + 1 < entries.length && entries[child + 1].priority < entries[child].priority) child++;
      if (entries[child].priority >= last.priority) break;
      entries[place] = entries[child];
    }
    entries[place] = last;
    return least;
  }
}
