import { accumulate, type Pattern } from "../storage/compressed.js";

/** An undirected graph without loops: the neighbors of node i are `neighbors[starts[i]]` up to `starts[i + 1]`. */
export interface Graph {
  readonly starts: Int32Array;
  readonly neighbors: Int32Array;
}

/** A row with more entries than this would be met at almost every step of an ordering, and belongs at the end anyway. */
export function denseDegree(size: number): number {
  return Math.max(16, 10 * Math.sqrt(size));
}

export function identityOrder(size: number): Int32Array {
  const order = new Int32Array(size);
  for (let i = 0; i < size; i++) order[i] = i;
  return order;
}

export function invert(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let step = 0; step < order.length; step++) inverse[order[step]] = step;
  return inverse;
}

/** The graph of B + Bᵀ, where row i of a square pattern is row `placeOfRow[i]` of B. */
export function graphOf({ cols, colStarts, rowIndices }: Pattern, placeOfRow: Int32Array = identityOrder(cols)): Graph {
  const starts = new Int32Array(cols + 1);
  for (let j = 0; j < cols; j++) {
    starts[j + 1] += colStarts[j + 1] - colStarts[j];
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) starts[placeOfRow[rowIndices[k]] + 1]++;
  }
  accumulate(starts);
  const next = starts.slice();
  const neighbors = new Int32Array(starts[cols]);
  for (let j = 0; j < cols; j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      const i = placeOfRow[rowIndices[k]];
      neighbors[next[i]++] = j;
      neighbors[next[j]++] = i;
    }
  }
  const listedBy = new Int32Array(cols).fill(-1);
  let length = 0;
  for (let j = 0, k = 0; j < cols; j++) {
    listedBy[j] = j;
    for (; k < next[j]; k++) {
      if (listedBy[neighbors[k]] === j) continue;
      listedBy[neighbors[k]] = j;
      neighbors[length++] = neighbors[k];
    }
    starts[j + 1] = length;
  }
  return { starts, neighbors: neighbors.slice(0, length) };
}
