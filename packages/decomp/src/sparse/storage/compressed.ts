// Compressed-column storage, and the operations that need nothing else.
import { type DType, type FloatArray, LimitError } from "@orthant/linalg-core";

/** Column j holds the entries from `colStarts[j]` up to `colStarts[j + 1]`, in ascending rows. */
export interface Pattern {
  readonly rows: number;
  readonly cols: number;
  readonly colStarts: Int32Array;
  readonly rowIndices: Int32Array;
}

export interface Compressed extends Pattern {
  readonly values: FloatArray;
}

/** Shares the indices, and lets the values be collected. */
export function patternOf({ rows, cols, colStarts, rowIndices }: Pattern): Pattern {
  return { rows, cols, colStarts, rowIndices };
}

/** Shares the indices of `pattern`. */
export function withValues({ rows, cols, colStarts, rowIndices }: Pattern, values: FloatArray): Compressed {
  return { rows, cols, colStarts, rowIndices, values };
}

function isSame(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; a !== b && k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

export function hasPattern(a: Pattern, b: Pattern): boolean {
  return a.rows === b.rows && isSame(a.colStarts, b.colStarts) && isSame(a.rowIndices, b.rowIndices);
}

/** 4 GiB of float64, which is the longest typed array that every supported runtime grants. */
export const MAX_ENTRIES = 2 ** 29 - 1;

export function allocateValues(operation: string, dtype: DType, count: number): FloatArray {
  if (count > MAX_ENTRIES) throw new LimitError(operation, `expected at most ${MAX_ENTRIES} entries, got ${count}`);
  try {
    return dtype === "float32" ? new Float32Array(count) : new Float64Array(count);
  } catch (cause) {
    throw new LimitError(operation, `could not allocate ${count} entries`, { cause });
  }
}

/** `list`, or a longer copy of it where it is shorter than `length`. */
export function withRoom<List extends Float64Array | Int32Array>(operation: string, list: List, length: number): List {
  if (length <= list.length) return list;
  const room = Math.ceil(1.25 * length);
  const longer = list.BYTES_PER_ELEMENT === 8 ? allocateValues(operation, "float64", room) : new Int32Array(room);
  longer.set(list);
  return longer as List;
}

export function dtypeOf(...operands: readonly FloatArray[]): DType {
  return operands.every((values) => values.BYTES_PER_ELEMENT === 4) ? "float32" : "float64";
}

/** Turns counts stored one place late into starts. */
export function accumulate(starts: Int32Array): void {
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
}

const LONGEST_INSERTION_SORT = 32;

/** Sorts `sources[from]` up to `to` by row, and by position among equal rows. */
function sortByRow(sources: Int32Array, from: number, to: number, rowOf: ArrayLike<number>): void {
  if (to - from > LONGEST_INSERTION_SORT) {
    sources.subarray(from, to).sort((a, b) => rowOf[a] - rowOf[b] || a - b);
    return;
  }
  for (let i = from + 1; i < to; i++) {
    const source = sources[i];
    let place = i;
    for (; place > from && rowOf[sources[place - 1]] > rowOf[source]; place--) sources[place] = sources[place - 1];
    sources[place] = source;
  }
}

/** Sums triplets that share a place, in the order given. */
export function compressTriplets(
  operation: string,
  rows: number,
  cols: number,
  rowOf: ArrayLike<number>,
  columnOf: ArrayLike<number>,
  entries: ArrayLike<number>,
  dtype: DType,
): Compressed {
  const count = entries.length;
  const values = allocateValues(operation, dtype, count);
  const rowIndices = new Int32Array(count);
  const ends = new Int32Array(cols + 1);
  for (let k = 0; k < count; k++) ends[columnOf[k] + 1]++;
  accumulate(ends);
  const sources = new Int32Array(count);
  for (let k = 0; k < count; k++) sources[ends[columnOf[k]]++] = k;

  const colStarts = new Int32Array(cols + 1);
  let length = 0;
  for (let j = 0, at = 0; j < cols; j++) {
    sortByRow(sources, at, ends[j], rowOf);
    while (at < ends[j]) {
      const row = rowOf[sources[at]];
      let sum = entries[sources[at++]];
      while (at < ends[j] && rowOf[sources[at]] === row) sum += entries[sources[at++]];
      rowIndices[length] = row;
      values[length++] = sum;
    }
    colStarts[j + 1] = length;
  }
  return trimmed({ rows, cols, colStarts, rowIndices, values });
}

export function trimmed(a: Compressed): Compressed {
  const count = a.colStarts[a.cols];
  if (count === a.values.length) return a;
  return { ...a, rowIndices: a.rowIndices.slice(0, count), values: a.values.slice(0, count) };
}

/** The column of each entry. */
export function expandColumns({ cols, colStarts }: Pick<Compressed, "cols" | "colStarts">): Int32Array {
  const columns = new Int32Array(colStarts[cols]);
  for (let j = 0; j < cols; j++) for (let k = colStarts[j]; k < colStarts[j + 1]; k++) columns[k] = j;
  return columns;
}

export function transposed(a: Compressed): Compressed {
  const colStarts = new Int32Array(a.rows + 1);
  for (let k = 0; k < a.rowIndices.length; k++) colStarts[a.rowIndices[k] + 1]++;
  accumulate(colStarts);
  const next = colStarts.slice();
  const rowIndices = new Int32Array(a.rowIndices.length);
  const values = a.values.slice();
  for (let j = 0; j < a.cols; j++) {
    for (let k = a.colStarts[j]; k < a.colStarts[j + 1]; k++) {
      const place = next[a.rowIndices[k]]++;
      rowIndices[place] = j;
      values[place] = a.values[k];
    }
  }
  return { rows: a.cols, cols: a.rows, colStarts, rowIndices, values };
}

/** Where entry (i, j) is stored, by bisection, or −1. */
export function placeOfEntry({ colStarts, rowIndices }: Pattern, i: number, j: number): number {
  let low = colStarts[j];
  let high = colStarts[j + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rowIndices[middle] === i) return middle;
    if (rowIndices[middle] < i) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export function elementAt(a: Compressed, i: number, j: number): number {
  const place = placeOfEntry(a, i, j);
  return place < 0 ? 0 : a.values[place];
}

export function diagonalOf(a: Compressed): Float64Array {
  const diagonal = new Float64Array(Math.min(a.rows, a.cols));
  for (let i = 0; i < diagonal.length; i++) diagonal[i] = elementAt(a, i, i);
  return diagonal;
}

/** diag(rowScales) A diag(columnScales), in float64. It shares the indices. */
export function scaled(a: Compressed, rowScales: Float64Array, columnScales: Float64Array): Compressed {
  const { colStarts, rowIndices } = a;
  const values = new Float64Array(a.values);
  for (let j = 0; j < a.cols; j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++)
      values[k] = values[k] * rowScales[rowIndices[k]] * columnScales[j];
  }
  return withValues(a, values);
}

/** Visits, column by column, each place where either has an entry, until `visit` gives `false`. */
export function everyPair(
  a: Compressed,
  b: Compressed,
  visit: (x: number, y: number, row: number, col: number) => boolean,
): boolean {
  for (let j = 0, p = 0, q = 0; j < a.cols; j++) {
    const endA = a.colStarts[j + 1];
    const endB = b.colStarts[j + 1];
    while (p < endA || q < endB) {
      const rowA = p < endA ? a.rowIndices[p] : a.rows;
      const rowB = q < endB ? b.rowIndices[q] : a.rows;
      const row = Math.min(rowA, rowB);
      if (!visit(rowA === row ? a.values[p++] : 0, rowB === row ? b.values[q++] : 0, row, j)) return false;
    }
  }
  return true;
}
