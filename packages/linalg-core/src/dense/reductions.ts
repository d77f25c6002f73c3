// Reductions of a whole layout to one number. All accumulate in float64.

import type { Float64Kernels } from "../kernels/elementwise.js";
import type { FloatArray, StridedMatrix } from "../storage.js";
import { refuseValue } from "./checks.js";
import { isOneRun, prefersColumns, transposed } from "./layout.js";
import { LEAST_STREAMED, streamReduction } from "./streaming.js";

const PAIRWISE_BLOCK = 512;

const chunkSum = (kernels: Float64Kernels, n: number, x: number): number => kernels.sum(n, x);
const chunkSquares = (kernels: Float64Kernels, n: number, x: number): number => kernels.sumOfSquares(n, x);

/** The sum of a run of at most {@link PAIRWISE_BLOCK} elements. */
export function shortSum(data: FloatArray, p: number, step: number, n: number): number {
  let sum = 0;
  for (; n > 3; n -= 4, p += 4 * step) sum += data[p] + data[p + step] + (data[p + 2 * step] + data[p + 3 * step]);
  for (; n > 0; n--, p += step) sum += data[p];
  return sum;
}

/** Pairwise summation (Higham, 1993), whose error grows with log n. */
function pairwiseSum(data: FloatArray, p: number, step: number, n: number): number {
  if (n <= PAIRWISE_BLOCK) return shortSum(data, p, step, n);
  const half = n >>> 1;
  return pairwiseSum(data, p, step, half) + pairwiseSum(data, p + half * step, step, n - half);
}

export function sumRun(data: FloatArray, p: number, step: number, n: number): number {
  if (n < LEAST_STREAMED) return shortSum(data, p, step, n);
  return (step === 1 ? streamReduction(data, p, n, chunkSum) : undefined) ?? pairwiseSum(data, p, step, n);
}

export function sumOf(matrix: StridedMatrix): number {
  const a = prefersColumns(matrix) ? transposed(matrix) : matrix;
  if (isOneRun(a)) return sumRun(a.data, a.offset, a.colStride, a.rows * a.cols);
  let sum = 0;
  for (let i = 0; i < a.rows; i++) sum += sumRun(a.data, a.offset + i * a.rowStride, a.colStride, a.cols);
  return sum;
}

function dotRun(a: FloatArray, p: number, dp: number, b: FloatArray, q: number, dq: number, n: number): number {
  let sum = 0;
  for (; n > 3; n -= 4, p += 4 * dp, q += 4 * dq) {
    sum += a[p] * b[q] + a[p + dp] * b[q + dq] + (a[p + 2 * dp] * b[q + 2 * dq] + a[p + 3 * dp] * b[q + 3 * dq]);
  }
  for (; n > 0; n--, p += dp, q += dq) sum += a[p] * b[q];
  return sum;
}

function squaresRun(data: FloatArray, p: number, step: number, n: number): number {
  let sum = 0;
  for (; n > 3; n -= 4, p += 4 * step) {
    const w = data[p];
    const x = data[p + step];
    const y = data[p + 2 * step];
    const z = data[p + 3 * step];
    sum += w * w + x * x + (y * y + z * z);
  }
  for (; n > 0; n--, p += step) sum += data[p] * data[p];
  return sum;
}

export function sumOfSquares(matrix: StridedMatrix): number {
  const a = prefersColumns(matrix) ? transposed(matrix) : matrix;
  if (!isOneRun(a)) return dotOf(a, a);
  const { data, offset, colStride } = a;
  const n = a.rows * a.cols;
  const streamed = n >= LEAST_STREAMED && colStride === 1 ? streamReduction(data, offset, n, chunkSquares) : undefined;
  return streamed ?? squaresRun(data, offset, colStride, n);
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

function extremeOfRun(data: FloatArray, p: number, step: number, n: number, sign: number): number {
  if (step === 1 && n >= LEAST_STREAMED) {
    const chunkExtreme = (kernels: Float64Kernels, length: number, x: number): number => {
      if (sign < 0) kernels.mulNumber(length, x, -1);
      return kernels.greatest(length, x);
    };
    const streamed = streamReduction(data, p, n, chunkExtreme, Math.max);
    // Of two zeros, the first is the answer.
    if (streamed !== undefined) return streamed === 0 ? sign * data[data.indexOf(0, p)] : streamed;
  }
  let best = -Infinity;
  for (; n > 0; n--, p += step) {
    const x = sign * data[p];
    if (x <= best) continue;
    if (Number.isNaN(x)) return x;
    best = x;
  }
  return best;
}

/** The greatest (`sign` = 1) or least (−1) element, or NaN where there is one. */
export function extremeOf(matrix: StridedMatrix, sign: number): number {
  const a = prefersColumns(matrix) ? transposed(matrix) : matrix;
  if (isOneRun(a)) return sign * extremeOfRun(a.data, a.offset, a.colStride, a.rows * a.cols, sign);
  let best = -Infinity;
  for (let i = 0; i < a.rows; i++) {
    best = Math.max(best, extremeOfRun(a.data, a.offset + i * a.rowStride, a.colStride, a.cols, sign));
  }
  return sign * best;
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
    const squares = sumOfSquares(a);
    if (squares > SAFE_SUM_OF_SQUARES && squares < Infinity) return Math.sqrt(squares);
  } else if (p === 1) return sumAbsOf(a);
  else if (!(typeof p === "number" && p > 1)) refuseValue(operation, "a norm order p of 1 or more", p);
  const largest = maxAbsOf(a);
  if (p === Infinity || !(largest > 0 && largest < Infinity)) return largest;
  return largest * fold(a, 0, (total, x) => total + Math.abs(x / largest) ** p) ** (1 / p);
}
