import { InvalidValueError, LimitError, ParseError, ShapeError } from "@orthant/linalg-core";
import { type JsonForm, openJsonForm, readOptions } from "@orthant/linalg-core/support";
import { checkInteger, checkSize, invalid, isList, resolveIndex, sameItems, UNCHECKED } from "../checks.js";
import { resolveSlice, type Slice } from "./slice.js";
import { advance, axesByStride, denseStrides, mayOverlap, offsetBounds, product, reshapedStrides } from "./strides.js";

/**
 * The JSON form of a {@link Layout}.
 * @category Layouts
 */
export interface LayoutJson extends JsonForm<"Layout"> {
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly offset: number;
}

/**
 * An immutable map from indices to offsets in a buffer: `offset + Σ index[axis] * strides[axis]`. Axes are numbered,
 * and a negative axis counts from the last.
 *
 * @example
 * ```ts
 * import { Layout } from "@orthant/tensor";
 *
 * const image = Layout.fromShape([480, 640, 3]);
 * const mirroredGreen = image.slice({}, { step: -1 }, 1);
 * console.log(mirroredGreen.shape, mirroredGreen.strides); // [480, 640] [1920, -3]
 * console.log(mirroredGreen.offsetOf([0, 0])); // 1918
 * ```
 * @category Layouts
 */
export class Layout {
  /** The size of each axis. */
  readonly shape: readonly number[];
  /** The distance in the buffer between neighbors along each axis. May be negative or zero. */
  readonly strides: readonly number[];
  /** Where the element with all indices 0 lies. */
  readonly offset: number;
  /** The number of elements. */
  readonly size: number;

  /** @hidden */
  constructor(key: typeof UNCHECKED, shape: readonly number[], strides: readonly number[], offset: number) {
    if (key !== UNCHECKED) throw new InvalidValueError("Layout", "use Layout.fromShape or Layout.fromStrides");
    this.shape = shape;
    this.strides = strides;
    this.size = product(shape);
    this.offset = this.size === 0 ? 0 : offset;
  }

  /** A gapless layout. The last axis varies fastest, or the first with `order: "column"`. */
  static fromShape(shape: readonly number[], options: { readonly order?: "row" | "column" } = {}): Layout {
    const operation = "Layout.fromShape";
    const sizes = checkShape(operation, shape);
    const { order = "row" } = readOptions(operation, options, ["order"]);
    if (order !== "row" && order !== "column") throw invalid(operation, '"row" or "column" as the order', order);
    return denseLayout(sizes, order === "row" ? undefined : sizes.map((_, axis) => sizes.length - 1 - axis));
  }

  /** A layout with any strides. Refuses those that map two indices to one offset, unless `allowOverlap` is set. */
  static fromStrides(
    shape: readonly number[],
    strides: readonly number[],
    options: { readonly offset?: number; readonly allowOverlap?: boolean } = {},
  ): Layout {
    const operation = "Layout.fromStrides";
    const sizes = checkShape(operation, shape);
    const steps = checkIntegers(operation, "strides", strides, sizes.length);
    const { offset = 0, allowOverlap = false } = readOptions(operation, options, ["offset", "allowOverlap"]);
    const layout = newLayout(sizes, steps, checkSize(operation, "the offset", offset));
    const [lowest] = offsetBounds(sizes, steps, offset);
    if (layout.size > 0 && lowest < 0) {
      throw new ShapeError(operation, `expected offsets of 0 or more, got ${layout}, which reaches ${lowest}`);
    }
    if (!allowOverlap && layout.mayOverlap()) {
      throw new ShapeError(operation, `expected one index per offset, got ${layout}; pass allowOverlap to accept it`);
    }
    return layout;
  }

  /** Reverses {@link Layout.toJSON}. */
  static fromJSON(json: unknown): Layout {
    const { shape, strides, offset } = openJsonForm(json, "Layout") as unknown as LayoutJson;
    try {
      return Layout.fromStrides(shape, strides, { offset: offset ?? Number.NaN, allowOverlap: true });
    } catch (cause) {
      throw new ParseError("Layout.fromJSON", (cause as Error).message, { cause });
    }
  }

  /** The number of axes. */
  get rank(): number {
    return this.shape.length;
  }

  /** Whether there are no elements. */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** Whether the elements lie without gaps in row-major order. */
  isContiguous(): boolean {
    let expected = 1;
    for (let axis = this.shape.length - 1; axis >= 0; axis--) {
      if (this.shape[axis] !== 1 && this.strides[axis] !== expected) return this.size === 0;
      expected *= this.shape[axis];
    }
    return true;
  }

  /** Whether a zero stride repeats elements. */
  isBroadcast(): boolean {
    return this.size > 0 && this.strides.some((stride, axis) => stride === 0 && this.shape[axis] > 1);
  }

  /** Whether two indices share an offset. Exact, except that interleaved strides over 2²⁰ elements give true. */
  mayOverlap(): boolean {
    return mayOverlap(this.shape, this.strides);
  }

  /** The length of the shortest buffer that holds every element. */
  minBufferLength(): number {
    return this.size === 0 ? 0 : offsetBounds(this.shape, this.strides, this.offset)[1] + 1;
  }

  /** The axes from the longest stride to the shortest. */
  memoryOrder(): number[] {
    return axesByStride(this.strides);
  }

  /** The offset of an element. With fewer indices than axes, the offset of the slice that begins there. */
  offsetOf(index: readonly number[]): number {
    const offset = this.tryOffsetOf(index);
    if (offset !== undefined) return offset;
    throw new ShapeError("Layout.offsetOf", `expected an index within [${this.shape}], got [${index}]`);
  }

  /** As {@link Layout.offsetOf}, but `undefined` outside the shape. */
  tryOffsetOf(index: readonly number[]): number | undefined {
    const indices = checkIntegers("Layout.offsetOf", "indices", index);
    if (indices.length > this.rank || indices.some((i, axis) => i < 0 || i >= this.shape[axis])) return undefined;
    return indices.reduce((offset, i, axis) => offset + i * this.strides[axis], this.offset);
  }

  /** Every index, in row-major order. */
  *indices(): IterableIterator<number[]> {
    if (this.size === 0) return;
    const index = this.shape.map(() => 0);
    do yield [...index];
    while (advance(index, this.shape));
  }

  /** Whether {@link Layout.broadcast} accepts the shape. */
  canBroadcastTo(shape: readonly number[]): boolean {
    const added = checkShape("Layout.canBroadcastTo", shape).length - this.rank;
    return added >= 0 && this.shape.every((size, axis) => size === 1 || size === shape[axis + added]);
  }

  /** Whether this shape and the other broadcast to a common one. */
  canBroadcastWith(shape: readonly number[]): boolean {
    const added = checkShape("Layout.canBroadcastWith", shape).length - this.rank;
    return this.shape.every((size, axis) => size === 1 || [1, size].includes(shape[axis + added] ?? 1));
  }

  /** Repeats elements by zero strides: shapes are aligned at their last axes, and axes of size 1 stretch. */
  broadcast(shape: readonly number[]): Layout {
    const sizes = checkShape("Layout.broadcast", shape);
    if (!this.canBroadcastTo(sizes)) {
      throw new ShapeError("Layout.broadcast", `expected a shape that [${this.shape}] stretches to, got [${sizes}]`);
    }
    const added = sizes.length - this.rank;
    const strides = sizes.map((size, axis) => (this.shape[axis - added] === size ? this.strides[axis - added] : 0));
    return newLayout(sizes, strides, this.offset);
  }

  /** Slices the leading axes, one item each. A number picks one index and removes its axis. */
  slice(...items: readonly (Slice | number)[]): Layout {
    const operation = "Layout.slice";
    if (items.length > this.rank) {
      throw new ShapeError(operation, `expected at most ${this.rank} items, got ${items.length}`);
    }
    return items.reduceRight<Layout>(
      (layout, item, axis) =>
        typeof item === "number" ? indexAxis(operation, layout, axis, item) : sliceAxis(operation, layout, axis, item),
      this,
    );
  }

  /** As {@link Layout.slice}, but `undefined` where an item falls outside its axis. */
  trySlice(...items: readonly (Slice | number)[]): Layout | undefined {
    try {
      return this.slice(...items);
    } catch (error) {
      if (error instanceof ShapeError) return undefined;
      throw error;
    }
  }

  /** Slices one axis. */
  sliceAxis(axis: number, slice: Slice): Layout {
    return sliceAxis("Layout.sliceAxis", this, resolveIndex("Layout.sliceAxis", "the axis", axis, this.rank), slice);
  }

  /** Picks one index of an axis, and removes the axis. */
  indexAxis(axis: number, index: number): Layout {
    return indexAxis("Layout.indexAxis", this, resolveIndex("Layout.indexAxis", "the axis", axis, this.rank), index);
  }

  /** The part of an axis before `index`, and the rest. */
  split(axis: number, index: number): [Layout, Layout] {
    const operation = "Layout.split";
    const along = resolveIndex(operation, "the axis", axis, this.rank);
    const middle = checkInteger(operation, "the index", index);
    return [sliceAxis(operation, this, along, { end: middle }), sliceAxis(operation, this, along, { start: middle })];
  }

  /** Gives an axis another size, and keeps every stride. */
  resizeAxis(axis: number, size: number): Layout {
    const shape = [...this.shape];
    shape[resolveIndex("Layout.resizeAxis", "the axis", axis, this.rank)] = size;
    return Layout.fromStrides(shape, this.strides, { offset: this.offset, allowOverlap: this.mayOverlap() });
  }

  /** Reorders the axes: axis `i` of the result is axis `order[i]` of this layout. */
  permute(order: readonly number[]): Layout {
    const operation = "Layout.permute";
    const axes = checkIntegers(operation, "axes", order, this.rank).map((axis) =>
      resolveIndex(operation, "the axis", axis, this.rank),
    );
    if (new Set(axes).size < this.rank) throw new ShapeError(operation, `expected each axis once, got [${order}]`);
    return pickAxes(this, axes);
  }

  /** Reverses the order of the axes. */
  transpose(): Layout {
    return newLayout([...this.shape].reverse(), [...this.strides].reverse(), this.offset);
  }

  /** Moves one axis, and keeps the others in order. */
  moveAxis(from: number, to: number): Layout {
    const axes = [...this.shape.keys()];
    const moved = axes.splice(resolveIndex("Layout.moveAxis", "the axis", from, this.rank), 1);
    axes.splice(resolveIndex("Layout.moveAxis", "the destination", to, this.rank), 0, ...moved);
    return pickAxes(this, axes);
  }

  /** Adds an axis of size 1, which has the given number in the result. */
  insertAxis(axis: number): Layout {
    const place = resolveIndex("Layout.insertAxis", "the axis", axis, this.rank + 1);
    const [shape, strides] = [[...this.shape], [...this.strides]];
    strides.splice(place, 0, place < this.rank ? shape[place] * strides[place] : 1);
    shape.splice(place, 0, 1);
    return newLayout(shape, strides, this.offset);
  }

  /** Removes every axis of size 1. */
  squeeze(): Layout {
    const kept = [...this.shape.keys()].filter((axis) => this.shape[axis] !== 1);
    return pickAxes(this, kept);
  }

  /** The same elements, in row-major order, under another shape. Throws `ShapeError` where that needs a copy. */
  reshape(shape: readonly number[]): Layout {
    const layout = this.tryReshape(shape);
    if (layout) return layout;
    throw new ShapeError("Layout.reshape", `expected strides that can show [${shape}] without a copy, got ${this}`);
  }

  /** As {@link Layout.reshape}, but `undefined` where that needs a copy. */
  tryReshape(shape: readonly number[]): Layout | undefined {
    const sizes = checkShape("Layout.reshape", shape);
    if (product(sizes) !== this.size) {
      throw new ShapeError("Layout.reshape", `expected a shape of ${this.size} elements, got [${sizes}]`);
    }
    const strides = reshapedStrides(this.shape, this.strides, sizes);
    return strides && newLayout(sizes, strides, this.offset);
  }

  /** The layout of a row-major copy. */
  toContiguous(): Layout {
    return denseLayout(this.shape);
  }

  /** Whether shape, strides and offset are the same. */
  equals(other: Layout): boolean {
    if (!isList(other?.shape) || !isList(other.strides)) throw invalid("Layout.equals", "a Layout", other);
    return this.offset === other.offset && sameItems(this.shape, other.shape) && sameItems(this.strides, other.strides);
  }

  /** A form that survives `JSON.stringify`. */
  toJSON(): LayoutJson {
    return { type: "Layout", version: 1, shape: [...this.shape], strides: [...this.strides], offset: this.offset };
  }

  /** Shape, strides and offset on one line. */
  toString(): string {
    return `Layout(shape [${this.shape.join(", ")}], strides [${this.strides.join(", ")}], offset ${this.offset})`;
  }
}

export function newLayout(shape: readonly number[], strides: readonly number[], offset: number): Layout {
  return new Layout(UNCHECKED, shape, strides, offset);
}

export function denseLayout(shape: readonly number[], order?: readonly number[]): Layout {
  return newLayout(shape, denseStrides(shape, order), 0);
}

export function pickAxes(layout: Layout, axes: readonly number[], offset = layout.offset): Layout {
  const pick = (items: readonly number[]): number[] => axes.map((axis) => items[axis]);
  return newLayout(pick(layout.shape), pick(layout.strides), offset);
}

export function sliceAxis(operation: string, layout: Layout, axis: number, slice: Slice): Layout {
  const { start, count, step } = resolveSlice(operation, slice, layout.shape[axis]);
  const [shape, strides] = [[...layout.shape], [...layout.strides]];
  shape[axis] = count;
  // Adding 0 turns the -0 of a reversed broadcast axis into 0.
  strides[axis] = strides[axis] * step + 0;
  return newLayout(shape, strides, layout.offset + start * layout.strides[axis]);
}

function indexAxis(operation: string, layout: Layout, axis: number, index: number): Layout {
  const offset = layout.offset + resolveIndex(operation, "the index", index, layout.shape[axis]) * layout.strides[axis];
  const kept = [...layout.shape.keys()].filter((other) => other !== axis);
  return pickAxes(layout, kept, offset);
}

function checkIntegers(operation: string, what: string, values: unknown, count?: number): number[] {
  if (!isList(values)) throw invalid(operation, `an array of ${what}`, values);
  if (count !== undefined && values.length !== count) {
    throw new ShapeError(operation, `expected ${count} ${what}, got ${values.length}`);
  }
  return Array.from(values, (value) => checkInteger(operation, `each of the ${what}`, value));
}

function checkShape(operation: string, shape: unknown): number[] {
  const sizes = checkIntegers(operation, "sizes", shape).map((size) => checkSize(operation, "each size", size));
  if (!Number.isSafeInteger(product(sizes))) {
    throw new LimitError(operation, `expected fewer than 2^53 elements, got the shape [${sizes}]`);
  }
  return sizes;
}
