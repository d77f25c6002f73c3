// Sums and products of compressed-column matrices.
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
