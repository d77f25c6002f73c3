// Where each entry of a matrix enters the fronts. It is found once for a pattern, so new numbers need no search.
import { InvalidValueError, ShapeError } from "@orthant/linalg-core";
import { requireSparse } from "../storage/checks.js";
import {
  accumulate,
  allocateValues,
  type Compressed,
  dtypeOf,
  hasPattern,
  type Pattern,
  placeOfEntry,
  withValues,
} from "../storage/compressed.js";

/** Entries, grouped by the earlier of the two steps at which their row and their column are eliminated. */
export interface Arrows {
  readonly starts: Int32Array;
  /** Each entry's place in the matrix's values. */
  readonly sources: Int32Array;
  /** The later step. Where that is the column's, it is stored as its complement, `~step`. */
  readonly partners: Int32Array;
}

export function groupByStep(pattern: Pattern, stepOfRow: Int32Array, stepOfColumn: Int32Array): Arrows {
  const { cols, colStarts, rowIndices } = pattern;
  const starts = new Int32Array(cols + 1);
  for (let j = 0; j < cols; j++) {
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      starts[Math.min(stepOfRow[rowIndices[k]], stepOfColumn[j]) + 1]++;
    }
  }
  accumulate(starts);
  const next = starts.slice();
  const sources = new Int32Array(rowIndices.length);
  const partners = new Int32Array(rowIndices.length);
  for (let j = 0; j < cols; j++) {
    const column = stepOfColumn[j];
    for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
      const row = stepOfRow[rowIndices[k]];
      const place = next[Math.min(row, column)]++;
      sources[place] = k;
      partners[place] = row >= column ? row : ~column;
    }
  }
  return { starts, sources, partners };
}

/** `a` in the analyzed pattern. It may lack entries of that pattern, but only its zeros may lie outside. */
export function inPattern(operation: string, pattern: Pattern, a: Compressed): Compressed {
  requireSparse(operation, a);
  if (a.rows !== pattern.rows || a.cols !== pattern.cols) {
    const expected = `a ${pattern.rows}×${pattern.cols} matrix, as was analyzed`;
    throw new ShapeError(operation, `expected ${expected}, got ${a.rows}×${a.cols}`);
  }
  if (hasPattern(a, pattern)) return a;
  const values = allocateValues(operation, dtypeOf(a.values), pattern.rowIndices.length);
  for (let j = 0; j < a.cols; j++) {
    for (let k = a.colStarts[j]; k < a.colStarts[j + 1]; k++) {
      const place = placeOfEntry(pattern, a.rowIndices[k], j);
      if (place >= 0) values[place] = a.values[k];
      else if (a.values[k] !== 0) {
        const got = `${a.values[k]} at (${a.rowIndices[k]}, ${j}); analyze a matrix that has an entry there`;
        throw new InvalidValueError(operation, `expected entries within the analyzed pattern, got ${got}`);
      }
    }
  }
  return withValues(pattern, values);
}
