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

/** Numbers distinct triples in order of first appearance: a hash set with linear probing. */
export class PointTable {
  readonly points: CoordinateList;
  count = 0;
  /** An entry's number plus one, or 0 where the slot is free. */
  private slots: Uint32Array;

  constructor(expectedCount = 0) {
    this.points = coordinateList(3 * expectedCount);
    this.slots = new Uint32Array(tableSizeFor(expectedCount));
  }

  /** The number of this triple, which is added if it is new. */
  add(x: number, y: number, z: number): number {
    const slots = this.slots;
    const points = this.points.data;
    const mask = slots.length - 1;
    let slot = hashTriple(x, y, z) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const entry = slots[slot] - 1;
      if (points[3 * entry] === x && points[3 * entry + 1] === y && points[3 * entry + 2] === z) return entry;
    }
    slots[slot] = ++this.count;
    this.points.pushThree(x, y, z);
    if (2 * this.count > slots.length) this.rehash();
    return this.count - 1;
  }

  private rehash(): void {
    const slots = new Uint32Array(2 * this.slots.length);
    const points = this.points.data;
    const mask = slots.length - 1;
    for (let entry = 0; entry < this.count; entry++) {
      let slot = hashTriple(points[3 * entry], points[3 * entry + 1], points[3 * entry + 2]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = entry + 1;
    }
    this.slots = slots;
  }
}
