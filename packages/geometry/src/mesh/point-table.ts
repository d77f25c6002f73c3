import { type CoordinateList, coordinateList } from "./growing-list.js";

const triple = /* @__PURE__ */ new Float64Array(3);
let tripleWords: Int32Array | undefined;

/** Hashes three numbers by their bits, with −0 as 0. */
export function hashTriple(x: number, y: number, z: number): number {
  tripleWords ??= new Int32Array(triple.buffer);
  const words = tripleWords;
  triple[0] = x + 0;
  triple[1] = y + 0;
  triple[2] = z + 0;
  let hash = 0;
  for (let i = 0; i < 6; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

/** The size of a hash table that `count` entries fill at most by half. */
export function tableSizeFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(2 * count + 16));
}

/** How many points are hashed ahead of their turn. */
export const BLOCK_LENGTH = 128;

/**
 * Reads a table at each of some hashes, so that the processor fetches those lines all at once. Looked up one by one, each
 * point of a large mesh would wait for memory in turn. Keep the result, or the compiler drops the reads.
 */
export function fetchAhead(table: Int32Array | Uint32Array, hashes: Int32Array, count: number, mask: number): number {
  let bits = 0;
  for (let i = 0; i < count; i++) bits ^= table[hashes[i] & mask];
  return bits & 1;
}

/** Numbers distinct triples in order of first appearance: a hash set with linear probing. */
export class PointTable {
  readonly points: CoordinateList;
  count = 0;
  fetched = 0;
  /**
   * 0 where free. Otherwise the bits that number a slot hold an entry's number plus one, and those above them its hash,
   * which spares most looks at a point that differs.
   */
  private slots: Int32Array;
  private readonly hashes = new Int32Array(BLOCK_LENGTH);

  constructor(expectedCount = 0) {
    this.points = coordinateList(3 * expectedCount);
    this.slots = new Int32Array(tableSizeFor(0.7 * expectedCount));
  }

  /** The number of this triple, which is added if it is new. */
  add(x: number, y: number, z: number, hash: number = hashTriple(x, y, z)): number {
    const slots = this.slots;
    const points = this.points.data;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (((slots[slot] ^ hash) & ~mask) !== 0) continue;
      const entry = (slots[slot] & mask) - 1;
      if (points[3 * entry] === x && points[3 * entry + 1] === y && points[3 * entry + 2] === z) return entry;
    }
    slots[slot] = (hash & ~mask) | ++this.count;
    this.points.pushThree(x, y, z);
    if (this.count > 0.75 * slots.length) this.rehash();
    return this.count - 1;
  }

  /** {@link add} for each triple of a flat list, with the numbers written from `numbers[first]` on. */
  addAll(list: Float64Array, numbers: Uint32Array, first = 0): void {
    const { hashes } = this;
    for (let start = 0; start < list.length; start += 3 * BLOCK_LENGTH) {
      const count = Math.min(BLOCK_LENGTH, (list.length - start) / 3);
      for (let i = 0, at = start; i < count; i++, at += 3) hashes[i] = hashTriple(list[at], list[at + 1], list[at + 2]);
      this.fetched = fetchAhead(this.slots, hashes, count, this.slots.length - 1);
      for (let i = 0, at = start; i < count; i++, at += 3) {
        numbers[first++] = this.add(list[at], list[at + 1], list[at + 2], hashes[i]);
      }
    }
  }

  private rehash(): void {
    const points = this.points.data;
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let entry = 0; entry < this.count; entry++) {
      const hash = hashTriple(points[3 * entry], points[3 * entry + 1], points[3 * entry + 2]);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (entry + 1);
    }
    this.slots = slots;
  }
}
