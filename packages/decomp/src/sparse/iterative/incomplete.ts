// Incomplete factorizations of a matrix that is scaled to 1: Cholesky without fill (Meijerink and van der Vorst, 1977), and
// LU that keeps the largest of its fill (Saad, 1994).
import { NodeHeap } from "../ordering/heap.js";
import { type Compressed, withRoom } from "../storage/compressed.js";

/** A triangle by columns. Each begins with the reciprocal of its diagonal element, so that solving needs no division. */
export interface Columns {
  readonly starts: Int32Array;
  rows: Int32Array;
  values: Float64Array;
}

/** Fill below this is dropped at once. */
const NEGLIGIBLE = 1e-5;
/** A pivot is kept at least this far from zero. */
const LEAST_PIVOT = 1e-5;

function emptyColumns({ cols, values }: Compressed): Columns {
  return {
    starts: new Int32Array(cols + 1),
    rows: new Int32Array(values.length),
    values: new Float64Array(values.length),
  };
}

/** The factor of A + shift I, where A is whole and has its diagonal. Gives `undefined` where a pivot fails. */
export function factorWithoutFill(a: Compressed, shift: number): Columns | undefined {
  const l = emptyColumns(a);
  const { starts, rows, values } = l;
  for (let j = 0, length = 0; j < a.cols; j++) {
    for (let k = a.colStarts[j]; k < a.colStarts[j + 1]; k++) {
      if (a.rowIndices[k] < j) continue;
      rows[length] = a.rowIndices[k];
      values[length++] = a.values[k];
    }
    starts[j + 1] = length;
  }
  const column = new Float64Array(a.cols);
  for (let j = 0; j < a.cols; j++) {
    const [first, end] = [starts[j], starts[j + 1]];
    const pivot = values[first] + shift;
    if (!(pivot > LEAST_PIVOT)) return undefined;
    values[first] = 1 / Math.sqrt(pivot);
    for (let k = first + 1; k < end; k++) {
      values[k] *= values[first];
      column[rows[k]] = values[k];
    }
    for (let k = first + 1; k < end; k++) {
      for (let q = starts[rows[k]]; q < starts[rows[k] + 1]; q++) values[q] -= values[k] * column[rows[q]];
    }
    for (let k = first + 1; k < end; k++) column[rows[k]] = 0;
  }
  return l;
}

/** The factors of the matrix in which row i of A is row `placeOfRow[i]`. */
export function factorWithDropping(
  operation: string,
  a: Compressed,
  placeOfRow: Int32Array,
  extraEntries: number,
): { lower: Columns; upper: Columns } {
  const [lower, upper] = [emptyColumns(a), emptyColumns(a)];
  const work = new Float64Array(a.cols);
  const [ownIn, presentIn] = [new Int32Array(a.cols).fill(-1), new Int32Array(a.cols).fill(-1)];
  const above = new NodeHeap();

  /** Appends column j, with the matrix's own entries and the largest of the others. */
  const append = (factor: Columns, j: number, reciprocal: number, candidates: number[], scale: number): void => {
    const fill = candidates.filter((i) => ownIn[i] !== j && Math.abs(work[i]) >= NEGLIGIBLE);
    if (fill.length > extraEntries) fill.sort((p, q) => Math.abs(work[q]) - Math.abs(work[p])).length = extraEntries;
    const kept = candidates.filter((i) => ownIn[i] === j).concat(fill);
    let at = factor.starts[j];
    factor.values = withRoom(operation, factor.values, at + 1 + kept.length);
    factor.rows = withRoom(operation, factor.rows, at + 1 + kept.length);
    factor.values[at++] = reciprocal;
    for (const i of kept) {
      factor.rows[at] = i;
      factor.values[at++] = scale * work[i];
    }
    factor.starts[j + 1] = at;
  };

  for (let j = 0; j < a.cols; j++) {
    const [inUpper, inLower]: number[][] = [[], []];
    const enter = (i: number, value: number): void => {
      presentIn[i] = j;
      work[i] = value;
      if (i < j) above.push(i, -i);
      else if (i > j) inLower.push(i);
    };
    enter(j, 0);
    for (let k = a.colStarts[j]; k < a.colStarts[j + 1]; k++) {
      ownIn[placeOfRow[a.rowIndices[k]]] = j;
      enter(placeOfRow[a.rowIndices[k]], a.values[k]);
    }
    const { starts, rows, values } = lower;
    // Unchecked, fill could run on through every earlier column, only to be dropped.
    for (let allowance = 4 * extraEntries; above.length > 0; ) {
      const i = above.pop();
      if (ownIn[i] !== j && (Math.abs(work[i]) < NEGLIGIBLE || allowance-- <= 0)) continue;
      inUpper.push(i);
      for (let k = starts[i] + 1; k < starts[i + 1]; k++) {
        if (presentIn[rows[k]] !== j) enter(rows[k], 0);
        work[rows[k]] -= values[k] * work[i];
      }
    }
    const reciprocal = (work[j] < 0 ? -1 : 1) / Math.max(Math.abs(work[j]), LEAST_PIVOT);
    append(upper, j, reciprocal, inUpper, 1);
    append(lower, j, 1, inLower, reciprocal);
  }
  return { lower, upper };
}

function solveColumn({ starts, rows, values }: Columns, j: number, x: Float64Array): void {
  const solved = x[j] * values[starts[j]];
  x[j] = solved;
  for (let k = starts[j] + 1, end = starts[j + 1]; k < end; k++) x[rows[k]] -= values[k] * solved;
}

export function solveLower(lower: Columns, x: Float64Array): void {
  for (let j = 0; j < x.length; j++) solveColumn(lower, j, x);
}

export function solveUpper(upper: Columns, x: Float64Array): void {
  for (let j = x.length - 1; j >= 0; j--) solveColumn(upper, j, x);
}

export function solveLowerTransposed({ starts, rows, values }: Columns, x: Float64Array): void {
  for (let j = x.length - 1; j >= 0; j--) {
    let sum = x[j];
    for (let k = starts[j + 1] - 1, first = starts[j]; k > first; k--) sum -= values[k] * x[rows[k]];
    x[j] = sum * values[starts[j]];
  }
}
