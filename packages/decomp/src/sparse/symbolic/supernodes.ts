// Groups the factor's columns into supernodes: runs of columns with one pattern below them, which are worked as dense
// blocks. A few stored zeros buy larger blocks (Ashcraft and Grimes, 1989).
import { LimitError } from "@orthant/linalg-core";
import type { Graph } from "../ordering/graph.js";
import { MAX_ENTRIES } from "../storage/compressed.js";
import type { EliminationTree } from "./elimination-tree.js";

/** Supernodes are numbered in postorder. Rows and columns are steps of the elimination. */
export interface SupernodeShapes {
  readonly count: number;
  /** Supernode s holds the columns from `firstColumns[s]` up to `firstColumns[s + 1]`. */
  readonly firstColumns: Int32Array;
  /** Its rows are `rows[rowStarts[s]]` up to `rowStarts[s + 1]`, and its own columns come first among them. */
  readonly rowStarts: Int32Array;
  readonly rows: Int32Array;
  /** The number of stored values: each column runs from its diagonal through the supernode's last row. */
  readonly valueCount: number;
  readonly greatestHeight: number;
}

/** As an analysis predicts them. The rows of each ascend. */
export interface Supernodes extends SupernodeShapes {
  readonly childCounts: Int32Array;
  /** The most values that the updates waiting for their parents ever hold. */
  readonly stackLength: number;
}

export function triangleSize(side: number): number {
  return (side * (side + 1)) / 2;
}

/** Calls `visit` for each column, with where its values start and which of `shapes.rows` they stand in. */
export function forEachColumn(
  { count, firstColumns, rowStarts }: SupernodeShapes,
  visit: (column: number, at: number, from: number, to: number) => void,
): void {
  for (let s = 0, at = 0; s < count; s++) {
    for (let column = firstColumns[s], from = rowStarts[s]; column < firstColumns[s + 1]; column++, from++) {
      visit(column, at, from, rowStarts[s + 1]);
      at += rowStarts[s + 1] - from;
    }
  }
}

function isWorthMerging(width: number, stored: number, zeros: number): boolean {
  return zeros <= stored * (width <= 8 ? 0.4 : width <= 32 ? 0.15 : 0.04);
}

/** The first column of each supernode, and then the number of columns. */
function partitionColumns({ parent, columnCounts }: EliminationTree): Int32Array {
  const firstColumns = new Int32Array(parent.length + 1);
  let count = 0;
  let previousEntries = 0;
  for (let first = 0, end = 0; first < parent.length; first = end) {
    let entries = columnCounts[end++];
    while (parent[end - 1] === end && columnCounts[end] === columnCounts[end - 1] - 1) entries += columnCounts[end++];
    if (first > 0 && parent[first - 1] >= first && parent[first - 1] < end) {
      const width = end - firstColumns[count - 1];
      const stored = triangleSize(width) + width * (columnCounts[end - 1] - 1);
      if (isWorthMerging(width, stored, stored - entries - previousEntries)) {
        previousEntries += entries;
        continue;
      }
    }
    firstColumns[count++] = first;
    previousEntries = entries;
  }
  firstColumns[count] = parent.length;
  return firstColumns.slice(0, count + 1);
}

export function findSupernodes(operation: string, { starts, neighbors }: Graph, tree: EliminationTree): Supernodes {
  const { order, stepOf, parent, columnCounts } = tree;
  const firstColumns = partitionColumns(tree);
  const count = firstColumns.length - 1;
  const rowStarts = new Int32Array(count + 1);
  let valueCount = 0;
  let greatestHeight = 0;
  for (let s = 0; s < count; s++) {
    const width = firstColumns[s + 1] - firstColumns[s];
    const below = columnCounts[firstColumns[s + 1] - 1] - 1;
    rowStarts[s + 1] = rowStarts[s] + width + below;
    valueCount += triangleSize(width) + width * below;
    greatestHeight = Math.max(greatestHeight, width + below);
  }
  if (valueCount > MAX_ENTRIES) {
    throw new LimitError(operation, `expected a factor of at most ${MAX_ENTRIES} entries, got one of ${valueCount}`);
  }

  const rows = new Int32Array(rowStarts[count]);
  const childCounts = new Int32Array(count);
  const listedBy = new Int32Array(order.length).fill(-1);
  const waiting: number[] = [];
  let stackTop = 0;
  let stackLength = 0;
  for (let s = 0; s < count; s++) {
    const end = firstColumns[s + 1];
    let length = rowStarts[s];
    for (let column = firstColumns[s]; column < end; column++) rows[length++] = column;
    const belowStart = length;
    while (waiting.length > 0 && parent[firstColumns[waiting[waiting.length - 1] + 1] - 1] < end) {
      const child = waiting.pop() as number;
      const childBelow = rowStarts[child] + firstColumns[child + 1] - firstColumns[child];
      childCounts[s]++;
      stackTop -= triangleSize(rowStarts[child + 1] - childBelow);
      for (let k = childBelow; k < rowStarts[child + 1]; k++) {
        if (rows[k] < end || listedBy[rows[k]] === s) continue;
        listedBy[rows[k]] = s;
        rows[length++] = rows[k];
      }
    }
    for (let column = firstColumns[s]; column < end; column++) {
      for (let k = starts[order[column]]; k < starts[order[column] + 1]; k++) {
        const row = stepOf[neighbors[k]];
        if (row < end || listedBy[row] === s) continue;
        listedBy[row] = s;
        rows[length++] = row;
      }
    }
    if (length === belowStart) continue;
    sortRange(rows, belowStart, length);
    waiting.push(s);
    stackTop += triangleSize(length - belowStart);
    stackLength = Math.max(stackLength, stackTop);
  }
  return { count, firstColumns, rowStarts, rows, childCounts, valueCount, greatestHeight, stackLength };
}

function sortRange(list: Int32Array, from: number, to: number): void {
  if (to - from > 24) {
    list.subarray(from, to).sort();
    return;
  }
  for (let i = from + 1; i < to; i++) {
    const item = list[i];
    let place = i;
    for (; place > from && list[place - 1] > item; place--) list[place] = list[place - 1];
    list[place] = item;
  }
}
