// Σ (x − mean)², by the corrected two-pass formula (Chan, Golub and LeVeque, 1983): the sum of the deviations, which
// would be zero but for the rounding of the mean, takes that rounding out again.
import { rowMeans, rowOf } from "../dense/by-axis.js";
import { allocate } from "../dense/checks.js";
import { isOneRun, prefersColumns, transposed } from "../dense/layout.js";
import { shortSum } from "../dense/reductions.js";
import {
  LEAST_RETURNED,
  LEAST_STREAMED,
  streamReduction,
  streamRowSums,
  suitsTiles,
  type TileStep,
} from "../dense/streaming.js";
import { CHUNK } from "../kernels/elementwise.js";
import type { FloatArray, StridedMatrix } from "../storage.js";

function corrected(squares: number, drift: number, count: number): number {
  return Math.max(0, squares - drift * (drift / count));
}

function streamDeviations({ data, offset, rows, cols }: StridedMatrix, mean: number): number | undefined {
  let drift = 0;
  const squares = streamReduction(data, offset, rows * cols, (kernels, n, x) => {
    kernels.subNumber(n, x, mean);
    drift += kernels.sum(n, x);
    return kernels.sumOfSquares(n, x);
  });
  return squares === undefined ? undefined : corrected(squares, drift, rows * cols);
}

export function squaredDeviations(a: StridedMatrix, mean: number): number {
  const { data, rows, cols, colStride } = a;
  if (rows * cols >= LEAST_STREAMED) {
    const run = prefersColumns(a) ? transposed(a) : a;
    const streamed = run.colStride === 1 && isOneRun(run) ? streamDeviations(run, mean) : undefined;
    if (streamed !== undefined) return streamed;
  }
  let squares = 0;
  let drift = 0;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, p = a.offset + i * a.rowStride; j < cols; j++, p += colStride) {
      const deviation = data[p] - mean;
      squares += deviation * deviation;
      drift += deviation;
    }
  }
  return corrected(squares, drift, rows * cols);
}

/** {@link squaredDeviations} of each row from its own mean. Not finite for a row whose sum overflows. */
export function rowDeviations(operation: string, a: StridedMatrix): FloatArray {
  const { data, offset, rows, cols, rowStride, colStride } = a;
  if (rows * cols >= LEAST_RETURNED) return largeRowDeviations(operation, a);
  const results = allocate(operation, "float64", rows);
  for (let i = 0, start = offset; i < rows; i++, start += rowStride) {
    const mean = shortSum(data, start, colStride, cols) / cols;
    let squares = 0;
    let drift = 0;
    for (let j = 0, p = start; j < cols; j++, p += colStride) {
      const deviation = data[p] - mean;
      squares += deviation * deviation;
      drift += deviation;
    }
    results[i] = corrected(squares, drift, cols);
  }
  return results;
}

function largeRowDeviations(operation: string, a: StridedMatrix): FloatArray {
  const means = rowMeans(operation, a);
  const streamed = suitsTiles(a) ? streamRowDeviations(operation, a, means) : undefined;
  if (streamed) return streamed;
  for (let i = 0; i < a.rows; i++) means[i] = squaredDeviations(rowOf(a, i), means[i]);
  return means;
}

/** All rows at once, where they run across memory. */
function streamRowDeviations(operation: string, a: StridedMatrix, means: FloatArray): FloatArray | undefined {
  const squares = allocate(operation, "float64", a.rows);
  const drifts = allocate(operation, "float64", a.rows);
  const squareDeviations: TileStep = ({ kernels, data }, m, n, x, row, col) => {
    const centers = x + CHUNK;
    const drift = centers + CHUNK;
    if (col === 0) {
      // The means are laid out like a tile, once for all the tiles of these rows.
      data.set(means.subarray(row, row + m), centers);
      for (let done = m; done < m * n; done *= 2)
        data.copyWithin(centers + done, centers, centers + Math.min(done, m * n - done));
      data.fill(0, drift, drift + m);
    }
    kernels.subRuns(m * n, x, centers);
    kernels.addColumns(m, n, x, drift);
    kernels.mulRuns(m * n, x, x);
    if (col + n === a.cols) drifts.set(data.subarray(drift, drift + m), row);
  };
  if (!streamRowSums(a, squares, squareDeviations)) return undefined;
  for (let i = 0; i < a.rows; i++) squares[i] = corrected(squares[i], drifts[i], a.cols);
  return squares;
}
