// Sums and products of compressed-column matrices.
import { Matrix, type StridedMatrix } from "@orthant/linalg-core";
import { accumulate, allocateValues, type Compressed, dtypeOf, everyPair, MAX_ENTRIES, trimmed } from "./compressed.js";

/** A + factor × B. */
export function addScaled(operation: string, a: Compressed, factor: number, b: Compressed): Compressed {
  const values = allocateValues(operation, dtypeOf(a.values, b.values), a.values.length + b.values.length);
  const rowIndices = new Int32Array(values.length);
  const colStarts = new Int32Array(a.cols + 1);
  let length = 0;
  everyPair(a, b, (x, y, row, col) => {
    rowIndices[length] = row;
    values[length++] = x + factor * y;
    colStarts[col + 1]++;
    return true;
  });
  accumulate(colStarts);
  return trimmed({ rows: a.rows, cols: a.cols, colStarts, rowIndices, values });
}

/** y ← A x. */
export function multiply({ cols, colStarts, rowIndices, values }: Compressed, x: Float64Array, y: Float64Array): void {
  y.fill(0);
  for (let j = 0, k = 0; j < cols; j++) {
    const factor = x[j];
    for (const end = colStarts[j + 1]; k < end; k++) y[rowIndices[k]] += values[k] * factor;
  }
}

/** y ← Aᵀ x, which is the faster of the two, since it writes each element once. */
export function multiplyTransposed(a: Compressed, x: Float64Array, y: Float64Array): void {
  const { cols, colStarts, rowIndices, values } = a;
  for (let j = 0, k = 0; j < cols; j++) {
    let sum = 0;
    for (const end = colStarts[j + 1]; k < end; k++) sum += values[k] * x[rowIndices[k]];
    y[j] = sum;
  }
}

/** A view of the elements, where they are float64 and lie row by row with no gaps. */
function contiguous({ data, offset, rows, cols, rowStride, colStride }: StridedMatrix): Float64Array | undefined {
  if (data.BYTES_PER_ELEMENT !== 8 || rowStride !== cols || (colStride !== 1 && cols !== 1)) return undefined;
  return data.subarray(offset, offset + rows * cols) as Float64Array;
}

/** C ← A B, where C may overlap B. */
export function multiplyDense(operation: string, a: Compressed, b: StridedMatrix, c: StridedMatrix): void {
  const { cols } = b;
  const x = contiguous(b) ?? (Matrix.zeros(b.rows, cols).copyFrom(Matrix.fromStrided(b)).data as Float64Array);
  const direct = c.data.buffer === x.buffer || c.data.buffer === a.values.buffer ? undefined : contiguous(c);
  const y = direct ?? (allocateValues(operation, "float64", c.rows * cols) as Float64Array);
  if (cols === 1) multiply(a, x, y);
  else {
    const { colStarts, rowIndices, values } = a;
    y.fill(0);
    for (let j = 0; j < a.cols; j++) {
      for (let k = colStarts[j]; k < colStarts[j + 1]; k++) {
        const target = rowIndices[k] * cols;
        const value = values[k];
        for (let col = 0; col < cols; col++) y[target + col] += value * x[j * cols + col];
      }
    }
  }
  if (!direct) Matrix.fromStrided(c).copyFrom(Matrix.fromArray(y, c.rows, cols));
}

/** A B by Gustavson's method (1978): one pass counts the entries, and one computes them. */
export function sparseProduct(operation: string, a: Compressed, b: Compressed): Compressed {
  const lastColumn = new Int32Array(a.rows).fill(-1);
  let count = 0;
  for (let j = 0; j < b.cols && count <= MAX_ENTRIES; j++) {
    for (let q = b.colStarts[j]; q < b.colStarts[j + 1]; q++) {
      for (let p = a.colStarts[b.rowIndices[q]], end = a.colStarts[b.rowIndices[q] + 1]; p < end; p++) {
        if (lastColumn[a.rowIndices[p]] !== j) count++;
        lastColumn[a.rowIndices[p]] = j;
      }
    }
  }

  const values = allocateValues(operation, dtypeOf(a.values, b.values), count);
  const rowIndices = new Int32Array(count);
  const colStarts = new Int32Array(b.cols + 1);
  const sums = new Float64Array(a.rows);
  lastColumn.fill(-1);
  for (let j = 0, length = 0; j < b.cols; j++) {
    for (let q = b.colStarts[j]; q < b.colStarts[j + 1]; q++) {
      for (let p = a.colStarts[b.rowIndices[q]], end = a.colStarts[b.rowIndices[q] + 1]; p < end; p++) {
        const row = a.rowIndices[p];
        if (lastColumn[row] !== j) {
          lastColumn[row] = j;
          rowIndices[length++] = row;
          sums[row] = 0;
        }
        sums[row] += a.values[p] * b.values[q];
      }
    }
    rowIndices.subarray(colStarts[j], length).sort();
    for (let k = colStarts[j]; k < length; k++) values[k] = sums[rowIndices[k]];
    colStarts[j + 1] = length;
  }
  return { rows: a.rows, cols: b.cols, colStarts, rowIndices, values };
}
