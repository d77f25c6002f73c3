// What can be told from strides alone, and copying between layouts.
import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { describeValue } from "../support/describe.js";
import { readOptions } from "../support/options.js";
import {
  allocate,
  checkChoice,
  checkIndex,
  checkInteger,
  checkSize,
  isFloatArray,
  refuseShape,
  refuseValue,
} from "./checks.js";
import type { Axis, IndexRange, OrderOptions, StridedVector } from "./types.js";

/** A matrix or a vector. */
export type Strided = StridedMatrix | StridedVector;

export function dtypeOf(data: FloatArray): DType {
  return data instanceof Float64Array || data.BYTES_PER_ELEMENT === 8 ? "float64" : "float32";
}

/** float32 only where both operands are. */
export function commonDType(a: Strided, b: Strided): DType {
  return dtypeOf(a.data) === "float64" ? "float64" : dtypeOf(b.data);
}

export function hasTwoAxes(a: Strided): a is StridedMatrix {
  return (a as StridedMatrix).rowStride !== undefined;
}

export function layout(
  data: FloatArray,
  offset: number,
  rows: number,
  cols: number,
  rowStride: number,
  colStride: number,
): StridedMatrix {
  return { data, offset, rows, cols, rowStride, colStride };
}

/** A matrix as it is, and a vector as one row. */
export function layoutOf(a: Strided): StridedMatrix {
  return hasTwoAxes(a) ? a : layout(a.data, a.offset, 1, a.length, 0, a.stride);
}

export function transposed(a: StridedMatrix): StridedMatrix {
  return layout(a.data, a.offset, a.cols, a.rows, a.colStride, a.rowStride);
}

/** Whether the elements, row by row, are evenly spaced by `colStride`, so that one loop visits them all. */
export function isOneRun(a: StridedMatrix): boolean {
  return a.rows === 1 || a.rowStride === a.cols * a.colStride;
}

/** Whether the elements are the first ones of the storage, row by row. */
export function isPacked(a: StridedMatrix): boolean {
  return a.offset === 0 && a.colStride === 1 && isOneRun(a);
}

/** Whether an inner loop down the columns suits the layout better than one along the rows. */
export function prefersColumns(a: StridedMatrix): boolean {
  return a.rows > 1 && (a.cols === 1 || Math.abs(a.rowStride) < Math.abs(a.colStride));
}

function lowestIndex(a: StridedMatrix): number {
  return a.offset + Math.min(0, (a.rows - 1) * a.rowStride) + Math.min(0, (a.cols - 1) * a.colStride);
}

function highestIndex(a: StridedMatrix): number {
  return a.offset + Math.max(0, (a.rows - 1) * a.rowStride) + Math.max(0, (a.cols - 1) * a.colStride);
}

function byteOf(data: FloatArray, index: number): number {
  return data.byteOffset + index * data.BYTES_PER_ELEMENT;
}

/** Whether the memory spans of two layouts meet. Interleaved layouts count as meeting, which only costs a copy. */
export function mayOverlap(a: StridedMatrix, b: StridedMatrix): boolean {
  return (
    (a.data === b.data || a.data.buffer === b.data.buffer) &&
    byteOf(a.data, lowestIndex(a)) < byteOf(b.data, highestIndex(b) + 1) &&
    byteOf(b.data, lowestIndex(b)) < byteOf(a.data, highestIndex(a) + 1)
  );
}

/** Whether two positions may share one stored element, as they do under a zero stride. */
export function mayRepeat(a: StridedMatrix): boolean {
  const down = Math.abs(a.rowStride);
  const across = Math.abs(a.colStride);
  if ((a.rows > 1 && down === 0) || (a.cols > 1 && across === 0)) return true;
  return a.rows > 1 && a.cols > 1 && down <= (a.cols - 1) * across && across <= (a.rows - 1) * down;
}

const TILE = 32;

/** Copies between layouts of one shape that do not overlap. */
export function copyElements(source: StridedMatrix, target: StridedMatrix): void {
  if (prefersColumns(target)) copyRows(transposed(source), transposed(target));
  else copyRows(source, target);
}

function copyRows(source: StridedMatrix, target: StridedMatrix): void {
  const { data: from, offset: fromOffset, rowStride: fromDown, colStride: fromAcross } = source;
  const { data: to, offset: toOffset, rows, cols, rowStride: toDown, colStride: toAcross } = target;
  if (fromAcross === 1 && toAcross === 1) {
    const whole = fromDown === cols && toDown === cols;
    const run = whole ? rows * cols : cols;
    if (run > 64) {
      for (let i = 0; i < (whole ? 1 : rows); i++) {
        const start = fromOffset + i * fromDown;
        to.set(from.subarray(start, start + run), toOffset + i * toDown);
      }
      return;
    }
  }
  // Strips of columns keep the cache lines of a transposed source alive from one row to the next.
  for (let first = 0; first < cols; first += TILE) {
    const width = Math.min(TILE, cols - first);
    for (let i = 0; i < rows; i++) {
      let p = fromOffset + i * fromDown + first * fromAcross;
      let q = toOffset + i * toDown + first * toAcross;
      for (let j = 0; j < width; j++, p += fromAcross, q += toAcross) to[q] = from[p];
    }
  }
}

/** A row-major copy. */
export function packed(operation: string, a: StridedMatrix, dtype = dtypeOf(a.data)): StridedMatrix {
  const copy = layout(allocate(operation, dtype, a.rows * a.cols), 0, a.rows, a.cols, a.cols, 1);
  copyElements(a, copy);
  return copy;
}

/** `input`, or a copy of it where writing `target` could change it. */
export function apartFrom(operation: string, input: StridedMatrix, target: StridedMatrix): StridedMatrix {
  return mayOverlap(input, target) ? packed(operation, input) : input;
}

/** As {@link apartFrom}, for a loop that reads each position just before it writes the same position. */
export function safeInStep(operation: string, input: StridedMatrix, target: StridedMatrix): StridedMatrix {
  // Layouts that agree byte for byte are safe in one buffer or in two, which spares the slow look at the buffers.
  const inStep =
    input.data.BYTES_PER_ELEMENT === target.data.BYTES_PER_ELEMENT &&
    input.data.byteOffset === target.data.byteOffset &&
    input.offset === target.offset &&
    input.rowStride === target.rowStride &&
    input.colStride === target.colStride &&
    !mayRepeat(target);
  return inStep ? input : apartFrom(operation, input, target);
}

export function fillElements(a: StridedMatrix, value: number): void {
  const { data, offset, rows, cols, rowStride, colStride } = prefersColumns(a) ? transposed(a) : a;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, p = offset + i * rowStride; j < cols; j++, p += colStride) data[p] = value;
  }
}

/** Checks that a caller's layout stays inside its storage. */
export function checkLayout(operation: string, a: StridedMatrix): void {
  if (!isFloatArray(a.data)) refuseValue(operation, "data in a Float64Array or Float32Array", a.data);
  checkSize(operation, a.rows);
  checkSize(operation, a.cols);
  checkInteger(operation, "offset", a.offset);
  checkInteger(operation, "stride", a.rowStride);
  checkInteger(operation, "stride", a.colStride);
  if (a.rows > 0 && a.cols > 0 && (lowestIndex(a) < 0 || highestIndex(a) >= a.data.length)) {
    refuseShape(operation, `indices in [0, ${a.data.length})`, `${lowestIndex(a)} to ${highestIndex(a)}`);
  }
}

export function checkAxis(operation: string, name: string, axis: Axis = "row"): Axis {
  return axis === "row" || axis === "column" ? axis : checkChoice(operation, name, axis, ["row", "column"]);
}

export function readOrder(operation: string, options: OrderOptions | undefined): Axis {
  return checkAxis(operation, "order", readOptions(operation, options, ["order"]).order);
}

/** Checks that `count` consecutive indices from `first` lie below `size`. */
export function checkSpan(operation: string, what: string, first: number, count: number, size: number): void {
  checkSize(operation, count);
  if (!(Number.isInteger(first) && first >= 0 && first + count <= size)) {
    refuseShape(operation, `${what} within [0, ${size})`, `${count} starting at ${describeValue(first)}`);
  }
}

export function resolveRange(
  operation: string,
  range: IndexRange | undefined,
  size: number,
): [first: number, count: number, step: number] {
  const given = readOptions(operation, range, ["start", "end", "step"]);
  const { step = 1 } = given;
  if (!Number.isInteger(step) || step === 0) refuseValue(operation, "a non-zero integer step", step);
  const { start = step > 0 ? 0 : size - 1, end = step > 0 ? size : -1 } = given;
  if (given.start !== undefined) checkIndex(operation, "a start", start, step > 0 ? size + 1 : size);
  if (given.end !== undefined) checkIndex(operation, "an end", end, size + 1);
  const count = Math.ceil((end - start) / step);
  if ((end - start) * step < 0) refuseShape(operation, `a step that leads from ${start} to ${end}`, step);
  return [Math.max(0, start), Math.abs(count), step];
}
