// Determinants and elimination on arrays of rows, which these functions overwrite.
import { InvalidValueError } from "../errors.js";
import type { Field, Ring } from "./structures.js";

function pivotRow<T>(
  operation: string,
  ring: Ring<T> & Partial<Field<T>>,
  rows: T[][],
  from: number,
  col: number,
): number {
  let best = -1;
  let greatest = -1;
  for (let i = from; i < rows.length; i++) {
    if (ring.equals(rows[i][col], ring.zero)) continue;
    if (!ring.magnitude) return i;
    const size = ring.magnitude(rows[i][col]);
    if (!Number.isFinite(size)) throw new InvalidValueError(operation, `expected finite elements, got ${rows[i][col]}`);
    if (size > greatest) [best, greatest] = [i, size];
  }
  return best;
}

/** Fraction-free elimination (Bareiss, 1968): every intermediate value is a minor, so every division is exact. */
function fractionFreeDeterminant<T>(ring: Ring<T>, divide: (a: T, b: T) => T, rows: T[][]): T {
  let previous = ring.one;
  let isNegated = false;
  for (let k = 0; k < rows.length; k++) {
    const pivot = pivotRow("det", ring, rows, k, k);
    if (pivot < 0) return ring.zero;
    if (pivot !== k) [rows[k], rows[pivot], isNegated] = [rows[pivot], rows[k], !isNegated];
    for (const row of rows.slice(k + 1)) {
      for (let j = k + 1; j < rows.length; j++) {
        row[j] = divide(ring.sub(ring.mul(row[j], rows[k][k]), ring.mul(row[k], rows[k][j])), previous);
      }
    }
    previous = rows[k][k];
  }
  return isNegated ? ring.sub(ring.zero, previous) : previous;
}

/** Bird's division-free algorithm (2011): n − 1 products with an upper triangular matrix made from the last result. */
function divisionFreeDeterminant<T>(ring: Ring<T>, a: T[][]): T {
  const n = a.length;
  let x = a;
  for (let step = 1; step < n; step++) {
    const next: T[][] = new Array(n);
    let diagonal = ring.zero;
    for (let i = n - 1; i >= 0; i--) {
      next[i] = a[i].map((element, j) => {
        let sum = ring.mul(diagonal, element);
        for (let k = i + 1; k < n; k++) sum = ring.add(sum, ring.mul(x[i][k], a[k][j]));
        return sum;
      });
      diagonal = ring.sub(diagonal, x[i][i]);
    }
    x = next;
  }
  return n === 0 ? ring.one : n % 2 === 1 ? x[0][0] : ring.sub(ring.zero, x[0][0]);
}

export interface Echelon<T> {
  /** The column of each pivot. Their count is the rank. */
  readonly pivots: number[];
  /** The product of the pivots, negated for each exchange of rows. */
  readonly product: T;
}

interface Rounding<T> {
  /** Notes the terms that clearing column `col` of these rows is about to subtract. */
  record(rows: readonly T[][], pivotLine: readonly T[], col: number): void;
  /** Zeros the elements in a span of a row that are no greater than the rounding error of those terms. */
  flush(row: T[], from: number, to: number): void;
}

/** Unlike a comparison with the greatest element, this test does not depend on the units of rows or columns. */
function trackRounding<T>(field: Field<T>, all: readonly T[][], cols: number): Rounding<T> | undefined {
  if (!field.magnitude || !field.epsilon) return undefined;
  const size = field.magnitude.bind(field);
  const tolerance = 16 * Math.max(all.length, cols) * field.epsilon;
  const errors = new Map(all.map((row) => [row, new Float64Array(cols)]));
  return {
    record(rows, pivotLine, col) {
      const sizes = pivotLine.map((element) => size(element));
      for (const row of rows) {
        const [error, factor] = [errors.get(row) as Float64Array, tolerance * size(row[col])];
        for (let j = col + 1; j < cols; j++) error[j] += factor * sizes[j];
      }
    },
    flush(row, from, to) {
      const error = errors.get(row) as Float64Array;
      for (let j = from; j < to; j++) if (size(row[j]) < error[j]) row[j] = field.zero;
    },
  };
}

/** Gaussian elimination of the first `cols` columns, to an echelon form whose pivots are one. */
export function eliminate<T>(operation: string, field: Field<T>, rows: T[][], cols: number): Echelon<T> {
  // Looking at every column first refuses a non-finite element that the pivots would never meet.
  if (field.magnitude) for (let j = 0; j < (rows[0]?.length ?? 0); j++) pivotRow(operation, field, rows, 0, j);
  const pivots: number[] = [];
  let product = field.one;
  const rounding = trackRounding(field, rows, cols);
  for (let col = 0; col < cols; col++) {
    const k = pivots.length;
    for (const row of rows.slice(k)) rounding?.flush(row, col, col + 1);
    const pivot = pivotRow(operation, field, rows, k, col);
    if (pivot < 0) continue;
    if (pivot !== k) [rows[k], rows[pivot], product] = [rows[pivot], rows[k], field.sub(field.zero, product)];
    const leading = rows[k][col];
    product = field.mul(product, leading);
    rounding?.flush(rows[k], col + 1, cols);
    rows[k] = rows[k].map((x, j) => (j < col ? x : j === col ? field.one : field.div(x, leading)));
    rounding?.record(rows.slice(k + 1), rows[k], col);
    for (const row of rows.slice(k + 1)) clear(field, row, rows[k], col);
    pivots.push(col);
  }
  return { pivots, product };
}

function clear<T>(field: Field<T>, row: T[], pivotLine: T[], col: number): void {
  const factor = row[col];
  if (field.equals(factor, field.zero)) return;
  row[col] = field.zero;
  for (let j = col + 1; j < row.length; j++) row[j] = field.sub(row[j], field.mul(factor, pivotLine[j]));
}

/** Clears what lies above the pivots of an echelon form. */
export function reduce<T>(field: Field<T>, rows: T[][], { pivots }: Echelon<T>): void {
  for (let k = pivots.length - 1; k > 0; k--) for (const row of rows.slice(0, k)) clear(field, row, rows[k], pivots[k]);
}

export function determinant<T>(ring: Ring<T>, rows: T[][]): T {
  if (typeof (ring as Field<T>).div === "function") {
    const { pivots, product } = eliminate("det", ring as Field<T>, rows, rows.length);
    return pivots.length === rows.length ? product : ring.zero;
  }
  if (ring.divideExactly) return fractionFreeDeterminant(ring, ring.divideExactly.bind(ring), rows);
  return divisionFreeDeterminant(ring, rows);
}
