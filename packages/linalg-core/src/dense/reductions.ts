// Reductions of a whole layout to one number. All accumulate in float64.
import type { FloatArray, StridedMatrix } from "../storage.js";
import { refuseValue } from "./checks.js";
import { isOneRun, prefersColumns, transposed } from "./layout.js";

const PAIRWISE_BLOCK = 512;

/** Pairwise summation (Higham, 1993), whose error grows with log n. */
export function sumRun(data: FloatArray, p: number, step: number, n: number): number {
  if (n > PAIRWISE_BLOCK) {
    const half = n >>> 1;
    return sumRun(data, p, step, half) + sumRun(data, p + half * step, step, n - half);
  }
  let even = 0;
  let odd = 0;
  for (; n > 1; n -= 2, p += 2 * step) {
    even += data[p];
    odd += data[p + step];
  }
  return n > 0 ? even + odd + data[p] : even + odd;
}

export function sumOf(matrix: StridedMatrix): number {
  const a = prefersColumns(matrix) ? transposed(matrix) : matrix;
  if (isOneRun(a)) return sumRun(a.data, a.offset, a.colStride, a.rows * a.cols);
  let sum = 0;
  for (let i = 0; i < a.rows; i++) sum += sumRun(a.data, a.offset + i * a.rowStride, a.colStride, a.cols);
  return sum;
}

function dotRun(a: FloatArray, p: number, dp: number, b: FloatArray, q: number, dq: number, n: number): number {
  let even = 0;
  let odd = 0;
  for (; n > 1; n -= 2, p += 2 * dp, q += 2 * dq) {
    even += a[p] * b[q];
    odd += a[p + dp] * b[q + dq];
  }
  return n > 0 ? even + odd + a[p] * b[q] : even + odd;
}

export function dotOf(a: StridedMatrix, b: StridedMatrix): number {
  if (prefersColumns(a)) return dotOf(transposed(a), transposed(b));
  const whole = isOneRun(a) && isOneRun(b);
  const n = whole ? a.rows * a.cols : a.cols;
  let sum = 0;
  for (let i = 0; i < (whole ? 1 : a.rows); i++) {
    sum += dotRun(a.data, a.offset + i * a.rowStride, a.colStride, b.data, b.offset + i * b.rowStride, b.colStride, n);
  }
  return sum;
}

/** Folds the elements row by row. For the rarer reductions, where a call per element is affordable. */
export function fold(a: StridedMatrix, initial: number, f: (total: number, x: number) => number): number {
  let total = initial;
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0, p = a.offset + i * a.rowStride; j < a.cols; j++, p += a.colStride) total = f(total, a.data[p]);
  }
  return total;
}

export function meanOf(a: StridedMatrix): number {
  const count = a.rows * a.cols;
  const sum = sumOf(a);
  // The sum may overflow where the mean does not.
  return Number.isFinite(sum) ? sum / count : fold(a, 0, (total, x) => total + x / count);
}

/** The row-major position of the first greatest (`sign` = 1) or least (−1) element, or of the first NaN. */
export function extremePosition(a: StridedMatrix, sign: number): number {
  const { data, rows, cols, colStride } = a;
  let best = -Infinity;
  let position = 0;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, p = a.offset + i * a.rowStride; j < cols; j++, p += colStride) {
      const x = sign * data[p];
      if (x <= best) continue;
      position = i * cols + j;
      if (Number.isNaN(x)) return position;
      best = x;
    }
  }
  return position;
}

export function extremeOf(a: StridedMatrix, sign: number): number {
  const position = extremePosition(a, sign);
  const col = position % a.cols;
  return a.data[a.offset + ((position - col) / a.cols) * a.rowStride + col * a.colStride];
}

export function maxAbsOf(a: StridedMatrix): number {
  const { data, rows, cols, colStride } = a;
  let largest = 0;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, p = a.offset + i * a.rowStride; j < cols; j++, p += colStride) {
      const x = Math.abs(data[p]);
      if (x > largest || Number.isNaN(x)) largest = x;
    }
  }
  return largest;
}

export function sumAbsOf(a: StridedMatrix): number {
  const { data, rows, cols, colStride } = a;
  let sum = 0;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, p = a.offset + i * a.rowStride; j < cols; j++, p += colStride) sum += Math.abs(data[p]);
  }
  return sum;
}

/** Above this, the squares that underflowed are far below the sum's last digit. */
const SAFE_SUM_OF_SQUARES = 1e-280;

/** The p-norm of the elements. */
export function normOf(operation: string, a: StridedMatrix, p = 2): number {
  if (p === 2) {
    const squares = dotOf(a, a);
    if (squares > SAFE_SUM_OF_SQUARES && squares < Infinity) return Math.sqrt(squares);
  } else if (p === 1) return sumAbsOf(a);
  else if (!(typeof p === "number" && p > 1)) refuseValue(operation, "a norm order p of 1 or more", p);
  const largest = maxAbsOf(a);
  if (p === Infinity || !(largest > 0 && largest < Infinity)) return largest;
  return largest * fold(a, 0, (total, x) => total + Math.abs(x / largest) ** p) ** (1 / p);
}
