// Reductions of each row or each column of a matrix.
import type { DType, FloatArray, StridedMatrix } from "../storage.js";
import { readOptions } from "../support/options.js";
import { allocate, refuseShape } from "./checks.js";
import { checkAxis, dtypeOf, layout, prefersColumns, transposed } from "./layout.js";
import { extremeOf, extremePosition, meanOf, shortSum, sumRun } from "./reductions.js";
import { LEAST_RETURNED, streamRowSums, suitsTiles } from "./streaming.js";
import type { Axis } from "./types.js";
import { type Vector, vectorOver } from "./vector.js";

/**
 * Asks for one result for each row, or for each column, in place of one for the whole matrix.
 * @category Statistics
 */
export interface PerOptions<A extends Axis = Axis> {
  readonly per: A;
}

/** Whether the options are `{ per }` alone. The general check of options outlasts the reduction of a small matrix. */
export function isPerAlone(options: Partial<PerOptions> | undefined): options is PerOptions {
  for (const name in options) if (name !== "per") return false;
  return options?.per !== undefined;
}

/** The matrix turned so that the lines asked for are its rows, or `undefined` where the whole matrix is meant. */
export function linesOf(
  operation: string,
  a: StridedMatrix,
  options: PerOptions | undefined,
): StridedMatrix | undefined {
  if (options === undefined) return undefined;
  const { per } = isPerAlone(options) ? options : readOptions(operation, options, ["per"]);
  if (per === undefined) return undefined;
  return checkAxis(operation, "per", per) === "row" ? a : transposed(a);
}

export function rowOf(a: StridedMatrix, i: number): StridedMatrix {
  return layout(a.data, a.offset + i * a.rowStride, 1, a.cols, 0, a.colStride);
}

function checkNotEmpty(operation: string, count: number): void {
  if (count === 0) refuseShape(operation, "at least one element", "none");
}

export function reduceRows(operation: string, a: StridedMatrix, reduce: (row: StridedMatrix) => number): FloatArray {
  const results = allocate(operation, "float64", a.rows);
  for (let i = 0; i < a.rows; i++) results[i] = reduce(rowOf(a, i));
  return results;
}

export function rowSums(operation: string, a: StridedMatrix): FloatArray {
  const { data, offset, rows, cols, rowStride, colStride } = a;
  const sums = allocate(operation, "float64", rows);
  if (rows * cols >= LEAST_RETURNED) {
    if (prefersColumns(a)) addColumns(a, sums);
    else for (let i = 0; i < rows; i++) sums[i] = sumRun(data, offset + i * rowStride, colStride, cols);
  } else for (let i = 0; i < rows; i++) sums[i] = shortSum(data, offset + i * rowStride, colStride, cols);
  return sums;
}

/** Where the rows run across memory, whole columns are added up, four at a time. */
function addColumns(a: StridedMatrix, sums: FloatArray): void {
  if (suitsTiles(a) && streamRowSums(a, sums)) return;
  const { data, offset, rows, cols, rowStride, colStride } = a;
  let j = 0;
  for (; j + 3 < cols; j += 4) {
    for (let i = 0, p = offset + j * colStride; i < rows; i++, p += rowStride) {
      sums[i] += data[p] + data[p + colStride] + (data[p + 2 * colStride] + data[p + 3 * colStride]);
    }
  }
  for (; j < cols; j++) for (let i = 0, p = offset + j * colStride; i < rows; i++, p += rowStride) sums[i] += data[p];
}

export function rowMeans(operation: string, a: StridedMatrix): FloatArray {
  const means = rowSums(operation, a);
  for (let i = 0; i < a.rows; i++) means[i] = Number.isFinite(means[i]) ? means[i] / a.cols : meanOf(rowOf(a, i));
  return means;
}

/** Results accumulated in float64, as a vector of the operand's element type. */
export function withDType(results: FloatArray, dtype: DType): Vector {
  return vectorOver(dtype === "float64" ? results : new Float32Array(results));
}

export function extreme(operation: string, a: StridedMatrix, sign: number, options?: PerOptions): number | Vector {
  const lines = linesOf(operation, a, options);
  checkNotEmpty(operation, lines ? lines.cols : a.rows * a.cols);
  if (!lines) return extremeOf(a, sign);
  return withDType(
    reduceRows(operation, lines, (row) => extremeOf(row, sign)),
    dtypeOf(a.data),
  );
}

export function whereExtreme(operation: string, a: StridedMatrix, sign: number, options?: PerOptions): number[] {
  const lines = linesOf(operation, a, options);
  checkNotEmpty(operation, lines ? lines.cols : a.rows * a.cols);
  if (lines) {
    const positions: number[] = [];
    for (let i = 0; i < lines.rows; i++) positions.push(extremePosition(rowOf(lines, i), sign));
    return positions;
  }
  const position = extremePosition(a, sign);
  return [Math.floor(position / a.cols), position % a.cols];
}
