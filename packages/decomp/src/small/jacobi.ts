import { InvalidValueError } from "@orthant/linalg-core";

/** Jacobi sweeps converge quadratically, so that sizes this small need fewer than ten on all but extreme input. */
export const MAX_SWEEPS = 60;

/** Divides `elements` by a power of two near their largest magnitude, and returns that power. */
export function scaleToUnitInPlace(operation: string, elements: number[]): number {
  let largest = 0;
  for (let i = 0; i < elements.length; i++) largest = Math.max(largest, Math.abs(elements[i]));
  if (!(largest < Infinity)) {
    throw new InvalidValueError(operation, `expected finite elements, got ${elements.join(", ")}`);
  }
  if (largest === 0 || (largest > 1e-20 && largest < 1e20)) return 1;
  const scale = 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
  for (let i = 0; i < elements.length; i++) elements[i] /= scale;
  return scale;
}

/** The tangent of the smaller angle that diagonalizes the symmetric matrix [[pp, pq], [pq, qq]]. */
export function jacobiTangent(pp: number, qq: number, pq: number): number {
  const cotangent = (qq - pp) / (2 * pq);
  const size = Math.abs(cotangent);
  if (size > 1e9) return 0.5 / cotangent;
  return (cotangent < 0 ? -1 : 1) / (size + Math.sqrt(1 + size * size));
}

/** Rotates columns `p` and `q` of a row-major n×n matrix. */
export function rotateColumns(a: number[], n: number, p: number, q: number, cos: number, sin: number): void {
  for (let row = 0; row < n * n; row += n) {
    const left = a[row + p];
    const right = a[row + q];
    a[row + p] = cos * left - sin * right;
    a[row + q] = sin * left + cos * right;
  }
}

/** Sorts `keys`, ascending for an `order` of 1 and descending for -1, and the columns of each matrix with them. */
export function sortColumns(keys: number[], order: 1 | -1, ...matrices: number[][]): void {
  const n = keys.length;
  for (let i = 1; i < n; i++) {
    for (let j = i; j > 0 && order * keys[j] < order * keys[j - 1]; j--) {
      swapWithPrevious(keys, j);
      for (const a of matrices) for (let row = 0; row < n * n; row += n) swapWithPrevious(a, row + j);
    }
  }
}

function swapWithPrevious(values: number[], i: number): void {
  const value = values[i];
  values[i] = values[i - 1];
  values[i - 1] = value;
}
