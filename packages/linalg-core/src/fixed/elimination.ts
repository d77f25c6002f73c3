// The careful path behind the closed-form determinants and inverses, taken when cofactors would overflow, underflow or
// cancel. Rows and columns are scaled by powers of two, then reduced by fraction-free Gauss–Jordan elimination
// (Bareiss, 1968) with complete pivoting, which is exact for small integers.
import { SingularMatrixError } from "../errors.js";
import { refuseValues } from "./checks.js";

/** Cancellation may cost a closed form three digits at most. */
const LEAST_SURVIVING_FRACTION = 1e-3;
/** Within these bounds no product of four elements overflows, and none that matters underflows. */
const LARGEST_SIZE = 1e60;
const SMALLEST_DETERMINANT = 1e-100;

/**
 * @param terms The sum of the magnitudes of the products that make up `det`.
 * @param size The sum of the magnitudes of the elements.
 */
export function closedFormHolds(det: number, terms: number, size: number): boolean {
  return size < LARGEST_SIZE && Math.abs(det) > SMALLEST_DETERMINANT + LEAST_SURVIVING_FRACTION * terms;
}

export function refuseSingular(operation: string): never {
  throw new SingularMatrixError(operation, "expected an invertible matrix, got one singular to working precision");
}

/** `value * 2 ** exponent`, also where the power alone is out of range. */
function shift(value: number, exponent: number): number {
  let result = value;
  for (let left = exponent; left !== 0; ) {
    const step = Math.max(-1000, Math.min(1000, left));
    result *= 2 ** step;
    left -= step;
  }
  return result;
}

/** The power of two that brings the largest of some binary exponents to zero. */
function balancingExponent(exponents: number[]): number {
  const largest = Math.max(...exponents);
  return largest === -Infinity ? 0 : -largest;
}

interface Reduction {
  readonly rowExponents: number[];
  readonly columnExponents: number[];
  /** The rows of the scaled `[A | I]` after elimination; row k belongs to unknown `pivotColumns[k]`. */
  readonly rows: number[][];
  readonly pivotColumns: number[];
  readonly lastPivot: number;
  readonly sign: number;
  readonly isSingular: boolean;
}

function reduce(operation: string, elements: number[], n: number): Reduction {
  if (!elements.every(Number.isFinite)) refuseValues(operation, "finite elements", ...elements);
  const indices = Array.from({ length: n }, (_, i) => i);
  const exponents = elements.map((value) => Math.floor(Math.log2(Math.abs(value))));
  const rowExponents = indices.map((i) => balancingExponent(indices.map((j) => exponents[i * n + j])));
  const columnExponents = indices.map((j) =>
    balancingExponent(indices.map((i) => exponents[i * n + j] + rowExponents[i])),
  );
  const rows = indices.map((i) => [
    ...indices.map((j) => shift(elements[i * n + j], rowExponents[i] + columnExponents[j])),
    ...indices.map((j) => (i === j ? 1 : 0)),
  ]);
  const pivotColumns = indices.slice();
  let lastPivot = 1;
  let sign = 1;
  let isSingular = false;
  for (let k = 0; k < n && lastPivot !== 0; k++) {
    let p = k;
    let q = k;
    for (let i = k; i < n; i++) {
      for (let j = k; j < n; j++) {
        if (Math.abs(rows[i][pivotColumns[j]]) > Math.abs(rows[p][pivotColumns[q]])) [p, q] = [i, j];
      }
    }
    if ((p !== k) !== (q !== k)) sign = -sign;
    [rows[k], rows[p]] = [rows[p], rows[k]];
    [pivotColumns[k], pivotColumns[q]] = [pivotColumns[q], pivotColumns[k]];
    const pivot = rows[k][pivotColumns[k]];
    // Successive pivots are leading minors, so their ratio is the pivot of ordinary elimination.
    isSingular ||= Math.abs(pivot) <= 2 * n * Number.EPSILON * Math.abs(lastPivot);
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const factor = rows[i][pivotColumns[k]];
      for (let j = 0; j < 2 * n; j++) rows[i][j] = (pivot * rows[i][j] - factor * rows[k][j]) / lastPivot;
    }
    lastPivot = pivot;
  }
  return { rowExponents, columnExponents, rows, pivotColumns, lastPivot, sign, isSingular };
}

export function determinantByElimination(operation: string, elements: number[], n: number): number {
  const { rowExponents, columnExponents, lastPivot, sign } = reduce(operation, elements, n);
  const exponent = [...rowExponents, ...columnExponents].reduce((sum, value) => sum + value);
  return lastPivot === 0 ? 0 : shift(sign * lastPivot, -exponent);
}

/** The inverse row by row, or `undefined` if there is none that floating point can hold. */
export function inverseByElimination(operation: string, elements: number[], n: number): number[] | undefined {
  const { rowExponents, columnExponents, rows, pivotColumns, lastPivot, isSingular } = reduce(operation, elements, n);
  if (isSingular) return undefined;
  const inverse = elements.slice();
  for (const [k, i] of pivotColumns.entries()) {
    for (let j = 0; j < n; j++) {
      inverse[i * n + j] = shift(rows[k][n + j] / lastPivot, columnExponents[i] + rowExponents[j]) + 0;
    }
  }
  return inverse.every(Number.isFinite) ? inverse : undefined;
}
