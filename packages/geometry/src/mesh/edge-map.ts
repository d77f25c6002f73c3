import { type IndexList, indexList } from "./growing-list.js";

const LONGEST_CHAIN = 8;

/**
 * A number for each of some directed edges. They are chained at the vertex that they leave, so that the edges of
 * neighboring faces are neighbors in memory too. The hub of a large fan overflows into a `Map`.
 */
export class EdgeMap {
  /** A link is the offset just past an entry, and 0 ends the chain. */
  private readonly heads: Uint32Array;
  /** Triples of an edge's end, its number plus one, and a link. */
  private readonly entries: IndexList;
  private readonly overflow = new Map<number, number>();

  constructor(vertexCount: number, expectedCount = 0) {
    this.heads = new Uint32Array(vertexCount);
    this.entries = indexList(3 * expectedCount);
  }

  /** The edge's number, or −1. */
  get(from: number, to: number): number {
    const { data } = this.entries;
    let length = 0;
    for (let link = this.heads[from]; link !== 0; link = data[link - 1], length++) {
      if (data[link - 3] === to) return data[link - 2] - 1;
    }
    return length < LONGEST_CHAIN ? -1 : (this.overflow.get(from * this.heads.length + to) ?? -1);
  }

  /** Setting −1 removes the edge. */
  set(from: number, to: number, value: number): void {
    const { heads, entries } = this;
    const { data } = entries;
    let length = 0;
    let link = heads[from];
    for (; link !== 0 && data[link - 3] !== to; link = data[link - 1]) length++;
    if (link !== 0) {
      data[link - 2] = value + 1;
    } else if (length === LONGEST_CHAIN) {
      this.overflow.set(from * heads.length + to, value);
    } else {
      entries.pushThree(to, value + 1, heads[from]);
      heads[from] = entries.length;
    }
  }
}
