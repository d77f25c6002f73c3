/** A typed array that is appended to. */
export class GrowingList<T extends Float64Array | Uint32Array> {
  /** The storage, of which `length` elements are in use. An append may replace it. */
  data: T;
  length = 0;

  constructor(storage: T) {
    this.data = storage;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = value;
  }

  pushThree(a: number, b: number, c: number): void {
    if (this.length + 3 > this.data.length) this.grow();
    const { data, length } = this;
    data[length] = a;
    data[length + 1] = b;
    data[length + 2] = c;
    this.length = length + 3;
  }

  /** The elements in use, as a view. */
  view(): T {
    return this.data.subarray(0, this.length) as T;
  }

  private grow(): void {
    const larger = new (this.data.constructor as new (length: number) => T)(2 * this.data.length + 48);
    larger.set(this.data);
    this.data = larger;
  }
}

/** Cuts a view loose from its larger buffer, which a caller who transfers or uploads `buffer` does not expect. */
export function tight<T extends Float64Array | Uint32Array>(array: T): T {
  return array.byteLength === array.buffer.byteLength ? array : (array.slice() as T);
}

export type CoordinateList = GrowingList<Float64Array>;
export type IndexList = GrowingList<Uint32Array>;

export function coordinateList(capacity = 0): CoordinateList {
  return new GrowingList<Float64Array>(new Float64Array(capacity));
}

export function indexList(capacity = 0): IndexList {
  return new GrowingList<Uint32Array>(new Uint32Array(capacity));
}
